"""A figure of docs/practice/many-orbits.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREEN, ORANGE, diagram, dot, label

kicks = np.random.RandomState(1).normal(0, 0.02, (700, 2))
cloud = ap.Orbit.from_state([1, 0], [0, 1] + kicks, mu=1)
ax = diagram(3.8)
for turns, color in ((5, BLUE), (1, ORANGE), (0.25, GREEN)):
    ax.plot(*cloud.state(2 * np.pi * turns).r.T, ".", markersize=2.5, color=color)
dot(ax, (0, 0), "centre", 0, -11)
label(ax, (0, 0.78), "after ¼ turn", color=GREEN)
label(ax, (0.66, 0.1), "after 1", color=ORANGE)
label(ax, (-0.6, -0.2), "after 5", color=BLUE)
