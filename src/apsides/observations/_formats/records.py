"""What every reader of observations hands on: a place, or the reason why a record gave none."""

import math
from typing import NamedTuple

from apsides.earth import Site

Vector = tuple[float, float, float]
NO_OFFSET = (math.nan,) * 3

WITHDRAWN = "the place has been withdrawn"
RADAR = "radar gives a distance or a speed, and no place in the sky"
OFFSET = "an offset from a planet is no place in the sky"
TITLE = "this was taken for a title"


class Place(NamedTuple):
    """Angles are in degrees, and their errors in arcseconds. What is not known is NaN or empty."""

    line: int
    number: str  # as (433) or 1P
    designation: str  # as 2023 DW
    tracklet: str  # the observer's own name for the body
    midnight: float  # a Julian date
    seconds: float  # since then, in UTC, or in UT before 1960
    ra: float
    dec: float
    east_error: float
    north_error: float
    ra_step: float  # of the last digit, in seconds of time
    dec_step: float
    electronic: bool  # not measured by eye or on a plate
    magnitude: float
    band: str
    code: str
    roving: Site | None
    offset: Vector  # of a spacecraft from the Earth's centre, in au


class Unused(NamedTuple):
    words: str  # they start with the line
    damaged: bool = False


Record = Place | Unused


def roving_site(longitude: float, latitude: float, height: float) -> Site | None:
    """None if there is no such place."""
    good = abs(longitude) <= 360 and abs(latitude) <= 90 and -1e3 <= height <= 1e5
    return Site(latitude_deg=latitude, longitude_deg=longitude, height_m=height) if good else None
