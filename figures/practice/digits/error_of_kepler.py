"""A figure of docs/practice/digits.md, which has its caption."""

import apsides as ap
import mpmath
import numpy as np
from booktools.figures.drawing import BLUE, ORANGE, chart

e, M = 1 - 1e-12, np.logspace(-20, 0, 320)
ours = ap.eccentric_anomaly(M, e)
newton = [
    ap.methods.kepler_newton(m, e, E, max_steps=3).iterates[-1]
    for m, E in zip(M, ours, strict=True)
]
ax = chart("$M$ (rad)", "relative error of $E$", xscale="log", yscale="log")
with mpmath.workdps(60):
    exact = [mpmath.mpf(E) for E in ours]
    for _ in range(2):
        exact = [
            E - (E - e * mpmath.sin(E) - m) / (1 - e * mpmath.cos(E))
            for m, E in zip(M, exact, strict=True)
        ]
    for found, name, color in (
        (newton, r"Newton on $E - e\,\sin E$", ORANGE),
        (ours, "ap.eccentric_anomaly", BLUE),
    ):
        error = np.array([float(abs(x / y - 1)) for x, y in zip(found, exact, strict=True)])
        ax.plot(M[4::8], error.reshape(-1, 8).max(axis=1), color=color, label=name)
        assert error.max() > 1e-6 if color == ORANGE else error.max() < 1e-15
ax.legend()
