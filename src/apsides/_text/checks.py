"""The first fault in each of many rows."""

from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

MOST_SKIPPED = 100_000

Flags = NDArray[np.bool_]
_Field = TypeVar("_Field")


class Checks(Generic[_Field]):
    """Notes the first fault in each of many rows, and puts it into words only when asked."""

    def __init__(self, count: int) -> None:
        self.bad = np.zeros(count, bool)
        self.failures = np.zeros(count, int)
        self._faults: list[tuple[Flags, _Field, str]] = []

    def require(self, good: Any, field: _Field, expected: str) -> None:
        self.failures += ~good
        if (new := ~good & ~self.bad).any():
            self._faults.append((new, field, expected))
            self.bad |= new

    def fault(self, row: int) -> str:
        return self.describe(row, *next(x[1:] for x in self._faults if x[0][row]))

    def describe(self, row: int, field: _Field, expected: str) -> str:
        raise NotImplementedError


def note_bad_row(skipped: list[str], words: str, may_skip: bool) -> None:
    """List a row as left out, or raise its fault."""
    if not may_skip:
        raise ValueError(f"{words}. To leave out such rows, pass skip_bad_rows=True")
    skipped.append(words)
    if len(skipped) > MOST_SKIPPED:
        raise ValueError(f"{words}; over {MOST_SKIPPED:,} rows are bad")
