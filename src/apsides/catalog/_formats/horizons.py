"""The tables of ELEMENTS and of VECTORS from JPL Horizons, as text or as CSV."""

import re
from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from apsides._text.checks import Batch, Columns
from apsides._text.delimited import DELIMITERS, table_of
from apsides._text.source import Lines, Text
from apsides.catalog._formats.agreement import check_timing
from apsides.catalog._formats.bodies import bodies_in
from apsides.catalog._formats.frames import standard
from apsides.catalog._formats.horizons_header import VECTORS, Header, no_table, read_header
from apsides.catalog._formats.orbits import vectors_in
from apsides.catalog._formats.table import Table
from apsides.dates import calendar_date, terrestrial_time

_BATCH = 10_000  # lines
_PROSE = 1000  # lines before a table that are looked at; a spacecraft's header has a few hundred
_DATE = re.compile(r"(\S+) *= *(?:A\.D\.|B\.C\.)(?:.*del_T= *(\S+))?")
_LABELLED = re.compile(r"(\w+) *= *(\S+)")


def read(text: Text) -> Iterator[Batch]:
    """Each table in turn, since people join the answers for several bodies into one file."""
    header: Header | None = None
    prose: deque[str] = deque(maxlen=_PROSE)
    rows, number, any_table = Lines([], []), 0, False
    pairs = (x for lines in text.lines() for x in zip(lines.numbers, lines.texts, strict=True))
    for number, line in pairs:
        bare = line.strip(DELIMITERS + ' ">')
        if bare == ("$$SOE" if header else "$$EOE"):
            raise text.fault(number, f"this Horizons table lacks a $$SOE or a $$EOE before {bare}")
        if bare == "$$SOE":
            try:
                header, any_table = read_header(list(prose)), True
            except ValueError as error:
                raise text.fault(number, str(error)) from None
            prose.clear()
        elif not header and re.search(r"([,;]-?\d*\.\d+){4}", line):
            raise text.fault(number, "this row is outside the table; is it of another format?")
        elif not header:
            prose.append(line)
        else:
            full = len(rows.texts) >= _BATCH and (header.has_cells or _DATE.match(bare))
            if rows.texts and (bare == "$$EOE" or full or len(rows.texts) > 2 * _BATCH):
                yield _batch(header, rows)
                rows = Lines([], [])
            if bare == "$$EOE":
                header = None
            else:
                rows.numbers.append(number)
                rows.texts.append(line if header.has_cells else bare)
    if header or (any_table and any("Target body name" in x for x in prose)):
        raise text.fault(number, "this Horizons table is cut off before its $$EOE")
    if not any_table:
        raise text.fault(1, no_table(list(prose)))


def _batch(header: Header, lines: Lines) -> Batch:
    if header.has_cells:
        names = header.heading.names
        found = [(field, names.index(x)) for field, x in header.fields.items() if x in names]
        table = table_of(Table, header.heading, lines, found)
    else:
        table = _from_text(header, lines)
    epoch = _epochs(table)
    if "x" in header.fields:
        columns = vectors_in(table, header.length, header.time)
    else:
        columns = _elements(table, header, epoch)
    body, _ = bodies_in(Table({field: [x] for field, x in header.body.items()}, lines.place))
    columns |= {key: np.repeat(x, table.count) for key, x in body.items()}
    columns |= {"epoch": epoch, "mu": np.full(table.count, header.mu)}
    return standard(table, columns, header.frame), table


def _from_text(header: Header, lines: Lines) -> Table:
    """A record is a line with the date, and then lines of numbers, with labels or without."""
    clock, *names = header.heading.names
    starts = Lines([], [])
    records: list[list[tuple[str, Any]]] = []
    for number, line in zip(lines.numbers, lines.texts, strict=True):
        date = _DATE.match(line)
        if date or not records:
            starts.numbers.append(number)
            records.append([(clock, date and date[1]), ("DELTA-T", date and date[2])])
        if date:
            continue
        if "=" in line:
            pairs = _LABELLED.findall(line.upper())
            records[-1] += [("", line)] if _LABELLED.sub("", line).strip() else pairs
        elif ":" not in line:
            records[-1] += zip([*names[len(records[-1]) - 2 :], ""], line.split(), strict=False)
        elif line.startswith("XYZ"):  # other lines with a colon are its uncertainties
            records[-1] += zip(VECTORS.values(), line.partition(":")[2].split(), strict=False)
    rows = list(map(dict, records))
    cells = {field: [row.get(x) for row in rows] for field, x in header.fields.items()}
    table = Table(cells, starts.place, header.fields)
    if re.search(r"\dE[-+]\d", "".join(lines.texts[:4])):
        # A number that has lost its exponent is still a number.
        for name in (x for x in cells if x not in ("epoch", "delta_t", "tp", "ma")):
            powers = np.array(["E" in str(x) for x in cells[name]])
            table.require(powers, name, "a number with an exponent, like the others")
    # Without labels, only the count shows that each number is in its place.
    counts = [len(x) - 2 >= len(names) or len(x) - 2 == len(VECTORS) for x in records]
    distinct = [len(x) == len(y) and "" not in x for x, y in zip(rows, records, strict=True)]
    words = "the numbers for this date are not those that the header names"
    table.require(np.logical_and(counts, distinct), "", words)
    return table


def _epochs(table: Table) -> Any:
    """In TT. Horizons' TDB is within 2 ms of it."""
    table.numbers("epoch", needed=True)
    epoch = table.moment("epoch")
    if "UT" not in table.title("epoch"):
        return epoch
    ahead = table.numbers("delta_t")
    if (rows := np.isnan(ahead) & ~table.bad).any():
        epoch[rows] = terrestrial_time(calendar_date(epoch[rows]))
    return epoch + np.nan_to_num(ahead) / 86_400


def _elements(table: Table, header: Header, epoch: Any) -> Columns:
    e, q = table.numbers("e", needed=True), table.numbers("q", needed=True) * header.length
    table.require(e >= 0, "e", "a value that is not negative")
    table.require(q > 1e-30, "q", "a positive distance")
    table.numbers("tp", needed=True)
    tp = table.moment("tp")
    check_timing(table, (e != 1) & ~table.bad, q / (1 - e), table.numbers("ma"), epoch - tp, 0)
    return {"q": q, "e": e, "tp": tp} | table.angles()
