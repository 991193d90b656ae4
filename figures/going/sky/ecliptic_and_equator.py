"""A figure of docs/going/sky.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    INK,
    ORANGE,
    angle,
    arrow,
    diagram,
    dot,
    label,
    line,
    right_angle,
)

ax, eps = diagram(3.3), np.radians(23.43929)
c, s, origin = np.cos(eps), np.sin(eps), (0, 0)
for tip, name, dx, dy, color in [
    ((1, 0), r"$Y\,$′, in the equator", 54, 0, INK),
    ((0, 1), r"$Z\,$′, to the north pole", 45, 10, INK),
    ((c, s), "$Y$, in the ecliptic", 52, 4, BLUE),
    ((-s, c), "$Z$", -8, 7, BLUE),
]:
    arrow(ax, origin, tip, color)
    label(ax, tip, name, dx, dy, color)
line(ax, (c, s), (c, 0), linestyle="--")
line(ax, (-s, c), (0, c), linestyle="--")
right_angle(ax, (c, 0), (c, 1), origin, 0.05)
right_angle(ax, (0, c), (-1, c), origin, 0.05)
label(ax, (c / 2, 0), r"$\cos\varepsilon$", 0, -10)
label(ax, (c, s / 2), r"$\sin\varepsilon$", 17, 0)
label(ax, (0, c / 2), r"$\cos\varepsilon$", 18, 8)
label(ax, (-s / 2, c), r"$\sin\varepsilon$", 0, 9)
angle(ax, origin, 0, eps, 0.3, r"$\varepsilon$", ORANGE)
angle(ax, origin, np.pi / 2, np.pi / 2 + eps, 0.3, r"$\varepsilon$", ORANGE)
dot(ax, origin, r"$X = X\,$′", -24, -6)
