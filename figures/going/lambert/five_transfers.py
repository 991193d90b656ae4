"""A figure of docs/going/lambert.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREEN, INK, ORANGE, diagram, dot, label

ax, theta = diagram(2.9), np.radians(100)
R0, R1 = np.array([1.0, 0.0]), 1.5 * np.array([np.cos(theta), np.sin(theta)])
for N, shift in enumerate([0, 6.7, 10.6]):
    focus = np.array([shift, 0])
    for branch, color in [("long", ORANGE), ("short", GREEN)] if N else [("short", BLUE)]:
        V0 = ap.lambert(R0, R1, 20, mu=1, revolutions=N, branch=branch).v0
        orbit = ap.Orbit.from_state(R0, V0, mu=1)
        for end, width in [(20 - N * orbit.period, 2.2), (orbit.period, 0.8)][: N + 1]:
            path = focus + orbit.state(np.linspace(0, end, 500)).r
            ax.plot(*path.T, color=color, linewidth=width)
    ax.plot(*focus, "+", color=INK)
    dot(ax, focus + R0)
    dot(ax, focus + R1)
    label(ax, focus + (0.1, -2.5), f"$N$ = {N}")
label(ax, R0, r"$\mathbf{r}_0$", 6, -10)
label(ax, R1, r"$\mathbf{r}_1$", -11, 0)
ax.update_datalim([(-1, -2.7)])
