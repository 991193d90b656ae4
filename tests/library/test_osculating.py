"""Elements carried under the planets' pull, and the warning that asks for it."""

import io
import pickle
import tracemalloc
import warnings

import erfa
import numpy as np
import pytest
from scipy.integrate import solve_ivp

import apsides as ap
from apsides.planets import _osculating, _pull
from tests.library import mpc_samples
from tests.library.exact import ROOT
from tests.library.sky_samples import CERES, ENCKE, KM, MU, apart, solar

pytestmark = pytest.mark.filterwarnings("error")
DATA = ROOT.parent / "shared/data"
outside = pytest.mark.skipif(not DATA.is_dir(), reason="no real files beside the project")
NOW = 2461041.5
GM = MU / np.array([ratio for ratio, _ in _pull.MASSES.values()])
ROCK = solar(a=2.5, e=0.2, inc=9, node=40, argp=70, M=10, epoch=NOW)


def table(*rows):
    return ap.read_elements(io.StringIO("\n".join(["full_name,epoch,q,e,i,om,w,tp,M1,K1", *rows])))


THREE = table(
    f"New,{NOW},1.5,0.5,10,20,30,{NOW + 50},10,8",
    f"Old,{NOW - 1000},2.5,0.4,40,50,60,{NOW - 900},11,9",
    f"Blank,,3.5,0.3,70,80,90,{NOW - 2000},12,10",
)


def passing(name, km, speed, days):
    """An orbit whose conic goes by a planet at this distance and km/s, some days after NOW."""
    r, v = ap.planet(name, NOW + days)
    r, v = r + km * KM * np.array([0, 0.6, 0.8]), v + speed * 86400 * KM * np.array([1, 0, 0])
    then = ap.Orbit.from_state(r, v, mu=MU, epoch=NOW + days)
    return ap.Orbit.from_state(*then.state(NOW), mu=MU, epoch=NOW)


def by_dop853(orbit, days, moon):
    """The position, from ERFA's series called afresh at each instant, on its equatorial axes."""

    def rates(t, y):
        places = erfa.plan94(orbit.epoch, t, [1, 2, 3, 3, 4, 5, 6, 7, 8])["p"]
        if moon:
            places[2] = erfa.epv00(orbit.epoch, t)[0]["p"]
            places[3] = places[2] + erfa.moon98(orbit.epoch, t)["p"]
        x = np.vstack([-y[:3], places - y[:3], -places])
        weights = np.hstack([GM, GM[1:]]) / np.linalg.norm(x, axis=1) ** 3
        return np.hstack([y[3:], weights @ x])

    start = np.ravel(ap.to_equatorial(orbit.state(orbit.epoch)))
    # Left to choose its steps, DOP853 misses Mercury's shaking of the Sun, and ends 1 km off.
    path = solve_ivp(rates, (0, days), start, "DOP853", rtol=1e-13, atol=1e-15, max_step=10)
    return ap.to_ecliptic(path.y[:3, -1])


@pytest.mark.parametrize(
    ("orbit", "days", "moon", "km"),
    [
        (ROCK, 1500, False, 0.3),
        (ROCK, -1500, False, 0.3),
        (solar(q=0.0055, e=0.9999, inc=144, argp=80, tp=NOW + 20, epoch=NOW), 60, False, 0.1),
        (solar(q=1.3, e=6.0, inc=175, argp=128, tp=NOW - 90, epoch=NOW), -400, False, 0.1),
        (passing("Jupiter", 1.5e6, 6, 60), 200, False, 0.1),
        (passing("Earth", 40_000, 6, 4), 8, True, 0.1),
    ],
    ids=["asteroid", "backwards", "sungrazer", "hyperbola", "past Jupiter", "past the Earth"],
)
def test_against_another_integrator(orbit, days, moon, km):
    expected = by_dop853(orbit, days, moon)
    later = ap.osculating(orbit, NOW + days)
    assert later.epoch == NOW + days
    assert np.linalg.norm(later.state(NOW + days).r - expected) < km * KM
    assert np.linalg.norm(orbit.state(NOW + days).r - expected) > 1000 * km * KM


def test_the_masses_are_jpls():
    jpl = pytest.importorskip("skyfield.data.gravitational_parameters").GM_dict
    expected = np.array([jpl[k] for k in (10, 1, 2, 399, 301, 4, 5, 6, 7, 8)])
    assert GM / MU == pytest.approx(expected / expected[0], rel=1e-6, abs=0)


