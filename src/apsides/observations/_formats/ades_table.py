"""ADES as a table: its own PSV, in which each block has a heading, or any with the same names."""

import re
from collections.abc import Iterator

import numpy as np

from apsides._text.checks import Batch, Checks
from apsides._text.delimited import Heading, table_of, tables, units_in
from apsides._text.source import Lines, Text, is_comment
from apsides.observations._formats import ades, mpc_lines
from apsides.observations._formats.batch import TIMED_ROW, TITLE

_STRAY = "this record is not of the table, and a file must keep to one format"


def knows(names: list[str]) -> bool:
    found = set(map(ades.field_of, names))
    return "obsTime" in found and len(found.intersection(ades.FIELDS.values())) > 1


def read(text: Text, first: Heading) -> Iterator[Batch]:
    for number, line in text.head.items():
        if number < first.line and not is_comment(line):
            above = Checks(1, Lines([number], [line]).place)
            stray = np.array([bool(re.search(TIMED_ROW, line) or mpc_lines.DATED.search(line))])
            above.require(~stray, "", _STRAY)
            above.excuse(~stray, TITLE)
            yield {}, above
    units = units_in(text)
    if "%ECSV" in text.start and re.search(r"\bscale: (?!utc)", text.start):
        raise text.fault(1, "the table has times that are not in UTC; save obsTime.utc instead")
    # In PSV, each submission starts with its version.
    ends = np.cumsum([x.count("\n") or x.count("\r") for x in re.split("# *version", text.whole)])
    for heading, lines in tables(text, first, knows):
        names = [f"{x} ({units[x]})" if x in units else x for x in heading.names]
        found = [(field, i) for i, field in enumerate(map(ades.field_of, names)) if field]
        if fault := _heading_fault([field for field, _ in found]):
            raise text.fault(heading.line, fault)
        table = table_of(ades.Table, heading._replace(names=names), lines, found)
        for number, line, is_bad in zip(lines.numbers, lines.texts, table.bad, strict=True):
            if is_bad and mpc_lines.DATED.search(line[:100]) and heading.delimiter not in line:
                raise text.fault(number, _STRAY)
        yield ades.read(text, table, lines.numbers, int(ends.searchsorted(heading.line)))


def _heading_fault(found: list[str]) -> str:
    if twice := [x for x in ades.FIELDS.values() if found.count(x) > 1]:
        return f"there are two columns called {twice[0]}"
    needed = ("stn", "raStar", "decStar") if "raStar" in found else ("stn", "ra", "dec")
    lacking = [x for x in needed if x not in found]
    other = {"delay", "doppler", "obsCenter", "resRA", "resMag", "resDelay", "resDoppler"}
    if not lacking or (other.intersection(found) and "ra" not in found):
        return ""
    return (
        f"this table lacks {', '.join(lacking)}. An observation needs stn (the observatory's "
        "code, or 500 for the Earth's centre), obsTime, and ra and dec in degrees"
    )
