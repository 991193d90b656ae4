import io
import sys

import numpy as np
import pytest

import apsides as ap

plt = pytest.importorskip("matplotlib.pyplot")
plt.switch_backend("agg")


@pytest.fixture(autouse=True)
def closed_afterwards():
    with np.errstate(all="warn"):
        yield
    plt.close("all")


@pytest.mark.parametrize("e", [0, 0.5, 0.999, 0.999999, 1, 1.001, 30])
def test_the_line_is_on_the_conic_and_has_no_corner(e):
    ax = plt.subplots()[1]
    assert ap.plot.orbit(ap.Orbit.from_elements(mu=3, q=2, e=e, argp=1), ax=ax) is ax
    z = ax.lines[0].get_xydata() @ [1, 1j] * np.exp(-1j)
    np.testing.assert_allclose(abs(z) + e * z.real, 2 * (1 + e), rtol=1e-8)
    sides = np.diff(np.append(z, z[1]) if e < 1 else z)
    assert np.degrees(abs(np.angle(sides[1:] / sides[:-1]))).max() < 2
    assert len(z) < 2000


def test_marks_for_apsides_body_and_focus():
    orbit = ap.Orbit.from_elements(mu=1, a=2, e=0.5)
    _, apsides, body, focus = ap.plot.orbit(orbit, [0, orbit.period / 2], label="x").lines
    np.testing.assert_allclose(apsides.get_xydata(), [[1, 0], [-3, 0]])
    np.testing.assert_allclose(body.get_xydata(), [[1, 0], [-3, 0]], atol=1e-14)
    assert focus.get_xydata().tolist() == [[0, 0]]


@pytest.mark.parametrize("speed", [0, 1, 2])
def test_straight_paths(speed):
    orbit = ap.Orbit.from_state([0, 2], [0, speed], mu=1)
    x, y = ap.plot.orbit(orbit).lines[0].get_data()
    assert abs(x).max() < 1e-13
    assert y.min() == pytest.approx(0)
    assert y.max() > 2 - 1e-12


def test_three_dimensions_arrays_and_reach():
    orbits = ap.Orbit.from_elements(mu=1, q=1, e=[0.9, np.nan, 2], inc=np.pi / 4)
    ax = ap.plot.orbit(orbits, reach=5, apsides=False, focus=False)
    assert (ax.name, len(ax.lines)) == ("3d", 2)
    for line in ax.lines:
        points = np.array(line.get_data_3d())
        np.testing.assert_allclose(points[1], points[2])
        assert np.linalg.norm(points, axis=0).max() == pytest.approx(5)
    with pytest.raises(ValueError, match="reach must be at least q"):
        ap.plot.orbit(orbits, reach=0.5)


def test_a_list_of_orbits_of_every_origin():
    flat = ap.Orbit.from_state([1, 0], [0, -1], mu=1)
    tilted = ap.Orbit.from_elements(mu=2, q=[[2, np.nan], [3, 4]], e=0, inc=1)
    ax = ap.plot.orbit([flat, tilted], apsides=False, focus=False, label=list("abcde"))
    assert ax.get_legend_handles_labels()[1] == list("abde")
    assert len({line.get_color() for line in ax.lines}) == 4
    for line, radius in zip(ax.lines, [1, 2, 3, 4], strict=True):
        np.testing.assert_allclose(np.linalg.norm(line.get_data_3d(), axis=0), radius)
    ax = ap.plot.orbit((flat, flat), label="both")
    assert (ax.name, ax.get_legend_handles_labels()[1]) == ("rectilinear", ["both"])
    with pytest.raises(TypeError, match="got str at index 1"):
        ap.plot.orbit([flat, "Mars"])
    with pytest.raises(ValueError, match="each of the 2 orbits"):
        ap.plot.orbit([flat, flat], label=["one"])


def test_convergence():
    errors = ap.plot.convergence(ap.methods.barker_newton(4, 2), 1.0).lines[0].get_ydata()
    assert errors[:2] == pytest.approx([1, 1 / 3])
    assert errors[-1] > 0


def test_without_matplotlib_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match="extra 'plot'"):
        ap.plot.orbit(ap.Orbit.from_elements(mu=1, q=1, e=0))


@pytest.mark.filterwarnings("error")
def test_names_in_the_sky_are_drawn_as_they_are():
    names = ["a$^$b", "_QC0000"]
    rows = "".join(f"{x},{i + 2},0.1,10,20,30,2461000.5,2461000.5\n" for i, x in enumerate(names))
    catalog = ap.read_elements("name,q,e,i,om,w,tp,epoch\n" + rows)
    ax = ap.plot.sky(ap.ephemeris(catalog, 2461000.5))
    with plt.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(drawn := io.StringIO(), format="svg")
    assert all(f"{name}</text>" in drawn.getvalue() for name in names)
