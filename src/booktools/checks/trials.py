"""Runs a worked example on other givens than its own, as a reader would."""

import ast
import contextlib
import functools
import inspect
import io
import pickle
import re
import signal
import warnings
import zlib
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, NoReturn

import numpy as np

from booktools import BookError
from booktools.browser.limits import Values
from booktools.checks import ranges, sessions, source

_SECONDS = 20  # of processor time, after which a script counts as never ending


class Script(NamedTuple):
    """A worked example, or a solution that defines a function."""

    path: str
    line: int
    code: str
    stated: source.Block | None  # its range


def scripts(text: str, path: str) -> Iterator[Script]:
    stated = [x for x in source.blocks(text) if x.language == "range"]
    for example in source.examples(text):
        yield Script(path, example.blocks[0].line, sessions.script(example), example.stated)
    for blocks in source.solutions(text):
        own = (x for x in blocks if x in stated)
        for block in blocks:
            if block.language == "pycon" and re.search(r"^>>> def ", block.code, re.M):
                yield Script(path, block.line, sessions.code(block.code), next(own, None))


def call(function: Callable[..., Any], values: Values) -> Any:
    """The function's result, given those of the values that it names."""
    return function(**{name: values[name] for name in inspect.signature(function).parameters})


class Trial:
    """A script cut in two after its givens, so that others can take their place.

    A quick answer has no closing assert. In its place, `unseen` checks the script's variables.
    """

    def __init__(self, script: Script, unseen: Callable[..., None] | None = None) -> None:
        self.place = f"{script.path}:{script.line}"
        imports, mark, rest = script.code.partition(sessions.GIVEN)
        givens, _, steps = rest.partition("\n\n")
        if not (mark and script.stated):
            self._fail("it needs a range block, and its givens under '# Given'")
        self.range = ranges.parse(script.stated, script.path)
        self._slips = script.stated.code.partition("\n---\n")[2].splitlines()
        self._unseen = unseen
        self.seed = zlib.crc32(givens.encode())
        self._head, self._steps = imports + givens, ast.parse(steps)
        self._compiled = compile(self._steps, self.place, "exec")
        names = _assigned(ast.parse(givens))
        self.givens = {k: x for k, x in self._start({}).items() if k in names}

        if not all(isinstance(x, ast.Import | ast.ImportFrom) for x in ast.parse(imports).body):
            self._fail("only imports may come before '# Given'")
        if names != set(self.range.names):
            self._fail(f"its givens are {sorted(names)}, and its range has {self.range.names}")
        if again := names & _assigned(self._steps):
            self._fail(f"the steps assign to the givens {sorted(again)}")
        if not self.range.holds(self.givens):
            self._fail("its own givens are outside its range")

    def check_inside(self, count: int) -> None:
        """In its range, it runs to the end with every assert true."""
        drawn = self.range.inside(count, self.givens, self.seed)
        for values in {pickle.dumps(x): x for x in drawn}.values():  # each different set once
            if error := self._attempt(values, "error"):
                self._fail(f"it stops inside its range, at {values}: {error!r}")

    def check_outside(self) -> None:
        """Outside its range, it passes its asserts or stops with a message."""
        for values in self.range.outside(self.givens, self.seed):
            error = self._attempt(values, "ignore")
            if isinstance(error, NameError):
                self._fail(f"it has a mistake that shows at {values}: {error!r}")
            if error and not str(error):
                self._fail(f"it stops with no message at {values}: {error!r}")

    def check_slips(self) -> None:
        """With each change that is listed below the range's dashes, it says the words beside it."""
        for line in self._slips:
            change, _, words = (x.strip() for x in line.partition("#"))
            names = self._start({})
            exec(change, names)
            printed, error = self._run({k: names[k] for k in self.givens}, "always")
            if not words or words not in (said := f"{printed}{error or ''}"):
                self._fail(f"with {change} it should say {words!r}, and says:\n{words and said}")

    def check_that_it_can_fail(self) -> None:
        """Its last assert notices a result that is wrong by one part in a thousand."""
        before, check, used = self._last_check()
        names = self._start({})
        with sessions.as_a_reader(), contextlib.redirect_stdout(io.StringIO()):
            exec(compile(ast.Module(before, []), self.place, "exec"), names)
            check(names)
            for name in sorted(used & _assigned(self._steps)):
                try:
                    check(names | {name: _spoilt(names[name])})
                except AssertionError:
                    return
                except (KeyError, TypeError, ValueError, AttributeError):
                    continue  # not a number
        self._fail("its last assert passes when any one of the results in it is spoilt")

    def _last_check(self) -> tuple[list[ast.stmt], Callable[[Values], object], set[str]]:
        """The steps before it, the check itself, and the names that it uses."""
        body = self._steps.body
        if self._unseen:
            used = inspect.signature(self._unseen).parameters
            return body, functools.partial(call, self._unseen), set(used)
        last = max((i for i, x in enumerate(body) if isinstance(x, ast.Assert)), default=-1)
        if last < 0 or not getattr(body[last], "msg", None):
            self._fail("it needs a last assert, with a message, outside any loop or function")
        check = compile(ast.Module([body[last]], []), self.place, "exec")
        return body[:last], functools.partial(exec, check), set(check.co_names)

    def _start(self, values: Values) -> Values:
        names: Values = {"__name__": "__main__"}
        exec(self._head, names)
        return names | values

    def _attempt(self, values: Values, on_warning: Any) -> Exception | None:
        printed, error = self._run(values, on_warning)
        if not error and re.search(r"\bnan\b", printed):
            self._fail(f"it prints nan and goes on to the end at {values}")
        return error

    def _run(self, values: Values, on_warning: Any) -> tuple[str, Exception | None]:
        """What the script prints, its warnings included, and the error that stops it."""
        with sessions.as_a_reader(), contextlib.redirect_stdout(io.StringIO()) as printed:
            warnings.simplefilter("always")
            warnings.simplefilter(on_warning, RuntimeWarning)
            warnings.showwarning = lambda message, *_, **__: print(message)
            try:
                with _time_limit():
                    exec(self._compiled, names := self._start(values))
            except TimeoutError:
                self._fail(f"it does not end at {values}")
            except Exception as error:
                return printed.getvalue(), error
            try:
                if self._unseen:
                    call(self._unseen, names)
            except Exception as error:  # no reader is told of this, so it may never happen
                self._fail(f"its answer fails the unseen check at {values}: {error!r}")
        return printed.getvalue(), None

    def _fail(self, why: str) -> NoReturn:
        raise BookError(f"{self.place}: {why}")


def _assigned(tree: ast.AST) -> set[str]:
    """The names that a script assigns, outside its functions and comprehensions."""
    if isinstance(tree, ast.Name) and isinstance(tree.ctx, ast.Store):
        return {tree.id}
    if isinstance(tree, ast.FunctionDef | ast.Lambda | ast.comprehension):
        return set()
    return set().union(*map(_assigned, ast.iter_child_nodes(tree)))


def _spoilt(value: Any) -> Any:
    wrong = np.array(value, float) * 1.001
    return type(value)(wrong.tolist()) if type(value) in (list, tuple, float) else wrong


@contextlib.contextmanager
def _time_limit() -> Iterator[None]:
    def stop(*_: object) -> NoReturn:
        raise TimeoutError

    if not hasattr(signal, "setitimer"):  # Windows
        yield
        return
    previous = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
