import gzip
import io
import json
import re
import warnings

import numpy as np
import pytest

import apsides as ap
from apsides._text import source as _source
from tests.library import jpl_samples as jpl
from tests.library.jpl_samples import QUERY_CSV, QUERY_JSON, read, through_a_spreadsheet
from tests.library.mpc_samples import COMETS, PLANETS

# On 2026 January 1, by SPICE's conics
HALLEY = "Halley", [-19.49878331, 27.42694412, -9.88678134], "0001P", 2461043.5
CERES = "Ceres", [2.54948228, 1.2870236, -0.42917493], "00001", 2459000.5
FILES = {
    "MPC comets": (COMETS, HALLEY, (5.5, 3.2, True)),
    "MPC planets": (PLANETS, CERES, (3.4, 0.15, False)),
    "MPC comets JSON": (jpl.MPC_COMETS_JSON, HALLEY, (5.5, 3.2, True)),
    "MPC planets JSON": (jpl.MPC_PLANETS_JSON, CERES, (3.4, 0.15, False)),
    "ELEMENTS.COMET": (jpl.ELEMENTS_COMET, HALLEY, (np.nan, np.nan, True)),
    "ELEMENTS.NUMBR": (jpl.ELEMENTS_NUMBR, CERES, (3.4, 0.15, False)),
    "CSV comet": (QUERY_CSV, HALLEY, (5.5, 3.2, True)),
    "CSV planet": (QUERY_CSV, CERES, (3.4, 0.15, False)),
    "JSON comet": (QUERY_JSON, HALLEY, (5.5, 3.2, True)),
    "JSON planet": (QUERY_JSON, CERES, (3.4, 0.15, False)),
    "one body": (jpl.LOOKUP_JSON, HALLEY, (5.5, 3.2, True)),
}
TEXTS = {name: x[0] for name, x in FILES.items() if name[-7:] != " planet"}
TEXTS |= {"Horizons CSV": jpl.horizons(), "Horizons text": jpl.horizons(form="text")}
every_format = pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)


def assert_same(one, other):
    np.testing.assert_equal(one.columns, other.columns)


@pytest.mark.parametrize(("text", "body", "brightness"), FILES.values(), ids=FILES)
def test_every_format_gives_the_same_body(text, body, brightness):
    name, position, designation, epoch = body
    one = read(text)[[name]]
    np.testing.assert_allclose(one.orbits.state(2461041.5).r, [position], rtol=0, atol=1e-8)
    found = [one.columns[x][0] for x in ("designation", "epoch", "magnitude", "slope")]
    np.testing.assert_equal([*found, one.comet_law[0]], [designation, epoch, *brightness])


@every_format
def test_files_as_people_save_them(text, monkeypatch):
    expected = read(text)
    assert_same(read(f"# Saved for Zoë\n```\n{text}\n```\n"), expected)
    assert_same(read(gzip.compress(text.replace("\n", "\r\n").encode("utf-16"))), expected)
    monkeypatch.setattr(_source, "_PIECE", 7)
    monkeypatch.setattr(_source, "_HEAD", 2000)
    assert_same(read(("\n" * 3 + text).encode("utf-8-sig")), expected)


@every_format
def test_the_limit_on_size_holds(text):
    with pytest.raises(ValueError, match="max_bytes"):
        read(gzip.compress(text.encode()), max_bytes=len(text) - 1)


@pytest.mark.parametrize("name", [x for x in TEXTS if x not in ("MPC comets", "MPC planets")])
def test_read_mpc_points_to_read_elements(name):
    with pytest.raises(ValueError, match=r"use apsides\.read_elements"):
        ap.read_mpc(io.StringIO(TEXTS[name]))


@pytest.mark.parametrize("name", ["ELEMENTS.COMET", "ELEMENTS.NUMBR", "JSON comet", "Horizons CSV"])
def test_a_file_cut_in_its_last_row_is_refused_or_whole(name):
    text = TEXTS[name].partition("$$EOE")[0].rstrip()
    expected = read(TEXTS[name])
    for end in range(len(text) - 95, len(text), 2):
        try:
            found = read(text[:end])
        except ValueError:
            continue
        assert_same(found, expected)


