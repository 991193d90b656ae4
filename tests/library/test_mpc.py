import datetime
import gzip
import io
import re
import textwrap
import unicodedata

import numpy as np
import pytest

import apsides as ap
from apsides._text import source as _source
from tests.library.mpc_samples import COMETS, PLANETS, edited, planet_row, read

both = pytest.mark.parametrize("text", [COMETS, PLANETS], ids=["comets", "planets"])
HEADER = "MINOR PLANET CENTER ORBIT DATABASE\n\nProse of 2026.\nDes'n  H  G\n" + "-" * 160 + "\n"


def assert_same(one, other):
    np.testing.assert_equal(one.columns, other.columns)


@pytest.mark.parametrize(
    ("text", "name", "position"),
    [
        (COMETS, "1P/Halley", [-19.49878331, 27.42694412, -9.88678134]),
        (COMETS, "2P/Encke", [3.74112592, -0.61538273, 0.21788792]),
        (COMETS, "C/1995 O1 (Hale-Bopp)", [4.29343812, -21.66898618, -45.1880184]),
        (COMETS, "3I/ATLAS", [-1.69875178, 2.05654011, -0.04974167]),
        (PLANETS, "(1) Ceres", [2.54948228, 1.2870236, -0.42917493]),
    ],
    ids=lambda x: x if isinstance(x, str) and len(x) < 30 else "",
)
def test_positions_from_spice(text, name, position):
    np.testing.assert_allclose(read(text)[name].state(2461041.5).r, position, rtol=0, atol=1e-8)


SAVED = {
    "header": lambda x: HEADER + x,
    "blank lines": lambda x: "\n" + x.replace("\n", "\n\n  \n"),
    "CRLF": lambda x: x.replace("\n", "\r\n").encode(),
    "CR": lambda x: x.replace("\n", "\r"),
    "mark": lambda x: x.encode("utf-8-sig"),
    "mark in text": lambda x: "\ufeff" + x,
    "UTF-16": lambda x: x.encode("utf-16"),
    "UTF-16 big-endian": lambda x: ("\ufeff" + x).encode("utf-16-be"),
    "UTF-32": lambda x: x.encode("utf-32"),
    "gzip": lambda x: gzip.compress((HEADER + x).encode("utf-16")),
    "no final newline": str.rstrip,
    "padded": lambda x: x.replace("\n", "     \n"),
    "long reference": lambda x: x.replace("2026 Jan", "2026 January 3").replace(
        "MPO", "MPEC 2026-"
    ),
}


@both
@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize("piece", [7, 2**21])
def test_files_as_people_save_them(text, save, piece, monkeypatch):
    monkeypatch.setattr(_source, "_PIECE", piece)
    assert_same(read(save(text)), read(text))


def test_paths_and_open_files(tmp_path):
    plain, packed = tmp_path / "a.txt", tmp_path / "no suffix"
    plain.write_text(COMETS)
    packed.write_bytes(gzip.compress(COMETS.encode()))
    with open(plain) as text, open(packed, "rb") as binary, gzip.open(packed, "rt") as unpacked:
        for source in (plain, str(packed), text, binary, unpacked):
            assert_same(ap.read_mpc(source), read(COMETS))
        assert not text.closed
    with open(packed, encoding="utf-8") as text, pytest.raises(ValueError, match="'rb'"):
        ap.read_mpc(text)


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1", "utf-16", "decomposed"])
def test_accented_names(encoding):
    for text, old, new in ((COMETS, "Encke", "Énckë"), (PLANETS, "Ceres", "Cérès")):
        text = text.replace(old, new)
        if encoding == "decomposed":
            catalog = read(unicodedata.normalize("NFD", text).encode())
        else:
            catalog = read(text.encode(encoding))
        assert sum(name.endswith(new) for name in catalog) == 1
        assert catalog[old].q == catalog[new.upper()].q


