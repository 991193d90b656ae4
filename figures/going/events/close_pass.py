"""A figure of docs/going/events.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    ORANGE,
    arrow,
    diagram,
    dot,
    label,
    line,
    right_angle,
    side,
)

ax = diagram(2.4)
b, a, foot = np.array([[0, 0], [-2.2, 1], [0, 1]])
line(ax, (-2.6, 1), (1, 1), linestyle="--")
arrow(ax, b, a, ORANGE)
arrow(ax, a, (0.8, 0), BLUE)
label(ax, a / 2, r"$\mathbf{d}$", -5, -10, ORANGE)
label(ax, (-1.5, 1), r"$\mathbf{w}$", 0, -11, BLUE)
side(ax, foot, b, r"$d_{\min}$", gap=16, color=GREEN)
right_angle(ax, foot, a, b, 0.1)
line(ax, (-2.2, 1.14), (-2.2, 1.2), (0, 1.2), (0, 1.14))
label(ax, (-1.1, 1.2), r"$w\,\Delta t$", 0, 9)
dot(ax, b, "$b$", 10, -5)
dot(ax, a, "$a$", -6, -11)
dot(ax, foot, color=GREEN)
