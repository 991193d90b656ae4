"""The equations of docs/notebooks/earth-falls.py."""

from math import cos, sqrt

from numpy.linalg import norm

import apsides as ap
from tests.book.checking import close, equation


@equation("fall-cosine", r0=(0.1, 10), t=(-100, 100))
def test_fall_cosine(r0, t):
    r"""
    r = \tfrac12 r_0\left[1 + \cos\left(\sqrt\alpha\,(s - s_0)\right)\right].

    Holds for a fall from rest, through any number of rebounds.
    """
    fall = ap.Orbit.from_state([r0, 0], [0, 0], mu=2)
    turned = sqrt(4 / r0) * (fall.sundman_time(t) - fall.sundman_time(0))
    assert close(r0 / 2 * (1 + cos(turned)), norm(fall.state(t).r), abs=1e-8)
