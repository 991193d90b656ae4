"""The figures that a reader can move.

Every position of the sliders is drawn here, with the library. The script in the browser only
swaps one piece of SVG for another, and without it the first frame stays as a still picture.
"""

import html
import itertools
import json
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

import apsides as ap

_WIDTH = 440


class Slider(NamedTuple):
    label: str
    values: Sequence[Any]
    form: str
    start: int


class Canvas:
    """Turns points of the plane into SVG. A class names a colour in the style sheet."""

    def __init__(self, left: float, right: float, bottom: float, top: float) -> None:
        self.left, self.right, self.bottom, self.top = left, right, bottom, top
        self.scale = (_WIDTH - 52) / (right - left)
        self.height = round((top - bottom) * self.scale) + 50

    def _xy(self, point: Any) -> tuple[str, str]:
        x, y = 44 + (point[0] - self.left) * self.scale, 8 + (self.top - point[1]) * self.scale
        return f"{x:.1f}", f"{y:.1f}"

    def _pairs(self, points: Any) -> list[str]:
        return [",".join(self._xy(point)) for point in points]

    def line(self, points: Any, style: str) -> str:
        return f'<path class="{style}" d="M{" ".join(self._pairs(points))}"/>'

    def dots(self, points: Any, style: str) -> str:
        return f'<path class="dots {style}" d="M{"h0M".join(self._pairs(points))}h0"/>'

    def text(self, point: Any, words: str, style: str = "ink", dx: int = 0, dy: int = 5) -> str:
        x, y = self._xy(point)
        return f'<text class="{style}" x="{x}" y="{y}" dx="{dx}" dy="{dy}">{words}</text>'

    def axes(self, unit: str, step: int, origin: str) -> str:
        left, right, bottom, top = self.left, self.right, self.bottom, self.top
        parts = [self.line([(left, top), (left, bottom), (right, bottom)], "thin grey")]
        for k in range(-10 * step, 11 * step, step):
            number = str(k).replace("-", "−")
            parts += [self.text((k, bottom), number, dy=17)] * (left <= k <= right)
            parts += [self.text((left, k), number, dx=-13)] * (bottom <= k <= top)
        parts.append(
            self.text(((left + right) / 2, bottom), f"x / {unit}, from the {origin}", dy=36)
        )
        x, y = self._xy((left, (top + bottom) / 2))
        turned = f'transform="translate({x},{y}) rotate(-90)"'
        return "".join(parts) + f'<text class="ink" {turned} dy="-30">y / {unit}</text>'


class Movable(NamedTuple):
    alt: str
    canvas: Canvas
    backdrop: str
    sliders: list[Slider]
    base: Callable[[float], str]  # the part that depends on the first slider alone
    frame: Callable[..., tuple[str, str]]  # the rest of the picture, and the words beneath it


def _arc(centre: Any, radius: float, last: float) -> Any:
    turn = np.linspace(0, last, 3 + int(5 * last))
    return np.add(centre, radius * np.column_stack([np.cos(turn), np.sin(turn)]))


def _outline(orbit: ap.Orbit, s: float) -> Any:
    return np.column_stack(orbit.perifocal(s * np.linspace(-1, 1, 121))[:2])


def _ellipse(e: float) -> Any:
    """The outline for a = 1, about its centre."""
    return np.add(_outline(ap.Orbit.from_elements(mu=1, a=1, e=e), np.pi), [e, 0])


def anomalies() -> Movable:
    canvas = Canvas(-1.35, 1.35, -1.1, 1.1)

    def base(e: float) -> str:
        return canvas.line(_ellipse(e), "blue") + canvas.dots([(e, 0)], "ink")

    def frame(e: float, degrees: float) -> tuple[str, str]:
        M = np.radians(degrees)
        E, nu = ap.eccentric_anomaly(M, e), ap.true_anomaly(M, e)
        body = np.add(ap.Orbit.from_elements(mu=1, a=1, e=e).state(M).r, [e, 0])
        above, mean = (np.cos(E), np.sin(E)), (np.cos(M), np.sin(M))
        parts = [canvas.line([above, body], "thin dashed grey")]
        for name, value, centre, end, radius, style in (
            ("M", M, (0, 0), mean, 0.44, "green"),
            ("E", E, (0, 0), above, 0.24, "orange"),
            ("ν", nu, (e, 0), body, 0.09, "blue"),
        ):
            halfway = (M + E) / 2 if name == "E" and 0 < M < 1.2 else value / 2  # clear of M's line
            parts += [
                canvas.line([centre, end], style),
                canvas.line(_arc(centre, radius, value), f"thin {style}"),
                canvas.dots([end], style),
                canvas.text(_arc(centre, radius + 0.07, halfway)[-1], name, f"symbol {style}"),
            ]
        words = f"M = {degrees}°, E = {np.degrees(E):.1f}°, ν = {np.degrees(nu):.1f}°"
        return "".join(parts), words

    return Movable(
        "An ellipse inside its circle, with the mean, eccentric and true anomalies of one moment.",
        canvas,
        canvas.axes("a", 1, "centre") + canvas.line([*_ellipse(0), (1, 0)], "thin grey"),
        [
            Slider("Eccentricity e", [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9], "{:.1f}", 6),
            Slider("Mean anomaly M", range(0, 361, 10), "{}°", 3),
        ],
        base,
        frame,
    )


