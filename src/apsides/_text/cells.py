"""Reads text and numbers from the cells of a table, as a program or a spreadsheet wrote them."""

import math
import re
import reprlib
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from apsides._arguments import Array
from apsides._text.checks import Checks

BLANK = {"", "nan", "null", "none", "na", "n/a", "n.a.", "#n/a"}
_OTHER = {".": ",", ",": "."}
_GROUPED = r"[-+]?[1-9]\d?\d?[.,]\d{3}"  # 1,234 could have thousands or decimals


class Cells(Checks):
    """Columns of cells, by name. A cell is text, a number or None."""

    # Columns whose numbers are under 1,000, so that a comma in them is a decimal mark.
    small: tuple[str, ...] = ()

    def __init__(
        self,
        cells: Mapping[str, Sequence[Any]],
        place: Callable[[int], str],
        titles: Mapping[str, str] = {},  # the headings, where they are not the names
        faults: Iterable[tuple[int, str]] = (),  # of the rows that could not be split into cells
    ) -> None:
        super().__init__(len(next(iter(cells.values()))), place)
        self.cells, self.titles = cells, titles
        self.refuse({row: f"{place(row)}: {words}" for row, words in faults if words})
        small = [x for name in self.small for x in cells.get(name, ())[:1000]]
        commas, points = (sum(isinstance(x, str) and m in x for x in small) for m in ",.")
        self.mark = "," if commas > points else "."

    def describe(self, row: int, field: str, expected: str) -> str:
        if field not in self.cells:
            return super().describe(row, field, expected)
        found = reprlib.repr(self.cells[field][row])
        return f"{self.place(row)}, field {self.title(field)}: expected {expected}, found {found}"

    def title(self, field: str) -> str:
        return self.titles.get(field, field)

    def texts(self, name: str) -> list[str]:
        if name not in self.cells:
            return [""] * self.count
        cells = self.cells[name]
        texts = [" ".join(str("" if x is None else x).split()) for x in cells]
        texts = [x if x.isascii() else unicodedata.normalize("NFC", x) for x in texts]
        pairs = zip(texts, map(type, cells), strict=True)
        good = [x.isprintable() and len(x) <= 100 and t not in (list, dict) for x, t in pairs]
        self.require(np.array(good, bool), name, "up to 100 printable characters")
        return [x if ok else "" for x, ok in zip(texts, good, strict=True)]

    def numbers(self, name: str, needed: Any = False) -> Array:
        """NaN for a blank, which is a fault where the number is needed, and for no such column."""
        if name not in self.cells:
            return np.full(self.count, np.nan)
        cells = self.cells[name]
        values = _plain(cells) if self.mark == "." else None
        if values is None:
            mark = _mark([x for x in cells if isinstance(x, str)], self.mark)
            values = np.array([number_in(x, mark) for x in cells], float)
            unsure = [bool(re.fullmatch(_GROUPED, str(x).strip())) for x in cells]
            clear = "a number whose mark is plainly a decimal one, and not one for thousands"
            self.require(~(np.isinf(values) & unsure), name, clear)
        self.require(~(abs(values) > 1e30) & ~(np.isnan(values) & needed), name, "a number")
        return np.where(abs(values) > 1e30, np.nan, values)

    def hints(self, name: str) -> Array:
        """The numbers in a column that only serves to check others. Anything else is NaN."""
        apart = Cells({name: self.cells[name]}, self.place)
        apart.mark = self.mark
        return apart.numbers(name)

    def rounding(self, name: str, rows: Any) -> Array:
        """Half a unit of the last digit, in these rows. Zeros that end a whole number are none."""
        halves = []
        for row in rows:
            cell = self.cells[name][row]
            text = f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip().lower()
            digits, _, power = text.partition("e")
            found = re.search(r"[.,](\d*)$", digits)
            place = -len(found[1]) if found else len(digits) - len(digits.rstrip("0") or "0")
            halves.append(float(f"0.5e{place + int(power.replace(chr(0x2212), '-') or 0)}"))
        return np.array(halves, float)


def _plain(cells: Sequence[Any]) -> Array | None:
    """The quick way, for a column that is all plain numbers and blanks."""
    kinds = set(map(type, cells))
    if not kinds <= {str, float, int, type(None)}:
        return None
    if str in kinds and "_" in "".join(cells if len(kinds) == 1 else map(str, cells)):
        return None
    try:
        filled = cells if all(cells) else [x if x or x == 0 else math.nan for x in cells]
        return np.fromiter(map(float, filled), float, len(cells))
    except ValueError:
        return None


def _mark(cells: list[str], usual: str) -> str:
    """The decimal mark of a column: the table's, unless its cells show that it is the other."""
    other = _OTHER[usual]
    if any(usual in x for x in cells):
        return usual
    sure = (x.count(other) == 1 and not re.fullmatch(_GROUPED, x.strip()) for x in cells)
    return other if any(sure) else usual


def number_in(cell: Any, mark: str) -> float:
    """NaN for a blank, and infinity for what is not a number."""
    if cell is None or type(cell) is float:
        return math.nan if cell is None else cell
    text = str(cell).strip().replace("\u2212", "-")
    if text.lower() in BLANK:
        return math.nan
    if text.count(other := _OTHER[mark]) == 0 and "_" not in text:
        with suppress(ValueError):
            return float(text.replace(",", "."))
    group = rf"(?:[{other} '\u2019\u202f\u2009]\d{{3}})"
    if re.match(rf"[-+]?\d{{1,3}}({group}+[{mark}]|{group}{{2}}$)", text):
        text = re.sub(rf"[{other} '\u2019\u202f\u2009](?=\d{{3}}(?!\d))", "", text)
    if (other in text and re.fullmatch(_GROUPED, text)) or "_" in text:
        return math.inf
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return math.inf
