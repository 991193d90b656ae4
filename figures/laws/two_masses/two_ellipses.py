"""A figure of docs/laws/two-masses.md, which has its caption."""

import apsides as ap
from booktools.figures.drawing import BLUE, GREY, ORANGE, diagram, dot, line

pair = ap.TwoMasses(3, 1, G=1)
relative = ap.Orbit.from_state([2, 0], [0.3, 1.1], mu=pair.mu)
ax = ap.plot.orbit(
    relative, ax=diagram(3.6), color=GREY, linestyle="--", linewidth=1, apsides=False
)
orbits = pair.orbits(relative)
line(ax, *(orbit.state(1.6).r for orbit in orbits))
for orbit, name, color, dx, dy in zip(
    orbits, ("$m_1$", "$m_2$"), (ORANGE, BLUE), (9, 9), (-13, 10), strict=True
):
    ap.plot.orbit(orbit, ax=ax, color=color, apsides=False, focus=False)
    dot(ax, orbit.state(1.6).r, name, dx, dy, color)
