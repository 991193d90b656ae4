"""Tells the format of a file of observations from its first lines, or says what else it is."""

import re
from collections.abc import Iterator

from apsides._text.delimited import first_heading
from apsides._text.source import Text, is_comment
from apsides.catalog import format_of
from apsides.observations._formats import ades_table, ades_xml, mpc_lines
from apsides.observations._formats.records import Record


def records_in(text: Text) -> Iterator[Record]:
    lines = [line for line in text.head.values() if not is_comment(line)]
    heading = first_heading(text, ades_table.knows)
    dated = any(map(mpc_lines.DATED.search, lines))
    start = "\n".join(lines).lstrip()
    if re.search(r"<(\w+:)?(ades|obsBlock|optical)[\s>]", start):
        return ades_xml.read(text)
    if re.match(r'[\[{\s]+"', start):
        what = "JSON. Ask for the MPC's 80 columns, or for ADES as PSV, CSV or XML"
    elif heading and not (dated and heading.delimiter == " "):
        return ades_table.read(text, heading)
    elif dated or not start:
        return mpc_lines.read(text)
    elif re.search(r"R\.A\._|Date_+\(", start):
        what = "an ephemeris from JPL Horizons, whose places are computed and not observed"
    elif start.startswith("<"):
        what = "a web page or XML with no observations (did the download fail?)"
    elif _has_orbits(text):
        what = "a file of orbits, not of observations; use apsides.read_elements"
    else:
        what = (
            "neither the MPC's 80 columns nor ADES. A table needs a first row that names its "
            "columns as ADES does, such as provID,stn,obsTime,ra,dec"
        )
    raise ValueError(f"{text.name}, line 1: this is {what}. It starts {start[:40]!r}")


def _has_orbits(text: Text) -> bool:
    try:
        return format_of(text) is not None
    except ValueError:
        return False
