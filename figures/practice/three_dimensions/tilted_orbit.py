"""A figure of docs/practice/three-dimensions.md, which has its caption."""

import apsides as ap
import numpy as np
from booktools.figures.drawing import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    arrow,
    diagram,
    dot,
    label,
    line,
)

node, inc, argp, nu = np.radians([60, 35, 75, 42])
turn, tilt = np.radians([28, 27])
view = [
    [-np.sin(turn), np.cos(turn), 0],
    [-np.sin(tilt) * np.cos(turn), -np.sin(tilt) * np.sin(turn), np.cos(tilt)],
]


def seen(points):
    return np.asarray(points) @ np.transpose(view)


def ring(u, w, first, last):
    x = np.linspace(first, last, 81)[:, None]
    return seen(np.cos(x) * u + np.sin(x) * w)


X, Y, Z = np.eye(3)
n, m = ap.Orbit.from_elements(mu=1, q=1, e=0, inc=inc, node=node).state(0)


def path(first, last):
    return (
        ring(n, m, first, last)
        * 1.12
        / (1 + 0.12 * np.cos(np.linspace(first, last, 81) - argp))[:, None]
    )


ax, origin, h = diagram(4.2), (0, 0), np.cross(n, m)
ax.fill(*1.5 * ring(X, Y, 0, 2 * np.pi).T, color=GREY, alpha=0.13, lw=0)
ax.fill(*path(0, np.pi).T, color=BLUE, alpha=0.1, lw=0)
ax.plot(*path(0, np.pi).T, color=BLUE)
line(ax, *path(np.pi, 2 * np.pi), color=BLUE, linestyle="--")
for end, name, color in [
    (1.6 * X, "$X$", GREY),
    (1.7 * Y, "$Y$", GREY),
    (1.4 * Z, "$Z$", GREY),
    (1.25 * h, r"$\mathbf{h}$", PURPLE),
]:
    arrow(ax, origin, seen(end), color)
    label(ax, seen(end), name, *9 * seen(end) / np.hypot(*seen(end)), color)
(up, down), (periapsis, body) = path(0, np.pi)[[0, -1]], path(argp, argp + nu)[[0, -1]]
line(ax, down, up, color=GREEN)
line(ax, origin, periapsis, color=ORANGE)
line(ax, origin, body, color=BLUE)
for arc, name, color, far in [
    (0.55 * ring(X, Y, 0, node), r"$\Omega$", GREEN, 1.38),
    (0.42 * ring(n, m, 0, argp), r"$\omega$", ORANGE, 1.25),
    (0.52 * ring(n, m, argp, argp + nu), r"$\nu$", BLUE, 1.22),
    (1.0 * ring(Z, np.cross(n, Z), 0, inc), "$i$", PURPLE, 1.09),
]:
    line(ax, *arc, color=color, linewidth=1.5)
    label(ax, far * arc[52 if color == ORANGE else 40], name, color=color)
arrow(ax, path(0.72, 0.8)[0], np.diff(path(0.72, 0.8)[[0, -1]], axis=0)[0], BLUE)
dot(ax, up, "ascending node", 43, -11, GREEN)
dot(ax, down, "descending\nnode", -42, 6, GREEN)
dot(ax, periapsis, "periapsis", 31, 6, ORANGE)
dot(ax, body, "body", 12, 11, BLUE)
dot(ax, origin, "focus", -23, -3)
