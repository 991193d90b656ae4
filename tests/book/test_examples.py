"""Every code block of the book, the README and the docstrings, as a doctest."""

import doctest
import importlib
import pkgutil
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import apsides
from booktools import figures, sessions, source

ROOT = Path(__file__).parents[2]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
}
MODULES = [x.name for x in pkgutil.walk_packages(apsides.__path__, "apsides.")]
DOCSTRINGS = {
    test.name: test
    for name in MODULES
    for test in doctest.DocTestFinder().find(importlib.import_module(name), globs={})
    if test.examples
}


@pytest.fixture(autouse=True)
def no_window():
    plt.switch_backend("agg")
    yield
    plt.close("all")


@pytest.mark.parametrize(
    ("path", "session"),
    [
        pytest.param(path, session, id=f"{path}:{session[0].line}")
        for path, text in PAGES.items()
        for session in sessions.sessions(text, path)
    ],
)
def test_block_prints_what_the_page_shows(path, session):
    sessions.check(session, path)


@pytest.mark.parametrize(
    ("path", "block"),
    [
        pytest.param(path, block, id=f"{path}:{block.line}")
        for path, text in PAGES.items()
        for block in source.blocks(text)
        if block.language == "figure"
    ],
)
def test_figure_is_drawn_in_colours_that_have_a_dark_twin(path, block):
    svg = figures.draw(block, path)
    assert figures.drawing.INK in svg
    assert "#000000" not in svg


@pytest.mark.parametrize("name", DOCSTRINGS)
def test_docstring(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    doctest.DebugRunner(verbose=False).run(DOCSTRINGS[name])


@pytest.mark.parametrize("path", [x for x in PAGES if x.count("/") == 2 and "reference" not in x])
def test_a_chapter_has_every_part(path):
    text = PAGES[path]
    assert source.examples(text)
    for part in ("```figure", "## What can", "## Exercises", "??? solution"):
        assert part in text
