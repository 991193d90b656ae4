"""The colours and the strokes that the scripts in `figures/` draw with."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

INK, GREY, FAINT = "#22272e", "#6b737e", "#d5d9de"
BLUE, ORANGE, GREEN, PURPLE, RED = "#1f66b5", "#bd530c", "#1d8555", "#9447b0", "#b8324b"


def chart(xlabel: str, ylabel: str, height: float = 3.5, **settings: Any) -> Axes:
    ax = plt.figure(figsize=(5.6, height)).add_subplot()
    ax.set(xlabel=xlabel, ylabel=ylabel, **settings)
    return ax


def plane(unit: str = "", height: float = 3.9) -> Axes:
    """Axes for a drawing to scale."""
    return chart(f"$x$ {unit}", f"$y$ {unit}", height, aspect="equal", adjustable="datalim")


def diagram(height: float = 3.4) -> Axes:
    """A drawing to scale with no axes. The picture is cropped to what is drawn."""
    ax = plt.figure(figsize=(5.2, height)).add_subplot(aspect="equal", xmargin=0.02, ymargin=0.02)
    ax.set_axis_off()
    return ax


def label(ax: Axes, at: Any, text: str, dx: float = 0, dy: float = 0, color: str = INK) -> None:
    """Text that is centred a number of points away from a place."""
    offset: dict[str, Any] = {"xytext": (dx, dy), "textcoords": "offset points"}
    centred: dict[str, Any] = {"ha": "center", "va": "center", "annotation_clip": False}
    ax.annotate(text, (at[0], at[1]), color=color, **centred, **offset)


def dot(ax: Axes, at: Any, text: str = "", dx: float = 0, dy: float = 11, color: str = INK) -> None:
    ax.plot(at[0], at[1], "o", color=color, markersize=5, zorder=5)
    label(ax, at, text, dx, dy, color)


def line(ax: Axes, *points: ArrayLike, color: str = GREY, **style: Any) -> None:
    style.setdefault("linewidth", 1.1)
    ax.plot(*np.array(points).T, color=color, **style)


def side(
    ax: Axes, start: Any, end: Any, text: str, gap: float = 9, color: str = INK, **style: Any
) -> None:
    """A line with its name `gap` points to the left of its middle, going from start to end."""
    line(ax, start, end, color=color, **style)
    dx, dy = gap * _unit(np.subtract(end, start))
    label(ax, np.add(start, end) / 2, text, -dy, dx, color)


def right_angle(ax: Axes, corner: Any, first: Any, second: Any, size: float) -> None:
    """The small square between the lines from a corner to two points."""
    u, w = (size * _unit(np.subtract(point, corner)) for point in (first, second))
    line(ax, *np.add(corner, [u, u + w, w]), linewidth=0.8)


def _unit(vector: Any) -> Any:
    return vector / np.hypot(*vector)


def arrow(ax: Axes, start: Any, step: Any, color: str = INK) -> None:
    head = {"arrowstyle": "-|>", "color": color, "linewidth": 1.5, "shrinkA": 0, "shrinkB": 0}
    end = np.add(start, step)
    ax.update_datalim([start, end])
    ax.annotate("", tuple(end), tuple(start), arrowprops=head, zorder=6)


def angle(
    ax: Axes, at: Any, first: float, last: float, radius: float, text: str, color: str = INK
) -> None:
    """An arc about a point, between two directions, with its name just outside it."""
    turn, middle = np.linspace(first, last, 60), (first + last) / 2
    line(ax, *np.add(at, radius * np.column_stack([np.cos(turn), np.sin(turn)])), color=color)
    outward = np.array([np.cos(middle), np.sin(middle)])
    label(ax, np.add(at, radius * outward), text, 9 * outward[0], 9 * outward[1], color)
