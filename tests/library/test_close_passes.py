"""Close passes and hits on the integrated path, against DOP853 and JPL's published values."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import apsides as ap
from apsides.planets import _bodies, _integrator
from tests.library.sky_samples import (
    APOPHIS,
    KM,
    MU,
    NOW,
    ROCK,
    SECOND,
    apart,
    assorted,
    beside,
    by_dop853,
    by_plain_iteration,
    carried,
    centre,
    passing,
    solar,
    unit,
)

pytestmark = pytest.mark.filterwarnings("error")
RADIUS_KM = {"Sun": 695_700, "Earth": 6378, "Moon": 1737, "Mars": 3396, "Jupiter": 71_492}
# JPL's orbits, from trajectories that are saved in NEOs.jl.
TC3 = solar(
    epoch=2454745.9,
    q=0.9075858592802846,
    e=0.2873903958868705,
    tp=2454791.2498628697,
    inc=2.3448622253081446,
    node=194.1255697621804,
    argp=233.9673884726826,
)
MK = solar(
    epoch=2460483.5,
    q=1.0091494979944828,
    e=0.5481936008691604,
    tp=2460501.9733047294,
    inc=8.458458108002096,
    node=277.87592735847176,
    argp=13.225428254637874,
)


def test_apophis_passes_the_earth_and_then_the_moon():
    # JPL's close-approach data, orbit 220, whose times are TDB. It has the Yarkovsky effect too.
    t, distance = ap.closest_approach(APOPHIS, "Earth", "2020-01-01", "2030-01-01")
    assert t == pytest.approx(ap.julian_date("2029-04-13T21:46"), abs=30 * SECOND)
    assert distance == pytest.approx(38_012 * KM, rel=0.005)
    later = ap.osculating(APOPHIS, "2029-01-01")
    again = ap.closest_approach("Earth", later, "2029-01-01", "2030-01-01")
    assert again.distance == pytest.approx(distance, abs=KM)
    t, distance = ap.closest_approach(APOPHIS, "Moon", "2020-01-01", "2030-01-01")
    assert str(ap.calendar_date(t)).startswith("2029-04-14")
    assert distance == pytest.approx(0.000646, rel=0.005)


def test_2008_tc3_hits_the_earth():
    # It burst at 02:45:45, 37 km up, and was coming down at about 4 km/s.
    with pytest.warns(
        ap.ApsidesWarning, match="first body hits the Earth at 2008-10-07 02:45:5. UTC"
    ):
        t, distance = ap.closest_approach(TC3, "Earth", "2008-10-06", "2008-10-08")
    assert t == pytest.approx(ap.terrestrial_time("2008-10-07T02:45:54"), abs=5 * SECOND)
    assert distance == pytest.approx(6378 * KM, rel=1e-12)


def from_a_mass(name, days, r, epoch=NOW):
    return np.linalg.norm(r - (0 if name == "Sun" else centre(name, epoch, days)[0]), axis=-1)


def least(function, days):
    """By brute force, with the deepest dip polished by SciPy."""
    i = np.argmin(function(days))
    bounds = days[[max(i - 1, 0), min(i + 1, len(days) - 1)]] - days[i]
    found = minimize_scalar(lambda x: function(days[i] + x), bounds=bounds, options={"xatol": 1e-9})
    return min(found.fun, function(days[i]))


@pytest.mark.parametrize(
    ("orbit", "days", "near"),
    [
        (
            solar(q=0.0052, e=0.9999, inc=144, argp=80, tp=NOW + 1, epoch=NOW),
            1 + np.linspace(-0.1, 0.1, 21),
            False,
        ),
        (
            carried(beside("Earth", 6600, 13), -0.125, moon=True),
            0.125 + np.linspace(-0.02, 0.02, 21),
            True,
        ),
        (carried(beside("Jupiter", 75_000, 60), -0.5), 0.53 + np.linspace(-0.05, 0.05, 21), False),
        (MK, np.array([3, 7.07, 14]), True),
        (solar(q=30, e=1.5, inc=40, tp=NOW - 30_000, epoch=NOW), np.array([4, 9]), False),
    ],
    ids=["sungrazer", "skims the Earth", "skims Jupiter", "2024 MK", "light takes days"],
)
def test_the_light_time_where_the_path_bends(way, orbit, days, near):
    t = orbit.epoch + days
    path = by_dop853(orbit, days[-1], near)
    *expected, distance, r = by_plain_iteration(lambda x: path(t - orbit.epoch + x)[0], t)

    def position(t):
        sky = ap.ephemeris(orbit, t)
        return sky.ra, sky.dec, sky.distance, sky.sun_distance

    ra, dec, *distances = way(position, t).T
    assert apart((ra, dec), expected).max() < (0.05 if near else 1e-3)
    np.testing.assert_allclose(distances, [distance, r], rtol=1e-9, atol=0.01 * KM)


@pytest.mark.parametrize(
    ("name", "km", "speed"),
    [("Earth", 7000, 30), ("Moon", 2000, 25), ("Mars", 4000, 30), ("Jupiter", 80_000, 62)],
)
def test_a_pass_of_minutes_is_found_in_decades(name, km, speed):
    start = carried(beside(name, km, speed), -3, moon=name in ("Earth", "Moon"))
    t, distance = ap.closest_approach(start, name, NOW - 4321, NOW + 3210)
    assert t == pytest.approx(NOW, abs=SECOND)
    assert distance == pytest.approx(km * KM, abs=0.1 * KM)


@pytest.mark.parametrize(
    ("name", "km", "speed", "span"), [("Earth", 9000, 9.6, 2), ("Jupiter", 1e5, 51, 20)]
)
def test_no_dip_is_missed_where_a_planet_bends_the_paths(name, km, speed, span):
    # Slow bodies turn through a wide angle, and so two of them meet far from either's chord.
    near, days = name == "Earth", np.linspace(0, 2 * span, 4001)
    a = carried(beside(name, km, speed), -span, moon=near)
    b = carried(beside(name, 1.02 * km, -speed), -span, moon=near)
    one, other = (by_dop853(x, 2 * span, near) for x in (a, b))
    expected = least(lambda x: np.linalg.norm(one(x)[0] - other(x)[0], axis=-1), days)
    rng = np.random.default_rng(1)
    t0, t1 = NOW - 10 ** rng.uniform(-1, 2.5, 40), NOW + 10 ** rng.uniform(-1, 2.5, 40)
    assert ap.closest_approach(a, b, t0, t1).distance == pytest.approx(expected, abs=0.1 * KM)


def test_the_deepest_of_many_dips_between_bodies_that_circle_a_planet():
    # If the search allowed for the Sun's attraction alone, it would miss some of these.
    rng, (r, v) = np.random.default_rng(2), centre("Earth", NOW)
    outwards = unit(*rng.uniform(-3, 3, (2, 16)))
    along = np.cross(outwards, rng.normal(size=(16, 3)))
    along *= rng.uniform(3, 4, (16, 1)) * KM / SECOND / np.linalg.norm(along, axis=1)[:, None]
    bodies = ap.Orbit.from_state(r + 30_000 * KM * outwards, v + along, mu=MU, epoch=NOW)
    t = NOW + np.linspace(0, 3, 3001)
    r = ap.osculating(bodies[:, None], t).state(t).r
    grid = np.linalg.norm(r[:8, None] - r[8:], axis=-1).min(-1)
    found = ap.closest_approach(bodies[:8, None], bodies[8:], t[0], t[-1]).distance
    assert (found <= grid + 1e-3 * KM).all()
    assert found == pytest.approx(grid, abs=50 * KM)


def test_a_body_that_loops_round_the_earth_has_its_deepest_dip_found():
    moonlet, days = beside("Earth", 600_000, 0.25), np.linspace(0, 60, 6001)
    path = by_dop853(moonlet, 60, moon=True)
    for name in ("Earth", "Moon"):
        expected = least(lambda x, name=name: from_a_mass(name, x, path(x)[0]), days)
        found = ap.closest_approach(moonlet, name, NOW, NOW + 60)
        assert found.distance == pytest.approx(expected, abs=KM)


@pytest.mark.parametrize("name", ["Sun", "Venus", "Jupiter"])
def test_assorted_orbits_against_a_fine_grid(name):
    orbits, t = assorted(24, 11, q=(0.1, 20), epoch=NOW), NOW + np.linspace(-700, 900, 1601)
    r = ap.osculating(orbits[:, None], t).state(t).r
    grid = from_a_mass(name, t - NOW, r).min(1)
    found = ap.closest_approach(orbits, name, t[0], t[-1])
    assert (found.distance <= grid * (1 + 1e-12)).all()
    there = ap.osculating(orbits, found.t).state(found.t).r
    assert found.distance == pytest.approx(from_a_mass(name, found.t - NOW, there), rel=1e-9)


def when_it_hits(orbit, name, days, max_step=10):
    def height(t, r):
        return from_a_mass(name, t, r, orbit.epoch) - RADIUS_KM[name] * KM

    path = by_dop853(orbit, days, name in ("Earth", "Moon"), max_step, height)
    assert abs(path.end) < abs(days)
    return orbit.epoch + path.end


@pytest.mark.parametrize("way", [1, -1], ids=["forwards", "backwards"])
@pytest.mark.parametrize("name", RADIUS_KM)
def test_a_hit_gives_its_time_and_the_radius(name, way):
    diver = solar(q=0.002, e=1, inc=144, tp=NOW + 2 * way, epoch=NOW)
    orbit = diver if name == "Sun" else passing(name, RADIUS_KM[name] / 3, 20, 2 * way)
    words = f"first body {'hits' if way > 0 else 'comes out of'} (the )?{name} at 202"
    with pytest.warns(ap.ApsidesWarning, match=words) as caught:
        t, distance = ap.closest_approach(orbit, name, NOW - 50, NOW + 50)
    assert [x.filename for x in caught] == [__file__]
    assert t == pytest.approx(when_it_hits(orbit, name, 3 * way), abs=0.01 * SECOND)
    assert distance == pytest.approx(RADIUS_KM[name] * KM, rel=1e-12)
    with pytest.warns(ap.ApsidesWarning, match=words.replace("first", "the")):
        sky = ap.ephemeris(orbit, t + way * np.array([-0.1, 0.1]))
    assert np.isnan(sky.ra).tolist() == [False, True]
    ap.closest_approach(orbit, name, *sorted([NOW, t - way * SECOND]))  # no warning short of it


@pytest.mark.parametrize("days", [0.25, 0.28125, 0.3125, 0.375, 0.4375])
def test_a_graze_between_two_nodes_is_a_hit_and_a_kilometre_higher_is_not(days):
    low, high = (carried(beside("Earth", 6378 + x, 40), -days, moon=True) for x in (-0.1, 0.9))
    with pytest.warns(ap.ApsidesWarning, match="hits the Earth"):
        t, _ = ap.closest_approach(low, "Earth", NOW - 0.1, NOW + 1)
    # At the lowest point, the height grows as (v^2 / r - g) t^2 / 2.
    assert (NOW - t) / SECOND == pytest.approx(np.sqrt(0.2 / (40**2 / 6378 - 0.0098)), abs=0.02)
    missed = ap.closest_approach(high, "Earth", NOW - 0.1, NOW + 1)
    assert missed.distance == pytest.approx(6378.9 * KM, abs=0.01 * KM)


def test_a_hit_on_a_third_body_ends_the_search():
    orbit = passing("Moon", 500, 20, 2)
    hit = when_it_hits(orbit, "Moon", 3)
    # Both of these are still getting nearer when the path ends.
    ahead = ap.Orbit.from_state(
        *orbit.state(NOW + 9) + np.outer([1, 1], [0, 0, 1e-3]), mu=MU, epoch=NOW + 9
    )
    for other in ("Earth", "Mars", ahead):
        with pytest.warns(ap.ApsidesWarning, match="second body hits the Moon"):
            found = ap.closest_approach(other, orbit, NOW, NOW + 90)
        before = ap.closest_approach(other, orbit, NOW, hit - 0.01 * SECOND)
        assert found.t <= hit + 0.01 * SECOND
        assert found.distance == pytest.approx(before.distance, abs=2 * KM)


def test_a_hit_before_the_interval_leaves_nothing_to_search():
    both = ap.Orbit.concatenate([passing("Earth", 2000, 20, 2), ROCK])
    with pytest.warns(ap.ApsidesWarning, match=r"`a\[0\]` hits the Earth at 2026-01-02"):
        found = ap.closest_approach(both, "Earth", NOW + 10, NOW + 20)
    assert np.isnan(found).tolist() == [[True, False]] * 2


def test_a_body_that_is_given_up_has_no_closest_approach(monkeypatch):
    monkeypatch.setattr(_integrator, "_SPARE_STEPS", 50)
    with pytest.warns(ap.ApsidesWarning, match="circles something too closely"):
        found = ap.closest_approach(
            beside("Jupiter", 2e5, 25), "Mars", NOW, NOW + np.array([0.1, 99])
        )
    assert np.isnan(found).tolist() == [[False, True]] * 2


def test_arrays_and_pieces_give_what_single_calls_do(monkeypatch):
    a, b = (assorted(n, n, q=(0.5, 5), epoch=NOW - 20) for n in (3, 4))
    t1 = NOW + np.array([30, 200])[:, None, None]
    with np.errstate(all="raise"):
        whole = ap.closest_approach(a[:, None], b, NOW, t1)
    for k, i, j in np.ndindex(2, 3, 4):
        one = ap.closest_approach(a[i], b[j], NOW, t1[k].item())
        assert one == pytest.approx((whole.t[k, i, j], whole.distance[k, i, j]), rel=1e-12)
    monkeypatch.setattr(_bodies, "_MOST_BODIES", 3)
    monkeypatch.setattr("apsides.encounters._search.BATCH", 4)
    np.testing.assert_allclose(ap.closest_approach(a[:, None], b, NOW, t1), whole, rtol=1e-12)