def test_blanks_and_edge_values():
    text = edited(edited(COMETS, 1, 82, " " * 19), 1, 42, "1.000000")
    comets = read(edited(text, 2, 42, "0.000000"))
    assert comets.orbits.kind[:2].tolist() == ["parabola", "circle"]
    assert np.isnan([comets.columns[x][0] for x in ("epoch", "magnitude", "slope")]).all()
    assert comets.columns["magnitude"][6] == -2
    assert np.isfinite(comets.orbits.state(2461041.5)).all()
    planets = read(edited(PLANETS, 1, 9, " " * 11))
    assert np.isnan(planets.columns["magnitude"][0])
    assert planets.orbits.epoch[0] == 2459000.5
    for wide in ("1234.5678900", " 1234.567890"):
        assert read(edited(PLANETS, 2, 81, " 0.00002272" + wide)).orbits.a[1] == pytest.approx(
            1234.56789
        )


def test_rows_that_all_end_with_the_name():
    for text, end in ((COMETS, 158), (PLANETS, 194)):
        assert_same(read("\n".join(x[:end].rstrip() for x in text.splitlines())), read(text))


@pytest.mark.parametrize(
    ("text", "column", "new", "field"),
    [
        (COMETS, 5, "Z", "orbit type"),
        (COMETS, 15, "1066", "perihelion date"),
        (COMETS, 23, " 0", "perihelion date"),
        (COMETS, 82, "1", "epoch"),
        (COMETS, 55, " ", "argp"),
        (COMETS, 20, "02 30", "perihelion date"),
        (COMETS, 31, " 0.000000", "q"),
        (COMETS, 35, " ", "q"),
        (COMETS, 42, "     nan", "e"),
        (COMETS, 43, ",", "e"),
        (COMETS, 52, "-12", "argp"),
        (COMETS, 72, "181", "inc"),
        (COMETS, 86, "13", "epoch"),
        (COMETS, 93, "x", "magnitude"),
        (COMETS, 105, "\0", "name"),
        (PLANETS, 21, "     ", "epoch"),
        (PLANETS, 24, "D", "epoch"),
        (PLANETS, 33, "é", "M"),
        (PLANETS, 71, "1", "e"),
        (PLANETS, 94, "-", "a"),
    ],
    ids=lambda x: str(x)[:9],
)
def test_damage_is_named_by_file_line_and_field(text, column, new, field, tmp_path):
    path = tmp_path / "orbits.txt"
    path.write_text(HEADER + edited(text, 2, column, new), "utf-8")
    with pytest.raises(ValueError, match=rf"orbits\.txt, line 7, field {field} \("):
        ap.read_mpc(path)


ANCIENT = """\
    C.53P010  -146 06 28       0.43      1.00      261       330        71                  9.0  4.0  C/-146 P1                                                 31,  257
    C066B010  0066 01 26.      0.58      1.00       93.       32       163                  9.0  4.0  C/  66 B1
    CC45D010  1245 04  0       0.50      1.00       87       180        20                  9.0  4.0  C/1245 D1
    CF77V010  1577 10 27.447   0.17750   1.00000   255.673    31.237   104.883   15771027   9.0  4.0  C/1577 V1                                                Helsingfo
    CF85T010  1585 10  8.526   1.09485   1.00000   331.778    43.144     6.135   15851110   9.0  4.0  C/1585 T1
"""  # noqa: E501


def test_ancient_comets():
    comets = read(ANCIENT)
    # Julian years from JD 1721057.5, the start of 1 BC; and for the last, a Gregorian ordinal.
    days = [(-146, 178), (66, 25), (1245, 89), (1577, 299.447)]
    expected = [1721057.5 + np.ceil(365.25 * year) + day for year, day in days]
    expected.append(datetime.date(1585, 10, 8).toordinal() + 1721424.5 + 0.526)
    np.testing.assert_allclose(comets.orbits.tp, expected, rtol=0, atol=1e-8)
    assert comets.columns["epoch"][3] == pytest.approx(expected[3] - 0.447, abs=1e-8, rel=0)
    assert np.degrees([comets["C/66 B1"].argp, comets["C/-146 P1"].inc]) == pytest.approx([93, 71])
    with pytest.raises(ValueError, match="perihelion date"):
        read(edited(ANCIENT, 3, 15, "1582 10 10"))


