"""Observations of positions on the sky, and the files that hold them."""

from apsides.catalog import listed
from apsides.observations._observations import ARCSECOND, Observations, require_julian
from apsides.observations._read import read_observations

# `Observations` and its reader are public. The others are for the rest of the library.
__all__ = ["ARCSECOND", "Observations", "listed", "read_observations", "require_julian"]
