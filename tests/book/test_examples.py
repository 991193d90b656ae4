"""Every code block of the book, the README and the docstrings, as a doctest."""

import doctest
import importlib
import pkgutil

import pytest

import apsides
from booktools.checks import claims, sessions
from tests.book.pages import MARKDOWN, PAGES, each_block

MODULES = ["apsides", *(x.name for x in pkgutil.walk_packages(apsides.__path__, "apsides."))]
DOCSTRINGS = {
    test.name: test
    for name in MODULES
    for test in doctest.DocTestFinder().find(importlib.import_module(name), globs={})
    if test.examples
}


@pytest.mark.parametrize(
    ("path", "session"),
    [
        pytest.param(path, session, id=f"{path}:{session[0].line}")
        for path, text in MARKDOWN.items()
        for session in sessions.sessions(text, path)
    ],
)
def test_block_prints_what_the_page_shows(path, session):
    sessions.check(session, path)


@each_block("check")
def test_claim_is_true(path, block):
    claims.check_claim(block, PAGES[path], path)


@pytest.mark.parametrize("name", DOCSTRINGS)
def test_docstring(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    doctest.DebugRunner(verbose=False).run(DOCSTRINGS[name])
