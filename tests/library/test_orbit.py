import copy
import itertools
import pickle
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import apsides as ap
from tests.library import exact, regimes

ELEMENTS = "mu", "q", "e", "inc", "node", "argp", "tp"


def rebuilt(orbit):
    return ap.Orbit.from_elements(alpha=orbit.alpha, **{k: getattr(orbit, k) for k in ELEMENTS})


def assert_same_motion(one, other, times, tolerance=1e-11):
    for a, b in zip(one.state(times), other.state(times), strict=True):
        a, b = (np.pad(x, [(0, 0)] * (x.ndim - 1) + [(0, 3 - x.shape[-1])]) for x in (a, b))
        assert np.all(np.linalg.norm(a - b, axis=-1) <= tolerance * np.linalg.norm(a, axis=-1))


def test_awkward_elements_survive_the_trip_through_a_state(way):
    grid = itertools.product(
        [0, 1e-15, 1e-9, 0.5, 1 - 1e-9, 1, 1 + 1e-9, 3, 5e3, 2e6],
        [0, 1e-12, 1, np.pi / 2, np.pi],
        [0, 2, np.pi, 5],
        [0, -0.7],
    )

    def both(e, inc, argp, t):
        orbit = ap.Orbit.from_elements(mu=2, q=1.5, e=e, inc=inc, node=4, argp=argp)
        found = ap.Orbit.from_state(*orbit.state(t / (1 + e)), mu=2, epoch=t / (1 + e))
        for angle in (found.argp, found.node):
            assert np.all((angle >= 0) & (angle < 2 * np.pi))
        plain = ap.Orbit.from_elements(**{k: getattr(found, k) for k in ELEMENTS})
        return orbit.state(3.0).r, plain.state(3.0).r

    first, second = way(both, *np.array(list(grid)).T).transpose(1, 0, 2)
    assert np.all(np.linalg.norm(first - second, axis=1) < 1e-13 * np.linalg.norm(first, axis=1))


@pytest.mark.parametrize(
    "name",
    ["ellipse", "near-circular", "near-parabolic", "hyperbola", "straight", "nearly straight"],
)
def test_elements_rebuild_the_exact_motion(name):
    for case in regimes.motions(name):
        r, v, dt, mu = case.arguments
        assert case.error(rebuilt(ap.Orbit.from_state(r, v, mu=mu)).state(dt)) < 10


@pytest.mark.parametrize(
    ("r", "v", "kind", "inc", "argp"),
    [
        ([0, 2], [-1, 0], "circle", 0, 0),
        ([0, 2], [1, 0], "circle", np.pi, 0),
        ([0, 2], [1.2, 0], "ellipse", np.pi, 1.5 * np.pi),
        ([0, 2], [-0.5, 0], "ellipse", 0, 1.5 * np.pi),
        ([-1, 0], [0, -2], "parabola", 0, np.pi),
        ([1, 0], [0, 3], "hyperbola", 0, 0),
        ([0, 2], [0, 0], "rectilinear ellipse", 0, 1.5 * np.pi),
        ([1, 0], [-2, 0], "rectilinear parabola", 0, np.pi),
        ([1, 1], [3, 3], "rectilinear hyperbola", 0, 1.25 * np.pi),
        ([0, 0, -2], [0, 0, 0.5], "rectilinear ellipse", np.pi / 2, np.pi / 2),
        ([1, 0, 1], [0, 0, 0], "rectilinear ellipse", np.pi / 4, 1.5 * np.pi),
    ],
)
def test_conventions_where_an_angle_is_undefined(r, v, kind, inc, argp):
    orbit = ap.Orbit.from_state(r, v, mu=2, epoch=10)
    assert (orbit.kind, orbit.inc, orbit.argp) == (kind, pytest.approx(inc), pytest.approx(argp))
    assert abs(orbit.tp - 10) <= orbit.period / 2 * (1 + 1e-15)
    assert orbit.state(11).r.shape == (len(r),)
    assert_same_motion(orbit, rebuilt(orbit), [3.3, 10.7, 25])
    if kind.startswith("rectilinear"):
        assert (orbit.q, orbit.e, orbit.h) == (0, 1, 0)


