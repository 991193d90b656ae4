"""A figure of docs/universal/stumpff.md, which has its caption."""

import apsides as ap
import matplotlib.pyplot as plt
import mpmath
import numpy as np
from booktools.figures.drawing import BLUE, GREEN, ORANGE

z = np.logspace(-13, 7, 1200)
top, bottom = plt.subplots(2, figsize=(5.6, 5.4))[1]
with mpmath.workdps(50):
    roots = [mpmath.sqrt(x) for x in z]
    exact = [(mpmath.cos(w), (1 - mpmath.sinc(w)) / w**2) for w in roots]
    for way, name, color, width in [
        (ap.methods.stumpff_closed, "closed forms", ORANGE, 3),
        (ap.methods.stumpff_series, "series and recursion", GREEN, 3),
        (ap.stumpff, "ap.stumpff", BLUE, 1.3),
    ]:
        pairs = zip(map(way, z), exact, strict=True)
        errors = np.array([[abs(c.c3 / c3 - 1), abs(c.c0 - c0)] for c, (c0, c3) in pairs], float)
        for ax, error in zip((top, bottom), errors.reshape(-1, 20, 2).max(axis=1).T, strict=True):
            ax.loglog(z[10::20], error, color=color, label=name, linewidth=width)
top.set(xlabel="$z$", ylabel="relative error of $c_3$")
bottom.set(xlabel="$z$", ylabel="error of $c_0$")
top.legend()
