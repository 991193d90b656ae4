"""A figure of docs/laws/mean-distances.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import BLUE, FAINT, GREEN, GREY, ORANGE, diagram, dot, label, line

e, steps, ax = 0.6, np.arange(24) * np.pi / 12, diagram(2.1)
orbit = ap.Orbit.from_elements(mu=1, a=1, e=e)
for k, (M, name, color) in enumerate(
    [
        (ap.mean_anomaly(steps, e), r"steps of $\nu$", BLUE),
        (steps - e * np.sin(steps), "steps of $E$", GREEN),
        (steps, "steps of time", ORANGE),
    ]
):
    focus, points = np.array([2.25 * k, 0]), orbit.state(M).r
    ax.plot(*(orbit.state(np.linspace(0, 2 * np.pi, 300)).r + focus).T, color=GREY, linewidth=0.8)
    line(
        ax,
        *(np.stack([0 * points, points], axis=1).reshape(-1, 2) + focus),
        color=FAINT,
        linewidth=0.7,
    )
    ax.plot(*(points + focus).T, "o", color=color, markersize=3.5)
    dot(ax, focus)
    label(ax, focus + (-e, -0.8), name, 0, -14, color)
