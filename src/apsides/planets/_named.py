"""The Earth, the Moon and the planets, from ERFA's series."""

import difflib
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from apsides import _series
from apsides._arguments import Values
from apsides.dates import as_terrestrial
from apsides.planets._limits import EARTH, PLANETS, Span, warn_outside
from apsides.universal import State


class Planet(NamedTuple):
    number: int  # in ERFA's plan94; 0 for the Earth itself, which has a series of its own
    nearest: float  # au: a round figure that the distance from the Sun stays above

    @property
    def span(self) -> Span:
        return PLANETS if self.number else EARTH

    def state(self, t: Values) -> State:
        return _series.planet(self.number, t) if self.number else _series.earth_and_sun(t)[0]


class Moon:
    span = EARTH

    def state(self, t: Values) -> State:
        moon, earth = _series.moon(t), _series.earth_and_sun(t)[0]
        return State(earth.r + moon.r, earth.v + moon.v)


class Sun:
    span = EARTH

    def state(self, t: Values) -> State:
        return State(np.zeros(3), np.zeros(3))


_PLANETS = {
    "Mercury": Planet(1, 0.3),
    "Venus": Planet(2, 0.7),
    "Earth": Planet(0, 0.97),
    "EMB": Planet(3, 0.97),
    "Mars": Planet(4, 1.35),
    "Jupiter": Planet(5, 4.8),
    "Saturn": Planet(6, 8.8),
    "Uranus": Planet(7, 18.0),
    "Neptune": Planet(8, 29.0),
}
_BY_KEY = {name.lower(): x for name, x in _PLANETS.items()} | {
    f"earth moon {word}": _PLANETS["EMB"] for word in ("barycentre", "barycenter")
}
_LIGHTS: dict[str, Sun | Moon] = {"sun": Sun(), "moon": Moon()}
_IN_THE_SKY = ["Sun", "Moon", *(x for x in _PLANETS if x not in ("Earth", "EMB"))]
_NOT_PLANETS = {
    "sun": "The Sun is the origin. An orbit is nearest it, at orbit.q, at the time "
    "orbit.time_at_true_anomaly(0, after). For its place in the sky, use ephemeris('Sun', t).",
    "moon": "For the Moon's place in the sky and its distance, use ephemeris('Moon', t).",
}


def planet(name: str, t: Any) -> State:
    """A planet's position and velocity: from the Sun, on the ecliptic of J2000, in au and days.

    They come from series in ERFA, so nothing is downloaded. The Earth is good to 11 km from 1900
    to 2100. The others are good to between 7″ and 2′, seen from the Sun, from 1000 to 3000.
    Outside those years there is one warning. [The models][the-models] lists each error, and
    [Where in the sky][where-in-the-sky] puts the Earth's position to use.

    Args:
        name: `"Mercury"` to `"Neptune"`, in any letter case. `"Earth"` is the Earth's centre.
            `"EMB"` or `"Earth-Moon barycentre"` is the pair's centre of mass, some 4700 km away,
            which follows an ellipse more closely.
        t: One date or an array of them. A number is a Julian date in TT. Anything else is UTC, as
            [`terrestrial_time`][apsides.terrestrial_time] takes it.

    Returns:
        A named tuple `(r, v)`. Each has the shape of `t`, and then an axis of three components.

    Examples:
        >>> import apsides as ap
        >>> r, v = ap.planet("Mars", "2026-01-01")
        >>> print(r.round(3))
        [ 0.341 -1.387 -0.037]
    """
    body, t = named(name), as_terrestrial("t", t)
    warn_outside([body.span], t)
    return body.state(t)


def named(name: str) -> Planet:
    if not isinstance(name, str):
        raise TypeError(f"name must be the name of one planet, such as 'Mars'; got {name!r}")
    key = _key(name)
    if key not in _BY_KEY:
        advice = _NOT_PLANETS.get(key) or _guess(key, _PLANETS)
        raise ValueError(
            f"there is no planet named {name!r}. The names are {', '.join(_PLANETS)}, of which EMB "
            "is the Earth-Moon barycentre. "
            + (advice or "For any other body about the Sun, make an Orbit from its elements.")
        )
    return _BY_KEY[key]


def in_the_sky(name: str) -> Planet | Moon | Sun:
    key = _key(name)
    if key.title() in _IN_THE_SKY:
        return _LIGHTS.get(key) or _BY_KEY[key]
    advice = "The Earth is where the observer is." if key in _BY_KEY else _guess(key, _IN_THE_SKY)
    raise ValueError(
        f"body may be named {', '.join(_IN_THE_SKY)}; got {name!r}. "
        + (advice or f"For any other, read its elements and pass catalog[[{name!r}]].")
    )


def _key(name: str) -> str:
    return " ".join(name.lower().replace("-", " ").replace("_", " ").split())


def _guess(key: str, names: Iterable[str]) -> str:
    close = difflib.get_close_matches(key.title(), names, 1, 0.7)
    return f"Did you mean {close[0]!r}?" if close else ""
