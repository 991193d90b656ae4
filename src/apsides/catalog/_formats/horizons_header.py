"""What the header of a table from JPL Horizons says: the body, centre, frame, units and columns."""

import math
import re
from typing import NamedTuple

from apsides._text.delimited import DELIMITERS, Heading, heading_of
from apsides.catalog._formats.frames import Frame
from apsides.constants import AU_KM, DAY_S, MU_SUN_AU_DAY

# Our fields, and Horizons' names for them
ELEMENTS = {"e": "EC", "q": "QR", "i": "IN", "om": "OM", "w": "W", "tp": "TP"}
VECTORS = {"x": "X", "y": "Y", "z": "Z", "vx": "VX", "vy": "VY", "vz": "VZ"}
_MAGNITUDES = {"M1": "M1", "K1": "k1", "H": "H", "G": "G"}

_UNITS = {"AU-D": (1.0, 1.0), "KM-D": (1 / AU_KM, 1.0), "KM-S": (1 / AU_KM, 1 / DAY_S)}
_NUMBER = r"(-?(?:\d+\.?\d*|\.\d+)(?:E[-+]\d+)?)"
_OBSERVER = re.compile(r"Date_+\(|Atmos refraction|R\.A\._|RA format")


class Header(NamedTuple):
    heading: Heading
    fields: dict[str, str]
    body: dict[str, str]  # the cells for its name and magnitudes
    frame: Frame
    length: float  # the table's units, in au and in days
    time: float
    mu: float

    @property
    def has_cells(self) -> bool:
        return self.heading.delimiter != " "


def read_header(lines: list[str]) -> Header:
    """The lines are those before $$SOE. Whatever is not plainly what we can convert is refused."""
    text = _plain(lines)
    if _OBSERVER.search(text):
        raise ValueError(no_table(lines))

    def setting(key: str, needed: bool = True) -> str:
        found = re.findall(rf"(?m)^{key}[ ,;\t]*:([^{{\n]*)", text)
        if needed and not found:
            raise ValueError(
                f"the header of this Horizons table has no line {key!r}, so its numbers "
                "could mean several things; keep all that Horizons prints above $$SOE"
            )
        return " ".join(found[-1].split()).strip(",;") if found else ""

    centre, site = setting("Center body name"), setting("Center-site name", needed=False)
    heading = _heading(lines)
    needed = ELEMENTS if {"EC", "QR"} & set(heading.names) else VECTORS
    # Elements about the barycentre go with another mass, so only vectors are moved to the Sun.
    barycentric = centre.startswith("Solar System Barycenter (0)") and needed is VECTORS
    if not (barycentric or centre.startswith("Sun (10)")) or site not in ("", "BODY CENTER"):
        what = f"a site on the Sun, {site}" if centre.startswith("Sun (10)") else centre
        raise ValueError(
            f"this Horizons table is centred on {what}, and a catalog is heliocentric; "
            "ask Horizons for CENTER=500@10, the centre of the Sun"
        )
    kind = setting("Output type", needed=False)
    if kind and not kind.startswith("GEOMETRIC"):
        raise ValueError(
            f"this Horizons table holds {kind}, which allow for light time and are not "
            "where the body is; ask Horizons for VEC_CORR=NONE"
        )
    units = setting("Output units")
    if units[:4].upper() not in _UNITS:
        raise ValueError(f"the units {units!r} are none of {', '.join(_UNITS)}")
    length, time = _UNITS[units[:4].upper()]

    # That of a planet includes the planet's own mass, and its elements go with it.
    gm = re.search(rf"(?m)^(?:Keplerian|System) GM *: *{_NUMBER} *(au|km)\^3/([ds])", text, re.I)
    mu = MU_SUN_AU_DAY
    if gm:
        unit = _UNITS.get(f"{gm[2]}-{gm[3]}".upper(), (math.nan, math.nan))
        mu = float(gm[1]) * unit[0] ** 3 / unit[1] ** 2
        if not 0.99 < mu / MU_SUN_AU_DAY < 1.01:
            raise ValueError(f"{gm[0]!r} is not the GM of the Sun")
        mu = mu if abs(mu / MU_SUN_AU_DAY - 1) > 1e-9 else MU_SUN_AU_DAY

    if lacking := [x for x in needed.values() if x not in heading.names]:
        advice = "; for a position and a velocity, ask for VEC_TABLE=2" if needed is VECTORS else ""
        raise ValueError(f"this Horizons table lacks {', '.join(lacking)}{advice}")
    if twice := [x for x in needed.values() if heading.names.count(x) > 1]:
        raise ValueError(f"there are two columns called {twice[0]}")
    fields = needed | {"epoch": heading.names[0], "delta_t": "DELTA-T", "ma": "MA"}
    found = {key: re.search(rf"(?<!\S){x}= *{_NUMBER}", text) for key, x in _MAGNITUDES.items()}
    body = {key: x[1] for key, x in found.items() if x}
    body["full_name"] = setting("Target body name")[:100]
    axes = setting("Reference frame"), setting("Coordinate syste?m", needed=False)
    frame = Frame(barycentric, _equatorial(*axes))
    return Header(heading, fields, body, frame, length, time, mu)


def no_table(lines: list[str]) -> str:
    """What to say of an answer from Horizons that has no table of orbits."""
    text = _plain(lines)
    if _OBSERVER.search(text):
        what = "an observer table from Horizons, which has positions on the sky and no orbit"
    elif re.search("(?i)close-approach", text):
        what = "a table of close approaches from Horizons, which has no orbit"
    elif said := re.search(r"(?im)^.*(no matches|multiple major|matching small|no ephem).*", text):
        what = f"a message from Horizons, {said[0].strip()[:100]!r}"
    else:
        what = "from Horizons, but has no table between $$SOE and $$EOE"
    ask = "ask Horizons for EPHEM_TYPE=ELEMENTS or VECTORS, with CENTER=500@10"
    return f"this is {what}; {ask}, and keep all that it prints"


def _plain(lines: list[str]) -> str:
    """Without the quotes and the empty cells that a spreadsheet adds."""
    return "\n".join(x.replace('"', "").strip(DELIMITERS + " >") for x in lines)


def _equatorial(frame: str, plane: str) -> bool:
    """Horizons once named the plane on a line of its own."""
    said = f"{frame} {plane}".strip()
    if re.match("ICRF|.*J2000", frame) and not re.search("(?i)B1950|FK4|of date", said):
        if (plane or frame).lower().startswith("ecliptic"):
            return False
        if re.match("(?i)earth mean equator", plane) or (frame == "ICRF" and not plane):
            return True
    raise ValueError(
        f"the frame of this Horizons table, {said!r}, is not plainly the ecliptic or the "
        "equator of J2000; ask Horizons for REF_SYSTEM=ICRF and REF_PLANE=ECLIPTIC"
    )


def _heading(lines: list[str]) -> Heading:
    """The names of the columns start with the time scale. In text they run over several lines."""
    starts = [i for i, x in enumerate(lines) if re.match(r"[\s\">]*JD(TDB|TT|CT|UT)", x, re.I)]
    if not starts:
        raise ValueError(
            "this Horizons table lacks the column of Julian dates, JDTDB, or the line "
            "that names its columns"
        )
    of_cells = heading_of(0, lines[starts[-1]].upper(), lambda names: any(names[1:]), DELIMITERS)
    return of_cells or Heading(0, " ", _plain(lines[starts[-1] :]).upper().split())
