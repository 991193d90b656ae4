import json

import numpy as np
import pytest

import apsides as ap
from apsides.catalog._formats import horizons as _horizons
from tests.library.jpl_samples import (
    AU_KM,
    DATES,
    ELEMENT_NAMES,
    ELEMENTS,
    QUERY_CSV,
    VECTOR_NAMES,
    VECTORS,
    horizons,
    read,
)

forms = pytest.mark.parametrize("form", ["csv", "text", "no labels"])
BARYCENTRE = "Solar System Barycenter (0)"
OLD_ECLIPTIC = "Ecliptic and Mean Equinox of Reference Epoch"
OLD_EQUATOR = "Earth Mean Equator and Equinox of Reference Epoch"


def assert_ceres(catalog, dates=DATES):
    """Horizons' own state, to the 1e-9 days to which it prints the time of perihelion."""
    r, v = catalog.orbits.state(dates)
    np.testing.assert_allclose(r, np.array(VECTORS)[:, :3], rtol=0, atol=2e-11)
    np.testing.assert_allclose(v, np.array(VECTORS)[:, 3:], rtol=0, atol=1e-13)
    np.testing.assert_allclose(catalog.orbits.e, np.array(ELEMENTS)[:, 0], rtol=1e-9)
    assert (catalog.orbits.mu == ap.constants.MU_SUN_AU_DAY).all()


@forms
@pytest.mark.parametrize(
    ("units", "length", "time"), [("AU-D", 1, 1), ("KM-D", AU_KM, 1), ("KM-S", AU_KM, 86400)]
)
def test_elements_and_vectors_in_any_units(form, units, length, time):
    gm = f"{2.9591220828411951e-4 * length**3 / time**2:.16E} {units[:2]}^3/{units[3]}^2".lower()
    elements = np.multiply(ELEMENTS, [1, length, 1, 1, 1, 1])
    vectors = np.multiply(VECTORS, [length] * 3 + [length / time] * 3)
    for rows, names in ((elements, ELEMENT_NAMES), (vectors, VECTOR_NAMES)):
        catalog = read(horizons(rows, names, form, Output_units=units, Keplerian_GM=gm))
        assert_ceres(catalog)
        assert list(catalog) == ["1 Ceres (A801 AA)"] * 2
        assert catalog.columns["epoch"].tolist() == DATES
        assert [catalog.columns[x][1] for x in ("magnitude", "slope")] == [3.33, 0.12]


def test_the_equator():
    # For one state, Horizons prints ecliptic elements and an equatorial vector.
    vector = [1.007608869613381, -2.390064275223502, -1.332124522752402]
    vector += [9.201724467227128e-3, 3.370381135398406e-3, -2.850337057661093e-4]
    old = {"Reference_frame": "ICRF/J2000.0", "Coordinate_systm": OLD_EQUATOR}
    for frame in ({"Reference_frame": "ICRF"}, old):
        orbit = read(horizons([vector], dates=[2458849.5], **frame)).orbits[0]
        angles = np.degrees([orbit.inc, orbit.node, orbit.argp])
        expected = [10.59127767086216, 80.3011901917491, 73.80896808746482]
        np.testing.assert_allclose(angles, expected, rtol=0, atol=1e-7)
    # A circle in the plane of the equator is tilted to the ecliptic by the obliquity.
    circle = horizons([[0, 1, 0, 0, 0, DATES[0]]], ELEMENT_NAMES, dates=DATES[:1], **old)
    orbit = read(circle).orbits[0]
    assert np.degrees([orbit.inc, orbit.node]) == pytest.approx([84381.448 / 3600, 180])
    assert_ceres(read(horizons(Reference_frame="ICRF/J2000.0", Coordinate_systm=OLD_ECLIPTIC)))


def test_universal_time():
    dates = np.subtract(DATES, 69.184 / 86400)
    assert read(horizons(clock="JDUT ", dates=dates)).orbits.epoch == pytest.approx(
        DATES, abs=1e-9, rel=0
    )
    rows = [[30.0, *x] for x in VECTORS]
    old = horizons(rows, ["delta-T", *VECTOR_NAMES], clock="JDUT ", dates=[2433300.5] * 2)
    assert (read(old).orbits.epoch[0] - 2433300.5) * 86400 == pytest.approx(30, abs=1e-3)
    # Delta T was 29.1 s in 1950.
    epoch = read(horizons(clock="JDUT ", dates=[2433300.5] * 2)).orbits.epoch[0]
    assert (epoch - 2433300.5) * 86400 == pytest.approx(29.1, abs=1)


@forms
def test_the_time_of_perihelion_must_agree_with_the_mean_anomaly(form):
    names = [*ELEMENT_NAMES, "MA"]
    rows = np.column_stack([ELEMENTS, [321.4371287399738, 323.5863760597782]])  # Horizons' own
    assert_ceres(read(horizons(rows, names, form)))
    rows[1, 5] += 100
    with pytest.raises(ValueError, match=r"field MA: .* agree with the epoch"):
        read(horizons(rows, names, form))


def test_a_planets_elements_go_with_their_own_gm():
    text = horizons(ELEMENTS, ELEMENT_NAMES, Keplerian_GM="2.9619474286664206E-04 au^3/d^2")
    assert read(text).orbits.mu[0] == 2.9619474286664206e-04


