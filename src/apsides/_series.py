"""ERFA's series for the Sun, the Moon and the planets, on the ecliptic of J2000, in au and days.

A date is `zero + t` in TT, in two parts so that a caller can keep its digits. The bare ufuncs
return a status where ERFA's wrappers would warn in their own words.
"""

from typing import Any

import erfa
import numpy as np

from apsides._arguments import Values
from apsides._kernels.frames import ecliptic
from apsides.universal import State


def planet(number: Any, t: Values, zero: float = 0.0) -> State:
    """From the Sun. Mercury is 1, and 3 is the barycentre of the Earth and Moon."""
    with np.errstate(all="ignore"):
        return _on_ecliptic(erfa.ufunc.plan94(zero, t, number)[0])


def earth_and_sun(t: Values, zero: float = 0.0) -> tuple[State, State]:
    """The Earth from the Sun, and the Sun from the barycentre of the Solar System."""
    distinct, rows = np.unique(t, return_inverse=True)  # the series is a long one
    with np.errstate(all="ignore"):
        both = erfa.ufunc.epv00(distinct, zero)[:2]
        earth, whole = (_on_ecliptic(x[rows.reshape(np.shape(t))]) for x in both)
    return earth, State(whole.r - earth.r, whole.v - earth.v)


def moon(t: Values, zero: float = 0.0) -> State:
    """From the Earth."""
    with np.errstate(all="ignore"):
        return _on_ecliptic(erfa.ufunc.moon98(zero, t))


def _on_ecliptic(state: Any) -> State:
    return State(*(np.stack(ecliptic(tuple(np.moveaxis(state[k], -1, 0))), -1) for k in "pv"))
