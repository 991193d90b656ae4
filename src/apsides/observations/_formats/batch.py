"""What every reader of observations hands on: columns, and the reason for each row left out."""

from typing import Any, NamedTuple

import numpy as np

from apsides._arguments import Array
from apsides._text.checks import Checks

Labels = tuple[str, str, str]  # a body's number, its designation, and the observer's name for it

WITHDRAWN = "the observation has been withdrawn"
RADAR = "radar gives a distance or a speed, and no position on the sky"
OFFSET = "an offset from a planet is no position on the sky"
TITLE = "this was taken for a title"
CCD_ERA = 2449718.5  # 1995, from when a method that is not stated is taken to be electronic
# A time of day and two numbers with decimals, which a row has and a title does not.
TIMED_ROW = r"^(?=.*\d:\d\d:\d\d)(?:.*?(?<![\w.:])\d+[.,]\d+(?![\d.:])){2}"


class Columns(NamedTuple):
    """Each has a row for each record. What is not known is NaN or empty."""

    line: Any
    labels: Any  # Labels
    code: Any
    t: Array  # a Julian date in TT
    sigma_time: Array  # days, as the file states it
    time_step: Array  # of its last digit, in days
    angles: Array  # right ascension and declination, in degrees
    sigma: Array  # east and north, in arcseconds
    correlation: Array
    steps: Array  # of the last digits of the angles, in seconds of time and of arc
    electronic: Any  # not measured by eye or on a plate
    magnitude: Array
    band: Any
    site: Array  # latitude, longitude and height of a roving observer
    offset: Array  # of a spacecraft from the Earth's centre, in au


class Unused(NamedTuple):
    words: str  # they start with the line
    damaged: bool = False


class Batch(NamedTuple):
    columns: Columns | None
    left_out: dict[int, Unused]  # by row


def left_out(checks: Checks[Any], lines: Any, *reasons: tuple[Any, str]) -> dict[int, Unused]:
    """The damaged rows, and those that are flagged with a reason, of which the first counts."""
    rows: dict[int, Unused] = {}
    for flags, why in reversed(reasons):
        rows |= {i: Unused(f"line {lines[i]}: {why}") for i in np.flatnonzero(flags).tolist()}
    damaged = set(np.flatnonzero(checks.bad).tolist()) - rows.keys()
    return rows | {i: Unused(checks.fault(i), damaged=True) for i in damaged}


def on_earth(site: Array) -> Any:
    latitude, longitude, height = site.T
    return (abs(latitude) <= 90) & (abs(longitude) <= 360) & (height >= -1e3) & (height <= 1e5)
