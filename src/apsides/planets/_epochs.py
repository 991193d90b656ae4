"""Whether elements are too old for the dates that they are used on, and how to say so."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np

from apsides import _series
from apsides._arguments import Domain, Values, at_index
from apsides.catalog import Catalog
from apsides.orbit import Orbit, motion_of

# The dates between which `osculating` will work. A year or an MJD typed as a date is outside them.
DATES = Domain(1.5e6, 3.5e6, "a Julian date from 1,500,000 to 3,500,000 (about 600 BC to AD 4900)")
_YEAR = 365.25
_FRESH = 366.01  # days: the same date a year on is fresh, across a leap day and from TT to UTC


def staleness(bodies: Mapping[str, Orbit | Catalog], crossed: bool = False, **dates: Values) -> str:
    """A warning about the oldest of the arguments' elements, or nothing.

    The dates broadcast against the orbits. If `crossed`, every body is wanted on every date.
    """
    found = [(*_oldest(x, [*dates.values()], crossed), name) for name, x in bodies.items()]
    age, row, name = max(found, default=(0.0, 0, ""))
    if age <= _FRESH:
        return ""
    advice = f"apsides.osculating({name}, t)"
    if "t" not in dates or (crossed and np.ndim(dates["t"])):
        near = " and ".join(dates)
        advice = f"apsides.osculating({name}, date), and keep {near} within a year of that one date"
    return (
        f"The elements of {label(bodies[name], row, name)} are used {age / _YEAR:.1f} years from "
        "their epoch, and the planets' pull in that time is left out: the error may be arcminutes, "
        f"or many degrees. In place of {name}, pass {advice}."
    )


def label(body: Orbit | Catalog, row: int, argument: str) -> str:
    """What to call one of the bodies, given its place among them when they are flattened."""
    if isinstance(body, Catalog):
        return str(body.names[row])
    return f"`{argument}`" + at_index(tuple(map(int, np.unravel_index(row, body.shape))))


def extremes(*dates: Values) -> tuple[Any, Any]:
    """The first and the last of all these dates; NaN if there are none."""
    first, last = (
        f.reduce([f.reduce(t, None, initial=np.nan) for t in dates]) for f in (np.fmin, np.fmax)
    )
    return first, last


def _oldest(body: Orbit | Catalog, dates: list[Values], crossed: bool) -> tuple[float, int]:
    """The greatest age in days, and whose it is."""
    orbit = body.orbits if isinstance(body, Catalog) else body
    (first, last), (low, high) = extremes(*dates), extremes(orbit.epoch)
    if low == high == 0 or not max(last - low, high - first) > _FRESH:
        return 0.0, 0  # the usual cases, which need no array
    if not crossed:
        first = reduce(np.fmin, (_for_each(np.fmin, t, orbit.shape) for t in dates))
        last = reduce(np.fmax, (_for_each(np.fmax, t, orbit.shape) for t in dates))
    ages = np.fmax(last - orbit.epoch, orbit.epoch - first)
    dated = motion_of(orbit).dated & (orbit.epoch >= DATES.low) & (orbit.epoch <= DATES.high)
    ages = np.where(dated & (ages > _FRESH) & ~np.isnan(orbit.q), ages, 0.0)
    if ages.any() and is_planet(orbit[np.unravel_index(ages.argmax(), orbit.shape)]):
        ages = np.where(is_planet(orbit), 0.0, ages)
    return float(ages.max()), int(ages.argmax())


def _for_each(extreme: np.ufunc, t: Values, shape: tuple[int, ...]) -> Any:
    """The first or last of the dates that each orbit meets, in a shape that broadcasts to its."""
    t = np.reshape(t, (1,) * (len(shape) - np.ndim(t)) + np.shape(t))
    extra = t.ndim - len(shape)
    axes = (*range(extra), *(extra + i for i, length in enumerate(shape) if length == 1))
    return extreme.reduce(t, axes, keepdims=True, initial=np.nan)[(0,) * extra]


def is_planet(orbit: Orbit) -> Any:
    """Whether each was made from `planet`, so that `osculating` would start it inside that planet.

    The margins let the Earth pass for the barycentre of the Earth and Moon.
    """
    (r, v), found = orbit.state(orbit.epoch), np.zeros(orbit.shape, bool)
    if motion_of(orbit).dimensions == 3:
        for number in range(1, 9):
            with np.errstate(all="ignore"):
                planet = _series.planet(number, orbit.epoch)
                gap, drift = abs(r - planet.r), abs(v - planet.v)
            found |= (gap.max(-1) < 1e-4) & (drift.max(-1) < 2e-5)
    return found
