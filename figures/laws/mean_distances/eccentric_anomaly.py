"""A figure of docs/laws/mean-distances.md, which has its caption."""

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

e, E, ax, turn = 0.55, 0.62, diagram(3.3), np.linspace(0, np.pi, 200)
b = np.sqrt(1 - e**2)
top, planet = np.array([np.cos(E), np.sin(E)]), np.array([np.cos(E), b * np.sin(E)])
part = turn[turn < 2.0]
ax.plot(np.cos(part), np.sin(part), color=GREY, linewidth=1.1)
ax.plot(np.cos(part), b * np.sin(part), color=BLUE)
line(ax, (np.cos(2.0), 0), (1, 0))
line(ax, (0, 0), (0, b))
line(ax, (0, 0), top, color=GREEN)
line(ax, top, planet, linestyle=":")
line(ax, (e, 0), planet, color=ORANGE)
line(ax, (e, 0), (planet[0], 0), planet, color=INK)
angle(ax, (0, 0), 0, E, 0.17, "$E$", GREEN)
angle(ax, (e, 0), 0, np.arctan2(planet[1], planet[0] - e), 0.09, r"$\nu$", ORANGE)
label(ax, top / 2, "$a$", -6, 8, GREEN)
label(ax, (0, b / 2), "$b$", -8, 0)
label(ax, (e / 2, 0), "$ae$", 0, -9)
label(ax, ((e + planet[0]) / 2 + 0.03, 0), "$x$", 0, -9)
label(ax, (planet[0], planet[1] / 2), "$y$", 8, 0)
label(ax, (planet + (e, 0)) / 2, "$r$", -7, 4, ORANGE)
label(ax, (0.55, 0.98), "auxiliary circle", 12, 0, GREY)
dot(ax, (0, 0), "centre", 0, -12)
dot(ax, (e, 0), "focus", -3, -12)
dot(ax, (1, 0), "periapsis", 12, -12, BLUE)
dot(ax, top, color=GREEN)
dot(ax, planet, "planet", 37, 0, BLUE)
