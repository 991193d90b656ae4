"""Gives each value that outlives its segment a row in the workspace.

The workspace is one two-dimensional array. Its first rows hold a block of the inputs, the next
the results, and the next what each segment hands to its branches. Rows from `free` on are scratch.
"""

from __future__ import annotations

from typing import NamedTuple

from apsides._engine.trace import Operand, Program, Segment, Symbol


class Stage:
    """A segment with its rows. If it has branches, its first store is the condition, as 0 or 1."""

    def __init__(self, segment: Segment, rows: dict[Symbol, int], results: range, free: int):
        self.steps = segment.steps
        self.loads = {x: rows[x] for x in sorted(segment.needs, key=hash)}
        self.stores: list[tuple[Operand, int]]
        if segment.branches:
            needed = set().union(*(branch.needs for branch in segment.branches))
            handed = {x: free + 1 + i for i, x in enumerate(x for x in self.steps if x in needed)}
            self.stores = [(segment.results[0], free), *handed.items()]
            rows, free = rows | handed, free + len(self.stores)
        else:
            self.stores = list(zip(segment.results, results, strict=True))
        self.free = free
        self.branches: list[Stage] = [Stage(x, rows, results, free) for x in segment.branches]

    def all(self) -> list[Stage]:
        return [self, *(stage for branch in self.branches for stage in branch.all())]


class Plan(NamedTuple):
    root: Stage
    results: range
    widths: list[int | None]


def plan(program: Program) -> Plan:
    first = len(program.inputs)
    results = range(first, first + sum(width or 1 for width in program.widths))
    rows = {symbol: i for i, symbol in enumerate(program.inputs)}
    return Plan(Stage(program.root, rows, results, results.stop), results, program.widths)
