import pickle

import numpy as np
import pytest

from tests.library.mpc_samples import COMETS, PLANETS, read

comets, planets = read(COMETS), read(PLANETS)


@pytest.mark.parametrize(
    ("catalog", "row", "names"),
    [
        (comets, 0, ["1P/Halley", "HALLEY", "1p", " 1P/halley ", "0001P"]),
        (comets, 3, ["67P", 67, "67", "churyumov-gerasimenko"]),
        (comets, 4, ["73P", 73]),
        (comets, 5, ["73p-bt"]),
        (comets, 6, ["Hale-Bopp", "c/1995 o1", "1995  O1", "cj95o010", "C/1995 O1 (Hale-Bopp)"]),
        (comets, 8, ["1I", "Oumuamua", "ʻOumuamua", "1I/'Oumuamua"]),
        (planets, 0, ["(1) Ceres", "ceres", 1, "(1)", "1 Ceres", "00001"]),
        (planets, 1, [100001, "1982 uc3", "A0001"]),
        (planets, 2, [620000, "~0000"]),
        (planets, 3, ["2024 ab1", "K24A01B"]),
    ],
)
def test_the_ways_to_name_a_body(catalog, row, names):
    for name in names:
        assert name in catalog
        assert catalog[name].q == catalog.orbits.q[row]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("Haley", "did you mean 1P/Halley"),
        ("Churyumov", "did you mean 67P"),
        ("Schwassmann-Wachmann", "fits 2 bodies: 73P/Schwassmann-Wachmann, 73P-BT/"),
        (1, "fits 2 bodies: 1P/Halley, 1I/"),
        (0, r"catalog\.orbits\[i\]"),
        ("", "no body is called"),
        ("(.*", "no body is called"),
    ],
)
def test_a_miss_helps(name, message):
    with pytest.raises(KeyError, match=message):
        comets[name]


def test_a_row_from_numpy_is_not_taken_for_a_number():
    with pytest.raises(TypeError, match=r"catalog\.orbits\[i\]"):
        planets[np.argmin(planets.orbits.e)]


def test_filters_grids_and_pickles():
    open_ = comets[comets.orbits.e > 1]
    assert [name[:2] for name in open_] == ["1I", "2I", "3I"]
    assert open_["borisov"].e == 3.345952
    assert "Halley" not in open_
    assert list(comets[np.argsort(comets.orbits.q)][:1]) == ["1I/`Oumuamua"]
    assert len(comets[comets.orbits.e < 0]) == 0
    dates = 2461041.5 + np.arange(5)
    grid = comets.orbits[:, None].state(dates).r
    np.testing.assert_allclose(grid[1], comets["Encke"].state(dates).r, rtol=1e-13)
    np.testing.assert_equal(pickle.loads(pickle.dumps(open_)).columns, open_.columns)


def test_into_pandas():
    table = pytest.importorskip("pandas").DataFrame(comets.columns).set_index("name")
    assert table.loc["2P/Encke", ["q", "magnitude"]].tolist() == [0.338838, 11.5]
