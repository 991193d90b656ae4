"""A figure of docs/position/ellipse.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import chart

M, e = np.radians(245), 0.95
ax = chart("step", "error")
for name, guess in [
    ("$M$", M),
    (r"$\pi$", np.pi),
    ("Tatum's", ap.methods.kepler_guess(M, e)),
    ("0", 0),
]:
    ap.plot.convergence(ap.methods.kepler_newton(M, e, guess), ax=ax, label=name)
ax.set_ylabel("error in $E$ (rad)")
ax.legend(title="first guess", loc="center", bbox_to_anchor=(0.56, 0.33))
