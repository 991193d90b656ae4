"""The claims of docs/reference/lambert.md."""

from math import cos, sin

import numpy as np
from numpy.linalg import norm

import apsides as ap
from apsides._engine.run import run
from apsides._kernels import lambert as kernel
from tests.book.checking import claim


@claim("If you do want the short way, pass")
def test_if_you_do_want_the_short_way_pass():
    R0, R1 = np.random.default_rng(2).normal(size=(2, 50, 3))
    for back in (False, True):
        V0 = ap.lambert(R0, R1, 2, mu=1, normal=np.cross(R0, R1), retrograde=back).v0
        assert (((np.cross(R0, V0) * np.cross(R0, R1)).sum(axis=1) < 0) == back).all()


@claim("library's is no more than the rounding of the two positions must cause")
def test_librarys_is_no_more_than_the_rounding_of_the_two_positions():
    theta = np.geomspace(1e-8, 0.1, 200)
    V0 = ap.lambert(
        [cos(1), sin(1)], np.column_stack([np.cos(1 + theta), np.sin(1 + theta)]), theta, mu=1
    ).v0
    assert 5e-17 < np.max(norm(V0 - [-sin(1), cos(1)], axis=1) * theta) < 3e-16


@claim("It is within 25 %, and three steps then leave only rounding error")
def test_it_is_within_25_and_three_steps_then_leave_only_rounding():
    def trial(k, way, w):
        shape = kernel.Shape(way * kernel.sqrt(1 - k), k)
        S, B = shape.halves(w)
        T = shape.plus * w + 2 * S * S * S * kernel.segment(shape.plus / (2 * B))
        return kernel.first_guess(shape, T) / w, kernel.direct_root(shape, T), shape.x(w)

    k = np.r_[np.linspace(0.05, 1, 20), np.geomspace(1e-8, 0.03, 14)][:, None, None]
    ratio, found, x = run(trial, k=k, way=np.array([[-1.0], [1]]), w=np.geomspace(1e-12, 1e4, 300))
    assert (abs(ratio - 1) < 0.25).all()
    assert (abs(found - x) < 1e-14 * abs(x) + 1e-15 / np.cbrt(k)).all()