def test_a_conic_is_kept_when_the_planets_have_no_mass(monkeypatch):
    monkeypatch.setattr(_pull, "_GM", _pull._GM * np.eye(10, 1))
    flat = ap.Orbit.from_elements(mu=1.001 * MU, q=0.3, e=[0, 0.85, 1, 2], tp=NOW + 9, epoch=NOW)
    r, v = ap.osculating(flat, NOW + 1500).state(NOW + 1500)
    assert r[:, :2] == pytest.approx(flat.state(NOW + 1500).r, abs=1e-8)
    assert not np.any([r[:, 2], v[:, 2]])


@pytest.mark.parametrize("shapes", [((3, 1), (5,)), ((3,), (5, 1)), ((4,), (4,)), ((), (2, 3))])
def test_arrays_give_what_single_calls_do(shapes, monkeypatch):
    rng = np.random.default_rng(1)
    epoch = NOW + rng.uniform(-50, 50, shapes[0])
    orbits = solar(q=rng.uniform(1.3, 3, shapes[0]), e=0.5, inc=20, tp=NOW, epoch=epoch)
    t = NOW + rng.choice([-70, -1, 0, 30, 31, 90], shapes[1])
    whole = ap.osculating(orbits, t)
    rows = np.arange(epoch.size).reshape(orbits.shape)
    for (index, row), date in zip(np.ndenumerate(rows + 0 * t), (t + 0 * rows).flat, strict=True):
        one = ap.osculating(orbits[np.unravel_index(int(row), orbits.shape)], date)
        assert whole[index].state(date).r == pytest.approx(one.state(date).r, abs=1e-13)
    for name, value in {"_MOST_BODIES": 2, "_MOST_STATES": 4, "_AT_ONCE": 3}.items():
        monkeypatch.setattr(_osculating, name, value)
    assert ap.osculating(orbits, t).state(t).r == pytest.approx(whole.state(t).r, abs=1e-13)


def test_nothing_nan_and_no_time_at_all():
    assert ap.osculating(ROCK, []).shape == ap.osculating(THREE[:0], NOW).orbits.shape == (0,)
    assert np.isnan(ap.osculating(ROCK, np.nan).q)
    assert np.isnan(ap.osculating(solar(q=np.nan, e=0.1, epoch=NOW), NOW + 1).q)
    some = solar(q=[[2], [np.nan], [2]], e=0.1, epoch=[[NOW], [NOW], [np.nan]])
    with np.errstate(all="raise"):
        later = ap.osculating(some, ["2026-03-01", "NaT"])
    assert np.isnan(later.q).tolist() == [[False, True], [True, True], [True, True]]
    assert np.array_equal(ap.osculating(ROCK, NOW).state(NOW), ROCK.state(NOW))


def test_a_catalogue_keeps_its_names_and_magnitudes():
    with pytest.warns(UserWarning, match="no epoch for Blank, so the time of perihelion"):
        later = ap.osculating(THREE, "2026-06-01")
    t = ap.terrestrial_time("2026-06-01")
    assert list(later) == list(THREE)
    assert later.columns["epoch"].tolist() == [t] * 3
    assert later.columns["magnitude"].tolist() == [10, 11, 12]
    assert np.isfinite(ap.ephemeris(pickle.loads(pickle.dumps(later)), t).magnitude).all()
    assert later["Old"].q == pytest.approx(ap.osculating(THREE["Old"], t).q, abs=1e-12)
    given = solar(q=3.5, e=0.3, inc=70, node=80, argp=90, tp=NOW - 2000, epoch=NOW - 2000)
    assert later["Blank"].q == pytest.approx(ap.osculating(given, t).q, abs=1e-12)


def test_a_hit_spoils_that_body_alone_and_only_afterwards():
    diver = solar(q=0.004, e=1.0, inc=144, tp=NOW + 10, epoch=NOW)
    bodies = [diver, passing("Earth", 3000, 15, 10), passing("Jupiter", 1e4, 9, 10), ROCK]
    words = "index 0, 0.? hits the Sun, .* hits the Earth, .* hits Jupiter. The elements are NaN"
    with pytest.warns(UserWarning, match=words.replace("index 0", r"index \(0")) as caught:
        later = ap.osculating(
            ap.Orbit.concatenate(bodies)[:, None], NOW + np.array([-20, 5, 20, 90])
        )
    assert [x.filename for x in caught] == [__file__]
    assert np.isnan(later.q).tolist() == [[False, False, True, True]] * 3 + [[False] * 4]
    assert later.q[3, 3] == pytest.approx(ap.osculating(ROCK, NOW + 90).q, abs=1e-13)


