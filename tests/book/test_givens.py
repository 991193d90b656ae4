"""The givens become the right fields, and a calculator's run speaks plainly."""

import json

import pytest

from booktools.browser import limits, runner
from booktools.checks import givens

HEAD = "from math import pi, radians\nimport numpy as np\nimport apsides as ap\n\n# Given\n"


@pytest.mark.parametrize(
    ("line", "kind", "text", "unit", "replaced"),
    [
        ("r = 20_000.0  # speed (é) of it (m^2/s)", "number", "20000", "m²/s", "20_000.0"),
        ("M = radians(-245)  # mean anomaly", "number", "-245", "deg", "-245"),
        ("e = 1 - 1e-15  # eccentricity", "number", "0.999999999999999", "", "1 - 1e-15"),
        ("R = np.array([1.5,  # place (km)\n  -2])", "vector", "1.5, -2", "km", None),
        ("i = np.radians((10, 20))  # tilts", "vector", "10, 20", "deg", "(10, 20)"),
        ('t = ap.julian_date("2026 Jan 1")  # date (JD)', "date", "2026 Jan 1", "", '"2026 Jan 1"'),
        ('name = "# é"  # comet', "name", "# é", "", '"# é"'),
        ('file = ""  # your file', "file", "", "", '""'),
        ('rows = ("a\\n"\n  "b")  # rows', "text", "a\nb", "", '"a\\n"\n  "b"'),
        ("back = True  # backwards", "flag", "True", "", "True"),
    ],
)
def test_a_given_becomes_a_field(line, kind, text, unit, replaced):
    script = f"{HEAD}{line}\n\nlater = 1\n"
    (given,) = givens.read(script)
    assert (given.kind, given.text, given.unit) == (kind, text, unit)
    assert replaced in (None, script[given.start : given.end])


@pytest.mark.parametrize(
    "line",
    [
        "q, e = 1.0, 0.5",
        "r = 2 * a",
        "rows = [[1, 2], [3, 4]]",
        "t = np.arange(5)",
        "i = [radians(10), radians(20)]",
        "t = ap.julian_date(2026, 1, 1)",
    ],
)
def test_a_given_that_a_field_would_misstate_gets_none(line):
    assert [x.kind for x in givens.read(f"{HEAD}a = 1.0\n{line}\n")] == ["number", ""]


@pytest.mark.parametrize(
    ("rule", "unit", "x", "said"),
    [
        ("0 <= x < 1e6", "", 1e6, "from 0 to below 1000000."),
        ("0 < x <= pi", "radians", 4, "from above 0° to 180°."),
        ("1e-6 <= |x| <= 2 * y", "km", [3, 4], "from 1e-6 to 4 km in size."),
        ("0 <= x <= 1", "", [0.5, 2], "from 0 to 1."),
        ("2451544.5 <= x <= 2451575.5", "date", 0, "from 2000-01-01 to 2000-02-01."),
        ('x in dates("2000-01-01", "2000-02-01")', "", "2000-02-02", "2000-01-01 to 2000-02-01."),
        ('x in dates("2000-01-01", "2000-02-01")', "", "1 Feb 2000 23:00", ""),
        ("x in range(1, 5)", "", 5, "from 1 to 4."),
        ("x in (1, -1)", "", 0, "1 or -1."),
        ("0 <= x <= sqrt(-y)", "", 1, ""),
    ],
)
def test_a_caution_gives_the_limits_as_the_field_would(rule, unit, x, said):
    words = limits.caution(rule, "", unit, {"x": x, "y": 2})
    assert words.endswith(said)
    assert bool(words) == bool(said)


def heard(job):
    messages = []
    runner.run(json.dumps(job), lambda *message: messages.append(message), lambda folder: None)
    return messages


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("assert x > 1, 'the body escapes'", "The body escapes."),
        ("assert x > 1, 'a must be positive'", "a must be positive."),
        ("import apsides; apsides.fall_time(x, mu=-1)", "mu must be positive"),
        ("1 / (x - 1)", "These values lead to a division by zero."),
        ("import math; math.sqrt(-x)", "These values lead to a result that is not a real number."),
        ("assert x > 1", "The script cannot go on with these values."),
    ],
)
def test_a_calculator_stops_in_plain_words(code, said):
    where = ["", "x > 5", "it gets that far", ""]
    caution, stop = heard({"parts": ["x = 1", code, ""], "givens": ["x"], "limits": [where]})
    assert "it gets that far" in caution[1]
    assert (stop[0], stop[1][: len(said)]) == ("error", said)


@pytest.mark.filterwarnings("default")
def test_a_warning_reaches_a_calculator_without_its_source():
    parts = ["import warnings", "warnings.warn('the elements are old')", ""]
    messages = heard({"parts": parts, "givens": [], "limits": []})
    assert messages == [("warning", "The elements are old."), ("steps", "")]
