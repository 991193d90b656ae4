"""From orbits to a file."""

import csv
import io
import re
from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

from apsides._text.checks import Columns
from apsides._text.source import Source
from apsides._text.writing import guarded, write_text
from apsides.catalog._catalog import Catalog, comets_among
from apsides.catalog._designations import packed
from apsides.catalog._formats.mpc_writer import mpc_lines, require
from apsides.constants import MU_SUN_AU_DAY
from apsides.orbit import Orbit, motion_of

_STRAY = re.compile(r"^$|^ | $|(?<!/)  ")  # the MPC pads an early year, as in C/  66 B1


def write_elements(
    body: Catalog | Orbit | Mapping[str, Orbit], file: Source, *, format: Literal["mpc", "csv"]
) -> None:
    """Write orbits to a file that other programs, and `read_elements`, can read.

    [Writing orbits](files.md#writing-orbits) describes the formats. A file that exists is replaced
    only once the new one is whole.

    Args:
        body: A `Catalog`; a dictionary from names to orbits, such as `{"2023 DW": fit.orbit}`; or
            an `Orbit` or an array of them, which are named `Body 1` and so on. The orbits must be
            about the Sun, on the ecliptic of J2000, in au and days, with Julian dates in TT.
        file: A path, which is gzipped if it ends in `.gz`; or a file that is open for writing text.
        format: `"mpc"` for the Minor Planet Center's one-line formats, which planetarium programs
            load; or `"csv"` for a table that keeps every digit.

    Raises:
        ValueError: With the body and the field, for a value that the format cannot hold.

    Examples:
        >>> import apsides as ap
        >>> table = '''name,q,e,i,om,w,tp
        ... 1P/Halley,0.57215,0.967961,162.1619,59.4893,112.3878,2061-08-12.2783'''
        >>> ap.write_elements(ap.read_elements(table), "halley.txt", format="mpc")
        >>> with open("halley.txt") as file:
        ...     print(file.read(49))
        0001P         2061 08 12.2783  0.572150  0.967961
    """
    if format not in ("mpc", "csv"):
        raise ValueError(f"format must be 'mpc' or 'csv'; got {format!r}")
    columns = _columns(body)
    write_text("".join(mpc_lines(columns)) if format == "mpc" else _table(columns), file)


def _columns(body: Any) -> Columns:
    """Those of a catalogue, with the angles in degrees and in their usual ranges."""
    if isinstance(body, Catalog):
        orbits, found = body.orbits, body.columns | {"comet_law": body.comet_law}
    elif isinstance(body, (Orbit, Mapping)):
        orbits = Orbit.concatenate([body] if isinstance(body, Orbit) else body.values())
        count = np.size(orbits.q)
        names = [f"Body {i + 1}" for i in range(count)] if isinstance(body, Orbit) else list(body)
        if orbits.shape != (len(names),):
            raise ValueError("body must hold one orbit for each name, or an array with one axis")
        found = {key: getattr(orbits, key) for key in ("q", "e", "a", "inc", "node", "argp", "tp")}
        found["name"], found["designation"] = np.array([(x, packed(x)) for x in map(str, names)]).T
        found["epoch"] = np.where(motion_of(orbits).dated, orbits.epoch, np.nan)
        found["magnitude"] = found["slope"] = np.full(count, np.nan)
        found["comet_law"] = comets_among(found["designation"])
    else:
        kinds = "a Catalog, an Orbit such as fit.orbit, or a dictionary from names to orbits"
        raise TypeError(f"body must be {kinds}; got {type(body).__name__}")
    if not len(found["name"]):
        raise ValueError("body must hold at least one orbit")
    good: Any = [len(x) <= 100 and x.isprintable() and not _STRAY.search(x) for x in found["name"]]
    require(found, good, "its name must be 1 to 100 printable characters, with no stray blanks")
    about_sun = abs(orbits.mu / MU_SUN_AU_DAY - 1) < 1e-6
    require(found, about_sun, "a file has no mu, so it must be constants.MU_SUN_AU_DAY")
    elements = [found[key] for key in ("q", "e", "inc", "node", "argp", "tp")]
    require(found, np.isfinite(elements).all(axis=0), "it has NaN for an element")
    require(found, found["q"] > 0, "a straight fall has no elements of this kind")
    dates = abs(np.array([found["tp"], found["epoch"]]))
    good = ~((dates < 1e5) | (dates >= 1e7)).any(axis=0)
    require(found, good, "its tp and its epoch must be Julian dates, with six digits or seven")
    inc, node, argp = (np.degrees(found[key]) % 360 for key in ("inc", "node", "argp"))
    turn = np.where(inc > 180, 180, 0)  # the other node is then the ascending one
    angles = {"inc": np.fmin(inc, 360 - inc), "node": node + turn, "argp": argp + turn}
    return found | {key: x % 360 for key, x in angles.items()}


def _table(found: Columns) -> str:
    law, magnitude, slope = found["comet_law"], found["magnitude"], found["slope"]
    numbers = {"q_au": found["q"], "e": found["e"]}
    numbers |= {"i_deg": found["inc"], "node_deg": found["node"], "argp_deg": found["argp"]}
    numbers |= {"tp_jd": found["tp"], "epoch_jd": found["epoch"]}
    numbers["H"], numbers["G"] = np.where(law, np.nan, [magnitude, slope])
    numbers["M1"], numbers["K1"] = np.where(law, [magnitude, 2.5 * slope], np.nan)
    cells = (np.where(np.isnan(x), "", x.astype(object)) for x in numbers.values())
    writer = csv.writer(text := io.StringIO(), lineterminator="\n")
    writer.writerow(["name", *numbers])
    writer.writerows(zip(map(guarded, found["name"].tolist()), *cells, strict=True))
    return text.getvalue()
