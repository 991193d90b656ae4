"""A table of delimited text, as JPL's database gives it, or astropy or a spreadsheet saves it."""

import re
from collections.abc import Iterator

from apsides._text.delimited import first_heading, table_of, tables
from apsides._text.source import Text, is_comment
from apsides.catalog._formats.batch import Batch
from apsides.catalog._formats.dialect import Found
from apsides.catalog._formats.fields import dialect_of
from apsides.catalog._formats.table import Table

_UNITS = {
    "au": "q a x y z",
    "deg": "i om w ma",
    "d": "epoch epoch_mjd tp tp_mjd",
    "au/d": "vx vy vz",
}


def read(text: Text) -> Iterator[Batch]:
    first = first_heading(text, dialect_of)
    assert first, "the format was told by this heading"
    for heading, lines in tables(text, first, dialect_of):
        dialect, place = dialect_of(heading.names), f"{text.name}, line {heading.line}"
        assert dialect
        found = dialect.find(heading.names)
        dialect.check([x for x, _ in found], place)
        _check_units([x for x in text.head.values() if is_comment(x)], heading.names, found, place)
        yield dialect.read(table_of(Table, heading, lines, found))


def _check_units(above: list[str], names: list[str], found: Found, place: str) -> None:
    """ECSV gives each column's unit in its comments."""
    text = re.sub(r"\n[\s>]*#", ",", "\n".join(above))
    units = dict(re.findall(r"name: *'?([^,'}]+)'?[,\s]*unit: *'?([^,'}]*)", text))
    for field, i in found:
        unit = units.get(names[i], "").strip("- ")
        usual = next((x for x, fields in _UNITS.items() if field in fields.split()), None)
        if usual and unit and unit.lower().replace(" ", "") != usual:
            raise ValueError(f"{place}: the column {names[i]} is in {unit}; convert it to {usual}")
