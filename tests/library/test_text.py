"""What both readers share: decoding, comments, headings and the limits."""

import gzip
import io
import json
import time

import numpy as np
import pytest

import apsides as ap
from apsides._text import json_values, source
from tests.library.mpc_samples import COMETS

ORBITS = "name,q,e,i,om,w,tp\nA,1.5,0.5,10,20,30,2459000.5\nB,2.5,0.5,10,20,30,2459000.5\n"
ADES = "provID,stn,obsTime,ra,dec\n" + "2023 DW,G96,2023-02-26T06:00:00Z,157.65,-0.51\n" * 2
RECORDS = "     K23D00W  C2023 02 26.25000 10 30 36.00 -00 30 36.0          19.5 GV     G96\n" * 2
COMMENTS = [
    "! remeasured ra, dec, obsTime, mag",
    "# remeasured ra, dec, obsTime, mag",
    "# with the <optical> <tube> cleaned",
    "# name,e,q,i,w,om,tp,H",
    "// name q e i om w tp",
    '"# a remark, saved by a spreadsheet",,,',
    ",,,,",
    "-------",
]


@pytest.mark.parametrize("comment", COMMENTS)
@pytest.mark.parametrize("above", [0, 1, 2])
def test_a_comment_is_a_comment_wherever_it_stands(comment, above):
    def commented(text):
        lines = text.splitlines(keepends=True)
        return "".join([*lines[:above], comment + "\n", *lines[above:]])

    assert ap.read_elements(commented(ORBITS)).orbits.q.tolist() == [1.5, 2.5]
    for text in (ADES, RECORDS):
        seen = ap.read_observations(commented(text))
        np.testing.assert_allclose(np.degrees(seen.ra), 157.65)
        assert seen.skipped == ()


@pytest.mark.parametrize("name", ["`Oumuamua", '"#1 rock"', "#N/A", "*A"])
def test_a_row_is_not_lost_for_its_first_character(name):
    assert len(ap.read_elements(ORBITS.replace("B,", f"{name},"))) == 2


@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|", " ", "   "])
@pytest.mark.parametrize("above", ["", "# ", "My list of q, e, i\n"])
def test_the_heading_gives_the_delimiter(delimiter, above):
    catalog = ap.read_elements(above + ORBITS.replace(",", delimiter))
    assert (list(catalog), catalog.orbits.q.tolist()) == (["A", "B"], [1.5, 2.5])


def test_joined_tables_keep_their_own_headings():
    more = "\ufefftp;name;e;q;i;om;w\n2459000.5;C;0.1;3.5;10;20;30\n"
    assert ap.read_elements(ORBITS + more).orbits.q.tolist() == [1.5, 2.5, 3.5]


@pytest.mark.parametrize("above", [COMETS, ORBITS.partition("\n")[2].replace("0,", "0.5,")])
def test_rows_above_a_heading_are_not_taken_for_a_title(above):
    with pytest.raises(ValueError, match="line 1: this row has no heading"):
        ap.read_elements(above + ORBITS)


def test_a_lone_quote_between_bars_is_text():
    text = ADES.replace(",", "|").replace("\n", '|"seeing 2\n').replace('"seeing 2', "remarks", 1)
    assert len(ap.read_observations(text)) == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_names_keep_their_accents(encoding):
    names = ["Šteins", "Väisälä’s œuvre"]
    data = ORBITS.replace("A,", names[0] + ",").replace("B,", names[1] + ",").encode(encoding)
    assert list(ap.read_elements(io.BytesIO(data))) == names


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: gzip.compress(b"x" * 2**20) * 10_000, "raise max_bytes"),
        (lambda: b'<ades><optical a="' + b"x" * 60_000_000 + b'"/></ades>', "over the limit"),
    ],
    ids=["10 GB unpacked", "a long attribute"],
)
def test_what_is_too_large_is_refused_quickly(content, message):
    file, start = io.BytesIO(content()), time.process_time()
    with pytest.raises(ValueError, match=message):
        ap.read_observations(file)
    assert time.process_time() - start < 5


def long_list(**more):
    record = {"q": 1.5, "e": 0.5, "i": 10, "om": 20, "w": 30, "tp": 2459000.5} | more
    return json.dumps([{"name": f"B{i}"} | record for i in range(1, 301)], indent=1)


@pytest.mark.parametrize("more", [{}, {"notes": [{}, {}] * 9}, {"notes": "}, {" * 30}])
def test_a_long_list_of_json_is_cut_only_between_its_records(more, monkeypatch):
    monkeypatch.setattr(json_values, "_PIECE", 500)
    assert list(ap.read_elements(long_list(**more))) == [f"B{i}" for i in range(1, 301)]


def test_a_long_list_of_json_is_never_in_memory_whole_and_keeps_its_places(monkeypatch):
    monkeypatch.setattr(json_values, "_PIECE", 500)
    with pytest.raises(ValueError, match="record 200, field name"):
        ap.read_elements(long_list().replace('"B200"', '""'))
    with pytest.raises(ValueError, match=f"line {9 * 199 + 3}: the JSON is damaged"):
        ap.read_elements(long_list().replace('"B200"', "B200"))
    monkeypatch.setattr(source, "MAX_BYTES", 120_000)  # which allows 3,000 values at once
    assert len(ap.read_elements(long_list(note="", other=""), max_bytes=120_000)) == 300
    with pytest.raises(ValueError, match="JSON is over the limit of 48,000 bytes"):
        ap.read_elements(json.dumps({"data": ["x" * 50_000]}), max_bytes=120_000)


def test_text_that_is_not_ascii_has_a_lower_limit(monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 1000)
    text = ORBITS + "# a remark\n" * 50
    assert len(ap.read_elements(io.BytesIO(text.encode()), max_bytes=1000)) == 2
    wide = (text + "# \N{COMET}").encode()
    with pytest.raises(ValueError, match=r"limit of 400 bytes.*not ASCII"):
        ap.read_elements(io.BytesIO(wide), max_bytes=1000)
    assert len(ap.read_elements(io.BytesIO(wide), max_bytes=2000)) == 2
