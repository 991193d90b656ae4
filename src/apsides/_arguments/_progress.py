"""A progress bar for long work."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Any

_DELAY = 2.0  # seconds of work before a bar appears unasked


@contextmanager
def progress(title: str, wanted: bool | None = None) -> Iterator[Callable[[float], None]]:
    """Gives a function to call with the share that is done.

    Unless `wanted` says yes or no, the bar is shown only on a terminal or in a notebook. It is made
    only when it is due, since that costs more than a short call does.
    """
    due, bar = monotonic() + _DELAY, None

    def show(share: float) -> None:
        nonlocal bar
        share = min(max(share, 0.0), 1.0)
        if bar is not None:
            bar.update(max(share - bar.n, 0.0))
        elif wanted or (wanted is None and monotonic() >= due and _is_watched()):
            bar = _bar(title, share)

    try:
        yield show
    finally:
        if bar is not None:
            bar.close()


def _is_watched() -> bool:
    # Standard error may be None, or a logger's stand-in that can only write.
    return "ipykernel" in sys.modules or getattr(sys.stderr, "isatty", lambda: False)()


def _bar(title: str, share: float) -> Any:
    from tqdm import tqdm  # type: ignore[import-untyped]

    class Bar(tqdm):  # type: ignore[misc]
        monitor_interval = 0  # a browser has no threads

    form = "{l_bar}{bar}| {remaining} left"
    return Bar(desc=title, total=1, initial=share, bar_format=form, miniters=0, smoothing=0)
