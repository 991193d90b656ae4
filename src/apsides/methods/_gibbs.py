"""Gibbs's orbit through three positions."""

import math

import numpy as np
from numpy.linalg import norm
from numpy.typing import ArrayLike

from apsides._arguments import NOT_NEGATIVE, POSITIVE, Array, refuse_misaligned
from apsides.methods._iteration import one, shaped


def gibbs(
    r1: ArrayLike, r2: ArrayLike, r3: ArrayLike, *, mu: float, tolerance: float = 0.02
) -> Array:
    r"""The velocity at the second of three positions on an orbit, by Gibbs's method.

    It is $\mathbf v_2 = \sqrt{\mu/(ND)}\,(\mathbf D \times \hat{\mathbf r}_2 + \mathbf S)$, on any
    conic, and needs no times. Positions only a degree or so apart magnify their errors greatly: if
    you know their times, use [`lambert`][apsides.lambert]. See
    [An orbit from three observations][an-orbit-from-three-observations].

    Args:
        r1: The first position, with three components, from the attracting centre.
        r2: The second, in the order of the motion.
        r3: The third, less than one revolution after the first.
        mu: Gravitational parameter, positive.
        tolerance: The greatest angle, in radians, by which the positions may miss lying in one
            plane with the centre. By default, about a degree.

    Raises:
        ValueError: If the positions are not in one plane with the centre, or if no orbit passes
            through them in this order.

    Examples:
        >>> from apsides import methods
        >>> v2 = methods.gibbs([1, 0, 0], [0, 1.5, 0], [-3, 0, 0], mu=1)
        >>> print(v2.round(4) + 0)
        [-0.8165  0.4082  0.    ]
    """
    refuse_misaligned(("r1", "r2", "r3"), r1=r1, r2=r2, r3=r3)
    R = np.array([shaped(name, x, (3,)) for name, x in (("r1", r1), ("r2", r2), ("r3", r3))])
    mu, tolerance = one("mu", mu, POSITIVE), one("tolerance", tolerance, NOT_NEGATIVE)
    r = norm(R, axis=1)
    if not r.all():
        raise ValueError(f"r{r.argmin() + 1} must not be the zero vector")
    # Row k is made of the other two positions, in cyclic order.
    after, before = [1, 2, 0], [2, 0, 1]
    areas = np.cross(R[after], R[before])
    sines = norm(areas, axis=1) / (r[after] * r[before])
    D, N, S = areas.sum(0), r @ areas, (r[after] - r[before]) @ R
    if norm(D) <= 1e-14 * r.max() * np.median(r):
        raise ValueError(
            "the positions lie on one straight line, or two are the same, so they fix no orbit"
        )
    tilt = math.asin(min(abs(R[0] @ areas[0]) / r.prod() / sines.max(), 1.0))
    if tilt > tolerance + 1e-14:
        raise ValueError(
            f"the positions are not in one plane with the centre: one is {math.degrees(tilt):.3g}° "
            "from the plane of the others. Check that they are of one body, on the same fixed axes"
        )
    p = N @ D / (D @ D)
    if p <= 1e-14 * r.min():
        raise ValueError(
            "no orbit passes through the positions: a path through them bends away from the "
            "centre, or two are in the same direction from it"
        )
    e = np.cross(S, D) / (D @ D)
    nu = np.arctan2(R @ S / norm(D), R @ e)
    if e @ e > 1 + 1e-9 and not nu[0] < nu[1] < nu[2]:
        raise ValueError(
            "the conic through the positions is a hyperbola, on which r2 is not between the other "
            "two; give them in the order of the motion"
        )
    v2: Array = math.sqrt(mu / (norm(N) * norm(D))) * (np.cross(D, R[1]) / r[1] + S)
    return v2
