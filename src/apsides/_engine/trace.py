"""Records what a kernel does, by running it on symbols."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

OPERATORS = {"add": "+", "sub": "-", "mul": "*", "truediv": "/"}
COMPARISONS = {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!="}

# For each argument of a kernel: None for a number, or the type and length of a tuple of numbers.
Signature = tuple[tuple[type, int] | None, ...]


class Symbol:
    """One value in a kernel: an input, or an operation on earlier symbols and constants."""

    def __init__(self, tracer: _Tracer, index: int, operation: str, operands: Sequence[Operand]):
        self.tracer, self.index, self.operation, self.operands = tracer, index, operation, operands

    def record(self, operation: str, *operands: Operand) -> Symbol:
        return self.tracer.symbol(operation, operands)

    def __bool__(self) -> bool:
        return self.tracer.decide(self)

    def __hash__(self) -> int:
        return self.index

    def __repr__(self) -> str:
        return f"x{self.index}"


Operand = Symbol | float


def _operator(name: str, reflected: bool = False) -> Callable[..., Symbol]:
    def method(self: Symbol, *others: Operand) -> Symbol:
        return self.record(name, *((*others, self) if reflected else (self, *others)))

    return method


for _name in (*OPERATORS, *COMPARISONS, "neg", "abs"):
    setattr(Symbol, f"__{_name}__", _operator(_name))
for _name in OPERATORS:
    setattr(Symbol, f"__r{_name}__", _operator(_name, reflected=True))


class _Tracer:
    """Keeps one symbol for each distinct expression, and answers the kernel's `if`s."""

    def __init__(self) -> None:
        self.symbols: dict[str, Symbol] = {}
        self.answers: dict[Symbol, bool] = {}

    def symbol(self, operation: str, operands: Sequence[Operand]) -> Symbol:
        operands = [x if isinstance(x, Symbol) else float(x) for x in operands]
        key = f"{operation}{operands}"
        if key not in self.symbols:
            self.symbols[key] = Symbol(self, len(self.symbols), operation, operands)
        return self.symbols[key]

    def decide(self, condition: Symbol) -> bool:
        if condition not in self.answers:
            raise _Fork(condition)
        return self.answers[condition]


class _Fork(Exception):
    """The kernel reached an `if` whose answer has not been chosen."""


class Segment(NamedTuple):
    """Straight-line work, ending in the kernel's results or in a choice of two more segments."""

    steps: list[Symbol]
    needs: set[Symbol]  # earlier values that this segment or those after it read
    results: list[Operand]  # just the condition, if there are branches
    branches: tuple[Segment, ...]  # none, or those for true and for false


class Program(NamedTuple):
    name: str
    inputs: list[Symbol]
    widths: list[int | None]  # for each result: None for a number, or the length of a vector
    root: Segment


def trace(kernel: Callable[..., Any], signature: Signature) -> Program:
    """Run the kernel once down each of its paths."""
    tracer = _Tracer()
    inputs: list[Symbol] = []
    widths: list[int | None] = []

    def argument(form: tuple[type, int] | None) -> Any:
        if form is None:
            inputs.append(tracer.symbol("input", [len(inputs)]))
            return inputs[-1]
        parts = [argument(None) for _ in range(form[1])]
        return getattr(form[0], "_make", tuple)(parts)

    def explore(answers: dict[Symbol, bool], known: set[Symbol]) -> Segment:
        tracer.answers = answers
        try:
            returned = kernel(*arguments)
        except _Fork as fork:
            condition = fork.args[0]
            steps = _steps([condition], known)
            # A comparison is cheaper to repeat than to store.
            later = known | {x for x in steps if x.operation not in COMPARISONS}
            branches = tuple(explore({**answers, condition: x}, later) for x in (True, False))
            return _segment(steps, [condition], branches)
        groups = returned if isinstance(returned, tuple) else (returned,)
        widths[:] = [len(x) if isinstance(x, tuple) else None for x in groups]
        results = flatten(groups)
        return _segment(_steps(results, known), results, ())

    arguments = [argument(form) for form in signature]
    return Program(kernel.__name__, inputs, widths, explore({}, set(inputs)))


def flatten(groups: Iterable[Any]) -> list[Any]:
    return [x for group in groups for x in (group if isinstance(group, tuple) else (group,))]


def symbols_in(operands: Iterable[Operand]) -> list[Symbol]:
    return [x for x in operands if isinstance(x, Symbol)]


def read_by(steps: Iterable[Symbol]) -> set[Symbol]:
    return {x for step in steps for x in symbols_in(step.operands)}


def _steps(wanted: Iterable[Operand], known: set[Symbol]) -> list[Symbol]:
    """What must be computed to get the wanted values from the known, in the kernel's order."""
    found: set[Symbol] = set()
    pending = symbols_in(wanted)
    while pending:
        symbol = pending.pop()
        if symbol not in known and symbol not in found:
            found.add(symbol)
            pending += symbols_in(symbol.operands)
    return sorted(found, key=hash)


def _segment(steps: list[Symbol], results: list[Operand], branches: tuple[Segment, ...]) -> Segment:
    read = read_by(steps) | set(symbols_in(results))
    return Segment(steps, read.union(*(x.needs for x in branches)) - set(steps), results, branches)


_TEMPLATES = {
    **{name: f"({{}} {sign} {{}})" for name, sign in (OPERATORS | COMPARISONS).items()},
    "neg": "(-{})",
    "where": "({1} if {0} else {2})",
    "minimum": "({1} if {1} < {0} else {0})",
    "maximum": "({1} if {1} > {0} else {0})",
}


def expression(operation: str, operands: Sequence[str]) -> str:
    """One step as Python source."""
    if operation in _TEMPLATES:
        return _TEMPLATES[operation].format(*operands)
    return f"{operation}({', '.join(operands)})"
