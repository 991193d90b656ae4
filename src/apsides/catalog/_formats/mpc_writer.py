"""Writes the MPC's two formats of fixed columns."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from apsides._text.checks import Columns
from apsides._text.fixed import Field
from apsides.catalog._formats.mpc_rows import COMETS, PACKED_DIGITS, PLANETS
from apsides.constants import GAUSS_K
from apsides.dates import calendar_date

_USE_CSV = "; write format='csv'"
_REFERENCE = "Apsides"  # some readers need one, to find where a comet's name ends
Texts = dict[int, list[str]]  # for each row, by the column in which they end


def require(found: Columns, good: Any, words: str) -> None:
    if not np.all(good):
        raise ValueError(f"cannot write {str(found['name'][np.argmin(good)])!r}: {words}")


def mpc_lines(found: Columns) -> Iterator[str]:
    """In the format of minor planets if that suits every body, and otherwise in that of comets."""
    epoch = found["epoch"]
    if (off := abs(epoch % 1 - 0.5) > 1e-8).any():
        advice = (
            f"carry it there first, as with apsides.osculating(body, {epoch[off][0] // 1 + 0.5})"
        )
        require(found, ~off, f"the MPC's formats need an epoch at 0 h TT; {advice}")
    dated = ~np.isnan(epoch)
    date = calendar_date(np.where(dated, epoch // 1 + 0.5, 2451544.5))
    is_planet = ~found["comet_law"] & (found["e"] < 0.99999995) & dated
    # Near e = 1, the decimals of a, e and M put the perihelion minutes of arc out, and q's do not.
    if is_planet.all() and not (found["e"].max() > 0.99 and np.isnan(found["magnitude"]).all()):
        texts = _planets(found, *(x.astype(int).tolist() for x in date))
    else:
        advice = "write catalog[catalog.comet_law] and the rest to two files, or format='csv'"
        words = f"the format of comets, which this file needs, has no room for H and G; {advice}"
        require(found, found["comet_law"] | np.isnan(found["magnitude"]), words)
        digits = np.copysign(abs(date.year) * 10_000 + date.month * 100 + date.day, date.year)
        texts = _comets(found | {"epoch": np.where(dated, digits, np.nan)})
    ends = sorted(texts)
    form = "".join(f"{{:>{end - last}}}" for last, end in zip([0, *ends], ends, strict=False))
    return map(f"{form}\n".format, *(texts[end] for end in ends))


def _comets(found: Columns) -> Texts:
    # The time is rounded before it becomes a date, so that 31.99996 carries into the next month.
    days, fraction = np.divmod(np.round((found["tp"] + 0.5) * 10_000), 10_000)
    year, month, day = calendar_date(days - 0.5)
    found |= {"perihelion year": year, "perihelion month": month}
    found["perihelion day"] = day + fraction / 10_000
    require(found, found["q"] > 5e-7, f"its q would be rounded to 0{_USE_CSV}")
    texts = _numbers(found, COMETS)
    texts[21] = [x.strip().zfill(2) for x in texts[21]]
    # A body with no comet's designation is of type A, for an asteroid.
    codes = (re.fullmatch(r"(\d{4}[DIP]|[ACDIPX](?=.{7}$))(.*)", x) for x in found["designation"])
    texts[12] = [f"{x[1]:>5}{x[2]:>7}" if x else f"{'A':>5}{'':7}" for x in codes]
    texts[157] = _names(found, found["name"].tolist(), 55)
    return texts | {159 + len(_REFERENCE): [_REFERENCE] * len(days)}


def _planets(found: Columns, years: list[int], months: list[int], days: list[int]) -> Texts:
    good = [1600 <= year < 3200 for year in years]
    require(found, good, f"its epoch is beyond the years of the format{_USE_CSV}")
    n = np.degrees(GAUSS_K) / found["a"] ** 1.5
    found |= {"mean motion": n, "M": n * (found["epoch"] - found["tp"]) % 360}
    texts = _numbers(found, PLANETS)
    texts[25] = [
        f"{PACKED_DIGITS[year // 100]}{year % 100:02}{PACKED_DIGITS[month]}{PACKED_DIGITS[day]}"
        for year, month, day in zip(years, months, days, strict=True)
    ]
    # These columns must not be empty, nor pass for the number of some other body.
    codes = enumerate(found["designation"].tolist(), 1)
    texts[7] = [f"{x:7}" if 0 < len(x) <= 7 else f"X{row % 10**6:06}" for row, x in codes]
    # JPL's 433 Eros (A898 PA) and 4596 (1981 QB) are the MPC's (433) Eros and (4596) 1981 QB.
    of_jpl = re.compile(r"^(\d+) (?:([^()]+) \([^()]+\)|\(([^()]+)\))$")
    names = [of_jpl.sub(r"(\1) \2\3", x) for x in found["name"].tolist()]
    return texts | {194: _names(found, names, 28)}


def _numbers(found: Columns, layout: tuple[Field, ...]) -> Texts:
    texts = {}
    for name, first, last, point, _ in layout:
        decimals = last - point if point else 0
        texts[last] = [f"{x:z.{decimals}f}" if x == x else "" for x in found[name].tolist()]
        fits = [len(x) <= last - first + 1 for x in texts[last]]
        value = texts[last][np.argmin(fits)]
        require(found, fits, f"{name} = {value} does not fit columns {first}-{last}{_USE_CSV}")
    return texts


def _names(found: Columns, names: list[str], width: int) -> list[str]:
    fits = [len(x) <= width and x.isascii() and x.count("(") == x.count(")") for x in names]
    words = f"a name here has up to {width} characters of ASCII, and brackets in pairs"
    require(found, fits, words + _USE_CSV)
    return [x.ljust(width) for x in names]
