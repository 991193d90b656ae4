"""Bodies about the Sun as seen from the Earth."""

import sys

from apsides import earth, encounters
from apsides.encounters import Approach
from apsides.sky._ephemeris import ephemeris
from apsides.sky._result import Ellipse, Ephemeris
from apsides.sky._table import degrees, hours

# `Ellipse`, `degrees` and `hours` are for the rest of the library. The others are public.
__all__ = ["Approach", "Ellipse", "Ephemeris", "degrees", "ephemeris", "hours"]

# Stored pickles look for `Site` and `Approach` at these addresses.
sys.modules.update({"apsides.sky._site": earth, "apsides.sky._approach": encounters})
