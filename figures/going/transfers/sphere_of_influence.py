"""A figure of docs/going/transfers.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    FAINT,
    GREY,
    ORANGE,
    angle,
    arrow,
    diagram,
    dot,
    label,
    line,
    side,
)

ax, turn = diagram(2.4), np.linspace(0, 2 * np.pi, 100)
sun, craft = np.array([-4.2, 0]), 0.95 * np.array([np.cos(1.0), np.sin(1.0)])
ax.plot(1.4 * np.cos(turn), 1.4 * np.sin(turn), color=GREY, linestyle="--", linewidth=1.1)
line(ax, sun, (0.9, 0))
line(ax, sun, craft, color=FAINT)
label(ax, (-2.5, 0), "$D$", 0, -10)
side(ax, (0, 0), craft, "$r$", color=BLUE)
side(ax, (0, 0), (0.7, -1.21), "$r_S$", color=GREY)
angle(ax, (0, 0), 0, 1.0, 0.3, r"$\theta$")
for at in (np.zeros(2), craft):
    arrow(ax, at, 18 * (sun - at) / np.hypot(*(sun - at)) ** 3, ORANGE)
dot(ax, sun, r"Sun, $\mu_s$", 0, -14, ORANGE)
dot(ax, (0, 0), r"planet, $\mu_p$", -26, -15)
dot(ax, craft, "craft", -6, 11, BLUE)
