"""A figure of docs/going/transfers.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import BLUE, GREEN, GREY, ORANGE, PURPLE, chart, label


def S(rho, chi):
    return np.sqrt(2 / chi / (1 + chi)) * (chi - 1) + np.sqrt(2 / rho + 2 / chi) - 1 - rho**-0.5


ax = chart(r"$\rho = r_1/r_0$", "cost $S$", 3.5, xlim=(7, 47), ylim=(0.475, 0.56))
rho = np.linspace(7, 40, 120)
for chi, text, color in (
    (rho, "Hohmann", BLUE),
    (2 * rho, "$r_b = 2r_1$", GREEN),
    (5 * rho, "$r_b = 5r_1$", PURPLE),
    (1e12, r"$r_b \to \infty$", ORANGE),
):
    ax.plot(rho, S(rho, chi), color=color)
    label(ax, (40, S(rho, chi)[-1]), text, 30, 0, color)
for x, dx in ((11.94, -17), (15.58, 17)):
    ax.axvline(x, color=GREY, linestyle=":", linewidth=1.1)
    label(ax, (x, 0.481), f"{x}", dx, 0)
