"""A figure of docs/universal/arc-length.md, which has its caption."""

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
    right_angle,
    side,
)

ax, e, nu = diagram(4.0), 0.7, 1.85


def unit(x):
    return np.array([np.cos(x), np.sin(x)])


def conic(x):
    return (1 + e) / (1 + e * np.cos(x)) * unit(x)


gamma, B = np.arctan2(np.sin(nu), e + np.cos(nu)), conic(nu)
ax.plot(*conic(np.linspace(-0.35, 2.3, 150)), color=GREY, linewidth=1.1)
ax.plot(*conic(np.linspace(0, nu, 100)), color=BLUE, linewidth=2.5)
line(ax, (0, 0), (1, 0), color=INK)
side(ax, (0, 0), B, "$r$", 9)
across, ahead = B + 1.6 * unit(nu + np.pi / 2), B + (0, 1.15)
line(ax, across, B, ahead, linestyle="--")
right_angle(ax, B, (0, 0), across, 0.12)
arrow(ax, B, 1.6 * unit(gamma + np.pi / 2), ORANGE)
arrow(ax, (1, 0), (0, 1.15), GREY)
label(ax, B + 1.6 * unit(gamma + np.pi / 2), r"$\mathbf{v}$", -8, 4, ORANGE)
label(ax, across, "transverse", -8, -11, GREY)
label(ax, ahead, "as at periapsis", 0, 9, GREY)
label(ax, conic(1.15), r"$\sigma$", 8, 8, BLUE)
angle(ax, (0, 0), 0, nu, 0.25, r"$\nu$")
angle(ax, B, np.pi / 2, np.pi / 2 + gamma, 0.5, r"$\gamma$", PURPLE)
angle(ax, B, np.pi / 2 + gamma, np.pi / 2 + nu, 0.62, r"$\beta$", GREEN)
dot(ax, (0, 0), "focus", -6, -12)
dot(ax, (1, 0), "periapsis", 32, 0)
dot(ax, B, color=ORANGE)
