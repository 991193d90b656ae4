"""A figure of docs/going/sky.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, GREY, ORANGE, arrow, diagram, dot, label, side

ax = diagram(2.7)
turn = np.linspace(-0.45, 0.5, 60)


def path(x):
    return np.array([2.0 * np.cos(x), 1.5 * np.sin(x)])


ax.plot(*path(turn), color=BLUE)
earth, then, now = np.array([-0.4, -0.35]), path(-0.18), path(0.27)
arrow(ax, then, earth - then, ORANGE)
label(ax, (earth + then) / 2, r"light, $c\tau$", 0, -11, ORANGE)
side(ax, earth, now, r"$\Delta_0$", color=GREY, linestyle="--")
arrow(ax, path(0.48), path(0.52) - path(0.48), BLUE)
dot(ax, earth, "Earth at $t$", -32, 0)
dot(ax, then, r"body at $t - \tau$", 44, 0, ORANGE)
dot(ax, now, "body at $t$", 34, 2, BLUE)
label(ax, path(0.045), r"$v\tau$", 13, 0, BLUE)
