"""Flattens the JSON that nests each orbit: JPL's for one body, mpc_orb, and Find_Orb's."""

from typing import Any

_FIND_ORB = {"arg_per": "w", "asc_node": "om", "Tp": "tp", "central body": "center"}
_MPC_ORB = {"node": "om", "argperi": "w"}
_COMMON = "q", "e", "i"


def flattened(record: Any) -> list[Any] | None:
    """The orbits in a record, with the fields of JPL's database. None if it is of no such kind."""
    if not isinstance(record, dict):
        return None
    if _part(record, "orbit"):
        return [_lookup(record)]
    if "mpc_orb" in record:  # as the MPC's service wraps it
        inner = record["mpc_orb"]
        return list(map(_mpc_orb, inner if isinstance(inner, list) else [inner]))
    if "designation_data" in record and ("COM" in record or "CAR" in record):
        return [_mpc_orb(record)]
    if "ids" in record and (objects := _part(record, "objects")):
        return [_find_orb(name, _part(x, "elements")) for name, x in objects.items()]
    return None


def _part(record: Any, key: str) -> dict[str, Any]:
    found = record.get(key) if isinstance(record, dict) else None
    return found if isinstance(found, dict) else {}


def _picked(given: dict[str, Any], renamed: dict[str, str], *same: str) -> dict[str, Any]:
    return {new: given.get(old) for old, new in (renamed | {x: x for x in same}).items()}


def _lookup(record: dict[str, Any]) -> dict[str, Any]:
    """One body of JPL's database."""
    row = _picked(record["orbit"], {}, "epoch", "equinox")
    for group in (record["orbit"].get("elements"), record.get("phys_par")):
        entries = [x for x in group if isinstance(x, dict)] if isinstance(group, list) else []
        row |= {str(x.get("name")): x.get("value") for x in entries}
    return row | {"full_name": _part(record, "object").get("fullname")}


def _find_orb(name: str, elements: dict[str, Any]) -> dict[str, Any]:
    frame = elements.get("frame", "J2000 ecliptic")
    row = _picked(elements, _FIND_ORB, *_COMMON, "epoch", "H", "G")
    return row | {"full_name": name, "equinox": "J2000" if frame == "J2000 ecliptic" else frame}


def _mpc_orb(record: Any) -> dict[str, Any]:
    """Its cometary elements, which every conic has."""
    names, values = (_part(record, "COM").get(f"coefficient_{x}") for x in ("names", "values"))
    whole = isinstance(names, list) and isinstance(values, list) and len(names) == len(values)
    elements = dict(zip(map(str, names), values, strict=True)) if whole else {}  # type: ignore[arg-type]
    row = _picked(elements, _MPC_ORB, *_COMMON) | _picked(
        _part(record, "magnitude_data"), {}, *"HG"
    )

    time, system = _part(record, "epoch_data"), _part(record, "system_data")
    suffix = "" if time.get("timeform") == "JD" else "_mjd"
    row |= {f"epoch{suffix}": time.get("epoch"), f"tp{suffix}": elements.get("peri_time")}
    plane, scale = system.get("refsys"), time.get("timesystem")
    usual = str(plane).lower() == "ecliptic" and scale in ("TDT", "TT", "TDB")
    row["equinox"] = "J2000" if usual else f"{plane}, {scale}"

    labels = _part(record, "designation_data")
    number, name = labels.get("permid"), labels.get("name") or labels.get("iau_name")
    designation = labels.get("unpacked_primary_provisional_designation")
    if str(number).isdigit():
        return row | {"full_name": f"({number}) {name or designation or ''}"}
    if number:
        return row | {"full_name": f"{number}/{name or ''}".rstrip("/")}
    return row | {"full_name": f"{designation} ({name})" if designation and name else designation}
