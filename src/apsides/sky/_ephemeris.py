"""Places in the sky for orbits, catalogues, and the Sun, Moon and planets."""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from apsides._arguments import Values, common_shape, components, frozen
from apsides._engine.run import run
from apsides._kernels import sky
from apsides._kernels.vectors import spatial
from apsides.catalog import Catalog
from apsides.dates import as_terrestrial
from apsides.earth import Observer, Site
from apsides.orbit import Orbit, motion_of
from apsides.planets import (
    EARTH,
    ROTATION,
    Moon,
    Planet,
    Sun,
    in_the_sky,
    orbit_of,
    require_solar,
    staleness,
    warn_outside,
)
from apsides.sky._result import Ephemeris

_RESULTS = "ra", "dec", "distance", "sun_distance", "elongation", "phase", "azimuth", "altitude"
_MOST_AXES = 2**16  # orbits whose axes are worth keeping; more are worked out as they are needed
_MOST_DATES = 2**14  # for which the observer's vectors are held at one time
_MOST_PLACES = 2**17  # in one piece, when there are more dates than that


def ephemeris(body: Orbit | Catalog | str, t: Any, site: Site | None = None) -> Ephemeris:
    r"""Where a comet, an asteroid, a planet, the Sun or the Moon is in the sky, and how far away.

    The place is *astrometric*: the direction of $\mathbf d = \mathbf r(t - \tau) -
    \mathbf R(t) - \tau\mathbf V_\odot$ on the equatorial axes of J2000, where $c\tau =
    \lvert\mathbf d\rvert$ is the light's path, $\mathbf R$ the observer's position and
    $\mathbf V_\odot$ the Sun's own velocity. It can be laid on a star chart as it is.

    An orbit is followed along its conic, so the place is only as good as the elements are recent.
    A date over a year from their epoch brings one warning, and
    [`osculating`][apsides.osculating] is the remedy. An orbit that was given no epoch brings none.
    The Earth is good to 11 km from 1900 to 2100, and the warning also tells of a date outside
    those years. See [Where in the sky][where-in-the-sky] and [The models][the-models].

    Args:
        body: An `Orbit`, which broadcasts against `t`; or a `Catalog`, which gives every body on
            every date, with the bodies along the first axis, and gives magnitudes too. An orbit
            must be about the Sun, on the ecliptic of J2000, in au and Julian dates; a `mu` more
            than 0.2 % from `constants.MU_SUN_AU_DAY` is refused. A planar orbit lies in the
            ecliptic. Or a name, which gives no magnitude: `"Sun"`, good to 0.02″; `"Moon"`, to
            20″; or a planet from `"Mercury"` to `"Neptune"`, to 2′ or better.
        t: One date or an array of them. A number is a Julian date in TT. Anything else is UTC, as
            [`terrestrial_time`][apsides.terrestrial_time] takes it.
        site: Where the observer stands. By default, at the centre of the Earth.

    Returns:
        An [`Ephemeris`][apsides.sky.Ephemeris], which prints as a table. Its angles are radians.

    Examples:
        >>> from math import degrees, radians
        >>> import apsides as ap
        >>> encke = ap.Orbit.from_elements(
        ...     mu=ap.constants.MU_SUN_AU_DAY,
        ...     q=0.339450,
        ...     e=0.846983,
        ...     argp=radians(187.2837),
        ...     node=radians(334.0148),
        ...     inc=radians(11.3392),
        ...     tp=ap.julian_date(2023, 10, 22.5325),
        ... )
        >>> sky = ap.ephemeris(encke, ["2024-09-07", "2024-09-17"])
        >>> print(sky)
        Date (UTC)            RA (J2000)     Dec (J2000)  Δ (au)  r (au)   Elong  Phase
        2024-09-07 00:00  21h 31m 21.29s  -16° 46′ 26.8″  2.5297  3.4702  155.2°   7.0°
        2024-09-17 00:00  21h 22m 11.89s  -17° 14′ 39.3″  2.6587  3.5159  143.2°   9.8°
        >>> print(f"{degrees(sky.dec[0]):.3f}")
        -16.774
        >>> sun = ap.ephemeris("Sun", "2024-09-07T21:00", ap.Site.from_code("950"))  # La Palma
        >>> print(f"{degrees(sun.altitude):.0f}")
        -21
    """
    if site is not None and not isinstance(site, Site):
        raise TypeError(
            "site must be made by apsides.Site(latitude_deg=..., longitude_deg=...) or by "
            f"apsides.Site.from_code(...); got {site!r}"
        )
    t = as_terrestrial("t", t)
    t = frozen(t, np.shape(t))
    where = {} if site is None else vars(site)
    when = common_shape(t=t, **where)

    spans = [EARTH] if site is None else [EARTH, ROTATION]

    def by_body(column: Any) -> Any:
        """A view with an axis for each axis of the dates, if the bodies are a catalogue's."""
        return column[(..., *[None] * len(when))] if isinstance(body, Catalog) else column

    if isinstance(body, str):
        named, shape = in_the_sky(body), when
        warn_outside([*spans, named.span], t)
        find, numbers = partial(_of_named, named), {}
    else:
        orbit = orbit_of("body", body, "an Orbit, a Catalog or a name")
        require_solar(
            "body", orbit, "The Earth's position and the speed of light are in those units."
        )
        shape = common_shape(body=by_body(orbit.mu), t=t, **where)
        warn_outside(spans, t, also=staleness({"body": body}, isinstance(body, Catalog), t=t))
        find = partial(run, sky.place_from_site if site else sky.place)
        numbers = {name: _each(by_body, x) for name, x in _numbers(orbit).items()}
    with np.errstate(all="ignore"):
        places = _places(find, numbers, t, tuple(where.values()), when, shape)
    results = dict(zip(_RESULTS, places, strict=False))

    unknown = np.broadcast_to(np.nan, shape) if shape else math.nan
    if isinstance(body, Catalog):
        law = {name: by_body(x) for name, x in _magnitude_law(body).items()}
        geometry = {name: results[name] for name in ("sun_distance", "distance", "phase")}
        results["magnitude"] = run(sky.magnitude, **law, **geometry)
        results["names"] = np.broadcast_to(by_body(body.names), shape)
    elif isinstance(body, str) and isinstance(named, Sun):
        results["phase"] = unknown
    blanks = {"names": None} | dict.fromkeys(("magnitude", "altitude", "azimuth"), unknown)
    return Ephemeris(t=np.broadcast_to(t, shape) if shape else t, **blanks | results)


