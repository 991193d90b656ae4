"""An ephemeris as a table and as a picture."""

import dataclasses
import re

import numpy as np
import pytest

import apsides as ap
from tests.library import mpc_samples
from tests.library.sky_samples import ENCKE, LA_PALMA, NOW, solar

pytestmark = pytest.mark.filterwarnings("ignore:There is no answer for")  # one comet has no epoch
COMETS = mpc_samples.read(mpc_samples.COMETS)


def test_the_table_has_horizons_place_in_sexagesimal():
    # Horizons has 322.83853 and -16.77399 degrees: 21h 31m 21.25s and -16 deg 46' 26.4".
    row = str(ap.ephemeris(ENCKE, "2024-09-07")).splitlines()[1]
    assert re.match(
        r"2024-09-07 00:00  21h 31m 21\.[23]\ds  -16° 46' 26\.\d\" {6}2\.5297  3\.4702", row
    )


@pytest.mark.parametrize(
    ("ra", "dec", "text"),
    [
        (15 * (2 - 0.004 / 3600), 11 - 0.04 / 3600, "02h 00m 00.00s  +11° 00' 00.0\""),
        (15 * (2 - 0.006 / 3600), 0.06 / 3600 - 11, "01h 59m 59.99s  -10° 59' 59.9\""),
        (360 - 1e-9, -0.5, "00h 00m 00.00s  -00° 30' 00.0\""),
        (0, -1e-9, "00h 00m 00.00s  +00° 00' 00.0\""),
        (180, -90, "12h 00m 00.00s  -90° 00' 00.0\""),
    ],
)
def test_rounding_carries(ra, dec, text):
    sky = ap.ephemeris(ENCKE, NOW, LA_PALMA)
    sky = dataclasses.replace(sky, ra=np.radians(ra), dec=np.radians(dec), azimuth=2 * np.pi - 1e-9)
    assert text in str(sky)
    assert str(sky).endswith(" 0.0°")


def test_dates_are_utc_with_seconds_only_when_they_say_something():
    assert "\n2025-12-31 23:58:51 " in str(ap.ephemeris(ENCKE, NOW))
    assert "\n2016-12-31 23:59:60 " in str(ap.ephemeris(ENCKE, "2016-12-31T23:59:60"))
    _, known, unknown = str(ap.ephemeris(ENCKE, ["2026-01-01T23:59:59.9", "NaT"])).splitlines()
    assert known.startswith("2026-01-02 00:00  ")
    assert set(unknown.split()) == {"n/a"}


def test_columns_appear_when_they_are_known():
    def titles(*arguments):
        return re.split(r"\s\s+", str(ap.ephemeris(*arguments)).splitlines()[0])

    plain = titles(ENCKE, NOW)
    assert titles(COMETS, NOW, LA_PALMA) == ["Name", *plain, "Mag", "Alt", "Az"]
    assert str(ap.ephemeris(ENCKE, [])).endswith("(0 rows)")


def test_a_long_table_shows_its_ends():
    sky = ap.ephemeris(COMETS, NOW + np.arange(100))
    lines = str(sky).splitlines()
    assert (len(lines), lines[11], lines[-1]) == (23, "...", "(1,100 rows)")
    assert lines[-2].startswith("3I/ATLAS   2026-04-09")
    assert sky._repr_html_().count("<tr>") == 22
    with np.printoptions(threshold=2000):
        assert len(str(sky).splitlines()) == 1101


def test_html_holds_the_same_cells_and_escapes_names():
    sky = ap.ephemeris(mpc_samples.read(mpc_samples.COMETS.replace("Halley", "<b>&ey")), NOW)[0]
    cells = re.findall(r">([^<\n]+)</t[hd]>", sky._repr_html_())
    assert cells == re.split(r"\s\s+|\n", str(sky).replace("<b>&", "&lt;b&gt;&amp;"))


def test_columns_suit_pandas():
    pandas = pytest.importorskip("pandas")
    sky = ap.ephemeris(COMETS, ["2026-01-01T03:04:05.678", "NaT"], LA_PALMA)
    frame = pandas.DataFrame(sky.columns)
    assert frame.name.tolist()[:3] == ["1P/Halley", "1P/Halley", "2P/Encke"]
    assert frame.date[2] == pandas.Timestamp("2026-01-01T03:04:05.678")
    assert frame.date.isna().sum() == len(COMETS)
    assert frame.altitude[2] == sky.altitude[1, 0]


def test_indexing_keeps_names_and_dates_with_their_places():
    sky = ap.ephemeris(COMETS, NOW + np.arange(3), LA_PALMA)
    high = sky[sky.altitude > 0.5]
    assert 0 < len(high) < 33
    for place in high:
        assert ap.ephemeris(COMETS[place.names], place.t).dec == pytest.approx(place.dec, abs=1e-4)


