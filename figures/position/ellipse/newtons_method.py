"""A figure of docs/position/ellipse.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREY, ORANGE, PURPLE, chart, dot, label, line

e, M = 0.9, 0.4


def F(E):
    return E - e * np.sin(E) - M


ax, E = chart("$E$ (rad)", "$F(E)$", 3.6, ylim=(-0.75, 2.9)), np.linspace(0, np.pi, 200)
ax.axhline(0, color=GREY, linewidth=0.8)
ax.plot(E, F(E), color=BLUE)
run = ap.methods.kepler_newton(M, e, 3.0).iterates
for k in range(2):
    line(ax, (run[k], 0), (run[k], F(run[k])), linestyle="--")
    line(ax, (run[k], F(run[k])), (run[k + 1], 0), color=ORANGE)
    dot(ax, (run[k], F(run[k])), color=ORANGE)
for k in range(3):
    dot(ax, (run[k], 0), f"$E_{k}$", 0, -20 if k else -12, ORANGE)
label(ax, (3, F(3) / 2), "$F(E_0)$", 20, 0)
label(ax, (2.3, 1.05), "slope $F\\,'(E_0)$", 31, -12, ORANGE)
far = ap.methods.kepler_newton(M, e).iterates[1]
line(ax, (M, F(M)), (far, 0), color=PURPLE)
dot(ax, (M, F(M)), "$E = M$", 0, -12, PURPLE)
dot(ax, (far, 0), color=PURPLE)
dot(ax, (ap.eccentric_anomaly(M, e), 0), "root", -12, 11, BLUE)
ax.set_xlim(0, 3.45)
