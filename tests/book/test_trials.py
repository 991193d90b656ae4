"""The tests of ranges find the faults that they are there to find."""

import signal
import textwrap

import numpy as np
import pytest

from booktools import BookError
from booktools.checks import ranges, source, trials

KEPLER = """\
### Example: Kepler

```range
# every ellipse
0 <= e < 1
0.1 <= M <= pi  # rad
```

```pycon
>>> from math import cos, isclose, pi, radians, sin
>>> import apsides as ap
>>> # Given
>>> e, M = 0.95, radians(100)
```

```pycon
>>> E = {guess}
>>> for _ in range({steps}):
...     E -= (E - e * sin(E) - M) / (1 - e * cos(E))
>>> {last}
```
"""
AGREE = 'assert isclose(E, ap.eccentric_anomaly(M, e)), "they differ"'

# Eight Newton steps in Sundman time from dt / r: right near its own givens, and not on every conic.
EIGHT_STEPS = """\
### Example: From one state to the next

```range
# every conic
1 <= |R| <= 10
0 <= |V| <= 3
-50 <= dt <= 50
```

```pycon
>>> import numpy as np
>>> import apsides as ap
>>> # Given
>>> R, V, dt = np.array([3.0, 6.0]), np.array([-0.2, 0.4]), 50.0
>>> # Steps
>>> r0, eta = np.linalg.norm(R), R @ V
>>> alpha = 2 / r0 - V @ V
>>> s = dt / r0
>>> for _ in range(8):
...     U0, U1, U2, U3 = (ap.universal_function(n, s, alpha) for n in range(4))
...     r = r0 * U0 + eta * U1 + U2
...     s -= (r0 * U1 + eta * U2 + U3 - dt) / r
>>> end = (1 - U2 / r0) * R + (r0 * U1 + eta * U2) * V
>>> assert np.allclose(end, ap.propagate(R, V, dt, mu=1).r), "they differ"
```
"""


def trial(text, unseen=None):
    (script,) = trials.scripts(text, "page.md")
    return trials.Trial(script, unseen)


def kepler(guess="pi", steps=60, last=AGREE):
    return KEPLER.format(guess=guess, steps=steps, last=last)


def block(language, code):
    return source.blocks(f"```{language}\n{textwrap.dedent(code).lstrip()}```\n")[0]


def test_a_sound_example_passes():
    sound = trial(kepler())
    sound.check_inside(40)
    sound.check_outside()
    sound.check_that_it_can_fail()


@pytest.mark.parametrize("text", [EIGHT_STEPS, kepler("M", 8)], ids=["universal", "Kepler"])
def test_eight_fixed_newton_steps_pass_at_their_own_givens_and_fail_in_the_range(text):
    fixed = trial(text)
    fixed.check_that_it_can_fail()  # which runs it on its own givens
    with pytest.raises(BookError, match=r"stops inside its range"):
        fixed.check_inside(40)


@pytest.mark.parametrize(
    ("last", "said"),
    [
        ('assert abs(E - M) < 2, "they differ"', "passes when any one"),
        ("assert isclose(E, ap.eccentric_anomaly(M, e))", "with a message"),
        ("print(E)", "needs a last assert"),
    ],
)
def test_an_assert_that_proves_nothing_is_refused(last, said):
    with pytest.raises(BookError, match=said):
        trial(kepler(last=last)).check_that_it_can_fail()


def test_printing_nan_outside_the_range_is_refused():
    with pytest.raises(BookError, match="prints nan"):
        trial(kepler(last='print(E if e < 1 else float("nan"))')).check_outside()


def test_a_listed_slip_must_bring_its_words():
    def slipped(line):
        return trial(kepler().replace("# rad\n", f"# rad\n---\n{line}\n"))

    slipped("e = -0.5; M = radians(5)  # from 0 to 1").check_slips()
    with pytest.raises(BookError, match="it should say 'escapes'"):
        slipped("e = 0.5  # escapes").check_slips()


def test_an_unseen_check_may_not_fail_even_outside_the_range():
    def solves(E, e, M):
        assert E - e * np.sin(E) == pytest.approx(M)

    def unseen(last, check=solves):
        return trial(kepler(last=last), check)

    unseen("print(E)").check_inside(8)
    unseen("print(E)").check_that_it_can_fail()
    with pytest.raises(BookError, match="fails the unseen check"):
        unseen("E += e >= 1").check_outside()
    with pytest.raises(BookError, match="passes when any one"):
        unseen("print(E)", lambda E: None).check_that_it_can_fail()


def test_a_name_error_outside_the_range_is_no_message():
    faulty = trial(kepler(last='assert e < 1, f"e is {eccentricity}"'))
    faulty.check_inside(8)
    with pytest.raises(BookError, match=r"page\.md:\d+: it has a mistake .*NameError"):
        faulty.check_outside()


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="Windows has no such timer")
def test_a_loop_that_never_ends_is_refused(monkeypatch):
    monkeypatch.setattr(trials, "_SECONDS", 0.2)
    with pytest.raises(BookError, match="does not end"):
        trial(kepler(last="while e > 1: pass")).check_outside()


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (">>> # Given\n", "", "givens under"),
        ("0 <= e < 1\n", "", "its range has"),
        ("0 <= e < 1\n", "0 <= e < 0.9\n", "own givens are outside"),
        (">>> E = pi", ">>> E = M = pi", "assign to the givens"),
        ("0 <= e < 1\n", "e is small\n", "write a limit as"),
    ],
)
def test_a_fault_of_form_is_named(old, new, said):
    with pytest.raises(BookError, match=said):
        trial(kepler().replace(old, new))


def test_draws_reach_every_edge_and_keep_to_the_range():
    limits = """
        # bound states
        0 <= e < 1
        1e-3 <= |R| <= 1e3  # au
        0 <= |V| < sqrt(2 / |R|)
        n in range(1, 20)
        where n != 7  # not seven
    """
    stated = ranges.parse(block("range", limits), "page.md")
    drawn = list(stated.inside(200, {"R": np.zeros(2), "V": [0, 0]}, seed=1))
    assert {0, np.nextafter(1, 0)} <= {x["e"] for x in drawn}
    assert {x["n"] for x in drawn} == set(range(1, 20)) - {7}
    assert all(np.hypot(*x["V"]) ** 2 * np.hypot(*x["R"]) <= 2 + 1e-14 for x in drawn)
    senses = {np.sign(x["R"][0] * x["V"][1] - x["R"][1] * x["V"][0]) for x in drawn}
    assert senses == {-1, 0, 1}
    shown, folded = stated.markdown().split("\n\n")
    assert shown == '??? range "This holds for bound states."'
    assert "    - <code>1e-3 ≤ |R| ≤ 1e3</code> au\n" in folded


def test_a_limit_without_bars_is_on_each_element_of_an_array():
    stated = ranges.parse(block("range", "# conics\n0 <= e <= 2\n"), "page.md")
    drawn = np.array([x["e"] for x in stated.inside(50, {"e": np.ones(3)}, seed=1)])
    assert (drawn.shape, drawn.min(), drawn.max()) == ((52, 3), 0, 2)
    assert not stated.holds({"e": np.array([1, 3, 1])})
