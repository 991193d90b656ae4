"""The Minor Planet Center's records of 80 columns, as they are downloaded, saved or pasted."""

import html
import math
import re
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from apsides._text.fixed import Field
from apsides._text.source import Text
from apsides.catalog import unpacked
from apsides.constants import AU_KM, DAY_S
from apsides.dates import historical_date
from apsides.earth import Site
from apsides.observations._formats import records
from apsides.observations._formats.records import Place, Record, Unused, Vector

# A date and the start of a place, even if the line has been moved or its blanks changed.
DATED = re.compile(
    r"\d{4}\s\d\d\s\d\d\.\d+\s*\d\d\s\d\d[\s.].*[-+\u2212]\s?\d\d\s\d\d|[A-Za-z]\d{4} \d\d \d\d\.\d"
)
_PART_OF_A_RECORD = re.compile(r"[A-Za-z]\d{4} \d\d\b|\d\d\s\d\d\.\d")
_NOT_A_RECORD = re.compile(r"$|(COD|CON|OBS|MEA|TEL|NET|BND|COM|NUM|ACK|AC2)( (?! {8}\w\d{4} )|$)")

# Column 15. A capital may be followed by its small letter, on a line that places the observer.
_IN_SPACE, _ROVING, _RADAR = "ST", "VW", "RQ"
_BY_EYE_OR_PLATE = " APMTNe"
_KINDS = set(_IN_SPACE + _ROVING + _RADAR + _BY_EYE_OR_PLATE + "BCcDEHnOXx")
_SECOND = set((_IN_SPACE + _ROVING + _RADAR).lower())

_SIXTIETHS = r"(\d\d) (\d\d(?:\.\d*)?|\d\d(?= \d))(?:(?<= \d\d) (\d\d(?:\.\d*)?))? *"
_DECIMAL = r" *([-+]? *(?:\d+\.?\d*|\.\d+)) *"
_DATE, _RA, _DEC = Field("date", 16, 32), Field("RA", 33, 44), Field("Dec", 45, 56)


class _Damage(Exception):
    """Its words follow the number of the line, which is the record's first unless it says."""

    def __init__(self, words: str, second: bool = False) -> None:
        self.words, self.second = words, second


def read(text: Text) -> Iterator[Record]:
    first: tuple[int, str] | None = None
    started = False
    for number, line in _lines(text):
        started = started or bool(_PART_OF_A_RECORD.search(line))
        if not started:
            yield Unused(f"line {number}: {records.TITLE}")
        elif first and _goes_on(first[1], line):
            yield _record(*first, number, line)
            first = None
        else:
            if first:
                yield _record(*first)
            first = number, line
    if first:
        yield _record(*first)


def _lines(text: Text) -> Iterator[tuple[int, str]]:
    """The lines that are not headers or comments, each in its own columns if it can be."""
    is_page = text.start.lstrip().startswith("<")
    for lines in text.lines():
        for number, line in zip(lines.numbers, lines.texts, strict=True):
            if is_page:
                line = re.sub("<[^<>]*>", "", line)
                line = re.sub(r"&#?\w+;", lambda x: html.unescape(x[0]), line).replace("\xa0", " ")
            line = line.rstrip(' \t,;"').replace("\u2212", "-")
            bare = line.lstrip(' \t>"')
            if _NOT_A_RECORD.match(bare):
                continue
            if len(line) == 160 and line[94] in _SECOND:  # the MPC's service joins the two lines
                yield from ((number, line[:80]), (number, line[80:]))
            else:
                # Pasting may have indented or trimmed the line, but it ends in column 80.
                moved = bare.rjust(80)
                yield number, moved if re.match(r".{15}\d{4} \d\d ", moved) else line


def _goes_on(first: str, line: str) -> bool:
    kind = line[14:15]
    return kind in _SECOND and first[14:15] in (kind.upper(), "X", "x")


def _record(number: int, line: str, second_number: int = 0, second: str = "") -> Record:
    try:
        return _place(number, line, second)
    except _Damage as damage:
        return Unused(f"line {second_number if damage.second else number}{damage.words}", True)


def _place(number: int, line: str, second: str) -> Record:
    _check_length(line)
    kind = line[14]
    if kind in _SECOND:
        raise _Damage(f": a line of type {kind} must follow its line of type {kind.upper()}")
    if kind not in _KINDS:
        raise _expected(line, Field("type", 15, 15), "a type of observation, such as C")
    midnight, seconds = _moment(line)
    if second:
        _check_length(second, True)
        if (second[:12], second[15:32], second[77:]) != (line[:12], line[15:32], line[77:]):
            raise _Damage(": its body, date or observatory is not that of the line before", True)
    for kinds, why in (("Xx", records.WITHDRAWN), (_RADAR, records.RADAR), ("O", records.OFFSET)):
        if kind in kinds:
            return Unused(f"line {number}: {why}")
    # Alone, a T is from a transit circle.
    if not second and kind in "S" + _ROVING:
        raise _Damage(f": a line of type {kind.lower()} must follow, to place the observer")

    hours, ra_step = _angle(line, _RA, "", 24, "a right ascension such as 05 34 31.94")
    dec, dec_step = _angle(line, _DEC, "[-+]", 90, "a declination such as +22 00 52.2")
    _match(line, Field("blanks", 57, 65), " *", "blanks (have the columns shifted?)")
    magnitude = _match(line, Field("magnitude", 66, 70), r" *(-?\d\d?(?:\.\d*)?)? *", "a number")[1]
    return Place(
        number,
        *_names(line),
        midnight=midnight,
        seconds=seconds,
        ra=15 * hours,
        dec=-dec if line[44] == "-" else dec,
        east_error=math.nan,
        north_error=math.nan,
        ra_step=ra_step,
        dec_step=dec_step,
        electronic=bool(second) or kind not in _BY_EYE_OR_PLATE,
        magnitude=float(magnitude or "nan"),
        band=line[70].strip(),
        code=line[77:],
        roving=_roving(second) if kind in _ROVING else None,
        offset=_offset(second) if second and kind in _IN_SPACE else records.NO_OFFSET,
    )


