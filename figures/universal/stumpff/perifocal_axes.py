"""A figure of docs/universal/stumpff.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    arrow,
    diagram,
    dot,
    label,
    right_angle,
    side,
)

ax, orbit = diagram(3.3), ap.Orbit.from_elements(mu=1, q=1, e=0.75)
path, body = orbit.perifocal(np.linspace(-1.2, 2.9, 200)), orbit.perifocal(2.35)
ax.plot(path.x, path.y, color=BLUE)
B, foot = (body.x, body.y), (body.x, 0)
arrow(ax, (1, 0), (0.8, 0), GREY)
arrow(ax, (0, 1.75), (0, 0.9), GREY)
label(ax, (1.8, 0), "$x$ axis", 22, 0, GREY)
label(ax, (0, 2.65), "$y$ axis", 24, -4, GREY)
side(ax, (0, 0), (1, 0), "$q$", -10)
side(ax, (0, 0), (0, 1.75), "$p$", -9)
side(ax, (0, 0), B, "$r$", 9, ORANGE)
side(ax, (0, 0), foot, "$-x$", 9, GREEN)
side(ax, foot, B, "$y$", 9, GREEN)
right_angle(ax, foot, B, (0, 0), 0.14)
dot(ax, (0, 0), "focus", 0, -12)
dot(ax, (1, 0), "$s = 0$", 21, -12)
dot(ax, B, "body", 4, 13, ORANGE)
