"""The JSON of the MPC and Find_Orb, and of JPL's services: a query, one body, or Horizons."""

import reprlib
from collections.abc import Iterator
from typing import Any

from apsides._text.checks import Batch
from apsides._text.json_values import json_values
from apsides._text.source import Text
from apsides.catalog._formats import horizons
from apsides.catalog._formats.headings import columns_of, knows
from apsides.catalog._formats.json_nested import flattened
from apsides.catalog._formats.table import Table

_BATCH = 5000  # records
_MOST_KEYS = 1000  # in a batch; JPL's database has about 80 fields


def read(text: Text) -> Iterator[Table | Batch]:
    records: list[Any] = []
    count = 0  # of those in lists
    for value in json_values(text):
        if isinstance(value, dict) and "data" in value:
            yield from _tables(text, value["data"], value.get("fields", ()))
        elif isinstance(value, dict) and isinstance(value.get("result"), str):
            yield from horizons.read(Text(value["result"], f"{text.name}, in its result"))
        elif isinstance(value, dict) and (words := value.get("error") or value.get("message")):
            raise text.fault(1, f"this is a service's message, not orbits: {str(words)[:200]!r}")
        elif isinstance(value, list):  # the MPC's service follows its answer with a status
            listed = [y for x in value if x != 200 for y in flattened(x) or [x]]
            yield from _tables(text, listed, before=count)
            count += len(listed)
        else:
            records += flattened(value) or [value]
    yield from _tables(text, records)


def _tables(text: Text, records: Any, fields: Any = None, before: int = 0) -> Iterator[Table]:
    """Each record is an object, or else a list of these fields."""
    named = isinstance(fields, list) and all(isinstance(x, str) for x in fields)
    if not isinstance(records, list) or not (named or fields is None):
        raise text.fault(1, "this JSON has data, but they are not rows under a list of fields")
    for start in range(0, len(records), _BATCH):
        yield _table(text, records[start : start + _BATCH], fields, before + start + 1)


def _table(text: Text, records: list[Any], fields: list[str] | None, first: int) -> Table:
    if fields is None:
        form, rows = "an object", [x if isinstance(x, dict) else {} for x in records]
    else:
        form = f"a list of {len(fields)} values"
        whole = (x if isinstance(x, list) and len(x) == len(fields) else () for x in records)
        rows = [dict(zip(fields, x, strict=False)) for x in whole]
    names, place = fields or sorted(set().union(*rows)), f"{text.name}, record {first}"
    if len(names) > _MOST_KEYS or not knows(names):
        raise ValueError(f"{place}: these records are not orbits: {reprlib.repr(records[0])}")
    titles = {name: names[i] for name, i in columns_of(names, place).items()}
    cells = {name: [row.get(key) for row in rows] for name, key in titles.items()}
    faults = ((i, f"expected {form}") for i, row in enumerate(rows) if not row)
    return Table(cells, lambda row: f"record {first + row}", titles, faults)
