"""Which motion an orbit is given by default, when there is no answer, and what the user is told."""

import pickle

import numpy as np
import pytest

import apsides as ap
from tests.library.sky_samples import (
    DATA,
    KM,
    MU,
    NOW,
    ROCK,
    apart,
    beside,
    by_dop853,
    by_plain_iteration,
    carried,
    centre,
    gap,
    solar,
    table,
)

pytestmark = pytest.mark.filterwarnings("error")
MJD = 2400000.5
SHAPE = {"q": 1.3, "e": 0.5, "inc": 10, "node": 20, "argp": 30}
UNDATED = solar(**SHAPE, tp=NOW)
HALF = UNDATED.period / 2


def sky(body, t, **options):
    return ap.ephemeris(body, t, **options).distance


def nearest(body, t, **options):
    return ap.closest_approach(body, "Earth", np.subtract(t, 1), t, **options).distance


def second(body, t, **options):
    return ap.closest_approach(ROCK, body, np.subtract(t, 1), t, **options).distance


def elements(body, t):
    later = ap.osculating(body, t)
    return getattr(later, "orbits", later).q


ALL = pytest.mark.parametrize("ask", [sky, nearest, second, elements])
BOTH = pytest.mark.parametrize("ask", [sky, nearest])


@pytest.fixture(autouse=True)
def no_floating_point_error():
    with np.errstate(all="raise"):
        yield


def warned(words, call, *arguments):
    """The result of a call that must give one warning, which points to the caller."""
    with pytest.warns(ap.ApsidesWarning, match=words) as caught:
        result = call(*arguments)
    assert [x.filename for x in caught] == [__file__]
    return result


@pytest.mark.parametrize("days", [-900, 200])
def test_an_orbit_with_an_epoch_is_integrated_from_it(days):
    with np.errstate(all="ignore"):
        path = by_dop853(ROCK, days - 1 if days < 0 else days)
    expected = by_plain_iteration(lambda x: path(days + x)[0], NOW + days)
    found, conic = (ap.ephemeris(ROCK, NOW + days, planets=x) for x in (True, False))
    assert apart((found.ra, found.dec), expected[:2]) < 1e-3
    assert gap(found, conic) > 1
    assert ap.closest_approach(ROCK, "Sun", NOW + days, NOW + days).distance == pytest.approx(
        np.linalg.norm(path(days)[0]), abs=0.3 * KM
    )


@BOTH
def test_with_no_epoch_it_keeps_to_its_conic_for_half_a_revolution(ask):
    t = NOW + np.array([2 - HALF, 0, HALF - 1])
    assert ask(UNDATED, t) == pytest.approx(ask(UNDATED, t, planets=False), rel=1e-12)
    for e in (1, 1.5):
        comet = solar(q=1, e=e, tp=NOW - 20_000)
        assert ask(comet, NOW) == pytest.approx(ask(comet, NOW, planets=False), rel=1e-12)


@BOTH
def test_a_files_row_says_that_it_has_no_epoch(ask):
    rows = table(f"Dated,{NOW},2,0.3,1,2,3,{NOW},,", f"Blank,,1.3,0.5,10,20,30,{NOW},,")
    found = warned("^The file gives no epoch for Blank, so the planets", ask, rows, NOW + 300)
    assert found == pytest.approx([ask(rows["Dated"], NOW + 300), ask(UNDATED, NOW + 300)], 1e-12)
    joined = pickle.loads(pickle.dumps(ap.Orbit.concatenate([ROCK, UNDATED, rows["Blank"]])))
    warned(r"no epoch for `(body|a)\[2\]`, so", ask, joined, NOW)
    ask(rows, NOW, planets=False)


@BOTH
@pytest.mark.parametrize("days", [HALF + 0.5, -HALF - 0.5, 6 * HALF])
def test_with_no_epoch_there_is_no_answer_further_from_perihelion(ask, days):
    with pytest.raises(ValueError, match=r"no epoch.*half a revolution.*epoch=.*planets=False"):
        ask(UNDATED, NOW + days)
    assert ask(UNDATED, NOW + days, planets=False) > 0
    assert ask(solar(**SHAPE, tp=NOW, epoch=NOW), NOW + days) > 0
    found = warned("half a revolution.*NaN", ask, UNDATED, [NOW, NOW + days])
    assert np.isnan(found).tolist() == [False, True]


@pytest.mark.parametrize("days", [(0, 1.2 * HALF), (-1.2 * HALF, 0), (-9 * HALF, 9 * HALF)])
def test_a_search_is_not_answered_from_part_of_its_interval(days):
    with pytest.raises(ValueError, match="half a revolution"):
        ap.closest_approach(UNDATED, "Earth", *np.add(NOW, days))


