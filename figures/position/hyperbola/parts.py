"""A figure of docs/position/hyperbola.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    angle,
    arrow,
    diagram,
    dot,
    label,
    line,
    right_angle,
    side,
)

e = 1.6
b, q, limit = np.sqrt(e * e - 1), e - 1, np.arccos(-1 / e)
ax, H, centre = diagram(4.6), np.linspace(-1.2, 1.2, 200), np.array([e, 0])
out, come = np.array([-1, b]) / e, np.array([1, b]) / e
foot = centre - come
ax.plot(e - np.cosh(H), b * np.sinh(H), color=BLUE)
line(ax, centre - 2.7 * come, centre + 1.2 * come, linestyle="--")
line(ax, centre, centre + 2.7 * out, linestyle="--")
ax.fill(*np.array([(0, 0), centre, foot]).T, color=ORANGE, alpha=0.18, lw=0)
line(ax, (0, 0), centre, color=INK)
line(ax, (0, 0), foot, color=ORANGE, linewidth=1.6)
label(ax, 0.75 * foot, "$b$", -5, -9, ORANGE)
angle(ax, (0, 0), np.pi / 2 - limit, 0, 0.26, "", PURPLE)
label(ax, (0.42, -0.14), r"$\delta/2$", color=PURPLE)
side(ax, centre, foot, "$|a|$", 13, ORANGE, linewidth=1.6)
right_angle(ax, foot, (0, 0), centre, 0.11)
line(ax, (0, 0), 1.3 * out, linestyle=":")
angle(ax, (0, 0), 0, limit, 0.2, "")
label(ax, (0, 0), r"$\nu_\infty$", 5, 25)
label(ax, (q / 2, 0), "$q$", 4, 8)
label(ax, (q + 0.42, 0), "$|a|$", 0, 9)
angle(ax, centre, np.pi - limit, limit, 0.5, r"$\delta$", PURPLE)
arrow(ax, centre - 2.6 * come + (0.12, -0.1), 0.6 * come, GREEN)
arrow(ax, centre + 2 * out + (0.12, 0.1), 0.6 * out, GREEN)
label(ax, centre - 2.3 * come, r"$v_\infty$", 24, -14, GREEN)
label(ax, centre + 2.3 * out, r"$v_\infty$", 24, 14, GREEN)
label(ax, centre - 1.55 * come, "asymptote", 38, -4, GREY)
dot(ax, (0, 0), "focus", -21, -3)
dot(ax, centre, "centre", 24, -3)
dot(ax, (q, 0), color=BLUE)