def test_text_as_an_index_gets_advice_that_works():
    sky = ap.ephemeris(COMETS, NOW + np.arange(3))
    with pytest.raises(TypeError, match=r"sky\.ra.*sky\[sky\.names == name\]"):
        sky["2P/Encke"]
    assert sky[sky.names == "2P/Encke"].ra.tolist() == sky.ra[1].tolist()


@pytest.fixture
def ax():
    figure = pytest.importorskip("matplotlib.figure")
    return figure.Figure().add_subplot()


@pytest.mark.parametrize("inc", [10, 170])
def test_a_track_is_unbroken_across_zero_hours_with_east_to_the_left(ax, inc):
    t = ap.terrestrial_time("2026-02-20") + np.arange(61)
    sky = ap.ephemeris(solar(q=3, e=0.1, inc=inc, tp=NOW + 80), t[::-1])
    assert np.ptp(sky.ra) > 6
    assert ap.plot.sky(sky, ax=ax, color="red") is ax
    ax.figure.draw_without_rendering()
    x, y = ax.lines[0].get_data()
    assert abs(np.diff(x)).max() < 0.1
    np.testing.assert_allclose([x % 24 * 15, y], np.degrees([sky.ra, sky.dec])[:, ::-1])
    assert ax.xaxis_inverted()
    labels = [x.get_text() for x in ax.get_xticklabels()]
    assert "0h" in labels
    assert all(re.fullmatch(r"(0|1|22|23)h(\d\dm)?", x) for x in labels)
    for text in ax.texts:
        there = ap.ephemeris(solar(q=3, e=0.1, inc=inc, tp=NOW + 80), text.get_text())
        assert (text.xy[0] % 24 * 15, text.xy[1]) == pytest.approx(
            np.degrees([there.ra, there.dec])
        )
    assert len(ax.texts) >= 3


def test_a_second_track_is_drawn_beside_the_first(ax):
    t = NOW + 80 + np.arange(3)
    for argp in (-10, 10):
        ap.plot.sky(ap.ephemeris(solar(q=30, e=0, argp=argp, tp=NOW), t), ax=ax)
    assert ax.dataLim.width < 2
    assert ax.xaxis_inverted()


def test_each_body_of_a_catalogue_has_its_track_or_its_dot(ax):
    sky = ap.ephemeris(COMETS[:3], NOW + np.arange(9))
    for places, length in ((sky, 9), (sky[sky.t > NOW], 8), (sky[:, 0], 1)):
        ax.clear()
        ap.plot.sky(places, ax=ax, ticks=0, ms=3)
        assert [len(x.get_xdata()) for x in ax.lines] == [length] * 3
        assert [x.get_text() for x in ax.get_legend().texts] == list(COMETS[:3])


@pytest.mark.parametrize("t", [NOW, [], [np.nan], [NOW, NOW], [NOW, np.nan, NOW + 1e-4]])
@pytest.mark.parametrize("body", [ENCKE, COMETS])
def test_few_dates_or_none_can_be_drawn(ax, body, t):
    sky = ap.ephemeris(body, t)
    ap.plot.sky(sky, ax=ax, ticks=0)
    drawn = sum(np.isfinite(x.get_xdata()).sum() for x in ax.lines)
    assert drawn == np.isfinite(sky.ra).sum()
    ap.plot.sky(sky, ax=ax).figure.draw_without_rendering()


def test_only_an_ephemeris_can_be_drawn(ax):
    with pytest.raises(TypeError, match=r"what apsides\.ephemeris returns; got Orbit"):
        ap.plot.sky(ENCKE, ax=ax)
    with pytest.raises(ValueError, match="ticks must be a whole number"):
        ap.plot.sky(ap.ephemeris(ENCKE, NOW), ax=ax, ticks=-1)


@pytest.mark.parametrize(("days", "ticks"), [(330, 6), (330, 12), (900, 9)])
@pytest.mark.parametrize("q", [1.6, 5, 30])
def test_no_date_lies_across_a_looping_track_or_another_date(ax, q, days, ticks):
    sky = ap.ephemeris(solar(q=q, e=0.05, inc=6, tp=NOW), NOW + np.arange(days + 1), planets=False)
    ap.plot.sky(sky, ax=ax, ticks=ticks).figure.draw_without_rendering()
    track = ax.transData.transform(ax.lines[0].get_xydata())
    boxes = [x.get_window_extent() for x in ax.texts]
    assert len(boxes) >= ticks / 2
    assert [x.count_contains(track) for x in boxes] == [0] * len(boxes)
    assert [x.count_overlaps(boxes) for x in boxes] == [1] * len(boxes)
