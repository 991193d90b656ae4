"""From the six numbers that stand for an orbit to its residuals, for many orbits at once."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from apsides._arguments import Array, Values, components
from apsides._kernels.sky import LIGHT, sight
from apsides.constants import AU_KM, DAY_S
from apsides.constants import MU_SUN_AU_DAY as MU
from apsides.earth import observer_vectors
from apsides.frames import to_ecliptic
from apsides.observations import Observations
from apsides.orbit import Orbit
from apsides.planets import Conics
from apsides.transfer import lambert

KM_S = DAY_S / AU_KM  # in au a day
NEAREST, FARTHEST = 1e-4, 300.0  # au from the observer


class Places(NamedTuple):
    """A row for each place, in order of time. Vectors are on the ecliptic axes."""

    t: Array  # days from some date in the arc: a whole Julian date would round the light time
    observer: Array
    drift: Array
    axes: Array  # unit vectors: east, north, and along the line of sight
    sigma: Array

    @classmethod
    def of(cls, seen: Observations, zero: float) -> Places:
        observer, drift = observer_vectors(seen.t, seen.site)
        east = np.stack([-np.sin(seen.ra), np.cos(seen.ra), 0 * seen.ra], -1)
        along = _direction(seen.ra, seen.dec)[:, [2, 0, 1]]
        axes = to_ecliptic(np.stack([east, np.cross(along, east), along], 1))
        return cls(seen.t - zero, observer + to_ecliptic(seen.offset), drift, axes, seen.sigma)

    def only(self, rows: Any) -> Places:
        return Places(*(x[rows] for x in self))

    def residuals(self, orbits: Orbit) -> Array:
        """Observed less computed, east and north, for a column of orbits."""
        where = {"_observer": components(self.observer), "_drift": components(self.drift)}
        away = Conics.of(orbits).seen(sight, self.t, **where)[0]
        return -np.stack(_angles(self.axes, away), -1)


class Ends(NamedTuple):
    """An orbit given by where the body is at two times, as the observer sees it.

    The places fix the directions and say little of the distances. In these terms the residuals are
    nearly linear even on a short arc, as they are not in the elements or the state. A row `x` has:

    - 0 to 3: the angles east and north of the first line of sight, then of the second;
    - 4 and 5: the mean of the two distances' logarithms, and their difference;
    - 6: 1 if the body goes the long way round the Sun, else 0. This one is never varied.
    """

    t: Array
    observer: Array
    axes: Array

    @classmethod
    def of(cls, two: Places) -> Ends:
        return cls(two.t, two.observer, two.axes)

    def orbits(self, x: Array) -> Orbit:
        """A column of orbits, with NaN for any that light could not follow."""
        distance = np.exp(np.clip(x[:, 4:5] + x[:, 5:6] * [-0.5, 0.5], -20, 20))
        local = distance[..., None] * _direction(x[:, 0:4:2], x[:, 1:4:2])
        r0, r1 = np.einsum("kei,eij->ekj", local, self.axes) + self.observer[:, None]
        t0, t1 = (self.t - distance / LIGHT).T
        clockwise = (r0[:, 0] * r1[:, 1] < r0[:, 1] * r1[:, 0]) != (x[:, 6] == 1)
        v0 = lambert(r0, r1, np.where(t1 > t0, t1 - t0, np.nan), mu=MU, retrograde=clockwise).v0
        v0 = np.where((v0 * v0).sum(-1, keepdims=True) < LIGHT**2, v0, np.nan)
        return Orbit.from_state(r0[:, None], v0[:, None], mu=MU, epoch=t0[:, None])

    def row(self, orbit: Orbit) -> Array:
        """The inverse of `orbits`, for one that makes less than a turn between the two times."""
        distance = np.zeros(2)
        for _ in range(4):
            r, v = orbit.state(self.t - distance / LIGHT)
            distance = np.linalg.norm(r - self.observer, axis=1)
        angles, logs = np.transpose(_angles(self.axes, r - self.observer)), np.log(distance)
        long_way = np.cross(*r) @ np.cross(r[0], v[0]) < 0
        return np.array([[*angles.ravel(), logs.mean(), logs[1] - logs[0], long_way]])

    def reach(self, mean_log: Array) -> Values:
        """The greatest likely size of column 5: that of a body that recedes at 100 km/s."""
        travel = 100 * KM_S * (self.t[1] - self.t[0])
        return np.minimum(2 * np.arcsinh(0.5 * travel * np.exp(-mean_log)), 4.0)

    def misses(self, x: Array, places: Places) -> Array:
        """For each row, every residual over its sigma, and last how far-fetched the orbit is.

        That last term is 0 for a bound orbit at a distance in range. It is 1 for a body that leaves
        the Sun at 53 km/s, and 3 at 250 km/s, so it tells only where the places say little.
        """
        orbits = self.orbits(x)
        scaled = (places.residuals(orbits) / places.sigma).reshape(len(x), -1)
        speed = 0.7 * np.log1p(np.maximum(-orbits.alpha, 0) / (30 * KM_S) ** 2)
        beyond = abs(x[:, 4:5] - np.clip(x[:, 4:5], np.log(NEAREST), np.log(FARTHEST)))
        return np.hstack([scaled, speed + 5 * beyond])


def _direction(east: Array, north: Array) -> Array:
    return np.stack([np.cos(north) * np.sin(east), np.sin(north), np.cos(north) * np.cos(east)], -1)


def _angles(axes: Array, vectors: Array) -> tuple[Array, Array]:
    """East and north of the line of sight. Unlike changes in ra and dec, they hold at a pole."""
    x, y, z = (np.einsum("...j,...j", axes[:, i], vectors) for i in range(3))
    return np.arctan2(x, z), np.arctan2(y, np.sqrt(x * x + z * z))
