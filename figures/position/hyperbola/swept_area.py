"""A figure of docs/position/hyperbola.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, INK, ORANGE, angle, diagram, dot, label, line

e, H = 1.5, 1.15
b, ax = np.sqrt(e * e - 1), diagram(4.2)


def curve(H):
    return np.array([e - np.cosh(H), b * np.sinh(H)])


body, arc = curve(H), curve(np.linspace(0, H, 60))
ax.plot(*curve(np.linspace(-0.06, 1.3, 100)), color=BLUE)
ax.fill(*np.c_[(0, 0), arc], color=BLUE, alpha=0.25, lw=0)
ax.fill(*np.c_[(e, 0), arc], color=ORANGE, alpha=0.25, lw=0)
line(ax, (body[0], 0), (e, 0), body, color=INK)
line(ax, (0, 0), body, color=INK)
label(ax, 0.55 * body, "$r$", 8, 2)
line(ax, (body[0], 0), body, linestyle="--")
label(ax, (body[0], body[1] / 2), r"$b\,\sinh H$", -29, 0)
angle(ax, (0, 0), 0, np.arctan2(body[1], body[0]), 0.1, r"$\nu$")
label(ax, (0.19, 0.46), r"$\frac{1}{2}|a|bM$", color=BLUE)
label(ax, (0.82, 0.24), r"$\frac{1}{2}|a|bH$", color=ORANGE)
for x, depth, text in ((0, -0.2, "$|a|e$"), (body[0], -0.42, r"$|a|\,\cosh H$")):
    line(ax, (x, depth + 0.03), (x, depth), (e, depth), (e, depth + 0.03))
    label(ax, ((x + e) / 2, depth), text, 0, -10)
dot(ax, (0, 0), "focus", 0, -11)
dot(ax, (e, 0), "centre", 0, -11)
dot(ax, body, "body", 22, 5, BLUE)
