"""A figure of docs/laws/kepler.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    angle,
    arrow,
    diagram,
    dot,
    label,
    line,
)

ax, theta = diagram(3.3), 0.45
out, across = np.array([np.cos(theta), np.sin(theta)]), np.array([-np.sin(theta), np.cos(theta)])
at, radial, transverse = 2.3 * out, 0.9 * out, 1.15 * across
line(ax, (0, 0), (3.2, 0))
label(ax, (2.8, 0), "fixed line", 0, -10, GREY)
line(ax, (0, 0), at, color=INK)
label(ax, 0.68 * at, "$r$", -4, 9)
angle(ax, (0, 0), 0, theta, 0.95, r"$\theta$")
for step, name, dx, dy in [
    (out, r"$\hat{\mathbf{r}}$", -8, 10),
    (across, r"$\hat{\boldsymbol{\theta}}$", -4, 10),
]:
    arrow(ax, (0, 0), 0.6 * step, GREEN)
    label(ax, 0.6 * step, name, dx, dy, GREEN)
line(ax, at + radial, at + radial + transverse, at + transverse, linestyle=":")
for step, name, dx, dy, color in [
    (radial, r"$\dot r$", 9, -3, BLUE),
    (transverse, r"$r\dot\theta$", -13, 0, BLUE),
    (radial + transverse, r"$\mathbf{v}$", 4, 8, ORANGE),
]:
    arrow(ax, at, step, color)
    label(ax, at + step, name, dx, dy, color)
dot(ax, (0, 0), "Sun", 0, -13)
dot(ax, at, "planet", 14, -13)
