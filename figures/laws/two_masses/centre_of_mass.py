"""A figure of docs/laws/two-masses.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, GREY, ORANGE, angle, arrow, diagram, dot, label, line

ax, theta = diagram(2.7), 0.36
out, across = np.array([np.cos(theta), np.sin(theta)]), np.array([-np.sin(theta), np.cos(theta)])
line(ax, (0, 0), (3, 0))
label(ax, (2.6, 0), "fixed line", 0, -10, GREY)
angle(ax, (0, 0), 0, theta, 1.0, r"$\theta$")
for at, size, mass, name, color in [
    (-out, 15, "$m_1$", r"$\mathbf{r}_1$", ORANGE),
    (3 * out, 9, "$m_2$", r"$\mathbf{r}_2$", BLUE),
]:
    ax.plot(*at, "o", color=color, markersize=size, alpha=0.45, markeredgewidth=0, clip_on=False)
    arrow(ax, (0, 0), at, color)
    label(ax, at, mass, 4, -16, color)
    label(ax, at * 0.55, name, 5, -12, color)
    line(ax, at + 0.12 * across, at + 0.5 * across, linestyle=":")
arrow(ax, 0.4 * across - out, 4 * out)
label(ax, 0.4 * across + out, r"$\mathbf{r} = \mathbf{r}_2 - \mathbf{r}_1$", -18, 18)
dot(ax, (0, 0), "$C$", 3, -13)
