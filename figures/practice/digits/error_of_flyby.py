"""A figure of docs/practice/digits.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREY, ORANGE, chart

orbit, t = ap.Orbit.from_elements(mu=1, q=1, e=2), np.geomspace(10, 1e8, 700)
R, V = orbit.state(-t)
r0, eta, s = np.hypot(*R.T), (R * V).sum(axis=1), 2 * orbit.sundman_time(t)
U1, U2 = np.sinh(s), np.cosh(s) - 1
plain = (1 - U2 / r0)[:, None] * R + (r0 * U1 + eta * U2)[:, None] * V
ax = chart(
    "starting distance $r_0/q$", "relative error of the position", xscale="log", yscale="log"
)
for r, name, color, slope in (
    (plain, "$f$ and $g$", ORANGE, 2),
    (ap.propagate(R, V, 2 * t, mu=1).r, "ap.propagate", BLUE, 1),
):
    error = (np.hypot(*(r - R * [1, -1]).T) / r0).reshape(-1, 20).max(axis=1)
    ax.plot(r0[10::20], error, color=color, label=name)
    assert abs(np.polyfit(np.log(r0[10::20]), np.log(error), 1)[0] - slope) < 0.2
ax.plot(r0, 2.0**-52 * r0, "--", color=GREY, linewidth=1.1, label="our estimate of the floor")
ax.legend()
