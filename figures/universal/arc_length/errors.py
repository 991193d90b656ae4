"""A figure of docs/universal/arc-length.md, which has its caption."""

import apsides as ap
import mpmath
import numpy as np
from booktools.figures.drawing import BLUE, GREEN, ORANGE, chart

gaps = np.logspace(-14, -1, 27)
ax = chart(r"$|1 - e|$", "relative error", xscale="log", yscale="log")
ours = []
for sign, name, color in ((-1, "Legendre, ellipse", ORANGE), (1, "Legendre, hyperbola", GREEN)):
    errors = []
    for e in 1 + sign * gaps:
        with mpmath.workdps(30):
            k = mpmath.mpf(e)

            def rate(c, k=k):
                return (1 + k) * mpmath.sqrt(1 + k * k + 2 * k * c) / (1 + k * c) ** 2

            exact = mpmath.quad(lambda nu: rate(mpmath.cos(nu)), [0, 1, 2], method="gauss-legendre")
            orbit = ap.Orbit.from_elements(mu=1, q=1, e=e, M=ap.mean_anomaly(2, e))
            found = ap.methods.legendre_arc_length(2, 1, e), orbit.arc_length(orbit.tp, 0)
            errors.append([max(float(abs(x / exact - 1)), 1e-16) for x in found])
    ax.plot(gaps, np.array(errors)[:, 0], color=color, label=name)
    ours.append(np.array(errors)[:, 1])
ax.plot(gaps, np.max(ours, axis=0), color=BLUE, label="Carlson, both")
ax.legend()
assert np.max(ours) < 1e-14
assert 1e-17 < np.median(np.array(errors)[:, 0] * gaps) < 1e-15
