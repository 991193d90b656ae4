"""A figure of docs/going/transfers.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    arrow,
    diagram,
    dot,
    label,
    line,
    side,
)

ax, turn, r1, rb = diagram(3.3), np.linspace(0, np.pi, 90), 3.2, 8
for r in (1, r1):
    ax.plot(r * np.cos(2 * turn), r * np.sin(2 * turn), color=GREY, linewidth=1.1)
for q, sign, color in ((1, 1, BLUE), (r1, -1, GREEN)):
    ax.plot(
        (q - rb + (q + rb) * np.cos(turn)) / 2, sign * np.sqrt(q * rb) * np.sin(turn), color=color
    )
side(ax, (-rb, 0), (0, 0), "", color=INK)
label(ax, (-5.5, 0), "$r_b$", 0, 9)
side(ax, (0, 0), (1, 0), "$r_0$", -8)
line(ax, (0, 0), (0, -r1), color=INK)
label(ax, (0, -2.1), "$r_1$", -9, 0)
for x, step, k, dx in ((1, 1.7, 0, 16), (-rb, -1.4, "b", -16), (r1, -1.3, 1, 16)):
    arrow(ax, (x, 0), (0, step), ORANGE)
    label(ax, (x, step / 2), rf"$\Delta v_{k}$", dx, 0, ORANGE)
    dot(ax, (x, 0), color=ORANGE)
dot(ax, (0, 0))
