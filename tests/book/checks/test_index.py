"""The claims of docs/index.md."""

import apsides as ap
from tests.book.checking import claim, close


@claim("the distance is 23.18 au")
def test_the_distance_is_23_18_au():
    halley = ap.read_elements(
        "name,q,e,i,om,w,tp,epoch\n1P,0.57215,0.967961,162.1619,59.4893,112.3878,2474048.7783,2461043.5"
    )
    assert close(ap.ephemeris(halley, "2050-01-01").sun_distance, 23.18, abs=0.005)
