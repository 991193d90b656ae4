"""The claims of docs/reference/functions.md."""

import numpy as np

import apsides as ap
from tests.book.checking import claim, close


@claim("would pass $10^{308}$, the result is NaN")
def test_would_pass_10_308_the_result_is_nan():
    r = ap.propagate([1, 0], [0, 1.2], 1, mu=1).r
    for k in (1, -1):
        L, T = 1e200**k, 1e250**k
        assert close(ap.propagate([L, 0], [0, 1.2 * L / T], T, mu=1e100**k).r / L, r, 1e-14, 0)
    assert np.isnan(ap.propagate([1, 0], [0, 1.2], 1e308, mu=1e3).r).all()
    assert np.isnan(ap.propagate([1, 0], [0, 1e160], 1, mu=1).r).all()
