"""A figure of docs/going/lambert.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    diagram,
    dot,
    label,
    line,
    side,
)

ax, theta, a = diagram(4.0), np.radians(100), 1.25
R0, R1 = np.array([1.0, 0.0]), 1.5 * np.array([np.cos(theta), np.sin(theta)])
c, turn = np.hypot(*(R1 - R0)), np.linspace(0, 2 * np.pi, 200)
gamma1, gamma0 = 2 * np.arcsin(np.sqrt((2.5 + np.array([c, -c])) / (4 * a)))
for far, name, color, dx, dy in [
    (gamma1, "$F$", BLUE, -13, -7),
    (2 * np.pi - gamma1, "$G$", ORANGE, 10, -9),
]:
    dt = a**1.5 * (far - np.sin(far) - gamma0 + np.sin(gamma0))
    orbit = ap.Orbit.from_state(R0, ap.lambert(R0, R1, dt, mu=1).v0, mu=1)
    ax.plot(*orbit.state(np.linspace(0, dt, 150)).r.T, color=color, linewidth=2)
    empty = -2 * a * orbit.e * np.array([np.cos(orbit.argp), np.sin(orbit.argp)])
    dot(ax, empty, name, dx, dy, color)
for R, radius, way, name, gap in [
    (R0, 2 * a - 1, (0.6, -0.8), "$2a - r_0$", 22),
    (R1, 2 * a - 1.5, (-1, 0), "$2a - r_1$", -9),
]:
    line(ax, *(R + radius * np.column_stack([np.cos(turn), np.sin(turn)])), linestyle=":")
    side(ax, R, R + radius * np.array(way), name, gap, GREY)
    dot(ax, R)
side(ax, R0, (0, 0), "$r_0$")
line(ax, (0, 0), R1, color=INK)
label(ax, 0.17 * R1, "$r_1$", -9, -2)
line(ax, R0, R1, color=GREEN)
label(ax, 0.7 * R0 + 0.3 * R1, "$c$", -6, -6, GREEN)
dot(ax, (0, 0), "focus", 0, -12)
