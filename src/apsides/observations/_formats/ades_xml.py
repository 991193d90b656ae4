"""ADES as XML, with blocks or without. It is read as a stream, and no entity is expanded."""

import re
from collections.abc import Iterator
from typing import NoReturn
from xml.parsers import expat

from apsides._text.source import Text
from apsides.observations._formats import ades
from apsides.observations._formats.records import Record, Unused

_RECORDS = "optical", "occultation", "offset", "radar"
_DEEPEST = 32  # levels of nesting; ADES has 6
_HOLDERS = "ades", "obsData"
_LONGEST_FIELD = 1000  # characters that are kept, which is more than any good field has


def read(text: Text) -> Iterator[Record]:
    walk = _Walk(text.name)
    # Pasting leaves blank lines before the declaration, where XML allows nothing.
    whole = text.whole.lstrip()
    walk.lines_before = text.whole.count("\n", 0, len(text.whole) - len(whole))
    # The parser would scan an unfinished tag again with each piece.
    if long := re.search("<[^<]{100000}", whole):
        line = walk.lines_before + whole.count("\n", 0, long.start()) + 1
        raise text.fault(line, "an element is over the limit of 100,000 characters")
    for start in range(0, len(whole), 2**21):
        yield from walk.fed(whole[start : start + 2**21])
    yield from walk.fed("", final=True)


class _Walk:
    def __init__(self, file: str) -> None:
        self.file, self.lines_before = file, 0
        self.path: list[str] = []
        self.depth = 0  # of the record that is open, if any
        self.fields: dict[str, str] = {}
        self.start, self.fault = 0, ""
        self.done: list[tuple[int, dict[str, str], str]] = []
        self.others: list[Unused] = []
        self.parser = expat.ParserCreate()
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.parser.StartElementHandler = self._open
        self.parser.EndElementHandler = self._close
        self.parser.CharacterDataHandler = self._text

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self.lines_before

    def fed(self, piece: str, final: bool = False) -> Iterator[Record]:
        """The records that end in this piece of the text."""
        try:
            self.parser.Parse(piece, final)
        except expat.ExpatError as error:
            state = "cut off" if final else "damaged"
            self._refuse(f"the XML is {state} ({expat.ErrorString(error.code)})")
        done, others, self.done, self.others = self.done, self.others, [], []
        yield from others
        if done:
            lines, rows, faults = zip(*done, strict=True)
            names = {"obsTime"}.union(*rows)
            cells = {name: [row.get(name, "") for row in rows] for name in names}
            table = ades.Table(cells, lambda row: f"line {lines[row]}")
            table.refuse({row: words for row, words in enumerate(faults) if words})
            yield from ades.read(table, lines)

    def _refuse(self, words: str) -> NoReturn:
        raise ValueError(f"{self.file}, line {self.line}: {words}") from None

    def _doctype(self, *_: object) -> None:
        self._refuse("ADES has no DOCTYPE, and entities are not expanded; take it out")

    def _open(self, tag: str, _: object) -> None:
        name, parent = tag.rpartition(":")[2], self.path[-1] if self.path else ""
        self.path.append(name)
        if len(self.path) > _DEEPEST:
            self._refuse(f"the XML is nested over the limit of {_DEEPEST} deep")
        if self.depth:
            if name in _RECORDS:
                self.fault = "the record holds another"
            elif field := self._field():
                if field in self.fields:
                    self.fault = f"the record has {field} twice"
                self.fields[field] = ""
        elif name in _RECORDS:
            self.depth, self.start, self.fields, self.fault = len(self.path), self.line, {}, ""
        elif parent in _HOLDERS and name not in ("obsBlock", "obsContext", "obsData"):
            words = f"line {self.line}: <{name[:40]}> is not an observation"
            self.others.append(Unused(words, damaged=not name.endswith("Residual")))

    def _field(self) -> str | None:
        inside = self.depth and len(self.path) == self.depth + 1
        return ades.FIELDS.get(self.path[-1].lower()) if inside else None

    def _text(self, text: str) -> None:
        if (field := self._field()) and len(self.fields[field]) <= _LONGEST_FIELD:
            self.fields[field] = (self.fields[field] + text).lstrip()
            if len(self.fields[field]) > _LONGEST_FIELD:
                self.fault = f"{field} is over the limit of {_LONGEST_FIELD} characters"

    def _close(self, _: str) -> None:
        if len(self.path) == self.depth:
            self.done.append((self.start, self.fields, self.fault))
            self.depth = 0
        self.path.pop()
