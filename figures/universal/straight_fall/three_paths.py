"""A figure of docs/universal/straight-fall.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import chart

ax = chart("$t - T$", "distance $r$", xlim=(-2, 7.5), ylim=(0, 7))
for alpha, s in ((-1, 3), (0, 3.6), (1, 8.4)):
    orbit = ap.Orbit.from_elements(mu=1, q=0, e=1, alpha=alpha)
    point = orbit.perifocal(np.linspace(-s, s, 801))
    ax.plot(point.t, point.r, label=orbit.kind.split()[1])
ax.legend(loc="upper left")
