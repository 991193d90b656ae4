"""Every equation has its check, and a check fails when what it quotes has changed."""

import importlib
import re
from math import asin, pi, sin

import pytest

from booktools.checks import source
from tests.book import checking
from tests.book.checking import checks_of, claim, close, equation
from tests.book.checks.position import test_ellipse as ellipse
from tests.book.pages import PAGES, ROOT

ELLIPSE = "docs/position/ellipse.md"


def unchecked(path):
    """A line for each numbered equation of the page that has no check."""
    file, labels = checks_of(path).relative_to(ROOT), []
    if checks_of(path).exists():
        names = vars(importlib.import_module(".".join(file.with_suffix("").parts)))
        labels = [getattr(x, "label", "") for name, x in names.items() if name.startswith("test_")]
    return [
        f"{path}:{x.line}: the equation {x.label} needs a check in {file.as_posix()}"
        for x in source.equations(PAGES[path])
        if x.label not in labels
    ]


@pytest.mark.parametrize("path", PAGES)
def test_every_numbered_equation_has_a_check(path):
    if missing := "\n".join(unchecked(path)):
        pytest.fail(missing, pytrace=False)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            r".*(?=\\label\{kepler\})",
            r"E + e\\cos E = M.",
            r"ellipse\.md:\d+: .*E \+ e.cos E.*Recheck",
        ),
        ("Holds for", "Holds for every conic, and", "every conic.*Recheck"),
        (r"\\label\{kepler\}", "", "no equation with the label kepler"),
    ],
    ids=["TeX", "range", "label"],
)
def test_a_changed_equation_fails_its_check(old, new, said, monkeypatch):
    monkeypatch.setitem(PAGES, ELLIPSE, re.sub(old, new, PAGES[ELLIPSE], count=1))
    with pytest.raises(pytest.fail.Exception, match=rf"(?s){said}.* tests/.*/test_ellipse\.py:\d+"):
        ellipse.test_kepler()


def test_a_new_equation_needs_a_check(monkeypatch):
    monkeypatch.setitem(PAGES, ELLIPSE, "$$\na \\label{kepler}\n$$\n\n$$\nb \\label{new}\n$$\n")
    file = "tests/book/checks/position/test_ellipse.py"
    assert unchecked(ELLIPSE) == [f"{ELLIPSE}:6: the equation new needs a check in {file}"]


@pytest.fixture
def own_page(monkeypatch):
    """Makes this file the checks of a small page."""
    text = "$$\n\\arcsin\\sin x = x \\label{arcsine}\n$$\n\nHolds for some $x$.\n\nPi is\nsmall.\n"
    monkeypatch.setattr(checking, "PAGES", {"page.md": text})
    monkeypatch.setattr(checking, "checks_of", lambda path: ROOT / "tests/book/test_checking.py")


def test_an_equation_that_fails_in_part_of_its_range_is_found(own_page):
    def arcsine(x):
        r"""\arcsin\sin x = x Holds for some $x$."""
        assert close(asin(sin(x)), x, abs=1e-7)

    equation("arcsine", x=(0, pi / 2))(arcsine)()
    equation("arcsine", x=(0, pi), where=lambda x: x < pi / 2)(arcsine)()
    with pytest.raises(AssertionError, match="The draw was"):
        equation("arcsine", x=(0, pi))(arcsine)()


def test_a_claim_fails_if_it_is_false_or_reworded_or_asserts_nothing(own_page):
    def false():
        assert pi < 3

    def empty():
        return pi < 3

    with pytest.raises(AssertionError):
        claim("Pi is small")(false)()
    with pytest.raises(pytest.fail.Exception, match=r'no longer says "Pi is big".\nRecheck tests/'):
        claim("Pi is big")(false)()
    with pytest.raises(pytest.fail.Exception, match="asserts nothing"):
        claim("Pi is small")(empty)()
