"""From a file to a catalogue."""

import re
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np

from apsides._arguments import warn
from apsides._text.checks import note_bad_row
from apsides._text.source import MAX_BYTES, MORE_ROOM, Source, Text, read_text
from apsides.catalog._catalog import Catalog
from apsides.catalog._formats import MPC_TEXT, Format, format_of
from apsides.catalog._formats.orbits import orbits_in
from apsides.catalog._formats.table import Batch, Columns, Table
from apsides.constants import MU_SUN_AU_DAY
from apsides.orbit import Orbit

_SHORTEST_ROW = 160  # bytes, in the files of the MPC; this sets the limit on rows
_DETAILS = "name", "designation", "epoch", "magnitude", "slope", "comet_law"


def read_elements(
    source: Source,
    *,
    center: Literal["sun", "barycenter"] | None = None,
    plane: Literal["ecliptic", "equator"] | None = None,
    skip_bad_rows: bool = False,
    max_bytes: int = MAX_BYTES,
) -> Catalog:
    """Read a file of orbits, from the Minor Planet Center (MPC), JPL or another program.

    The format, gzip, the encoding and the line ends are found from the contents.
    [Files of orbits](files.md#files-of-orbits) lists the formats, and what is refused.

    Whatever the file's frame and units, the orbits are heliocentric, on the ecliptic and equinox of
    J2000, in au and days, with Julian dates in TT. A calendar date before 1582 October 15 is in the
    Julian calendar. See [Real comets and asteroids][real-comets-and-asteroids].

    Args:
        source: A path; or pasted text; or a file that is open for reading as text or as bytes,
            which is left open.
        center: The origin of a table that does not name it. Vectors need it, and `plane` too.
        plane: The plane of a table that does not name it. For elements, it is the ecliptic.
        skip_bad_rows: Leave out damaged rows, with a warning, and list each one in
            [`Catalog.skipped`][apsides.Catalog.skipped].
        max_bytes: The largest unpacked size to accept. The full `MPCORB.DAT` is about 300 MB.

    Returns:
        The bodies, in the order of the file.

    Raises:
        ValueError: With the file, the line and the field, for a row that is damaged, cut off or at
            odds with itself. Also, even with `skip_bad_rows`, for a table that lacks a needed
            column, for observations, for a file with no good row, and beyond
            [the limits](files.md#limits).

    Examples:
        >>> import apsides as ap
        >>> table = '''name,e,q,i,om,w,tp
        ... 24P/Schaumasse,0.7079,1.185,11.50,78.29,58.48,2461049.06'''
        >>> comets = ap.read_elements(table)
        >>> print(f"{comets['24P'].period / 365.25:.2f} years")
        8.17 years
    """
    if center not in (None, "sun", "barycenter") or plane not in (None, "ecliptic", "equator"):
        rule = "center must be 'sun' or 'barycenter', and plane 'ecliptic' or 'equator'"
        raise ValueError(f"{rule}; got {center!r} and {plane!r}")
    text = read_text(source, max_bytes)
    found = format_of(text)
    # Rows too damaged to tell by are the MPC's, if they are rows at all.
    if not found and text.start and not re.search(r"(?m)\d\.\d{4,6}  +\d|^-{100}", text.start):
        words = "this is no file of orbits that Apsides knows. A table needs a heading such as"
        raise text.fault(1, f"{words} name,e,q,i,om,w,tp. It starts {text.start.strip()[:40]!r}")
    return _catalog(text.name, _batches(text, found or MPC_TEXT, center, plane), skip_bad_rows)


