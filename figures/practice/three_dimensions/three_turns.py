"""A figure of docs/practice/three-dimensions.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    angle,
    arrow,
    diagram,
    dot,
    label,
    line,
)

ax, unit = diagram(4.6), lambda x: np.array([np.cos(x), np.sin(x)])


def hat(name):
    return rf"$\hat{{\mathbf{{{name}}}}}$"


for at, turn, name, old, new, color, title in [
    ((0, 0), 0.9, r"$\Omega$", "XY", "nk", GREEN, "1. In the reference plane"),
    ((2.5, 0), 0.6, "$i$", "kZ", "mh", PURPLE, "2. Across the line of nodes"),
    ((1.25, -1.85), 0.55, r"$\omega$", "nm", "xy", ORANGE, "3. In the plane of the orbit"),
]:
    for start, names, shade in ((0, old, GREY), (turn, new, color)):
        for k, letter in enumerate(names):
            arrow(ax, at, unit(start + k * np.pi / 2), shade)
            label(ax, at + 1.13 * unit(start + k * np.pi / 2), hat(letter), color=shade)
    angle(ax, at, 0, turn, 0.42, name, color)
    label(ax, np.add(at, (0.2, 0)), title, 0, -14)
line(ax, at, at + 1.2 * unit(1.15), color=BLUE)
dot(ax, at + 1.2 * unit(1.15), "body", 20, 4, BLUE)
angle(ax, at, turn, 1.15, 0.48, r"$\nu$", BLUE)
angle(ax, at, 0, 1.15, 0.8, "", INK)
label(ax, at + 0.92 * unit(0.27), r"$\theta$")