def test_a_satellite_is_given_up(monkeypatch):
    monkeypatch.setattr(_osculating, "_SPARE_STEPS", 50)
    with pytest.warns(UserWarning, match="circles something too closely"):
        assert np.isnan(ap.osculating(passing("Jupiter", 2e5, 25, 0), NOW + 3650).q)


def test_memory_beyond_the_result_is_flat(monkeypatch):
    monkeypatch.setattr(_osculating, "_MOST_BODIES", 256)

    def peak(count):
        orbits = solar(a=np.linspace(2, 3, count), e=0.1, epoch=NOW)
        tracemalloc.start()
        ap.osculating(orbits, NOW + 1)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    with ap.engine("numpy"):
        ap.osculating(solar(a=np.full(300, 2), e=0.1, epoch=NOW), NOW)  # this traces the kernels
        assert peak(4096) - peak(1024) < 3072 * 200  # a step's arrays are 10 kB a body


def test_progress_is_shown_only_when_asked(capsys):
    ap.osculating(ROCK, NOW + 320)
    assert capsys.readouterr() == ("", "")
    ap.osculating(ROCK, NOW + 300, progress=True)
    out, err = capsys.readouterr()
    shares = [int(x.strip("osculating: %\n")) for x in err.split("\r")[1:]]
    assert (out, shares[0], shares[-1], err[-1]) == ("", 10, 100, "\n")


def test_refusals_and_their_advice():
    with pytest.raises(ValueError, match=r"one date.*body\.orbits\[:, None\]"):
        ap.osculating(THREE[:2], [NOW, NOW + 1])
    assert ap.osculating(THREE[:2].orbits[:, None], [NOW, NOW + 1]).shape == (2, 2)
    for t in (2026.5, 61041.0, 20260101, np.inf):
        with pytest.raises(ValueError, match="t must be"):
            ap.osculating(ROCK, t)
    with pytest.raises(ValueError, match=r"give one as epoch=.*got epoch = 0\.0"):
        ap.osculating(solar(a=2, e=0.1, M=30), NOW)
    with pytest.raises(ValueError, match="Sun's mu"):
        ap.osculating(ap.Orbit.from_elements(mu=1, q=1, e=0, epoch=NOW), NOW)
    with pytest.raises(TypeError, match=r"planet\(name, t\)"):
        ap.osculating("Mars", NOW)
    with pytest.warns(UserWarning, match="no epoch for `body`"):
        ap.osculating(ENCKE, ENCKE.tp + 1)
    with pytest.warns(UserWarning, match="outside the years 1000 to 3000"):
        ap.osculating(solar(a=2, e=0.1, epoch=2e6), 2e6 + 1)


def test_ceres_keeps_to_horizons_for_a_month():
    names = "mu", "q", "e", "inc", "node", "argp", "tp"
    dated = ap.Orbit.from_elements(**{k: getattr(CERES, k) for k in names}, epoch=2459740.5)
    assert ap.osculating(dated, 2459770.5).q == pytest.approx(2.549043873533912, abs=1e-8)


# The warning


def warning_of(call, *arguments):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call(*arguments)
    assert [x.filename for x in caught] in ([], [__file__])
    return str(caught[0].message) if caught else ""


def test_the_warning_names_the_worst_body_and_its_advice_works():
    words = warning_of(ap.ephemeris, THREE, NOW + 400)
    assert "Old are used 3.8 years" in words
    assert words.endswith("pass apsides.osculating(body, t).")
    ap.ephemeris(ap.osculating(THREE[:2], NOW + 400), NOW + 400)
    assert "New are used 2.7 years" in warning_of(ap.ephemeris, THREE, [NOW - 1000, NOW - 900])
    t = NOW + np.array([-800, 0, 400])
    assert "`body` are used 2.2 years" in warning_of(ap.ephemeris, ROCK, t)
    ap.ephemeris(ap.osculating(ROCK, t), t)
    assert "1900 to 2100" in (both := warning_of(ap.ephemeris, ROCK, "2150-01-01"))
    assert "osculating" in both


