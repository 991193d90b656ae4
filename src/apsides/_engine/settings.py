"""Which way a call on arrays runs, and on how many threads."""

import numbers
import os
from contextvars import ContextVar
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Literal

from apsides._arguments import warn
from apsides._engine import numpy_way

LARGE = 100_000  # elements; a smaller call never waits for the compiler unless asked to

# The way, or None to go by size; and the cap on threads, or None for every core.
Settings = tuple[ModuleType | None, int | None]

# The open `with` blocks, innermost last. Each thread and each asyncio task sees only its own.
_blocks: ContextVar[tuple[Settings, ...]] = ContextVar("apsides.engine", default=())
_failures: dict[str, Exception] = {}  # once there is one, no call compiles unless asked to
_loading: list[int] = []  # the process of each thread that is loading the compiler


class engine:
    """Choose how calls on arrays run, inside a `with` block.

    Left alone, Apsides compiles only for 100,000 elements or more. Ask for `"numba"` when you
    make many calls on short arrays, as a fit does. Single values always run as Python floats.
    See [Many orbits at once][many-orbits-at-once].

    Blocks nest, and override the environment variables `APSIDES_ENGINE` and `APSIDES_THREADS`.
    What you leave out stays as it is when the block opens. A block holds for the thread or
    asyncio task that opens it and for tasks started inside it, so open one in each worker thread.

    Args:
        name: `"numba"` for compiled code at any size, or `"numpy"` never to compile.
        threads: The most threads that one compiled call may use, 1 or more.

    Raises:
        ImportError: If `"numba"` is asked for and Numba is not installed. If it is there and
            fails, you get its own error; left alone, Apsides would warn once and use NumPy.

    Examples:
        >>> import apsides as ap
        >>> with ap.engine("numpy"):
        ...     print(ap.eccentric_anomaly([1.0, 2.0], 0.5).round(6))
        [1.498701 2.354243]
    """

    def __init__(
        self, name: Literal["numpy", "numba"] | None = None, *, threads: int | None = None
    ) -> None:
        whole = isinstance(threads, numbers.Integral) and threads is not True  # True would mean 1
        if threads is not None and not (whole and threads > 0):
            raise ValueError(f"threads must be a whole number, 1 or more; got {threads!r}")
        self._way = None if name is None else _named(name, "the engine", f"engine({name!r})")
        self._threads = threads and int(threads)

    def __enter__(self) -> None:
        outer = _blocks.get()
        way = self._way or (outer[-1][0] if outer else _way_from_environment())
        threads = self._threads or (outer[-1][1] if outer else _threads_from_environment())
        _blocks.set((*outer, (way, threads)))

    def __exit__(self, *error: object) -> None:
        _blocks.set(_blocks.get()[:-1])


def choose(size: int) -> tuple[ModuleType, int | None]:
    """The way for a call of this size, and the cap on its threads."""
    blocks = _blocks.get()
    way, threads = blocks[-1] if blocks else (_way_from_environment(), _threads_from_environment())
    if way is None and size >= LARGE and not _failures:
        if not isinstance(compiled := _compiled(), Exception):
            return compiled, threads
        if not _absent(compiled):
            give_up(compiled)
    return way or numpy_way, threads


def give_up(error: Exception) -> None:
    """Compiled code has failed: go on with NumPy, unless that code was asked for by name."""
    blocks = _blocks.get()
    if isinstance(error, MemoryError) or (blocks[-1][0] if blocks else _way_from_environment()):
        raise error
    if _failures.setdefault("first", error) is error:
        warn(f"compiled code failed, so NumPy is used instead: {error!r}")


def _named(name: str, setting: str, request: str) -> ModuleType:
    if name not in ("numpy", "numba"):
        raise ValueError(f"{setting} must be 'numpy' or 'numba', or unset; got {name!r}")
    way = numpy_way if name == "numpy" else _compiled()
    if _absent(way):
        raise ImportError(f"{request} needs Numba, from the extra 'fast', or: pip install numba")
    if isinstance(way, Exception):
        raise way
    return way


def _absent(way: object) -> bool:
    return isinstance(way, ModuleNotFoundError) and way.name == "numba"


@cache
def _compiled() -> ModuleType | Exception:
    process = os.getpid()
    if set(_loading) - {process}:  # that thread is not here, and will never give up its locks
        return RuntimeError("this process was forked while another thread was importing Numba")
    _loading.append(process)
    try:
        if import_module("numba").config.DISABLE_JIT:
            return numpy_way
        way = import_module("apsides._engine.numba_way")
        way.self_test()
    except Exception as error:
        return error
    finally:
        _loading.remove(process)
    return way


def _way_from_environment() -> ModuleType | None:
    name = os.environ.get("APSIDES_ENGINE")
    return _named(name, "APSIDES_ENGINE", "APSIDES_ENGINE=numba") if name else None


def _threads_from_environment() -> int | None:
    cap = os.environ.get("APSIDES_THREADS", "").strip()
    if cap and not (cap.isdecimal() and int(cap) > 0):
        raise ValueError(f"APSIDES_THREADS must be a whole number, 1 or more; got {cap!r}")
    return int(cap) if cap else None
