"""A figure of docs/orbit/elements.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREY, INK, ORANGE, arrow, dot, label, line, plane

orbit = ap.Orbit.from_state([3, 6], [-0.2, 0.4], mu=1)
other = ap.Orbit.from_elements(
    mu=1, a=orbit.a, e=orbit.e, argp=orbit.argp + 2 * orbit.true_anomaly(0)
)
ax = plane("(au)", 4.2)
for conic, style in ((orbit, {"color": BLUE}), (other, {"color": GREY, "linestyle": "--"})):
    ap.plot.orbit(conic, ax=ax, label=rf"$\omega$ = {np.degrees(conic.argp) % 360:.1f}°", **style)
line(ax, (0, 0), (3, 6), color=INK)
arrow(ax, (3, 6), (-2.8, 5.6), ORANGE)
label(ax, (0.2, 11.6), r"$\mathbf{v}$", 9, 2, ORANGE)
dot(ax, (3, 6), "comet", 22, 11)
label(ax, (0, 0), "Sun", 2, -12)
ax.legend(loc="upper right")
