"""The columns of the MPC's two formats. Each reader returns every row, good or bad."""

import re
from itertools import repeat

import numpy as np

from apsides._arguments import Array
from apsides._text.fixed import Field, Rows
from apsides.catalog._designations import unpacked
from apsides.catalog._formats.batch import Columns
from apsides.constants import GAUSS_K
from apsides.dates import FIRST_GREGORIAN_DAY, historical_date

COMET_NAME, PLANET_NAME = Field("name", 103, 158), Field("name", 167, 194)

_FLAGS_NAME_DATE = r" [0-9A-F]{4}(?: +(?=\()| {2,})(\S.*?) +\d{8}\s*$"

# In a packed date, A to V follow 9.
_PACKED_DIGITS = np.full(256, np.nan)
_PACKED_DIGITS[list(b"0123456789ABCDEFGHIJKLMNOPQRSTUV")] = range(32)


class _Walk:
    """Reads fields from left to right, and checks the blanks between them."""

    def __init__(self, rows: Rows, column: int, rough: bool = False) -> None:
        self.rows, self.column, self.rough = rows, column, rough

    def to(self, field: Field) -> Field:
        self.rows.clear_before(field, self.column)
        self.column = field.last
        return field

    def number(
        self, name: str, first: int, point: int | None, last: int, most: float = np.inf
    ) -> Array:
        field = self.to(Field(name, first, last))
        value = self.rows.number(field, point, rough=self.rough)
        words = f"a value from 0 to {most}" if most < np.inf else "a value that is not negative"
        self.rows.require((value >= 0) & (value <= most), field, words)
        return value

    def angles(self, first: int, point: int, width: int) -> Columns:
        """argp, node and inc, which stand side by side in both formats."""
        angles = {}
        for name, most in (("argp", 360), ("node", 360), ("inc", 180)):
            angles[name] = np.radians(self.number(name, first, point, first + width - 1, most))
            first, point = first + width + 2, point + width + 2
        return angles

    def brightness(self, first: int, second: int, width: int) -> Columns:
        field = self.to(Field("magnitude", first, first + width - 1))
        magnitude = self.rows.number(field, first + 2, optional=True)
        field = self.to(Field("slope", second, second + width - 1))
        slope, good, empty = self.rows.parse(field, second + 2)
        # The confirmation page for near-Earth objects puts G one column to the left.
        early, fits, _ = self.rows.parse(field, second + 1)
        fits &= width == 5
        words = f"a number with its point in column {second + 2}"
        self.rows.require(good | fits | empty, field, words)
        slope = np.where(good, slope, np.where(fits, early, np.nan))
        return {"magnitude": magnitude, "slope": slope}


def _designations(rows: Rows, field: Field) -> list[str]:
    good = rows.printable(field) & ~rows.blank(field.first, field.last)
    rows.require(good, field, "a packed designation")
    return [text.replace(" ", "") for text in rows.texts(field)]


def _named(rows: Rows, field: Field, names: list[str], designations: list[str]) -> list[str]:
    """The names, checked. A row that has none goes by its designation."""
    opened, closed = (np.fromiter(map(str.count, names, repeat(x)), int) for x in "()")
    whole = np.fromiter(map(str.isprintable, names), bool) & (opened == closed)
    rows.require(whole, field, "a whole name (is the row cut off?)")
    if all(names):
        return names
    return [x or unpacked(code) or code for x, code in zip(names, designations, strict=True)]