@given(*[st.tuples(*[st.sampled_from([0, 1, -1, 0.3, -2.5, 1e-9])] * 3)] * 2)
def test_elements_are_never_nan_and_give_the_state_back(r, v):
    if max(map(abs, r)) > 0.1:
        orbit = ap.Orbit.from_state(r, v, mu=1)
        np.testing.assert_allclose(rebuilt(orbit).state(0), [r, v], atol=1e-13)


def test_against_spice():
    spice = pytest.importorskip("spiceypy")
    rng = np.random.default_rng(3)
    for state in rng.normal(size=(50, 6)):
        orbit = ap.Orbit.from_state(state[:3], state[3:], mu=3)
        ours = [orbit.q, orbit.e, orbit.inc, orbit.node, orbit.argp]
        np.testing.assert_allclose(ours, spice.oscelt(state, 0, 3)[:5], rtol=1e-10)


def test_derived_elements():
    orbits = ap.Orbit.from_elements(mu=4, q=1, e=[0.5, 1, 3])
    assert orbits.a.tolist() == [2, np.inf, -0.5]
    assert orbits.p.tolist() == [1.5, 2, 4]
    assert orbits.apoapsis.tolist() == [3, np.inf, np.inf]
    assert orbits.energy.tolist() == [-1, 0, 4]
    np.testing.assert_allclose(orbits.period, [np.pi * 8**0.5, np.inf, np.inf])
    np.testing.assert_allclose(orbits.h, np.sqrt([6, 8, 16]))
    np.testing.assert_allclose(orbits.areal_speed, np.sqrt([6, 8, 16]) / 2)


@pytest.mark.parametrize("e", [0, 0.4, 1, 2.5])
@pytest.mark.parametrize("M", [-8.0, -0.2, 0.0, np.pi])
def test_a_mean_anomaly_places_the_body(M, e):
    orbit = ap.Orbit.from_elements(mu=3, q=2, e=e, argp=4, M=M, epoch=2451545.0)
    nu = float(exact.true(M, e))
    assert orbit.true_anomaly(2451545.0) == pytest.approx(nu, abs=1e-14)
    r = 2 * (1 + e) / (1 + e * np.cos(nu))
    expected = [r * np.cos(nu + 4), r * np.sin(nu + 4)]
    np.testing.assert_allclose(orbit.state(2451545.0).r, expected, rtol=1e-13)


@pytest.mark.parametrize(
    "size", [{"q": 1, "e": e} for e in (0, 0.7, 1, 2)] + [{"a": a, "e": 1} for a in (9, -2)]
)
def test_each_view_of_the_motion_agrees(size):
    orbit, t = ap.Orbit.from_elements(mu=2, tp=1, **size), np.array([-30, 0.5, 3.0, 50])
    r, v = orbit.state(t)
    np.testing.assert_allclose(orbit.distance(t), np.hypot(*r.T), rtol=1e-14)
    np.testing.assert_allclose(orbit.speed(t), np.hypot(*v.T), rtol=1e-14)
    np.testing.assert_allclose(
        orbit.speed_at_distance(orbit.distance(t)), orbit.speed(t), rtol=1e-13
    )
    np.testing.assert_allclose(np.exp(1j * orbit.true_anomaly(t)), r @ [1, 1j] / np.hypot(*r.T))
    x, y, distance, time = orbit.perifocal(orbit.sundman_time(t))
    np.testing.assert_allclose([x, y, distance, time], [*r.T, np.hypot(*r.T), t], atol=1e-12)
    elapsed = quad(lambda t: 1 / orbit.distance(t), 3, 50, limit=200)[0]
    assert orbit.sundman_time(50) - orbit.sundman_time(3) == pytest.approx(elapsed)
    assert orbit.time_to_distance(orbit.distance(3.0)) == pytest.approx(2 if orbit.e else 0)


def test_the_instant_of_a_rebound():
    orbit = ap.Orbit.from_elements(mu=1, a=1, e=1)
    assert np.array(orbit.state(0)).tolist() == [[0, 0], [-np.inf, 0]]
    assert (orbit.distance(0), orbit.speed(0)) == (0, np.inf)
    assert orbit.true_anomaly([-1, 1]).tolist() == [-np.pi, np.pi]


