"""When two bodies are nearest each other."""

import math
from typing import Any, NamedTuple

import numpy as np

from apsides._arguments import Domain, Values, checked, common_shape, refuse
from apsides.catalog import Catalog
from apsides.constants import GAUSS_K
from apsides.dates import as_terrestrial
from apsides.encounters._paths import OrbitPath, Path, PlanetPath, length
from apsides.encounters._search import BATCH, Search
from apsides.orbit import Orbit
from apsides.planets import (
    Planet,
    is_solar,
    named,
    orbit_of,
    require_solar,
    staleness,
    warn_outside,
)

_TIMES = Domain(-1e100, 1e100, "within 1e100 of zero, or a squared distance could overflow")
_MOST_TURNS = 1e7  # the search visits every revolution, and this many take minutes


class Approach(NamedTuple):
    """The time of a closest approach, and the distance between the two centres then."""

    t: Values
    distance: Values


Approach.__module__ = "apsides.sky"  # the address that the reference shows, and pickles hold


def closest_approach(
    a: Orbit | Catalog | str, b: Orbit | Catalog | str, t0: Any, t1: Any
) -> Approach:
    r"""The least distance between two bodies from `t0` to `t1`, and when it occurs.

    It is the minimum of $\lvert\mathbf r_a(t) - \mathbf r_b(t)\rvert$ over the whole interval, ends
    included: the deepest of several dips, however brief. Neither body pulls on the other, and there
    is no light time. See [When things happen][when-things-happen].

    An orbit is followed along its conic. If it is about the Sun, in au and days, and `t0` or `t1`
    is over a year from an epoch that it was given, there is one warning. Carry it to the time of
    the pass with [`osculating`][apsides.osculating], and search again about that date. A planet
    bends a very close pass in its last hours, so then repeat both steps until the time settles.

    Args:
        a: An `Orbit`, or a `Catalog` for all of its orbits. A planar orbit has $z = 0$.
        b: Another, in the same units and about the same centre, so a `mu` more than twice or less
            than half that of `a` is refused. Or the name of a [`planet`][apsides.planet], and then
            `a` must be about the Sun, in au and Julian dates. `"Earth"` is the Earth's centre.
            Either body may be a planet, or both.
        t0: The start of the interval. For bodies about the Sun in au and days it may be a UTC
            date, as [`terrestrial_time`][apsides.terrestrial_time] takes it.
        t1: Its end, which must not be earlier, nor over ten million revolutions later.

    Returns:
        A named tuple `(t, distance)`, with the shape that the arguments broadcast to. With a
            planet, `t` is a Julian date in TT. If it equals `t0` or `t1`, the bodies may be closer
            outside the interval. Of dips that are equal to rounding, any one may be returned.

    Examples:
        >>> import apsides as ap
        >>> t, distance = ap.closest_approach("Mars", "Earth", "2000-01-01", "2030-01-01")
        >>> print(str(ap.calendar_date(t))[:10], f"{distance:.4f} au")
        2003-08-27 0.3727 au
    """
    bodies = {"a": _body("a", a), "b": _body("b", b)}
    orbits = {name: x for name, x in bodies.items() if isinstance(x, Orbit)}
    planets = {name: x for name, x in bodies.items() if isinstance(x, Planet)}
    dated = not (_is_number(t0) and _is_number(t1))
    t0, t1 = (checked(k, as_terrestrial(k, x), _TIMES) for k, x in {"t0": t0, "t1": t1}.items())
    if planets or dated:
        reason = "A planet's position is in those units." if planets else "A date counts in days."
        for name, orbit in orbits.items():
            require_solar(name, orbit, reason)
    shape = common_shape(**{name: x.mu for name, x in orbits.items()}, t0=t0, t1=t1)
    if not planets:
        _require_one_centre(orbits["a"].mu, orbits["b"].mu)
    refuse(np.less(t1, t0), "t1 must not be before t0", t0=t0, t1=t1)
    solar = {name: x for name, x in {"a": a, "b": b}.items() if not isinstance(x, str)}
    stale = staleness(solar, t0=t0, t1=t1) if all(map(is_solar, orbits.values())) else ""
    warn_outside([x.span for x in planets.values()], t0, t1, also=stale)

    t, distance = np.empty(shape), np.empty(shape)
    fixed = [PlanetPath(x) for x in planets.values()]  # these keep what they have computed
    with np.errstate(all="ignore"):
        for first in range(0, t.size, BATCH):
            rows = slice(first, min(first + BATCH, t.size))
            start, end = (np.broadcast_to(x, shape).flat[rows] for x in (t0, t1))
            some = {name: _rows(x, shape, rows) for name, x in orbits.items()}
            _refuse_endless([*some.values(), *planets.values()], start, end)
            paths: list[Path] = [OrbitPath(x, len(start)) for x in some.values()]
            one, other = paths + fixed
            t.flat[rows] = best = Search(one, other, len(start)).run(start, end)
            distance.flat[rows] = length(one.position(best) - other.position(best))
    return Approach(t, distance) if shape else Approach(float(t), float(distance))


def _body(name: str, body: Any) -> Orbit | Planet:
    kinds = "an Orbit, a Catalog or the name of one planet"
    return named(body) if isinstance(body, str) else orbit_of(name, body, kinds)


def _is_number(t: Any) -> bool:
    try:
        checked("t", t)
    except (TypeError, ValueError) as error:  # a bad number is reported under its own name later
        return isinstance(error, ValueError)
    return True


def _rows(orbits: Orbit, shape: tuple[int, ...], rows: slice) -> Orbit:
    """Some elements of the orbits as broadcast to the shape, without making the whole of that."""
    if not orbits.shape:
        return orbits
    index = np.unravel_index(np.arange(rows.start, rows.stop), shape)[-len(orbits.shape) :]
    return orbits[tuple(i % size for i, size in zip(index, orbits.shape, strict=True))]


def _require_one_centre(a: Values, b: Values) -> None:
    """A body's own mass adds to its mu, but can at most double it if the centre is the heavier."""
    low = min(np.fmin.reduce(x, None, initial=math.inf) for x in (a, b))
    high = max(np.fmax.reduce(x, None, initial=0.0) for x in (a, b))
    if high / 2 > low:  # or no pair need be looked at
        rule = "a and b must be about the same centre and in the same units, but their mu differ"
        refuse(np.maximum(a, b) / 2 > np.minimum(a, b), rule, **{"a.mu": a, "b.mu": b})


def _refuse_endless(bodies: list[Orbit | Planet], t0: Values, t1: Values) -> None:
    for body in bodies:
        period = body.period if isinstance(body, Orbit) else math.tau * body.nearest**1.5 / GAUSS_K
        turns = np.fmax.reduce((t1 - t0) / period, initial=0.0)
        if turns > _MOST_TURNS:
            raise ValueError(
                f"t0 to t1 spans {turns:.3g} revolutions, and the most is {_MOST_TURNS:.0e}: check "
                "that the times are in the units of mu, or search the interval in parts"
            )
