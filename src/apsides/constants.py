"""Constants for the Sun and the Earth. Each name but `GAUSS_K` ends in its units.

The two-body functions assume none of them: you pass the `mu` that fits your units. Files, the sky
and fits are in au and days. See [Notation and units][notation-and-units].

Examples:
    >>> from apsides import constants
    >>> print(f"{constants.GAUSS_K * constants.AU_KM / constants.DAY_S:.4f} km/s")
    29.7847 km/s
"""

__all__ = [
    "AU_KM",
    "DAY_S",
    "GAUSS_K",
    "G_SI",
    "MU_EARTH_KM_S",
    "MU_SUN_AU_DAY",
    "MU_SUN_KM_S",
    "SIDEREAL_YEAR_DAYS",
]

AU_KM: float = 149_597_870.7
"""The astronomical unit in kilometres, exact by definition."""

DAY_S: float = 86_400.0
"""The day in seconds."""

SIDEREAL_YEAR_DAYS: float = 365.25636
"""The sidereal year in days."""

G_SI: float = 6.6743e-11
"""The constant of gravitation in m³/(kg s²). It is known to five digits; prefer a `mu`."""

GAUSS_K: float = 0.01720209895
"""Gauss's constant $k$: the speed on a circle of 1 au about the Sun, in au a day."""

MU_SUN_AU_DAY: float = GAUSS_K**2
"""$GM$ of the Sun in au³/day², which is $k^2$. The Minor Planet Center's elements go with it."""

MU_SUN_KM_S: float = MU_SUN_AU_DAY * AU_KM**3 / DAY_S**2
"""The same $GM$ of the Sun in km³/s²."""

MU_EARTH_KM_S: float = 398_600.4418
"""$GM$ of the Earth in km³/s², the value of WGS 84."""

# Not public. For each body that perturbs an orbit: the Sun's mass over its own, which includes its
# satellites except for the Earth's; and its equatorial radius in km.
MASSES = {
    "Sun": (1.0, 695_700),
    "Mercury": (6_023_682.0, 2440),
    "Venus": (408_523.72, 6052),
    "Earth": (332_946.05, 6378),
    "Moon": (27_068_703.0, 1737),
    "Mars": (3_098_703.6, 3396),
    "Jupiter": (1047.3486, 71_492),
    "Saturn": (3497.902, 60_268),
    "Uranus": (22_902.98, 25_559),
    "Neptune": (19_412.26, 24_764),
}
