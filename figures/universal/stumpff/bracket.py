"""A figure of docs/universal/stumpff.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, FAINT, GREY, ORANGE, chart, dot, label, line

orbit = ap.Orbit.from_state([1, 0], [0, 2], mu=1)
s, trials = np.linspace(0, 3.33, 200), 2.0 ** np.arange(4) / np.sqrt(6)
tried = orbit.perifocal(trials)
ax = chart("$s$", r"$\tau(s)$", xlim=(0, 4.2), ylim=(0, 62))
ax.axvspan(0, trials[3], color=FAINT, alpha=0.5, linewidth=0)
ax.axhline(25, color=GREY, linewidth=1)
ax.plot(s, orbit.perifocal(s).t, color=BLUE)
line(
    ax,
    (trials[2], tried.t[2]),
    (4.2, tried.t[2] + tried.r[2] * (4.2 - trials[2])),
    color=ORANGE,
    linestyle="--",
)
for k, (dx, dy) in enumerate([(0, 11), (0, 11), (-7, 10), (12, 0)]):
    dot(ax, (trials[k], tried.t[k]), f"{k + 1}", dx, dy, ORANGE)
dot(ax, (orbit.sundman_time(25), 25), "root", -18, 9)
label(ax, (0.7, 25), "wanted time", 0, 9, GREY)
label(ax, (1.63, 52), "bracket", 0, 0, GREY)
label(ax, (3.8, 14), "tangent", 0, 0, ORANGE)
