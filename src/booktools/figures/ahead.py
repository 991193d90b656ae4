"""Draws figures on the other cores, ahead of the pages that need them: they are half a build."""

import multiprocessing
import os
from concurrent.futures import Future, ProcessPoolExecutor

from booktools import figures
from booktools.checks import source

_FEW = 10  # for fewer, starting the processes takes longer than it saves
_begun: dict[figures.Figure, Future[str]] = {}


def begin(pages: dict[str, str]) -> None:
    """Start on the figures of these pages, given by path and text."""
    blocks = [(x, path) for path, text in pages.items() for x in source.blocks(text)]
    wanted = [figures.read(x, path) for x, path in blocks if x.language == "figure"]
    if len(wanted) >= _FEW:
        workers = min(os.cpu_count() or 1, 4)
        pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"))
        _begun.update({x: pool.submit(figures.draw, x) for x in wanted})
        pool.shutdown(wait=False)  # once these are done


def drawn(figure: figures.Figure) -> str:
    begun = _begun.pop(figure, None)
    return begun.result() if begun else figures.draw(figure)


def abandon() -> None:
    while _begun:
        _begun.popitem()[1].cancel()
