"""A figure of docs/universal/stumpff.md, which has its caption."""

import apsides as ap
import matplotlib.pyplot as plt
import numpy as np

s = np.linspace(0, 4 * np.pi, 385)
point = ap.Orbit.from_elements(mu=1, a=1, e=0.9).perifocal(s)
axes = plt.subplots(2, figsize=(5.6, 3.8))[1]
for ax, clock, name in zip(axes, (point.t, s), ("time $t - T$", "Sundman time $s$"), strict=True):
    ax.plot(clock, point.r, "o-", markevery=12, markersize=4)
    ax.set(xlabel=name, ylabel="$r$", ylim=(0, 2.1), yticks=[0, 1, 2])
