"""Folds the answers of a chapter's exercises, and gathers them all into a problem set."""

import re
import textwrap
from collections.abc import Iterator

from booktools.checks import source

# The number, the question, and the paragraph that answers it.
_EXERCISE = re.compile(r"^\*\*(\d+)\.\*\* (.*?)^\*Answer:\*\s(.*?)\n\n", re.M | re.S)


def _folded(answer: str) -> str:
    answer = answer[0].upper() + answer[1:]
    return f'??? answer "Answer"\n{textwrap.indent(answer, "    ")}\n\n'


def folded(text: str) -> str:
    """The chapter with an anchor on each exercise, and its answer out of sight."""
    return _EXERCISE.sub(
        lambda x: f"**{x[1]}.**{{: #exercise-{x[1]} }} {x[2]}{_folded(x[3])}", text
    )


def problem_set(title: str, text: str, path: str, here: str) -> Iterator[str]:
    """The exercises of the chapter at `path`, for the page `here`."""

    found = _EXERCISE.findall(text)
    if found:
        yield f"## {title}\n"
    for number, question, answer in found:
        label = f"**{title.partition('.')[0]}.{number}**"
        gap = "\n\n" if answer.endswith("$$") else " "  # a displayed formula must stand alone
        answer += f"{gap}[See the solution](#exercise-{number})."
        linked = source.moved(f"{label} {question}{_folded(answer)}", path, here)
        yield f'<div class="problem" markdown="1" data-search-exclude>\n\n{linked}</div>\n'
