"""The class that holds observations."""

import pickle
import time

import numpy as np
import pytest

import apsides as ap
from apsides.observations import Observations
from apsides.observations._observations import holding

LEMMON = ap.Site(latitude_deg=32.44, longitude_deg=-110.79, height_m=2790)
GIVEN = {"t": 2460000.5 + np.arange(4.0), "ra": [0.1, 0.2, 0.3, 0.4], "dec": [0, -0.1, -0.2, -0.3]}
NAMES = ["2023 DW", "(433) Eros", "2023 DW", "C/2016 C2"]


def made(**changes):
    return Observations(**GIVEN | {"site": "500"} | changes)


def test_the_earths_centre_and_the_default_of_one_arcsecond():
    seen = made()
    assert np.degrees(seen.sigma) * 3600 == pytest.approx(np.ones((4, 2)))
    assert seen.site.height_m.tolist() == [-6378137] * 4
    assert repr(seen) == "<Observations: 4 observations, 2023-02-24 to 2023-02-27>"


def test_dates_as_text_are_utc():
    seen = Observations(t="2026-01-01", ra=1, dec=0, site="500")
    assert (seen.t - 2461041.5) * 86400 == pytest.approx([69.184], abs=1e-4)


def test_each_observation_may_have_its_own_observer_and_errors():
    seen = made(
        site=[LEMMON, "500", "500", "G96"],
        offset=[[0, 0, 0], [0, 0, 0], [4e-5, 0, 1e-5], [0, 0, 0]],
        sigma=[1e-6, 2e-6, 3e-6, 4e-6],
    )
    assert seen.site.height_m == pytest.approx([2790, -6378137, -6378137, 2790], abs=50)
    assert seen.offset[:, 0].tolist() == [0, 0, 4e-5, 0]
    assert seen.columns["code"].tolist() == ["", "500", "500", "G96"]
    assert seen.sigma[2].tolist() == [3e-6, 3e-6]
    again = made(site=seen.site, offset=seen.offset, sigma=seen.sigma)
    assert again.site == seen.site
    np.testing.assert_equal((again.offset, again.sigma), (seen.offset, seen.sigma))


@pytest.mark.parametrize(
    ("key", "rows"),
    [
        *((name, [0, 2]) for name in ("2023 DW", "2023dw", "K23D00W")),
        *((name, [1]) for name in ("433", "eros")),
        (["C/2016 C2", "Eros"], [3, 1]),
        (slice(1, None, 2), [1, 3]),
        (np.array([True, False, False, True]), [0, 3]),
        ([-1, 0], [3, 0]),
        ([], []),
    ],
)
def test_indexing(key, rows):
    seen = holding(made(name=NAMES)._table | {"line": np.arange(1, 5)}, ["line 9: radar"])[key]
    assert seen.ra.tolist() == [GIVEN["ra"][i] for i in rows]
    assert seen.columns["line"].tolist() == [i + 1 for i in rows]
    assert (len(seen), seen.skipped) == (len(rows), ("line 9: radar",))


def test_names_are_listed_once_and_a_miss_lists_them():
    seen = made(name=NAMES)
    assert seen.names == ("2023 DW", "(433) Eros", "C/2016 C2")
    assert "Eros" in seen
    assert "Ceres" not in seen
    with pytest.raises(KeyError, match=r"'Ceres' is none .* 2023 DW, \(433\) Eros"):
        seen["Ceres"]
    with pytest.raises(TypeError, match=r"seen\[\[i\]\]"):
        seen[0]


def test_a_pandas_mask_is_refused_with_advice_that_works():
    seen = made()
    table = pytest.importorskip("pandas").DataFrame(seen.columns)
    with pytest.raises(ValueError, match=r"mask.to_numpy\(\)"):
        seen[table.sort_values("dec", ignore_index=True).ra < 0.15]
    assert seen[(table.ra < 0.15).to_numpy()].ra.tolist() == [0.1]


