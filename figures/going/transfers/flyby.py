"""A figure of docs/going/transfers.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    INK,
    ORANGE,
    angle,
    arrow,
    diagram,
    dot,
    label,
    line,
    side,
)

ax, first, delta = diagram(3.2), -0.5, 1.36


def way(x):
    return np.array([np.cos(x), np.sin(x)])


orbit = ap.Orbit.from_elements(
    mu=1, q=0.5, e=1 / np.sin(delta / 2), argp=first + delta / 2 - np.pi / 2
)
path = orbit.state(np.linspace(-1.0, 1.0, 80)).r + (0, 1)
ax.plot(*path.T, color=INK, linewidth=1.1)
arrow(ax, path[0] - 0.7 * way(first), 0.7 * way(first), GREEN)
arrow(ax, path[-1], 0.7 * way(first + delta), BLUE)
label(ax, path[0], r"$\mathbf{v}_{\infty-}$", -6, 20, GREEN)
label(ax, path[-1], r"$\mathbf{v}_{\infty+}$", -7, 20, BLUE)
side(ax, (0, 1), orbit.state(0).r + (0, 1), "$q$", -8)
arrow(ax, (0, 1), (0, 0.9), ORANGE)
label(ax, (0, 1.6), r"$\mathbf{V}$", -10, 0, ORANGE)
dot(ax, (0, 1), "planet", -25, 4)
foot, tip = np.array([2.9, -0.4]), np.array([2.9, 1.6])
arrow(ax, foot, tip - foot, ORANGE)
label(ax, (foot + tip) / 2, r"$\mathbf{V}$", -10, 0, ORANGE)
line(ax, *(tip + 1.6 * way(np.linspace(first - 0.15, first + delta + 0.15, 40)).T), linestyle=":")
for x, sign, color, share, dx, dy in (
    (first, "-", GREEN, 0.72, 5, 11),
    (first + delta, "+", BLUE, 0.6, -15, 8),
):
    end = tip + 1.6 * way(x)
    arrow(ax, tip, end - tip, color)
    arrow(ax, foot, end - foot, color)
    label(ax, tip + share * (end - tip), rf"$\mathbf{{v}}_{{\infty{sign}}}$", dx, dy, color)
    label(
        ax,
        foot + (0.5 if sign == "-" else 0.3) * (end - foot),
        rf"$\mathbf{{v}}_{sign}$",
        12,
        -3,
        color,
    )
angle(ax, tip, first, first + delta, 0.25, r"$\delta$")
