"""Pickles that release 0.2.0 wrote, of made-up data, beside the values that it read from them.

NumPy is named in the file as its version 1 names itself, so that either version can open it.
"""

import pickle
import re
from pathlib import Path

import numpy as np
import pytest

from tests.library.sightings import SITE, START

STORED = Path(__file__).with_name("release-0.2-fits.pickle").read_bytes()


@pytest.fixture(params=["as stored", "stored again"])
def old(request):
    stored = pickle.loads(STORED)
    return stored if request.param == "as stored" else pickle.loads(pickle.dumps(stored))


@pytest.mark.parametrize("name", ["seen", "read", "geocentric"])
def test_observations_open_whole(old, name):
    seen = old["objects"][name]
    more = {"offset": seen.offset, "skipped": seen.skipped, "latitude": seen.site.latitude_deg}
    found = seen.columns | more
    np.testing.assert_equal({key: found[key] for key in old["values"][name]}, old["values"][name])


@pytest.mark.parametrize("name", ["fit", "short"])
def test_a_fit_opens_whole(old, name):
    fit, values = old["objects"][name], old["values"][name]
    for key in ("residuals", "used", "rms", "covariance", "determined"):
        np.testing.assert_equal(getattr(fit, key), values[key])
    np.testing.assert_equal(fit.alternatives.q, values["alternatives"])
    np.testing.assert_allclose(np.hstack(fit.orbit.state(values["epoch"])), values["state"], 1e-15)
    assert "2099 AB" in str(fit)
    drawn, expected = (
        np.percentile(x, [25, 50, 75]) for x in (fit.sample(400, 1).q, values["sample"])
    )
    assert drawn == pytest.approx(expected, abs=0.5 * (expected[2] - expected[0]))


def test_a_stored_fit_stays_two_body(old):
    fit = old["objects"]["fit"]
    assert str(fit).startswith("Two-body orbit")
    assert re.search(r"observer: 1\.8(5[5-9]|6[0-4]) ± 0\.002 au", str(fit))  # 1.86 ± 0.12 %
    assert fit.predict(START + 500, SITE).ra == pytest.approx(old["values"]["sky"], abs=1e-12)
    assert fit.sample(400, 1).q == pytest.approx(old["values"]["fit"]["sample"], abs=1e-9)
    assert fit.errors["q"] == pytest.approx(old["values"]["fit"]["sample"].std(), rel=0.1)


def test_a_fit_among_the_planets_opens_whole():
    """Written by release 0.3.0, in format 2."""
    fit, report, ra = pickle.loads(Path(__file__).with_name("release-0.3-fit.pickle").read_bytes())
    assert str(fit) == report.replace("″", '"')
    assert fit.predict(START + 500, SITE).ra == pytest.approx(ra, abs=1e-9)
    assert fit.sample(2, 1).shape == (2,)


def test_a_site_a_pass_and_an_ephemeris_open_whole(old):
    objects = old["objects"]
    assert objects["site"] == SITE
    assert objects["approach"].distance == pytest.approx(0.3727, abs=1e-4)
    assert objects["sky"][1].t == START + 1
    assert "RA (J2000)" in str(objects["sky"])
