"""A figure of docs/notation.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    ORANGE,
    angle,
    arrow,
    diagram,
    dot,
    label,
    right_angle,
    side,
)

orbit = ap.Orbit.from_elements(mu=1, a=1, e=0.6)
ax = diagram(3.0)
turn = np.linspace(0, 2 * np.pi, 300)
ax.plot(np.cos(turn) - 0.6, 0.8 * np.sin(turn), color=BLUE)
focus, centre = (0, 0), (-0.6, 0)
side(ax, (-1.6, 0), centre, "$a$")
side(ax, centre, focus, "$ae$", -9)
side(ax, centre, (-0.6, 0.8), "$b$")
side(ax, (0, -0.64), focus, "$p$")
side(ax, (0.4, 0), focus, "$q$")
right_angle(ax, focus, centre, (0, -1), 0.06)
body = orbit.state(0.24)
arrow(ax, focus, body.r, ORANGE)
label(ax, 0.6 * body.r, r"$\mathbf{r}$", -9, 3, ORANGE)
arrow(ax, body.r, 0.27 * body.v, GREEN)
label(ax, body.r + 0.14 * body.v, r"$\mathbf{v}$", 7, 8, GREEN)
angle(ax, focus, 0, orbit.true_anomaly(0.24), 0.13, r"$\nu$", ORANGE)
dot(ax, focus, "focus", -13, 11)
dot(ax, centre, "centre", -8, -11)
dot(ax, (0.4, 0), "periapsis", 32, 0)
dot(ax, (-1.6, 0), "apoapsis", -32, 0)
