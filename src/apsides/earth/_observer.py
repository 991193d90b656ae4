"""Where the observer is, how it moves, and which way is up: ecliptic axes, au and days."""

import math
from collections.abc import Callable
from typing import Any

import erfa
import numpy as np

from apsides import _series
from apsides._arguments import Array, Values
from apsides._kernels.frames import ecliptic
from apsides._kernels.sky import added
from apsides._kernels.vectors import dot
from apsides.constants import AU_KM, DAY_S
from apsides.dates import utc_of
from apsides.earth._codes import CENTRE_M
from apsides.earth._site import Site, at_centre

_SPIN = 2 * math.pi * 1.00273781191135448  # radians a day
_MOST_KEPT = 2**16
_CENTRE = Site(latitude_deg=0, longitude_deg=0, height_m=CENTRE_M)


class Once:
    """A slow function of dates, which is called once for each distinct date.

    The function gives a row for each of its results and a column for each date. The newest
    columns are kept, up to a fixed number.
    """

    def __init__(self, function: Callable[[Array], Array]) -> None:
        self.function = function
        self.dates = self.table = np.empty(0)

    def __call__(self, t: Values) -> Any:
        distinct, places = np.unique(t, return_inverse=True)
        if not 0 < len(self.dates) <= _MOST_KEPT:
            self.dates, self.table = distinct, self.function(distinct)
        elif len(new := distinct[self.dates.take(self._find(distinct), mode="clip") != distinct]):
            at = self._find(new)
            self.table = np.insert(self.table, at, self.function(new), axis=1)
            self.dates = np.insert(self.dates, at, new)
        return self.table.take(self._find(distinct)[places.reshape(np.shape(t))], axis=1)

    def _find(self, dates: Array) -> Any:
        return np.searchsorted(self.dates, dates)


class Observer:
    """Gives the kernels their vectors for the Earth's centre, or for a site."""

    def __init__(self) -> None:
        self.orbit, self.turn = Once(_earth), Once(_earth_axes)

    def __call__(self, t: Values, site: tuple[Values, ...]) -> dict[str, Any]:
        """The site is empty, or is its latitude and longitude in degrees and its height."""
        position, drift, velocity = _vectors(self.orbit(t))
        if not site:
            return {"_observer": position, "_drift": drift}
        latitude, longitude, height = np.broadcast_arrays(*site)
        no_horizon = np.where(at_centre(latitude, height), np.nan, 0.0)
        latitude, longitude = np.radians(latitude), np.radians(longitude)
        metres = erfa.ufunc.gd2gc(erfa.WGS84, longitude, latitude, height)[0]
        x, y, z = np.moveaxis(metres, -1, 0) / (1000 * AU_KM)
        axes = list(zip(*_vectors(self.turn(t)), strict=True))

        def in_space(*fixed: Any) -> tuple[Values, ...]:
            return tuple(dot(row, fixed) for row in axes)

        cos, sin, level, rise = (
            np.cos(longitude),
            np.sin(longitude),
            np.cos(latitude) + no_horizon,
            np.sin(latitude),
        )
        north = in_space(-rise * cos, -rise * sin, level)
        east, up = in_space(-sin, cos, 0.0), in_space(level * cos, level * sin, rise)
        vectors = {
            "_observer": added(position, in_space(x, y, z)),
            "_drift": drift,
            "_velocity": added(velocity, in_space(-_SPIN * y, _SPIN * x, 0.0)),
            "_horizon": north + east + up,
        }
        return {name: _plain(vector) for name, vector in vectors.items()}


def observer_vectors(t: Values, site: Site | None) -> tuple[Array, Array, Array]:
    """The observer's position, the Sun's own velocity, and the observer's velocity about the Sun.

    The site broadcasts against the Julian dates in TT, and the components are on a last axis. The
    first two are the kernels' `observer` and `drift`. Nothing is checked, and there is no warning.
    """
    with np.errstate(all="ignore"):
        found = Observer()(t, tuple(vars(site or _CENTRE).values()))
    vectors = np.stack(
        np.broadcast_arrays(*found["_observer"], *found["_drift"], *found["_velocity"]), -1
    )
    return vectors[..., :3], vectors[..., 3:6], vectors[..., 6:] - vectors[..., 3:6]


def _earth(t: Array) -> Array:
    """The Earth's heliocentric position, then the barycentric velocities of the Sun and Earth."""
    earth, sun = _series.earth_and_sun(t)
    return np.hstack([earth.r, sun.v, earth.v + sun.v]).T


def _earth_axes(t: Array) -> Array:
    """The axes that turn with the Earth. UTC stands for UT1, and the pole does not wander."""
    midnight, seconds = utc_of(t)
    matrix = erfa.ufunc.c2t00b(t, 0.0, midnight, seconds / DAY_S, 0.0, 0.0)
    return np.concatenate([ecliptic(tuple(matrix[:, i].T)) for i in range(3)])


def _vectors(table: Array) -> list[tuple[Values, ...]]:
    return [_plain(table[i : i + 3]) for i in range(0, len(table), 3)]


def _plain(vector: Any) -> tuple[Values, ...]:
    """The engine is quickest on one case if it is given Python's own floats."""
    return tuple(x if np.ndim(x) else float(x) for x in vector)
