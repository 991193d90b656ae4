"""Every equation has its check, and a check fails when what it quotes has changed."""

import importlib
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


@pytest.fixture
def edit(monkeypatch):
    def replace(old, new):
        assert old in PAGES[ELLIPSE]
        monkeypatch.setitem(PAGES, ELLIPSE, PAGES[ELLIPSE].replace(old, new))

    return replace


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (r"E - e\sin E = M.", r"E + e\cos E = M.", r"(?s)ellipse\.md:\d+: .*E \+ e.cos E.*Recheck"),
        ("Holds for every ellipse, $0", "Holds for every conic, $0", r"(?s)every conic.*Recheck"),
        (r"\label{kepler}", "", "no equation with the label kepler"),
    ],
)
def test_a_changed_equation_fails_its_check(old, new, said, edit):
    edit(old, new)
    with pytest.raises(pytest.fail.Exception, match=said + r".* tests/.*/test_ellipse\.py:\d+"):
        ellipse.test_kepler()


def test_a_new_equation_needs_a_check(edit):
    edit(r"\label{kepler}", r"\label{new}")
    (said,) = unchecked(ELLIPSE)
    assert said.endswith("new needs a check in tests/book/checks/position/test_ellipse.py")


def test_a_changed_claim_fails_its_check(edit):
    edit("six steps from it", "five steps from it")
    with pytest.raises(pytest.fail.Exception, match=r'no longer says "six steps.*\nRecheck tests/'):
        ellipse.test_six_steps_from_it_give_twelve_digits()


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


def test_a_false_claim_fails_and_so_does_a_check_that_asserts_nothing(own_page):
    def false():
        assert pi < 3

    def empty():
        return pi < 3

    with pytest.raises(AssertionError):
        claim("Pi is small")(false)()
    with pytest.raises(pytest.fail.Exception, match="asserts nothing"):
        claim("Pi is small")(empty)()
