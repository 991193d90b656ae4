"""A figure of docs/going/best-orbit.md, which has its caption."""

import warnings

import apsides as ap
import matplotlib.pyplot as plt
import numpy as np
from booktools.figures.drawing import BLUE, GREY, ORANGE, dot

warnings.filterwarnings("ignore", "The orbit is not determined")
t = 2460000 + np.array(
    [1.628421, 1.634731, 1.641091, 1.724161, 1.803484, 2.018729, 2.596091, 3.669241]
)
ra = [160.45850, 160.43558, 160.41246, 160.10983, 159.83600, 159.12238, 157.26933, 154.07597]
dec = [-10.38889, -10.38258, -10.37608, -10.29161, -10.24375, -9.98161, -9.41400, -8.42485]
seen = ap.Observations(
    t=t,
    ra=np.radians(ra),
    dec=np.radians(dec),
    sigma=np.radians(0.5 / 3600),
    site=["W94", "W94", "W94", "W95", "H21", "474", "807", "I52"],
)
inc, node, argp = np.radians([5.806917, 326.137234, 40.450244])
jpl = ap.Orbit.from_elements(
    mu=ap.constants.MU_SUN_AU_DAY,
    q=0.494931,
    e=0.396324,
    inc=inc,
    node=node,
    argp=argp,
    tp=2459910.072838,
)
fig, axes = plt.subplots(2, 2, figsize=(5.6, 4.9))
turn, times = np.linspace(0, 2 * np.pi, 80), t[0] + np.linspace(-150, 150, 100)
titles = "3 in 18 minutes", "4 in 2 hours", "5 in 4 hours", "8 in 2 days"
for ax, count, title in zip(axes.flat, (3, 4, 5, 8), titles, strict=True):
    r = ap.fit_orbit(seen[:count]).sample(40, seed=1).state(times[:, None]).r
    ax.plot(r[..., 0], r[..., 1], color=BLUE, linewidth=0.6, alpha=0.5)
    ax.plot(np.cos(turn), np.sin(turn), "--", color=GREY, linewidth=1)
    ax.plot(*jpl.state(times).r.T[:2], color=ORANGE, linewidth=1.1)
    dot(ax, (0, 0), "Sun" * (count == 8), 0, -10)
    dot(ax, ap.planet("Earth", t[0]).r, "Earth" * (count == 8), -20, 12)
    ax.set(xlim=(-2.1, 1.3), ylim=(-1.35, 1.35), aspect="equal", title=title)
    ax.set_axis_off()
