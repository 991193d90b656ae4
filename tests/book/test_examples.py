"""What pytest's own collector, which compares the output of every page, does not check."""

import contextlib
import io
import re
import shutil

import pytest

from booktools.checks import sessions
from tests import processes
from tests.book.pages import MARKDOWN, ROOT

WITH_EXAMPLES = [path for path, text in MARKDOWN.items() if ">>> " in text]


@pytest.mark.parametrize("path", MARKDOWN)
def test_each_block_runs_by_itself(path):
    """To doctest a page is one session, but a reader copies one block, or one worked example."""
    for session in sessions.sessions(MARKDOWN[path], path):
        with sessions.as_a_reader() as names, contextlib.redirect_stdout(io.StringIO()):
            for block in session:
                sessions.check_the_end(block, path)
                place = f"the block at {path}:{block.line}"
                exec(compile(sessions.code(block.code), place, "exec"), names)


@pytest.mark.thorough
@pytest.mark.parametrize("path", WITH_EXAMPLES)
def test_plain_doctest_passes_a_page_and_leaves_no_file(path, tmp_path):
    done = processes.python("-m", "doctest", ROOT / path, cwd=tmp_path, fork=False)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("wrong", ["0.6668", "0.66..."])
def test_a_wrong_digit_is_reported_once_with_its_place_and_both_values(wrong, tmp_path):
    page = f"# Page\n\n```pycon\n>>> round(2 / 3, 4)\n{wrong}\n\n```\n"
    (tmp_path / "page.md").write_text(page, "utf-8")
    for name in ("pyproject.toml", "conftest.py"):
        shutil.copy(ROOT / name, tmp_path)
    done = processes.python("-m", "pytest", "-q", "-n0", "page.md", cwd=tmp_path, fork=False)
    assert re.findall(r"page\.md:(\d+)", done.stdout) == ["4"]
    assert re.findall(r"0\.66\S+$", done.stdout, re.M) == [wrong, "0.6667"]
    assert len(done.stdout.splitlines()) < 20
