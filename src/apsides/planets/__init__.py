"""Where the planets are, and how a small body moves among them."""

from apsides.planets._epochs import staleness
from apsides.planets._limits import (
    EARTH,
    ROTATION,
    is_solar,
    orbit_of,
    require_solar,
    warn_outside,
)
from apsides.planets._named import Moon, Planet, Sun, in_the_sky, named, planet
from apsides.planets._osculating import osculating

# Only `osculating` and `planet` are public. The others are for the rest of the library.
__all__ = [
    "EARTH",
    "ROTATION",
    "Moon",
    "Planet",
    "Sun",
    "in_the_sky",
    "is_solar",
    "named",
    "orbit_of",
    "osculating",
    "planet",
    "require_solar",
    "staleness",
    "warn_outside",
]
