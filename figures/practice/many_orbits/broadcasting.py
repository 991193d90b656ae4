"""A figure of docs/practice/many-orbits.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, GREEN, GREY, INK, ORANGE, diagram, label, line

ax = diagram(2.7)


def cell(x, y, text, color):
    corners = np.array([(0, 0), (1.5, 0), (1.5, 0.8), (0, 0.8), (0, 0)]) + (x, y)
    line(ax, *corners, color=color, zorder=2 if color == GREY else 3)
    label(ax, (x + 0.75, y + 0.4), text, color=INK if color == GREY else color)


for k in range(4):
    cell(1.5 * k, 1.2, f"$t_{k}$", ORANGE)
for n in range(3):
    cell(-1.9, -0.8 * n, f"orbit {n}", BLUE)
    for k in range(4):
        cell(1.5 * k, -0.8 * n, rf"$\mathbf{{r}}_{n}(t_{k})$", GREEN if (n, k) == (1, 2) else GREY)
label(ax, (3, 2), "times, shape (4,)", 0, 10, ORANGE)
label(ax, (-1.15, -1.6), "shape (3, 1)", 0, -11, BLUE)
label(ax, (3, -1.6), "r[1, 2] is orbit 1 at time 2", 0, -11, GREEN)
