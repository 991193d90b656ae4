"""Reads JSON: one value, or several that were saved one after another."""

import json
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from apsides._text.source import MORE_ROOM, Text

_BETWEEN = re.compile(r"(?:[\s\ufeff\x1a]|(?:#|//|```)[^\r\n]*)*+")  # comments, Markdown's fences
_START = re.compile(_BETWEEN.pattern + r'(\{\s*("|\}|$)|\[\s*([\[{\]"]|$))')
_LIST, _CUT = re.compile(r"\s*\["), re.compile(r"\}\s*,\s*(?=\{)")
_PIECE = 2**21  # characters
_DECODER = json.JSONDecoder(parse_int=lambda x: int(x) if len(x) < 20 else float(x))


def is_json(text: Text) -> bool:
    return bool(_START.match(text.whole))


def json_values(text: Text) -> Iterator[Any]:
    """A long list of objects comes as several lists, since as one it would fill the memory."""
    whole, at, above = text.whole, 0, 0
    if opening := _LIST.match(whole):
        start = opening.end()
        with suppress(ValueError, RecursionError):  # a cut inside an object leaves no valid list
            while cut := _CUT.search(whole, start + _PIECE, start + 2 * _PIECE):
                yield _DECODER.decode(f"[{whole[start : cut.start() + 1]}]")
                start = cut.end()
        if start > opening.end():  # a rest that is longer than the room is refused below
            whole, above = "[" + whole[start : start + text.room], whole.count("\n", 0, start)
    # In memory, a value takes up to 96 bytes, and a list or an object three times as much.
    most = (7 * text.room - sys.getsizeof(text.whole)) // 96
    too_long = len(text.whole) > text.room and len(whole) > 3 * _PIECE  # unless it could be cut
    if too_long or whole.count(",") + 2 * (whole.count("[") + whole.count("{")) > most:
        limit = f"{text.room:,} bytes" if too_long else f"{most:,} values"
        raise text.fault(1, f"the JSON is over the limit of {limit}. {MORE_ROOM}")
    while (between := _BETWEEN.match(whole, at)) and between.end() < len(whole):
        try:
            value, at = _DECODER.raw_decode(whole, between.end())
        except json.JSONDecodeError as error:
            state = "is damaged" if re.search(r"[\]}][\s`]*$", whole[-99:]) else "is cut off"
            state = "has other text after it" if at and error.pos == between.end() else state
            near = whole[error.pos : error.pos + 30]
            words = f"the JSON {state} ({error.msg.removesuffix(' at')}) near {near!r}"
            raise text.fault(above + error.lineno, words) from None
        except RecursionError:
            raise text.fault(1, "the JSON is nested too deeply to be a table") from None
        yield value
