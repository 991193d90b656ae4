"""A figure of docs/going/transfers.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, GREEN, GREY, INK, angle, diagram, dot, label, line, side

ax, turn = diagram(2.9), np.linspace(0, 2 * np.pi, 121)


def way(x):
    return np.array([np.cos(x), np.sin(x)])


r0, phi = 0.55, np.pi * (1 - 0.775**1.5)
for x, r in ((0, r0), (0, 1), (2.75, 1)):
    ax.plot(x + r * np.cos(turn), r * np.sin(turn), color=GREY, linewidth=1.1)
ax.plot((r0 - 1 + (r0 + 1) * np.cos(turn[:61])) / 2, np.sqrt(r0) * np.sin(turn[:61]), color=BLUE)
ax.plot(*way(np.linspace(phi, np.pi, 50)), color=GREEN)
label(ax, way(2.1), r"$n_1\Delta t$", -12, 10, GREEN)
ax.plot(2.95 + 0.8 * np.cos(turn), np.sqrt(0.6) * np.sin(turn), color=BLUE)
for x, r in ((0, r0), (2.75, 1)):
    line(ax, (x + r, 0), (x, 0), (x, 0) + way(phi), color=INK)
    angle(ax, (x, 0), 0, phi, 0.2, r"$\phi$")
    dot(ax, (x, 0))
    dot(ax, (x, 0) + way(phi), "target", 17, 9, GREEN)
    dot(ax, (x + r, 0), color=BLUE)
label(ax, (r0 / 2, 0), "$r_0$", 0, -9)
side(ax, (0, 0), (-1, 0), "")
label(ax, (-0.78, 0), "$r_1$", 0, -9)
label(ax, (3.25, 0), "$r$", 0, -9)
label(ax, (3.75, 0), "craft", 19, 0, BLUE)
dot(ax, (-1, 0), "meet", -19, 0)
