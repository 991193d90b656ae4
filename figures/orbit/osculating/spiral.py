"""A figure of docs/orbit/osculating.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREEN, INK, ORANGE, diagram
from scipy.integrate import solve_ivp


def rates(t, y):
    return [*y[2:], *(-y[:2] / np.hypot(*y[:2]) ** 3 + 0.02 * y[2:] / np.hypot(*y[2:]))]


path = solve_ivp(rates, (0, 19), [1, 0, 0, 1], "DOP853", rtol=1e-8, dense_output=True).sol
ax = diagram(4.0)
ax.plot(*path(np.linspace(0, 19, 600))[:2], color=INK, label="true path")
for t, color in zip((2, 9, 15), (BLUE, GREEN, ORANGE), strict=True):
    orbit = ap.Orbit.from_state(path(t)[:2], path(t)[2:], mu=1, epoch=t)
    ap.plot.orbit(
        orbit,
        [t],
        ax=ax,
        color=color,
        linestyle="--",
        linewidth=1.2,
        apsides=False,
        label=f"$t$ = {t}",
    )
ax.legend(loc="upper left", bbox_to_anchor=(0.95, 1), handlelength=1.3, borderaxespad=0)
