"""Orbits from made-up observations. The truth, `ephemeris` and SciPy's solver are the judges."""

import pickle

import numpy as np
import pytest
from numpy.random import default_rng
from scipy.optimize import least_squares

import apsides as ap
from tests.library.sightings import (
    ARCSECOND,
    KINDS,
    MU,
    NOISE,
    SITE,
    START,
    body,
    chi_square,
    fitted,
    nights,
    observed,
    residuals,
    sky,
)

MONTH = nights(0, 9, 17, 30)
CENTRE = ap.Site.from_code("500")
ASTEROID = body("main belt", default_rng(1))
SEEN = observed(ASTEROID, MONTH, default_rng(2))


def conic(q, e, days, inc=0.4):
    """An orbit whose perihelion is so many days after START."""
    angles = {"inc": inc, "node": 1.0, "argp": 2.0}
    return ap.Orbit.from_elements(mu=MU, q=q, e=e, tp=START + days, epoch=START, **angles)


def state(orbit, t=START, planets=True):
    return np.hstack((ap.osculating(orbit, t) if planets else orbit).state(t))


def remade(seen, **changes):
    given = {x: getattr(seen, x) for x in ("t", "ra", "dec", "site", "sigma")}
    return ap.Observations(**given | changes)


@pytest.fixture(scope="module")
def fit():
    return fitted(SEEN)


@pytest.mark.parametrize(
    ("truth", "t"),
    [
        pytest.param(conic(2.5, 0, 0), MONTH, id="circle"),
        pytest.param(conic(1.5, 1, 50, inc=2.8), MONTH, id="retrograde parabola"),
        pytest.param(conic(1.5, 80, 10), MONTH, id="220 km/s"),
        pytest.param(conic(2.2, 0.2, 40, inc=0), MONTH, id="in the ecliptic"),
        pytest.param(conic(0.02, 0.9999, 14), nights(0, 4, 24, 30), id="round the Sun"),
        pytest.param(conic(0.7, 0.3, 0), nights(0, 5, 12, 20, 400, 410, 1500), id="four turns"),
        pytest.param(conic(35, 0.2, 900), nights(0, 40, 365, 700), id="beyond Neptune"),
    ],
)
@pytest.mark.parametrize(("planets", "rms"), [(False, 1e-5), (True, 1e-3)])
def test_exact_observations_give_back_the_orbit(truth, t, planets, rms):
    fit = fitted(observed(truth, t, planets=planets), planets=planets)
    assert fit.determined
    assert fit.used.all()
    assert fit.rms < rms * ARCSECOND
    found, expected = (state(x, planets=planets) for x in (fit.orbit, truth))
    assert found == pytest.approx(expected, rel=1e-6, abs=1e-8)


