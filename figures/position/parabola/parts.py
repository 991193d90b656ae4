"""A figure of docs/position/parabola.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    ORANGE,
    angle,
    arrow,
    diagram,
    dot,
    label,
    line,
    right_angle,
    side,
)


def curve(u):
    return np.array([1 - u * u, 2 * u])


ax, u = diagram(3.9), 0.62
body = curve(u)
ax.plot(*curve(np.linspace(-0.08, 1.25, 100)), color=BLUE)
ax.fill(*np.c_[(0, 0), curve(np.linspace(0, u, 50))], color=BLUE, alpha=0.18, lw=0)
line(ax, (-0.55, 0), (1, 0))
side(ax, (0, 0), (0, 2), "$p = 2q$", 24, linestyle="--")
side(ax, (0, 0), body, "$r$", color=ORANGE, linewidth=1.6)
side(ax, body, (body[0], 0), "$y$", linestyle="--")
right_angle(ax, (0, 0), (0, 1), (-1, 0), 0.1)
label(ax, (body[0] / 2 + 0.05, 0), "$x$", 0, -8)
line(ax, (0, -0.26), (0, -0.31), (1, -0.31), (1, -0.26))
label(ax, (0.5, -0.31), "$q$", 0, -9)
angle(ax, (0, 0), 0, 2 * np.arctan(u), 0.22, r"$\nu$", ORANGE)
arrow(ax, body, 0.7 * np.array([-u, 1]), GREEN)
label(ax, body + 0.7 * np.array([-u, 1]), r"$\mathbf{v}$", 11, 0, GREEN)
dot(ax, (0, 0), "focus", -19, -10)
dot(ax, (1, 0), "periapsis", 31, 0)
dot(ax, body, "comet", 24, 2, BLUE)
