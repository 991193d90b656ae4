"""`fit_orbit`, and what it returns."""

from __future__ import annotations

import math
import textwrap
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from apsides._arguments import Array, checked_one, frozen, warn
from apsides.constants import MU_SUN_AU_DAY as MU
from apsides.dates import as_terrestrial, utc_text
from apsides.fit._cloud import drawn
from apsides.fit._least_squares import carried
from apsides.fit._model import Ends, Places
from apsides.fit._verdict import Verdict, judged, require_motion
from apsides.observations import ARCSECOND, Observations, listed, require_julian
from apsides.orbit import Orbit
from apsides.planets import require_solar

_NOT_DETERMINED = "The orbit is not determined. "
_PICKLE_FORMAT = 1  # raise it if a field of Verdict, Ends or Places changes its name or meaning


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """An orbit and how well it is known, from [`fit_orbit`][apsides.fit_orbit].

    It prints as a short report, and [`plot.residuals`][apsides.plot.residuals] draws it. See
    [The best orbit, and how sure][the-best-orbit-and-how-sure].

    Attributes:
        orbit: The best orbit: about the Sun, on the ecliptic of J2000, in au and days.
        observations: The places that were given.
        residuals: Observed less computed, in radians on the sky, east and north. There is a row for
            each place in the order given, whether it was used or not.
        used: For each place, whether it counts. The others are outliers.
        rms: The root mean square of the used places' residuals in each coordinate, in radians.
        covariance: 6 by 6, of the position and velocity at the orbit's epoch. It rests on `sigma`,
            or on the scatter of the places if that is clearly greater. Trust it only if the orbit
            is determined.
        determined: False if the places leave the distance or the velocity open, or allow another
            orbit, or if two-body motion cannot fit them. The report says which.
        alternatives: An array of the other, distinct orbits that were found to fit about as well.
    """

    __module__ = "apsides.fit"  # the address that pickles hold

    orbit: Orbit
    observations: Observations
    residuals: Array
    used: NDArray[np.bool_]
    rms: float
    covariance: Array
    determined: bool
    alternatives: Orbit
    _verdict: Verdict

    def sample(self, n: int, seed: Any = None) -> Orbit:
        """An array of orbits, drawn from those that the places allow.

        On a short arc these fill a long, bent region, or several, and not the covariance's
        ellipsoid. The draws follow that region. Where the places say little, every factor of
        distance counts alike, and a fast hyperbola counts for less than a bound orbit. To assume
        that the body is bound, keep `cloud[cloud.e < 1]`.

        Args:
            n: How many.
            seed: A whole number, to get the same orbits each time; or a NumPy `Generator`.
        """
        if not isinstance(n, Integral) or n < 0:
            kind = ValueError if isinstance(n, Integral) else TypeError
            raise kind(f"n must be a whole number, 0 or more; got n = {n!r}")
        with np.errstate(all="ignore"):
            x = drawn(self._verdict, max(int(n), 1), np.random.default_rng(seed))
            return _orbits(self._verdict, x, self.observations.t.min(), self.orbit.epoch)[:n]

    def __getstate__(self) -> dict[str, Any]:
        """Plain values alone, so that a pickle names no private class."""
        verdict = self._verdict
        parts = {"ends": verdict.ends._asdict(), "places": verdict.places._asdict()}
        return vars(self) | {"format": _PICKLE_FORMAT, "_verdict": verdict._asdict() | parts}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state.pop("format") > _PICKLE_FORMAT:
            raise ValueError("this Fit was pickled by a later release of Apsides; upgrade")
        verdict = state["_verdict"]
        parts = {"ends": Ends(**verdict["ends"]), "places": Places(**verdict["places"])}
        vars(self).update(state, _verdict=Verdict(**verdict | parts))
        for array in (self.residuals, self.used, self.covariance):
            array.flags.writeable = False

    def __repr__(self) -> str:
        orbit, seen, verdict = self.orbit, self.observations, self._verdict
        dates = dict.fromkeys(utc_text(x)[:-9] for x in (seen.t.min(), seen.t.max()))
        angles = (f"{x} = {math.degrees(getattr(orbit, x)):.3f}°" for x in ("inc", "node", "argp"))
        away = orbit.state(seen.t.min() + verdict.places.t).r - verdict.places.observer
        distance = f"Nearest to the observer at {np.linalg.norm(away, axis=1).min():#.3g} au"
        percent = np.format_float_positional(100 * verdict.spread, 2, fractional=False, trim="-")
        end = "The orbit is determined." if self.determined else _NOT_DETERMINED + verdict.doubt
        lines = [
            f"Orbit{f' of {seen.names[0]}' * any(seen.names)}, {' to '.join(dates)}",
            f"{self.used.sum():,} of {len(seen):,} places used, rms {self.rms / ARCSECOND:.2f}″",
            f"q = {orbit.q:.4f} au, e = {orbit.e:.4f}, a = {orbit.a:.4g} au",
            ", ".join(angles),
            f"tp = {orbit.tp:.3f}, epoch = {orbit.epoch:.3f}",
            distance + f" ± {percent} %" * self.determined,
            *textwrap.wrap(end, 56),
        ]
        return "\n".join(lines)


