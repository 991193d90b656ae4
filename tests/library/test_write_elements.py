import csv
import gzip
import io
import os
import re

import numpy as np
import pytest

import apsides as ap
from tests.library.exact import ROOT
from tests.library.jpl_samples import QUERY_CSV
from tests.library.mpc_samples import COMETS, PLANETS, read
from tests.library.test_mpc import ANCIENT

MU = ap.constants.MU_SUN_AU_DAY
DATE = 2461041.5
formats = pytest.mark.parametrize("format", ["mpc", "csv"])


def written(body, format):
    ap.write_elements(body, file := io.StringIO(), format=format)
    return file.getvalue()


def orbit(**changed):
    usual = {"mu": MU, "q": 1.2, "e": 0.3, "inc": 0.2, "node": 1, "argp": 2, "tp": DATE + 9}
    return ap.Orbit.from_elements(**usual | {"epoch": DATE} | changed)


def assert_same(one, other):
    for key, column in other.columns.items():
        if column.dtype.kind == "f":
            np.testing.assert_allclose(one.columns[key], column, rtol=1e-13, err_msg=key)
        else:
            assert one.columns[key].tolist() == column.tolist()
    assert one.comet_law.tolist() == other.comet_law.tolist()


@formats
@pytest.mark.parametrize("text", [COMETS, PLANETS], ids=["comets", "planets"])
def test_the_round_trip(text, format):
    assert_same(ap.read_elements(written(read(text), format)), read(text))


@formats
def test_the_round_trip_of_dates_in_the_julian_calendar(format):
    found, expected = ap.read_elements(written(read(ANCIENT), format)), read(ANCIENT)
    for key in ("tp", "epoch"):
        np.testing.assert_allclose(found.columns[key], expected.columns[key], rtol=1e-15)
    assert "1577 10 27.4470" in written(expected, "mpc")


@pytest.mark.outside
@formats
def test_the_round_trip_of_the_mpcs_whole_file(format):
    path = ROOT.parent / "shared/data/CometEls.txt"
    comets = ap.read_elements(path)
    assert_same(ap.read_elements(written(comets, format)), comets)


def test_the_columns_are_those_of_the_mpc():
    for text, end in ((COMETS, 157), (PLANETS, 103)):
        found = written(read(text), "mpc").splitlines()
        assert [x[:end] for x in found] == [x[:end] for x in text.splitlines()]


def test_skyfield_finds_the_same_positions():
    pytest.importorskip("pandas")
    mpc = pytest.importorskip("skyfield.data.mpc")
    scale = pytest.importorskip("skyfield.api").load.timescale()
    gm = MU * ap.constants.AU_KM**3 / 86400**2
    fitted = {"2030 AB1": orbit(), "My rock": orbit(inc=-0.4, node=-1, e=0.6)}
    for body, load, make in (
        (read(COMETS), mpc.load_comets_dataframe, mpc.comet_orbit),
        (read(COMETS), mpc.load_comets_dataframe_slow, mpc.comet_orbit),
        (read(PLANETS)[[0, 3]], mpc.load_mpcorb_dataframe, mpc.mpcorb_orbit),
        (fitted, mpc.load_mpcorb_dataframe, mpc.mpcorb_orbit),
    ):
        table = load(io.BytesIO(written(body, "mpc").encode()))
        assert table.designation.tolist() == list(body)
        for name, (_, row) in zip(body, table.iterrows(), strict=True):
            found = make(row, scale, gm).at(scale.tt_jd(DATE)).position.au
            expected = ap.to_equatorial(body[name].state(DATE).r)
            np.testing.assert_allclose(found, expected, rtol=0, atol=2e-6)


@formats
@pytest.mark.parametrize(
    "body",
    [
        orbit(),
        orbit(e=[0, 0.5, 1, 3]),
        orbit(inc=4, node=-1, argp=7),
        orbit(inc=0.01, node=0.02, argp=0.03),
        orbit(e=1, tp=2461071.49996),  # it rounds into February
        ap.Orbit.from_state([1, 0.2], [0, -0.02], mu=MU, epoch=DATE),
    ],
    ids=range(6),
)
def test_orbits_of_ones_own(body, format):
    back = ap.read_elements(written(body, format))
    assert back.names[0] == "Body 1"
    expected = np.atleast_2d(body.state(DATE).r)
    found = back.orbits.state(DATE).r[:, : expected.shape[1]]
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-5 if format == "mpc" else 1e-10)


@formats
def test_an_orbit_with_no_epoch_still_has_none(format):
    first = ap.read_elements(written({"X": orbit(epoch=0)}, format))
    again = ap.read_elements(written({"X": first["X"]}, format))
    assert np.isnan([first.columns["epoch"], again.columns["epoch"]]).all()


