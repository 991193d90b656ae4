"""A figure of docs/position/parabola.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREEN, ORANGE, dot, label, plane

ax, t = plane("(au)", 3.6), np.linspace(-30, 500, 300)
for e, color in ((0.9, GREEN), (1, BLUE), (1.1, ORANGE)):
    orbit = ap.Orbit.from_elements(mu=ap.constants.MU_SUN_AU_DAY, q=0.9, e=e)
    ax.plot(*orbit.state(t).r.T, color=color)
    ax.plot(*orbit.state(np.arange(0, 501, 100)).r.T, "o", color=color, markersize=4)
    label(ax, orbit.state(500).r, f"$e$ = {e}", -25, 0, color)
dot(ax, (0, 0), "Sun", -17, 0)
ax.set(adjustable="box", xlim=(-5.9, 1.3))
