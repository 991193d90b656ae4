"""Where the Sun, the planets and the Moon are, from polynomials that stand in for ERFA's series.

Times are days from J2000, which keeps their digits. In every array the components come first and
the small bodies last.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from apsides import _series
from apsides._arguments import Array
from apsides.constants import AU_KM, MASSES, MU_SUN_AU_DAY

J2000 = 2451545.0
NAMES = list(MASSES)
GM = MU_SUN_AU_DAY / np.array([[ratio] for ratio, _ in MASSES.values()])
RADII = np.array([[radius] for _, radius in MASSES.values()]) / AU_KM
EARTH = NAMES.index("Earth")  # and the Moon is next

_NUMBERS = np.array([1, 2, 3, 3, 4, 5, 6, 7, 8])  # from afar, the Earth and Moon are one mass
_KEPT = 2**13  # pieces of each table: 16 MB of the planets', which covers 360 years


class Table:
    """A series in pieces of so many days, each a polynomial that is made when first needed.

    The pieces start at whole multiples, so no result depends on the other dates that were asked.
    """

    def __init__(self, series: Callable[[Array], Array], days: float, terms: int) -> None:
        """The series gives an array of shape (3, masses, times)."""
        self.series, self.days = series, days
        self.knots = -np.cos(np.linspace(0, np.pi, terms))  # with both ends, so the pieces join
        self.through = np.linalg.inv(np.vander(self.knots, increasing=True)).T
        self.slopes = np.diag(np.arange(1, terms) * (2 / days), -1)  # of the powers, from them
        self.piece = lru_cache(_KEPT)(self._piece)

    def __call__(self, t: Array, masses: Any = slice(None), rates: bool = False) -> Any:
        """Positions of shape (3, masses, *t.shape), and with `rates` the velocities too."""
        times, rows = np.unique(t, return_inverse=True)  # many bodies step together
        number, rest = np.divmod(times, self.days)
        powers = np.vander(rest * (2 / self.days) - 1, len(self.knots), increasing=True).T
        powers = (np.array([powers, self.slopes @ powers]) if rates else powers[None])[:, None]
        edges = [0, *(np.flatnonzero(number[1:] != number[:-1]) + 1).tolist(), len(times)]
        parts = [self.piece(number[i])[:, masses] @ powers[..., i:j] for i, j in pairwise(edges)]
        found = np.concatenate(parts, -1).take(rows.ravel(), -1)
        found = found.reshape(*found.shape[:-1], *t.shape)
        return found if rates else found[0]

    def _piece(self, number: float) -> Array:
        return self.series(self.days * (number + (1 + self.knots) / 2)) @ self.through


def _planets(t: Array) -> Array:
    """From the Sun; but the Sun's own entry is from the barycentre."""
    r = _series.planet(_NUMBERS, t[:, None], J2000).r.T
    return np.concatenate([-(GM[1:] * r).sum(1, keepdims=True) / GM.sum(), r], 1)


def _earth_and_moon(t: Array) -> Array:
    earth = _series.earth_and_sun(t, J2000)[0].r
    return np.stack([earth.T, (earth + _series.moon(t, J2000).r).T], 1)


PLANETS, EARTH_AND_MOON = Table(_planets, 16.0, 8), Table(_earth_and_moon, 8.0, 12)


def positions(t: Array, near: Any, far: Any) -> Any:
    """Every mass, with shape (3, masses, times, bodies).

    For bodies that are `near` the Earth, it and the Moon are told apart. For those that are `far`
    the origin is the barycentre, and for the others it is the Sun.
    """
    found = PLANETS(t)
    if near.any():
        found[:, EARTH : EARTH + 2, :, near] = EARTH_AND_MOON(t[:, near])
    found[:, 0] *= far
    if far.any():
        found[:, 1:] += found[:, :1]
    return found
