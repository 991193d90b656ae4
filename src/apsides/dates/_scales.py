"""Between the clock and Terrestrial Time, by ERFA's leap seconds and, before 1960, Delta T.

A moment is the Julian date of a midnight and the seconds since, which pass 86400 in a leap
second. ERFA's bare ufuncs return a status where its wrappers would warn of a "dubious year".
"""

import warnings
from typing import Any

import numpy as np

from apsides._arguments import anywhere, refuse
from apsides.dates._calendar import DAY, FIRST_GREGORIAN_DAY, as_text, midnight_before

_TT_AHEAD_OF_TAI = 32.184  # seconds, by definition
_BLUR = 3e-5  # seconds: the rounding of a Julian date must not move a midnight to the day before
_UTC_BEGAN = 2436934.5  # 1960 January 1; before it, the clock keeps Universal Time
_LAST = 2816787.5  # ERFA has one value after its table, but refuses years far beyond it

# Delta T, which is TT less Universal Time, as Skyfield 1.55 computes it: since 720 BC from the
# splines of Morrison, Stephenson, Hohenkerk and Zawilski, and before 1500 BC from the parabola of
# Stephenson, Morrison and Hohenkerk. Straight lines between these follow it to 2 s since 1600, and
# to 2 % before. Seconds, by year. The last is TT - UTC as UTC began, so that the two join.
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


def _lead(midnight: Any, seconds: Any) -> Any:
    """TT less the clock's time, in seconds. Until 1972 it changed in the course of a day."""
    import erfa

    year, month, day, _, _ = erfa.ufunc.jd2cal(np.fmin(np.fmax(midnight, _UTC_BEGAN), _LAST), 0.0)
    fraction = np.fmin(np.fmax(seconds / DAY, 0.0), 1.0)
    lead = erfa.ufunc.dat(year, month, day, fraction)[0] + _TT_AHEAD_OF_TAI
    old = midnight < _UTC_BEGAN
    return np.where(old, _delta_t(midnight + seconds / DAY), lead) if anywhere(old) else lead


def day_length(midnight: Any) -> Any:
    return DAY + np.round(_lead(midnight + 1, 0.0) - _lead(midnight, DAY), 6)


def terrestrial_of(name: str, midnight: Any, seconds: Any) -> Any:
    """The Julian date in TT of a moment on the clock."""
    if anywhere(seconds >= DAY):
        rule = f"{name} has a second 60, but pyerfa knows of no leap second on that day"
        day = as_text(midnight, 0 * seconds, DAY, FIRST_GREGORIAN_DAY)
        refuse((seconds >= DAY) & (seconds >= day_length(midnight)), rule, day=day)
    return midnight + (seconds + _lead(midnight, seconds)) / DAY


def utc_of(jd: Any) -> tuple[Any, Any]:
    """The moment on the clock of a Julian date in TT."""
    with np.errstate(all="ignore"):
        midnight = midnight_before(jd)
        midnight = midnight - ((jd - midnight) * DAY < _lead(midnight, 0.0) - _BLUR)
        clock = (jd - midnight) * DAY
        if anywhere(old := midnight < _UTC_BEGAN):
            # Delta T can pass a day, and is a function of the time that we are looking for.
            universal = jd - _delta_t(jd - _delta_t(jd - _delta_t(jd) / DAY) / DAY) / DAY
            midnight = np.where(old, midnight_before(universal), midnight)
            clock = np.where(old, (universal - midnight) * DAY, clock)
        return midnight, (jd - midnight) * DAY - _lead(midnight, clock)


def utc_text(jd: Any) -> Any:
    """The same as text to the nearest second: a string, or an array of them."""
    midnight, seconds = utc_of(jd)
    return as_text(midnight, seconds, day_length(midnight), FIRST_GREGORIAN_DAY)


def astropy_moment(time: Any, to_utc: bool) -> tuple[Any, Any]:
    """The moment of an astropy `Time`, in its own scale or in UTC. A masked element gives NaN."""
    import erfa

    if to_utc and time.scale == "local":
        raise ValueError("must be on a known time scale, such as 'utc'; got scale 'local'")
    if to_utc and time.scale != "utc":
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", erfa.ErfaWarning)
            time = time.utc if time.scale == "ut1" else time.tt  # astropy has no Delta T
    whole, part = (np.where(time.mask, np.nan, np.asarray(x)) for x in (time.jd1, time.jd2))
    midnight = midnight_before(whole + part)
    midnight = midnight - ((whole - midnight) + part < 0)
    fraction = (whole - midnight) + part
    if time.scale == "utc":  # astropy squeezes a day with a leap second into one unit
        return midnight, fraction * (day_length(midnight) if to_utc else DAY)
    return utc_of(whole + part) if to_utc else (midnight, fraction * DAY)


def _delta_t(jd: Any) -> Any:
    """In seconds, at a Julian date in Universal Time."""
    year = 2000 + (jd - 2451545) / 365.25
    parabola = 32.5 * ((year - 1825) / 100) ** 2 - 320
    return np.where(year < _YEARS[0], parabola, np.interp(year, _YEARS, _SECONDS))
