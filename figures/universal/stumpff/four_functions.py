"""A figure of docs/universal/stumpff.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import FAINT, chart

z = np.linspace(-12, 45, 500)
ax = chart("$z$", "$c_n(z)$", ylim=(-1.15, 2))
ax.axhline(0, color=FAINT, linewidth=1)
ax.axvline(0, color=FAINT, linewidth=1)
for n, c in enumerate(ap.stumpff(z)):
    ax.plot(z, c, label=f"$c_{n}$")
ax.legend(ncols=4, loc="upper right", columnspacing=1, handlelength=1.2)
