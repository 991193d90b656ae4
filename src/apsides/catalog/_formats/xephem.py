"""XEphem's .edb files, which PyEphem reads too: a body to a line, of type e, h or p."""

import re
from collections.abc import Iterator

import numpy as np

from apsides._text.delimited import split
from apsides._text.source import Lines, Text
from apsides.catalog._formats.batch import Batch
from apsides.catalog._formats.fields import SMALL_BODIES
from apsides.catalog._formats.table import Table

ROW = re.compile(r"(?m)^[^,\n]+, *[ehp] *,(?=.*\d/ ?[\d.]+/ ?-?\d)( *[-+]?\.?\d[^,\n]*,){5}")

_ROW_LIKE = re.compile(r", *\w *[,|]|\d\.\d{3}")

# After the name and the type. An angular size may follow.
_FIELDS = {
    "e": ("i", "om", "w", "a", "n", "e", "ma", "epoch_cal", "equinox", "H", "G"),
    "h": ("tp_cal", "i", "om", "w", "e", "q", "equinox", "H", "G"),
    "p": ("tp_cal", "i", "w", "q", "om", "equinox", "H", "G"),
}
_NO_ORBIT = {
    "f": "a fixed object",
    "B": "a binary star",
    "E": "a satellite",
    "P": "a planet's name",
}
_COLUMNS = {"full_name"}.union(*_FIELDS.values())


def read(text: Text) -> Iterator[Batch]:
    return map(_batch, text.lines(text.first_row(_ROW_LIKE)))


def _batch(lines: Lines) -> Batch:
    rows, laws, faults = zip(*map(_row, lines.texts), strict=True)
    cells = {name: [row.get(name, "") for row in rows] for name in _COLUMNS}
    table = Table(cells, lines.place)
    table.titles = {"H": "magnitude", "G": "slope", "tp_cal": "date", "epoch_cal": "date"}
    table.refuse({i: words for i, words in enumerate(faults) if words})
    batch = SMALL_BODIES.read(table)
    # XEphem's g and k are the MPC's magnitude and slope.
    brightness = {"magnitude": table.numbers("H"), "slope": table.numbers("G")}
    return table.batch(batch.columns | brightness | {"comet_law": np.array(laws)})


def _row(line: str) -> tuple[dict[str, str], bool, str]:
    """The cells by JPL's names, whether the magnitudes are a comet's, and any fault."""
    name, kind, *cells = [x.strip() for x in split(line, ",")] + [""] * ("," not in line)
    if kind not in _FIELDS:
        what = _NO_ORBIT.get(kind[:1]) if kind[1:2] in ("", "|") else None
        words = "expected a name and then XEphem's type e, h or p"
        return {}, False, f"this is {what}, with no orbit about the Sun" if what else words
    fields = _FIELDS[kind]
    if len(cells) < len(fields) or any(cells[len(fields) + 1 :]):
        return {}, False, f"type {kind} has {len(fields) + 2} fields, not {len(cells) + 2}"
    row = dict(zip(fields, cells, strict=False)) | {"full_name": name.partition("|")[0]}
    law = kind != "e" or row["H"].startswith("g")
    row["H"], row["G"] = row["H"].lstrip("gH"), row["G"].lstrip("kG")
    row["equinox"] = re.sub(r"^2000(\.0*)?$", "J2000", row["equinox"] or "none")
    key = "epoch_cal" if kind == "e" else "tp_cal"
    # The dates between which the elements hold may follow.
    date = re.fullmatch(r"(\d\d?)/ ?(\d\d?(?:\.\d*)?)/ ?(-?\d{3,4}) *(\|.*)?", row[key])
    if not date:
        return {}, False, f"expected a date as month/day/year, found {row[key][:40]!r}"
    row[key] = f"{date[3]}-{date[1]}-{date[2]}"
    if kind == "p":
        row["e"] = "1"
    elif law and re.fullmatch(r"0+\.?0*", row.get("ma", "")):
        # The date is then a comet's perihelion, and the epoch of its elements is not given.
        row["tp_cal"], row["ma"] = row.pop("epoch_cal"), ""
    return row, law, ""
