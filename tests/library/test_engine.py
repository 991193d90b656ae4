import multiprocessing
import os
import subprocess
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import apsides as ap
from apsides._engine import blocks
from apsides._engine.run import run
from apsides._kernels import primitives, propagate
from tests.library import exact


@pytest.fixture(params=["numpy", "numba"])
def engine(request, monkeypatch):
    pytest.importorskip(request.param)
    monkeypatch.setenv("APSIDES_ENGINE", request.param)


def python(script, **variables):
    environment = os.environ | {"APSIDES_ENGINE": ""} | variables
    done = subprocess.run(
        [sys.executable, "-c", script], env=environment, capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def forks(x, y):
    total = x + y
    if x < 0.5:
        return (total * 2 if y < 0.5 else -total), 7.0, x
    return (total * total if y < 0.1 else total), total, total


@pytest.mark.parametrize(
    "shape", [(1,), (8192,), (8193,), (12_289,), (70_001,), (3, 13_000), (3000, 7), (2, 3, 2000)]
)
def test_branches_and_blocks_put_each_row_in_its_place(shape, engine):
    rng = np.random.default_rng(0)
    x, y = rng.uniform(size=shape[::-1]).T, rng.uniform(size=shape[-1])
    low, total = x < 0.5, x + y
    first = np.where(low, np.where(y < 0.5, 2 * total, -total), np.where(y < 0.1, total**2, total))
    expected = first, np.where(low, 7, total), np.where(low, x, total)
    np.testing.assert_array_equal(run(forks, x=x, y=y), expected)


def test_a_kernel_is_plain_python_and_the_engine_does_what_it_says():
    for v in ((0.0, 1.1), (0.4, 2.0), (-0.1, 0.0)):
        plain = propagate.propagate((1.0, 0.0), v, 3.0, 1.0)
        np.testing.assert_array_equal(plain, ap.propagate([1, 0], v, 3, mu=1))


def elementary(x, y):
    return primitives.atan2(y, x), primitives.asinh(x), primitives.rough_cbrt(abs(x))


def test_the_elementary_functions(engine):
    rng, mp = np.random.default_rng(1), exact.mp
    sizes = 10 ** np.concatenate([rng.uniform(-3, 3, 500), rng.uniform(-320, 307, 100)])
    x, y = rng.normal(size=(2, 600)) * sizes
    angle, asinh, cbrt = run(elementary, x=x, y=y)
    assert exact.worst(angle, list(map(mp.atan2, y, x))) < 2
    assert exact.worst(asinh, list(map(mp.asinh, x))) < 2
    np.testing.assert_allclose(cbrt, np.cbrt(abs(x)), rtol=1e-5)
    zeros = np.array([0.0, -0.0, 1, -1])
    np.testing.assert_array_equal(
        run(elementary, x=zeros[:, None], y=zeros)[0], np.arctan2(zeros, zeros[:, None])
    )


def test_memory_does_not_grow_with_broadcast_or_narrow_inputs(engine):
    M, e = np.ones((2000, 5000), np.float32), np.linspace(0, 2, 5000)
    ap.true_anomaly(1, e)
    tracemalloc.start()
    result = ap.true_anomaly(M, e)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak - result.nbytes < 64e6


@pytest.mark.parametrize("tilt", [{}, {"inc": 0.4, "node": 2}])
def test_a_huge_array_of_orbits_keeps_nothing_for_each(tilt, engine):
    orbits = ap.Orbit.from_elements(mu=1, q=1, e=np.linspace(0, 2, 2_000_000), argp=1, **tilt)
    orbits[::7].state(3)
    tracemalloc.start()
    r, v = orbits.state(3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak - r.nbytes - v.nbytes < 64e6
    np.testing.assert_allclose((r[::999], v[::999]), orbits[::999].state(3), atol=1e-14)


def solved(seed):
    rng = np.random.default_rng(seed)
    M, e = rng.uniform(0, 6, 150_000), rng.uniform(0, 1, 150_000)
    E = ap.eccentric_anomaly(M, e)
    return np.abs(E - e * np.sin(E) - M).max()


def test_several_threads_at_once(engine):
    with ThreadPoolExecutor(6) as pool:
        assert max(pool.map(solved, range(12))) < 1e-14


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_after_a_fork(engine):
    solved(0)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert max(pool.map_async(solved, range(4)).get(60)) < 1e-14


def test_the_cap_on_threads(monkeypatch):
    pytest.importorskip("numba")
    monkeypatch.setenv("APSIDES_ENGINE", "numba")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(4), raising=False)
    started, start = [], threading.Thread.start
    monkeypatch.setattr(blocks.threading.Thread, "start", lambda x: started.append(start(x)))
    for cap, helpers in (("1", 0), ("3", 2), ("", 3)):
        monkeypatch.setenv("APSIDES_THREADS", cap)
        started.clear()
        assert solved(0) < 1e-14
        assert len(started) == helpers


@pytest.mark.parametrize(("name", "value"), [("ENGINE", "gpu"), ("THREADS", "0"), ("THREADS", "x")])
def test_a_bad_setting_is_named(name, value, monkeypatch):
    monkeypatch.setenv(f"APSIDES_{name}", value)
    with pytest.raises(ValueError, match=f"APSIDES_{name}.*{value}"):
        ap.stumpff([1, 2])


def test_small_calls_load_nothing_but_numpy():
    script = """
import sys, apsides as ap
ap.propagate([1, 0], [0, 1], range(20_000), mu=1), ap.Orbit.from_elements(mu=1, q=1, e=2).state(1)
print(*{"numba", "scipy", "matplotlib", "astropy", "pandas"} & set(sys.modules))"""
    assert python(script) == []


def test_without_numba_large_calls_work_and_forcing_it_names_the_extra():
    script = """
import os, sys
sys.modules["numba"] = None
import apsides as ap
print(ap.parabolic_anomaly([12] * 200_000)[-1].round(12))
os.environ["APSIDES_ENGINE"] = "numba"
try: ap.parabolic_anomaly([1])
except ImportError as error: print(error)"""
    output = python(script)
    assert output[0] == "3.0"
    assert "'fast'," in output


def test_a_large_call_compiles_once_and_survives_a_damaged_or_unwritable_cache(tmp_path):
    pytest.importorskip("numba")
    script = """
import apsides as ap
from numba.core import event
with event.install_recorder("numba:run_pass") as passes:
    print(ap.parabolic_anomaly([12] * 200_000)[-1].round(12), bool(passes.buffer))"""
    assert python(script, NUMBA_CACHE_DIR=str(tmp_path)) == ["3.0", "True"]
    assert python(script, NUMBA_CACHE_DIR=str(tmp_path)) == ["3.0", "False"]
    for file in tmp_path.rglob("*.nb?"):
        file.write_text("damaged")
    assert python(script, NUMBA_CACHE_DIR=str(tmp_path)) == ["3.0", "True"]
    # No user, not even root, can make a folder inside a file.
    assert python(script, NUMBA_CACHE_DIR=str(file / "cache")) == ["3.0", "True"]
