# /// script
# requires-python = ">=3.11"
# dependencies = [
#     "apsides[fast]", "adam-core>=0.6,<0.7", "exoplanet-core>=0.3,<0.4", "kepler.py==0.0.7",
#     "skyfield>=1.53,<2", "spiceypy>=6,<9",
# ]
# [tool.uv.sources]
# apsides = { path = "../..", editable = true }
# ///
"""Times Apsides beside its peers, in one run: uv run tests/benchmarks/speed.py

Each figure is the best of several rounds. The rivals take turns within a round, so a busy moment
on the machine falls on all of them. Their answers are compared before anything is timed.
"""

import os
import platform
import subprocess
import sys
import tempfile
import time
import tracemalloc
from importlib.metadata import version

import exoplanet_core
import kepler
import numpy as np
import spiceypy
from adam_core._rust import propagate_2body_numpy
from skyfield.keplerlib import propagate as skyfield_propagate

import apsides as ap

WAYS = "numpy", "numba"
rng = np.random.default_rng(1)


def on(way, work, threads=""):
    def call():
        os.environ.update(APSIDES_ENGINE=way, APSIDES_THREADS=str(threads))
        return work()

    return call


def best(calls, count, rounds=15):
    """Nanoseconds per element for each call."""
    times = np.empty((rounds + 1, len(calls)))
    for row in times:
        for i, call in enumerate(calls):
            start = time.perf_counter()
            call()
            row[i] = time.perf_counter() - start
    return times[1:].min(axis=0) / count * 1e9


