"""ADES as XML, with blocks or without. It is parsed in pieces, and no entity is expanded."""

import re
from collections.abc import Iterator
from typing import NoReturn
from xml.parsers import expat

from apsides._text.checks import Batch
from apsides._text.source import Text
from apsides.observations._formats import ades

_RECORDS = "optical", "occultation", "offset", "radar", "opticalResidual", "radarResidual"
_HOLDERS, _OTHERS = ("ades", "obsData"), ("obsBlock", "obsContext", "obsData")
_DOCTYPE = "ADES has no DOCTYPE, and entities are not expanded; take it out"
_DEEPEST = 32  # levels of nesting; ADES has 6
_MOST_FIELDS = 100  # that are used or that may matter; ADES has about half as many
_PIECE = 2**21  # characters


def read(text: Text) -> Iterator[Batch]:
    # Pasting leaves blank lines before the declaration, where XML allows nothing.
    whole, walk = re.sub(r"\A(\s+)<\?xml[^>]*>", r"\1", text.whole, count=1), _Walk(text)
    # The parser would scan an unfinished tag again with each piece.
    if long := re.search("<[^<]{100000}", whole):
        line = whole.count("\n", 0, long.start()) + 1
        raise text.fault(line, "an element is over the limit of 100,000 characters")
    for start in range(0, len(whole) + _PIECE, _PIECE):
        yield from walk.fed(whole[start : start + _PIECE])


class _Walk:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.path, self.characters = [""], [""]
        self.depth = self.start = 0  # of the record that is open, if any, and its line
        self.fields: dict[str, str] = {}
        self.done: list[tuple[int, dict[str, str]]] = []  # a fault is kept under the field ""
        self.parser = expat.ParserCreate()
        self.parser.StartDoctypeDeclHandler = lambda *_: self._refuse(_DOCTYPE)
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._open, self._close
        self.parser.CharacterDataHandler = self.characters.append
        self.parser.buffer_text = True

    def fed(self, piece: str) -> Iterator[Batch]:
        """The records that end in this piece of the text. An empty piece is the end."""
        try:
            self.parser.Parse(piece, not piece)
        except expat.ExpatError as error:
            state = "damaged" if piece else "cut off"
            self._refuse(f"the XML is {state} ({expat.ErrorString(error.code)})")
        if self.done:
            (lines, rows), self.done = zip(*self.done, strict=True), []
            if len(names := {"obsTime"}.union(*rows)) > _MOST_FIELDS:
                self._refuse(f"the records are over the limit of {_MOST_FIELDS} kinds of field")
            cells = {x: [row.get(x, "") for row in rows] for x in names if x}
            faults = ((i, row[""]) for i, row in enumerate(rows) if "" in row)
            table = ades.Table(cells, lambda row: f"line {lines[row]}", faults=faults)
            yield ades.read(self.text, table, lines)

    def _refuse(self, words: str) -> NoReturn:
        raise self.text.fault(self.parser.CurrentLineNumber, words) from None

    def _open(self, tag: str, _: object) -> None:
        name = tag.rpartition(":")[2]
        is_stray = self.path[-1] in _HOLDERS and name not in _RECORDS + _OTHERS
        self.path.append(name)
        if len(self.path) > _DEEPEST:
            self._refuse(f"the XML is nested over the limit of {_DEEPEST} deep")
        if not self.depth or len(self.path) == self.depth + 1:  # a field keeps all its text
            self.characters.clear()
        if not self.depth and (name in _RECORDS or is_stray) and "localUse" not in self.path:
            self.depth, self.start = len(self.path), self.parser.CurrentLineNumber
            self.fields = {"": f"<{name[:40]}> is not an observation"} if is_stray else {}

    def _close(self, _: str) -> None:
        name = self.path.pop()
        if len(self.path) == self.depth - 1:
            self.done.append((self.start, self.fields))
            self.depth = 0
        elif len(self.path) == self.depth and name in _RECORDS:
            self.fields[""] = "the record holds another"
        elif len(self.path) == self.depth and (field := ades.field_of(name)):
            if field in self.fields:
                self.fields[""] = f"the record has {field} twice"
            self.fields[field] = "".join(self.characters)
