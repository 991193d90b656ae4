"""A figure of docs/going/sky.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, GREEN, ORANGE, arrow, diagram, dot, label, line

ax = diagram(3.3)


def see(x, y, z):
    return np.array([y - 0.5 * x, z - 0.38 * x])


x, y, z = 0.8, 1.15, 0.85
for tip, name, dx, dy in [
    (see(1.3, 0, 0), r"$X\,$′, to the equinox", 0, -11),
    (see(0, 1.45, 0), r"$Y\,$′", 11, 0),
    (see(0, 0, 0.8), r"$Z\,$′", 0, 10),
]:
    arrow(ax, (0, 0), tip)
    label(ax, tip, name, dx, dy)
foot, top, level = see(x, y, 0), see(x, y, z), np.hypot(x, y)
arrow(ax, (0, 0), top, ORANGE)
label(ax, top, r"$\mathbf{d}$, of length $\Delta$", 42, 6, ORANGE)
line(ax, (0, 0), foot)
line(ax, see(x, 0, 0), foot, top, linestyle="--")
label(ax, see(x / 2, 0, 0), r"$x\,$′", -8, 8)
label(ax, see(x, y / 2, 0), r"$y\,$′", 0, -10)
label(ax, see(x, y, 0.65 * z), r"$z\,$′", 9, 0)
ra, dec = np.linspace(0, np.arctan2(y, x), 30), np.linspace(0, np.arctan2(z, level), 30)
ax.plot(*see(0.3 * np.cos(ra), 0.3 * np.sin(ra), 0 * ra), color=BLUE, linewidth=1.2)
ax.plot(
    *(0.6 * see(x / level * np.cos(dec), y / level * np.cos(dec), np.sin(dec))),
    color=GREEN,
    linewidth=1.2,
)
label(ax, see(0.3, 0.14, 0), "RA", 0, -8, BLUE)
label(ax, 0.6 * see(x / level, y / level, 0.4), "Dec", 15, 0, GREEN)
dot(ax, (0, 0), "Earth", -20, 8)
