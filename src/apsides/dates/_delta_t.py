"""Delta T, which is TT less Universal Time, for the dates before UTC.

The values are those that Skyfield 1.55 computes: since 720 BC from the splines of Morrison,
Stephenson, Hohenkerk and Zawilski, and before 1500 BC from the parabola of Stephenson, Morrison
and Hohenkerk. Straight lines between them follow Skyfield to 2 s since 1600, and to 2 % before.
"""

from typing import Any

import numpy as np

# Seconds, by year. The last is TT - UTC as UTC began, so that the two join.
# fmt: off
_DELTA_T = {
    -1500: 35611, -1100: 27250, -700: 20050, -400: 15474, -200: 12773, 0: 10441, 200: 8425,
    400: 6535, 600: 4652, 800: 2943, 900: 2230, 1000: 1650, 1100: 1223, 1200: 915, 1300: 681,
    1400: 482, 1500: 292, 1550: 196, 1600: 109.1, 1620: 79.5, 1640: 54.4, 1660: 35.0, 1680: 21.6,
    1700: 14.1, 1720: 12.1, 1740: 14.7, 1760: 19.0, 1780: 21.4, 1800: 18.4, 1810: 15.7, 1820: 16.5,
    1830: 10.8, 1840: 7.6, 1850: 9.3, 1860: 9.0, 1865: 8.3, 1870: 2.4, 1880: -3.2, 1890: -3.9,
    1895: -5.0, 1900: -2.0, 1910: 11.1, 1920: 21.6, 1930: 24.4, 1940: 24.4, 1950: 28.9,
    1960: 33.127,
}
# fmt: on
_YEARS, _SECONDS = np.transpose(list(_DELTA_T.items()))


def delta_t(jd: Any) -> Any:
    """In seconds, at a Julian date in Universal Time."""
    year = 2000 + (jd - 2451545) / 365.25
    parabola = 32.5 * ((year - 1825) / 100) ** 2 - 320
    return np.where(year < _YEARS[0], parabola, np.interp(year, _YEARS, _SECONDS))