def test_columns_in_different_orders_are_refused():
    table = pytest.importorskip("pandas").DataFrame(GIVEN | {"east": 1e-6, "north": 2e-6})
    errors = table[["east", "north"]]
    assert made(ra=table.ra, sigma=errors).sigma.tolist() == [[1e-6, 2e-6]] * 4
    for changes in ({"dec": table.dec[::-1]}, {"sigma": errors[::-1]}):
        with pytest.raises(ValueError, match="another order"):
            made(ra=table.ra, **changes)


def test_taking_each_body_in_turn_is_linear():
    def seconds(count):
        names, zeros = np.repeat(np.arange(count), 5).astype(str), np.zeros(5 * count)
        seen = Observations(t=zeros + 2460000, ra=zeros, dec=zeros, site=LEMMON, name=names)
        start = time.process_time()
        assert {len(seen[name]) for name in seen.names} == {5}
        return time.process_time() - start

    assert seconds(10_000) < 40 * seconds(1000) + 0.1  # it would be 100 times if quadratic


def test_they_cannot_be_changed_and_they_pickle():
    ra = np.array(GIVEN["ra"])
    first = holding(made(ra=ra, site=LEMMON, name=NAMES)._table, ["line 9: radar"])
    ra[0] = 3
    for seen in (first, pickle.loads(pickle.dumps(first))):
        assert (seen.ra[0], seen.site.height_m[0], seen.skipped) == (0.1, 2790, ("line 9: radar",))
        with pytest.raises(ValueError, match="read-only"):
            seen.ra[0] = 1
        with pytest.raises(AttributeError, match="cannot be changed"):
            seen.ra = ra
    with pytest.raises(ValueError, match="later release"):
        Observations.__new__(Observations).__setstate__(first.__getstate__() | {"format": 2})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ra": [10, 20, 30, 40]}, r"np.radians\(ra\).*index 0"),
        ({"dec": [0, 1, 2, 3]}, r"np.radians\(dec\).*index 2"),
        ({"sigma": 0.3}, "for arcseconds"),
        ({"sigma": 0}, "sigma must be"),
        ({"sigma": [1e-6] * 3}, "one for each of 4; got 3"),
        ({"t": 60000 + np.arange(4)}, "Modified Julian Date"),
        ({"ra": [0, np.nan, 0, 0]}, "ra must be known.*index 1"),
        ({"ra": [0, 1]}, r"one length.*ra \(2,\)"),
        ({"site": [LEMMON] * 2}, "site must be one for all"),
        ({"site": 568}, "such as 'G96'"),
        ({"site": ap.Site(latitude_deg=np.nan, longitude_deg=0)}, "site must be known"),
        ({"offset": [7000, 0, 0]}, "AU_KM"),
        ({"offset": [0, np.nan, 0]}, "offset must be known"),
        ({"site": "ZZZ9"}, "ZZZ9"),
    ],
)
def test_bad_input_is_named(changes, words):
    with pytest.raises((ValueError, TypeError), match=words):
        made(**changes)


def test_digits_for_a_date_a_mask_and_no_name():
    with pytest.raises(ValueError, match="write a calendar date as text"):
        ap.Observations(t=20230226.1, ra=1, dec=1, site="500")
    with pytest.raises(TypeError, match="leave those rows out"):
        ap.Observations(t=["2023-02-26"], ra=np.ma.array([1.0], mask=True), dec=1)
    seen = ap.Observations(t="2023-02-26.1", ra=1, dec=1, site="500", name=None)
    assert repr(seen) == "<Observations: 1 observation, 2023-02-26>"


@pytest.mark.parametrize("site", [None, ["G96", None]])
def test_a_site_is_never_assumed(site):
    with pytest.raises(ValueError, match=r"site must be given.*site='500'"):
        ap.Observations(t=["2026-01-01", "2026-01-02"], ra=[1, 1], dec=[0, 0], site=site)
