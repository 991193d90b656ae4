"""Made-up observations of known orbits, for the tests and the benchmark of `fit_orbit`."""

import warnings

import numpy as np

import apsides as ap

MU = ap.constants.MU_SUN_AU_DAY
ARCSECOND = np.pi / 648_000
NOISE = 0.3 * ARCSECOND
START = 2461000.8
SITE = ap.Site.from_code("G96")
# The range of the distance from the Earth, and of the speed over that of a circular orbit.
KINDS = {
    "near-Earth": ((0.03, 0.6), (0.85, 1.25)),
    "main belt": ((1.2, 2.8), (0.9, 1.1)),
    "comet": ((0.5, 5), (1.35, 1.414)),
    "hyperbolic": ((0.5, 5), (1.45, 2.6)),
    "beyond Neptune": ((30, 60), (0.9, 1.1)),
}


def body(kind, rng):
    """An orbit that is in the night sky at START. Only comets and visitors have any inclination."""
    distance, pace = (rng.uniform(*x) for x in KINDS[kind])
    earth, tilt = ap.planet("Earth", START).r, 9 if kind in ("comet", "hyperbolic") else 0.15
    r = earth + distance * unit(earth + rng.uniform(-1, 1, 3) * [1, 1, min(1, 2 * tilt)])
    heading = unit(unit(np.cross([0, 0, 1], r)) + rng.normal(0, tilt, 3))
    v = pace * np.sqrt(MU / np.linalg.norm(r)) * heading
    return ap.Orbit.from_state(r, v, mu=MU, epoch=START)


def unit(vector):
    return vector / np.linalg.norm(vector)


def nights(*days):
    """Three observations in an hour on each of these nights."""
    return np.add.outer(START + np.array(days), [0, 0.02, 0.04]).ravel()


def sky(orbit, t, site=SITE, planets=True):
    return ap.ephemeris(orbit, t, site, planets)


def observed(orbit, t, rng=None, site=SITE, spoilt=0.0, sigma=NOISE, planets=True):
    """With noise if there is a generator, and with so many arcseconds more to the north."""
    true = sky(orbit, t, site, planets)
    east, north = rng.normal(0, NOISE, (2, len(t))) if rng else (0, 0)
    ra = (true.ra + east / np.cos(true.dec)) % (2 * np.pi)
    dec = true.dec + north + spoilt * ARCSECOND
    return ap.Observations(t=t, ra=ra, dec=dec, site=site, sigma=sigma)


def residuals(orbit, seen):
    """By way of `ephemeris`, and not of the fit's own model."""
    true = sky(orbit, seen.t, seen.site)
    east = ((seen.ra - true.ra + np.pi) % (2 * np.pi) - np.pi) * np.cos(seen.dec)
    return np.stack([east, seen.dec - true.dec], -1)


def chi_square(orbit, seen):
    return ((residuals(orbit, seen) / seen.sigma) ** 2).sum((-2, -1))


def fitted(seen, **options):
    """The fit, which must warn if and only if it is not determined."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        fit = ap.fit_orbit(seen, **options)
    assert [x.category for x in caught] == [ap.ApsidesWarning] * (not fit.determined)
    return fit
