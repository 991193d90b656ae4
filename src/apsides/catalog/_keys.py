"""Which rows an index of a catalogue picks: a mask, row numbers or names, from pandas or not."""

from collections.abc import Callable, Iterator, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from apsides._arguments import warn


def rows_for(
    key: Any,
    names: NDArray[np.str_],
    in_file: NDArray[Any] | None,
    by_name: Callable[[list[str]], list[int]],
) -> NDArray[Any]:
    """An array that picks the rows. `in_file` is where those of a selection were in the file."""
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
    labels = np.asarray(key.index)  # a pandas Series
    if picks.dtype.kind == "b":
        return _aligned(picks, labels, names, in_file)
    # The argsort of a table that is itself sorted counts the rows of that table.
    in_order = np.arange(len(names)) if in_file is None else in_file
    moved = not any(np.array_equal(labels, x) for x in (np.arange(len(names)), in_order, picks))
    if moved and _all_rows(labels, len(names)) and _all_rows(picks, len(names)):
        raise ValueError(
            "this Series is not in the catalog's order, so its numbers may not be the catalog's "
            "rows; pick by name instead, as in catalog[table['name']]"
        )
    return picks


def warn_if_renumbered(key: Any, picks: NDArray[Any], columns: Mapping[str, NDArray[Any]]) -> None:
    """A table that was sorted and then given new row labels looks unsorted, but for one trace.

    A mask such as `table.e < 1` keeps the name of its column. It is suspect if it cuts no range out
    of that column as the rows stand, and does once they are sorted by some column.
    """
    name = getattr(key, "name", None)
    if picks.dtype.kind != "b" or not isinstance(name, str) or name not in columns:
        return
    values = columns[name]
    if values.dtype.kind != "f" or _is_range(picks, values):
        return
    for by, column in columns.items():
        up = np.argsort(column, kind="stable")
        down = np.argsort(-column, kind="stable") if column.dtype.kind == "f" else up[::-1]
        if _is_range(picks, values[up]) or _is_range(picks, values[down]):
            warn(
                f"this mask seems to come from a table that was sorted by {by} and then given new "
                "row labels, so it picks the wrong bodies; pick by name instead, as in "
                "catalog[table['name'][mask]]"
            )
            return


def _is_range(mask: NDArray[Any], values: NDArray[Any]) -> bool:
    """Whether the mask picks the values within two bounds, or those outside them."""
    known = ~np.isnan(values)
    picked, left = values[mask & known], values[~mask & known]
    if not (picked.size and left.size):
        return True
    pairs = (picked, left), (left, picked)
    return any(not ((y > x.min()) & (y < x.max())).any() for x, y in pairs)


def _all_rows(labels: NDArray[Any], count: int) -> bool:
    """Whether these are all the row numbers, in any order."""
    return labels.dtype.kind in "iu" and np.array_equal(np.sort(labels), np.arange(count))


def _aligned(
    mask: NDArray[Any], labels: NDArray[Any], names: NDArray[np.str_], in_file: NDArray[Any] | None
) -> NDArray[Any]:
    """A mask in the catalogue's order, going by its labels as pandas would."""
    advice = "pick by name instead, as in catalog[table['name'][mask]]"
    if labels.dtype.kind not in "iu" and np.isin(labels[:1].astype(str), names).any():
        advice = "pick by name instead, as in catalog[mask.index[mask]]"
    if len(mask) != len(names):
        raise IndexError(f"the mask has {len(mask)} rows and the catalog {len(names)}; {advice}")
    own: NDArray[Any] = np.arange(len(names))
    if labels.dtype.kind in "iu":
        if np.array_equal(labels, own) or (in_file is not None and np.array_equal(labels, in_file)):
            return mask
        # In a selection, labels may count its own rows or the file's. If both fit, neither is safe.
        if in_file is not None and not np.array_equal(in_file, own):
            if _all_rows(in_file, len(names)):
                own = own[:0]
            elif not _all_rows(labels, len(names)):
                own = in_file
    else:
        labels, own = np.char.strip(labels.astype(str)), names
        if np.array_equal(labels, own):
            return mask
    theirs, ours = np.argsort(labels), np.argsort(own)
    if not np.array_equal(labels[theirs], own[ours]) or len(np.unique(own)) < len(own):
        raise ValueError(f"the index of this mask does not tell the catalog's rows; {advice}")
    aligned = np.empty_like(mask)
    aligned[ours] = mask[theirs]
    return aligned
