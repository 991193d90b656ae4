"""Which rows an index picks: a mask, row numbers or names, from pandas or not."""

from collections.abc import Callable, Iterator, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray


def rows_for(key: Any, by_name: Callable[[list[str]], list[int]], what: str, advice: str) -> Any:
    """An array that picks the rows. A NumPy integer could be a row or a body's number."""
    if isinstance(key, (Set, Iterator)):
        key = list(key)
    if np.ma.is_masked(key):
        raise TypeError("the index is a masked array; say what its gaps mean, as in .filled(False)")
    picks = np.asarray(key)
    if picks.ndim == 1 and picks.size and picks.dtype.kind in "biu":
        return picks
    if picks.ndim == 1 and all(isinstance(x, str) for x in key):
        return np.array(by_name(list(map(str, key))), int)
    kinds = "a name, a list of names, a boolean array, an array of rows or a slice"
    raise TypeError(f"index {what} with {kinds}; {advice}")


def aligned(key: Any, picks: Any, names: NDArray[np.str_]) -> Any:
    """A pandas Series may come from a table that was sorted and renumbered, without a trace."""
    if callable(getattr(key, "index", len)) or not len(key) or np.asarray(key).dtype.kind in "OUT":
        return picks
    labels = np.asarray(key.index).astype(str)
    theirs, ours = np.argsort(labels), np.argsort(names)
    by_names = key.index.dtype.kind not in "iu" and np.array_equal(labels[theirs], names[ours])
    if picks.dtype.kind != "b" or not by_names or not key.index.is_unique:
        raise ValueError(
            "a pandas Series picks rows only as a mask whose index has each of the catalog's names "
            "once, as after table.set_index('name'). Or pick by name, as in "
            "catalog[table['name'][mask]], or with an array, as in catalog[catalog.orbits.e < 1]"
        )
    return picks[theirs][np.argsort(ours)]
