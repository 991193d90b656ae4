"""A figure of docs/laws/kepler.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    diagram,
    dot,
    line,
    side,
)

ax, turn = diagram(4.1), np.linspace(0, 2 * np.pi, 300)
ax.plot(np.cos(turn) - 0.6, 0.8 * np.sin(turn), color=BLUE)
for start, end, name, color in [
    ((-1.6, 0.9), (-0.6, 0.9), "$a$", INK),
    ((-0.6, 0), (0, 0), "$ae$", ORANGE),
    ((-0.6, 0), (-0.6, 0.8), "$b$", INK),
    ((0, 0), (0, 0.64), "$p$", GREEN),
    ((0, -0.95), (-1.6, -0.95), "$Q$", PURPLE),
    ((0.4, -0.95), (0, -0.95), "$q$", RED),
]:
    side(ax, start, end, name, color=color)
for ends in [((-1.6, 0), (-0.6, 0)), ((0, 0), (0.4, 0))]:
    line(ax, *ends)
for x, low, high in [(-1.6, -1, 0.95), (-0.6, 0.8, 0.95), (0, -1, 0), (0.4, -1, 0)]:
    line(ax, (x, low), (x, high), linestyle=":")
planet = (np.cos(4.35) - 0.6, 0.8 * np.sin(4.35))
side(ax, (0, 0), planet, "$r$", color=GREY, linestyle="--")
side(ax, planet, (-1.2, 0), "$2a - r$", 22, color=GREY, linestyle="--")
dot(ax, planet, "planet", -14, -11, BLUE)
dot(ax, (-1.2, 0), "empty focus", 2, 11)
dot(ax, (-0.6, 0), "centre", -4, -12)
dot(ax, (0, 0), "Sun", 17, -10)
