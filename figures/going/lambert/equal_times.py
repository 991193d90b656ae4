"""A figure of docs/going/lambert.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREEN, ORANGE, diagram, dot, label, line

ax = diagram(2.9)
for shift, tilt in [(0, 80), (1.75, 35), (3.1, 0)]:
    focus, turn = np.array([shift, 0]), np.radians(tilt)
    orbit = ap.Orbit.from_state([0, 1], 0.95 * np.array([-np.sin(turn), np.cos(turn)]), mu=1)

    def path(half, focus=focus, orbit=orbit):
        return focus + orbit.state(orbit.perifocal(orbit.sundman_time(0) + half).t).r

    arc = path(np.linspace(-0.62, 0.62, 60))
    ax.plot(*arc.T, color=BLUE, linewidth=2.2)
    line(ax, arc[0], focus, arc[-1])
    if tilt:
        line(ax, arc[0], arc[-1], color=GREEN)
        label(ax, (arc[0] + arc[-1]) / 2, "$c$", -4, -8, GREEN)
    for point in (focus, arc[0], arc[-1]):
        dot(ax, point)
    dot(ax, focus + (0, 1), color=ORANGE)
    label(ax, focus, f"$e$ = {orbit.e:.2f}", 0, -13)
label(ax, (focus + arc[0]) / 2, r"$\ell - c$", 20, 0)
label(ax, (arc[0] + arc[-1]) / 2, "$c$", 10, -4, GREEN)
ax.update_datalim([(3.6, -0.15)])
