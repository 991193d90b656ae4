"""A figure of docs/position/parabola.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import INK, ORANGE, dot, label, line, plane

orbit = ap.Orbit.from_elements(mu=ap.constants.MU_SUN_AU_DAY, q=0.9, e=1)
ax = ap.plot.orbit(orbit, np.arange(-200, 201, 20), ax=plane("(au)"), reach=3.3)
line(ax, (0, 0), orbit.state(20).r, color=ORANGE)
line(ax, (0, 0), (0.9, 0), linestyle="--")
label(ax, (0, 0), "Sun", -18, 0)
dot(ax, orbit.state(20).r, "day 20", 26, 2, ORANGE)
for day in (-200, -100, 100, 200):
    dot(ax, orbit.state(day).r, f"day {day}".replace("-", "−"), 29, np.sign(day) * 8, INK)
ax.set(adjustable="box", xlim=(-2, 2.4), ylim=(-3.5, 3.5))
