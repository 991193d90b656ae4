"""A figure of docs/going/best-orbit.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, INK, ORANGE, arrow, diagram, dot, label, line

ax, x, turn = diagram(2.3), np.linspace(-0.3, 4.5, 50), np.linspace(0, 2 * np.pi, 50)


def track(x):
    return 0.5 * x - 0.07 * x**2


ax.plot(x, track(x), color=BLUE)
for at, miss in zip(
    (0.1, 1.2, 3.1, 4.2), [(-0.1, 0.3), (0.2, -0.3), (-0.85, 0.7), (0.15, -0.3)], strict=True
):
    computed = np.array([at, track(at)])
    arrow(ax, computed, miss, INK)
    dot(ax, computed, color=BLUE)
    dot(ax, computed + miss, color=ORANGE)
here = np.array([3.1, track(3.1)])
line(ax, here, here + [0, 0.7], here + [-0.85, 0.7], linestyle="--")
label(ax, here + [0, 0.42], "north", 18, 0)
label(ax, here + [-0.4, 0.7], "east", 0, 9)
label(ax, here + [-0.85, 0.7], "observed", -31, 0, ORANGE)
label(ax, here, "computed", 0, -13, BLUE)
