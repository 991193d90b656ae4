"""A figure of docs/going/lambert.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, FAINT, GREEN, ORANGE, arrow, diagram, dot, label, line

ax, orbit = diagram(3.3), ap.Orbit.from_elements(mu=1, a=1, e=0.6)


def at(s):
    point = orbit.perifocal(s)
    return np.stack([point.x, point.y], axis=-1)


ax.plot(*at(np.linspace(-0.1, 3.1, 100)).T, color=FAINT)
ax.plot(*at(np.linspace(0.3, 2.7, 100)).T, color=BLUE)
R0, Rm, R1 = at(np.array([0.3, 1.5, 2.7]))
Vm = 0.55 * orbit.state(orbit.perifocal(1.5).t).v
for R, name, part, dx, dy in [
    (R0, "0", 0.5, 7, -9),
    (Rm, "m", 0.75, 12, 4),
    (R1, "1", 0.5, -2, -10),
]:
    arrow(ax, (0, 0), R)
    dot(ax, R)
    label(ax, part * R, rf"$\mathbf{{r}}_{name}$", dx, dy)
line(ax, R0, R1, color=GREEN)
label(ax, 0.4 * R0 + 0.6 * R1, "$c$", 0, 9, GREEN)
arrow(ax, Rm, Vm, ORANGE)
label(ax, Rm + Vm / 2, r"$\mathbf{v}_m$", 0, 10, ORANGE)
label(ax, at(0.85), "$s/2$", 13, 9, BLUE)
label(ax, at(2.35), "$s/2$", -15, 7, BLUE)
dot(ax, (0, 0), "focus", 0, -12)