@BOTH
def test_a_mixed_catalogue_gives_one_warning_and_keeps_its_good_rows(ask):
    rows = table(
        f"Dated,{NOW - 500},2,0.3,1,2,3,{NOW},,",
        f"Near,,1.3,0.5,10,20,30,{NOW},,",
        *(f"Far {i},,1.3,0.5,10,20,30,{NOW - 5000},," for i in range(5)),
    )
    words = "no answer for Far 0, Far 1, Far 2, and 2 more, since.*NaN.*no epoch for Near, so"
    found = warned(words, ask, rows, NOW)
    expected = [ask(rows["Dated"], NOW), ask(UNDATED, NOW), *[np.nan] * 5]
    assert found == pytest.approx(expected, rel=1e-12, nan_ok=True)


@ALL
@pytest.mark.parametrize("t", [NOW - MJD, 2026.5, 1.4e6, 3.6e6, 1e8])
def test_no_answer_on_a_date_beyond_the_series(ask, t):
    with pytest.raises(ValueError, match=r"must be a Julian date.*600 BC to AD 4900.*MJD, add"):
        ask(ROCK, t)
    found = warned(r"must be a Julian date.* at index 1\. Those .* NaN", ask, ROCK, [NOW, t])
    assert found == pytest.approx([ask(ROCK, NOW), np.nan], rel=1e-12, nan_ok=True)


def state_of(name, **epoch):
    return ap.Orbit.from_state(*ap.planet(name, NOW - 900), mu=MU, **epoch)


REFUSED = {
    "both MJDs": (solar(**SHAPE, tp=60900.0, epoch=61000.0), r"MJD\), add 2400000\.5"),
    "tp an MJD": (solar(**SHAPE, tp=60900.0, epoch=NOW), "MJD"),
    "tp an MJD, no epoch": (solar(**SHAPE, tp=60900.0), "MJD"),
    "tp an MJD, on a long orbit": (solar(q=1, e=0.9999, tp=60900.0, epoch=NOW), "MJD"),
    "epoch an MJD": (solar(**SHAPE, tp=NOW, epoch=61000.0), "MJD"),
    "M, no epoch": (solar(**SHAPE, M=20), "mean anomaly needs its date, as epoch="),
    "ancient epoch": (solar(**SHAPE, M=20, epoch=1.4e6), "600 BC to AD 4900"),
    "Jupiter, no epoch": (state_of("Jupiter"), "For a planet, pass its name"),
    **{
        name: (state_of(name, epoch=NOW - 900), "starts inside.*pass its name")
        for name in ("Mercury", "Earth", "EMB", "Jupiter", "Neptune")
    },
    "Moon": (ap.Orbit.from_state(*centre("Moon", NOW), mu=MU, epoch=NOW), "starts inside"),
    "under the ground": (beside("Earth", 6000, 20), "starts inside"),
    "in the Sun": (solar(q=0.001, e=1, tp=NOW, epoch=NOW), "starts inside"),
    "a with e = 1": (solar(e=1, a=1, tp=NOW - 50), "straight fall.*give e=1 with q"),
    "the same, dated": (solar(e=1, a=1, tp=NOW - 50, epoch=NOW), "straight fall"),
}


@ALL
@pytest.mark.parametrize(("orbit", "words"), REFUSED.values(), ids=REFUSED)
def test_orbits_that_get_no_answer(ask, orbit, words):
    with pytest.raises(ValueError, match=f"^There is no answer for the .*body, since.*{words}"):
        ask(orbit, NOW)
    found = warned(rf"\[0\]`, since.*{words}", ask, ap.Orbit.concatenate([orbit, ROCK]), NOW)
    assert found == pytest.approx([np.nan, ask(ROCK, NOW)], rel=1e-12, nan_ok=True)


@BOTH
def test_the_advice_in_those_refusals_works(ask):
    assert ask(solar(**SHAPE, tp=60900.0 + MJD, epoch=61000.0 + MJD), 61407.0 + MJD) > 0
    assert ask(solar(**SHAPE, M=20, epoch=NOW), NOW) > 0
    assert ask(solar(e=1, q=1, tp=NOW - 50), NOW) > 0
    jupiter = ask(state_of("Jupiter", epoch=NOW - 900), NOW, planets=False)
    assert ask("Jupiter", NOW) == pytest.approx(jupiter, rel=1e-3)
    fall = ap.Orbit.from_state([2, 0, 0], [0, 0, 0], mu=MU, epoch=NOW)
    assert fall.q == 0
    assert ask(fall, NOW + 9) == pytest.approx(ask(fall, NOW + 9, planets=False), rel=1e-6)


