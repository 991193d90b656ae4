"""The worked examples of the four publications. Expected values are from mpmath at 30 digits."""

from math import degrees, exp, pi, radians, sqrt

import numpy as np
import pytest

import apsides as ap
from apsides import methods


def close(value):
    return pytest.approx(value, rel=4e-15, abs=0)


def test_kepler_equation():
    E = ap.eccentric_anomaly(radians(245), 0.95)
    assert (E, degrees(E)) == close((3.740501878977461, 214.3149709261628))
    assert degrees(ap.true_anomaly(radians(245), 0.95)) == close(185.6605425250887)


@pytest.mark.parametrize(
    ("guess", "errors"),
    [
        (radians(245), [2.1e-2, 2.2e-4, 2.8e-8, 4.5e-16]),
        (0, [22, 9.2, 54, 16, 0.17, 4.5e-3, 1.1e-5, 7.0e-11, 2.7e-21]),
        (pi, [4.6e-3, 1.2e-5, 7.4e-11]),
        (methods.kepler_guess(radians(245), 0.95), [5.8e-5, 1.9e-9]),
    ],
)
def test_newtons_errors_by_step(guess, errors):
    iterates = methods.kepler_newton(radians(245), 0.95, guess).iterates[1 : len(errors) + 1]
    found = [abs(E / 3.740501878977461 - 1) for E in iterates]
    assert found == pytest.approx(errors, rel=0.05, abs=4e-16)


def test_newton_wanders_from_M_but_not_from_pi():
    # The path from M depends on rounding, so only its length, roughly, can be tested.
    assert methods.kepler_newton(radians(7), 0.999, max_steps=10_000).steps > 20
    assert methods.kepler_newton(radians(7), 0.999, pi).steps == 8


def test_the_asteroid():
    orbit = ap.Orbit.from_elements(mu=4 * pi**2, a=3, e=0.6)
    assert orbit.distance(1) == close(3.398927842190987)
    assert degrees(orbit.true_anomaly(1)) == close(136.4849314342791)


def test_barker_equation():
    roots = methods.barker_newton(1.6).root, methods.barker_quadratic(1.6)
    roots += methods.barker_cotangent(1.6), ap.parabolic_anomaly(1.6 / 3)
    assert roots == close((0.4933155401787739,) * 4)
    assert degrees(ap.true_anomaly(1.6 / 3, 1)) == close(52.51567925425295)


def test_the_parabolic_comet():
    orbit, t = ap.Orbit.from_elements(mu=4 * pi**2, q=0.9, e=1), 20 / 365.25636
    assert 3 * ap.mean_anomaly(orbit.true_anomaly(t), 1) == close(0.8547804288644132)
    assert degrees(orbit.true_anomaly(t)) == close(31.04867053937263)
    assert orbit.distance(t) == close(0.9694465526279826)


def test_the_hyperbola():
    H = ap.hyperbolic_anomaly(3, 2)
    assert (H, methods.hyperbolic_newton(3, 2).root) == close((1.56284618405893,) * 2)
    assert (exp(H), methods.hyperbolic_newton_exp(3, 2).root) == close((4.772385019648048,) * 2)
    assert degrees(ap.true_anomaly(3, 2)) == close(97.08245889715754)


def test_the_comet_at_3_6():
    orbit = ap.Orbit.from_state([3, 6], [-0.2, 0.4], mu=1)
    assert (orbit.a, orbit.e) == close((10.18927630227215, 0.6593176725070863))
    assert degrees(orbit.argp) == close(321.0553148766883)
    assert degrees(orbit.true_anomaly(0)) == close(102.3796339462338)
    M = ap.mean_anomaly(orbit.true_anomaly(0), orbit.e)
    assert (M, ap.eccentric_anomaly(M, orbit.e)) == close((0.4621842477900054, 1.026082612994152))
    assert orbit.period / (2 * pi) == close(32.52482801124994)
    assert (orbit.tp, orbit.tp / (2 * pi)) == close((-15.03246316887885, -2.392490820173926))


def test_mean_distances_and_shares():
    orbit = ap.Orbit.from_elements(mu=1, a=1, e=0.6)
    assert (orbit.mean_distance("true_anomaly"), orbit.mean_distance()) == close((0.8, 1.18))
    shares = 2 * orbit.time_to_distance([orbit.p, 1.18]) / orbit.period
    assert shares == close([0.142378489932647, 0.4147977168431078])


def test_two_masses():
    pair = ap.TwoMasses(3, 1, G=1)
    orbit = ap.Orbit.from_state([2, 0], [0.3, 1.1], mu=pair.mu)
    found = pair.energy(orbit), orbit.e, pair.orbits(orbit)[1].p
    assert found == close((-1.0125, 0.4280770958600799, 0.9075))


def test_earth_falls():
    mu = 1.00000304 * ap.constants.GAUSS_K**2
    assert ap.fall_time(1, mu=mu) == close(64.56880927591248)
    assert ap.Orbit.from_state([-1, 0], [0, 0], mu=mu).period / 2 == close(64.56880927591248)


@pytest.mark.parametrize("stumpff", [ap.stumpff, methods.stumpff_closed, methods.stumpff_series])
def test_stumpff_at_a_half(stumpff):
    above = 0.7602445970756302, 0.9187253698655684, 0.4795108058487397, 0.1625492602688631
    below = 1.260591836521356, 1.085441641272607, 0.5211836730427122, 0.170883282545214
    assert (*stumpff(0.5), *stumpff(-0.5)) == close(above + below)


def test_rasheeds_problem():
    nu = ap.Orbit.from_elements(mu=1, q=1, e=1).true_anomaly(1.2025)
    assert 3 * ap.mean_anomaly(nu, 1) == close(2.55088771313047)
    b = 6 * sqrt(1 / 8) * 1.2025
    assert methods.barker_two_step(b, 0.05 * b).root == close(0.7238653370182985)


@pytest.mark.parametrize(
    ("e", "nu", "length"),
    [
        (0.6, 1, 1.092883415212072),
        (0.6, 2.8, 5.712948016576965),
        (0.6, 2 * pi, 14.18083394448724),
        (0.999999999, 2, 4.108665862602678),
        (1, 2, 4.108665866512497),
        (1.000000001, 2, 4.108665870422317),
        (1.5, 1.8, 4.203735018828221),
    ],
)
def test_arc_lengths(e, nu, length):
    orbit = ap.Orbit.from_elements(mu=1, q=1, e=e, M=ap.mean_anomaly(nu, e))
    assert orbit.arc_length(orbit.tp, 0) == close(length)
    assert orbit.time_at_arc_length(-length, 0) == close(orbit.tp)
    cancels = 0 < abs(e - 1) < 1e-3
    printed = methods.legendre_arc_length(nu, 1, e)
    np.testing.assert_allclose(printed, length, rtol=1e-5 if cancels else 1e-14)
