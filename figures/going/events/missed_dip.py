"""A figure of docs/going/events.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, ORANGE, chart, label

mu, t0 = ap.constants.MU_SUN_AU_DAY, 2461041.5
r, v = ap.planet("Earth", t0 + 100)
body = ap.Orbit.from_state(
    r * 1.004, 0.97 * (v * np.cos(0.9) + [0, 0, 0.0172 * np.sin(0.9)]), mu=mu, epoch=t0 + 100
)


def gap(days):
    return np.linalg.norm(body.state(t0 + days).r - ap.planet("Earth", t0 + days).r, axis=1)


days, samples = np.arange(0, 361.0), np.arange(0, 361.0, 40)
ax = chart("days", "distance in au", 2.9, xlim=(0, 360))
ax.plot(days, gap(days), color=BLUE)
ax.plot(samples, gap(samples), "o", color=ORANGE, clip_on=False)
lowest = samples[gap(samples).argmin()]
label(ax, (lowest, gap(samples).min()), "lowest sample", 0, -14, ORANGE)
label(ax, (100, 0.07), "closest approach", 54, 0, BLUE)
ax.set_ylim(0)
assert abs(lowest - 100) > 100
assert abs(ap.closest_approach(body, "Earth", t0, t0 + 360, planets=False).t - t0 - 100) < 1