def _check_length(line: str, second: bool = False) -> None:
    if len(line) == 80 and "\t" not in line:
        return
    if not _PART_OF_A_RECORD.search(line):
        cause = "if it is a remark, start it with #, and if a record has wrapped, join it up"
    elif "\t" in line.strip():
        cause = "it has tabs, and the format needs the blanks that they replaced"
    elif "  " not in line.strip() and re.search(r" \w*[A-Z\d]\d\d$", line):
        cause = "its runs of blanks have been squeezed, as by a web page, so copy it as plain text"
    else:
        cause = (
            "is it cut off, or has it lost blanks?" if len(line) < 80 else "has it a stray blank?"
        )
    raise _Damage(f": a record has 80 columns, and this line has {len(line)} ({cause})", second)


def _expected(line: str, field: Field, words: str) -> _Damage:
    place = f"field {field.name} (columns {field.first}-{field.last})"
    found = line[field.first - 1 : field.last]
    return _Damage(f", {place}: expected {words}, found {found!r}", line[14] in _SECOND)


def _match(line: str, field: Field, pattern: str, words: str) -> re.Match[str]:
    if found := re.fullmatch(pattern, line[field.first - 1 : field.last], re.ASCII):
        return found
    raise _expected(line, field, words)


def _moment(line: str) -> tuple[float, float]:
    words = "a date such as 2023 02 26.12345"
    found = _match(line, _DATE, r"(\d{4}) (\d\d) (\d\d)(\.\d+) *", words)
    midnight = _midnight(*found.group(1, 2, 3))
    if math.isnan(midnight):
        raise _expected(line, _DATE, "a date of the calendar")
    return midnight, float(found[4]) * DAY_S


@lru_cache(maxsize=256)
def _midnight(*date: str) -> float:
    return float(historical_date(*np.array(date, float)))


def _angle(line: str, field: Field, sign: str, most: int, words: str) -> tuple[float, float]:
    """Its size in hours or degrees, and the step of its last digit in seconds."""
    whole, minutes, seconds = _match(line, field, sign + _SIXTIETHS, words).groups("")
    size = int(whole) + float(minutes) / 60 + float(seconds or 0) / 3600
    # Rounding has left some published places with 60.0 seconds.
    if size > most or float(minutes) >= 60 or float(seconds or 0) > 60:
        raise _expected(line, field, words)
    decimals = len((seconds or minutes).partition(".")[2])
    return size, (1 if seconds else 60) / 10**decimals


def _names(line: str) -> tuple[str, str, str]:
    """The number, the designation and the observer's own name, unpacked."""
    number, label = line[:5], line[5:12].strip()
    if not re.fullmatch(r"[ -~]{12}", line[:12]) or not line[:12].strip():
        raise _expected(line, Field("designation", 1, 12), "a number or a designation")
    if re.fullmatch(r"( {4}|\d{4})[ACDIPX]", number):
        fragment = label if re.fullmatch("[a-z]{1,2}", label) else ""
        designation = unpacked(number[4] + label) if len(label) == 7 else None
        own = "" if designation or (fragment and number[0] != " ") else label
        return unpacked(number + fragment) or "", designation or "", own
    if re.fullmatch(r"( {4}|[A-Z]\d{3})S", number):  # a planet's moon
        return (number, "", label) if number[0] != " " else ("", "S" + label, "")
    if number.strip() and not unpacked(number):
        raise _expected(line, Field("number", 1, 5), "a packed number such as 00433, or blanks")
    # An observer's own name, such as A10BX5a, may look like the packed form of another century.
    is_packed = re.fullmatch(r"[IJK]\d\d.{3}[A-Z]|[PT_].{6}", label)
    designation = unpacked(label) if is_packed else None
    return unpacked(number) or "", designation or "", "" if designation else label


def _numbers(line: str, *fields: Field, signed: bool = False) -> Vector:
    pattern, words = ("(?=[-+])" * signed + _DECIMAL), "a sign and " * signed + "a number"
    x, y, z = (float(_match(line, x, pattern, words)[1].replace(" ", "")) for x in fields)
    return x, y, z


def _offset(line: str) -> Vector:
    unit = _match(line, Field("unit", 33, 34), "[12] ", "1 for km or 2 for au")[0]
    fields = Field("x", 35, 46), Field("y", 47, 58), Field("z", 59, 70)
    x, y, z = (x / (AU_KM if unit == "1 " else 1) for x in _numbers(line, *fields, signed=True))
    return x, y, z


def _roving(line: str) -> Site:
    fields = Field("longitude", 34, 44), Field("latitude", 45, 55), Field("height", 56, 62)
    if site := records.roving_site(*_numbers(line, *fields)):
        return site
    raise _expected(line, Field("site", 35, 61), "a longitude, a latitude and a height in metres")
