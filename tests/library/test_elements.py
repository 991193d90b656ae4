"""Elements as catalogues print them, and the questions that go with them."""

import itertools
import pickle
import re
import warnings

import numpy as np
import pytest

import apsides as ap
from tests.library import exact
from tests.library.exact import mp

elements, state = ap.Orbit.from_elements, ap.Orbit.from_state
ECCENTRICITIES = [0, 0.3, 0.99, 1 - 1e-12, 1, 1 + 1e-12, 1.1995, 50]


def time_from_periapsis(nu, e):
    """By the classical equations, for mu = q = 1."""
    u, e = mp.tan(mp.mpf(nu) / 2), mp.mpf(e)
    if e == 1:
        return mp.sqrt(2) * (u + u**3 / 3)
    E = 2 * mp.atan(mp.sqrt((1 - e) / (1 + e)) * u)
    return mp.re((E - e * mp.sin(E)) / mp.sqrt(1 - e) ** 3)


def test_a_true_anomaly_in_any_turn_places_the_body(way):
    degrees = [0, 1e-9, 80, 350, 237.9, 179, -710, 36001]
    grid = itertools.product(ECCENTRICITIES, np.radians(degrees))
    e, nu = np.array([(e, nu) for e, nu in grid if 1 + e * np.cos(nu) > 0]).T

    def placed(e, nu):
        orbit = elements(mu=1, q=1, e=e, nu=nu, epoch=2461041.5)
        return orbit.distance(2461041.5), elements(mu=1, q=1, e=e, nu=nu).tp

    r, tp = way(placed, e, nu).T
    expected = [(1 + mp.mpf(x)) / (1 + x * mp.cos(y)) for x, y in zip(e, nu, strict=True)]
    assert exact.worst(r, expected) < 100
    expected = [-float(time_from_periapsis(*x)) for x in zip(nu, e, strict=True)]
    np.testing.assert_allclose(tp, expected, rtol=5e-14)


def test_a_period_gives_the_size():
    orbits = elements(mu=4 * np.pi**2, period=8, e=[0, 0.75, 1])
    np.testing.assert_allclose([orbits.a, orbits.period], [[4] * 3, [8] * 3], rtol=1e-15)
    np.testing.assert_allclose(orbits.q, [4, 1, 0], rtol=1e-15)


def test_mean_motion_and_semi_minor_axis():
    orbits = elements(mu=2, q=[0.4, 1, 0.25, 0, 0], e=[0.6, 1, 1.25, 1, 1], alpha=[2, 0, -2, 2, 0])
    np.testing.assert_allclose(orbits.n, [2**0.5, 1, 2**0.5, 2**0.5, np.nan])
    np.testing.assert_allclose(orbits.b, [0.8, np.inf, 0.75, 0, 0])
    assert elements(mu=1, q=1, e=1, alpha=0).b == np.inf
    assert state([1, 0], [1, 1e-20], mu=1).b == pytest.approx(1e-20, rel=1e-14, abs=0)


@pytest.mark.parametrize("e", ECCENTRICITIES)
def test_the_mean_anomaly_is_the_one_that_from_elements_takes(e):
    orbit = elements(mu=3, q=2, e=e, M=7.5, epoch=2461041.5)
    assert orbit.mean_anomaly(2461041.5) == pytest.approx(7.5, rel=1e-15)
    t = 2461041.5 + np.array([-9, 0.1]) / orbit.n
    np.testing.assert_allclose(ap.true_anomaly(orbit.mean_anomaly(t), e), orbit.true_anomaly(t))


def test_the_next_perihelion_of_a_comet_just_before_it():
    epoch, mu = ap.julian_date(1980, 12, 27), ap.constants.MU_SUN_AU_DAY
    comet = elements(mu=mu, a=945.0557, e=0.999725, M=np.radians(359.9999), epoch=epoch)
    assert (epoch - comet.tp) / 365.25 == pytest.approx(29_000, rel=0.01)
    assert comet.time_at_true_anomaly(0, epoch) == pytest.approx(2444603.4477, abs=5e-5, rel=0)


def test_the_first_time_at_a_true_anomaly(way):
    cases = list(itertools.product(ECCENTRICITIES, [0, 1, -2, 3, 6, 20], [-40.5, 0.25, 5.5]))

    def expected(e, nu, after):
        t = 5 + time_from_periapsis(nu, e)
        if e < 1:
            period = 2 * mp.pi / (1 - mp.mpf(e)) ** 1.5
            return float(t + period * mp.ceil((after - t) / period))
        return float(t) if t >= after and 1 + e * np.cos(nu) > 0 else np.nan

    def found(e, nu, after):
        return elements(mu=1, q=1, e=e, tp=5).time_at_true_anomaly(nu, after)

    times = way(found, *np.array(cases).T)
    np.testing.assert_allclose(times, [expected(*x) for x in cases], rtol=1e-13, atol=1e-13)


