"""A figure of docs/laws/kepler.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    angle,
    diagram,
    dot,
    label,
    line,
)

ax = diagram(4.2)
for e, name, at, color in [
    (0.6, "ellipse, $e$ = 0.6", (-1.2, -0.5), BLUE),
    (1, "parabola, $e$ = 1", (-2.05, 1.52), GREEN),
    (2, "hyperbola, $e$ = 2", (0.55, 1.9), ORANGE),
]:
    end = np.pi if e < 1 else np.arccos(-1 / e) - 0.01
    nu = np.linspace(-end, end, 900)
    x, y = np.array([np.cos(nu), np.sin(nu)]) / (1 + e * np.cos(nu))
    ax.plot(x[abs(y) < 2.1], y[abs(y) < 2.1], color=color)
    label(ax, at, name, color=color)
nu = 2.45
body = np.array([np.cos(nu), np.sin(nu)]) / (1 + 0.6 * np.cos(nu))
line(ax, (-2.5, 0), (1 / 0.6, 0))
label(ax, (1.15, 0), "$x$ axis", 0, -9, GREY)
line(ax, (0, -1), (0, 0), body, color=INK)
line(ax, body, (body[0], 0), linestyle=":")
line(ax, body, (1 / 0.6, body[1]), color=BLUE, linestyle="--")
line(ax, (1 / 0.6, 1.6), (1 / 0.6, -1.6), color=BLUE)
label(ax, (0.9, body[1]), "$r/e$", 0, 9, BLUE)
label(ax, (1 / 0.6, -1.6), "directrix", -6, -10, BLUE)
label(ax, (0, -0.58), "$p$", -8, 0)
label(ax, body / 2, "$r$", 6, 7)
label(ax, (body[0], body[1] / 2), "$y$", -8, 0)
label(ax, (body[0] / 2, 0), "$-x$", 0, 8)
angle(ax, (0, 0), 0, nu, 0.16, r"$\nu$")
dot(ax, (0, 0), "Sun", -16, -9)
dot(ax, body, color=BLUE)
