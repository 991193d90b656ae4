"""A figure of docs/going/lambert.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    angle,
    arrow,
    diagram,
    dot,
    label,
    side,
)

ax, theta = diagram(3.7), np.radians(100)
R0, R1 = np.array([1.0, 0.0]), 1.5 * np.array([np.cos(theta), np.sin(theta)])
for back, style in [(True, {"color": GREY, "linestyle": "--"}), (False, {"color": BLUE})]:
    V0, V1 = ap.lambert(R0, R1, 2.5, mu=1, retrograde=back)
    ax.plot(*ap.propagate(R0, V0, np.linspace(0, 2.5, 300), mu=1).r.T, **style)
    if back:
        arrow(ax, R0, 0.5 * V0, GREY)
for R, V, n, dx, dy in [(R0, V0, 0, 10, 5), (R1, V1, 1, -10, 4)]:
    arrow(ax, (0, 0), R)
    arrow(ax, R, 0.6 * V, ORANGE)
    label(ax, R + 0.6 * V, rf"$\mathbf{{v}}_{n}$", dx, dy, ORANGE)
label(ax, R0 / 2, r"$\mathbf{r}_0$", 0, -10)
label(ax, R1 / 2, r"$\mathbf{r}_1$", -11, 0)
side(ax, R1, R0, "$c$", color=GREEN)
angle(ax, (0, 0), 0, theta, 0.2, r"$\Delta\theta$")
dot(ax, (0, 0), "focus", -6, -12)
dot(ax, R0, "departure", 32, -6)
dot(ax, R1, "arrival", -6, 12)
