"""A figure of docs/going/three-observations.md, which has its caption."""

import matplotlib.pyplot as plt
import numpy as np
from booktools.figures.drawing import BLUE, GREEN, ORANGE, dot

fig, axes = plt.subplots(1, 2, figsize=(5.6, 2.9), sharey=True)
for ax, psi, true in zip(axes, (150, 70), (1.0, 1.92), strict=True):

    def side_r(rho, psi=psi):
        return np.sqrt(rho**2 - 2 * rho * np.cos(np.radians(psi)) + 1)

    A = true / (1 - side_r(true) ** -3)
    rho, r = np.linspace(0, 2.4, 400), np.linspace(1, 2.5, 200)
    ax.plot(rho, side_r(rho), color=ORANGE, label="geometry")
    ax.plot(A * (1 - r**-3), r, color=BLUE, label="gravity")
    crossings = rho[1:][np.flatnonzero(np.diff(np.sign(A * (1 - side_r(rho[1:]) ** -3) - rho[1:])))]
    assert len(crossings) == (1 if psi == 150 else 2)
    for x in crossings:
        dot(ax, (x, side_r(x)), color=GREEN)
    dot(ax, (0, 1), "observer", 22, -15)
    ax.set(xlabel=r"$\rho$ (au)", ylabel="$r$ (au)", ylim=(0.7, 2.5), title=rf"$\psi = {psi}°$")
axes[1].legend(loc="upper left")