def test_a_comets_slope_is_the_mpcs():
    text = horizons(Target_body_name="Hale-Bopp (C/1995 O1)")
    comet = read(text.replace("H= 3.33      G= .120", "M1=  4.    M2=  n.a.   k1=  8.   k2= n.a."))
    found = [comet.columns[x][0] for x in ("designation", "magnitude", "slope")]
    assert [*found, comet.comet_law[0]] == ["CJ95O010", 4, 3.2, True]


@forms
def test_json_joined_tables_and_long_ones(form, monkeypatch):
    assert_ceres(read(json.dumps({"signature": {}, "result": horizons(form=form)})))
    monkeypatch.setattr(_horizons, "_BATCH", 2)
    both = read(horizons(form=form) + horizons(ELEMENTS, ELEMENT_NAMES, form, Target_body_name="X"))
    assert_ceres(both[["Ceres"]])
    assert_ceres(both[["X"]])


def test_a_name_with_several_dates_says_how_to_choose():
    catalog = read(horizons())
    with pytest.raises(KeyError, match=r"catalog\.orbits\[0\].*catalog\[\['Ceres'\]\]\.orbits"):
        catalog["Ceres"]
    assert catalog[["Ceres"]].orbits.shape == (2,)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            horizons(ELEMENTS, ELEMENT_NAMES, Center_body_name=BARYCENTRE),
            "centred on Solar System Bary",
        ),
        (horizons(Center_body_name="Earth (399)"), "centred on Earth"),
        (horizons().replace("BODY CENTER", "(user defined site below)"), "a site on the Sun"),
        (horizons(Center_body_name=""), "no line 'Center body name'"),
        (horizons(Output_units=""), "no line 'Output units'"),
        (horizons(Output_type="LT CORRECTED cartesian states"), "light time"),
        (horizons(Reference_frame="FK4/B1950.0", Coordinate_systm=OLD_ECLIPTIC), "B1950"),
        (horizons(Reference_frame="ICRF/J2000.0"), "not plainly"),
        (
            horizons(Reference_frame="ICRF", Coordinate_systm="Body Mean Equator and Node of Date"),
            "frame",
        ),
        (horizons(Center_body_name="Earth (399)", Atmos_refraction="NO"), "observer table"),
        (horizons(names=["X", "Y", "Z", "LT", "RG", "RR"]), "lacks VX, VY, VZ; .* VEC_TABLE=2"),
        (horizons(ELEMENTS, ["EC", "QR", "IN", "OM", "N", "Tp"]), "lacks W$"),
        (horizons().partition("$$EOE")[0], "cut off"),
        (horizons().partition("$$EOE")[0] + horizons(), r"line \d+"),
        (horizons() + horizons()[:200], "cut off"),
        (horizons() + QUERY_CSV, "of another format"),
        (QUERY_CSV + horizons(), "line 2: .* of another format"),
        ("$$SOE" + horizons().partition("$$SOE")[2], "keep all that Horizons prints"),
        ("JPL/DASTCOM  Small-body Index Search Results\n No matches found.", "No matches found"),
    ],
    ids=range(19),
)
def test_what_cannot_be_converted_is_called_what_it_is(text, message):
    with pytest.raises(ValueError, match=message):
        read(text, skip_bad_rows=True)


@forms
@pytest.mark.parametrize("new", ["", "2.455132 459520164E+00", "n.a.", "2.4x"])
def test_a_damaged_number_spoils_its_own_date_alone(form, new):
    text = horizons(form=form).replace("2.455132459520164E+00", new)
    with pytest.warns(UserWarning, match="left out 1 bad rows"):
        assert read(text, skip_bad_rows=True).columns["epoch"].tolist() == DATES[1:]


@pytest.mark.parametrize("form", ["text", "no labels"])
def test_a_number_that_lost_its_exponent(form):
    with pytest.raises(ValueError, match="field Z: expected a number with an exponent"):
        read(horizons(form=form).replace("2.314862198331841E-01", "2.314862198331841"))


def test_barycentric_vectors_are_moved_to_the_sun():
    coordinates = pytest.importorskip("astropy.coordinates")
    date = pytest.importorskip("astropy.time").Time(2450538.4375, format="jd", scale="tdb")
    sun = coordinates.get_body_barycentric_posvel("sun", date, ephemeris="builtin")
    r, v = np.array([-0.12, 0.23, 0.88]), np.array([-0.004, 0.024, -0.007])
    moved = r + sun[0].xyz.to_value("au"), v + sun[1].xyz.to_value("au/d")
    for frame, turn in (("ICRF", np.array), ("Ecliptic of J2000.0", ap.to_ecliptic)):
        settings = {"Center_body_name": BARYCENTRE, "Reference_frame": frame}
        rows = [np.concatenate([turn(x) for x in moved])]
        state = read(horizons(rows, dates=[date.jd], **settings)).orbits[0].state(date.jd)
        np.testing.assert_allclose(ap.to_equatorial(state), [r, v], rtol=0, atol=1e-12)
    with pytest.raises(ValueError, match="1900 to 2100"):
        read(horizons(rows, dates=[2400000.5], **settings))