def test_the_elements_files():
    comets = read(jpl.ELEMENTS_COMET)
    # JPL's own epochs for these two are their dates of perihelion, in the Julian calendar.
    np.testing.assert_array_equal(comets.orbits.tp[2:], comets.columns["epoch"][2:])
    assert comets["73P-B"].q == 0.9
    assert list(read(jpl.ELEMENTS_NUMBR)) == ["1 Ceres", "4596 (1981 QB)"]
    others = read(jpl.ELEMENTS_UNNUM)
    assert others.columns["designation"].tolist() == ["J35U00Z", "PLS6344", "AK30U070"]
    assert np.isnan([others.columns[x][0] for x in ("magnitude", "slope")]).all()  # 99 is unknown
    assert others["2030 U7"].q == pytest.approx(1.8)
    assert others["2030 U7"].tp == pytest.approx(2458700.5 + 0.001 * 900**1.5 / 0.9856076686)
    rows = "".join("> " + x for x in jpl.ELEMENTS_COMET.splitlines(keepends=True)[2:])
    assert_same(read(rows), comets)


@pytest.mark.parametrize(
    ("old", "new"),
    [("162.16190", "62.16190"), (" 0.96796100", ""), ("20610812", "20611312"), ("53839", "")],
)
def test_damage_in_an_elements_file(old, new):
    with pytest.raises(ValueError, match=r"line [34]"):
        read(jpl.ELEMENTS_COMET.replace(old, new))


@pytest.mark.parametrize(("delimiter", "mark"), [(",", "."), (";", ","), ("\t", "."), (",", ",")])
@pytest.mark.parametrize("name", ["CSV comet", "Horizons CSV"])
def test_a_csv_that_went_through_a_spreadsheet(name, delimiter, mark):
    text = TEXTS[name]
    assert_same(read(through_a_spreadsheet("My orbits\n\n" + text, delimiter, mark)), read(text))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("full_name,epoch,e,", " Full Name ,EPOCH (TDB),E,"),
        ("2461043.5", '"2,461,043.5"'),
        ("2459000.5", '"2459000,5"'),
        (",,", ",NaN,"),
        ("full_name", "sep=,\nfull_name"),
        ("8.0\n", "8.0\n,,,\n" + QUERY_CSV.partition("\n")[0] + "\n"),
    ],
)
def test_other_ways_to_write_a_table(old, new):
    assert old in QUERY_CSV
    assert_same(read(QUERY_CSV.replace(old, new)), read(QUERY_CSV))


def one_row(**cells):
    cells = {"pdes": "2030 A1", "e": 1, "q": 1, "i": 1, "om": 1, "w": 1} | cells
    return ",".join(cells) + "\n" + ",".join(f'"{x}"' for x in cells.values())


@pytest.mark.parametrize(
    ("date", "jd"),
    [
        *[(x, 2459000.5) for x in ("2020-05-31.0", "20200531.0000000", "2020-May-31", "5/31/2020")],
        *[(x, 2459000.5) for x in ("31/05/2020", "31.05.2020", "31 May 2020", "May 31, 2020")],
        ("2020-05-31 18:00:00", 2459001.25),
        ("1986-02-08T14:24:00Z", 2446470.1),
        ("1986 Feb 8.6", 2446470.1),
        ("1582-10-04.0", 2299159.5),
        ("1582-10-15.0", 2299160.5),
        ("-1966-05-06 16:40", 1003102.19444),  # Horizons' 1967 BC May 6
    ],
)
def test_calendar_dates(date, jd):
    for heading in ("tp", "tp_cal"):
        assert read(one_row(**{heading: date})).orbits.tp[0] == pytest.approx(jd, abs=1e-5, rel=0)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        *[({"tp_cal": x}, "field tp_cal") for x in ("03/04/2020", "41025", "1582-10-10.0")],
        ({"tp": "8 Febtember 1986"}, "field tp"),
        ({"tp": "2.46E+06"}, "has a spreadsheet rounded it"),
        ({"tp": "59000.5"}, "modified"),
        ({"tp": ""}, "no time of perihelion"),
        ({"tp": 2459000, "q": "1,234"}, "field q"),
        ({"tp": 2459000, "q": "1_0"}, "field q"),
        ({"tp": 2459000, "q": 0}, "field q"),
        ({"tp": 2459000, "i": 181}, "field i"),
        ({"tp": 2459000, "e": "inf"}, "field e"),
        ({"tp": 2459000, "equinox": "of date"}, "field equinox"),
        ({"ma": 10, "epoch": 2459000}, "a parabola needs"),
        ({"tp": 2459000, "q": "", "a": 2, "e": 1.5}, "field a"),
        ({"tp": 2459000, "Om ": 1, "om ": 2}, "two columns called om"),
    ],
)
def test_a_cell_that_cannot_be_trusted(cells, message):
    with pytest.raises(ValueError, match=message):
        read(one_row(**cells))


