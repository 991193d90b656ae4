"""A figure of docs/practice/digits.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREEN, ORANGE, PURPLE, arrow, diagram, dot, label

orbit = ap.Orbit.from_elements(mu=1, q=1, e=1.2)
t = orbit.time_to_distance(5)
(R, V), r = orbit.state(-t), orbit.state(t).r
f, g = np.linalg.solve(np.transpose([R, V]), r)
flip = np.array([-R, [R[1], -R[0]]]).T / 5 * [1, -1]
R, V, r, path = (
    R @ flip,
    V @ flip,
    r @ flip,
    orbit.state(np.linspace(-1.15, 1.25, 200) * t).r @ flip,
)
ax = diagram(3.4)
ax.plot(*path.T, color=BLUE, linewidth=1.2)
arrow(ax, (0, 0), R)
arrow(ax, R, 2.6 * V, GREEN)
arrow(ax, (0, 0), r, ORANGE)
arrow(ax, (0, 0), f * R, PURPLE)
arrow(ax, f * R, g * V, PURPLE)
label(ax, 0.7 * R, r"$\mathbf{r}_0$", 0, -11)
label(ax, R + 1.3 * V, r"$\mathbf{v}_0$", -8, 12, GREEN)
label(ax, 0.6 * r, r"$\mathbf{r}$", -9, -4, ORANGE)
label(ax, 0.6 * f * R, r"$f\,\mathbf{r}_0$", 0, -12, PURPLE)
label(ax, f * R + g * V / 2, r"$g\,\mathbf{v}_0$", 10, -12, PURPLE)
dot(ax, (0, 0), "focus", -18, -11)
assert min(np.hypot(*(f * R)), np.hypot(*(g * V))) > np.hypot(*r)
