"""A figure of docs/going/sky.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, GREEN, ORANGE, angle, arrow, diagram, dot, label

ax = diagram(2.9)
sun, earth, body = np.array([[0, 0], [1, -0.25], [1.75, 0.85]])
arrow(ax, sun, earth, GREEN)
arrow(ax, sun, body, BLUE)
arrow(ax, earth, body - earth, ORANGE)
label(ax, earth / 2, r"$\mathbf{R}$", -3, -11, GREEN)
label(ax, body / 2, r"$\mathbf{r}$", -5, 10, BLUE)
label(ax, (earth + body) / 2, r"$\mathbf{d}$, of length $\Delta$", 48, -4, ORANGE)


def heading(v):
    return np.arctan2(v[1], v[0])


angle(ax, earth, heading(body - earth), heading(-earth), 0.14, r"$\psi$")
angle(ax, body, heading(body) + np.pi, heading(body - earth) + np.pi, 0.36, r"$\beta$")
dot(ax, sun, "Sun", -18, 0)
dot(ax, earth, "Earth", 6, -12)
dot(ax, body, "body", 20, 3)
