"""What the readers of observations share. In the columns of a batch, NaN is a value not known.

| Column | What it holds |
| --- | --- |
| line, code, magnitude, band, correlation | as in `Observations.columns` |
| labels | the body's number, its designation, and the observer's name for it |
| submission | which one of those in the file, for ADES alone |
| t, sigma_time, time_step | a Julian date in TT; its stated error and its last digit, in days |
| angles, sigma | right ascension and declination in degrees; their errors in arcseconds |
| steps | the last digits of the angles, in seconds of time and of arc |
| electronic | whether it was measured neither by eye nor on a plate |
| site, offset | a roving observer's latitude, longitude and height; a spacecraft's vector in au |
"""

from typing import Any

from apsides._arguments import Array

Labels = tuple[str, str, str]

WITHDRAWN = "the observation has been withdrawn"
RADAR = "radar gives a distance or a speed, and no position on the sky"
OFFSET = "an offset from a planet is no position on the sky"
TITLE = "this was taken for a title"
CCD_ERA = 2449718.5  # 1995, from when a method that is not stated is taken to be electronic
# A time of day and two numbers with decimals, which a row has and a title does not.
TIMED_ROW = r"^(?=.*\d:\d\d:\d\d)(?:.*?(?<![\w.:])\d+[.,]\d+(?![\d.:])){2}"


def on_earth(site: Array) -> Any:
    latitude, longitude, height = site.T
    return (abs(latitude) <= 90) & (abs(longitude) <= 360) & (height >= -1e3) & (height <= 1e5)