def repeated(work, count=2000):
    def call():
        for _ in range(count):
            work()

    return call


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def heading(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def race(title, name, peer, ours, count, threads=""):
    theirs, *times = best([peer, *(on(way, ours, threads) for way in WAYS)], count, rounds=40)
    row(title, f"{name}, {theirs:,.0f} ns", *(f"{t:.1f} ns ({theirs / t:.1f}×)" for t in times))


def states(e):
    """Random states of the given eccentricities, and steps of up to some 30 radians."""
    n = len(e)
    angles = dict(zip(("inc", "node", "argp"), rng.uniform(0, np.pi, (3, n)), strict=True))
    orbits = ap.Orbit.from_elements(mu=1.0, q=rng.uniform(0.5, 2, n), e=e, **angles)
    return *orbits.state(rng.uniform(-30, 30, n)), rng.uniform(-30, 30, n)


def beside_the_peers():
    heading("Work", "Peer", "NumPy alone", "Compiled")
    n = 10**6
    M, e = rng.uniform(0, 2 * np.pi, n), rng.uniform(0, 1, n)
    assert np.allclose(ap.eccentric_anomaly(M, e), kepler.solve(M, e))
    assert np.allclose(np.cos(ap.true_anomaly(M, e)), exoplanet_core.kepler(M, e)[1], atol=1e-5)
    race("`eccentric_anomaly`, 10⁶ random (M, e), one thread", "kepler.py",
         lambda: kepler.solve(M, e), lambda: ap.eccentric_anomaly(M, e), n, 1)  # fmt: skip
    race("`true_anomaly`, the same", "exoplanet-core",
         lambda: exoplanet_core.kepler(M, e), lambda: ap.true_anomaly(M, e), n, 1)  # fmt: skip

    n = 200_000
    r, v, dt = states(rng.uniform(0, 0.95, n))
    packed, mu = np.hstack([r, v]), np.ones(n)
    assert np.allclose(
        np.hstack(ap.propagate(r, v, dt, mu=mu)), propagate_2body_numpy(packed, dt, mu)
    )
    race("`propagate`, 2 × 10⁵ random bound states, all cores", "adam-core",
         lambda: propagate_2body_numpy(packed, dt, mu), lambda: ap.propagate(r, v, dt, mu=mu),
         n)  # fmt: skip

    r, v, t = r[0], v[0], np.linspace(0, 300, 20_000)
    assert np.allclose(ap.propagate(r, v, t, mu=1.0).r, skyfield_propagate(r, v, 0.0, t, 1.0)[0].T)
    race("One orbit at 2 × 10⁴ times", "Skyfield",
         lambda: skyfield_propagate(r, v, 0.0, t, 1.0), lambda: ap.propagate(r, v, t, mu=1.0),
         len(t))  # fmt: skip

    heading("One call", "Peer", "Apsides", "Apsides ÷ peer")
    state, M, e = packed[0], M[:100], e[:100]
    assert np.allclose(np.hstack(ap.propagate(r, v, 3.0, mu=1.0)), spiceypy.prop2b(1.0, state, 3.0))
    for title, name, *calls in [
        ("`eccentric_anomaly`, one value", "kepler.py",
         lambda: kepler.solve(1.0, 0.5), lambda: ap.eccentric_anomaly(1.0, 0.5)),
        ("`propagate`, one state", "SpiceyPy",
         lambda: spiceypy.prop2b(1.0, state, 3.0), lambda: ap.propagate(r, v, 3.0, mu=1.0)),
        ("`eccentric_anomaly`, 100 values", "kepler.py",
         lambda: kepler.solve(M, e), lambda: ap.eccentric_anomaly(M, e)),
    ]:  # fmt: skip
        theirs, ours = best([on("", repeated(call)) for call in calls], 2000) / 1000
        row(title, f"{name}, {theirs:.2f} µs", f"{ours:.2f} µs", f"{ours / theirs:.1f}")


def regimes():
    n = 200_000
    ordinary = rng.uniform(0, 0.95, n)
    near = 1 + rng.choice([-1, 1], n) * 10 ** rng.uniform(-15, -3, n)
    batches = {
        "Ordinary ellipses": ordinary,
        "Hyperbolas": 1 + 10 ** rng.uniform(-2, 2, n),
        "Near-parabolic, both sides mixed": near,
        "Ellipses, with 1 row in 1,000 near-parabolic": np.where(
            np.arange(n) % 1000, ordinary, near
        ),
    }
    heading(
        "Batch of 2 × 10⁵, one thread",
        "`true_anomaly`, NumPy",
        "compiled",
        "`propagate`, NumPy",
        "compiled",
    )
    M, calls = rng.uniform(0, 2 * np.pi, n), []
    for e in batches.values():
        r, v, dt = states(e)
        for work in (
            lambda e=e: ap.true_anomaly(M, e),
            lambda r=r, v=v, dt=dt: ap.propagate(r, v, dt, mu=1.0),
        ):
            calls += [on(way, work, 1) for way in WAYS]
    times = best(calls, n, rounds=50).reshape(len(batches), -1)
    for title, mine in zip(batches, times, strict=True):
        row(title, *(f"{t:.0f} ns ({t / t0:.2f})" for t, t0 in zip(mine, times[0], strict=True)))


def scaling():
    heading("`propagate`, all cores", "10⁶ states", "10⁷ states", "Memory beyond the result at 10⁷")
    r, v, _ = states(rng.uniform(0, 0.95, 10_000))
    dates = np.linspace(1, 30, 1000)
    for way in WAYS:
        small, large = (
            on(way, lambda n=n: ap.propagate(r[:n, None], v[:n, None], dates, mu=1.0))
            for n in (1000, 10_000)
        )
        # Ten small results are kept at once, so that both timings pay for as much fresh memory.
        times = best([lambda small=small: [small() for _ in range(10)], large], 1e7)
        tracemalloc.start()
        result = large()
        extra = tracemalloc.get_traced_memory()[1] - 2 * result.r.nbytes
        tracemalloc.stop()
        row(way, *(f"{t:.0f} ns" for t in times), f"{extra / 1e6:.0f} MB")


def first_calls():
    def seconds(setup, work, **variables):
        script = (
            f"import time; {setup}; t = time.perf_counter(); {work}; print(time.perf_counter() - t)"
        )
        environment = os.environ | {"APSIDES_ENGINE": "", "APSIDES_THREADS": ""} | variables
        return float(subprocess.check_output([sys.executable, "-c", script], env=environment))

    heading("In a new process", "Time")
    row(
        "`import apsides`, after NumPy",
        f"{min(seconds('import numpy', 'import apsides') for _ in range(5)) * 1e3:.0f} ms",
    )
    setup = "import numpy as np, apsides as ap; x = np.linspace(0, 1, 10**5)"
    row(
        "First `propagate` of one state",
        f"{seconds(setup, 'ap.propagate([1, 0], [0, 1], 1, mu=1)') * 1e3:.0f} ms",
    )
    for name, work in [
        ("eccentric_anomaly", "ap.eccentric_anomaly(x, 0.5)"),
        ("propagate", "ap.propagate([1, 0, 0], [0, 1, 0], x + 1, mu=1)"),
    ]:
        with tempfile.TemporaryDirectory() as cache:
            cold, warm = (seconds(setup, work, NUMBA_CACHE_DIR=cache) for _ in range(2))
        row(f"First large `{name}`", f"{cold:.1f} s if it must compile, then {warm:.1f} s")


if __name__ == "__main__":
    packages = "numpy", "numba", "kepler.py", "exoplanet-core", "adam-core", "skyfield", "spiceypy"
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    print(", ".join(f"{name} {version(name)}" for name in packages))
    for part in (beside_the_peers, regimes, scaling, first_calls):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
