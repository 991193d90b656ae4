"""The claims of docs/reference/glossary.md."""

from math import asin, degrees

import apsides as ap
from tests.book.checking import claim, close


@claim("149,597,870.7 km")
def test_149_597_870_7_km():
    assert ap.constants.AU_KM == 149_597_870.7
    assert ap.constants.GAUSS_K == 0.01720209895
    assert round(ap.constants.AU_KM / 299_792.458) == 499
    assert round(degrees(asin(ap.to_equatorial([0, 1, 0])[2])), 2) == 23.44
    ahead = ap.terrestrial_time("2017-01-01") - ap.julian_date("2017-01-01")
    assert close(ahead * 86400, 69.184, abs=1e-4)
