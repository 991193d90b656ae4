# /// script
# requires-python = ">=3.11"
# dependencies = ["apsides", "pandas>=2.2,<4", "skyfield>=1.53,<2"]
# [tool.uv.sources]
# apsides = { path = "../..", editable = true }
# ///
"""Times read_mpc beside Skyfield on generated rows: uv run tests/benchmarks/reading.py

Each reader runs in a process of its own, so that its peak memory is its own. Needs Linux.
"""

import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2]))
from tests.library.mpc_samples import planet_row

READERS = {
    "Apsides": ("from apsides import read_mpc", "read_mpc(file).orbits.e"),
    "Skyfield": (
        "from skyfield.data.mpc import load_mpcorb_dataframe",
        "load_mpcorb_dataframe(file).eccentricity",
    ),
}
SCRIPT = """
import pathlib, re, sys, time
{}
start, file = time.perf_counter(), open(sys.argv[1], "rb")
e = {}
peak = re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1]
print(time.perf_counter() - start, int(peak) * 1024 / 1e6, e.sum())
"""

print(f"skyfield {version('skyfield')}, pandas {version('pandas')}\n")
print("| Rows | `read_mpc` | Skyfield's `load_mpcorb_dataframe` |\n| --- | --- | --- |")
for count in (150_000, 500_000, 1_500_000):
    elements = np.random.default_rng(0).uniform(0.1, [360, 360, 360, 40, 0.9, 50], (count, 6))
    with tempfile.NamedTemporaryFile("w") as file:
        for i, row in enumerate(elements.tolist()):
            file.write(planet_row(f"{i:07}", f"({i % 999_999 + 1}) 2001 AB{i % 500}", *row))
        file.flush()
        cells = []
        for lines in READERS.values():
            output = subprocess.check_output(
                [sys.executable, "-c", SCRIPT.format(*lines), file.name]
            )
            seconds, megabytes, total = map(float, output.split())
            assert np.isclose(total, elements[:, 4].sum())
            cells.append(f"{seconds:.1f} s, {megabytes:,.0f} MB")
    print(f"| {count:,} | {' | '.join(cells)} |", flush=True)
