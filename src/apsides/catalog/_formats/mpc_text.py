"""The MPC's files of fixed columns, as they are downloaded or pasted."""

import re
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from apsides._text.fixed import Rows
from apsides._text.source import Lines, Text
from apsides.catalog._designations import unpacked
from apsides.catalog._formats.mpc_rows import COMET_NAME, PLANET_NAME, comets, minor_planets
from apsides.catalog._formats.table import Batch, Columns

Format = Callable[[Rows], Columns]

# The elements of either format, even if the row has been moved or its blanks changed.
ROW = re.compile(
    r"(?P<comet>[ACDIPX]\S{0,7}\s+(?:[a-z]{1,2}\s+)?-?\d{1,4}\s+\d\d(?:\s+\d+(?:\.\d*)?){6})"
    r"|\s[G-V]\d\d[1-9A-C][1-9A-V](?:\s+\d+\.\d+){5}"
)
_PART_OF_A_ROW = re.compile(
    r"\d\.\d{3}.*\d\.\d{3}|^[\s>]*(\d{4}[ACDIPX]|[\w~]\d{4}|[ACDIPX]?[IJK]\d\d[A-Y]\w\d\w)(\s\s|$)"
    rf"|{ROW.pattern}|^(\D*+\d){{40}}"
)


def read(text: Text) -> Iterator[Batch]:
    read_rows: Format | None = None
    longer_rows = False
    for lines in text.lines(text.first_row(_PART_OF_A_ROW)):
        read_rows = read_rows or _recognised(lines.texts[:200])
        columns = read_rows(rows := Rows(lines.texts))
        if rows.bad.any():
            columns = read_rows(rows := Rows(_tidied(read_rows, rows)))
        name = COMET_NAME if read_rows is comets else PLANET_NAME
        longer_rows = longer_rows or bool(np.mean(rows.lengths > name.last) >= 0.5)
        if read_rows is comets:
            _check_comet_ends(rows, columns["name"], longer_rows and not lines.terminated)
            if longer_rows:
                _check_comet_names(rows, columns["name"], columns["designation"])
        elif longer_rows:
            _check_planet_ends(rows, lines.terminated)
        yield Batch(columns, rows.bad, partial(_fault, lines, rows, read_rows is comets))


def _recognised(lines: list[str]) -> Format:
    """The format of most of the first rows. If all are damaged, a comet's type may still show."""
    votes = [bool(found["comet"]) for found in map(ROW.search, lines) if found]
    votes = votes or [bool(re.match(r"[\s>]*(\d{4}[DIP]|[ACDPX]\S{7}\s)", x)) for x in lines]
    return comets if 2 * sum(votes) >= len(votes) else minor_planets


def _realigned(line: str) -> str:
    """The row in its own columns, whether pasting has indented it, quoted it or trimmed it."""
    line = line.lstrip(" \t>")
    return "    " + line if re.match(r"[ACDIPX]\S{7}  [ \d-]{3}\d ", line) else line


def _tidied(read_rows: Format, rows: Rows) -> list[str]:
    """The lines, with each bad one realigned if it then has fewer faults."""
    read_rows(again := Rows(list(map(_realigned, rows.lines))))
    better = again.failures < rows.failures
    return [y if ok else x for x, y, ok in zip(rows.lines, again.lines, better, strict=True)]


def _fault(lines: Lines, rows: Rows, of_comets: bool, row: int) -> str:
    return f"{lines.place(row)}, {rows.fault(row)}{_cause(rows.lines[row], of_comets)}"


def _cause(line: str, of_comets: bool) -> str:
    """What has been done to a bad row, if it shows."""
    found = ROW.search(line)
    if found and bool(found["comet"]) != of_comets:
        return "; comets and minor planets have different columns, so read them from two files"
    if "\t" in line.strip():
        return "; the row has tabs, and the format needs the blanks that they replaced"
    if found and "  " not in line.strip():
        return "; its runs of blanks have been squeezed, as by a web page, so copy it as plain text"
    if not _PART_OF_A_ROW.search(line):
        return "; if the line is a remark, start it with #, and if a row has wrapped, join it up"
    return ""


def _check_comet_ends(rows: Rows, names: list[str], maybe_cut: bool) -> None:
    """A row may stop after its numbers or its name. A download that is cut off has no line end."""
    rows.require(rows.reach >= 100, COMET_NAME, "the row to reach column 100 (is it cut off?)")
    if maybe_cut and rows.reach[-1] < COMET_NAME.last:
        # The name is whole if a bracket closes it, if it is a whole designation, or if another
        # comet's ends in the same word.
        *others, last = (re.split(r"[-/( ]", name.rstrip(")"))[-1] for name in names)
        bare = names[-1][1:2] == "/" and names[-1] == unpacked(rows.lines[-1][:12].strip())
        whole = names[-1].endswith(")") or bare or last in others
        if rows.lengths[-1] < COMET_NAME.first or not whole:
            words = "a line end after it (is the file cut off? If the row is whole, add one)"
            rows.require(np.arange(len(names)) < len(names) - 1, COMET_NAME, words)


def _check_comet_names(rows: Rows, names: list[str], designations: list[str]) -> None:
    """Among rows that go on past the name, one that stops at C/199 or 1P/ has been cut."""
    whole = rows.lengths > COMET_NAME.last
    for row in np.flatnonzero(~whole).tolist():
        name, label = names[row], (unpacked(designations[row]) or "").partition("-")[0]
        whole[row] = not name.endswith("/") and (name == label or not label.startswith(name))
    rows.require(whole, COMET_NAME, "a whole name (is the row cut off?)")


def _check_planet_ends(rows: Rows, terminated: bool) -> None:
    """Among rows that go on past the name, a short one is whole only in the form of 160 columns."""
    whole = rows.lengths > PLANET_NAME.last
    for row in np.flatnonzero(~whole).tolist():
        length, reach = rows.lengths[row], rows.reach[row]
        ended = terminated or row < len(whole) - 1 or length == 160
        nameless = ended and length < PLANET_NAME.first and (length > 150 or reach >= 160)
        whole[row] = nameless or reach >= PLANET_NAME.last
    rows.require(whole, PLANET_NAME, "the row to go on past it (is it cut off?)")
