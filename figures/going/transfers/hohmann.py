"""A figure of docs/going/transfers.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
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

ax, turn, r1 = diagram(3.5), np.linspace(0, 2 * np.pi, 121), 2.6
for r in (1, r1):
    ax.plot(r * np.cos(turn), r * np.sin(turn), color=GREY, linewidth=1.1)
x, y = (1 - r1) / 2 + (1 + r1) / 2 * np.cos(turn), np.sqrt(r1) * np.sin(turn)
ax.plot(x[:61], y[:61], color=BLUE)
ax.plot(x[60:], y[60:], color=BLUE, linewidth=0.9, linestyle=":")
side(ax, (0, 0), (1, 0), "$r_0$")
line(ax, (-r1, 0), (0, 0), color=INK)
label(ax, (-1.7, 0), "$r_1$", 0, 9)
for at, step, text, dx in (
    ((1, 0), 1.1, r"$\Delta v_0$", 16),
    ((-r1, 0), -0.9, r"$\Delta v_1$", -16),
):
    arrow(ax, at, (0, step), ORANGE)
    label(ax, (at[0], step / 2), text, dx, 0, ORANGE)
    dot(ax, at, color=ORANGE)
label(ax, (-0.6, 1.6), "transfer", 0, 11, BLUE)
dot(ax, (0, 0))
