"""A figure of docs/going/three-observations.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, GREY, ORANGE, dot, label, plane

x, y = np.meshgrid(np.linspace(-3, 4, 281), np.linspace(-2.4, 2.4, 192))
r, ax = np.hypot(x, y), plane("(au)", 3.7)
# The test, multiplied by a factor that keeps it finite on the circle.
ax.contourf(x, y, (3 * (x - 1) - 1 + r**-3) * (r - 1), [-1e9, 0], colors=[ORANGE], alpha=0.22)
turn = np.linspace(0, 2 * np.pi, 100)
ax.plot(np.cos(turn), np.sin(turn), "--", color=GREY, linewidth=1.1)
dot(ax, (0, 0), "Sun", 0, -11)
dot(ax, (1, 0), "Earth", 21, 0, BLUE)
label(ax, (3, 0), "one orbit")
label(ax, (-0.78, 0), "one")
label(ax, (-1.7, 1.4), "two orbits")
ax.set(adjustable="box", xlim=(-3, 4), ylim=(-2.4, 2.4))
