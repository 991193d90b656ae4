"""ADES as a table: its own PSV, in which each block has a header, or a CSV with the same names."""

import re
from collections.abc import Iterator

from apsides._text.delimited import Heading, table_of, tables
from apsides._text.source import Text, is_comment
from apsides.observations._formats import ades
from apsides.observations._formats.records import TITLE, Record, Unused


def _found(names: list[str]) -> list[tuple[str, int]]:
    """Case and punctuation may vary, and the usual unit may follow a name in brackets."""
    plain = [re.sub(r"[\s._-]|[(\[](deg|utc|arcsec|mag)[)\]]", "", x.lower()) for x in names]
    return [(ades.FIELDS[x], i) for i, x in enumerate(plain) if x in ades.FIELDS]


def knows(names: list[str]) -> bool:
    found = dict(_found(names))
    return "obsTime" in found and len(found) > 1


def read(text: Text, first: Heading) -> Iterator[Record]:
    for number, line in text.head.items():
        if number >= first.line or is_comment(line):
            continue
        if re.search(r"\dT\d\d:", line):
            yield Unused(f"line {number}: this row comes before any header", damaged=True)
        else:
            yield Unused(f"line {number}: {TITLE}")
    for heading, lines in tables(text, first, knows):
        found = _found(heading.names)
        _check([name for name, _ in found], f"{text.name}, line {heading.line}")
        yield from ades.read(table_of(ades.Table, heading, lines, found), lines.numbers)


def _check(found: list[str], place: str) -> None:
    if twice := [x for x in found if found.count(x) > 1]:
        raise ValueError(f"{place}: there are two columns called {twice[0]}")
    if {"delay", "doppler", "obsCenter"} & set(found):
        return
    needed = ("stn", "raStar", "decStar") if "raStar" in found else ("stn", "ra", "dec")
    if lacking := [x for x in needed if x not in found]:
        raise ValueError(
            f"{place}: this table lacks {', '.join(lacking)}. A place needs stn (the observatory's "
            "code, or 500 for the Earth's centre), obsTime, and ra and dec in degrees"
        )
