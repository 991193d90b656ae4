"""A table of delimited text, as JPL's database gives it, or astropy or a spreadsheet saves it."""

import re
from collections.abc import Iterator

from apsides._text.delimited import Heading, table_of, tables, units_in
from apsides._text.source import Text, is_comment
from apsides.catalog._formats.headings import columns_of, knows
from apsides.catalog._formats.table import Table

_UNITS = {"au": "q a x y z", "deg": "i om w ma", "au/d": "vx vy vz"}
_UNITS["d, TT or TDB"] = "epoch epoch_mjd epoch_cal tp tp_mjd tp_cal"
_LIKE_AN_ORBIT = re.compile(r'([\s",;|]++-?\d*+[.,]\d++){4}')  # four decimals in a row


def read(text: Text, first: Heading) -> Iterator[Table]:
    for number, line in text.head.items():
        if number < first.line and _LIKE_AN_ORBIT.search(line) and not is_comment(line):
            raise text.fault(number, "this row has no heading above it; is it of another format?")
    units = units_in(text)
    for heading, lines in tables(text, first, knows):
        found = columns_of(heading.names, f"{text.name}, line {heading.line}")
        table = table_of(Table, heading, lines, found.items())
        for usual, fields in _UNITS.items():
            for title in units.keys() & map(table.title, found.keys() & fields.split()):
                if units[title].lower().replace(" ", "") not in re.split(", | or ", usual.lower()):
                    words = f"the column {title} is in {units[title]}; convert it to {usual}"
                    raise text.fault(heading.line, words)
        yield table
