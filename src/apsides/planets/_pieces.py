"""Cuts a call on many bodies and dates into pieces, so that memory stays flat."""

import math
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import numpy as np

from apsides._arguments import Values

Shape = tuple[int, ...]
Index = tuple[slice, ...]
Show = Callable[[float], None]

MOST_RESULTS = 2**18  # in one piece: enough to be compiled
_MOST_DATES = 2**13  # in one piece, since the Earth's series cannot be interrupted


def pieces(
    bodies: Shape, dates: Shape, most_bodies: int, show: Show
) -> Iterator[tuple[Index, Iterator[Index], Show]]:
    """Some bodies at a time: their index, their pieces of the result, and a meter for their paths.

    The two shapes broadcast to the result's. An index has a slice for each of its axes. `show` is
    told the share that is done, in which the paths count for as much as one piece.
    """
    shape = np.broadcast_shapes(bodies, dates)
    if not math.prod(shape):
        return
    bodies, dates = ((1,) * (len(shape) - len(x)) + x for x in (bodies, dates))
    room, cuts = [MOST_RESULTS, most_bodies, _MOST_DATES], [[slice(None)]] * len(shape)
    for axis in sorted(range(len(shape)), key=lambda axis: (bodies[axis] == 1, -axis)):
        limits = [i for i, x in enumerate((shape, bodies, dates)) if x[axis] > 1]
        step = min([shape[axis], *(room[i] for i in limits)])
        room = [x // step if i in limits else x for i, x in enumerate(room)]
        cuts[axis] = [slice(i, i + step) for i in range(0, shape[axis], step)]
    groups = [*product(*(x if n > 1 else [slice(None)] for x, n in zip(cuts, bodies, strict=True)))]
    for number, own in enumerate(groups):
        rest = ([x] if n > 1 else cut for x, cut, n in zip(own, cuts, bodies, strict=True))
        indices = list(product(*rest))

        def meter(done: float, number: int = number, count: int = len(indices)) -> None:
            show((number + done / (count + 1)) / len(groups))

        yield own, _metered(indices, meter), meter


def _metered(indices: list[Index], meter: Show) -> Iterator[Index]:
    for done, index in enumerate(indices, 2):
        yield index
        meter(done)


def part(x: Any, index: Index) -> Any:
    """What an array, or an `Orbit`, adds to a piece. It still broadcasts as the whole did."""
    shape = getattr(x, "shape", ())
    cuts = zip(index[len(index) - len(shape) :], shape, strict=True)
    own = tuple(cut if length > 1 else slice(None) for cut, length in cuts)
    return (
        x if all(cut.indices(n) == (0, n, 1) for cut, n in zip(own, shape, strict=True)) else x[own]
    )


def for_each(extreme: np.ufunc, t: Values, bodies: Shape) -> Any:
    """The first or last of the dates that each body meets, in a shape that broadcasts to theirs."""
    t = np.reshape(t, (1,) * (len(bodies) - np.ndim(t)) + np.shape(t))
    extra = t.ndim - len(bodies)
    axes = (*range(extra), *(extra + i for i, length in enumerate(bodies) if length == 1))
    return extreme.reduce(t, axes, keepdims=True, initial=np.nan)[(0,) * extra]
