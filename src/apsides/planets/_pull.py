"""The Sun, the planets and the Moon as masses that pull: where they are, and one step among them.

Axes are heliocentric and ecliptic, in au and days, and times count from J2000 to keep their digits.
In every array the components come first and the small bodies last.
"""

from typing import Any

import numpy as np
from numpy.polynomial import legendre, polynomial

from apsides import _series
from apsides._arguments import Array
from apsides.constants import AU_KM, MU_SUN_AU_DAY

J2000 = 2451545.0

# The Sun's mass over each one's, with its satellites except for the Earth's; and its radius in km.
MASSES = {
    "the Sun": (1.0, 695_700),
    "Mercury": (6_023_682.0, 2440),
    "Venus": (408_523.72, 6052),
    "the Earth": (332_946.05, 6378),
    "the Moon": (27_068_703.0, 1737),
    "Mars": (3_098_703.6, 3396),
    "Jupiter": (1047.3486, 71_492),
    "Saturn": (3497.902, 60_268),
    "Uranus": (22_902.98, 25_559),
    "Neptune": (19_412.26, 24_764),
}
_GM = MU_SUN_AU_DAY / np.array([[ratio] for ratio, _ in MASSES.values()])
_RADII = np.array([[radius] for _, radius in MASSES.values()]) / AU_KM
_EARTH, _MOON = 3, 4
_SERIES = [0, 1, 2, 2, 3, 4, 5, 6, 7]  # from afar, the Earth and Moon are both at their barycentre
_NEAR = 0.1  # au from that barycentre, within which they are told apart

_PIECE = 16.0  # days that one polynomial covers
_KNOTS = -np.cos(np.linspace(0, np.pi, 8))  # with both ends among them, the pieces join

_SHARE = 0.5  # of the time in which a body could reach any mass: the length of its step
_LONGEST = 32.0  # days, since Mercury shakes the Sun, and the axes with it, once in 88
_SWEEPS = 6


def _collocation(count: int) -> tuple[Array, Array, Array]:
    """Gauss's nodes on (0, 1), and weights for the accelerations there.

    The first weights integrate once, to 1. The second integrate twice, to each node and then to 1.
    """
    x, weights = legendre.leggauss(count)
    through = np.linalg.inv(legendre.legvander(x, count - 1))
    twice = legendre.legval(np.append(x, 1.0), legendre.legint(through, 2, lbnd=-1, scl=0.5))
    return (x + 1) / 2, weights / 2, twice.T


_NODES, _ONCE, _TWICE = _collocation(8)


class Masses:
    """Their places between two dates. Polynomials stand in for ERFA's series, which are slower."""

    def __init__(self, first: float, last: float) -> None:
        # The pieces start at whole multiples, so no result depends on the other dates in a call.
        self.first = int(first // _PIECE) - 1
        starts = _PIECE * np.arange(self.first, last // _PIECE + 2)
        fit = np.linalg.inv(polynomial.polyvander(_KNOTS, len(_KNOTS) - 1))
        self.table = np.empty((len(starts), len(_KNOTS), 3, 8))
        t = starts[:, None] + _PIECE / 2 * (1 + _KNOTS)
        for i in range(8):
            r = _first(_series.planet(i + 1, t, J2000))
            self.table[..., i] = np.einsum("kj,cpj->pkc", fit, r)

    def at(self, t: Array, near: Any) -> Array:
        """Shape (3, masses, times, bodies). `near` marks the bodies that are near the Earth."""
        piece, rest = np.divmod(t.ravel(), _PIECE)
        powers = np.vander(rest * (2 / _PIECE) - 1, len(_KNOTS), increasing=True)
        terms = self.table[piece.astype(int) - self.first].reshape(t.size, len(_KNOTS), 24)
        places = np.zeros((3, len(MASSES), *t.shape))
        places[:, 1:] = (powers[:, None] @ terms)[:, 0].T.reshape(3, 8, *t.shape)[:, _SERIES]
        if np.any(near):
            earth = _first(_series.earth_and_sun(t[:, near], J2000)[0])
            places[:, _EARTH][..., near] = earth
            places[:, _MOON][..., near] = earth + _first(_series.moon(t[:, near], J2000))
        return places

    def stride(self, t: Array, r: Array, v: Array) -> tuple[Array, Any]:
        """How long a step each body may take, and whether it is near the Earth.

        A step is too short to reach any mass, so no pass can fall between two steps unseen.
        """
        instant = 2.0**-10
        times = np.array([t, t + instant])
        places = self.at(times, False)
        near = _squared(places[:, _EARTH, 0] - r) < _NEAR**2
        if near.any():
            places = self.at(times, near)
        distance = np.sqrt(_squared(places[:, :, 0] - r[:, None]))
        relative = (places[:, :, 1] - places[:, :, 0]) / instant - v[:, None]
        reach = distance / np.sqrt(_squared(relative) + 2 * _GM / distance)
        return np.minimum(_SHARE * reach.min(axis=0), _LONGEST), near

    def step(
        self, t: Array, r: Array, v: Array, mu: Array, h: Array, near: Any
    ) -> tuple[Array, Array, Any]:
        """The state a time h later, and the index of the mass that each body hit, or -1.

        This is Gauss-Legendre collocation, of order 16: the path is the polynomial that has the
        right acceleration at eight nodes. Each sweep finds the accelerations along the last path,
        and integrates them twice for a better one.
        """
        offsets = _NODES[:, None] * h
        places = self.at(t + offsets, near)
        gm = np.repeat(_GM[:, None], len(t), axis=-1)
        gm[0] = mu
        # The planets pull on the Sun too, and the axes go with it.
        of_sun = _towards(places[:, 1:], gm[1:])[0]
        path = straight = r[:, None] + offsets * v[:, None]
        for _ in range(_SWEEPS):
            pull, squares = _towards(places - path[:, None], gm)
            pull -= of_sun
            bend = h * h * (_TWICE @ pull)
            path = straight + bend[:, :-1]
        inside = squares.min(axis=1) < _RADII**2
        hit = np.where(inside.any(axis=0), inside.argmax(axis=0), -1)
        return r + (h * v + bend[:, -1]), v + h * (_ONCE @ pull), hit


def _towards(gaps: Array, gm: Array) -> tuple[Array, Array]:
    """The acceleration towards masses that lie at these vectors, and their squared distances."""
    squares = _squared(gaps)
    strength = gm / (squares * np.sqrt(squares) + 1e-300)  # the centre of a mass gives 0, not NaN
    return np.einsum("cm...,m...->c...", gaps, strength), squares


def _squared(vectors: Array) -> Any:
    return np.einsum("c...,c...->...", vectors, vectors)


def _first(state: Any) -> Any:
    return np.moveaxis(state.r, -1, 0)
