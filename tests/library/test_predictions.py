"""Fits among the planets, their errors and their predictions, on made-up observations."""

import re
import warnings

import numpy as np
import pytest
from numpy.random import default_rng

import apsides as ap
from apsides.fit._report import with_error
from tests.library.sightings import (
    ARCSECOND,
    MU,
    NOISE,
    SITE,
    START,
    body,
    fitted,
    nights,
    observed,
    sky,
)

KM = 1 / ap.constants.AU_KM
ASTEROID = body("main belt", default_rng(1))
SEEN = observed(ASTEROID, nights(0, 9, 17, 30), default_rng(2))


@pytest.fixture(scope="module")
def fit():
    return fitted(SEEN)


def offsets(found, centre):
    """East and north, on a last axis."""
    return np.stack([np.sin(found.ra - centre.ra) * np.cos(centre.dec), found.dec - centre.dec], -1)


def in_sigmas(found, predicted):
    (east, north), (major, minor, angle) = offsets(found, predicted).T, predicted.ellipse
    along, across = (east * np.sin(x) + north * np.cos(x) for x in (angle, angle + np.pi / 2))
    return np.stack([along / major, across / minor], -1)


def passing(km, days):
    """A body that, but for the Earth's attraction, would pass it at this distance and 9 km/s."""
    r, v = ap.planet("Earth", START + days)
    inwards, up = -r / np.linalg.norm(r), np.array([0, 0, 1])
    then = ap.Orbit.from_state(
        r + km * KM * up, v + 9 * 86400 * KM * inwards, mu=MU, epoch=START + days
    )
    return ap.Orbit.from_state(*then.state(START), mu=MU, epoch=START)


def as_table(seen, times=None, **columns):
    """The observations as ADES, with any more columns."""
    t = seen.t - 69.184 / 86400 if times is None else times
    stamps = np.datetime64("2000-01-01T12") + ((t - 2451545) * 864e8).astype("timedelta64[us]")
    table = {
        "obsTime": stamps,
        "ra": np.degrees(seen.ra),
        "dec": np.degrees(seen.dec),
        "stn": "G96",
    }
    table |= {"rmsRA": 0.3, "rmsDec": 0.3} | columns
    rows = zip(*(np.broadcast_to(x, len(seen)) for x in table.values()), strict=True)
    return ap.read_observations("\n".join(",".join(map(str, x)) for x in [table, *rows]))


def test_many_apparitions_are_fitted_where_no_conic_is_and_predict_the_next():
    t = nights(*np.add.outer(430 * np.arange(5), [0, 8, 21, 40]).ravel())
    seen = observed(ASTEROID, t, default_rng(3), spoilt=1800 * (np.arange(len(t)) == len(t) - 1))
    with pytest.raises(ValueError, match=r"no two-body orbit.*leave out planets=False"):
        ap.fit_orbit(seen, planets=False)
    fit = fitted(seen)
    assert fit.determined
    assert fit.used.tolist() == [True] * (len(t) - 1) + [False]
    predicted = fit.predict(START + 2200, SITE)
    assert predicted.ellipse.major < ARCSECOND
    assert np.linalg.norm(in_sigmas(sky(ASTEROID, START + 2200), predicted)) < 3.4


def test_a_close_pass_is_fitted_through():
    truth = passing(60_000, 6)
    fit = fitted(observed(truth, nights(0, 2, 4, 5.8, 6.1, 7, 10), default_rng(4)))
    assert fit.determined
    assert fit.used.all()
    found, expected = (
        ap.closest_approach(x, "Earth", START, START + 10) for x in (fit.orbit, truth)
    )
    assert found.distance == pytest.approx(expected.distance, abs=2 * KM)


def test_an_impactor_is_fitted_to_its_end_and_has_no_epoch_beyond():
    truth = passing(3000, 1)
    seen = observed(truth, START + np.linspace(0, 0.96, 20), default_rng(5))
    with pytest.warns(ap.ApsidesWarning, match="hits the Earth"):
        found, expected = (
            ap.closest_approach(x, "Earth", START, START + 2) for x in (fitted(seen).orbit, truth)
        )
    assert found.t == pytest.approx(expected.t, abs=1 / 86400)
    with pytest.raises(ValueError, match="epoch must be a date that the body reaches"):
        ap.fit_orbit(seen, epoch=START + 2)


