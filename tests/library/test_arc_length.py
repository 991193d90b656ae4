from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import apsides as ap
from tests.library import exact

ECCENTRICITIES = [0, 1e-9, 0.6, 0.999, 1 - 1e-12, 1 - 2**-53, 1, 1 + 2**-52, 1 + 1e-12, 1.5, 1e6]


@cache
def by_quadrature(e, t):
    mp, e = exact.mp, exact.mp.mpf(e)
    s = exact.moved([1, 0, 0, 0, mp.sqrt(1 + e), 0, t, 1])[1]

    def rate(s):
        return mp.sqrt(1 + e + (e * exact.U(s, 1 - e)[1]) ** 2)

    with mp.workdps(25):
        return float(mp.quad(rate, mp.linspace(0, s, 25), method="gauss-legendre"))


def test_lengths_from_periapsis_and_back(way):
    e, t = np.reshape(np.meshgrid(ECCENTRICITIES, [1e-7, -0.8, 11, -60]), (2, -1))
    expected = list(map(by_quadrature, e, t))

    def orbit(e):
        return ap.Orbit.from_elements(mu=1, q=1, e=e)

    lengths = way(lambda e, t: orbit(e).arc_length(0, t), e, t)
    np.testing.assert_allclose(lengths, expected, rtol=1e-14)
    times = way(lambda e, length: orbit(e).time_at_arc_length(length, 0), e, expected)
    np.testing.assert_allclose(times, t, rtol=1e-14)


def test_a_million_revolutions_either_way():
    orbit = ap.Orbit.from_elements(mu=1, a=2, e=0.9)
    perimeter = float(8 * exact.mp.ellipe(0.81))
    turns = np.array([1e6, -1e6])
    np.testing.assert_allclose(orbit.arc_length(0, turns * orbit.period), turns * perimeter, 1e-14)
    np.testing.assert_allclose(orbit.time_at_arc_length(turns * perimeter, 0), turns * orbit.period)


def test_a_straight_fall_counts_each_rebound():
    orbit, fall = ap.Orbit.from_state([0, 3], [0, 0], mu=2), ap.fall_time(3, mu=2)
    part = ap.fall_time(3, 1, mu=2)
    times, lengths = [part, 2 * fall - part, 4 * fall + part, -part], [2, 4, 14, -2]
    np.testing.assert_allclose(orbit.arc_length(0, times), lengths, rtol=1e-13)
    np.testing.assert_allclose(orbit.time_at_arc_length(lengths, 0), times, rtol=1e-13)


@pytest.mark.parametrize("speed", [1.0, 2.0])
def test_an_open_straight_path(speed):
    orbit = ap.Orbit.from_state([2, 0], [-speed, 0], mu=1)
    length = 2 + orbit.state(9).r[0]
    assert orbit.arc_length(0, 9) == pytest.approx(length, rel=1e-14)
    assert orbit.time_at_arc_length(length, 0) == pytest.approx(9, rel=1e-14)
    assert orbit.time_at_arc_length(2, 0) == pytest.approx(orbit.tp, rel=1e-14)


def test_far_out_on_a_hyperbola_the_speed_is_constant():
    orbit = ap.Orbit.from_elements(mu=1, q=1, e=5)
    for t in (1e18, 1e60, 1e200):
        assert orbit.arc_length(0, t) == pytest.approx(2 * t, rel=1e-14)
        assert orbit.time_at_arc_length(2 * t, 0) == pytest.approx(t, rel=1e-14)


@given(st.sampled_from(ECCENTRICITIES), st.floats(-50, 50), st.floats(-500, 500))
def test_the_inverse_from_any_start(e, t0, length):
    orbit = ap.Orbit.from_elements(mu=1, q=1, e=e, tp=3)
    t1 = orbit.time_at_arc_length(length, t0)
    assert orbit.arc_length(t0, t1) == pytest.approx(length, abs=1e-12 * (1 + e**0.5))
    assert orbit.arc_length(t1, t0) == -orbit.arc_length(t0, t1)
