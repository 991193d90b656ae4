"""The JSON of the MPC and Find_Orb, and of JPL's services: a query, one body, or Horizons."""

import reprlib
from collections.abc import Iterator
from typing import Any

from apsides._text.json_values import json_values
from apsides._text.source import Text
from apsides.catalog._formats import horizons
from apsides.catalog._formats.batch import Batch
from apsides.catalog._formats.fields import dialect_of
from apsides.catalog._formats.json_nested import flattened
from apsides.catalog._formats.table import Table

_BATCH = 5000  # records
_MOST_KEYS = 1000  # in a batch; JPL's database has about 80 fields


def read(text: Text) -> Iterator[Batch]:
    records: list[Any] = []
    for value in json_values(text):
        if isinstance(value, dict) and "data" in value:
            yield from _batches(text, value["data"], value.get("fields", ()))
        elif isinstance(value, dict) and isinstance(value.get("result"), str):
            yield from horizons.read(Text(value["result"], f"{text.name}, in its result"))
        elif isinstance(value, dict) and (words := value.get("error") or value.get("message")):
            raise text.fault(1, f"this is a service's message, not orbits: {str(words)[:200]!r}")
        else:
            given = value if isinstance(value, list) else [value]
            # The MPC's service follows its answer with a status.
            records += [y for x in given if x != 200 for y in flattened(x) or [x]]
    yield from _batches(text, records)


def _batches(text: Text, records: Any, fields: Any = None) -> Iterator[Batch]:
    """Each record is an object, or else a list of these fields."""
    named = isinstance(fields, list) and all(isinstance(x, str) for x in fields)
    if not isinstance(records, list) or not (named or fields is None):
        raise text.fault(1, "this JSON has data, but they are not rows under a list of fields")
    for start in range(0, len(records), _BATCH):
        yield _batch(text, records[start : start + _BATCH], fields, start + 1)


def _batch(text: Text, records: list[Any], fields: list[str] | None, first: int) -> Batch:
    if fields is None:
        form, rows = "an object", [x if isinstance(x, dict) else {} for x in records]
    else:
        form = f"a list of {len(fields)} values"
        whole = (x if isinstance(x, list) and len(x) == len(fields) else () for x in records)
        rows = [dict(zip(fields, x, strict=False)) for x in whole]
    names, place = fields or sorted(set().union(*rows)), f"{text.name}, record {first}"
    dialect = len(names) < _MOST_KEYS and dialect_of(names)
    if not dialect:
        raise ValueError(f"{place}: these records are not orbits: {reprlib.repr(records[0])}")
    found = dialect.find(names)
    dialect.check([name for name, _ in found], place)
    titles = {name: names[i] for name, i in found}
    cells = {name: [row.get(key) for row in rows] for name, key in titles.items()}
    table = Table(cells, lambda row: f"record {first + row}")
    table.titles = titles
    table.refuse({i: f"expected {form}" for i, row in enumerate(rows) if not row})
    return dialect.read(table)