@pytest.mark.parametrize("column", ["pdes", "e", "q", "i", "om", "w", "tp"])
def test_a_missing_column_is_named(column):
    header, row = (x.split(",") for x in one_row(tp=2459000).splitlines())
    del row[header.index(column)], header[header.index(column)]
    for text in (
        f"{','.join(header)}\n{','.join(row)}",
        json.dumps({"fields": header, "data": [row]}),
    ):
        with pytest.raises(ValueError, match=rf"lacks: (\w+ or )*{column}\b"):
            read(text, skip_bad_rows=True)


@pytest.mark.parametrize("headings", ["inc,node,argp", "i,om,w", "i,Node,Peri"])
@pytest.mark.parametrize("count", [1, 11])
def test_our_own_table_in_radians_is_not_taken_for_degrees(headings, count):
    columns = read(COMETS)[:count].columns
    rows = [",".join(map(str, row)) for row in zip(*columns.values(), strict=True)]
    heading = ",".join(columns).replace("inc,node,argp", headings)
    with pytest.raises(ValueError, match=r"look like radians.*i_deg"):
        read("\n".join([heading, *rows]))
    heading = heading.replace(headings, "i_deg," + headings.partition(",")[2])
    found = read("\n".join([heading, *rows])).orbits.inc
    np.testing.assert_allclose(found, np.radians(columns["inc"]))


def test_jpls_rounded_download_brings_a_warning():
    text = "full_name,e,q,i,om,w,tp\n(2024 MK),0.5477,1.009,8.46,277.92,13.18,2460500.56\n"
    with pytest.warns(ap.ApsidesWarning, match="full precision"):
        ap.read_elements(text)
    with warnings.catch_warnings(action="error"):
        ap.read_elements(text.replace("8.46", "8.45612"))
        ap.read_elements(text.replace("full_name", "name"))


def test_the_passage_is_the_one_that_the_row_names():
    cells = {"e": 0.5, "q": 0.5, "a": 1, "ma": 270, "epoch": 2459000}
    quarter = np.pi / 2 / 0.01720209895
    for given, expected in (("", quarter), (2459091.31, quarter), (2458726.06, -3 * quarter)):
        tp = read(one_row(**cells, tp=given)).orbits.tp[0]
        assert tp - 2459000 == pytest.approx(expected)


def test_names_from_their_parts_and_rounded_elements():
    header = "prefix,pdes,name,e,a,q,i,om,w,ma,epoch_mjd,tp\n"
    rows = [
        ",433,Eros,0.2229,1.4580,1.13,1,2,3,0,59000,2459001",
        ",2019 EN,,0.9990,1000,1.234,1,2,3,0,59000,2459001",
        "C,1995 O1,Hale-Bopp,0.5,2,1.01,1,2,3,0,59000,2459001",
        "P,1P,Halley,0.5,2,1.01,1,2,3,0,59000,2459001",
    ]
    catalog = read(header + "\n".join(rows))
    assert list(catalog) == ["433 Eros", "2019 EN", "C/1995 O1 (Hale-Bopp)", "1P/Halley"]
    np.testing.assert_allclose(catalog.orbits.q, [1.458 * 0.7771, 1.234, 1.01, 1.01])
    assert catalog.orbits.tp.tolist() == [2459000.5, 2459001, 2459001, 2459001]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (QUERY_CSV.replace("0.57215,", ""), "line 2: the row has 13 cells and the header 14"),
        (QUERY_CSV.replace('Halley"', "Halley"), "line 2: a quote is not closed"),
        (QUERY_JSON.replace('"0.57215", ', ""), "record 1: expected a list of 14 values"),
        (QUERY_JSON.replace('"0.967961"', "true"), "record 1, field e"),
        (QUERY_JSON.replace('"0.967961"', "[1]"), "record 1, field e"),
        (QUERY_JSON.replace('"0.967961"', "9" * 5000), "record 1, field e"),
    ],
    ids=range(6),
)
def test_a_bad_row_is_named_and_can_be_skipped(text, message):
    with pytest.raises(ValueError, match=message):
        read(text)
    with pytest.warns(UserWarning, match="left out 1 bad rows") as caught:
        assert list(read(text, skip_bad_rows=True)) == ["1 Ceres (A801 AA)"]
    assert caught[0].filename == jpl.__file__


