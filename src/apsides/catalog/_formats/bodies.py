"""The names and the magnitudes of the bodies in a table."""

import re

import numpy as np

from apsides._text.checks import Columns, Flags
from apsides._text.writing import unguarded
from apsides.catalog._designations import packed, unpacked
from apsides.catalog._formats.table import Table

_COMET = re.compile(r"\d+[PDI]\b|(.*\()?[CDIPX]/")
_SUMS = {"Total", "TOTAL", "total", "Totals", "Sum", "Grand Total"}
_NO_MAGNITUDE = 99  # JPL's mark for an unknown H


def bodies_in(table: Table) -> tuple[Columns, Flags]:
    """The columns that do not depend on the orbit, and which bodies are comets."""
    names = _names(table)
    comet = np.array([bool(_COMET.match(x)) for x in names])
    M1, K1, H, G, k = map(table.numbers, ("M1", "K1", "H", "G", "k"))
    H, G = np.where(H >= _NO_MAGNITUDE, np.nan, [H, G])
    if table.title("tp_year").lower() == "year_of_perihelion":  # the MPC's JSON for comets
        comet = ~np.isnan(table.numbers("tp_year"))
        M1, k, H = np.where(comet, [H, G, M1], [M1, k, H])
    elif "packed_designation" in table.cells:  # its service does not say which law is a comet's
        H = np.where(comet, np.nan, H)
    if (unsure := np.isnan(M1) & (G > 1) & comet & ~np.isnan(H)).any():
        H = np.where(unsure, np.nan, H)
        table.notes.append(
            "a comet whose G is over 1 gets no magnitude, since programs differ on what G then "
            "means. Head the columns M1 and K1, for M1 + 5 log(distance) + K1 log(r)"
        )
    law = ~np.isnan(M1) | (np.isnan(H) & comet)
    slope = np.where(law, np.where(np.isnan(k), K1 / 2.5, k), G)
    labels = {"name": names, "designation": list(map(packed, names)), "comet_law": law}
    return labels | {"magnitude": np.where(law, M1, H), "slope": slope}, comet


def _names(table: Table) -> list[str]:
    names = table.texts("full_name")
    fields = "name", "pdes", "designation", "packed_designation", "spkid", "prefix"
    if not all(names):
        # Only beside the MPC's headings is a number sure to be the body's, and not the row's.
        is_mpc = table.title("om").lower() in ("node", "ascending_node")
        numbers = table.texts("number") if is_mpc else [""] * table.count
        parts = zip(numbers, *map(table.texts, fields), strict=True)
        names = [x or _whole_name(*more) for x, more in zip(names, parts, strict=True)]
    field = next(x for x in ("full_name", *fields) if x in table.cells)
    table.require(np.array(list(map(bool, names))), field, "a name")
    if not _SUMS.isdisjoint(names):
        table.require(~np.isin(names, list(_SUMS)), field, "a body, and not a spreadsheet's sum")
    # JPL writes a body that has only a designation as (2019 EN).
    return [x[1:-1] if x[:1] == "(" and x.find(")") == len(x) - 1 else unguarded(x) for x in names]


def _whole_name(
    number: str, name: str, label: str, designation: str, code: str, spkid: str, prefix: str
) -> str:
    if code:
        meaning = unpacked(code) or ""
        label = meaning if re.match(r"\d+[PDI]", meaning) else label or designation or meaning
    if number and not _COMET.match(label):
        # A spreadsheet takes (433) for an accountant's -433.
        return f"({number.strip('(-)')}) {name or label or designation}".strip()
    if not label or (name and packed(name)):
        return name or designation or (spkid and f"SPK-ID {spkid}")
    if re.fullmatch(r"\d+[PDI](-\w+)?", label):
        return f"{label}/{name}".rstrip("/")
    if label.isdigit():
        return f"{label} {name}".strip()
    label = f"{prefix}/{label}".lstrip("/")
    return f"{label} ({name})" if name else label
