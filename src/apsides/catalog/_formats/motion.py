"""The size and the timing of each orbit in a table, from whichever columns its row has."""

import re
from typing import Any

import numpy as np

from apsides._arguments import Array
from apsides.catalog._formats.agreement import check_sizes, check_timing
from apsides.catalog._formats.batch import Columns
from apsides.catalog._formats.table import Table
from apsides.constants import MU_SUN_AU_DAY
from apsides.orbit import Orbit
from apsides.universal import State

_FARTHEST = 1e5  # au; in kilometres, that is well inside the Sun
_SUN = re.compile(r"(?i)|(500)?@?(10|sun)|sun \(10\)|helio\w*")
_BARYCENTRE = re.compile(r"(?i)(500)?@?(0|ssb)|(solar system )?barycent\w+( \(0\))?")


def from_elements(table: Table, epoch: Array, tp: Array, comet: Any) -> Columns:
    if "center" in table.cells:
        about_sun = [bool(_SUN.fullmatch(x)) for x in table.texts("center")]
        words = "the Sun, since a catalog is heliocentric (if it means something else, rename it)"
        table.require(np.array(about_sun), "center", words)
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
    check_timing(table, as_planet & ~table.bad, a, M, epoch - tp)

    q, e = np.where(table.bad, np.nan, [np.where(by_a, a * (1 - e), q), e])
    alpha = MU_SUN_AU_DAY * np.where(by_a & ~table.bad, 1 / a, (1 - e) / q)
    orbits = Orbit.from_elements(
        mu=MU_SUN_AU_DAY, q=q, e=e, alpha=alpha, M=np.radians(M), epoch=epoch
    )
    # Even where M sets the time, the passage is the one that the row names.
    turns = np.round((tp - orbits.tp) / orbits.period)
    passage = orbits.tp + np.where(abs(turns) > 0, turns * orbits.period, 0)
    columns = {"q": q, "e": e, "alpha": alpha, "tp": np.where(by_M, passage, tp), "epoch": epoch}
    return columns | table.angles("i", "om", "w")


def from_vectors(table: Table, epoch: Array) -> Columns:
    table.require(~np.isnan(epoch), "", "a position and a velocity need their epoch")
    r, v = (np.transpose([table.numbers(k + x, needed=True) for x in "xyz"]) for k in ("", "v"))
    table.require(abs(r).max(axis=1) < _FARTHEST, "", "the position is not in au (is it in km?)")
    # Nothing that falls past the Sun reaches half an au a day.
    table.require(abs(v).max(axis=1) < 0.5, "", "the velocity is not in au a day (is it in km/s?)")
    centres = table.texts("center")
    barycentric = np.array([bool(_BARYCENTRE.fullmatch(x)) for x in centres])
    about_sun = np.array([bool(_SUN.fullmatch(x)) for x in centres])
    table.require(barycentric | about_sun, "center", "the Sun (@10) or the barycentre (@0)")
    return heliocentric(table, State(r, v), epoch, barycentric, "x") | {"epoch": epoch}


def heliocentric(table: Table, state: State, epoch: Array, barycentric: Any, field: str) -> Columns:
    """An ecliptic state in au and days, moved to the Sun in the rows that are barycentric."""
    r, v = np.array(state.r), np.array(state.v)
    barycentric = np.broadcast_to(barycentric, table.count)
    words = (
        "the Sun's place about the barycentre is known here from 1900 to 2100 only; ask Horizons "
        "for CENTER=500@10"
    )
    table.require(~barycentric | (abs(epoch - 2451545) <= 36_526), "", words)
    if (rows := barycentric & ~table.bad).any():
        from apsides._series import earth_and_sun  # late, as other files do not need pyerfa

        _, sun = earth_and_sun(epoch[rows])
        r[rows] -= sun.r
        v[rows] -= sun.v
    least = np.where(barycentric, 1e-4, 1e-30)
    table.require(abs(r).max(axis=1) > least, field, "a position away from the Sun's centre")
    return {"r": r, "v": v}
