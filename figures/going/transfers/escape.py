"""A figure of docs/going/transfers.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREY,
    ORANGE,
    angle,
    arrow,
    diagram,
    dot,
    label,
    line,
    side,
)

ax, turn, e = diagram(2.8), np.linspace(0, 2 * np.pi, 100), 1.5
far = np.arccos(-1 / e)
orbit = ap.Orbit.from_elements(mu=1, q=1, e=e, argp=-far)
path, (R, V) = orbit.state(np.linspace(0, 2.4, 60) ** 2).r, orbit.state(0)
ax.plot(np.cos(turn), np.sin(turn), color=GREY, linewidth=1.1)
ax.plot(*path.T, color=BLUE)
line(ax, (0, 0), (6.4, 0), linestyle="--")
line(ax, (2.2, -orbit.b), (6.4, -orbit.b), linestyle=":")
label(ax, (3.6, -orbit.b), "asymptote", 0, -10, GREY)
arrow(ax, path[-1], (1.1, 0), BLUE)
label(ax, path[-1], r"$\mathbf{v}_\infty$", 20, 11, BLUE)
side(ax, (0, 0), R, "$q$", -8)
angle(ax, (0, 0), -far, 0, 0.3, r"$\nu_\infty$")
arrow(ax, R, 0.8 * V, ORANGE)
label(ax, R + 0.4 * V, r"$\Delta v$", -11, -9, ORANGE)
label(ax, (0, 1), "parking orbit", 0, 10, GREY)
dot(ax, (0, 0), "planet", 0, 11)
dot(ax, R, color=ORANGE)
