import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import apsides as ap
from tests.library import exact, regimes


def direct(r, v, dt, mu):
    return ap.propagate(r, v, dt, mu=mu)


def through_an_orbit(r, v, dt, mu):
    return ap.Orbit.from_state(r, v, mu=mu).state(dt)


@pytest.mark.parametrize("move", [direct, through_an_orbit])
@pytest.mark.parametrize("name", regimes.NAMES)
def test_within_four_floors(name, move, way):
    cases = regimes.motions(name)
    states = way(move, *zip(*(case.arguments for case in cases), strict=True))
    assert regimes.worst_floors(cases, states) <= 4


def test_every_regime_in_one_array_with_a_nan_among_them(way):
    cases = [case for name in regimes.NAMES for case in regimes.motions(name)]
    rows = [([np.nan, 0, 0], [0, 1, 0], 1.0, 1.0), *(case.arguments for case in cases)]
    states = way(direct, *zip(*rows, strict=True))
    assert np.isnan(states[0]).all()
    assert regimes.worst_floors(cases, states[1:]) <= 4


def test_exact_parabolas(way):
    cases = [
        exact.Motion([3, 4, 0], v, dt, 5)
        for v in ([1, 0, 1], [-1, -1, 0])
        for dt in (-1e9, -3, 0.1, 40)
    ]
    cases += [exact.Motion([2, 0, 0], [-1, 0, 0], dt, 1) for dt in (1, 2, -50)]
    states = way(direct, *zip(*(case.arguments for case in cases), strict=True))
    assert regimes.worst_floors(cases, states) <= 4


def test_a_zero_step_changes_nothing(way):
    r, v, _, mu = zip(*(regimes.motions(x)[1].arguments for x in regimes.NAMES), strict=True)
    np.testing.assert_array_equal(way(direct, r, v, np.zeros(len(r)), mu), np.stack([r, v], 1))


@pytest.mark.parametrize(("length", "speed"), [(1e200, 1e-10), (1e-200, 1e10), (1e-100, 1e-100)])
def test_units_whose_squares_do_not_fit_a_float(length, speed):
    r, v = np.array([1, 2.0]), np.array([0.3, -0.4])
    plain = direct(r, v, 9.0, 1.0)
    scaled = direct(r * length, v * speed, 9 * length / speed, length * speed * speed)
    np.testing.assert_allclose([scaled.r / length, scaled.v / speed], plain, rtol=1e-13)


def test_a_fall_that_ends_at_the_centre_is_finite_and_rebounds():
    fall = np.pi / np.sqrt(8)
    for dt in fall + np.arange(-4, 5) * np.spacing(fall):
        r, v = direct([1, 0], [0, 0], dt, 1)
        assert 0 < r[0] < 1e-9
        assert v[0] ** 2 * r[0] == pytest.approx(2)
    np.testing.assert_allclose(direct([1, 0], [0, 0], 2 * fall, 1), [[1, 0], [0, 0]], atol=1e-14)
    assert np.isfinite(direct([2, 0], [-1, 0], 4 / 3, 1)).all()


def test_a_step_of_any_size_stays_on_the_ellipse():
    r, v = direct([1, 0], [0, 1.2], [1e17, -1e100, 1e300], 1)
    np.testing.assert_allclose((v * v).sum(-1) / 2 - 1 / np.hypot(*r.T), 0.72 - 1, rtol=1e-13)


components = st.floats(-3, 3)


@given(st.tuples(*[components] * 3), st.floats(0.3, 2), st.floats(-30, 30))
def test_energy_and_angular_momentum_are_kept(v, sideways, dt):
    r, v = np.array([0, 0, 1.0]), np.array([np.copysign(abs(v[0]) + sideways, v[0]), *v[1:]])
    r1, v1 = direct(r, v, dt, 1.0)
    assert v1 @ v1 / 2 - 1 / np.linalg.norm(r1) == pytest.approx(v @ v / 2 - 1, abs=1e-12)
    np.testing.assert_allclose(np.cross(r1, v1), np.cross(r, v), atol=1e-12)
    np.testing.assert_allclose(direct(r1, v1, -dt, 1.0), [r, v], atol=1e-10)


def test_planar_vectors_match_spatial_ones():
    v = np.array([[0, 1.1], [-0.4, -1.7], [0.5, 0], [0, 0]])
    flat, full = direct([1, 0], v, 2.0, 1), direct([1, 0, 0], np.pad(v, ((0, 0), (0, 1))), 2.0, 1)
    np.testing.assert_allclose(flat, np.array(full)[..., :2], rtol=1e-14)


def error_in_c(n, z, computed):
    """In roundings of c_n and of z, so that a zero of c_n is judged fairly."""
    c = exact.c(n, z)
    z_slope = (n * c - (exact.c(n - 1, z) if n else -z * exact.c(1, z))) / 2
    return abs(computed - c) / (abs(c) + abs(z_slope)) / exact.EPS


def test_stumpff(way):
    z = [
        0.0,
        2.5,
        -16.0,
        np.pi**2,
        4 * np.pi**2,
        *np.outer([-1, 1], np.logspace(-14, 5.5, 60)).flat,
    ]
    for x, row in zip(z, way(ap.stumpff, z), strict=True):
        assert max(error_in_c(n, x, row[n]) for n in range(4)) <= 4
    assert (way(ap.stumpff, [-1e6, -1e300]) == np.inf).all()


@pytest.mark.parametrize("n", [0, 1, 2, 3, 4, 5, 8, 21, 100])
def test_universal_functions_of_any_order(n, monkeypatch):
    monkeypatch.setenv("APSIDES_ENGINE", "numpy")  # each order would be compiled afresh
    edge = (n + 1) * (n + 2)
    z = np.outer([-1, 1], [0, 1e-9, 0.5, 7, edge * 0.99, edge * 1.01, 3 * edge, 1e5]).ravel()
    for x, U in zip(z, ap.universal_function(n, 2.0, z / 4), strict=True):
        assert error_in_c(n, x, U / 2.0**n) <= 4 + n / 4


@given(st.floats(-3, 3), st.floats(-2, 2))
def test_identities_of_the_universal_functions(s, alpha):
    U = [ap.universal_function(n, s, alpha) for n in range(6)]
    assert U[0] ** 2 + alpha * U[1] ** 2 == pytest.approx(1)
    assert U[1] ** 2 == pytest.approx(2 * U[2] - alpha * U[2] ** 2, rel=1e-14, abs=1e-13)
    assert U[3] + alpha * U[5] == pytest.approx(s**3 / 6)


@pytest.mark.parametrize("end", [0.0, 1e-9, 1.0, 3 - 1e-10, 3.0])
def test_fall_time_against_quadrature(end):
    mp = exact.mp
    # With r = 3 - x^2 the integrand dr / v has no singularity.
    time = mp.quad(lambda x: mp.sqrt(abs(3 - x * x) * 3), [0, mp.sqrt(3 - mp.mpf(end))])
    assert ap.fall_time(3, end, mu=2) == pytest.approx(float(time), rel=1e-15, abs=0)