@pytest.mark.parametrize("epoch", [0, 2461041.5])
def test_rounding_never_costs_a_revolution(epoch):
    rng = np.random.default_rng(1)
    e, nu = np.array(ECCENTRICITIES)[:, None], rng.uniform(-1.5, 1.5, 300)
    orbits = elements(mu=1, q=1, e=e, nu=nu, epoch=epoch)
    assert (orbits.time_at_true_anomaly(nu, epoch) == epoch).all()
    t = epoch + rng.normal(size=300) * 10 ** rng.uniform(-2, 3, 300)
    again = orbits.time_at_true_anomaly(orbits.true_anomaly(t), t)
    assert ((again >= t) & (again < t + 1e-6)).all()
    bound = orbits[:3]
    later = bound.tp + 3 * bound.period
    np.testing.assert_allclose(bound.time_at_true_anomaly(0, later), later, rtol=1e-15)
    beyond = bound.time_at_true_anomaly(0, later + 1e-6)
    np.testing.assert_allclose(beyond, later + bound.period, rtol=1e-15)


def test_the_apsides_of_straight_and_narrow_orbits():
    for q in (0, 1e-40):
        orbit = elements(mu=1, q=q, e=1, alpha=1)
        times = orbit.time_at_true_anomaly([0, np.pi, -np.pi, 3 * np.pi], 1)
        np.testing.assert_allclose(times, [2 * np.pi, np.pi, np.pi, np.pi], rtol=1e-15)
    assert np.isnan(elements(mu=1, a=1, e=1).time_at_true_anomaly(1, 0))
    for size in ({"q": 0}, {"a": -1}, {"q": 1}):
        times = elements(mu=1, e=1, tp=2, **size).time_at_true_anomaly([0, 2 * np.pi, np.pi], 1)
        np.testing.assert_allclose(times, [2, 2, np.nan], rtol=1e-15)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"q": 1, "e": 2, "nu": [0, 3]}, "asymptotes, and is in radians; got nu = 3.0, e = 2.0 at"),
        ({"q": 1, "e": 1, "nu": np.pi}, "asymptotes"),
        ({"a": 1, "e": 1, "nu": np.pi}, "straight path"),
        ({"q": 1, "e": 0, "nu": 1, "M": 1}, "only one of them"),
        ({"period": 1, "e": 1.5}, "has a period; got period = 1.0, e = 1.5"),
        ({"period": np.inf, "e": 1}, "for an open orbit, give q"),
        ({"period": -1, "e": 0}, "period must be positive"),
        ({"period": 1, "a": 1, "e": 0}, "one of them"),
        ({"period": 1, "alpha": 1, "e": 0}, "alpha goes with q"),
    ],
)
def test_elements_that_cannot_be(given, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        elements(mu=1, **given)


@pytest.mark.parametrize("name", ["inc", "node", "argp"])
def test_an_angle_plainly_in_degrees_is_refused(name):
    advice = rf"{name} = 162.2 at index 1 seems to be in degrees.*radians\({name}\).*% \(2 \* np.pi"
    with pytest.raises(ValueError, match=advice):
        elements(mu=1, q=1, e=0.5, **{name: [np.nan, 162.2]})
    with pytest.raises(ValueError, match="in degrees"):
        elements(mu=1, q=1, e=0.5, **{name: -162.2})
    with warnings.catch_warnings(action="error"):
        elements(mu=1, q=1, e=0.5, **{name: 162.2 % (2 * np.pi)})
        elements(mu=1, q=1, e=0.5, **{name: np.radians([162.2, 360, -360])})
        elements(mu=1, q=1, e=0.5, M=1000, argp=-12, node=12)
        elements(mu=1, q=1, e=0.5, nu=350)


PIECES = [
    state([1, 0], [1e-9, 0], mu=2, epoch=3),
    state([0, 2], [[1, 0], [0.3, 1.5]], mu=2),
    elements(mu=3, a=2, e=[0.5, 1], M=1e-7, epoch=2461041.5, argp=1),
    elements(mu=1, q=1e-30, e=1, alpha=0.5, tp=1),
    state([1, 2, 3], [0.1, 0.2, -0.1], mu=5),
    elements(mu=1, q=1, e=2, inc=1, nu=-1),
]


@pytest.mark.parametrize("chosen", ["01", "23", "012", "32", "04", "25", "15", "543210"])
def test_joined_orbits_lose_nothing(chosen):
    pieces = [PIECES[int(i)] for i in chosen]
    singles = [x for piece in pieces for x in (piece if piece.shape else [piece])]
    joined = pickle.loads(pickle.dumps(ap.Orbit.concatenate(iter(pieces))))
    assert joined.shape == (len(singles),)
    for name in ("mu", "q", "e", "alpha", "inc", "node", "argp", "tp", "epoch"):
        assert getattr(joined, name).tolist() == [getattr(x, name) for x in singles]
    for dt in (0, 1e-8, 7):
        t = joined.epoch + dt
        states, lengths = np.array(joined.state(t)), joined.arc_length(joined.epoch, t)
        assert states.shape[-1] == (3 if set(chosen) & set("45") else 2)
        for i, single in enumerate(singles):
            expected = np.pad(single.state(t[i]), ((0, 0), (0, 1)))[:, : states.shape[-1]]
            np.testing.assert_allclose(states[:, i], expected, rtol=1e-13)
            np.testing.assert_allclose(joined[i].state(t[i]), expected, rtol=1e-13)
            assert lengths[i] == pytest.approx(single.arc_length(single.epoch, t[i]), 1e-13, 0)


def test_what_can_be_joined():
    grid = elements(mu=1, q=1, e=np.zeros((2, 3)))
    assert ap.Orbit.concatenate([grid, grid[:1], grid[:0]]).shape == (3, 3)
    with pytest.raises(ValueError, match=re.escape("(2, 3) at index 0 and (3,) at index 1")):
        ap.Orbit.concatenate([grid, grid[0]])
    with pytest.raises(ValueError, match="at least one"):
        ap.Orbit.concatenate([])
    with pytest.raises(TypeError, match="got float at index 1"):
        ap.Orbit.concatenate([grid, 1.0])


@pytest.mark.parametrize("epoch", [0, 0.3, 2461041.5])
def test_every_method_agrees_at_a_rebound(epoch, way):
    def seen(r, v, turns):
        orbit = state(r, v, mu=1, epoch=epoch)
        t = orbit.tp + turns * np.where(turns == 0, 0, orbit.period)
        r, v = orbit.state(t)
        return *r.T, *v.T, orbit.distance(t), orbit.speed(t), orbit.true_anomaly(t)

    for speed, turns in [(0, 0), (0, 1), (0, -7), (0.3, 0), (-0.3, 3), (1, 0), (-1, 0), (-3, 0)]:
        found = way(seen, [[-2, 0]] * 2, [[speed, 0]] * 2, np.array([turns] * 2))[0]
        assert found.tolist() == [0, 0, -np.inf, 0, 0, np.inf, 2 * np.pi * turns]
    for orbit in (
        elements(mu=1, a=3, e=1, M=1, epoch=epoch),
        state([1, 2, 2], [0, 0, 0], mu=1, epoch=epoch),
        ap.Orbit.concatenate(PIECES)[0],
    ):
        r, v = orbit.state(orbit.tp)
        assert (abs(r).max(), abs(v).max(), orbit.speed(orbit.tp)) == (0, np.inf, np.inf)


@pytest.mark.parametrize("sideways", [0, 1e-17, 1e-8, 1e-4])
def test_the_methods_agree_beside_a_rebound(sideways):
    orbits = state([3e5, 0], [[speed, 30 * sideways] for speed in (0, -20, -300)], mu=3e8)[:, None]
    t = orbits.tp * (1 + np.array([0, 2e-16, -2e-16, 1e-12, -1e-8, 1e-5, 1e-3]))
    r, v = orbits.state(t)
    np.testing.assert_allclose(np.hypot(*r.T).T, orbits.distance(t), rtol=1e-11)
    np.testing.assert_allclose(np.hypot(*v.T).T, orbits.speed(t), rtol=1e-11)


def test_the_epoch_keeps_its_state_when_a_rebound_rounds_to_it():
    orbit = state([1e-9, 0], [-1, 0], mu=1, epoch=2461041.5)
    assert orbit.tp == orbit.epoch
    assert np.array(orbit.state(orbit.epoch)).tolist() == [[1e-9, 0], [-1, 0]]
    assert orbit.distance(orbit.epoch) == pytest.approx(1e-9, rel=1e-14, abs=0)
