"""A figure of docs/position/ellipse.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, GREY, INK, ORANGE, angle, diagram, dot, label, line

e, b, E = 0.6, 0.8, 1.0
ax, turn, swept = diagram(2.9), np.linspace(0, np.pi / 2, 80), np.linspace(0, E, 60)
for x, k, color in ((0, b, BLUE), (1.3, 1, GREY)):
    ax.plot(x + np.cos(turn), k * np.sin(turn), color=color)
    ax.fill(x + np.r_[e, np.cos(swept)], np.r_[0, k * np.sin(swept)], color=BLUE, alpha=0.25, lw=0)
    line(ax, (x, k), (x, 0), (x + 1, 0))
    dot(ax, (x, 0), "centre", 0, -12)
    dot(ax, (x + e, 0), "focus", 0, -12)
    label(ax, (x + e / 2, 0), "$ae$", 0, -10)
planet, top = (np.cos(E), b * np.sin(E)), (1.3 + np.cos(E), np.sin(E))
line(ax, (e, 0), planet, color=BLUE)
dot(ax, planet, "planet", 18, 10, BLUE)
label(ax, (0, b / 2), "$b$", -8, 0)
label(ax, (0.78, 0.2), r"$\frac{1}{2}abM$", color=BLUE)
label(ax, (2.09, 0.22), r"$\frac{1}{2}a^2M$", color=BLUE)
ax.fill([1.3, 1.3 + e, top[0]], [0, 0, top[1]], color=ORANGE, alpha=0.25, lw=0)
line(ax, (1.3, 0), top, (1.3 + e, 0), color=INK)
line(ax, top, (top[0], 0), linestyle="--", color=INK)
label(ax, (top[0], 0.3), r"$a\,\sin E$", -21, 0)
label(ax, np.add((1.3, 0), top) / 2, "$a$", -8, 6)
angle(ax, (1.3, 0), 0, E, 0.14, "$E$")
dot(ax, top)
