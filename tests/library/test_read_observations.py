"""The records here are made up. Expected values are worked from their digits."""

import gzip
import io
import json
import random
import re
import warnings

import numpy as np
import pytest

from apsides._text import source
from apsides.observations import read_observations
from tests.library.exact import ROOT
from tests.library.jpl_samples import QUERY_CSV, through_a_spreadsheet
from tests.library.mpc_samples import COMETS

AU_KM = 149_597_870.7
LINES = """\
     K23D00W* C2023 02 26.25000 10 30 36.00 -00 30 36.0          19.5 GV     024
     K23D00W  S2023 02 27.50000023 00 00.000+45 15 00.00               V     C51
     K23D00W  s2023 02 27.5000001 +  212.5000 - 3471.7500 - 5867.2500        C51
     K23D00W  V2023 02 28.75000 00 06 00.00 -10 00 00.0          18.25V      247
     K23D00W  v2023 02 28.75000 1 237.75000  -38.12500    120                247
"""
FIELDS = "provID mode stn obsTime ra dec mag band sys ctr pos1 pos2 pos3"
ROWS = """\
2023 DW|CCD|024|2023-02-26T06:00:00Z|157.65|-0.51|19.5|G|||||
2023 DW|CCD|C51|2023-02-27T12:00:00.0Z|345.0|+45.25|||ICRF_KM|399|212.5|-3471.75|-5867.25
2023 DW|CCD|247|2023-02-28T18:00:00Z|1.5|-10.0|18.25|V|WGS84|399|237.75|-38.125|120
"""
HEADER = FIELDS.replace(" ", "|") + "\n"
PSV = "# version=2022\n# observatory\n! mpcCode 024\n" + HEADER + ROWS
CSV = (HEADER + ROWS).replace("|", ",")


def element(row):
    pairs = zip(FIELDS.split(), row.split("|"), strict=True)
    return "<optical>" + "".join(f"<{k}>{x}</{k}>" for k, x in pairs if x) + "</optical>\n"


RECORDS = "".join(map(element, ROWS.splitlines()))
XML = f"<?xml version='1.0' encoding='UTF-8'?>\n<ades version='2022'>\n{RECORDS}</ades>\n"
CONTEXT = "<obsBlock><obsContext><observers><name>Zoë</name></observers></obsContext><obsData>"
BLOCKS = XML.replace(RECORDS, f"{CONTEXT}{RECORDS}</obsData></obsBlock>")
TEXTS = {"80": LINES, "PSV": PSV, "CSV": CSV, "XML": XML, "blocks": BLOCKS}
every_format = pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
ONE = LINES.splitlines()[0]


def read(content, **options):
    file = (io.StringIO if isinstance(content, str) else io.BytesIO)(content)
    return read_observations(file, **options)


def put(column, text, line=ONE):
    return line[: column - 1] + text + line[column - 1 + len(text) :] + "\n"


def table(**cells):
    usual = {
        "provID": "2023 DW",
        "stn": "G96",
        "obsTime": "2023-02-26T06:00:00Z",
        "ra": 1,
        "dec": 2,
    }
    return ",".join(usual | cells) + "\n" + ",".join(map(str, (usual | cells).values())) + "\n"


def assert_right(seen):
    def close(found, expected, atol=1e-12):
        np.testing.assert_allclose(found, expected, rtol=0, atol=atol)

    assert seen.names == ("2023 DW",)
    close(seen.t, np.array([2460001.75, 2460003.0, 2460004.25]) + 69.184 / 86400, 1e-9)
    close(np.degrees([seen.ra, seen.dec]), [[157.65, 345, 1.5], [-0.51, 45.25, -10]])
    close(np.degrees(seen.sigma) * 3600, 1)
    close(seen.offset * AU_KM, [[0, 0, 0], [212.5, -3471.75, -5867.25], [0, 0, 0]], 1e-9)
    close(seen.site.latitude_deg, [49.4, 0, -38.125], 0.01)  # Heidelberg, the centre, the rover
    assert (seen.site.longitude_deg[2], seen.site.height_m[2]) == (237.75, 120)
    found = [seen.columns[x] for x in ("code", "magnitude", "band")]
    np.testing.assert_equal(found, [["024", "C51", "247"], [19.5, np.nan, 18.25], ["G", "", "V"]])