def comets(rows: Rows) -> Columns:
    kind = np.isin(rows.columns(5, 5)[0], list(b"ACDIPX"))
    rows.require(kind, Field("orbit type", 5, 5), "one of A, C, D, I, P and X")
    columns: Columns = {"designation": _designations(rows, Field("designation", 1, 12))}
    walk = _Walk(rows, 12, rough=True)  # the orbits of ancient comets are in whole degrees
    year = rows.number(walk.to(Field("perihelion year", 15, 18)))
    month = walk.number("perihelion month", 20, None, 21)
    day = walk.number("perihelion day", 23, 25, 29)
    # Among the roughest orbits, day 0 stands for the last of the month before.
    zero = (day < 1) & ((year < 1583) | rows.blank(25, 29))
    columns["tp"] = tp = historical_date(year, month, day + zero) - zero
    perihelion = Field("perihelion date", 15, 29)
    rows.require(~np.isnan(tp), perihelion, "a date of the calendar")
    columns["q"] = walk.number("q", 31, 33, 39)
    rows.require(columns["q"] > 0, Field("q", 31, 39), "a positive distance")
    columns["e"] = walk.number("e", 42, 43, 49)
    columns |= walk.angles(52, 55, 8)

    field = walk.to(Field("epoch", 82, 89))
    epoch = rows.number(field, optional=True)
    digits = abs(epoch)
    date = historical_date(np.trunc(epoch / 10_000), digits // 100 % 100, digits % 100)
    # An ancient date has to agree with the rest of the row, or it is a damaged modern one.
    apart = abs(date - tp)
    good = (date >= FIRST_GREGORIAN_DAY) | (apart < 36_525)
    rows.require(good | np.isnan(epoch), field, "a date such as 20260103")
    period = 2 * np.pi / GAUSS_K * (columns["q"] / (1 - columns["e"])) ** 1.5
    stray = (tp < FIRST_GREGORIAN_DAY) & (apart > period)
    rows.require(~stray, perihelion, "a date within one revolution of the epoch")
    modern = np.isin(rows.columns(6, 6)[0], list(b"IJK"))  # the century of the discovery
    rows.require(~(modern & (tp < FIRST_GREGORIAN_DAY)), perihelion, "a date near the discovery")
    columns["epoch"] = date
    columns |= walk.brightness(92, 97, 4)

    walk.to(COMET_NAME)
    placed = ~rows.blank(103, 103) | rows.blank(103, 158)
    rows.require(placed, COMET_NAME, "a name that starts in column 103")
    # Two blanks end a name, so a reference that reaches back into these columns is no part of it.
    # The blanks that pad an early year, as in C/  66 B1, do not count.
    names = [text[:5] + text[5:].partition("  ")[0] for text in rows.texts(COMET_NAME)]
    names = [x if x[1:2] == "/" else x.partition("  ")[0].rstrip() for x in names]
    columns["name"] = _named(rows, COMET_NAME, names, columns["designation"])
    return columns | {"comet_law": np.ones(len(names), bool)}


def minor_planets(rows: Rows) -> Columns:
    columns: Columns = {"designation": _designations(rows, Field("designation", 1, 7))}
    walk = _Walk(rows, 7)
    columns |= walk.brightness(9, 15, 5)

    field = walk.to(Field("epoch", 21, 25))
    century, tens, units, month, day = _PACKED_DIGITS[rows.columns(21, 25)]
    rows.require((tens < 10) & (units < 10), field, "a packed date such as K205V")
    columns["epoch"] = historical_date(100 * century + 10 * tens + units, month, day)
    rows.require(columns["epoch"] >= FIRST_GREGORIAN_DAY, field, "a date after 1582")
    columns["M"] = np.radians(walk.number("M", 27, 30, 35, most=360))
    columns |= walk.angles(38, 41, 9)
    columns["e"] = walk.number("e", 71, 72, 79)
    rows.require(columns["e"] < 1, Field("e", 71, 79), "a value below 1, to go with a")
    n = walk.number("mean motion", 81, 83, 91)

    # From 1,000 au on, a must either take the blank before it or give up decimals.
    a, good, _ = rows.parse(Field("a", 92, 103), 96)
    for point in (97, 98):
        wide, fits, _ = rows.parse(Field("a", 92, 103), point)
        fits &= wide >= 10.0 ** (point - 94)
        a, good = np.where(fits, wide, a), good | fits
    good &= (a > 0) & rows.blank(104, 105)
    rows.require(good, Field("a", 93, 103), "a positive number with its point in column 96")
    reach = np.fromiter(map(len, rows.lines), int, len(a))
    rows.require(reach >= 103, Field("a", 93, 103), "all its decimals (is the row cut off?)")
    agree = (abs(n * a * np.sqrt(a) / np.degrees(GAUSS_K) - 1) < 0.01 + 1e-8 / n) | (n == 0)
    rows.require(agree, Field("mean motion", 81, 91), "a value that agrees with a, or 0")
    columns["a"] = a
    columns["name"] = _named(rows, PLANET_NAME, _planet_names(rows), columns["designation"])
    return columns | {"comet_law": np.zeros(len(a), bool)}


def _planet_names(rows: Rows) -> list[str]:
    """The date of the last observation follows the name, and shows whether the name is in place."""
    names, date = rows.texts(PLANET_NAME), Field("last observation", 195, 202)
    last_seen, good, empty = rows.parse(date, None)
    placed = rows.blank(166, 166) & ((good & (last_seen >= 1e7)) | empty)
    placed &= np.array(["  " not in name for name in names])
    for row in np.flatnonzero(~placed & ~rows.bad):
        # A long reference or an accent has moved the end of the row: look between flags and date.
        if found := re.search(_FLAGS_NAME_DATE, rows.lines[row][150:]):
            names[row], placed[row] = found[1], True
    rows.require(placed, date, "a date straight after the name (have the columns shifted?)")
    return names
