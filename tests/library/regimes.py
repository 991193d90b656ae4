"""Seeded states in every regime, with their exact motion."""

from functools import cache

import numpy as np
from scipy.spatial.transform import Rotation

from tests.library.exact import Motion, moved, mp


def _draws(rng):
    def size(low, high):
        return 10 ** rng.uniform(low, high)

    def either(low, high):
        return size(low, high) * rng.choice([-1, 1])

    def conic(e, t):
        return moved([1, 0, 0, 0, mp.sqrt(1 + mp.mpf(e)), 0, t, 1])[0].astype(float)

    def radial(speed, sideways=0.0):
        return np.array([[1, 0, 0], [speed, sideways, 0]], float)

    far, narrow = size(2, 7), 1 - size(-8, -2)
    return {
        "ellipse": lambda: (conic(rng.uniform(0, 0.97), either(-1, 3)), either(-1, 3)),
        "many revolutions": lambda: (conic(rng.uniform(0, 0.9), either(-1, 2)), either(4, 9)),
        "short step": lambda: (conic(size(-2, 1), either(-1, 2)), either(-16, 0)),
        "near-circular": lambda: (conic(size(-18, -3), either(-1, 1)), either(-2, 2)),
        "near-parabolic": lambda: (conic(1 + either(-17, -3), either(-2, 4)), either(-2, 7)),
        "plunge to periapsis": lambda: (conic(narrow, -far), far + either(-2, 1)),
        "hyperbola": lambda: (conic(1 + size(-2, 2), either(-2, 2)), either(-2, 10)),
        "e to 10 million": lambda: (conic(size(3, 7), either(-5, 2)), either(-4, 5)),
        "flyby from afar": lambda: (conic(1 + size(-2, 2), -far), far * rng.uniform(0.3, 3)),
        "at rest": lambda: (radial(0.0), either(-9, 1.5)),
        "straight": lambda: (radial(rng.uniform(-4, 4)), either(-2, 2)),
        "nearly straight": lambda: (radial(rng.uniform(-4, 4), size(-15, -2)), either(-2, 2)),
    }


NAMES = list(_draws(np.random.default_rng(0)))


@cache
def motions(name, count=12):
    rng, found = np.random.default_rng(NAMES.index(name)), []
    for i in range(count):
        state, dt = _draws(rng)[name]()
        r, v = state if i % 3 == 0 else Rotation.from_quat(rng.normal(size=4)).apply(state)
        length, speed = 10 ** rng.uniform(-3, 12), 10 ** rng.uniform(-3, 5)
        found.append(Motion(r * length, v * speed, dt * length / speed, length * speed**2))
    return found


def worst_floors(cases, states):
    return max(case.error(state) for case, state in zip(cases, states, strict=True))
