"""Labels that disagree with positions are refused, and labels that agree change nothing."""

import numpy as np
import pytest

import apsides as ap

pd = pytest.importorskip("pandas")

ORBIT = ap.Orbit.from_elements(mu=1, q=1, e=0.5)
BODIES = ["a", "b", "c"]
X, Y = pd.Series([1.0, 2.0, 3.0], BODIES), pd.Series([0.1, 0.5, 0.9], BODIES)
R = pd.DataFrame([[1, 0, 0], [0, 2, 0.1], [3, 0, 1]], BODIES, ["x", "y", "z"])
V = pd.DataFrame([[0, 1, 0], [-0.5, 0, 0], [0, 0.5, 0]], BODIES, ["vx", "vy", "vz"])

CALLS = {
    "eccentric": (ap.eccentric_anomaly, X, Y),
    "hyperbolic": (ap.hyperbolic_anomaly, Y, X),
    "true": (ap.true_anomaly, X, Y),
    "mean": (ap.mean_anomaly, X, Y),
    "U": (lambda s, alpha: ap.universal_function(2, s, alpha), X, Y),
    "fall": (lambda start, mu: ap.fall_time(start, mu=mu), X, Y),
    "propagate v": (lambda r, v: ap.propagate(r, v, 1, mu=1), R, V),
    "propagate dt": (lambda r, dt: ap.propagate(r, [0, 1, 0], dt, mu=1), R, X),
    "lambert": (lambda r, dt: ap.lambert(r, [1, 1, 1], dt, mu=1), R, X),
    "retrograde": (lambda r, x: ap.lambert(r, [1, 1, 1], 1, mu=1, retrograde=x), R, X > 1),
    "state": (lambda r, t: ap.Orbit.from_state(r, [0, 1, 0], mu=1, epoch=t).tp, R, X),
    "elements": (lambda a, e: ap.Orbit.from_elements(mu=1, a=a, e=e).q, X, Y),
    "arc": (ORBIT.arc_length, X, Y),
    "inverse arc": (ORBIT.time_at_arc_length, X, Y),
    "time at": (ORBIT.time_at_true_anomaly, X, Y),
    "masses": (lambda m1, m2: ap.TwoMasses(m1, m2, G=1).mu, X, Y),
    "date": (lambda month, hour: ap.julian_date(2000, month, 1, hour), X, Y),
    "gauss": (lambda t, dec: ap.methods.gauss(t, [1, 2, 3], dec, R.values, mu=1).roots, X, Y),
}


@pytest.mark.parametrize(("call", "first", "second"), CALLS.values(), ids=CALLS)
def test_a_table_in_another_order(call, first, second):
    expected = call(first.to_numpy(), second.to_numpy())
    np.testing.assert_array_equal(call(first, second), expected)
    with pytest.raises(ValueError, match="another order, but Apsides pairs elements by position"):
        call(first, second[::-1])
    np.testing.assert_array_equal(call(first, second[::-1].reindex(first.index)), expected)
    np.testing.assert_array_equal(call(first[::-1][::-1], np.asarray(second)), expected)


def test_one_row_goes_with_any():
    found = ap.eccentric_anomaly(X, Y[["b"]])
    np.testing.assert_array_equal(found, ap.eccentric_anomaly([1, 2, 3], 0.5))


def test_the_components_of_vectors():
    with pytest.raises(ValueError, match="r and v have their components in different orders"):
        ap.propagate(R, R[["z", "y", "x"]], 1, mu=1)
    with pytest.raises(ValueError, match="r1 and r3 have their components"):
        ap.methods.gibbs(R.loc["a"], R.loc["b"], R.loc["c"][::-1], mu=1)


def test_the_dimensions_of_xarray():
    xr = pytest.importorskip("xarray")
    M, e = xr.DataArray(X.values, dims="time"), xr.DataArray(Y.values, {"body": BODIES})
    with pytest.raises(ValueError, match="M and e are along different dimensions, 'time' and 'b"):
        ap.eccentric_anomaly(M, e)
    grid = ap.eccentric_anomaly(X.values[:, None], Y.values)
    np.testing.assert_array_equal(ap.eccentric_anomaly(*xr.broadcast(M, e)), grid)
    np.testing.assert_array_equal(ap.eccentric_anomaly(M.expand_dims("body", 1), e), grid)
    with pytest.raises(ValueError, match="the dimension 'time' on different axes"):
        ap.eccentric_anomaly(M.expand_dims("body", 1), M / 4)
    with pytest.raises(ValueError, match="another order"):
        ap.eccentric_anomaly(X, e[::-1])
    r = xr.DataArray(R.values, dims=("body", "xyz"))
    assert ap.propagate(r, V, e, mu=1).r.shape == (3, 3)
    with pytest.raises(ValueError, match="r and dt are along different dimensions"):
        ap.propagate(r, V, M, mu=1)