@every_format
def test_every_format_as_people_save_it(text, monkeypatch):
    assert_right(read(text))
    assert read(text).skipped == ()
    assert_right(read(gzip.compress(text.replace("\n", "\r\n").encode("utf-16"))))
    assert_right(read(text.encode("cp1252")))
    assert_right(read(text.strip()))
    monkeypatch.setattr(source, "_PIECE", 7)
    monkeypatch.setattr(source, "_HEAD", 400)
    assert_right(read(("\n\n" + text).encode("utf-8-sig")))
    with pytest.raises(ValueError, match="max_bytes"):
        read(text, max_bytes=len(text) - 1)


@pytest.mark.parametrize("text", [LINES, PSV, CSV], ids=range(3))
@pytest.mark.parametrize("margin", ["", "> ", "\t", "    "])
def test_pasted_text(text, margin):
    seen = read("".join(f"{margin}{x}\n" for x in ["My night", "# note", "", *text.splitlines()]))
    assert_right(seen)
    assert seen.skipped == ("<open file>, line 1: this was taken for a title",)


@pytest.mark.parametrize("text", [LINES, CSV], ids=range(2))
@pytest.mark.parametrize("title", ["Saved 01.03.2024 12:30:15, v1.2", "At 2024-03-01T12:30:15.25Z"])
def test_a_title_may_have_a_time(text, title):
    assert_right(read(f"{title}\n{text}"))


def test_other_ways_to_keep_80_columns():
    assert_right(read("COD 024\nOBS Z. Smith\nACK 2023 02 26.2\n" + LINES))
    assert_right(read(f"<html><body><pre>{LINES.replace('*', '&amp;')}</pre></body></html>"))
    assert_right(read(LINES.replace("C51\n", "C51", 1)))
    assert_right(read(LINES.replace("S2", "T2").replace("s2", "t2")))
    in_au = read(LINES.replace("1 +  212.5000 - 3471.7500 - 5867.2500", "2" + " -0.00250000" * 3))
    assert in_au.offset[1].tolist() == [-0.0025] * 3
    assert read(LINES).columns["line"].tolist() == [1, 2, 4]
    assert len(read_observations(put(66, "    ").rstrip())) == 1


@pytest.mark.parametrize(("delimiter", "mark"), [(",", "."), (";", ","), ("\t", "."), (",", ",")])
def test_a_table_that_went_through_a_spreadsheet(delimiter, mark):
    assert_right(read(through_a_spreadsheet(CSV, delimiter, mark)))


def test_each_block_has_its_own_header():
    first, *rest = ROWS.splitlines(keepends=True)
    backwards = ["|".join(x.strip().split("|")[::-1]) + "\n" for x in (HEADER, *rest)]
    assert_right(read(HEADER + first + "# observatory\n" + "".join(backwards)))


@every_format
def test_a_file_that_is_cut_off_never_gives_a_wrong_position(text):
    whole = read(text)
    for end in range(len(text) - 170, len(text), 7):
        try:
            seen = read(text[:end])
        except ValueError:
            continue
        np.testing.assert_equal([seen.t, seen.dec], [whole.t[: len(seen)], whole.dec[: len(seen)]])


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("00433       ", "(433)"),
        ("~0000K23D00W", "(620000)"),
        ("0001IK17U010", "1I"),
        ("0073P     bc", "73P-BC"),
        ("    CK16C020", "C/2016 C2"),
        ("    DJ93F02a", "D/1993 F2-A"),
        ("     PLS2040", "2040 P-L"),
        *[(f"     {x:7}", x) for x in ("P10pqB2", "A10BX5a", "A1234")],
    ],
)
def test_names(label, name):
    assert read(put(1, label)).names == (name,)


def test_records_of_one_body_get_one_name():
    labels = "     K23D00W", "00433       ", "12345K23D00W", "12345       "
    seen = read("".join(put(1, x) for x in labels))
    assert seen.names == ("(12345)", "(433)")
    assert seen["2023 DW"].columns["line"].tolist() == [1, 3, 4]
    rows = "433,1956 PC,", "1956 PC,433.0,", ",1956 PC,abc", ",,abc", ",,xyz"
    text = "".join(f"{x},G96,2023-02-26T06:00:00Z,1,2\n" for x in rows)
    seen = read("permID,provID,trkSub,stn,obsTime,ra,dec\n" + text)
    assert seen.columns["name"].tolist() == ["(433)"] * 4 + ["xyz"]


