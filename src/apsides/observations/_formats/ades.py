"""The fields of ADES, the IAU's format for astrometry, whether they came from a table or XML."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from apsides._arguments import Array
from apsides._text.cells import BLANK, Cells
from apsides.constants import AU_KM
from apsides.dates import moment_of_text
from apsides.earth import Site
from apsides.observations._formats import records
from apsides.observations._formats.records import Place, Record, Unused

_FIELDS = """
    permID provID trkSub artSat mode stn obsTime ra dec rmsRA rmsDec precRA precDec mag band
    sys ctr pos1 pos2 pos3 raStar decStar deltaRA deltaDec dist pa obsCenter delay doppler
    deprecated
"""
FIELDS = {name.lower(): name for name in _FIELDS.split()}

_NUMBERED = re.compile(r"\(?(\d+)\)?|\d+[PDI](-[A-Z]+)?")
_BY_EYE_OR_PLATE = "PHO", "MIC", "MER", "ENC", "NOR"
_UNITS = {"ICRF_AU": 1.0, "ICRF_KM": 1 / AU_KM}
_CCD_ERA = 2449718.5  # 1995, from when a place of no stated kind is taken to be electronic


class Table(Cells):
    small = "ra", "dec", "raStar", "decStar"

    def labels(self, name: str) -> list[str]:
        """Without the .0 that pandas gives to a whole number, or its marks for a blank."""
        return [
            "" if x.lower() in BLANK else re.sub(r"(?<=\d)\.0$", "", x) for x in self.texts(name)
        ]

    def filled(self, *names: str) -> Any:
        return np.array([list(map(bool, self.labels(x))) for x in names], bool).any(axis=0)


def read(table: Table, lines: Sequence[int]) -> Iterator[Record]:
    split = ~table.bad  # into the right cells, without which no mark in a row can be trusted
    unused = np.select(
        [table.filled("deprecated"), table.filled("delay", "doppler"), table.filled("obsCenter")],
        [np.array(x) for x in (records.WITHDRAWN, records.RADAR, records.OFFSET)],
        "",
    )
    with np.errstate(all="ignore"):
        names = _names(table)
        midnight, seconds = _moments(table)
        modes = np.array(table.labels("mode"))
        unknown = np.isin(modes, ["", "UNK"])
        columns = (
            midnight,
            seconds,
            *_places(table),
            *(_error(table, x) for x in ("rmsRA", "rmsDec", "precRA", "precDec")),
            np.where(unknown, midnight > _CCD_ERA, ~np.isin(modes, _BY_EYE_OR_PLATE)),
            table.numbers("mag"),
        )
        # A spreadsheet takes the code 024 for a number.
        codes = [x.zfill(3) if x.isdigit() else x for x in table.labels("stn")]
        table.require(np.array(list(map(bool, codes))), "stn", "an observatory's code (stn)")
        more = table.labels("band"), codes, *_observers(table)
    for row, rest in enumerate(zip(*(x.tolist() for x in columns), *more, strict=True)):
        if unused[row] and split[row]:
            yield Unused(f"line {lines[row]}: {unused[row]}")
        elif table.bad[row]:
            yield Unused(table.fault(row), damaged=True)
        else:
            yield Place(lines[row], *names[row], *rest)


def _names(table: Table) -> list[tuple[str, str, str]]:
    """A number is known by its form, since files put it under either heading."""
    names = []
    columns = map(table.labels, ("permID", "provID", "trkSub", "artSat"))
    for number, designation, tracklet, craft in zip(*columns, strict=True):
        if _NUMBERED.fullmatch(designation) and not _NUMBERED.fullmatch(number):
            number, designation = designation, number
        if (found := _NUMBERED.fullmatch(number)) and found[1]:
            number = f"({int(found[1])})"
        elif re.match(r"([ACDIPX]/)?\d{4} [A-Z]", number) and not designation:
            number, designation = "", number
        names.append((number, designation, tracklet or craft))
    # Among rows with names, one with none could be of any body.
    named = np.array(list(map(any, names)))
    field = next((x for x in ("provID", "permID", "trkSub") if x in table.cells), "")
    table.require(named | (not named.any()), field, "a name, as in the other rows")
    return names


def _moments(table: Table) -> tuple[Array, Array]:
    texts = table.texts("obsTime")
    moments = np.full((2, table.count), math.nan)
    for row, text in enumerate(texts):
        # A spreadsheet may have dropped the seconds, or the whole time of day.
        if re.search(r":\d\d:\d\d|T\d{6}|[- ]\d\d?\.\d{3}", text):
            moments[:, row] = moment_of_text(text)
    words = "a date and a time (obsTime) with its seconds, such as 2023-02-26T02:57:46Z"
    table.require(moments[0] > 1e6, "obsTime", words)
    return moments[0], moments[1]


def _places(table: Table) -> tuple[Array, Array]:
    """An occultation gives the star's place, and the body's offset from it in arcseconds."""
    ra, dec = table.numbers("ra"), table.numbers("dec")
    if "raStar" in table.cells:
        east, north, apart, angle = map(table.numbers, ("deltaRA", "deltaDec", "dist", "pa"))
        east = np.where(np.isnan(east), apart * np.sin(np.radians(angle)), east) / 3600
        north = np.where(np.isnan(north), apart * np.cos(np.radians(angle)), north) / 3600
        star_ra, star_dec = table.numbers("raStar"), table.numbers("decStar")
        hidden = np.isnan(ra) & ~np.isnan(star_ra)
        good = (abs(star_ra - 180) <= 180) & (abs(star_dec + north) <= 90) & ~np.isnan(east)
        table.require(good | ~hidden, "", "an occultation needs its star's place, and an offset")
        ra = np.where(hidden, (star_ra + east / np.cos(np.radians(star_dec))) % 360, ra)
        dec = np.where(hidden, star_dec + north, dec)
    table.require((ra >= 0) & (ra <= 360), "ra", "a right ascension (ra) from 0 to 360 degrees")
    table.require(abs(dec) <= 90, "dec", "a declination (dec) from -90 to 90 degrees")
    return ra, dec


def _error(table: Table, name: str) -> Array:
    error = table.numbers(name)
    most = 600 if name == "precRA" else 3600
    table.require(~((error < 1e-6) | (error > most)), name, f"a blank, or above 0 and up to {most}")
    return error


def _observers(table: Table) -> tuple[list[Site | None], list[list[float]]]:
    systems = [x.upper() for x in table.labels("sys")]
    position = np.transpose([table.numbers(x) for x in ("pos1", "pos2", "pos3")])
    placed, given = table.filled("sys"), ~np.isnan(position)
    known = np.isin(systems, [*_UNITS, "WGS84"])
    table.require(known | ~(placed | given.any(axis=1)), "sys", "sys ICRF_KM, ICRF_AU or WGS84")
    centres = np.array(table.labels("ctr"))
    table.require(~placed | (centres == "399"), "ctr", "ctr 399, the centre of the Earth")
    table.require(~placed | given.all(axis=1), "", "sys needs all of pos1, pos2 and pos3")
    sites = [
        records.roving_site(*x) if system == "WGS84" else None
        for system, x in zip(systems, position.tolist(), strict=True)
    ]
    found = [x != "WGS84" or site is not None for x, site in zip(systems, sites, strict=True)]
    words = "pos1, pos2 and pos3 are not a longitude, a latitude and a height in metres"
    table.require(np.array(found), "", words)
    units = np.array([_UNITS.get(x, math.nan) for x in systems])
    return sites, (position * units[:, None]).tolist()
