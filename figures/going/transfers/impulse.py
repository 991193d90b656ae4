"""A figure of docs/going/transfers.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREY, ORANGE, angle, arrow, diagram, dot, label

ax, at = diagram(2.7), np.array([0.0, 1.0])
before, after = np.array([1.0, 0.0]), np.array([1.1, 0.6])
for v, t, color in ((before, (-0.6, 0.9), GREY), (after, (-0.4, 1.6), BLUE)):
    path = ap.propagate(at, v, np.linspace(*t, 60), mu=1).r
    ax.plot(*path.T, color=color, linewidth=1.1, linestyle="--")
    arrow(ax, at, 0.8 * v, color)
    label(ax, path[-1], "old orbit" if v is before else "new orbit", 4, -11, color)
arrow(ax, at + 0.8 * before, 0.8 * (after - before), ORANGE)
label(ax, at + 0.6 * before, r"$\mathbf{v}_-$", 0, -10, GREY)
label(ax, at + 0.5 * after, r"$\mathbf{v}_+$", -6, 11, BLUE)
label(ax, at + 0.8 * before + 0.25 * (after - before), r"$\Delta\mathbf{v}$", 14, 0, ORANGE)
angle(ax, at, 0, np.arctan2(0.6, 1.1), 0.27, r"$\gamma$")
dot(ax, at, "burn", -12, 11)
