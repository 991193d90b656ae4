"""JPL's files ELEMENTS.COMET, ELEMENTS.NUMBR and ELEMENTS.UNNUM."""

import re
from collections.abc import Iterator

from apsides._text.source import Lines, Text
from apsides.catalog._formats.batch import Batch
from apsides.catalog._formats.fields import SMALL_BODIES
from apsides.catalog._formats.table import Table

TITLES = re.compile(r"[\s>]*(Num\s+Name|Designation)\s+Epoch\s+[aq]\s+e\s+i\s+w\s+Node\s")
# The widths of the columns have changed over the years, and their order has not. A row ends in a
# perihelion date or in M, H and G, and the decimals of the last show that it is not cut off.
ROW = re.compile(
    r"\s(-?\d+)\s+(-?\d+\.\d+)\s+(\d+\.\d+)" + r"\s+(\d+\.\d{5})" * 3 + r"\s+"
    r"(?:(-?\d+\.\d{5})|(-?\d+\.\d{7})\s+(-?\d+\.\d\d)\s+(-?\d+\.\d\d))(?:\s+[^\s\d.-]|\s*$)"
)
_FIELDS = "full_name", "epoch_mjd", "size", "e", "i", "w", "om", "tp_cal", "ma", "H", "G"
_DAMAGED = (
    "expected a name, an epoch, q or a, e, three angles, and then Tp or else M, H and G, each in "
    "its columns (is the row cut off?)"
)


def read(text: Text) -> Iterator[Batch]:
    for lines in text.lines(text.first_row(re.compile(r"\d\.\d{4}"))):
        kept = [i for i, x in enumerate(lines.texts) if not TITLES.match(x)]  # of joined files
        if kept:
            texts = [lines.texts[i] for i in kept]
            yield SMALL_BODIES.read(_table(Lines([lines.numbers[i] for i in kept], texts)))


def _table(lines: Lines) -> Table:
    rows = list(map(_cells, lines.texts))
    blank = ("",) * len(_FIELDS)
    cells = dict(zip(_FIELDS, zip(*(row or blank for row in rows), strict=True), strict=True))
    sizes = list(zip(cells.pop("size"), cells["tp_cal"], strict=True))
    cells["q"] = tuple(x if tp else "" for x, tp in sizes)
    cells["a"] = tuple("" if tp else x for x, tp in sizes)
    table = Table(cells, lines.place)
    table.refuse({i: _DAMAGED for i, row in enumerate(rows) if not row})
    return table


def _cells(line: str) -> tuple[str, ...] | None:
    found = ROW.search(line)
    if not found:
        return None
    name = line[: found.start()].lstrip(" \t>")
    # A digit lost or gained moves what follows it. A row whose blanks were squeezed cannot show it.
    ends = [found.end(i) - found.end(3) for i in (4, 5, 6, 7 if found[7] else 8)]
    if "  " in line and "\t" not in line and ends not in ([10, 20, 30, 45], [10, 20, 30, 42]):
        return None
    # The 2 of Hartley 2 must not pass for a missing epoch.
    if len(found[1]) < 5 and not name.endswith(" "):
        return None
    if label := re.fullmatch(r"(\d+) +([\dA]\d{3} [A-Z][A-Z\d-]+) *", name):
        name = f"{label[1]} ({label[2]})"  # as JPL's database writes it
    return name, *found.groups("")
