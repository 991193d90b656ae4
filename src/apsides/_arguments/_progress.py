"""A progress bar for long work."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_DELAY = 2.0  # seconds of work before a bar appears unasked


@contextmanager
def progress(title: str, wanted: bool | None = None) -> Iterator[Callable[[float], None]]:
    """Gives a function to call with the share that is done.

    Unless `wanted` says yes or no, the bar is shown only on a terminal or in a notebook.
    """
    watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    if not (watched if wanted is None else wanted):
        yield lambda share: None
        return
    from tqdm import tqdm  # type: ignore[import-untyped]

    class Bar(tqdm):  # type: ignore[misc]
        monitor_interval = 0  # a browser has no threads

    form = "{l_bar}{bar}| {elapsed}"
    delay = 0 if wanted else _DELAY
    with Bar(desc=title, total=1, bar_format=form, delay=delay, leave=wanted, miniters=0) as bar:
        yield lambda share: bar.update(min(max(share, bar.n), 1) - bar.n)
