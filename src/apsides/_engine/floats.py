"""Runs a kernel on one set of Python floats, as a single function with every call written out."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from apsides._engine.trace import Operand, Program, Segment, Signature, expression, symbols_in
from apsides._kernels.primitives import ON_FLOATS

LONGEST_LINE = 400  # keeps nesting well inside what Python's parser allows


def float_function(program: Program, signature: Signature) -> Callable[..., Any]:
    """A function of the kernel's own arguments. It may raise where IEEE gives inf or NaN."""
    names = map(repr, program.inputs)
    lines = [f"def {program.name}({', '.join(f'a{i}' for i in range(len(signature)))}):"]
    for i, form in enumerate(signature):
        lines.append(f"    {_group(names, form and form[1])} = a{i}")
    lines += _lines(program.root, program.widths, "    ")
    namespace: dict[str, Any] = {**ON_FLOATS, "inf": math.inf, "array": np.array}
    exec(compile("\n".join(lines), f"<apsides kernel {program.name}>", "exec"), namespace)
    function: Callable[..., Any] = namespace[program.name]
    return function


def _group(texts: Iterator[str], width: int | None) -> str:
    return next(texts) if width is None else f"({', '.join(next(texts) for _ in range(width))},)"


def _lines(segment: Segment, widths: list[int | None], indent: str) -> Iterator[str]:
    uses = Counter(x for step in segment.steps for x in symbols_in(step.operands))
    uses.update(symbols_in(segment.results))
    kept = set().union(*(branch.needs for branch in segment.branches))
    for step in segment.steps:
        if step.operation in ("minimum", "maximum"):  # these spell their operands twice
            kept.update(symbols_in(step.operands))
    inlined: dict[str, str] = {}

    def text(operand: Operand) -> str:
        return inlined.get(repr(operand), repr(operand))

    for step in segment.steps:
        operands = [text(x) for x in step.operands]
        if step.operation == "multiply_add":
            source = "({} * {} + {})".format(*operands)
        else:
            source = expression(step.operation, operands)
        if uses[step] == 1 and step not in kept and len(source) < LONGEST_LINE:
            inlined[repr(step)] = source
        else:
            yield f"{indent}{step} = {source}"

    results = map(text, segment.results)
    if segment.branches:
        yield f"{indent}if {next(results)}:"
        yield from _lines(segment.branches[0], widths, indent + "    ")
        yield from _lines(segment.branches[1], widths, indent)
    else:
        groups = (f"array({_group(results, x)})" if x else next(results) for x in widths)
        yield f"{indent}return {', '.join(groups)}"
