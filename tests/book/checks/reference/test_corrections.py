"""The claims of docs/reference/corrections.md."""

from math import cos, exp, log, sqrt

import numpy as np
from scipy.integrate import quad

import apsides as ap
from tests.book.checking import claim, close


@claim("Equations 9.5.14, 9.5.16 and 9.5.24 are right.")
def test_equations_9_5_14_9_5_16_and_9_5_24_are_right():
    m1, m2, h, energy = 3, 1, 2 * 1.1, 0.75 * (0.3**2 + 1.1**2) / 2 - 3 / 2
    orbit, h2 = ap.Orbit.from_state([2, 0], [0.3, 1.1], mu=4), h * (3 / 4) ** 2
    assert close(sqrt(1 + 2 * energy * h2**2 * (m1 + m2) ** 3 / (m1**5 * m2)), orbit.e)
    assert close(h2**2 * (m1 + m2) ** 2 / m1**3, orbit.p * 3 / 4)
    assert close(sqrt(1 + 2 * energy * h**2 / (m1 * m2 * (m1 + m2))), orbit.e)


@claim("With any other $e$ it too moves the root")
def test_with_any_other_e_it_too_moves_the_root():
    for e in (1.5, 3):
        w = exp(ap.hyperbolic_anomaly(3, e))
        top, bottom = 2 * w * (e - w * (1 - 3 - log(w))), w * (e * w - 2)
        assert close(top / (bottom + e), w)
        assert not close(top / (bottom + 2), w, rel=1e-3)


@claim("just above that $c_3$ keeps as few as five digits")
def test_just_above_that_c_3_keeps_as_few_as_five_digits():
    z = np.outer([1, -1], np.geomspace(1e-10, 1e-9, 1000)).ravel()
    closed = [ap.methods.stumpff_closed(x).c3 for x in z]
    assert 3e-6 < max(abs(closed / ap.stumpff(z).c3 - 1)) < 2e-5


@claim("the method takes four to six steps, and Newton's five to seven")
def test_the_method_takes_four_to_six_steps_and_newtons_five_to_seven():
    C = 6 * 1.2025 / 2**1.5
    root, multiples = ap.parabolic_anomaly(C / 3), [3 / 7] + [k / 20 for k in range(1, 16)]
    two, newton = (
        np.array([way(C, m * C, tolerance=1e-15 / root).steps for m in multiples])
        for way in (ap.methods.barker_two_step, ap.methods.barker_newton)
    )
    assert set(two) == {4, 5, 6}
    assert set(newton) == {5, 6, 7}
    assert set(newton - two) == {0, 1}
    assert sum(newton - two) > 8


@claim("These are probably our copy's alone")
def test_these_are_probably_our_copys_alone():
    e, nu = 2, ap.true_anomaly(3, 2)
    M = [quad(lambda x, k=k: (1 + k * cos(x)) ** -2, 0, nu)[0] * (e**2 - 1) ** 1.5 for k in (1, e)]
    assert not close(M[0], 3)
    assert close(M[1], 3)
    orbit = ap.Orbit.from_elements(mu=1, q=1, e=0.6)
    P = orbit.period
    assert close(2 / P * quad(orbit.distance, 0, P / 2)[0], orbit.a * (1 + 0.6**2 / 2))
    assert close(sqrt(2) / sqrt(2 - 0.4 * 2), 1 / orbit.speed_at_distance(2))
    # In turn, the loops give the value in Mansfield's own check; nested, they double only once.
    assert close(ap.methods.stumpff_series(0.5).c0, 0.7602446, abs=5e-8)
    assert not close(2 * ap.methods.stumpff_series(0.5 / 16).c0 ** 2 - 1, 0.7602446, abs=0.1)
