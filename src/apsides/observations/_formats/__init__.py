"""Tells the format of a file of observations from its first lines, or says what else it is."""

import re
from collections.abc import Iterator
from contextlib import suppress

from apsides._text.checks import Batch
from apsides._text.delimited import first_heading
from apsides._text.json_values import is_json, json_values
from apsides._text.source import Text, is_comment
from apsides.catalog import format_of
from apsides.observations._formats import ades_table, ades_xml, mpc_lines

_SERVED = {"XML": ades_xml.read, "OBS80": mpc_lines.read}
_OTHER_TABLE = (
    "neither the MPC's 80 columns nor ADES. A table needs a first row that names its columns as "
    "ADES does, such as provID,stn,obsTime,ra,dec"
)
_OTHER_JSON = (
    "this is JSON with no XML or OBS80 in it. Ask the MPC for the output_format XML, or save "
    "ADES's columns as CSV; for a file of orbits, use apsides.read_elements"
)


def batches_in(text: Text) -> Iterator[Batch]:
    if is_json(text):
        return _served(text)
    lines = [line for line in text.head.values() if not is_comment(line)]
    start = "\n".join(lines).lstrip()
    if re.search(r"<(\w+:)?(ades|obsBlock|optical)[\s>]", start):
        return ades_xml.read(text)
    heading, dated = first_heading(text, ades_table.knows), any(map(mpc_lines.DATED.search, lines))
    if heading and not (dated and heading.delimiter == " "):
        return ades_table.read(text, heading)
    if dated or not start:
        return mpc_lines.read(text)
    if re.search(r"R\.A\._|Date_+\(", start):
        what = "an ephemeris from JPL Horizons, which is computed and not observed"
    elif start.startswith("<"):
        what = "a web page or XML with no observations (did the download fail?)"
    else:
        what = _OTHER_TABLE
        with suppress(ValueError):
            if format_of(text) is not None:
                what = "a file of orbits, not of observations; use apsides.read_elements"
    raise text.fault(1, f"this is {what}. It starts {start[:40]!r}")


def _served(text: Text) -> Iterator[Batch]:
    """The MPC's service wraps each file in JSON, under the name of its format."""
    for value in json_values(text):
        answers = [x for x in (value if type(value) is list else [value]) if type(x) is dict]
        for answer in answers or [{}]:
            if not (kind := next((x for x in _SERVED if isinstance(answer.get(x), str)), "")):
                raise text.fault(1, _OTHER_JSON)
            yield from _SERVED[kind](Text(answer[kind], f"the {kind} in {text.name}"))
