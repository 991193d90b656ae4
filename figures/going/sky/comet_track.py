"""A figure of docs/going/sky.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, chart

inc, node, argp = np.radians([139.1105, 21.5594, 308.4937])
comet = ap.Orbit.from_elements(
    mu=ap.constants.MU_SUN_AU_DAY,
    q=0.391411,
    e=1.000091,
    inc=inc,
    node=node,
    argp=argp,
    tp=2460581.2408,
    epoch=2460560.5,
)
sky = ap.ephemeris(comet, np.arange("2024-09-22", "2024-11-12", dtype="datetime64[D]"))
ap.plot.sky(sky, ax=chart("", "", 2.8), color=BLUE)
pace = np.hypot(np.gradient(sky.ra) * np.cos(sky.dec), np.gradient(sky.dec))
assert abs(pace.argmax() - 20) <= 1
assert (
    str(ap.calendar_date(ap.closest_approach(comet, "Earth", *sky.t[[0, -1]]).t))[:10]
    == "2024-10-12"
)
