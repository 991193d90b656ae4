"""Which rows an index of a catalogue picks: a mask, row numbers or names, from pandas or not."""

from collections.abc import Callable, Iterator, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray


def rows_for(key: Any, names: NDArray[np.str_], by_name: Callable[[list[str]], list[int]]) -> Any:
    """An array that picks the rows."""
    if isinstance(key, (Set, Iterator)):
        key = list(key)
    if np.ma.is_masked(key):
        raise TypeError("the index is a masked array; say what its gaps mean, as in .filled(False)")
    picks = np.asarray(key)
    if picks.ndim == 1 and not picks.size:
        return picks.astype(int)
    if picks.ndim == 1 and picks.dtype.kind not in "biu" and all(isinstance(x, str) for x in key):
        return np.array(by_name(list(map(str, key))), int)
    if picks.ndim != 1 or picks.dtype.kind not in "biu":
        # A NumPy integer is usually a row from argmin, which must not pass for a number.
        raise TypeError(
            "index a catalog with a name, a list of names, a boolean array, an array of rows or a "
            "slice; the body in row i is catalog.orbits[i], and body number n is catalog[str(n)]"
        )
    if callable(getattr(key, "index", len)):
        return picks
    # A pandas Series may come from a table that was sorted and renumbered, which leaves no trace.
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