@pytest.mark.parametrize(
    ("text", "position", "sigma"),
    [
        (put(33, "04 50.1     +60 00      "), (72.525, 60), (45 / 12**0.5, 60 / 12**0.5)),
        (put(33, "04 50 06    -00 30.5    "), (72.525, -30.5 / 60), (15 / 12**0.5, 6 / 12**0.5)),
        *[(put(15, x), (157.65, -0.51), [y] * 2) for x, y in (("A1801", 5), (" 1938", 3))],
        (put(15, "P1979"), (157.65, -0.51), (2, 2)),
        (table(rmsRA=0.25, rmsDec=""), (1, 2), (0.25, 1)),
        (table(mode="PHO", precRA=0.01, precDec=60), (1, 2), (2, 60 / 12**0.5)),
        (table(ra="", dec="", raStar=10, decStar=60, deltaRA=18, deltaDec=0), (10.01, 60), (1, 1)),
    ],
    ids=range(8),
)
def test_old_and_coarse_observations_weigh_less(text, position, sigma):
    seen = read(text)
    assert np.degrees([seen.ra[0], seen.dec[0]]) == pytest.approx(position)
    assert np.degrees(seen.sigma[0]) * 3600 == pytest.approx(sigma, rel=1e-4)


def test_times_before_utc_allow_for_delta_t():
    scale = pytest.importorskip("skyfield.api").load.timescale()
    years = np.arange(1600, 1960)
    seen = read("".join(put(16, str(year)) for year in years))
    assert abs(seen.t - scale.ut1(years, 2, 26, 6).tt).max() * 86400 < 2


def test_a_leap_second():
    found = read(table(obsTime="2016-12-31T23:59:60.5Z")).t[0]
    assert (found - 2457754.5) * 86400 == pytest.approx(68.684, abs=1e-4)


