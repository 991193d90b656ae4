"""Each example holds over the range that its page states."""

import inspect
from pathlib import Path

import pytest

from booktools.checks import source, trials
from tests.book.checks import quick_answers
from tests.book.pages import DRAWS, MARKDOWN


def trial_of(script):
    """A quick answer must have a check of its name."""
    for example in source.examples(MARKDOWN[script.path]):
        if example.recipe and example.blocks[0].line == script.line:
            return trials.Trial(script, getattr(quick_answers, example.slug.replace("-", "_")))
    return trials.Trial(script)


def cases(slow=()):
    for path, text in MARKDOWN.items():
        for script in trials.scripts(text, path):
            marks = [pytest.mark.thorough] if any(x in script.code for x in slow) else []
            yield pytest.param(script, id=f"{path}:{script.line}", marks=marks)


SLOW = "ap.ephemeris(", "ap.closest_approach(", "ap.fit_orbit(", "ap.osculating(", "import dask"
each_script = pytest.mark.parametrize("script", list(cases()))
each_sweep = pytest.mark.parametrize("script", list(cases(SLOW)))


@each_sweep
def test_an_example_holds_across_its_range(script):
    trial_of(script).check_inside(DRAWS)


@each_sweep
def test_outside_its_range_an_example_is_right_or_says_why_not(script):
    trial_of(script).check_outside()


@each_script
def test_an_example_says_what_it_should_after_a_likely_slip(script):
    trial_of(script).check_slips()


@each_script
def test_the_last_assert_of_an_example_can_fail(script):
    trial_of(script).check_that_it_can_fail()


def test_each_check_of_a_quick_answer_has_its_question():
    asked = {x.slug.replace("-", "_") for x in source.examples(MARKDOWN["docs/recipes.md"])}
    functions = inspect.getmembers(quick_answers, inspect.isfunction)
    assert {name for name, x in functions if x.__module__ == quick_answers.__name__} == asked


def test_an_example_keeps_the_names_of_its_givens():
    now = {
        example.slug: set(trials.Trial(script).givens)
        for path, text in MARKDOWN.items()
        for example, script in zip(source.examples(text), trials.scripts(text, path), strict=False)
    }
    promised = map(
        str.split, Path(__file__).with_name("givens.txt").read_text("utf-8").splitlines()
    )
    assert [slug for slug, *names in promised if not set(names) <= now[slug]] == []