def test_rows_with_no_reference_or_no_name():
    *before, atlas = COMETS.splitlines()
    before, atlas = "\n".join(before) + "\n", atlas[:158].rstrip()
    assert_same(read(before + atlas + "\n"), read(COMETS))
    assert read(before + atlas[:100] + "\n")["3I"].e == 6.139686
    assert list(read(before.replace("C/1995 O1 (Hale-Bopp)", " " * 21)))[6] == "C/1995 O1"
    # With no line end, the name may be cut short, unless something shows that it is whole.
    with pytest.raises(ValueError, match="If the row is whole, add one"):
        read(before + atlas)
    assert list(read(before.replace("(Larsen)", "(ATLAS) ") + atlas))[-1] == "3I/ATLAS"
    assert read(before + ANCIENT.rstrip()).names[-1] == "C/1585 T1"
    with pytest.raises(ValueError, match="line 11"):
        read(before + atlas[:76] + "\n")

    new = planet_row("N00ab12", "", 1, 2, 3, 4, 0.5, 2.5)
    new = edited(new, 1, 15, "0.15 ")[:150] + "NEOCPNomin"
    for text in (new, PLANETS + new, new + "\n" + PLANETS):
        row = read(text)[["N00ab12"]].columns
        assert (row["a"][0], row["slope"][0]) == (2.5, 0.15)
    assert read(PLANETS.replace("(1) Ceres", " " * 9)).names[0] == "(1)"
    with pytest.raises(ValueError, match="cut off"):
        read(PLANETS + PLANETS[:120] + "\n")


PASTED = {
    "first blanks lost": str.strip,
    "all trimmed": lambda x: "\n".join(map(str.strip, x.splitlines())) + "\n",
    "indented": lambda x: textwrap.indent(x, "    "),
    "tab": lambda x: textwrap.indent(x, "\t"),
    "quoted": lambda x: textwrap.indent(x, "> ") + ">\n",
    "quoted twice": lambda x: textwrap.indent(x, ">> "),
    "title": lambda x: "Orbits of 2026 January 3.5, from the MPC\n\n" + x,
    "column names": lambda x: "name, q, e, i\n" + x,
    "comments": lambda x: "# mine\n" + x.replace("\n", "\n# q = 0.572150, e = 0.967961\n", 1),
    "a row commented out": lambda x: "# " + x.splitlines(keepends=True)[1] + x,
}


@pytest.mark.parametrize("text", [COMETS[COMETS.index("    CJ95") :], PLANETS], ids=["C", "P"])
@pytest.mark.parametrize("paste", PASTED.values(), ids=PASTED)
def test_pasted_rows(text, paste):
    assert_same(read(paste(text)), read(text))


@both
@pytest.mark.parametrize(
    ("paste", "cause"),
    [
        (lambda x: re.sub(" +", " ", x), "blanks have been squeezed"),
        (lambda x: re.sub("  +", "\t", x), "has tabs"),
        (lambda x: x + "Best wishes\n", "start it with #"),
        (lambda x: x[:30] + "\n" + x, "line 1, .* cut off"),
        (lambda x: x + COMETS + PLANETS, "read them from two files"),
    ],
    ids=range(5),
)
def test_a_paste_that_cannot_be_read_names_its_cause(text, paste, cause):
    with pytest.raises(ValueError, match=cause):
        read(paste(text))


@both
def test_no_shift_or_cut_is_ever_misread(text):
    *before, last = text.splitlines(keepends=True)
    expected = read(text)
    name_start = 102 if text is COMETS else 166
    changes = [last[:i] for i in range(1, len(last)) if last[:i].strip()]
    changes += [last[:i] + " " * k + last[i:] for i in range(name_start) for k in (1, 2, 10)]
    changes += [last[:i] + last[i + k :] for i in range(name_start) for k in (1, 2)]
    errors = []
    for changed in changes:
        try:
            found = read("".join(before) + changed)
        except ValueError as error:
            errors.append(str(error))
        else:
            assert_same(found, expected)
    assert [x for x in errors if f"line {len(before) + 1}, field" not in x] == []


def test_skipping_reports_each_row():
    text = HEADER + edited(edited(COMETS, 1, 33, "?"), 4, 44, "?")
    with pytest.warns(UserWarning, match="left out 2 bad rows"):
        catalog = read(text, skip_bad_rows=True)
    assert [re.search(r"line (\d+), field (\w+)", x).groups() for x in catalog.skipped] == [
        ("6", "q"),
        ("9", "e"),
    ]
    assert list(catalog) == [x for i, x in enumerate(read(COMETS)) if i not in (0, 3)]


