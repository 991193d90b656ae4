"""A figure of docs/going/three-observations.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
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

ax, x = diagram(3.7), np.linspace(0.2, 3.9, 50)
ax.plot(x, 2.75 - 0.4 * ((x - 2.05) / 1.5) ** 2, color=BLUE)
line(ax, (0, 2.35), (4.1, 2.35))
line(ax, (2.05, 2.35), (2.05, 2.75), color=INK)
label(ax, (2.05, 2.53), r"$\phi$", 8, 0)
label(ax, (2.05, 2.35), "great circle", 0, -10, GREY)
for k, at in enumerate([(0.55, 2.35), (2.05, 2.75), (3.55, 2.35)], 1):
    dot(ax, at, f"{k}", color=ORANGE)
R1, R2, R3, r2 = (0.3, -0.15), (0.3, 0.2), (0.3, 1.55), (3.2, 0.95)
for k, R in ((1, R1), (3, R3)):
    line(ax, R, (4.1, R[1]), color=ORANGE)
    label(ax, (4.1, R[1]), f"{k}", 8, 0, ORANGE)
line(ax, R2, (4.1, 1.183), color=ORANGE)
label(ax, (4.1, 1.183), "2", 8, 0, ORANGE)
line(ax, (0.3, 0.95), (4.1, 0.95), color=BLUE, linestyle="--")
label(ax, (1.45, 0.95), "height of the body at $t_2$", 0, 10, BLUE)
line(ax, R2, (3.2, 0.2), linestyle=":")
line(ax, (3.2, 0.2), r2, color=INK)
label(ax, (3.2, 0.55), r"$\rho_2\,\sin\phi$", 27, 0)
label(ax, (1.7, 0.56), r"$\rho_2$", -4, 9, ORANGE)
angle(ax, R2, 0, 0.253, 1.1, r"$\phi$")
for k, R in enumerate((R1, R2, R3), 1):
    dot(ax, R, rf"$\mathbf{{R}}_{k}$", -14, 0)
dot(ax, r2, r"$\mathbf{r}_2$", -3, 11, BLUE)
arrow(ax, (-0.25, 0.45), (0, 0.6))
label(ax, (-0.25, 1.05), r"$\hat{\mathbf{n}}$", 0, 9)
