"""A figure of docs/position/hyperbola.md, which has its caption."""

import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    ORANGE,
    PURPLE,
    RED,
    arrow,
    diagram,
    dot,
    label,
    line,
)

ax = diagram(3.6)
for b, color in zip((0.5, 1, 2, 3, 4), (RED, ORANGE, GREEN, BLUE, PURPLE), strict=True):
    e, H = np.hypot(1, b), np.linspace(-3.5, 3.5, 1500)
    z = (e - np.cosh(H) - 1j * b * np.sinh(H)) * (1 + 1j * b) / e
    z = z[(z.real > -7) & (z.real < 5.5) & (z.imag > -3.4)]
    ax.plot(z.real, z.imag, color=color)
    arrow(ax, (z[-9].real, z[-9].imag), ((z[-1] - z[-9]).real, (z[-1] - z[-9]).imag), color)
    ahead = 15 * (z[-1] - z[-9]) / abs(z[-1] - z[-9])
    text = f"{np.degrees(2 * np.arcsin(1 / e)):.0f}°"
    label(ax, (z[-1].real, z[-1].imag), text, ahead.real, ahead.imag, color)
line(ax, (-7, 0), (0, 0), linestyle=":")
dot(ax, (0, 0), "planet", -27, -10)
