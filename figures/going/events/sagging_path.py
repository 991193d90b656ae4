"""A figure of docs/going/events.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    diagram,
    dot,
    label,
    line,
    right_angle,
)

ax, x = diagram(2.3), np.linspace(-1.5, 1.5, 60)
ax.plot(x, 1.2 - 0.35 * (1 - (x / 1.5) ** 2), color=BLUE)
line(ax, (-1.5, 1.2), (1.5, 1.2), linestyle="--")
label(ax, (0.5, 1.2), "chord", 0, 9, GREY)
line(ax, (-0.75, 0), (-0.75, 1.2), color=GREEN)
label(ax, (-0.75, 0.45), r"$d_{\mathrm{chord}}$", -19, 0, GREEN)
right_angle(ax, (-0.75, 1.2), (0, 1.2), (-0.75, 0), 0.08)
line(ax, (0, 1.2), (0, 0.85), color=ORANGE, linewidth=2)
label(ax, (0, 0.85), r"at most $A\,\Delta t^2/8$", 25, -13, ORANGE)
dot(ax, (-1.5, 1.2), "$a$ at $t$", color=BLUE)
dot(ax, (1.5, 1.2), r"$a$ at $t + \Delta t$", color=BLUE)
dot(ax, (-0.75, 0), "$b$", 10, 0)