def test_rows_above_a_line_of_dashes_are_not_taken_for_a_header():
    assert len(read(COMETS + "-" * 80 + "\n" + COMETS)) == 22


def test_line_numbers_hold_across_batches():
    rows = [planet_row(f"{i:05}", f"({i}) X", 1, 2, 3, 4, 0.1, 2 + i / 1e5) for i in range(25_000)]
    np.testing.assert_allclose(read(HEADER + "".join(rows)).orbits.a, 2 + np.arange(25_000) / 1e5)
    rows[24_000] = rows[24_000][:72] + "\n"
    with pytest.raises(ValueError, match=r"line 24006, field e .* cut off after column 72"):
        read(HEADER + "".join(rows))


@pytest.mark.parametrize("skip", [False, True])
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "line 1: the file is empty"),
        ("# none today\n", "empty of orbits"),
        ("<!DOCTYPE html>\n<title>404</title>", "line 1: this is a web page"),
        ("Service unavailable\n", "line 1, field"),
        (gzip.compress(COMETS.encode())[:-20], "gzip data is cut off"),
        (gzip.compress(COMETS.encode())[:-8] + bytes(8), "gzip data is cut off or damaged"),
        (COMETS.encode("utf-16")[:-1], "UTF-16 that is cut off"),
        (COMETS.encode("utf-16-be"), "lacks its byte-order mark"),
        (b"PK\x03\x04\x14\0\0\0\x08\0", "Unpack an archive"),
        (COMETS + "x" * 10_001, "line 12: the line is over the limit of 10,000"),
    ],
    ids=range(10),
)
def test_a_file_that_is_wrong_as_a_whole(content, message, skip):
    with pytest.raises(ValueError, match=message):
        read(content, skip_bad_rows=skip)


@pytest.mark.parametrize("unit", ["x", "\n", COMETS], ids=range(3))
def test_endless_input_is_refused_early(unit):
    class Endless(io.TextIOBase):
        given = 0

        def read(self, size):
            self.given += size
            return unit * -(-size // len(unit))

    source = Endless()
    with pytest.raises(ValueError, match="raise max_bytes"):
        ap.read_mpc(source, skip_bad_rows=True, max_bytes=5_000_000)
    assert source.given < 8_000_000


def test_a_gzip_that_is_too_large_is_refused_before_it_is_all_parsed(tmp_path):
    path, size = tmp_path / "many.gz", 100 * len(COMETS)
    path.write_bytes(gzip.compress(100 * COMETS.encode()))
    assert len(ap.read_mpc(path, max_bytes=size)) == 1100
    with pytest.raises(ValueError, match=r"gz: unpacked, the file is over the limit"):
        ap.read_mpc(path, max_bytes=size - 1)


@pytest.mark.parametrize("end", range(97, 103))
def test_a_lone_row_that_stops_inside_its_last_element_is_refused(end):
    with pytest.raises(ValueError, match=r"field a .*cut off"):
        read(PLANETS[:end] + "\n")


@pytest.mark.parametrize("stub", ["C", "C/199", "C/1995 O", "1P/"])
def test_a_name_that_stops_inside_its_designation_is_refused(stub):
    row = next(x for x in COMETS.splitlines() if x[102:].startswith(stub))
    with pytest.raises(ValueError, match="a whole name"):
        read(COMETS + row[:102] + stub + "\n")


def test_a_modern_comet_that_lost_a_digit_of_its_year_is_refused():
    # Hale-Bopp's period is so long that the year 997 is within one revolution of its epoch.
    with pytest.raises(ValueError, match="line 7, field perihelion date"):
        read(edited(COMETS, 7, 15, " "))


def test_a_mean_anomaly_counts_from_the_nearest_perihelion():
    rows = (planet_row("00001", "(1) X", M, 2, 3, 4, 0.1, 1) for M in (90, 270))
    quarter = np.pi / 2 / 0.01720209895
    assert read("".join(rows)).orbits.tp - 2459000.5 == pytest.approx([-quarter, quarter])
