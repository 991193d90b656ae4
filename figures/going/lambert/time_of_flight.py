"""A figure of docs/going/lambert.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, FAINT, GREEN, GREY, ORANGE, chart, dot, label

ax = chart("$z$", r"$\Delta t$", 3.7, ylim=(0, 34), xlim=(-0.55, 4))
L = np.sqrt(1.5) * np.cos(np.radians(50))
for N in range(4):
    turns = np.linspace(N + 1e-3 if N else -0.5, N + 0.999, 900)
    z = (2 * np.pi) ** 2 * turns * abs(turns)
    W = np.maximum(2.5 - (-1) ** N * 2 * L * ap.stumpff(z / 4).c0, 0)
    c = ap.stumpff(z)
    time = np.where(W > 0, (W / c.c2) ** 1.5 * c.c3 + L * np.sqrt(2 * W), np.nan)
    low = np.nanargmin(time)
    for part, color in (
        [(slice(low + 1), ORANGE), (slice(low, None), GREEN)] if N else [(slice(None), BLUE)]
    ):
        ax.plot(turns[part], time[part], color=color)
        for i in np.flatnonzero(np.diff(time[part] > 20)):
            dot(ax, (turns[part][i], 20), color=color)
    if N == 1:
        dot(ax, (turns[low], time[low]), "least time", 0, -11)
    ax.axvline(N, color=FAINT, linewidth=1)
    label(ax, (N + 0.5, 34), f"$N$ = {N}", 0, 9)
ax.axhline(20, color=GREY, linewidth=1, linestyle="--")
ax.text(-0.27, 10, "hyperbolas", rotation=90, ha="center", va="center", color=GREY)
ax.set_xticks(range(5), ["0", *(rf"$({2 * n}\pi)^2$" for n in range(1, 5))])
