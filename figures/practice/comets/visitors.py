"""A figure of docs/practice/comets.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, GREEN, GREY, ORANGE, PURPLE, plane

ax = plane("(au)", 4.4)
ax.set(xlabel="$X$ (au)", ylabel="$Y$ (au)")
earth, orbits = ap.Orbit.from_elements(mu=1, q=1, e=0), []
ap.plot.orbit(earth, ax=ax, color=GREY, linewidth=1, apsides=False, label="Earth")
for name, color, tp, epoch, q, e, *angles in [
    ("Encke", PURPLE, 2461446.7378, 2461043.5, 0.338838, 0.847233, 187.2802, 334.0174, 11.3469),
    ("1I", BLUE, 2458005.9886, 2458000.5, 0.255240, 1.199252, 241.6845, 24.5997, 122.6778),
    ("2I", ORANGE, 2458826.5572, 2461000.5, 1.997724, 3.345952, 209.2911, 307.8024, 44.2624),
    ("3I", GREEN, 2460977.9827, 2461000.5, 1.356487, 6.139686, 128.0071, 322.1547, 175.1129),
]:
    argp, node, inc = np.radians(angles)
    orbit = ap.Orbit.from_elements(
        mu=ap.constants.MU_SUN_AU_DAY, q=q, e=e, argp=argp, node=node, inc=inc, tp=tp, epoch=epoch
    )
    ap.plot.orbit(orbit, ax=ax, reach=4.5, color=color, label=name)
    orbits.append(orbit[None])
t = np.linspace(2458849.5, 2466154.5, 200)  # the claim in the example's range
visitors = ap.Orbit.concatenate(orbits[1:])[:, None]
assert abs(ap.osculating(visitors, t).distance(t) / visitors.distance(t) - 1).max() < 0.01
ax.legend(
    loc="upper center", bbox_to_anchor=(0.5, 1.12), ncols=5, columnspacing=1, handlelength=1.2
)