def family() -> Movable:
    canvas = Canvas(-9.5, 2.5, -5, 5)

    def orbit(e: float) -> ap.Orbit:
        return ap.Orbit.from_elements(mu=1, q=1, e=e)

    def path(e: float) -> Any:
        conic = orbit(e)
        last = conic.time_to_distance(min(conic.apoapsis, 11))
        x, y = _outline(conic, conic.sundman_time(last)).T
        return np.column_stack([x, y])[(x >= canvas.left) & (abs(y) <= canvas.top)]

    def base(e: float) -> str:
        return canvas.line(path(e), "blue")

    def frame(e: float, t: float) -> tuple[str, str]:
        conic = orbit(e)
        r, z = conic.state(t).r, conic.alpha * conic.sundman_time(t) ** 2 + 0.0
        picture = canvas.line([(0, 0), r], "thin orange") + canvas.dots([r], "orange")
        words = f"{conic.kind}: α = {conic.alpha:.2f}, z = {z:.2f}, r = {conic.distance(t):.3f}"
        return picture, words.replace("-", "−")

    return Movable(
        "Orbits with one periapsis, opening from an ellipse through the parabola to a hyperbola.",
        canvas,
        canvas.axes("q", 2, "focus")
        + canvas.line(path(1), "thin dashed grey")
        + canvas.dots([(0, 0)], "ink"),
        [
            Slider("Eccentricity e", [k / 20 for k in range(8, 33)], "{:.2f}", 7),
            Slider("Time t − T", [k / 2 for k in range(-10, 11)], "{:.1f}", 18),
        ],
        base,
        frame,
    )


def steps() -> Movable:
    canvas = Canvas(-1.3, 1.3, -1.1, 1.1)

    def base(e: float) -> str:
        return canvas.line(_ellipse(e), "thin grey") + canvas.dots([(e, 0)], "ink")

    clocks = {"time": "orange", "Sundman time": "green", "arc length": "blue"}

    def frame(e: float, clock: str, count: int) -> tuple[str, str]:
        orbit, part = ap.Orbit.from_elements(mu=1, a=1, e=e), np.arange(count + 1) / count
        if clock == "time":
            t = orbit.period * part
        elif clock == "Sundman time":
            t = orbit.perifocal(orbit.sundman_time(orbit.period) * part).t
        else:
            t = orbit.time_at_arc_length(orbit.arc_length(0, orbit.period) * part, 0)
        turn = np.degrees(np.diff(orbit.true_anomaly(t)).max())
        words = f"Equal steps of {clock}. Seen from the focus, the widest spans {turn:.0f}°."
        return canvas.dots(np.add(orbit.state(t).r, [e, 0]), clocks[clock]), words

    return Movable(
        "Points on an ellipse at equal steps of time, of Sundman time or of arc length.",
        canvas,
        canvas.axes("a", 1, "centre"),
        [
            Slider("Eccentricity e", [0, 0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99], "{:.2f}", 5),
            Slider("Equal steps of", list(clocks), "{}", 0),
            Slider("Steps", range(12, 61, 12), "{}", 2),
        ],
        base,
        frame,
    )


def render(name: str, files: dict[str, str]) -> str:
    """The still picture, the sliders, and, added to `files`, the frames for every setting."""
    figure = {"anomalies": anomalies, "family": family, "steps": steps}[name]()
    sliders = figure.sliders
    shown = [[*map(x.form.format, x.values)] for x in sliders]
    bases = [figure.base(value) for value in sliders[0].values]
    frames = [figure.frame(*values) for values in itertools.product(*(x.values for x in sliders))]
    first = np.ravel_multi_index([x.start for x in sliders], [len(x.values) for x in sliders])
    controls = "".join(
        f'<label><span>{x.label}</span><input type="range" min="0" max="{len(texts) - 1}" '
        f'value="{x.start}" autocomplete="off"><span class="value"></span></label>'
        for x, texts in zip(sliders, shown, strict=True)
    )
    files[f"{name}.json"] = json.dumps({"shown": shown, "bases": bases, "frames": frames})
    return (
        f'<div class="movable" data-search-exclude data-frames="{name}.json">'
        f'<svg viewBox="0 0 {_WIDTH} {figure.canvas.height}" role="img" '
        f'aria-label="{html.escape(figure.alt)}">{figure.backdrop}'
        f'<g class="base">{bases[sliders[0].start]}</g>'
        f'<g class="frame">{frames[first][0]}</g></svg>'
        f'<p class="readout" aria-live="polite">{frames[first][1]}</p>'
        f'<div class="controls" hidden>{controls}</div>'
        "</div>"
    )
