"""Orbits and planets as the search for a closest approach samples them.

A path serves a batch of rows. Its `rows` are a column of row numbers, and `t` has a line of times
for each. A *cell* is the interval between two neighbours on such a line.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from apsides._arguments import Array
from apsides._engine.run import run
from apsides._kernels.conic import Conic, state_on_date
from apsides._kernels.vectors import spatial
from apsides.constants import MU_SUN_AU_DAY
from apsides.earth import Once
from apsides.orbit import Orbit, motion_of
from apsides.planets import Planet


class Bounds(NamedTuple):
    """What holds throughout each cell."""

    pull: Any  # no acceleration is greater
    pace: Any  # 1 / the time in which the body could move as far as it is from the centre
    grain: Any  # times that are closer than this cannot be told apart


def length(vectors: Array) -> Any:
    return np.sqrt(inner(vectors, vectors))


def inner(a: Array, b: Array) -> Any:
    return np.einsum("...i,...i", a, b)


class OrbitPath:
    def __init__(self, orbits: Orbit, count: int) -> None:
        self.orbits, motion = orbits, motion_of(orbits)
        P, Q = motion.axes
        columns = *motion.conic, *motion.clock, *spatial(P), *spatial(Q), orbits.period
        self.table = np.array([np.broadcast_to(x, count) for x in columns])

    def position(self, t: Array) -> Array:
        """For one time a row, as the public methods give it."""
        r = self.orbits.state(t).r
        return np.column_stack([r, np.zeros(len(r))])[:, :3]

    def state(self, rows: Any, t: Array) -> Any:
        x = tuple(self.table[:, rows])
        return run(state_on_date, orbit=Conic(*x[:4]), _clock=x[4:6], _P=x[6:9], _Q=x[9:12], t=t)

    def bounds(self, rows: Any, t: Array, r: Array) -> Bounds:
        q, _, alpha, mu, anchor, since, *_, period = self.table[:, rows]
        passages, distance = ((t - anchor) + since) // period, length(r)
        ends = np.minimum(distance[:, :-1], distance[:, 1:])
        nearest = np.where(passages[:, :-1] == passages[:, 1:], ends, q)
        speed = np.sqrt(2 * mu / nearest - np.minimum(alpha, 0))
        # The second term stops the cutting at a rebound at t = 0, before squared lengths underflow.
        grain = np.spacing(abs(anchor) + abs(since)) + 1e-150 / np.sqrt(mu)
        return Bounds(mu / nearest / nearest, speed / nearest, grain)


class PlanetPath:
    def __init__(self, planet: Planet) -> None:
        self.planet = planet
        self.daily = Once(lambda days: np.hstack(planet.state(days)).T)

    def position(self, t: Array) -> Any:
        return self.planet.state(t).r

    def state(self, rows: Any, t: Array) -> Any:
        if self.planet.number:
            # This series' velocities are those of an ellipse, and not quite its positions' rates.
            before, r, after = self.position(np.add.outer([-(2.0**-8), 0.0, 2.0**-8], t))
            return r, (after - before) * 2.0**7
        # The Earth's series is slow. A cubic between whole days is within 100 m of it.
        day = np.floor(t)
        first, last = np.moveaxis(self.daily(np.array([day, day + 1])), 0, -1)
        r0, v0, chord, v1 = first[..., :3], first[..., 3:], (last - first)[..., :3], last[..., 3:]
        x, square, cube = (t - day)[..., None], 3 * chord - 2 * v0 - v1, v0 + v1 - 2 * chord
        return r0 + x * (v0 + x * (square + x * cube)), v0 + x * (2 * square + 3 * x * cube)

    def bounds(self, rows: Any, t: Array, r: Array) -> Bounds:
        nearest = self.planet.nearest
        pull = 1.1 * MU_SUN_AU_DAY / nearest**2  # the Moon and the other planets add under 10 %
        return Bounds(pull, math.sqrt(2 * pull / nearest), 0.0)


Path = OrbitPath | PlanetPath