def test_an_epoch_far_from_the_arc_gives_the_orbit_that_osculates_then(fit):
    then = START + 7305
    far, expected = fitted(SEEN, epoch=then), ap.osculating(fit.orbit, then)
    assert far.orbit.state(then).r == pytest.approx(expected.state(then).r, abs=1e-6)
    assert np.linalg.norm(fit.orbit.state(then).r - expected.state(then).r) > 0.01
    cloud = far.sample(300, seed=1)
    assert set(cloud.epoch) == {then}
    assert cloud.inc.std() == pytest.approx(far.errors["inc"], rel=0.15)


def test_the_errors_and_the_ellipse_are_the_scatter_of_repeated_fits(fit):
    rng, later = default_rng(6), START + 400
    fits = [fitted(observed(ASTEROID, SEEN.t, rng)) for _ in range(40)]
    orbits = ap.Orbit.concatenate([x.orbit for x in fits])
    assert list(fit.errors) == ["q", "e", "inc", "node", "argp", "tp"]
    for name, error in fit.errors.items():
        assert getattr(orbits, name).std() == pytest.approx(error, rel=0.35)
    scatter = in_sigmas(sky(orbits, later), fit.predict(later, SITE)).std(0)
    assert scatter == pytest.approx([1, 1], rel=0.35)


def test_the_ellipse_is_the_spread_of_the_sample(fit):
    scaled = in_sigmas(sky(fit.sample(1000, seed=2), START + 100), fit.predict(START + 100, SITE))
    assert scaled.T @ scaled / 1000 == pytest.approx(np.eye(2), abs=0.1)


@pytest.mark.filterwarnings("ignore:On the way.*hits the Earth")  # the draws vary with the platform
def test_after_one_night_the_ellipse_outlines_the_sample():
    fit = fitted(SEEN[:3])
    scaled = in_sigmas(sky(fit.sample(300, seed=2), START + 2), fit.predict(START + 2, SITE))
    assert np.isnan(scaled).mean() <= 0.01
    assert 0.1 < np.nanmedian(abs(scaled), axis=0).min() < 1
    assert np.mean(np.linalg.norm(scaled, axis=1) < 3.4) > 0.85


def test_a_prediction_is_an_ephemeris_of_any_shape(fit):
    t, sites = (
        START + np.array([50, np.nan, 300]),
        ap.Site(latitude_deg=[[0], [40]], longitude_deg=9),
    )
    predicted, plain = fit.predict(t, sites), ap.ephemeris(fit.orbit, t, sites)
    np.testing.assert_array_equal(predicted.ra, plain.ra)
    assert plain.ellipse is None
    assert np.isnan(predicted.ellipse).tolist() == [[[False, True, False]] * 2] * 3
    one = fit.predict(t[2], ap.Site(latitude_deg=40, longitude_deg=9))
    assert one.ellipse == pytest.approx(predicted[1, 2].ellipse)
    assert type(one.ellipse.major) is float
    assert str(one).split()[-3:][0] == f"{60 * np.degrees(one.ellipse.major):.2g}'"
    assert list(predicted.columns)[-3:] == ["major", "minor", "position_angle"]
    assert fit.predict([]).ellipse.major.shape == (0,)


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0.5603, 0.181, "0.56 ± 0.18"),
        (6.7953, 0.21, "6.8 ± 0.2"),
        (2464123.4, 1290, "2464100 ± 1300"),
        (-0.0004, 0.03, "0.00 ± 0.03"),
        (252.0, 4e7, "unknown"),
        (1.23456, 0.0996, "1.23 ± 0.10"),
    ],
)
def test_a_value_has_no_more_digits_than_its_error_allows(value, error, text):
    assert with_error(value, error) == text


def test_the_report_gives_every_element_its_error(fit):
    shown = dict(re.findall(r"(?m)^(\w+) += \S+ ± ([\d.]+)", str(fit)))
    for name, error in fit.errors.items():
        expected = np.degrees(error) if name in ("inc", "node", "argp") else error
        assert float(shown[name]) == pytest.approx(expected, rel=0.25)


