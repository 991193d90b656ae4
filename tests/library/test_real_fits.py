"""Extra checks of `fit_orbit` on real observations, which are not part of the project."""

import json

import numpy as np
import pytest

import apsides as ap
from tests.library.exact import ROOT
from tests.library.sightings import ARCSECOND, MU, fitted, sky

DATA = ROOT.parent / "shared" / "data" / "observations"
pytestmark = pytest.mark.outside

# The rms in arcseconds that a separate two-body fit reached, and the dates to which it kept.
ARCS = {
    "2005TM173.obs": (0.46,),
    "2007VV7.obs": (0.21,),
    "2008EK68.obs": (0.67,),
    "2023DW.obs": (0.33,),
    "2023QR6.obs": (0.32,),
    "2015AB.obs": (0.22, "2015-01-01", "2016-01-01"),
    "2024MK.obs": (0.35, "2024-06-01", "2024-06-27"),
    "eros_2023_roving.obs": (0.24,),
    "holman_2019-2020.obs": (0.44,),
    "ceres_1801_piazzi.obs": (4.1,),
    "2008KV42.obs": (0.14,),
    "C2016C2.obs": (0.36,),
    "1I_oumuamua.obs": (0.34,),
    "3I_ATLAS_ades.csv": (0.38,),
}
TOO_SHORT = "2005TM173.obs", "2008EK68.obs"


def arc(file, first="1800-01-01", last="2100-01-01"):
    seen = ap.read_observations(DATA / file)
    return seen[(seen.t > ap.julian_date(first)) & (seen.t < ap.julian_date(last))]


def published(file):
    """The orbit of the MPC's or of JPL's, if there is one."""
    for body in json.loads((DATA / "published_orbits.json").read_text("utf-8"))["objects"].values():
        if file in body["files"]:
            angles = {x: np.radians(body["elements"][x]) for x in ("inc", "node", "argp")}
            return ap.Orbit.from_elements(mu=MU, **body["elements"] | angles)
    return None


@pytest.mark.parametrize("file", ARCS)
def test_a_real_arc_is_fitted(file):
    rms, *dates = ARCS[file]
    fit = fitted(arc(file, *dates))
    assert fit.rms / ARCSECOND <= rms + (1 if "piazzi" in file else 0.15)
    assert fit.used.mean() >= 0.9
    assert fit.determined == (file not in TOO_SHORT)
    if orbit := published(file):
        t = fit.orbit.epoch
        if fit.determined:
            assert sky(fit.orbit, t).distance == pytest.approx(sky(orbit, t).distance, rel=0.03)
        else:
            low, high = np.percentile(sky(fit.sample(200, seed=1), t).distance, [2.5, 97.5])
            assert low < sky(orbit, t).distance < high


@pytest.mark.parametrize(
    ("file", "dates"),
    [
        ("2008TC3.obs", ()),
        ("2024PT5.obs", ()),
        ("2024MK.obs", ("2024-06-27", "2024-07-02")),
        ("2024MK.obs", ("2024-06-01", "2024-06-28")),  # it fits if the last 15 are left out
    ],
)
def test_no_conic_fits_a_body_that_the_earth_perturbed(file, dates):
    with pytest.raises(ValueError, match=r"no two-body orbit.*leave out planets=False"):
        ap.fit_orbit(arc(file, *dates), planets=False)


@pytest.mark.parametrize(
    ("file", "rms", "share"), [("2024MK.obs", 0.75, 0.97), ("2024PT5.obs", 0.5, 0.97)]
)
def test_the_arc_is_fitted_through_a_pass_of_the_earth(file, rms, share):
    fit = fitted(arc(file))
    assert fit.determined
    assert fit.rms < rms * ARCSECOND
    assert fit.used.mean() > share


def test_a_week_near_the_earth_gives_the_orbit_of_the_whole_arc():
    week = fitted(arc("2024PT5.obs", "2024-08-23", "2024-08-29"))
    whole = fitted(arc("2024PT5.obs"), epoch=week.orbit.epoch)
    assert week.determined
    assert all(
        abs(getattr(week.orbit, k) - getattr(whole.orbit, k)) < 3 * x
        for k, x in week.errors.items()
    )


def test_2008_tc3_is_fitted_to_its_end_and_bursts_on_time():
    # Chesley has the burst 37 km above 20.8 N, 32.2 E, at 02:45:45 UTC.
    fit = fitted(seen := arc("2008TC3.obs"))
    assert fit.used[np.argsort(seen.t)[-20:]].mean() > 0.5
    seconds = np.arange(-20, 6, 0.25)
    t = ap.terrestrial_time("2008-10-07T02:45:45") + seconds / 86400
    burst = ap.Site(latitude_deg=20.8, longitude_deg=32.2, height_m=37_000)
    km = fit.predict(t, burst).distance * ap.constants.AU_KM
    assert abs(seconds[km.argmin()]) < 5
    assert km.min() < 15  # the coordinates are given to 11 km
