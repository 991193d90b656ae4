"""A figure of docs/going/events.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, GREEN, ORANGE, angle, arrow, diagram, dot, line, side

ax, e, argp, nu = diagram(3.4), 0.5, 0.85, 1.25


def at(u):
    return np.array([np.cos(u), np.sin(u)]) / (1 + e * np.cos(u - argp))


ax.plot(*at(np.linspace(0, np.pi, 100)), color=BLUE)
ax.plot(*at(np.linspace(np.pi, 2 * np.pi, 100)), color=BLUE, linestyle=":")
origin, up, down = (0, 0), at(0), at(np.pi)
side(ax, up, origin, r"$r_{\mathrm{asc}}$", color=GREEN)
side(ax, origin, down, r"$r_{\mathrm{desc}}$", color=GREEN)
line(ax, origin, at(argp))
side(ax, origin, at(argp + nu), "$r$", color=ORANGE)
angle(ax, origin, 0, argp, 0.25, r"$\omega$")
angle(ax, origin, argp, argp + nu, 0.2, r"$\nu$", ORANGE)
arrow(ax, at(2.6), at(2.66) - at(2.6), BLUE)
dot(ax, up, "ascending\nnode", 33, 0, GREEN)
dot(ax, down, "descending\nnode", -37, 3, GREEN)
dot(ax, at(argp), "perihelion", 28, 9)
dot(ax, at(argp + nu), "body", -5, 11, ORANGE)
dot(ax, origin, "Sun", 0, -12)
