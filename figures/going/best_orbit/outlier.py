"""A figure of docs/going/best-orbit.md, which has its caption."""

import warnings

import apsides as ap
import matplotlib.pyplot as plt
import numpy as np
from booktools.figures.drawing import GREY

warnings.filterwarnings("ignore", "The orbit is not determined")
body = ap.Orbit.from_elements(mu=ap.constants.MU_SUN_AU_DAY, a=2.7, e=0.1, inc=0.2, epoch=2461306.5)
t = 2461286.5 + np.array([0, 3, 7, 10, 14, 18, 40])
sky, errors = ap.ephemeris(body, t), np.random.default_rng(3).normal(0, 0.1, (2, 7))
errors[1, -1] += 12
ra, dec = [sky.ra, sky.dec] + np.radians(errors / 3600)
fig, axes = plt.subplots(2, figsize=(5.6, 4), height_ratios=[1, 1.4])
for ax, sigma in zip(axes, (10, 0.1), strict=True):  # with so large a sigma, nothing is an outlier
    fit = ap.fit_orbit(
        ap.Observations(t=t, ra=ra, dec=dec, site="500", sigma=np.radians(sigma / 3600))
    )
    worst = np.hypot(*fit.residuals.T).argmax()
    assert (fit.used.sum(), worst) == ((7, 5) if sigma == 10 else (6, 6))
    ap.plot.residuals(fit, ax=ax, markersize=5)
    ax.lines[0].set_color(GREY)
    ax.set(xlabel="days", ylabel="residual (″)")
axes[0].get_legend().remove()
axes[0].set_ylim(-4.5, 4.5)
axes[1].legend(loc="upper left")
