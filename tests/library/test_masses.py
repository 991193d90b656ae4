import numpy as np
import pytest
from scipy.integrate import solve_ivp

import apsides as ap

PAIR = ap.TwoMasses(3, 1, G=0.5)


def test_the_functions_of_the_masses():
    assert (PAIR.total_mass, PAIR.reduced_mass, PAIR.mass_function) == (4, 3 / 4, 27 / 16)
    assert (PAIR.augmented_mass, PAIR.mass_ratio, PAIR.mass_fraction) == (4 / 3, 1 / 3, 1 / 4)
    assert ap.TwoMasses([1, 2], 0, G=3).mu.tolist() == [3, 6]


@pytest.mark.parametrize("v", [[0.3, 1.1], [-0.5, 2.0], [0.0, 1.0], [1.0, 0.0]])
@pytest.mark.parametrize("through_elements", [False, True])
def test_each_body_against_an_integration_of_both(v, through_elements):
    def rates(t, y):
        r1, r2, v1, v2 = y.reshape(4, 2)
        pull = 0.5 * (r2 - r1) / np.linalg.norm(r2 - r1) ** 3
        return np.ravel([v1, v2, pull, -3 * pull])

    start = np.array([[-0.5, 0], [1.5, 0], np.multiply(v, -0.25), np.multiply(v, 0.75)])
    end = solve_ivp(rates, (0, 4), start.ravel(), "DOP853", rtol=1e-12, atol=1e-12).y[:, -1]
    x = ap.Orbit.from_state([2, 0], v, mu=PAIR.mu)
    if through_elements:
        x = ap.Orbit.from_elements(mu=x.mu, a=x.a, e=x.e, argp=x.argp, tp=x.tp)
    (r1, v1), (r2, v2) = (orbit.state(4) for orbit in PAIR.orbits(x))
    np.testing.assert_allclose(np.ravel([r1, r2, v1, v2]), end, atol=1e-9)
    assert PAIR.energy(x) == pytest.approx((3 * v1 @ v1 + v2 @ v2) / 2 - 1.5 / np.hypot(*r2 - r1))
    spin = 3 * np.linalg.det([r1, v1]) + np.linalg.det([r2, v2])
    assert PAIR.angular_momentum(x) == pytest.approx(spin)


def test_an_orbit_with_another_mu_is_refused():
    with pytest.raises(ValueError, match=r"got mu = 1\.5, expected = 2\.0"):
        PAIR.orbits(ap.Orbit.from_elements(mu=1.5, q=1, e=0))