def test_a_distant_body_may_have_its_perihelion_beyond_the_series():
    far = solar(a=900, e=0.5, M=60, epoch=NOW)
    again = solar(a=900, e=0.5, tp=far.tp, epoch=NOW)
    assert far.tp < 1.5e6
    assert sky(again, NOW + 9) == pytest.approx(sky(far, NOW + 9), rel=1e-12)


@pytest.mark.parametrize(
    ("mu", "epoch"), [(1.0, NOW), (MU * 1.1, NOW), (398600.0, 0.0), (MU, 0.0), (MU, 61000.0)]
)
def test_two_orbits_that_are_not_in_the_real_sky_keep_to_their_conics(mu, epoch):
    inner, outer = ap.Orbit.from_elements(mu=mu, q=[50, 60], e=0, tp=epoch + 9, epoch=epoch)
    assert ap.closest_approach(inner, outer, epoch, epoch + 20).distance == pytest.approx(10, 1e-13)


@ALL
def test_nan_and_empty_arrays_are_quiet(ask):
    some = solar(q=[[2], [np.nan], [2], [2]], e=0.1, epoch=[[NOW], [NOW], [np.nan], [NOW + 9]])
    known = ~np.isnan(ask(some, [NOW + 5, np.nan]))
    assert known.tolist() == [[True, False], [False, False], [False, False], [True, False]]
    assert np.isnan([ask(ROCK, np.nan), ask(some[1, 0], NOW)]).all()
    assert (ask(some, []).shape, ask(some[:0], NOW).shape) == ((4, 0), (0, 1))
    assert ask(table(f"One,{NOW},2,0.3,1,2,3,{NOW},,")[:0], NOW).shape == (0,)


def test_the_warning_on_the_years_comes_before_the_work(monkeypatch):
    monkeypatch.setattr("apsides.planets._trajectory.integrate", None)
    for ask in (sky, nearest, elements):
        with pytest.raises(ap.ApsidesWarning, match="outside the years 1000 to 3000"):
            ask(ROCK, ap.julian_date(4800, 1, 1))
    with pytest.raises(ValueError, match="t1 must be a Julian date"):
        ap.closest_approach(ROCK, "Earth", NOW, NOW + 1e8)


@pytest.mark.parametrize("year", [1850, 2150])
def test_a_pass_of_the_earth_outside_its_series_years_brings_a_warning(year):
    def before(km, year):
        with np.errstate(all="ignore"):
            return carried(beside("Earth", km, 15, ap.julian_date(year, 1, 1)), -40)

    near, far, today = before(1e6, year), before(6e7, year), before(1e6, 2050)
    warned("within 0.1 au of the Earth outside the years 1900", elements, near, near.epoch + 80)
    for orbit, days in ((near, 5), (far, 80), (today, 80)):
        elements(orbit, orbit.epoch + days)


def test_an_old_pass_of_the_earth_is_told_of_on_a_date_that_is_in_range():
    old = beside("Earth", 1e6, 15, ap.julian_date(1899, 6, 1))
    warned("^The path of the body comes within 0.1 au", sky, old, "1901-01-01")


@pytest.mark.outside
def test_67p_six_years_on():
    found = ap.ephemeris(ap.read_elements(DATA / "sbdb_67P_epoch2015.json"), "2021-10-31")[0]
    expected = np.radians([15 * (7 + 13 / 60 + 10 / 3600), 26 + 14 / 60])
    assert apart((found.ra, found.dec), expected) < 180


@pytest.mark.outside
def test_the_mpcs_comets_a_year_on():
    comets = ap.read_elements(DATA / "CometEls.txt")
    t = NOW + 362
    found = warned("no epoch", ap.ephemeris, comets, t)
    later = warned("no epoch", ap.osculating, comets, t)
    gaps = gap(found, ap.ephemeris(later, t, planets=False))
    assert np.count_nonzero(gaps < 0.01) == np.isfinite(gaps).sum() > 1000
    assert np.count_nonzero(gap(found, ap.ephemeris(comets, t, planets=False)) > 60) > 100


@pytest.mark.outside
def test_jpls_comets_with_no_epoch():
    with pytest.warns(ap.ApsidesWarning, match="full precision"):
        comets = ap.read_elements(DATA / "sbdb_query_comets.csv")  # none of these ever returns
    found = warned("gives no epoch for .* and 2,220 more", sky, comets, NOW)
    assert found == pytest.approx(sky(comets, NOW, planets=False), rel=1e-12)
