"""A fault in a page stops the build and names its place. Each case is a one-page book."""

import pytest

from booktools import BookError
from booktools.checks import sessions, source
from booktools.pages.book import Book, Page
from tests import processes

SESSION = "---\nhide: [toc]\n---\n\n# Page\n\n```pycon\n>>> x = 2\n>>> print({})\n4\n\n```\n"
NOTEBOOK = "# %% [markdown]\n# # Page\n# {}\n\n# %%\nx = 2\nprint({})\n"


def build(folder, name, text):
    page = folder / "docs" / name
    page.parent.mkdir(parents=True)
    page.write_text(text)
    return processes.build(folder, f"nav: [{name}]\n")


@pytest.mark.parametrize(
    ("name", "text"),
    [("page.md", SESSION.format("x * 2")), ("notebooks/page.py", NOTEBOOK.format("", "x * 2"))],
    ids=["chapter", "notebook"],
)
def test_a_sound_page_builds(name, text, tmp_path):
    done = build(tmp_path, name, text)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("page.md", SESSION.format("x * 3"), ["page.md:9: wrong output", "prints:\n6"]),
        ("page.md", SESSION.format("4").replace("4\n\n", "4\n"), ["page.md:11: put a blank line"]),
        ("page.md", SESSION.format("x / 0"), ["page.md:9", "ZeroDivisionError"]),
        ("page.md", "# Page\n\n```figure\n# alt: a\n# caption: c\n1 / 0\n```\n", ["page.md:6"]),
        ("page.md", "# Page\n\n$\\frc12$\n", ["page.md: bad TeX", "sequence \\frc"]),
        ("notebooks/page.py", NOTEBOOK.format("", "x / 0"), ["notebooks/page.py", "print(x / 0)"]),
        ("notebooks/page.py", NOTEBOOK.format("[a](gone.md)", "x"), ["page.py", "gone.md"]),
    ],
    ids=[
        "wrong output",
        "no blank",
        "exception",
        "figure",
        "TeX",
        "notebook",
        "link in a notebook",
    ],
)
def test_a_fault_fails_the_build_and_names_the_place(name, text, said, tmp_path):
    done = build(tmp_path, name, text)
    assert done.returncode != 0
    for words in said:
        assert words in done.stderr


@pytest.mark.parametrize(
    "fence", ["```python\n1 / 0\n```", "```\n1 / 0\n```", "```pycon\n1 / 0\n```"]
)
def test_no_block_can_go_unchecked(fence):
    with pytest.raises(BookError, match=r"page\.md:2: this block would not be checked"):
        sessions.sessions(f"Text\n{fence}\n", "page.md")


def test_names_pass_between_blocks_only_within_a_worked_example():
    first, second = "```pycon\n>>> x = 2\n\n```\n", "```pycon\n>>> print(x)\n2\n\n```\n"
    text = f"### Example: Two\n\n{first}\n{second}\n## Next\n\n{second}"
    together, alone = sessions.sessions(text, "page.md")
    sessions.check(together, "page.md")
    with pytest.raises(BookError, match="NameError"):
        sessions.check(alone, "page.md")
    assert sessions.script(source.examples(text)[0]).endswith("\n\nx = 2\n\nprint(x)\n")


def test_equations_are_numbered_by_chapter_and_linked_across_pages():
    text = "$$\na \\label{one}\n$$\n\n$$\nb\n$$\n\n$$\nc \\label{two}\n$$\n"
    book = Book({"a/x.md": Page("7. X", text)})
    assert book.link("\\eqref{two}", "b/y.md") == "[(7.2)](../a/x.md#eq-two)"
    with pytest.raises(BookError, match="no equation has the label three"):
        book.link("\\eqref{three}", "b/y.md")


def test_a_figure_in_a_colour_with_no_dark_twin_is_refused():
    text = "```figure\n# alt: a\n# caption: c\nchart('x', 'y').plot([1, 2], color={})\n```\n"
    assert "figure-1-dark.svg" in Book({}).run(text.format("BLUE"), "page.md", {})
    with pytest.raises(BookError, match="dark twin"):
        Book({}).run(text.format("'#010101', markeredgecolor='k', marker='o'"), "page.md", {})


def test_fresh_output_replaces_stale_output():
    stale = "??? a\n    ```pycon\n    >>> for x in (1, 2):\n    ...     print(x)\n    9\n    ```\n"
    fresh = stale.replace("9", "1\n    2\n")
    assert sessions.with_fresh_output(stale, "page.md") == fresh
    assert sessions.with_fresh_output(fresh, "page.md") == fresh