def test_jpls_names_become_the_mpcs():
    assert ap.read_elements(written(ap.read_elements(QUERY_CSV)[1:], "mpc")).names == ["(1) Ceres"]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ({"X": orbit(e=12)}, "'X': e = 12.000000 does not fit columns 42-49"),
        ({"X": orbit(e=1, q=150)}, "q = 150.000000 does not fit"),
        ({"X": orbit(e=1, q=1e-7)}, "rounded to 0"),
        ({"X": orbit(q=60_000, e=0.5)}, "a = 120000.0000000 does not fit"),
        ({"X": orbit(e=1, tp=6e6)}, "perihelion year"),
        ({"X": orbit(e=1, tp=-2000531.5)}, "perihelion year"),
        ({"X": orbit(epoch=2e6 + 0.5)}, "beyond the years"),
        ({"X" * 29: orbit()}, "up to 28 characters"),
        ({"Väisälä": orbit()}, "ASCII"),
        (ap.read_elements(QUERY_CSV), r"'1 Ceres.*no room for H and G"),
    ],
    ids=range(10),
)
def test_what_the_columns_cannot_hold_is_refused_and_fits_a_table(body, message):
    with pytest.raises(ValueError, match=rf"{message}.*format='csv'"):
        written(body, "mpc")
    assert list(ap.read_elements(written(body, "csv"))) == list(body)


def test_the_advice_for_an_epoch_within_a_day_works():
    body = orbit(epoch=DATE + 0.3)
    with pytest.raises(ValueError, match="0 h TT") as caught:
        written(body, "mpc")
    date = float(re.search(r"osculating\(body, (.*)\)", str(caught.value))[1])
    assert ap.read_elements(written(ap.osculating(body, date), "mpc")).orbits.epoch == DATE


@formats
@pytest.mark.parametrize(
    ("body", "message"),
    [
        (orbit(mu=1), "MU_SUN_AU_DAY"),
        (orbit(q=[1, np.nan]), "'Body 2': it has NaN"),
        (orbit(q=0, e=1), "straight fall"),
        (orbit(tp=61000.0, epoch=61000.0), "Julian date"),
        (orbit(tp=61000.0), "Julian date"),
        (orbit(q=[[1, 2]]), "one axis"),
        ({"X": orbit(q=[1, 2])}, "one orbit for each name"),
        ({"two\nlines": orbit()}, "printable"),
        (read(COMETS)[:0], "at least one"),
    ],
    ids=range(9),
)
def test_what_no_file_can_hold(body, message, format):
    with pytest.raises(ValueError, match=message):
        written(body, format)


def test_a_name_stays_text_in_a_spreadsheet():
    risky = ["=1+1", "+1", "-x", "@SUM(A1)", "433", "(433)", "1E5", "1 May", "3-4", "TRUE", "#1"]
    risky += ["'Oumuamua", "%x", '"x", y']
    plain = ["(433) Eros", "3 Juno", "1P", "2019 EN", "2019 AM", "C/1995 O1 (Hale-Bopp)"]
    text = written(dict.fromkeys(risky + plain, orbit()), "csv")
    cells = [row[0] for row in csv.reader(text.splitlines()[1:])]
    assert cells == [f"'{x}" for x in risky] + plain
    assert list(ap.read_elements(text)) == risky + plain


def test_a_failed_write_leaves_the_file_whole(tmp_path, monkeypatch):
    path = tmp_path / "orbits.csv"
    ap.write_elements({"Väisälä": orbit()}, path, format="csv")
    path.chmod(0o600)
    before, mode = path.read_bytes(), path.stat().st_mode
    assert before.decode("utf-8-sig").splitlines()[1].startswith("Väisälä,")

    class FullDisk(io.FileIO):
        def write(self, data):
            super().write(data[:10])
            raise OSError("No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("apsides._text.writing.open", FullDisk, raising=False)
        with pytest.raises(OSError, match="No space"):
            ap.write_elements(read(COMETS), path, format="csv")
    with pytest.raises(ValueError, match="does not fit"):
        ap.write_elements(orbit(e=12), path, format="mpc")
    assert (path.read_bytes(), os.listdir(tmp_path)) == (before, [path.name])
    ap.write_elements(read(COMETS), str(path), format="mpc")
    assert (len(ap.read_elements(path)), path.stat().st_mode) == (11, mode)


def test_a_file_that_is_read_only_is_not_replaced(tmp_path):
    (path := tmp_path / "orbits.csv").write_text("mine")
    path.chmod(0o444)
    if os.access(path, os.W_OK):
        pytest.skip("this user may write to any file")
    with pytest.raises(PermissionError):
        ap.write_elements(orbit(), path, format="csv")
    assert (path.read_text(), os.listdir(tmp_path)) == ("mine", [path.name])


@pytest.mark.parametrize(("q", "e"), [(0.05, 0.9999), (1.0, 0.999), (1.0, 0.99999)])
def test_a_narrow_ellipse_keeps_its_perihelion(q, e):
    body = orbit(q=q, e=e, tp=DATE + 0.123)
    again = ap.read_elements(written(body, "mpc")).orbits[0]
    assert np.linalg.norm(again.state(DATE).r - body.state(DATE).r) < 1e-5 * q


def test_a_name_that_ends_in_gz_is_gzipped(tmp_path):
    ap.write_elements(orbit(), path := tmp_path / "orbits.csv.gz", format="csv")
    assert gzip.decompress(path.read_bytes()).decode() == written(orbit(), "csv")


def test_a_wrong_destination_is_named(tmp_path):
    with pytest.raises(FileNotFoundError) as caught:
        ap.write_elements(orbit(), path := tmp_path / "missing" / "orbits.csv", format="csv")
    assert caught.value.filename == str(path)
    for file in (io.BytesIO(), None):
        with pytest.raises(TypeError, match="open for writing text"):
            ap.write_elements(orbit(), file, format="csv")
