"""A figure of docs/universal/straight-fall.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    angle,
    diagram,
    dot,
    label,
    line,
    right_angle,
    side,
)

ax, phi = diagram(3.9), 0.56
turn = np.linspace(0, 2 * np.pi, 200)
ax.plot(np.cos(turn), np.sin(turn), color=GREY, linewidth=1.1)
swept = np.linspace(np.pi, np.pi + 2 * phi, 50)
ax.fill([1, *np.cos(swept)], [0, *np.sin(swept)], color=BLUE, alpha=0.15, linewidth=0)
P = np.array([-np.cos(2 * phi), -np.sin(2 * phi)])
body = (P[0], 0)
line(ax, (-1, 0), (1, 0), color=INK)
line(ax, body, P, (0, 0))
line(ax, (1, 0), P, color=BLUE)
right_angle(ax, body, P, (-1, 0), 0.07)
angle(ax, (1, 0), np.pi, np.pi + phi, 0.36, r"$\phi$", BLUE)
angle(ax, (0, 0), np.pi, np.pi + 2 * phi, 0.15, "", PURPLE)
label(ax, (-0.25, -0.15), r"$2\phi$", 0, 0, PURPLE)
angle(ax, (0, 0), 0, np.pi, 0.11, r"$\pi$", PURPLE)
side(ax, (P[0], 0.36), (1, 0.36), "$r$", 8, ORANGE, marker="|")
side(ax, (-1, 1.12), (1, 1.12), "$r_0 = 2a$", 10, marker="|")
dot(ax, (-1, 0), "release", -25, 0)
dot(ax, (1, 0), "focus", 21, 0)
dot(ax, body, "body", -4, 13, ORANGE)
dot(ax, P, "P", -6, -11, BLUE)
