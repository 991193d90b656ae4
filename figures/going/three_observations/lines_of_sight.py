"""A figure of docs/going/three-observations.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREY, ORANGE, arrow, diagram, dot, label, line

ax, turn = diagram(3.1), np.array([-0.5, 0, 0.5]) - 0.75
R, arc = np.c_[np.cos(turn), np.sin(turn)], np.linspace(-1.7, 0.9, 60)
orbit = ap.Orbit.from_state([2.5, 0.15], [0.02, 0.62], mu=1)
r = orbit.state([-0.95, 0, 0.95]).r
ax.plot(np.cos(arc), np.sin(arc), color=GREY, linewidth=1.1)
ax.plot(*orbit.state(np.linspace(-1.9, 1.7, 60)).r.T, color=BLUE)
for k in range(3):
    d = (r[k] - R[k]) / np.hypot(*(r[k] - R[k]))
    line(ax, R[k], r[k] + 0.45 * d, color=ORANGE, linestyle="--")
    arrow(ax, R[k], 0.5 * d, ORANGE)
    label(ax, r[k] + 0.57 * d, f"{k + 1}", color=ORANGE)
    dot(ax, R[k])
    dot(ax, r[k], color=BLUE)
arrow(ax, (0, 0), R[1])
arrow(ax, (0, 0), r[1], BLUE)
label(ax, R[1] / 2, r"$\mathbf{R}_2$", -11, -7)
label(ax, 0.25 * r[1], r"$\mathbf{r}_2$", 0, 10, BLUE)
label(ax, R[1] + [0.42, 0.2], r"$\hat{\mathbf{d}}_2$", 10, 15, ORANGE)
label(ax, 0.35 * R[1] + 0.65 * r[1], r"$\rho_2$", 6, -10, ORANGE)
label(ax, R[0], "Earth", 0, -14)
label(ax, orbit.state(-1.7).r, "asteroid", 32, 0, BLUE)
dot(ax, (0, 0), "Sun", -18, 0)