RESIDUALS = "provID|obsTime|orbProd|resRA|resDec\n2023 DW|2023-02-26T06:00:00Z|Me|0.1|0.2\n"
RESIDUAL = "<opticalResidual><provID>2023 DW</provID><resRA>0.1</resRA></opticalResidual>"
RADAR = """\
     K23D00W  R2023 02 27.930556               +    61391060   8510 253 JPLRS253
     K23D00W  r2023 02 27.930556C                        1000       253 JPLRS253
"""


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (LINES + RADAR, "line 6: radar"),
        (LINES + put(15, "X"), "line 6: the observation has been withdrawn"),
        (put(15, "O") + LINES, "line 1: an offset"),
        (PSV + table(deprecated="X"), "line 9: the observation has been withdrawn"),
        (PSV + "permID|trx|rcv|obsTime|delay\n1|253|253|2023-02-26T06:00:00Z|9\n", "line 9: radar"),
        (PSV + table(selAst="D"), "line 9: selAst"),
        (PSV + RESIDUALS, "line 9: a residual"),
        (XML.replace("</ades>", RESIDUAL + "</ades>"), "line 6: a residual"),
        (XML.replace("</ades>", "<radar><doppler>1</doppler></radar></ades>"), "line 6: radar"),
    ],
    ids=range(9),
)
def test_what_is_no_observation_is_counted(text, why):
    seen = read(text)
    assert_right(seen)
    assert [why in x for x in seen.skipped] == [True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *[
            (LINES + bad, f"line 6.*{message}")
            for bad, message in (
                (ONE.replace(" 10 30", "  10 30"), "stray blank"),
                (ONE[:60], "cut off"),
                (" ".join(ONE.split()), "squeezed"),
                ("Clear skies", "start it with #"),
                (put(21, "02 30"), "field date"),
                (put(33, "24"), "field RA"),
                (put(36, "3O"), "field RA"),
                (put(45, "1"), "field Dec"),
                (put(49, "60"), "field Dec"),
                (put(15, "?"), "field type"),
                (put(1, "  433"), "field number"),
                (put(78, "Z?9"), r"'Z\?9' is not in"),
                (put(78, "C51"), "no fixed place"),
                (put(15, "S"), "type s must follow"),
                (LINES.splitlines()[2], "must follow its line of type S"),
            )
        ],
        (LINES + LINES[81:243].replace("s2023 02 27", "s2023 02 26"), "line 7: its body, date"),
        (LINES + LINES[81:243].replace("- 3471", "  3471"), "line 7, field y"),
        (LINES + LINES[243:].replace("-38.1", "-98.1"), "line 7, field site"),
        *[
            (PSV + table(**cells), f"line 9.*{message}")
            for cells, message in (
                ({"obsTime": "2023-02-26 06:00"}, "with its seconds"),
                ({"obsTime": "03/04/2023 06:00:00"}, "field obsTime"),
                ({"obsTime": "2023-02-26T23:59:60Z"}, "field obsTime"),
                ({"ra": "10 30 36"}, "field ra"),
                ({"dec": 91}, "field dec"),
                ({"dec": "1,2"}, "6 cells"),
                ({"stn": ""}, "field stn"),
                ({"rmsRA": 0}, "field rmsRA"),
                ({"sys": "IAU"}, "field sys"),
                ({"sys": "ITRF", "ctr": 399, "pos1": 1, "pos2": 2, "pos3": 3}, "are no site"),
                ({"rmsTime": -1}, "field rmsTime"),
                ({"rmsCorr": 2}, "field rmsCorr"),
                ({"pos1": 1}, "sys ICRF_KM"),
                ({"sys": "ICRF_AU", "ctr": 10}, "field ctr"),
                ({"sys": "ICRF_AU", "ctr": 399, "pos1": 1}, "all of pos1"),
                ({"sys": "ICRF_AU", "ctr": 399, "pos1": 7000, "pos2": 0, "pos3": 0}, "those km"),
            )
        ],
        (XML.replace("</ades>", "<optical><ra>1</ra><ra>2</ra></optical></ades>"), "6.*ra twice"),
        (XML.replace("</ades>", "<optical/></ades>"), "line 6"),
        (XML.replace("</ades>", "<Optical/></ades>"), "line 6: <Optical> is not"),
    ],
    ids=lambda x: x[:20] if len(x) < 50 else "",
)
def test_a_damaged_record_is_named_and_can_be_skipped(text, message):
    with pytest.raises(ValueError, match=message):
        read(text)
    with pytest.warns(UserWarning, match="left out 1 bad") as caught:
        seen = read(text, skip_bad_rows=True)
    assert_right(seen)
    assert (len(seen.skipped), caught[0].filename) == (1, __file__)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty of observations"),
        (RADAR, "line 1: radar.*no usable observations"),
        (COMETS, "use apsides.read_elements"),
        (QUERY_CSV, "use apsides.read_elements"),
        ('[{"obstime": "2023-02-26T06:00:00Z"}]', "JSON"),
        (json.dumps([{"ADES_DF": [{"provid": "2023 DW"}]}]), "output_format XML"),
        ("Date__(UT)__HR:MN  R.A._(ICRF)_DEC\n$$SOE\n$$EOE", "ephemeris from JPL Horizons"),
        ("<html><title>404</title>", "web page"),
        ("date,ra,dec\n2023-02-26,1,2", "such as provID,stn,obsTime,ra,dec"),
        (CSV.replace("stn", "site"), "lacks stn"),
        (CSV.replace("mag", "RA"), "two columns called ra"),
        (XML[:-20], "line 5: the XML is cut off"),
        (XML.replace("<ades", '<!DOCTYPE ades [<!ENTITY a "024">]><ades'), "not expanded"),
        (XML.replace("024", "&a;"), "line 3: the XML is damaged .undefined entity"),
        (XML.replace("<ra>", "".join(f"<err{i}/>" for i in range(99)) + "<ra>"), "kinds of field"),
        ("<ades>" + "<a>" * 40, "nested over the limit"),
        (LINES + "x" * 10_001, "line 6: the line is over the limit"),
    ],
    ids=range(17),
)
def test_a_file_with_no_observations_is_called_what_it_is(text, message):
    with pytest.raises(ValueError, match=message):
        read(text, skip_bad_rows=True)