def read_mpc(source: Source, *, skip_bad_rows: bool = False, max_bytes: int = MAX_BYTES) -> Catalog:
    """Read a Minor Planet Center file of comets (`CometEls.txt`) or minor planets (`MPCORB.DAT`).

    This is [`read_elements`][apsides.read_elements] for those two formats of fixed columns alone,
    with the same arguments and errors. Pasted rows may be indented, quoted with `>` or trimmed, and
    may have a title and `#` comments. A row with no name goes by its designation. See
    [Real comets and asteroids][real-comets-and-asteroids].

    Examples:
        >>> import apsides as ap
        >>> row = (
        ...     "0001P         2061 08 12.2783  0.572150  0.967961  112.3878   59.4893"
        ...     "  162.1619  20260103   5.5  3.2  1P/Halley"
        ... )
        >>> comets = ap.read_mpc(row)
        >>> print(comets["1P/Halley"].state(ap.julian_date(2026, 1, 1)).r.round(4))
        [-19.4988  27.4269  -9.8868]
    """
    text = read_text(source, max_bytes)
    if (found := format_of(text) or MPC_TEXT) is not MPC_TEXT:
        words = f"this is {found.words}, not {MPC_TEXT.words}"
        raise text.fault(1, f"{words}; use apsides.read_elements, which finds the format")
    return _catalog(text.name, _batches(text, found, None, None), skip_bad_rows)


def _batches(text: Text, found: Format, center: str | None, plane: str | None) -> Iterator[Batch]:
    count, most = 0, text.room // _SHORTEST_ROW
    if found.has_one_frame:
        center = plane = None
    for part in found.read(text):
        if (count := count + len(part.bad)) > most:
            raise ValueError(f"{text.name}: it is over the limit of {most:,} rows. {MORE_ROOM}")
        yield orbits_in(part, text.name, center, plane) if isinstance(part, Table) else part
    text.whole = ""  # its memory is needed for the catalogue


def _catalog(file: str, batches: Iterator[Batch], skip_bad_rows: bool) -> Catalog:
    # Consecutive batches of the same columns make a run, and a run makes one array of orbits.
    runs: list[list[Columns]] = []
    skipped: list[str] = []
    notes: list[str] = []
    with np.errstate(all="ignore"):  # a bad field is NaN
        for columns, bad, fault, more in batches:
            notes += [f"{file}: {x}" for x in more if f"{file}: {x}" not in notes]
            for row in np.flatnonzero(bad).tolist():
                note_bad_row(skipped, f"{file}, {fault(row)}", skip_bad_rows)
            if not bad.all():
                if not runs or runs[-1][0].keys() != columns.keys():
                    runs.append([])
                runs[-1].append({key: _compact(x)[~bad] for key, x in columns.items()})
    if not runs:
        raise ValueError(skipped[0] if skipped else f"{file}, line 1: the file is empty of orbits")
    if skipped:
        listed = f"listed in catalog.skipped. First: {skipped[0]}"
        notes.append(f"left out {len(skipped)} bad rows, {listed}")
    if notes:
        warn(". ".join(notes))
    joined = [_joined(parts) for parts in runs]
    orbits = list(map(_orbits, joined))
    details = _joined([{key: columns[key] for key in _DETAILS} for columns in joined])
    del joined
    details |= {key: _as_text(details[key]) for key in ("name", "designation")}
    return Catalog(Orbit.concatenate(orbits) if orbits[1:] else orbits[0], details, skipped)


def _compact(column: Any) -> Any:
    """An array. Until the parts are joined, plain text takes a byte to a character and not four."""
    plain = isinstance(column, list) and "".join(column).isascii()
    return np.asarray(column, bytes if plain else None)


def _as_text(column: Any) -> Any:
    if column.dtype.kind != "S":
        return column
    return column.view(np.uint8).astype(np.uint32).view(f"U{column.itemsize}")  # astype is slower


def _joined(parts: list[Columns]) -> Columns:
    # Each part is let go as it is joined, so that the file is never held twice.
    return {key: np.concatenate([part.pop(key) for part in parts]) for key in list(parts[0])}


def _orbits(columns: Columns) -> Orbit:
    given = {"mu": MU_SUN_AU_DAY} | {k: x for k, x in columns.items() if k not in _DETAILS}
    epoch = columns["epoch"]
    if "tp" in given:
        epoch = np.where(np.isnan(epoch), given["tp"], epoch)
    make = Orbit.from_state if "r" in given else Orbit.from_elements
    return make(epoch=epoch, **given)
