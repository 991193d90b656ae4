"""A figure of docs/laws/kepler.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, INK, ORANGE, angle, diagram, dot, label, line

ax, turn = diagram(2.3), np.linspace(-0.09, 0.37, 60)


def path(theta):
    return (3 * np.exp(0.75 * theta) * np.array([np.cos(theta), np.sin(theta)])).T


first, second = path(0.0), path(0.28)
foot = second * (first @ second) / (second @ second)
ax.fill(*np.transpose([(0, 0), first, second]), color=BLUE, alpha=0.2, linewidth=0)
ax.plot(*path(turn).T, color=BLUE)
line(ax, first, (0, 0), second, color=INK)
line(ax, first, foot, color=ORANGE, linewidth=1.5)
corner = 0.1 * second / np.hypot(*second), 0.1 * (first - foot) / np.hypot(*(first - foot))
line(ax, foot + corner[0], foot + corner[0] + corner[1], foot + corner[1])
angle(ax, (0, 0), 0, 0.28, 1.0, "")
label(ax, (1.17, 0.16), r"$d\theta$")
label(ax, (1.95, 0.26), "$dA$", color=BLUE)
label(ax, first / 2, "$r$", 0, -10)
label(ax, second / 2, "$r + dr$", -8, 13)
label(ax, (first + foot) / 2, r"$r\,d\theta$", -17, -2, ORANGE)
dot(ax, (0, 0), "Sun", 0, -13)
dot(ax, first, "$t$", 10, -4, BLUE)
dot(ax, second, "$t + dt$", 24, -5, BLUE)
