"""A figure of docs/laws/kepler.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    angle,
    arrow,
    diagram,
    dot,
    label,
    line,
)

orbit, ax = ap.Orbit.from_elements(mu=1, a=1.7, e=0.6), diagram(4.1)
ap.plot.orbit(orbit, ax=ax, apsides=False, focus=False, color=GREY, linewidth=1.1)
E, names = (
    np.array([0.6, 0]),
    (
        r"$\hat{\mathbf{r}}$",
        r"$\mathbf{v} \times \mathbf{h}/\mu$",
        r"$\mathbf{e}$",
        r"$\mathbf{v}$",
    ),
)
for t, offsets in [
    (1.3, [(-9, -2), (32, 0), (0, 9), (-6, 7)]),
    (-3.3, [(-5, 9), (30, -11), (0, -9), (8, -3)]),
]:
    R, V = orbit.state(t)
    out = R / np.hypot(*R)
    line(ax, (0, 0), R, linestyle=":")
    for start, step, name, offset, color in zip(
        (R, R, R + out, R),
        (out, out + E, E, V),
        names,
        offsets,
        (GREEN, BLUE, ORANGE, INK),
        strict=True,
    ):
        arrow(ax, start, step, color)
        label(ax, start + step * (1 if color == INK else 0.55), name, *offset, color)
    dot(ax, R)
R = orbit.state(1.3).r
angle(ax, (0, 0), 0, np.arctan2(R[1], R[0]), 0.22, r"$\nu$")
label(ax, R / 2, "$r$", -8, -2)
arrow(ax, (0, 0), E, ORANGE)
label(ax, E / 2, r"$\mathbf{e}$", 0, -9, ORANGE)
label(ax, (orbit.q, 0), "periapsis", 30, 0)
dot(ax, (0, 0), "Sun", -17, 6)
