"""A figure of docs/laws/energy.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, GREEN, INK, ORANGE, PURPLE, chart, dot, label, line

r = np.linspace(0.4, 5, 400)
ax = chart("distance $r/p$", r"energy, in units of $\mu/p$", 3.8, xlim=(0, 5), ylim=(-0.62, 0.45))
ax.plot(r, 0.5 / r**2 - 1 / r, color=INK)
label(ax, (3.9, -0.29), "$W(r)$")
for e, name, color in [
    (0.65, "ellipse", BLUE),
    (1, "parabola", GREEN),
    (1.22, "hyperbola", ORANGE),
]:
    energy, q = (e**2 - 1) / 2, 1 / (1 + e)
    line(ax, (q, energy), (1 / (1 - e) if e < 1 else 5, energy), color=color, linewidth=1.7)
    label(ax, (1.5, energy), name, 0, 9, color)
    dot(ax, (q, energy), "$q$", -10, 0, color)
    if e < 1:
        dot(ax, (1 / (1 - e), energy), "$Q$", 0, 11, color)
dot(ax, (1, -0.5), "circle", 0, -12, PURPLE)
