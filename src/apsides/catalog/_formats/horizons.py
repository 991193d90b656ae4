"""The tables of ELEMENTS and of VECTORS from JPL Horizons, as text or as CSV."""

import re
from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from apsides._text.delimited import DELIMITERS, Heading, table_of
from apsides._text.source import Lines, Text
from apsides.catalog._designations import packed
from apsides.catalog._formats.batch import Batch, Columns
from apsides.catalog._formats.horizons_header import (
    ELEMENTS,
    VECTORS,
    Header,
    no_table,
    read_header,
)
from apsides.catalog._formats.motion import heliocentric
from apsides.catalog._formats.table import Table
from apsides.dates import terrestrial_time
from apsides.frames import to_ecliptic
from apsides.orbit import Orbit
from apsides.universal import State

_BATCH = 10_000  # lines
_PROSE = 1000  # lines before a table that are looked at; a spacecraft's header has a few hundred
_UNIX_ZERO = 2440587.5
_DATE = re.compile(r"(\S+) *= *(?:A\.D\.|B\.C\.)(?:.*del_T= *(\S+))?")
_LABELLED = re.compile(r"(\w+) *= *(\S+)")


def read(text: Text) -> Iterator[Batch]:
    """Each table in turn, since people join the answers for several bodies into one file."""
    header: Header | None = None
    prose: deque[str] = deque(maxlen=_PROSE)
    rows, number, any_table, file = Lines([], []), 0, False, text.name
    for lines in text.lines():
        for number, line in zip(lines.numbers, lines.texts, strict=True):
            bare = line.strip(DELIMITERS + ' ">')
            if header is None:
                if bare == "$$SOE":
                    header = read_header(list(prose), f"{file}, line {number}")
                    prose.clear()
                    any_table = True
                elif bare == "$$EOE":
                    raise ValueError(f"{file}, line {number}: this Horizons table has no $$SOE")
                else:
                    prose.append(line)
                continue
            full = len(rows.texts) >= _BATCH and (header.delimiter or _DATE.match(bare))
            if rows.texts and (bare == "$$EOE" or full or len(rows.texts) > 2 * _BATCH):
                yield _batch(header, rows)
                rows = Lines([], [], True)
            if bare == "$$EOE":
                header = None
            elif bare == "$$SOE":
                raise ValueError(f"{file}, line {number}: the table before this one has no $$EOE")
            else:
                rows.numbers.append(number)
                rows.texts.append(line.lstrip(" >") if header.delimiter else bare)
    if header or (any_table and any("Target body name" in x for x in prose)):
        raise ValueError(f"{file}, line {number}: this Horizons table is cut off before its $$EOE")
    if not any_table:
        raise no_table(list(prose), file)


def _batch(header: Header, lines: Lines) -> Batch:
    if header.delimiter:
        wanted = {header.columns[0], "DELTA-T", *header.needed}
        found = [(x, i) for i, x in enumerate(header.columns) if x in wanted]
        table = table_of(Table, Heading(0, header.delimiter, header.columns), lines, found)
    else:
        table = _from_text(header, lines)
    epoch = _epochs(table, header.columns[0])
    columns = (_elements if header.needed == ELEMENTS else _vectors)(table, header, epoch)
    same = dict(zip(("magnitude", "slope", "comet_law"), header.brightness, strict=True))
    same |= {"name": header.name, "designation": packed(header.name), "mu": header.mu}  # type: ignore[dict-item]
    columns |= {key: np.full(table.count, x) for key, x in same.items()}
    return table.batch(columns | {"epoch": epoch})


def _from_text(header: Header, lines: Lines) -> Table:
    """A record is a line with the date, and then lines of numbers, with labels or without."""
    clock, *names = header.columns
    numbers: list[int] = []
    records: list[list[tuple[str, Any]]] = []
    for number, line in zip(lines.numbers, lines.texts, strict=True):
        date = _DATE.match(line)
        if date or not records:
            numbers.append(number)
            records.append([(clock, date and date[1]), ("DELTA-T", date and date[2])])
        if date:
            continue
        if "=" in line:
            pairs = _LABELLED.findall(line.upper())
            records[-1] += [("", line)] if _LABELLED.sub("", line).strip() else pairs
        elif ":" not in line:
            records[-1] += zip([*names[len(records[-1]) - 2 :], ""], line.split(), strict=False)
        elif line.startswith("XYZ"):  # other lines with a colon are its uncertainties
            records[-1] += zip(VECTORS, line.partition(":")[2].split(), strict=False)
    rows = list(map(dict, records))
    cells = {x: [row.get(x) for row in rows] for x in (clock, "DELTA-T", *header.needed)}
    table = Table(cells, lambda row: f"line {numbers[row]}")
    if re.search(r"\dE[-+]\d", "".join(lines.texts[:4])):
        # A number that has lost its exponent is still a number.
        for name in (x for x in header.needed if x != "TP"):
            powers = np.array(["E" in str(x) for x in cells[name]])
            table.require(powers, name, "a number with an exponent, like the others")
    for i, (row, record) in enumerate(zip(rows, records, strict=True)):
        # Without labels, only the count shows that each number is in its place.
        short = len(record) - 2 not in (len(names), len(VECTORS)) and len(record) - 2 < len(names)
        if len(row) < len(record) or "" in row or short:
            table.refuse({i: "the numbers for this date are not those that the header names"})
    return table


def _epochs(table: Table, clock: str) -> Any:
    """In TT. Horizons' TDB is within 2 ms of it."""
    table.numbers(clock, needed=True)
    epoch = table.days(clock)
    if "UT" not in clock:
        return epoch
    ahead = table.numbers("DELTA-T")
    unknown = np.isnan(ahead) & ~table.bad
    words = "a date since 1962 (before that, ask Horizons for TIME_TYPE=TDB)"
    table.require(~unknown | ((epoch >= 2437665.5) & (epoch < 5e6)), clock, words)
    unknown &= ~table.bad
    microseconds = np.round((epoch[unknown] - _UNIX_ZERO) * 86_400e6).astype(np.int64)
    epoch = epoch + ahead / 86_400
    if unknown.any():
        epoch[unknown] = terrestrial_time(microseconds.astype("datetime64[us]"))
    return epoch


def _elements(table: Table, header: Header, epoch: Any) -> Columns:
    e, q = table.numbers("EC", needed=True), table.numbers("QR", needed=True) * header.length
    table.require(e >= 0, "EC", "a value that is not negative")
    table.require(q > 1e-30, "QR", "a positive distance")
    table.numbers("TP", needed=True)
    columns = {"q": q, "e": e, "tp": table.days("TP")} | table.angles("IN", "OM", "W")
    if not header.equatorial:
        return columns
    columns = {key: np.where(table.bad, np.nan, x) for key, x in columns.items()}
    r, v = to_ecliptic(Orbit.from_elements(mu=header.mu, **columns).state(epoch))
    return {"r": r, "v": v}


def _vectors(table: Table, header: Header, epoch: Any) -> Columns:
    numbers = np.transpose([table.numbers(x, needed=True) for x in VECTORS]) * header.length
    state = State(numbers[:, :3], numbers[:, 3:] / header.time)
    state = to_ecliptic(state) if header.equatorial else state
    return heliocentric(table, state, epoch, header.barycentric, "X")