def arcseconds(seen):
    return np.degrees(seen.sigma[0]) * 3600


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        (put(16, "1930 02 26.1     "), 8640 / 12**0.5),
        (ONE, 0.5),
        (table(), 0.5),
        (table(obsTime="2023-02-26T06:00:00.00Z", rmsTime=0.001), 0.01 / 12**0.5),
        (table(obsTime="1930 02 26.1"), 8640 / 12**0.5),
        (table(precTime=100000), 8640 / 12**0.5),
        (table(rmsTime=3), 3),
        (table(rmsTime=3, uncTime=4), 5),
        (table(rmsTime=3, sigTime=7), 7),
        (table(rmsTime=0), 1 / 12**0.5),
    ],
    ids=range(10),
)
def test_the_error_of_the_time(text, seconds):
    assert read(text).columns["sigma_time"] * 86400 == pytest.approx([seconds])


STAR = {"ra": "", "dec": "", "raStar": 10, "decStar": 0, "dist": 2}


@pytest.mark.parametrize(
    ("cells", "sigma", "correlation"),
    [
        ({"rmsRA_arcsec": 0.25, "RMS Dec [arcsec]": 0.5, "rmsCorr": -0.4}, (0.25, 0.5), -0.4),
        ({"rmsRA": 0.25, "rmsDec": 0.5, "sigRA": 2, "sigDec": 3, "sigCorr": 0.1}, (2, 3), 0.1),
        ({"rmsRA": 0.25, "sigRA": "", "selAst": "A"}, (0.25, 1), 0),
        # A radian of position angle is 2 arcseconds here, so 0.05 of one is 0.1 across.
        (STAR | {"pa": 90, "rmsDist": 0.3, "rmsPA": np.degrees(0.05)}, (0.3, 0.1), 0),
        (STAR | {"pa": 45, "rmsDist": 0.3, "rmsPA": np.degrees(0.05)}, [0.05**0.5] * 2, 0.8),
        # Due north, the offset's own error is to the north, and a greater angle is to the east.
        (
            STAR | {"pa": 0, "rmsDist": 0.3, "rmsPA": np.degrees(0.05), "rmsCorr": 0.5},
            (0.1, 0.3),
            0.5,
        ),
    ],
    ids=range(6),
)
def test_every_error_that_ades_gives_is_used(cells, sigma, correlation):
    seen = read(table(**cells))
    assert arcseconds(seen) == pytest.approx(sigma)
    assert seen.columns["correlation"] == pytest.approx([correlation], abs=1e-12)


def with_column(heading, *cells, named=True):
    rows = [f"{x},G96,2023-02-2{i}T06:00:00Z,1.5,2.5" for i, x in enumerate(cells)]
    lines = [f"{heading},stn,obsTime,ra,dec", *rows]
    return "".join(
        f"{x},{'abc' if i else 'trkSub'}\n" if named else x + "\n" for i, x in enumerate(lines)
    )


@pytest.mark.parametrize("heading", ["name", "Designation", "object", "TARGET", "Object Name"])
def test_other_headings_for_the_name(heading):
    cells = "433", "2023 DW", "433"
    assert read(with_column(heading, *cells, named=False)).names == ("(433)", "2023 DW")
    assert read(with_column(heading, *cells)).names == ("abc",)


@pytest.mark.parametrize(
    ("heading", "cells", "advice"),
    [
        *[
            (x, ("", "0.3"), "head it rmsRA")
            for x in ("rmsRA_mas", "ra_err", "sigma", "rmsRA(deg)", "raSig", "sd_dec")
        ],
        ("equinox", ("J2000", "B1950"), "convert to UTC and J2000"),
        ("coords", ("apparent", "apparent"), "convert to UTC and J2000"),
        ("time scale", ("TT", "TT"), "convert to UTC and J2000"),
        ("center", ("Sun", "Sun"), "as seen from the observatory"),
        ("ssObjectId", ("7", "7", "8"), "head it provID"),
    ],
)
def test_a_column_that_could_change_the_orbit_is_refused(heading, cells, advice):
    with pytest.raises(ValueError, match=f"no column '{re.escape(heading)}'.*{advice}"):
        read(with_column(heading, *cells, named=False), skip_bad_rows=True)


