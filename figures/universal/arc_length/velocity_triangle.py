"""A figure of docs/universal/arc-length.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    angle,
    arrow,
    diagram,
    label,
    line,
)

ax, e, nu = diagram(2.7), 0.7, 1.85
top = np.array([0, e])
tip = top + [-np.sin(nu), np.cos(nu)]
gamma = np.arctan2(np.sin(nu), e + np.cos(nu))
arrow(ax, (0, 0), top, GREY)
arrow(ax, top, tip - top, GREY)
arrow(ax, (0, 0), tip, ORANGE)
line(ax, top, top + (0, 0.22), linestyle="--")
label(ax, top / 2, "$e$, as at periapsis", 55, 0)
label(ax, (top + tip) / 2, "1, transverse", -20, 16)
label(ax, tip / 2, "$W$", -6, -11, ORANGE)
angle(ax, (0, 0), np.pi / 2, np.pi / 2 + gamma, 0.16, r"$\gamma$", PURPLE)
angle(ax, tip, gamma - np.pi / 2, nu - np.pi / 2, 0.22, r"$\beta$", GREEN)
angle(ax, top, np.pi / 2, np.pi / 2 + nu, 0.1, r"$\nu$")
