"""From a table to orbits, by whichever columns each row has."""

from typing import Any

import numpy as np

from apsides._arguments import Array
from apsides._text.checks import Batch, Columns
from apsides.catalog._formats.agreement import check_degrees, check_sizes, check_timing
from apsides.catalog._formats.bodies import bodies_in
from apsides.catalog._formats.frames import frame_of, standard
from apsides.catalog._formats.headings import has_vectors
from apsides.catalog._formats.table import Table
from apsides.constants import GAUSS_K, MU_SUN_AU_DAY

_FARTHEST = 1e5  # au; in kilometres, that is well inside the Sun
_ROUNDED = (
    "the angles have two decimals at most, as in JPL's default download, which can put a body "
    "near the Earth half a degree off. Ask JPL for full precision (full-prec=true)"
)


def orbits_in(table: Table, file: str, center: Any = None, plane: Any = None) -> Batch:
    columns, comet = bodies_in(table)
    of_vectors = has_vectors(list(table.cells))
    frame = frame_of(table, file, center, plane, of_vectors)
    columns["epoch"] = epoch = table.moment("epoch", columns["name"])
    if of_vectors:
        table.require(~np.isnan(epoch), "", "a position and a velocity need their epoch")
        columns |= vectors_in(table)
    else:
        columns |= _elements(table, epoch, table.moment("tp", columns["name"]), comet)
        columns |= table.angles()
        angles = np.degrees([columns[x][~table.bad] for x in ("inc", "node", "argp")]).round(10)
        check_degrees(table, angles)
        of_jpl = table.titles.keys() & {"full_name", "pdes", "spkid"} and table.title("w") == "w"
        if of_jpl and (angles == angles.round(2)).all() and (angles % 1).any():
            table.notes.append(_ROUNDED)
    return standard(table, columns, frame), table


def _elements(table: Table, epoch: Array, tp: Array, comet: Any) -> Columns:
    if table.title("q").startswith("Q") and "a" in table.cells:
        # Among capitals, Q may be either end of the orbit. The perihelion is never beyond a.
        a, e, end = map(table.hints, "aeq")
        if ((e < 1) & (end > a)).sum() > ((e >= 1) | (end < a)).sum():
            table.cells = {"ad" if name == "q" else name: x for name, x in table.cells.items()}
            table.titles = {**table.titles, "ad": "Q"}
    e = table.numbers("e", needed=True)
    table.require(e >= 0, "e", "a value that is not negative")
    q, a, M = map(table.numbers, ("q", "a", "ma"))
    timed = ~np.isnan(M + epoch)
    # Rounded figures fix a rounder orbit better by a and M, and a narrow one by q and tp.
    as_planet = timed & ~np.isnan(a) & (e < 0.9) & ~comet
    by_a = (as_planet | np.isnan(q)) & ("a" in table.cells) & ~(np.isnan(a) & ("q" in table.cells))
    by_M = as_planet | np.isnan(tp)
    table.require(by_a | (q > 1e-30), "q", "a positive distance")
    words = "a value that is positive for e < 1 and negative for e > 1"
    table.require(~by_a | (a * (1 - e) > 1e-30), "a", words)
    table.require(by_a | (q < _FARTHEST), "q", "au (is it in km?)")
    table.require(~by_a | (a * (1 - e) < _FARTHEST), "a", "au (is it in km?)")
    table.require(~by_M | timed, "", "it has no time of perihelion, nor a mean anomaly and epoch")
    table.require(~(by_M & (e < 1) & (abs(M) > 360)), "ma", "degrees, up to 360")
    table.require(~(by_M & (e == 1)), "", "a parabola needs a time of perihelion")
    check_sizes(table, e, q, a)
    check_timing(table, as_planet & ~table.bad, a, M, epoch - tp, slack=1)

    q, inverse_a = np.where(by_a, [a * (1 - e), 1 / a], [q, (1 - e) / q])
    n = np.degrees(GAUSS_K) * abs(inverse_a) ** 1.5
    # The passage is the one that the row names, or else the one nearest the epoch.
    turns = np.round(np.where(np.isnan(tp), M, M - n * (epoch - tp)) / 360)
    passage = epoch - np.where(e < 1, M - 360 * turns, M) / n
    return {"q": q, "e": e, "alpha": MU_SUN_AU_DAY * inverse_a, "tp": np.where(by_M, passage, tp)}


def vectors_in(table: Table, length: float = 1, time: float = 1) -> Columns:
    """`length` and `time` are the table's units, in au and in days."""
    r, v = (np.transpose([table.numbers(k + x, needed=True) for x in "xyz"]) for k in ("", "v"))
    r, v = r * length, v * length / time
    table.require(abs(r).max(axis=1) < _FARTHEST, "", "the position is not in au (is it in km?)")
    # Nothing that falls past the Sun reaches half an au a day.
    table.require(abs(v).max(axis=1) < 0.5, "", "the velocity is not in au a day (is it in km/s?)")
    return {"r": r, "v": v}
