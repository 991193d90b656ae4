"""A few bodies, real and made up, and a second integrator to check their paths against."""

import io

import erfa
import numpy as np
from scipy.integrate import solve_ivp

import apsides as ap
from tests.library.exact import ROOT

DATA = ROOT.parent / "shared/data"

NOW = 2461041.5
SECOND = 1 / 86400
MU = ap.constants.MU_SUN_AU_DAY
GM = MU / np.array([ratio for ratio, _ in ap.constants.MASSES.values()])
KM = 1 / ap.constants.AU_KM
ARCSECOND = np.radians(1 / 3600)
LA_PALMA = ap.Site(latitude_deg=28.76, longitude_deg=-17.88, height_m=2400)


def solar(*, inc=0.0, node=0.0, argp=0.0, **elements):
    """An orbit about the Sun, from angles in degrees."""
    if "M" in elements:
        elements["M"] = np.radians(elements["M"])
    angles = {"inc": np.radians(inc), "node": np.radians(node), "argp": np.radians(argp)}
    return ap.Orbit.from_elements(mu=MU, **angles, **elements)


def assorted(count, seed, q=(0.005, 30.0), t=NOW, **epoch):
    """Sungrazers to centaurs, on every conic, with perihelion from minutes to years from t."""
    rng = np.random.default_rng(seed)
    return solar(
        q=np.exp(rng.uniform(*np.log(q), count)),
        e=rng.choice([0.0, 0.3, 0.9, 0.9999, 1.0, 1.0001, 3.0], count),
        **epoch,
        tp=t + rng.choice([-1, 1], count) * 10 ** rng.uniform(-3, 3, count),
        **dict(
            zip(
                ("inc", "node", "argp"),
                rng.uniform(0, 180, (3, count)) * [[1], [2], [2]],
                strict=True,
            )
        ),
    )


def unit(longitude, latitude):
    level = np.cos(latitude)
    return np.stack([level * np.cos(longitude), level * np.sin(longitude), np.sin(latitude)], -1)


def apart(a, b):
    """Arcseconds between two directions, each a longitude and a latitude."""
    return np.linalg.norm(unit(*a) - unit(*b), axis=-1) / ARCSECOND


def gap(one, other):
    """Arcseconds between two ephemerides."""
    return apart((one.ra, one.dec), (other.ra, other.dec))


def table(*rows):
    return ap.read_elements(io.StringIO("\n".join(["full_name,epoch,q,e,i,om,w,tp,M1,K1", *rows])))


def centre(name, t, days=0.0):
    """A mass's position and velocity from the Sun, straight from ERFA, on the ecliptic."""
    if name in ("Earth", "Moon"):
        parts = [erfa.ufunc.epv00(t, days)[0], *([erfa.moon98(t, days)] if name == "Moon" else [])]
    else:
        parts = [erfa.plan94(t, days, {"Venus": 2, "Mars": 4, "Jupiter": 5, "Neptune": 8}[name])]
    return ap.to_ecliptic(np.sum([[x["p"], x["v"]] for x in parts], 0))


def beside(name, km, speed, t=NOW):
    """At t, a body is so far from a mass's centre, and goes square to that line at so many km/s."""
    r, v = centre(name, t)
    r, v = r + km * KM * np.array([0, 0.6, 0.8]), v + speed * KM / SECOND * np.array([1, 0, 0])
    return ap.Orbit.from_state(r, v, mu=MU, epoch=t)


def passing(name, km, speed, days):
    """An orbit of epoch NOW whose conic goes by a planet so, some days later."""
    return ap.Orbit.from_state(*beside(name, km, speed, NOW + days).state(NOW), mu=MU, epoch=NOW)


def by_dop853(orbit, days, moon=False, max_step=10, until=None):
    """The state as a function of days from the epoch, with ERFA's series called at each instant.

    Left to choose its steps, DOP853 misses Mercury's shaking of the Sun, and ends 1 km off. The
    path stops at a zero of `until(days, r)`, and its attribute `end` is the last day.
    """

    def rates(t, y):
        masses = erfa.ufunc.plan94(orbit.epoch, t, [1, 2, 3, 3, 4, 5, 6, 7, 8])[0]["p"]
        if moon:
            masses[2] = erfa.ufunc.epv00(orbit.epoch, t)[0]["p"]
            masses[3] = masses[2] + erfa.moon98(orbit.epoch, t)["p"]
        x = np.vstack([-y[:3], masses - y[:3], -masses])
        weights = np.hstack([GM, GM[1:]]) / np.linalg.norm(x, axis=1) ** 3
        return np.hstack([y[3:], weights @ x])

    def event(t, y):
        return until(t, ap.to_ecliptic(y[:3])) if until else 1.0

    def state(t):
        both = found.sol(t)
        return ap.to_ecliptic(both[:3].T), ap.to_ecliptic(both[3:].T)

    event.terminal = True
    start = np.ravel(ap.to_equatorial(orbit.state(orbit.epoch)))
    options = {"rtol": 1e-13, "atol": 1e-15, "max_step": max_step, "events": event}
    found = solve_ivp(rates, (0, days), start, "DOP853", dense_output=True, **options)
    state.end = found.t[-1]
    return state


def carried(orbit, days, **options):
    """The orbit at another epoch, by DOP853."""
    state = by_dop853(orbit, days, **options)(days)
    return ap.Orbit.from_state(*state, mu=MU, epoch=orbit.epoch + days)


def by_plain_iteration(position, t):
    """Right ascension, declination and both distances, from the position so many days from t."""
    tau = 0.0
    for _ in range(7):
        from_sun, from_barycentre = erfa.epv00(t, -tau)
        r = ap.to_equatorial(position(-tau))
        rho = r + from_barycentre["p"] - from_sun["p"] - erfa.epv00(t, 0.0)[1]["p"]
        tau = np.linalg.norm(rho, axis=-1) / erfa.DC
    return *erfa.c2s(rho), tau * erfa.DC, np.linalg.norm(r, axis=-1)


ROCK = solar(a=2.5, e=0.2, inc=9, node=40, argp=70, M=10, epoch=NOW)
# JPL's orbit 220 for Apophis, at 2020 January 1.
APOPHIS = solar(
    epoch=2458849.5,
    a=0.9225609080452407,
    e=0.1914663582610371,
    inc=3.336782730252751,
    node=204.0529292717555,
    argp=126.6848743835318,
    M=80.19184213500814,
)
# Horizons' osculating elements for 2022 June 10 (solution 48).
CERES = solar(
    q=2.549012173144731,
    e=0.0785750943150799,
    inc=10.58712597794349,
    node=80.26775296710701,
    argp=73.56968535036279,
    tp=2459920.525171203,
    epoch=2459740.5,
)
# The Minor Planet Center's elements for 2024 September 7.
ENCKE = solar(
    q=0.339450,
    e=0.846983,
    argp=187.2837,
    node=334.0148,
    inc=11.3392,
    tp=ap.julian_date(2023, 10, 22.5325),
    epoch=ap.julian_date(2024, 9, 7),
)
