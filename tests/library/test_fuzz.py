"""Whatever is done to a file of orbits, the reader gives rows or a ValueError of its own."""

import io
import os
import random
import re

import numpy as np
import pytest

import apsides as ap
from tests.library import test_other_tables, test_read_elements

ROUNDS = int(os.environ.get("APSIDES_DRAWS", 60))
FILES = [*test_read_elements.TEXTS.values(), *test_other_tables.FILES.values()]
FILES = [x for x in FILES if isinstance(x, str)]
PIECES = [
    *",;|\t \"'\n\r\0#!<>{}[]()/:=-+.e09é٣²",
    "",
    "nan",
    "inf",
    "1e999",
    "1e-320",
    "1e29",
    "-0",
]
PIECES += ["null", "true", "[]", "{}", "9" * 30, "0.0", "1.0", "$$SOE", "$$EOE", "B1950", "@0"]


def damaged(text, chance):
    """One to three changes to characters, words or lines."""
    for _ in range(chance.randint(1, 3)):
        unit = chance.choice([r"(?s).", r"[\w.]+|\W", r"[\w.]+|\W", r'"[^"]*"|(?s:.)', r".*\n|.+"])
        parts = re.findall(unit, text) or [""]
        at, other = chance.randrange(len(parts)), chance.choice(parts)
        new = chance.choice([[], [other], [parts[at], other], *[[chance.choice(PIECES)]] * 3])
        parts[at : len(parts) if chance.random() < 0.05 else at + 1] = new
        text = "".join(parts)
    return text


@pytest.mark.filterwarnings("ignore::apsides.ApsidesWarning")
@pytest.mark.parametrize("seed", range(len(FILES)))
def test_each_input_gives_rows_or_names_its_place(seed):
    text, chance = FILES[seed], random.Random(seed)
    for _ in range(ROUNDS):
        changed, message = damaged(text, chance), None
        try:
            found = ap.read_elements(
                io.BytesIO(changed.encode()), skip_bad_rows=chance.random() < 0.5
            )
        except ValueError as error:
            message = str(error)
        if message is not None:
            assert message.startswith("<open file>"), changed
        else:
            keys = "q", "e", "inc", "node", "argp", "tp"
            assert len(found) > 0, changed
            assert np.isfinite([found.columns[x] for x in keys]).all(), changed