@pytest.mark.parametrize("spoilt", [0, 10])
def test_an_orbit_that_rests_on_one_observation_is_not_determined(spoilt):
    t = nights(0, 1, 4, 40)
    seen = observed(ASTEROID, t, default_rng(7), spoilt=spoilt * (t > START + 20))
    with pytest.warns(ap.ApsidesWarning, match="rests on one observation, that of 2025-12-31"):
        assert not ap.fit_orbit(seen[:10]).determined
    assert spoilt or fitted(seen).determined


def test_measuring_that_image_again_does_not_confirm_it():
    t = nights(0, 1, 4, 40)[[*range(10), 9]]
    seen = observed(ASTEROID, t, default_rng(7), spoilt=np.arange(11) == 10)
    with pytest.warns(ap.ApsidesWarning, match="rests on one observation, that of 2025-12-31"):
        assert ap.fit_orbit(seen).used.all()


def test_two_nights_that_are_years_apart_do_not_count_the_revolutions_between():
    seen = observed(ASTEROID, nights(0, 1, 4400, 4401, 4800), default_rng(8))
    with pytest.warns(ap.ApsidesWarning, match="gap of 4,399 days tells how many revolutions"):
        assert not ap.fit_orbit(seen[:12], start=ASTEROID).determined
    assert fitted(seen, start=ASTEROID).determined


def test_repeats_are_left_out_and_do_not_shrink_the_errors(fit):
    with pytest.warns(ap.ApsidesWarning, match="Of the 24 observations, 12 repeat others"):
        twice = ap.fit_orbit(SEEN[np.tile(np.arange(12), 2)])
    assert twice.errors == fit.errors
    assert twice.used.tolist() == [True] * 12 + [False] * 12
    assert twice.residuals[12:].tolist() == fit.residuals.tolist()
    assert "Repeats left out: 12" in str(twice)


def test_a_rough_time_counts_for_less_along_the_track(fit):
    rough = np.arange(12) % 3 == 2
    utc = SEEN.t - 69.184 / 86400
    found = fitted(
        as_table(SEEN, np.where(rough, utc.round(1), utc), precTime=np.where(rough, 100_000, 1))
    )
    assert np.linalg.norm(found.residuals, axis=1).max() > 20 * NOISE
    assert found.used.all()
    assert abs(found.orbit.q - fit.orbit.q) < 2 * found.errors["q"]
    assert fit.errors["q"] < found.errors["q"] < 2 * fit.errors["q"]


def test_correlated_errors_are_weighted_as_such():
    found, rho = fitted(as_table(SEEN, rmsCorr=0.5)), 0.5
    epoch, steps = found.orbit.epoch, np.diag([1e-6] * 3 + [1e-8] * 3)
    states = np.hstack(found.orbit.state(epoch)) + np.array([steps, -steps])[:, :, None]
    plus, minus = sky(
        ap.Orbit.from_state(states[..., :3], states[..., 3:], mu=MU, epoch=epoch), SEEN.t
    )
    J = offsets(plus, minus) / (2 * np.diag(steps)[:, None, None] * NOISE)
    normal = np.einsum("anj,jk,bnk->ab", J, np.linalg.inv([[1, rho], [rho, 1]]), J)
    assert np.diag(found.covariance) == pytest.approx(np.diag(np.linalg.inv(normal)), rel=0.02)


@pytest.mark.parametrize(
    ("ra", "dec", "words"),
    [
        (SEEN.ra / 15, SEEN.dec, "in hours"),
        (np.radians(SEEN.ra), np.radians(SEEN.dec), "in radians"),
    ],
)
def test_a_slip_of_unit_is_asked_about(ra, dec, words):
    with (
        pytest.raises((ValueError, ap.ApsidesWarning), match=words),
        warnings.catch_warnings(action="error"),
    ):
        ap.fit_orbit(ap.Observations(t=SEEN.t, ra=ra, dec=dec, site=SITE, sigma=NOISE))