def fit_orbit(seen: Observations, epoch: Any = None, start: Orbit | None = None) -> Fit:
    """The orbit about the Sun that best fits a body's places in the sky, by least squares.

    It needs no first guess, and the orbit may be any conic. The light time and the sites are those
    of [`ephemeris`][apsides.ephemeris]. Outliers are left out, and the same places always give the
    same fit. [How it works][how-the-fit-works] has the rules, and
    [The best orbit, and how sure][the-best-orbit-and-how-sure] explains the ideas.

    A best fit is not a known orbit: where the places do not determine one, an `ApsidesWarning` says
    why. **The fit is two-body.** It leaves out the pull of the Earth and of every other planet, so
    it is no tool for judging an impact.

    Args:
        seen: Three or more places of one body.
        epoch: The date of the orbit's state and covariance. A number is a Julian date in TT, and
            anything else is UTC. By default, that of the place nearest the middle of the arc.
        start: An orbit to improve. It is tried beside the fit's own starts, and of several orbits
            that fit about as well, the one nearest to it is returned.

    Returns:
        A [`Fit`][apsides.fit.Fit], which prints as a report.

    Raises:
        ValueError: If the places are fewer than three, of several bodies, or all at one instant, or
            if the body does not move.

    Examples:
        Four of Piazzi's places of Ceres, from Palermo, as the Minor Planet Center gives them:

        >>> import numpy as np
        >>> import apsides as ap
        >>> seen = ap.Observations(
        ...     t=[2378862.3265, 2378880.2766, 2378891.2491, 2378903.2214],
        ...     ra=np.radians([54.5961, 54.3531, 55.2888, 57.1415]),
        ...     dec=np.radians([16.2904, 17.4867, 18.3709, 19.4218]),
        ...     site="535",
        ...     sigma=np.radians(5 / 3600),
        ...     name="Ceres",
        ... )
        >>> print(ap.fit_orbit(seen))
        Orbit of Ceres, 1801-01-01 to 1801-02-11
        4 of 4 places used, rms 0.46″
        q = 2.5357 au, e = 0.0797, a = 2.755 au
        inc = 10.595°, node = 83.681°, argp = 67.026°
        tp = 2379188.299, epoch = 2378880.277
        Nearest to the observer at 1.94 au ± 0.3 %
        The orbit is determined.
    """
    _require_an_arc(seen)
    zero, order = seen.t.min(), np.lexsort((seen.dec, seen.ra, seen.t))
    if epoch is not None:
        epoch = checked_one("epoch", as_terrestrial("epoch", epoch))
        require_julian("epoch", epoch)
    with np.errstate(all="ignore"):
        places = Places.of(seen[order], zero)
        require_motion(places)
        verdict = judged(places, None if start is None else _from_zero(start, zero))
        if epoch is None:
            t = verdict.places.t
            epoch = zero + t[np.argmin(abs(t - (t[0] + t[-1]) / 2))]
        orbits = _orbits(verdict, verdict.x, zero, epoch)
        root = carried(verdict.ends, verdict.x[:1], verdict.root, epoch - zero)[1][0]
        given = np.argsort(order)
        residuals = places.residuals(verdict.ends.orbits(verdict.x[:1]))[0, given]
    used = verdict.used[given]
    used.flags.writeable = False
    if verdict.doubt:
        warn(_NOT_DETERMINED + verdict.doubt)
    return Fit(
        orbit=orbits[0],
        observations=seen,
        residuals=frozen(residuals, residuals.shape),
        used=used,
        rms=math.sqrt(np.mean(residuals[used] ** 2)),
        covariance=frozen(root @ root.T, (6, 6)),
        determined=not verdict.doubt,
        alternatives=orbits[1:],
        _verdict=verdict,
    )


def _require_an_arc(seen: Observations) -> None:
    if not isinstance(seen, Observations):
        raise TypeError(
            "seen must be made by apsides.Observations or apsides.read_observations; "
            f"got {type(seen).__name__}"
        )
    if len(seen.names) > 1:
        raise ValueError(
            f"these places are of {len(seen.names):,} bodies: {listed(seen.names)}. Fit one at a "
            f"time, as in fit_orbit(seen[{seen.names[0]!r}])"
        )
    if len(seen) < 3:
        raise ValueError(f"an orbit needs at least three places; got {len(seen)}")
    if np.ptp(seen.t) < 1e-5:
        raise ValueError(f"the places are all at one instant, {utc_text(seen.t[0])} UTC")


def _from_zero(start: Orbit, zero: float) -> Orbit:
    """The orbit in three dimensions, with its times counted from the zero."""
    if not isinstance(start, Orbit) or start.shape:
        got = (
            f"an array of shape {start.shape}" if isinstance(start, Orbit) else type(start).__name__
        )
        raise TypeError(f"start must be one Orbit, such as fit.orbit or catalog[name]; got {got}")
    require_solar("start", start, "The Earth's position and the speed of light are in those units.")
    r, v = (np.append(x, 0.0)[:3] for x in start.state(zero))
    if not np.isfinite([r, v]).all():
        raise ValueError("start must have elements that are not NaN")
    return Orbit.from_state(r, v, mu=MU)


def _orbits(verdict: Verdict, x: Array, zero: float, epoch: float) -> Orbit:
    return Orbit.from_state(*verdict.ends.orbits(x)[:, 0].state(epoch - zero), mu=MU, epoch=epoch)
