"""A figure of docs/universal/straight-fall.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, GREEN, GREY, ORANGE, diagram, dot, label, line, side

ax, E = diagram(3.2), np.linspace(0, 2 * np.pi, 300)
for e, color, at in [(0.7, GREY, 0.8), (0.93, GREEN, 0.45), (0.99, BLUE, 0.22)]:
    ax.plot(np.cos(E) - e, np.sqrt(1 - e * e) * np.sin(E), color=color)
    label(ax, (-e, at), f"$e$ = {e}", 0, 0, color)
line(ax, (-2, 0), (0, 0), color=ORANGE, linewidth=2.2)
label(ax, (-2, 0), "$e$ = 1", -22, 0, ORANGE)
side(ax, (0, 0), (0.3, 0), "$q$", 9, GREY)
side(ax, (-2, -0.85), (0, -0.85), "$2a$", -10, ORANGE, marker="|")
dot(ax, (0, 0))
line(ax, (0.03, -0.03), (0.4, -0.35), linewidth=0.7)
label(ax, (0.4, -0.35), "focus", 14, -7)
