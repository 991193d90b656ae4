"""Runs the scripts that a page's `figure` blocks name, and makes light and dark pictures."""

import html
import io
import re
import traceback
from pathlib import Path
from typing import NamedTuple

import matplotlib.pyplot as plt

from booktools import BookError
from booktools.checks import sessions, source
from booktools.figures import drawing

ROOT = Path(__file__).parents[3]  # a script is named by its path from here
STYLE = Path(__file__).with_name("matplotlibrc")

DARK = {
    drawing.INK: "#e2e6ec",
    drawing.GREY: "#98a1ad",
    drawing.FAINT: "#414753",
    drawing.BLUE: "#6db1f5",
    drawing.ORANGE: "#f5a05c",
    drawing.GREEN: "#5ccb96",
    drawing.PURPLE: "#cd94e6",
    drawing.RED: "#f58196",
}


class Figure(NamedTuple):
    script: str  # where the code is from
    code: str
    alt: str
    caption: str


def read(block: source.Block, path: str) -> Figure:
    """The figure that a block describes. An indented line continues the one above."""
    said = re.fullmatch(
        r"script: (.+)\nalt: (.+)\ncaption: (.+)\n", re.sub(r"\n +", " ", block.code)
    )
    if not said:
        raise BookError(f"{path}:{block.line}: a figure block holds script:, alt: and caption:")
    script, alt, caption = said.groups()
    if not (ROOT / script).is_file():
        raise BookError(f"{path}:{block.line + 1}: there is no script {script}")
    return Figure(script, (ROOT / script).read_text("utf-8"), alt, caption)


def draw(figure: Figure) -> str:
    """The figure as SVG."""
    plt.switch_backend("agg")
    try:
        with plt.rc_context(fname=STYLE), sessions.as_a_reader() as names:
            exec(compile(figure.code, figure.script, "exec"), names)
            for ax in plt.gcf().axes or [plt.gca()]:
                if ax.axison and not (ax.get_xlabel() and ax.get_ylabel()):
                    raise ValueError("an axis has no label")
            # pyplot's own savefig would draw it once more afterwards.
            plt.gcf().savefig(picture := io.StringIO(), format="svg", metadata={"Date": None})
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        line = next((x.lineno for x in reversed(frames) if x.filename == figure.script), 1)
        raise BookError(f"{figure.script}:{line}: the figure raised {error!r}") from error
    finally:
        plt.close("all")
    return picture.getvalue()


def publish(svg: str, name: str, alt: str, caption: str, files: dict[str, str]) -> str:
    """Add both versions to the files that go beside the page, and return the Markdown for them."""
    if "#000000" in svg or not any(colour in svg for colour in DARK):
        raise BookError(f"a figure must use only colours that have a dark twin: {alt}")
    files[f"{name}.svg"] = svg
    files[f"{name}-dark.svg"] = re.sub("|".join(DARK), lambda found: DARK[found[0]], svg)
    size = re.search(r'width="([\d.]+)pt" height="([\d.]+)pt"', svg)
    assert size, "Matplotlib states the size of its pictures"
    width, height = (round(1.45 * float(points)) for points in size.groups())
    images = "".join(
        f'<img src="{name}{suffix}.svg#only-{scheme}" alt="{html.escape(alt)}" '
        f'width="{width}" height="{height}">'
        for suffix, scheme in (("", "light"), ("-dark", "dark"))
    )
    return framed(f"<div>{images}</div>", caption)


def framed(picture: str, caption: str) -> str:
    return (
        f'\n<figure markdown="1">\n{picture}\n'
        f'<figcaption markdown="span">{caption}</figcaption>\n</figure>\n'
    )