def test_each_orbit_is_judged_by_its_own_dates():
    two = THREE.orbits[:2]
    ap.ephemeris(ROCK, [NOW - 366, NOW + 366, np.nan])
    assert warning_of(ap.ephemeris, ROCK, NOW + 367)
    ap.ephemeris(two, two.epoch + np.array([[-300], [300]]))
    ap.ephemeris(two[:, None], two.epoch[:, None] + np.array([-300, 0, 300]))
    assert "at index 1 are used 1.1" in warning_of(
        ap.ephemeris, two, two.epoch + np.array([0, 400])
    )
    assert warning_of(ap.ephemeris, two[:, None], two.epoch)


def test_no_epoch_brings_no_warning_however_the_orbit_is_handled():
    blank = THREE["Blank"]
    joined = pickle.loads(pickle.dumps(ap.Orbit.concatenate([ROCK, blank, ENCKE, THREE["Old"]])))
    comets = mpc_samples.read(mpc_samples.COMETS)
    for body in (ENCKE, blank, THREE[["Blank"]], THREE.orbits[2:], joined[:3], comets[:0]):
        ap.ephemeris(body, NOW)
        ap.closest_approach(body, "Earth", NOW, NOW + 1)
    assert "at index 3" in warning_of(ap.ephemeris, joined, NOW)
    assert warning_of(ap.ephemeris, solar(q=1, e=0.5, tp=NOW, epoch=NOW), NOW + 400)


@pytest.mark.parametrize("name", ["Earth", "EMB", "Mars"])
def test_a_planets_own_orbit_is_not_sent_to_osculating(name):
    orbit = ap.Orbit.from_state(*ap.planet(name, NOW - 900), mu=MU, epoch=NOW - 900)
    ap.closest_approach(orbit, ROCK, NOW, NOW + 1)
    both = ap.Orbit.concatenate([orbit, ROCK])
    assert "index 1 are used 1.1" in warning_of(ap.ephemeris, both, NOW + 400)
    assert "use planet(name, t)" in warning_of(ap.osculating, orbit, NOW)


def test_closest_approach_warns_of_either_body_and_either_end():
    assert "osculating(b, date)" in warning_of(ap.closest_approach, ROCK, THREE, NOW, NOW + 1)
    assert "`a` are used 1.1" in warning_of(ap.closest_approach, ROCK, "Mars", NOW - 400, NOW)
    assert "`a` are used 1.4" in warning_of(ap.closest_approach, ROCK, "Mars", NOW, NOW + 500)
    for mu, epoch in (1.0, NOW), (MU, 100.0):  # not about the Sun, or not in Julian dates
        one, other = ap.Orbit.from_elements(mu=mu, q=[50, 60], e=0.1, epoch=epoch)
        ap.closest_approach(one, other, epoch + 1000, epoch + 1001)


# Real bodies


def gap(one, other, t):
    a, b = ap.ephemeris(one, t), ap.ephemeris(other, t)
    return apart((a.ra, a.dec), (b.ra, b.dec))


@outside
def test_ceres_from_2020_to_2022():
    old = ap.read_elements(DATA / "horizons_elements_text_ceres_2020.txt").orbits[0]
    new = ap.read_elements(DATA / "horizons_elements_csv_ceres_2022.txt").orbits
    assert gap(ap.osculating(old, new.epoch), new, new.epoch).max() < 0.2


@outside
def test_67p_six_years_on():
    comet = ap.read_elements(DATA / "sbdb_67P_epoch2015.json")
    sky = ap.ephemeris(ap.osculating(comet, "2021-10-31"), "2021-10-31")[0]
    assert (
        apart((sky.ra, sky.dec), np.radians([15 * (7 + 13 / 60 + 10 / 3600), 26 + 14 / 60])) < 180
    )


@outside
def test_jpls_old_comets_against_the_mpcs_new_ones():
    old = ap.read_elements(DATA / "jpl_ELEMENTS_numbered.COMET")
    new = ap.read_elements(DATA / "CometEls.txt")
    numbers = [name.partition("/")[0] for name in new]
    new = new[np.array([numbers.index(name.partition("/")[0]) for name in old])]
    gaps = gap(ap.osculating(old, NOW + 2), new, NOW + 2)
    assert len(gaps) == 226
    assert np.median(gaps) < 4
    assert np.count_nonzero(gaps > 3600) <= 2