def test_mean_distances_against_quadrature():
    orbit = ap.Orbit.from_elements(mu=1, a=3, e=0.8)

    def mean(weight):
        top = quad(lambda t: orbit.distance(t) * weight(t), 0, orbit.period)[0]
        return pytest.approx(top / quad(weight, 0, orbit.period)[0])

    assert orbit.mean_distance() == mean(lambda t: 1)
    assert orbit.mean_distance("true_anomaly") == mean(lambda t: orbit.distance(t) ** -2)
    assert orbit.mean_distance("eccentric_anomaly") == mean(lambda t: 1 / orbit.distance(t))
    assert orbit.mean_distance("arc_length") == mean(orbit.speed)
    assert ap.Orbit.from_elements(mu=1, q=1, e=2).mean_distance("true_anomaly") == np.inf


def test_an_array_of_orbits_indexes_like_an_array():
    e = np.arange(6).reshape(2, 3) / 2
    for orbits in (
        ap.Orbit.from_elements(mu=1, q=1, e=e),
        ap.Orbit.from_state([1, 0], np.sqrt(1 + e)[..., None] * [0, 1], mu=1),
    ):
        assert (len(orbits), orbits.shape, orbits[:0].state(1).r.shape) == (2, (2, 3), (0, 3, 2))
        for index in (1, (0, 2), (..., None), e > 1, ([1, 0], [0, 2])):
            np.testing.assert_allclose(orbits[index].e, e[index], atol=1e-15)
        assert [type(x.q) for x in orbits[0]] == [float] * 3
        np.testing.assert_allclose(orbits[1, 2].state(2.0), np.array(orbits.state(2.0))[:, 1, 2])
        assert "shape (2, 3)" in repr(orbits)
    with pytest.raises(TypeError, match="single orbit"):
        len(orbits[0, 0])


def test_an_orbit_cannot_be_changed():
    e = np.array([0.1, 0.2])
    orbit = ap.Orbit.from_elements(mu=1, q=1, e=e)
    e[0] = 0.9
    assert orbit.e[0] == 0.1
    for each in (orbit, copy.deepcopy(orbit), pickle.loads(pickle.dumps(orbit))):
        assert each.e.tolist() == [0.1, 0.2]
        with pytest.raises(AttributeError, match="cannot be changed"):
            each.e = 0.3
        with pytest.raises(ValueError, match="read-only"):
            each.e[0] = 0.3


def test_pickles_of_every_kind_open_whole():
    """Made by the last code of release 0.1. NumPy is named as its version 1 names itself."""
    old = pickle.loads(Path(__file__).with_name("release-0.1-last.pickle").read_bytes())
    for orbit in (old["orbit"], old["mixed"][0]):  # formats 1 and 2
        np.testing.assert_allclose(orbit.state(2.0), [[3, 6], [-0.2, 0.4]])
    assert old["mixed"][1].distance(5) == pytest.approx(1)
    assert repr(old["masses"]) == "TwoMasses(3.0, 1.0, G=1.0)"
    catalog, site = old["catalog"], old["site"]
    assert site == ap.Site(latitude_deg=28.76, longitude_deg=-17.88, height_m=2400)
    assert (catalog["24P"].epoch, len(catalog.skipped)) == (2461000.5, 1)
    assert str(ap.ephemeris(catalog, 2461041.5, site, planets=False)) == str(old["sky"])
    nearest = ap.closest_approach(catalog["24P"], "Earth", 2461000.5, 2461100.5, planets=False)
    assert nearest.distance == pytest.approx(old["approach"].distance)
    assert ap.osculating(catalog, 2461010.5)["24P"].q == pytest.approx(1.185, abs=1e-3)


def test_pickles_of_the_first_release_open():
    stored = Path(__file__).with_name("release-0.1.pickle").read_bytes()
    from_state, from_elements, pair, catalog = pickle.loads(stored)
    np.testing.assert_allclose(from_state.state(2.0), [[3, 6], [-0.2, 0.4]])
    assert from_elements.distance(0) == pytest.approx(1)
    assert (from_elements.inc, from_elements.e, pair.mu) == (0.5, 2, 4)
    assert (catalog["Encke"].q, catalog.columns["magnitude"][0]) == (0.338838, 5.5)
