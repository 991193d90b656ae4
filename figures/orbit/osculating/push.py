"""A figure of docs/orbit/osculating.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    angle,
    arrow,
    diagram,
    dot,
    label,
    line,
    side,
)

e, omega, nu, ax = 0.45, 0.4, 1.75, diagram(4.1)
theta = omega + nu
out, across = np.array([np.cos(theta), np.sin(theta)]), np.array([-np.sin(theta), np.cos(theta)])
at, V = out / (1 + e * np.cos(nu)), e * np.sin(nu) * out + (1 + e * np.cos(nu)) * across
radial, transverse = 0.35 * out, 0.85 * across
for push, color, style in [(0, BLUE, "-"), (0.085, GREY, "--")]:
    orbit = ap.Orbit.from_state(at, V + push * (radial + transverse), mu=1)
    ap.plot.orbit(
        orbit, ax=ax, color=color, linestyle=style, linewidth=1.3, apsides=False, focus=False
    )
    nearest = orbit.state(orbit.tp).r
    line(ax, (0, 0), nearest, color=color, linestyle=style)
    dot(
        ax,
        nearest,
        "periapsis" if push == 0 else "new periapsis",
        42 if push == 0 else 46,
        -1 if push == 0 else 5,
        color,
    )
line(ax, (0, 0), (1.6, 0))
label(ax, (1.3, 0), "fixed line", 0, -10, GREY)
side(ax, (0, 0), at, "$r$")
angle(ax, (0, 0), 0, omega, 0.42, r"$\omega$", GREEN)
angle(ax, (0, 0), omega, theta, 0.22, r"$\nu$")
line(ax, at + radial, at + radial + transverse, at + transverse, linestyle=":")
for step, name, dx, dy, color in [
    (radial, "$d_r$", 8, 8, PURPLE),
    (transverse, r"$d_\theta$", 5, -11, PURPLE),
    (radial + transverse, r"$\mathbf{d}$", -8, 3, ORANGE),
]:
    arrow(ax, at, step, color)
    label(ax, at + step, name, dx, dy, color)
dot(ax, at)
dot(ax, (0, 0), "focus", 0, -12)
