"""A figure of docs/reference/lambert.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, ORANGE, chart

ax = chart(r"$\Delta\theta$ (rad)", r"error of $\mathbf{v}_0$", 3.1, xscale="log", yscale="log")
theta = np.geomspace(1e-8, 1, 960)
R0, R1 = (np.column_stack([np.cos(x), np.sin(x)]) for x in (1 + 0 * theta, 1 + theta))
r0, r1, low, high = np.hypot(*R0.T), np.hypot(*R1.T), 0 * theta - 1, 0 * theta + 2
L = np.sqrt((r0 * r1 + (R0 * R1).sum(axis=1)) / 2)


def length(z):
    return np.maximum(r0 + r1 - 2 * L * ap.stumpff(z / 4).c0, 0)


for _ in range(62):
    z = (low + high) / 2
    W, c = length(z), ap.stumpff(z)
    early = (W / c.c2) ** 1.5 * c.c3 + L * np.sqrt(2 * W) < theta
    low, high = np.where(early, z, low), np.where(early, high, z)
W = length(high)
steps = (R1 - (1 - W / r0)[:, None] * R0) / (L * np.sqrt(2 * W))[:, None]
for V0, name, color in [
    (steps, "the equation in $z$", ORANGE),
    (ap.lambert(R0, R1, theta, mu=1).v0, "ap.lambert", BLUE),
]:
    error = np.hypot(*(V0 - [-np.sin(1), np.cos(1)]).T)
    ax.plot(theta[15::30], error.reshape(-1, 30).max(axis=1), color=color, label=name)
ax.legend()
