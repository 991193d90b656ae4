"""A figure of docs/going/transfers.md, which has its caption."""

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

ax, turn, tilt = diagram(3.2), np.linspace(0, 2 * np.pi, 120), 0.6
view = np.array([[-0.3, 0.954, 0], [-0.36, -0.113, 0.926]])
node = view @ [1, 0, 0]
tips = []
for i, color, text, dy in ((0, GREY, r"$\mathbf{v}_-$", -11), (tilt, BLUE, r"$\mathbf{v}_+$", 12)):
    ahead = view @ [0, np.cos(i), np.sin(i)]
    ring = np.outer(np.cos(turn), node) + np.outer(np.sin(turn), ahead)
    ax.fill(*ring.T, color=color, alpha=0.08, lw=0)
    ax.plot(*ring.T, color=color, linewidth=0.9)
    arrow(ax, node, 1.5 * ahead, color)
    tips.append(node + 1.5 * ahead)
    label(ax, tips[-1], text, 4, dy, color)
arrow(ax, tips[0], tips[1] - tips[0], ORANGE)
label(ax, (tips[0] + tips[1]) / 2, r"$\Delta\mathbf{v}$", 14, 0, ORANGE)
angle(ax, node, *(np.arctan2(*(tip - node)[::-1]) for tip in tips), 0.72, r"$\Delta i$")
line(ax, 1.35 * node, -1.75 * node, linestyle="--", color=INK)
label(ax, -1.75 * node, "line of nodes", 0, 9)
dot(ax, (0, 0))
dot(ax, node, "burn", 12, -14, ORANGE)
