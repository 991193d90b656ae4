"""Extra checks against material that is not part of the project: real files, a second scorer."""

import runpy
from functools import cache

import numpy as np
import pytest

import apsides as ap
from tests.library.exact import ROOT

OUTSIDE = ROOT.parent / "shared"
pytestmark = pytest.mark.outside


def test_every_real_comet_against_spice():
    spice, path = pytest.importorskip("spiceypy"), OUTSIDE / "data/CometEls.txt"
    catalog = ap.read_mpc(path)
    assert len(catalog) == 1008
    positions = catalog.orbits.state(2461041.5).r
    for line, position in zip(path.read_text().splitlines(), positions, strict=True):
        year, month, day, q, e, *angles = map(float, line[14:79].split())
        tp = spice.tparse(f"{year:.0f}-{month:.0f}-1")[0] / 86400 + 2451545 + day - 1
        argp, node, inc = np.radians(angles)
        expected = spice.conics([q, e, inc, node, argp, 0, tp, 0.01720209895**2], 2461041.5)[:3]
        assert np.linalg.norm(position - expected) < 1e-9 * np.linalg.norm(expected)
        assert catalog[line[102:158]].q == q


def test_real_minor_planets():
    catalog = ap.read_mpc(OUTSIDE / "data/MPCORB.excerpt.DAT")
    assert list(catalog) == ["(1) Ceres", "(2) Pallas", "(3) Juno", "(4) Vesta"]
    expected = [2.54948228, 1.2870236, -0.42917493]
    np.testing.assert_allclose(catalog["Ceres"].state(2461041.5).r, expected, atol=1e-8)


@cache
def scored_states():
    scorer = runpy.run_path(str(OUTSIDE / "accuracy.py"))
    cases = [case for _, case in scorer["state_cases"](11, 10)]
    return scorer["floors"], cases, list(map(scorer["reference"], cases))


def test_the_second_scorers_states_on_each_way(way):
    floors, cases, references = scored_states()
    states = way(lambda r, v, dt, mu: ap.propagate(r, v, dt, mu=mu), *zip(*cases, strict=True))
    assert max(map(floors, states, references)) <= 4
