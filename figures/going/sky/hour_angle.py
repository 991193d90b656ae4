"""A figure of docs/going/sky.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    FAINT,
    GREEN,
    INK,
    ORANGE,
    angle,
    arrow,
    diagram,
    dot,
    label,
    line,
)

ax, turn = diagram(2.9), np.linspace(0, 2 * np.pi, 120)


def way(a, size=1):
    return size * np.array([np.cos(a), np.sin(a)])


origin, P, ra, Theta, phi = np.zeros(2), np.array([2.55, 0]), 0.85, 2.0, 0.65
for centre in (origin, P):
    ax.plot(*(centre[:, None] + way(turn, 0.6)), color=FAINT)
for a, name, color in ((0, "equinox", INK), (ra, "body", ORANGE), (Theta, "meridian", GREEN)):
    arrow(ax, origin, way(a, 1.25), color)
    label(ax, way(a, 1.25), name, 0 if a else -8, 9 if a else -11, color)
angle(ax, origin, 0, ra, 0.3, "RA", ORANGE)
angle(ax, origin, ra, Theta, 0.3, "HA", BLUE)
ax.plot(*way(np.linspace(0, Theta, 50), 0.85), color=GREEN, linewidth=1.1)
label(ax, way(1.45, 0.85), r"$\Theta$", 0, 9, GREEN)
dot(ax, way(Theta, 0.6), "observer", -30, 0, GREEN)
here = P + way(phi, 0.6)
for a, name, dx, dy in ((0, "$A$", 9, 0), (np.pi / 2, "$B$", 0, 9)):
    arrow(ax, P, way(a, 1.25))
    label(ax, P + way(a, 1.25), name, dx, dy)
line(ax, P, here)
arrow(ax, here, way(phi, 0.6), GREEN)
arrow(ax, here, way(phi + np.pi / 2, 0.6), GREEN)
label(ax, here + way(phi, 0.6), "up", 10, 5, GREEN)
label(ax, here + way(phi + np.pi / 2, 0.6), "north", 20, 5, GREEN)
angle(ax, P, 0, phi, 0.28, r"$\varphi$")
dot(ax, here, color=GREEN)
