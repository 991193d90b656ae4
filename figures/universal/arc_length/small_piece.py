"""A figure of docs/universal/arc-length.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    diagram,
    dot,
    label,
    line,
    right_angle,
    side,
)

ax, orbit = diagram(2.9), ap.Orbit.from_elements(mu=1, q=1, e=0.75)
path, done = (orbit.perifocal(np.linspace(*ends, 100)) for ends in [(-0.3, 2.7), (0, 1.25)])
ax.plot(path.x, path.y, color=GREY, linewidth=1.1)
ax.plot(done.x, done.y, color=BLUE, linewidth=3)
A, B = (np.array(orbit.perifocal(s)[:2]) for s in (1.25, 1.75))
corner = (A[0], B[1])
side(ax, A, B, r"$d\sigma$", 11, ORANGE, linewidth=2.5)
side(ax, A, corner, "$dy$", -12, GREEN)
side(ax, corner, B, "$-dx$", -9, GREEN)
right_angle(ax, corner, A, B, 0.08)
line(ax, (0, 0), (1, 0), linestyle=":")
side(ax, (0, 0), A, "$r$", 8)
label(ax, orbit.perifocal(0.65), r"$\sigma$", 11, 3, BLUE)
dot(ax, (0, 0), "focus", -21, 0)
dot(ax, (1, 0), "periapsis", 32, 0)
