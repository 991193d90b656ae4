"""The MPC's files of fixed columns, as they are downloaded or pasted."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from apsides._text.checks import Batch
from apsides._text.fixed import Rows, mishap
from apsides._text.source import Text
from apsides.catalog._designations import unpacked
from apsides.catalog._formats.mpc_rows import COMET_NAME, PLANET_NAME, comets, minor_planets

# The elements of either format, even if the row has been moved or its blanks changed.
ROW = re.compile(
    r"(?P<comet>[ACDIPX]\S{0,7}\s+(?:[a-z]{1,2}\s+)?-?\d{1,4}\s+\d\d(?:\s+\d+(?:\.\d*)?){6})"
    r"|\s[G-V]\d\d[1-9A-C][1-9A-V](?:\s+\d+\.\d+){5}"
)
_PART_OF_A_ROW = re.compile(
    r"\d\.\d{3}.*\d\.\d{3}|^[\s>]*(\d{4}[ACDIPX]|[\w~]\d{4}|[ACDIPX]?[IJK]\d\d[A-Y]\w\d\w)(\s\s|$)"
    rf"|{ROW.pattern}|^(\D*+\d){{40}}"
)


class _Rows(Rows):
    """The lines of one of the two formats, and what is in them."""

    def __init__(self, lines: list[str], numbers: Sequence[int], of_comets: bool) -> None:
        super().__init__(lines, numbers)
        self.of_comets, self.found = of_comets, (comets if of_comets else minor_planets)(self)

    def fault(self, row: int) -> str:
        cause = mishap(self.lines[row], _PART_OF_A_ROW, ROW)
        if (found := ROW.search(self.lines[row])) and bool(found["comet"]) != self.of_comets:
            cause = "comets and minor planets have different columns, so read them from two files"
        return super().fault(row) + (cause and f"; {cause}")


def read(text: Text) -> Iterator[Batch]:
    of_comets, longer_rows = None, False
    for lines in text.lines(text.first_row(_PART_OF_A_ROW)):
        of_comets = _are_comets(lines.texts[:200]) if of_comets is None else of_comets
        rows = _Rows(lines.texts, lines.numbers, of_comets)
        if rows.bad.any():  # each bad line is realigned, if it then has fewer faults
            again = _Rows(list(map(_realigned, rows.lines)), rows.numbers, of_comets)
            pairs = zip(rows.lines, again.lines, again.failures < rows.failures, strict=True)
            rows = _Rows([y if better else x for x, y, better in pairs], rows.numbers, of_comets)
        name = COMET_NAME if of_comets else PLANET_NAME
        longer_rows = longer_rows or bool(np.mean(rows.lengths > name.last) >= 0.5)
        if of_comets:
            _check_comet_ends(rows, rows.found["name"], longer_rows and not lines.terminated)
            if longer_rows:
                _check_comet_names(rows, rows.found["name"], rows.found["designation"])
        elif longer_rows:
            _check_planet_ends(rows, lines.terminated)
        yield rows.found, rows


def _are_comets(lines: list[str]) -> bool:
    """Whether most of the first rows are. If all are damaged, a comet's type may still show."""
    votes = [bool(found["comet"]) for found in map(ROW.search, lines) if found]
    votes = votes or [bool(re.match(r"[\s>]*(\d{4}[DIP]|[ACDPX]\S{7}\s)", x)) for x in lines]
    return 2 * sum(votes) >= len(votes)


def _realigned(line: str) -> str:
    """The row in its own columns, whether pasting has indented it, quoted it or trimmed it."""
    line = line.lstrip(" \t>")
    return "    " + line if re.match(r"[ACDIPX]\S{7}  [ \d-]{3}\d ", line) else line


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