def test_the_same_holds_in_xml_and_a_bias_is_mentioned():
    with pytest.raises(ValueError, match="no column 'equinox'"):
        read(XML.replace("<ra>", "<equinox>1950</equinox><ra>"))
    with pytest.warns(UserWarning, match="as measured, without biasRA"):
        assert_right(read(XML.replace("<ra>", "<biasRA>0.2</biasRA><ra>")))


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        *[(x, ("0.1", "0.2", "0.2")) for x in ("rmsMag", "mag_err", "rmsFit", "obsID", "seeing")],
        ("ra_err", ("", "NaN")),
        ("equinox", ("J2000", "2000.0")),
        ("frame", ("ICRS", "ICRS")),
        ("filename", ("a.fits", "b.fits", "c.fits")),
        ("ssObjectId", ("7", "7")),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_column_that_could_not_is_passed_over(heading, cells):
    assert len(read(with_column(heading, *cells, named=False))) == len(cells)


def test_an_observers_name_links_only_one_night_at_one_observatory():
    # At G96, in Arizona, 03:00 and 12:30 UTC are one night, and 03:00 next day is another.
    rows = ["433|a1|G96|26T03:00", "|a1|G96|26T12:30", "|a1|G96|27T03:00", "|a1|J95|26T03:00"]
    lines = [x[:-8] + f"2023-02-{x[-8:]}:00Z|1.5|2.5\n" for x in rows]
    seen = read("permID|trkSub|stn|obsTime|ra|dec\n" + "".join(lines))
    assert seen.columns["name"].tolist() == ["(433)", "(433)", "a1", "a1"]


def test_rare_ways_to_fill_the_80_columns():
    text = put(57, "MPC 39999") + put(15, "Z") + put(15, "H", put(78, "248").rstrip())
    text += put(21, " 2  6.25000  3  4  5.60 + 7  8  9.1") + put(45, " ")
    seen = read(text)
    assert np.degrees(seen.ra) == pytest.approx([157.65] * 3 + [15 * (3 + 245.6 / 3600), 157.65])
    assert np.degrees(seen.dec) == pytest.approx([-0.51] * 3 + [7 + 489.1 / 3600, 0.51])
    assert seen.t[0] - seen.t[3] == 20
    assert (seen.site.height_m[2], seen.columns["code"][2]) == (-6378137, "248")
    assert read(table(stn=248)).site.height_m == -6378137


@pytest.mark.parametrize("name", ["Tracklt8", "Asteroid", "Sample01", "MyLongName"])
def test_a_long_name_starts_further_left(name):
    assert read(put(1, name.rjust(12))).names == (name,)


@pytest.mark.parametrize("text", [LINES + PSV, PSV + LINES, CSV.replace("obsTime", "t") + LINES])
def test_two_formats_in_one_file_are_refused(text):
    with pytest.raises(ValueError, match="one format"):
        read(text)


ECSV = """\
# %ECSV 1.0
# ---
# datatype:
# - {name: provID, datatype: string}
# - {name: ra, unit: deg, datatype: float64}
# - {name: mag, unit: mag, datatype: float64}
# schema: astropy-2.0
""" + "".join(
    " ".join(x if x and " " not in x else f'"{x}"' for x in row.split("|")) + "\n"
    for row in (HEADER + ROWS).splitlines()
)


def test_other_containers():
    assert_right(read(ECSV))
    assert_right(read(ECSV.partition("astropy-2.0\n")[2]))
    assert_right(read(json.dumps([{"XML": XML, "OBS80": None}, 200])))
    assert_right(read(json.dumps({"OBS80": LINES}, indent=1)))
    local = "<localUse><offset>1</offset><ra>2</ra><optical/></localUse>"
    assert_right(read(XML.replace("</optical>", local + "</optical>")))
    with pytest.raises(ValueError, match="lacks ra"):
        read(ECSV.replace("unit: deg", "unit: rad"))


def test_a_table_that_astropy_wrote():
    Table, Time = (pytest.importorskip(f"astropy.{x}") for x in ("table", "time"))
    found = Table.Table.read(CSV.splitlines(), format="csv")
    found["ra"].unit, found["obsTime"] = "deg", Time.Time(list(found["obsTime"]))
    found.write(file := io.StringIO(), format="ascii.ecsv")
    assert_right(read(file.getvalue()))
    found["obsTime"] = found["obsTime"].tt
    found.write(file := io.StringIO(), format="ascii.ecsv")
    with pytest.raises(ValueError, match="obsTime in UTC"):
        read(file.getvalue())