def _of_named(body: Planet | Moon | Sun, t: Values, **observer: Any) -> Any:
    r, v = map(components, body.state(t))
    kernel = sky.place_of_state_from_site if "_horizon" in observer else sky.place_of_state
    return run(kernel, _r=r, _v=v, **observer)


def _magnitude_law(body: Catalog) -> dict[str, Any]:
    columns = body.columns
    return {"comet": body.comet_law, "absolute": columns["magnitude"], "slope": columns["slope"]}


def _numbers(orbit: Orbit) -> dict[str, tuple[Values, ...]]:
    motion = motion_of(orbit)
    frame: tuple[Values, ...] = motion.angles
    if math.prod(orbit.shape) <= _MOST_AXES:
        P, Q = motion.axes
        frame = spatial(P) + spatial(Q)
    return {"body": motion.conic, "_clock": motion.clock, "_frame": frame}


def _each(change: Any, values: tuple[Values, ...]) -> tuple[Values, ...]:
    """A tuple of the same kind, with its arrays changed and its floats as they are."""
    changed = (change(x) if np.ndim(x) else x for x in values)
    return getattr(values, "_make", tuple)(changed)


def _places(
    find: Callable[..., Any],
    numbers: dict[str, tuple[Values, ...]],
    t: Values,
    site: tuple[Values, ...],
    when: tuple[int, ...],
    shape: tuple[int, ...],
) -> Any:
    """What `find` gives. Very many dates are taken in pieces, so that memory stays flat."""
    observer = Observer()
    if math.prod(when) <= _MOST_DATES:
        return find(**numbers, t=t, **observer(t, site))
    results = [np.empty(shape) for _ in range(8 if site else 6)]
    for index in _pieces(shape, when):

        def part(x: Any, index: tuple[slice, ...] = index) -> Any:
            cuts = zip(index[-x.ndim :], x.shape, strict=True)
            return x[tuple(cut if length > 1 else slice(None) for cut, length in cuts)]

        dates, *where = _each(part, (t, *site))
        some = {name: _each(part, x) for name, x in numbers.items()}
        found = find(**some, t=dates, **observer(dates, tuple(where)))
        for result, values in zip(results, found, strict=True):
            result[index] = values
    return results


def _pieces(shape: tuple[int, ...], when: tuple[int, ...]) -> Iterator[tuple[slice, ...]]:
    """Slices that cover the shape, and finish with one run of dates before they start the next."""
    when = (1,) * (len(shape) - len(when)) + when
    order = sorted(range(len(shape)), key=lambda axis: when[axis] == 1)
    room = min(_MOST_PLACES, _MOST_DATES * math.prod(shape) // math.prod(when))
    steps = [1] * len(shape)
    for axis in reversed(order):
        steps[axis] = max(1, min(shape[axis], room))
        room //= steps[axis]
    for corner in itertools.product(*(range(0, shape[axis], steps[axis]) for axis in order)):
        starts = dict(zip(order, corner, strict=True))
        yield tuple(slice(starts[axis], starts[axis] + step) for axis, step in enumerate(steps))
