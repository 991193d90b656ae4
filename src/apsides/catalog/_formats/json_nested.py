"""Flattens the JSON that nests each orbit: JPL's for one body, mpc_orb, and Find_Orb's."""

from typing import Any

_FIND_ORB = {"i": "i_deg", "arg_per": "w", "asc_node": "om", "Tp": "tp", "central body": "center"}


def flattened(record: Any) -> list[Any] | None:
    """The orbits in a record, with the fields of JPL's database. None if it is of no such kind."""
    if _part(record, "orbit"):
        return [_lookup(record)]
    if isinstance(record, dict) and (inner := record.get("mpc_orb")):  # from the MPC's service
        return list(map(_mpc_orb, inner if isinstance(inner, list) else [inner]))
    if _part(record, "designation_data") and ("COM" in record or "CAR" in record):
        return [_mpc_orb(record)]
    if (objects := _part(record, "objects")) and "ids" in record:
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
    row = _picked(elements, _FIND_ORB, "q", "e", "epoch", "frame") | {"full_name": name}
    # If Find_Orb took the body for a comet, its G is the K1 of that law, which is about 10.
    slope = elements.get("G")
    law = ("M1", "K1") if isinstance(slope, (int, float)) and slope > 1 else ("H", "G")
    return row | dict(zip(law, (elements.get("H"), slope), strict=True))


def _mpc_orb(record: Any) -> dict[str, Any]:
    """Its cometary elements, which every conic has."""
    names, values = (_part(record, "COM").get(f"coefficient_{x}") for x in ("names", "values"))
    whole = isinstance(names, list) and isinstance(values, list) and len(names) == len(values)
    elements = dict(zip(map(str, names), values, strict=True)) if whole else {}  # type: ignore[arg-type]
    row = _picked(elements, {"i": "i_deg"}, "q", "e", "node", "argperi")
    row |= _picked(_part(record, "magnitude_data"), {}, "H", "G")

    time, system = _part(record, "epoch_data"), _part(record, "system_data")
    suffix = "" if time.get("timeform") == "JD" else "_mjd"
    row |= {f"epoch{suffix}": time.get("epoch"), f"tp{suffix}": elements.get("peri_time")}
    row |= {"plane": system.get("refsys"), "timescale": time.get("timesystem")}

    labels = _part(record, "designation_data")
    number, name = labels.get("permid"), labels.get("name") or labels.get("iau_name")
    label = labels.get("unpacked_primary_provisional_designation")
    if str(number).isdigit():
        return row | {"number": number, "name": name, "pdes": label}
    return row | {"name": name, "pdes": number or label}
