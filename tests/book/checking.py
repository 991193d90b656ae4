"""What the files in checks/ are written with. A check quotes its page, and fails if that changes.

The checks of docs/laws/two-masses.md are in checks/laws/test_two_masses.py, and so on.
"""

import functools
import inspect
import math
import re
import zlib
from pathlib import Path
from typing import Any, NamedTuple

import mpmath
import numpy as np
import pytest

from booktools.checks import ranges, source, trials
from tests.book.pages import DRAWS, PAGES, ROOT


def close(a, b, rel=1e-9, abs=1e-12):
    return bool(np.allclose(np.array(a, float), np.array(b, float), rtol=rel, atol=abs))


def above(x):
    return math.nextafter(x, math.inf)


def below(x):
    return math.nextafter(x, -math.inf)


class either_sign(NamedTuple):
    """The limits of a number's size."""

    low: float
    high: float


def checks_of(path):
    """The file that holds a page's checks."""
    page = Path(path.removeprefix("docs/").replace("-", "_"))
    return ROOT / "tests/book/checks" / page.with_name(f"test_{page.stem}.py")


def claim(words):
    """Makes a test of a function that computes what these words of the page claim."""

    def draws(path, place):
        if words not in _one_line(PAGES[path]):
            _fail(
                f'{path} no longer says "{words}".\nRecheck {place}: make it compute what the page '
                "claims now, and then quote the new words."
            )
        return [{}]

    return lambda check: _test(check, draws)


def equation(label, /, **limits):
    """Makes a test of a function whose docstring quotes an equation and its "Holds for" line.

    Its arguments are drawn from the limits, in order. A limit is `(low, high)`, `either_sign(low,
    high)`, a range or a list of choices, or a function of earlier arguments that gives one of
    these. The function `where` picks out the draws to keep.
    """

    def draws(quoted, path, place):
        found = {x.label: x for x in source.equations(PAGES[path])}.get(label)
        if not found:
            _fail(f"{path} has no equation with the label {label}, which {place} checks.")
        printed = _one_line(f"{found.tex} Holds for {found.holds}.")
        if quoted != printed:
            _fail(
                f"{path}:{found.line}: the equation {label} is not the one that was checked.\n"
                f"The page says:    {printed}\nThe check quotes: {quoted}\nRecheck {place}: make "
                "its code and limits test what the page says, and then quote that in its docstring."
            )
        stated = [_Limit("" if name == "where" else name, x) for name, x in limits.items()]
        return ranges.Range(label, stated).inside(DRAWS, {}, zlib.crc32(found.holds.encode()))

    def decorate(check):
        test = _test(check, functools.partial(draws, _one_line(check.__doc__ or "")))
        test.label = label
        return test

    return decorate


def _test(check, draws):
    @functools.wraps(check)
    def test():
        __tracebackhide__ = True
        file = Path(inspect.getfile(check))
        place = f"{file.relative_to(ROOT).as_posix()}:{check.__code__.co_firstlineno}"
        path = next((x for x in PAGES if checks_of(x) == file), None)
        if not path:
            _fail(f"{place}: this file is not named after a page.")
        if not re.search(r"(?m)^ +(assert |with pytest\.raises)", inspect.getsource(check)):
            _fail(f"{place}: this check asserts nothing.")
        with mpmath.workdps(30):
            for values in draws(path, place):
                try:
                    check(**values)
                except Exception as error:
                    if values:
                        error.add_note(f"The draw was {values}")
                    raise

    test.__signature__ = inspect.Signature()  # or pytest would take the arguments for fixtures
    return test


def _one_line(text):
    return " ".join(text.split())


def _fail(message):
    pytest.fail(message, pytrace=False)


class _Limit(NamedTuple):
    """Stands in a Range for a line of a `range` block. A condition has no name."""

    name: str
    rule: Any

    def _at(self, values):
        return trials.call(self.rule, values) if callable(self.rule) else self.rule

    def holds(self, values):
        rule = self._at(values)
        if not self.name:
            return rule
        return not isinstance(rule, tuple) or rule[0] <= rule[1]

    def draw(self, values, given, rng, end):
        rule = self._at(values)
        if not isinstance(rule, tuple):
            return rule[rng.integers(len(rule)) if end is None else end]
        ends = sorted(map(float, rule))
        size = ranges.between(*ends, rng) if end is None else ends[end]
        return size * float(rng.choice([-1, 1])) if isinstance(rule, either_sign) else size