def test_json_in_any_order_and_in_pieces(monkeypatch):
    data = json.loads(QUERY_JSON)
    assert_same(read(json.dumps(data, sort_keys=True, indent=2)), read(QUERY_JSON))
    assert_same(read("\n".join(map(json.dumps, jpl.BODIES))), read(QUERY_JSON))
    joined = read(jpl.MPC_COMETS_JSON + jpl.MPC_PLANETS_JSON)
    assert (list(joined), joined.comet_law.tolist()) == (["1P/Halley", "(1) Ceres"], [True, False])
    monkeypatch.setattr(_source, "_PIECE", 3)
    monkeypatch.setattr(_source, "_HEAD", 10)
    assert_same(read(json.dumps({"count": 1234567} | data)), read(QUERY_JSON))
    assert read(jpl.LOOKUP_JSON.replace("Halley", r"Halley \"" + "[" * 40))["1P"].q == 0.57215


OBSERVATION = "00433         C2020 01 05.12345 05 34 31.94 +22 00 52.2          10.5 V      568\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[" * 100_000, "nested too deeply"),
        ("[[" + "{}," * 14_000_000, "values. If you have the memory"),
        (QUERY_JSON[:-30], "JSON is cut off"),
        (QUERY_JSON.replace("]]", "],]"), "JSON is damaged"),
        (QUERY_JSON + " and more", "other text after it"),
        ('{"code": "200", "message": "specified object was not found"}', "was not found"),
        ('{"a": 1}', "record 1: these records are not orbits"),
        ('[{"a": 1}]', "not orbits"),
        ("[]", "empty of orbits"),
        ("", "empty of orbits"),
        (OBSERVATION * 2, "a file of observations"),
        ("# version=2017\npermID|mode|stn|obsTime|ra|dec\n", "a file of observations"),
        ('<?xml version="1.0"?>\n<ades version="2017">', "a file of observations"),
        ("<html><title>404</title>", "web page"),
        (f"1 25544U {'9' * 60}\n2 25544 {'9' * 60}", "two-line elements"),
        ("full_name,diameter\n1 Ceres,939.4\n", "lacks: e; q or a; i; om; w; tp"),
        ("Dear colleague,\n", "no file of orbits"),
        (b"PK\x03\x04\x14\0\0\0\x08\0", "save a workbook as CSV"),
        (QUERY_CSV + "x" * 10_001, "line 4: the line is over the limit"),
    ],
    ids=range(19),
)
def test_what_is_not_a_file_of_orbits_is_called_what_it_is(text, message):
    with pytest.raises(ValueError, match=message):
        read(text, skip_bad_rows=True)


def test_the_limit_on_rows_grows_with_max_bytes(monkeypatch):
    monkeypatch.setattr(_source, "MAX_BYTES", 4000)
    text = "name,q,e,i,om,w,tp\n" + "A,1,0,10,20,30,2459000\n" * 11
    with pytest.raises(ValueError, match=r"limit of 10 rows.*raise max_bytes"):
        read(text, max_bytes=4000)
    assert len(read(text, max_bytes=4400)) == 11


@pytest.mark.parametrize("margin", ["> ", "> > ", "\t", "    "])
def test_a_pasted_table_may_be_quoted_or_indented(margin):
    first, *rest = QUERY_CSV.splitlines()
    lines = ["My bodies", "", first, "# a remark", "", *rest]
    assert_same(read("".join(f"{margin}{x}\n" for x in lines)), read(QUERY_CSV))


@pytest.mark.parametrize("text", [QUERY_JSON, jpl.MPC_COMETS_JSON, jpl.LOOKUP_JSON], ids=range(3))
def test_json_under_a_title_or_quoted_is_called_that(text):
    for pasted in ("My bodies\n" + text, "> " + text.replace("\n", "\n> ")):
        with pytest.raises(ValueError, match="JSON with other text before it"):
            read(pasted)


def test_a_missing_angle_is_asked_for_in_degrees():
    with pytest.raises(ValueError, match=r"lacks: i; om; w \(in degrees\)"):
        read("name,q,e,tilt,turn,twist,tp\nHalley,0.57,0.97,2.83,1.04,1.96,2474048.8\n")


def test_the_advice_for_what_is_neither_path_nor_file(tmp_path):
    path = tmp_path / "comets.csv"
    path.write_text(QUERY_CSV)
    for source in ([path, path], QUERY_CSV.encode()):
        with pytest.raises(TypeError, match="give one path, one open file, or the text"):
            ap.read_elements(source)
    table = pytest.importorskip("pandas").read_csv(path, dtype=str)
    with pytest.raises(TypeError, match=re.escape("table.to_csv()")):
        ap.read_elements(table)
    assert_same(ap.read_elements(table.to_csv()), read(QUERY_CSV))
