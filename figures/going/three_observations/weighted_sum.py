"""A figure of docs/going/three-observations.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREY, ORANGE, arrow, diagram, dot, label, line

orbit = ap.Orbit.from_elements(mu=1, q=1, e=0.25, argp=0.2)
ax, (r1, r2, r3) = diagram(2.9), orbit.state([0.25, 1.15, 1.95]).r
ax.plot(*orbit.state(np.linspace(-0.05, 2.35, 80)).r.T, color=BLUE)
w1, w3 = np.linalg.solve(np.transpose([r1, r3]), r2)
line(ax, r1, r3, linestyle="--")
label(ax, 0.85 * r1 + 0.15 * r3, "chord", -9, -12, GREY)
line(ax, w1 * r1, r2, w3 * r3, color=ORANGE, linestyle=":")
for k, r in enumerate((r1, r2, r3), 1):
    arrow(ax, (0, 0), r)
    label(ax, 1.09 * r, rf"$\mathbf{{r}}_{k}$")
for k, part, dx in ((1, w1 * r1, 14), (3, w3 * r3, -20)):
    arrow(ax, (0, 0), part, ORANGE)
    label(ax, 0.6 * part, rf"$w_{k}\mathbf{{r}}_{k}$", dx, -10, ORANGE)
dot(ax, (0, 0), "centre", 0, -12)