def test_the_best_conic_may_be_a_straight_fall():
    truth = conic(0, 1, 300)
    fit = fitted(observed(truth, MONTH, planets=False), planets=False)
    assert state(fit.orbit, planets=False) == pytest.approx(
        state(truth, planets=False), rel=1e-6, abs=1e-8
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("days", [(0,), (0, 1, 2, 5)], ids=["an hour", "five days"])
def test_it_fits_as_well_as_the_truth_and_is_sure_only_when_right(kind, days):
    rng = default_rng([len(kind), len(days)])
    truth = body(kind, rng)
    seen = observed(truth, nights(*days), rng)
    fit = fitted(seen)
    assert chi_square(fit.orbit, seen) < chi_square(truth, seen) + 1
    assert len(days) > 1 or not fit.determined
    if fit.determined:
        assert sky(fit.orbit, START).distance == pytest.approx(sky(truth, START).distance, rel=0.1)


def test_the_minimum_and_the_covariance_are_scipys():
    seen = remade(SEEN, sigma=NOISE * default_rng(3).uniform(1, 2, (12, 2)))
    fit = fitted(seen, epoch=START + 100)
    units = np.repeat([1, 0.01], 3)

    def misses(x):
        orbit = ap.Orbit.from_state(*(x * units).reshape(2, 3), mu=MU, epoch=START + 100)
        return (residuals(orbit, seen) / seen.sigma).ravel()

    best = least_squares(misses, state(ASTEROID, START + 100) / units, "3-point", xtol=1e-13)
    covariance = np.linalg.inv(best.jac.T @ best.jac) * np.outer(units, units)
    errors = np.sqrt(np.diag(covariance))
    assert fit.orbit.epoch == START + 100
    assert abs((state(fit.orbit, START + 100) - best.x * units) / errors).max() < 1e-3
    assert abs((fit.covariance - covariance) / np.outer(errors, errors)).max() < 1e-3


def test_residuals_are_those_of_ephemeris_in_the_order_given_from_any_sites():
    rng = default_rng(4)
    site = ap.Site.from_code(["G96", "500", "568", "K91"] * 3)
    seen = observed(body("near-Earth", rng), rng.permutation(MONTH), rng, site)
    fit = fitted(seen)
    assert fit.residuals == pytest.approx(residuals(fit.orbit, seen), abs=1e-4 * ARCSECOND)
    assert fit.rms == pytest.approx(np.sqrt(np.mean(fit.residuals**2)))
    assert fit.orbit.epoch in seen.t


def test_an_observer_in_space():
    # Straight above the pole, a site is a spacecraft. At J2000 the pole is the z axis, to 10″.
    t = MONTH - START + 2451545
    orbit = ap.Orbit.from_state(*np.multiply(ap.planet("Earth", t[0] + 9), 1.05), mu=MU, epoch=t[0])
    seen = observed(orbit, t, site=ap.Site(latitude_deg=90, longitude_deg=0, height_m=5e7))
    offset = [0, 0, (5e4 + 6356.752) / ap.constants.AU_KM]
    fit = fitted(remade(seen, site="500", offset=offset))
    assert sky(fit.orbit, t[0]).dec == pytest.approx(sky(orbit, t[0]).dec, abs=0.05 * ARCSECOND)


def test_a_track_over_the_pole():
    r = ap.planet("Earth", START + 9).r + ap.to_ecliptic([0, 0, 0.3])
    truth = ap.Orbit.from_state(r, [-0.014, 0.008, 0.001], mu=MU, epoch=START + 9)
    seen = observed(truth, MONTH)
    assert np.degrees(seen.dec.max()) > 89.98
    assert state(fitted(seen).orbit) == pytest.approx(state(truth), abs=1e-8)


def test_the_same_observations_give_the_same_fit_in_any_order(fit):
    again = fitted(SEEN[::-1])
    assert state(again.orbit).tolist() == state(fit.orbit).tolist()
    assert again.residuals[::-1].tolist() == fit.residuals.tolist()


@pytest.mark.parametrize(
    "spoilt", [{0: 60}, {7: -5}, {11: 7200}, {0: 40_000}, {2: 30, 6: 30}], ids=str
)
def test_bad_observations_and_no_others_are_left_out(spoilt):
    errors = np.array([spoilt.get(i, 0) for i in range(12)])
    fit = fitted(observed(ASTEROID, MONTH, default_rng(2), spoilt=errors))
    assert fit.used.tolist() == (errors == 0).tolist()
    assert fit.determined
    assert fit.residuals[:, 1] / ARCSECOND == pytest.approx(errors, abs=1.5)


def test_a_sigma_that_is_too_small_is_widened_and_then_refused(fit):
    low = fitted(remade(SEEN, sigma=NOISE / 2.5))
    widened = fit.covariance * chi_square(fit.orbit, SEEN) / (24 - 6)
    assert low.covariance == pytest.approx(widened, rel=1e-2)
    with pytest.raises(ValueError, match=r"no orbit about the Sun.*times their sigma"):
        ap.fit_orbit(remade(SEEN, sigma=NOISE / 10))


@pytest.mark.parametrize(("count", "words"), [(40, "7 of the 40"), (100, "the end of the arc")])
def test_a_body_that_was_pulled_aside_is_not_hidden_by_leaving_observations_out(count, words):
    pull = 20 * np.maximum(np.arange(count) + 8 - count, 0)
    seen = observed(ASTEROID, START + np.linspace(0, 40, count), default_rng(6), spoilt=pull)
    with pytest.raises(ValueError, match=f"has to leave out {words}"):
        ap.fit_orbit(seen)


def test_a_short_arc_says_what_is_open():
    with pytest.warns(UserWarning, match="leave the distance uncertain") as caught:
        fit = ap.fit_orbit(SEEN[:3])
    assert caught[0].filename == __file__
    assert str(caught[0].message) in " ".join(str(fit).split())


def test_three_observations_may_have_two_exact_orbits_and_start_picks_one():
    truth = conic(1.2, 0.4, 30)
    seen = observed(truth, START + np.array([0.0, 10, 20]), sigma=0.01 * ARCSECOND)
    with pytest.warns(UserWarning, match="Another orbit fits about as well"):
        fit = ap.fit_orbit(seen)
    both = ap.Orbit.concatenate([fit.orbit, fit.alternatives])
    assert chi_square(both[:, None], seen).max() < 1e-4
    assert abs(both.q - truth.q).min() < 1e-6 < 0.05 < np.ptp(both.q)
    for start in both:
        assert fitted(seen, start=start).orbit.q == pytest.approx(start.q, abs=1e-6)


def test_an_orbit_that_keeps_the_earth_company_is_no_rival():
    # These observations are also fitted exactly by an orbit like the Earth's, some 0.003 au away.
    rng = default_rng(0)
    truth = [body(kind, rng) for kind in [*KINDS] * 2][8]
    fit = fitted(observed(truth, START + np.array([0.0, 8, 20]), site=CENTRE, sigma=None))
    assert fit.determined
    assert ap.osculating(fit.orbit, START).e == pytest.approx(truth.e, abs=1e-5)


def test_start_links_observations_that_are_turns_apart_and_a_poor_one_does_no_harm(fit):
    truth, near = conic(0.7, 0.3, 0), conic(0.7001, 0.3, 0.1)
    seen = observed(truth, START + np.array([0.0, 500, 1100, 1900, 2400]))
    assert state(fitted(seen, start=near).orbit) == pytest.approx(state(truth), abs=1e-8)
    planar = ap.Orbit.from_elements(mu=MU, q=9, e=0.1)
    assert state(fitted(SEEN, start=planar).orbit) == pytest.approx(state(fit.orbit), abs=1e-5)


def test_a_determined_sample_has_the_covariance(fit):
    cloud = fit.sample(4000, seed=1)
    away = state(cloud, fit.orbit.epoch) - state(fit.orbit, fit.orbit.epoch)
    white = np.linalg.solve(np.linalg.cholesky(fit.covariance), away.T)
    assert white @ white.T / 4000 == pytest.approx(np.eye(6), abs=0.1)
    assert set(cloud.epoch) == {fit.orbit.epoch}
    assert fit.sample(3, seed=1).q.tolist() == fit.sample(3, seed=1).q.tolist()
    assert fit.sample(0).shape == fit.alternatives.shape == (0,)


def test_on_a_short_arc_the_sample_fits_the_observations_and_surrounds_the_truth():
    ranks = []
    for seed, kind in enumerate(["near-Earth", "main belt", "comet"] * 2, 100):
        rng = default_rng(seed)
        truth = body(kind, rng)
        seen = observed(truth, nights(*range(1 + seed % 2)), rng)
        fit = fitted(seen)
        cloud = fit.sample(100, seed)
        assert len(set(cloud.q)) > 95
        excess = chi_square(cloud[:, None], seen) - chi_square(fit.orbit, seen)
        assert 3 < excess.mean() < 8  # as chi-square, with 4 to 6 degrees of freedom
        assert excess.max() < 40  # which passes this once in two million
        ours, true = sky(cloud, START + 30), sky(truth, START + 30)
        ranks.append([np.mean(ours.distance < true.distance), np.mean(ours.dec < true.dec)])
    # The truth should rank like any one of the draws: rarely at the edge, nor always in the middle.
    edge = 2 * abs(np.array(ranks) - 0.5)
    assert np.mean(edge < 0.9) >= 0.8
    assert 0.3 <= np.mean(edge < 0.5) <= 0.8


def test_it_prints_pickles_and_cannot_be_changed(fit):
    report = str(fitted(remade(SEEN, name="2099 AB"))).splitlines()
    assert report[0] == "Orbit of 2099 AB, 2025-11-21 to 2025-12-21"
    assert report[1] == f'12 of 12 observations used, rms {fit.rms / ARCSECOND:.2f}"'
    assert report[-1] == "The orbit is determined."
    copy = pickle.loads(pickle.dumps(fit))
    assert (str(copy), copy.sample(1, 1).q) == (str(fit), fit.sample(1, 1).q)
    with pytest.raises(AttributeError):
        fit.determined = False
    for each in (fit, copy):
        assert not any(x.flags.writeable for x in (each.residuals, each.used, each.covariance))
    assert b"apsides.fit._" not in pickle.dumps(fit)


def test_slips_with_a_fit_get_advice(fit):
    for call in (ap.ephemeris, ap.osculating, lambda x, t: ap.closest_approach(x, "Mars", t, t)):
        with pytest.raises(TypeError, match=r"got Fit: pass its \.orbit"):
            call(fit, START)
    with pytest.raises(ValueError, match="epoch must be a Julian date"):
        ap.fit_orbit(SEEN, epoch=20251201)


def test_the_plot_has_every_residual():
    plt = pytest.importorskip("matplotlib.pyplot")
    fit = fitted(observed(ASTEROID, MONTH, default_rng(2), spoilt=60 * (np.arange(12) == 4)))
    ax = ap.plot.residuals(fit, ms=6, c="red")
    _, east, _, north, bad = ax.lines
    assert east.get_ydata() == pytest.approx(fit.residuals[fit.used, 0] / ARCSECOND)
    assert north.get_xdata() == pytest.approx(np.delete(MONTH, 4) - START)
    assert bad.get_xydata() == pytest.approx(np.array([[9.02, 60]]), abs=1)
    assert [x.get_text() for x in ax.get_legend().texts] == ["east", "north", "left out"]
    plt.close(ax.figure)


STAR = default_rng(1).normal(1, NOISE, (2, 12))


@pytest.mark.parametrize(
    ("seen", "options", "words"),
    [
        (SEEN[:2], {}, "at least three different observations; got 2"),
        (SEEN[[0, 0, 5, 5]], {}, "at least three different observations; got 2"),
        (remade(SEEN, name="J009S"), {}, "a planet's moon"),
        (remade(SEEN, name="S/2003 J 2"), {}, "a planet's moon"),
        (remade(SEEN, name="Saturn 9"), {}, "a planet's moon"),
        (SEEN, {"epoch": 4e6}, "600 BC to AD 4900"),
        (SEEN[:0], {}, "at least three different observations; got 0"),
        (remade(SEEN, t=[START] * 12), {}, "all at one instant"),
        (remade(SEEN, ra=STAR[0], dec=STAR[1]), {}, "does not move"),
        (remade(SEEN, name=["Vesta", "Juno"] * 6), {}, r"2 bodies: Vesta, Juno.*seen\['Vesta'\]"),
        ("ceres.obs", {}, "read_observations; got str"),
        (SEEN, {"epoch": 2026}, "epoch must be a Julian date"),
        (SEEN, {"epoch": MONTH}, "epoch must be one number"),
        (SEEN, {"start": ap.Orbit.concatenate([ASTEROID] * 2)}, "one Orbit"),
        (SEEN, {"start": ap.Orbit.from_elements(mu=1, q=1, e=0)}, "start must have the Sun's mu"),
        (SEEN, {"start": conic(np.nan, 0, 0)}, "NaN"),
    ],
)
def test_bad_input_is_named(seen, options, words):
    with pytest.raises((ValueError, TypeError), match=words):
        ap.fit_orbit(seen, **options)


def test_observations_that_no_body_could_have_are_refused():
    rng = default_rng(1)
    t = START + rng.uniform(0, 1, 6)
    seen = ap.Observations(t=t, ra=rng.uniform(0, 6, 6), dec=rng.uniform(-1, 1, 6), site=SITE)
    with pytest.raises(ValueError, match="no orbit about the Sun was found"):
        ap.fit_orbit(seen)