def test_a_site_in_the_axes_of_the_earth():
    # The WGS 84 ellipsoid has radii of 6378.137 and 6356.752314 km.
    for position, expected in (
        ((0, 6379.137, 0), (0, 90, 1000)),
        ((0, 0, -6357.752314), (-90, 0, 1000)),
    ):
        cells = dict(zip(("pos1", "pos2", "pos3"), position, strict=True))
        site = read(table(stn=247, sys="ITRF", ctr=399, **cells)).site
        assert np.ravel(list(vars(site).values())) == pytest.approx(expected, abs=1e-3)


def test_a_second_line_is_found_however_the_file_is_cut_into_batches():
    seen = read(ONE + "\n" + LINES[81:243] * 30_000)
    assert len(seen) == 30_001
    assert (seen.offset[1:, 0] * AU_KM).round(6).tolist() == [212.5] * 30_000


JUNK = [
    *'\0\t\n\r "#,-.09;<>&|eEsSvXZ{}\u2212\u00b2\u0663\xe9',
    "1e999",
    "nan",
    "9" * 30,
    "sys",
    "<ra>",
]


@pytest.mark.parametrize(
    "text",
    [
        *TEXTS.values(),
        ECSV,
        LINES + RADAR,
        json.dumps([{"XML": XML}]),
        table(**STAR, pa=1, rmsPA=1),
    ],
    ids=[*TEXTS, "ECSV", "radar", "JSON", "occultation"],
)
def test_random_damage_gives_sound_rows_or_a_value_error(text):
    draw, outcomes = random.Random(25), set()
    for _ in range(300):
        damaged = text
        for _ in range(draw.randint(1, 3)):
            at, other = draw.randrange(len(damaged)), draw.randrange(len(damaged))
            new = draw.choice([draw.choice(JUNK), "", damaged[other : other + 12]])
            damaged = damaged[:at] + new + damaged[at + draw.choice([0, 1, len(new), 9]) :]
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                seen = read(damaged, skip_bad_rows=draw.random() < 0.5)
        except ValueError as error:
            outcomes.add("refused")
            assert "<open file>" in str(error), damaged  # noqa: PT017 (so it is ours, not NumPy's)
        else:
            outcomes.add("read")
            numbers = seen.t, seen.ra, seen.dec, seen.sigma, seen.offset, seen.columns["sigma_time"]
            assert np.isfinite(np.column_stack(numbers)).all(), damaged
    assert outcomes == {"read", "refused"}


@pytest.mark.outside
def test_the_two_formats_of_a_real_arc_agree():
    folder = ROOT.parent / "shared/data/observations"
    table = read_observations(folder / "holman.psv")
    lines = read_observations(folder / "holman_1938-1999.obs")[: len(table)]
    assert table.names == lines.names == ("(3666)",)
    np.testing.assert_allclose(table.t, lines.t, rtol=0, atol=1e-8)
    np.testing.assert_allclose([table.ra, table.dec], [lines.ra, lines.dec], rtol=0, atol=2e-7)


def submission(*days):
    rows = "".join(f"a1|G96|{x}T06:00:00Z|1.5|2.5\n" for x in days)
    return f"# version=2022\ntrkSub|stn|obsTime|ra|dec\n{rows}"


@pytest.mark.parametrize(
    "text",
    [
        submission("2023-02-26", "2023-03-26") + submission("2023-02-27"),
        submission("2019-02-26", "2019-03-26", "2023-02-27"),
    ],
)
def test_a_trksub_names_one_body_only_within_a_submission(text):
    with pytest.warns(UserWarning, match="trkSub a1 .* a provID"):
        assert read(text).columns["name"].tolist() == ["a1", "a1", "a1 #2"]
    for heading in ("provID", "artSat"):
        assert read(text.replace("trkSub", heading)).names == ("a1",)


def test_the_blocks_of_one_submission_share_a_trksub():
    block = submission("2023-02-27").replace("version=2022", "observatory")
    assert read(submission("2023-02-26") + block).names == ("a1",)


def test_units_in_the_block_style_of_ecsv_are_not_missed():
    text = "# %ECSV 1.0\n# - name: ra\n#   unit: deg\n#   meta: {a: 1}\nstn obsTime ra dec\n"
    text += "G96 2023-02-26T06:00:00Z 1.5 2.5\n"
    assert np.degrees(read(text).ra) == pytest.approx([1.5])
    with pytest.raises(ValueError, match=r"lacks ra.*in degrees"):
        read(text.replace("deg", "rad"))
