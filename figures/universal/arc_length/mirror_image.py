"""A figure of docs/universal/arc-length.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREEN, GREY, ORANGE, diagram, dot, label, line, side

ax, E = diagram(3.3), ap.eccentric_anomaly(ap.mean_anomaly(2.8, 0.6), 0.6)


def ellipse(x):
    return np.array([2.5 * np.cos(x) - 1.5, 2 * np.sin(x)])


ax.plot(*ellipse(np.linspace(-0.35, np.pi + 0.35, 200)), color=GREY, linewidth=1.1)
for first, last, dx in [(0, np.pi - E, 24), (E, np.pi, -24)]:
    ax.plot(*ellipse(np.linspace(first, last, 50)), color=ORANGE, linewidth=3)
    label(ax, ellipse((first + last) / 2), "1.3775", dx, 3, ORANGE)
line(ax, (-4, 0), (1, 0), linewidth=0.8)
line(ax, (-1.5, -0.65), (-1.5, 2), linestyle="--")
line(ax, ellipse(E), ellipse(np.pi - E), linestyle=":")
side(ax, (ellipse(E)[0], 0), ellipse(E), "$y$", -8, GREEN)
label(ax, (-0.65, 0.65), "$U_0 > 0$")
label(ax, (-2.35, 0.65), "$U_0 < 0$")
dot(ax, ellipse(E), "body", -14, 11, BLUE)
dot(ax, ellipse(np.pi - E), "image", 17, 11, GREY)
dot(ax, (-1.5, 2), r"$E = \pi/2$", 0, 12)
dot(ax, (0, 0), "focus", 0, -12)
dot(ax, (1, 0), "periapsis", 31, -7)
dot(ax, (-4, 0), "apoapsis", -31, -7)
