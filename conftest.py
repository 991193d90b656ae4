"""What the doctests need: those of README.md, of the pages in docs/, and of the docstrings."""

import contextlib
import os
import sys

import pytest

collect_ignore = ["docs/notebooks", "figures", "tests/benchmarks"]  # scripts, which run on import
os.environ["MPLBACKEND"] = "agg"  # which opens no window


@pytest.fixture(autouse=True)
def as_a_reader(request, tmp_path_factory):
    """A doctest starts in an empty folder, and a docstring's has none of its module's names."""
    if not isinstance(request.node, pytest.DoctestItem):
        yield
        return
    request.node.dtest.globs = {"__name__": "__main__"}
    with contextlib.chdir(tmp_path_factory.mktemp("doctest")):
        yield
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")
