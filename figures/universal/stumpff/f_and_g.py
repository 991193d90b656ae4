"""A figure of docs/universal/stumpff.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREEN, INK, ORANGE, arrow, diagram, dot, label, line

ax, R, V = diagram(3.5), np.array([2.0, 0.0]), np.array([0.25, 0.68])
ax.plot(*ap.propagate(R, V, np.linspace(-0.7, 4.6, 150), mu=1).r.T, color=BLUE)
r, v = ap.propagate(R, V, 2.9, mu=1)
f, g = np.linalg.solve(np.column_stack([R, V]), r)
line(ax, R, R + 2.9 * V, linestyle=":")
line(ax, (0, -0.07), f * R - (0, 0.07), color=GREEN, linewidth=2.5)
for start, step, color in [
    ((0, 0), R, INK),
    (R, V, INK),
    ((0, 0), r, ORANGE),
    (r, v, ORANGE),
    (f * R, g * V, GREEN),
]:
    arrow(ax, start, step, color)
label(ax, 0.8 * R, r"$\mathbf{r}_0$", 0, 10)
label(ax, R + V / 2, r"$\mathbf{v}_0$", 15, -2)
label(ax, r / 2, r"$\mathbf{r}$", -9, 7, ORANGE)
label(ax, r + v / 2, r"$\mathbf{v}$", 9, 6, ORANGE)
label(ax, f * R / 2, r"$f\,\mathbf{r}_0$", 0, -18, GREEN)
label(ax, f * R + 0.35 * g * V, r"$g\,\mathbf{v}_0$", 17, -3, GREEN)
dot(ax, (0, 0), "focus", -22, 0)
dot(ax, R, "$t_0$", 11, -7)
dot(ax, r, "$t$", 10, 3, ORANGE)
