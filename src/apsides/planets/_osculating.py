"""Elements carried from one epoch to another under the planets' pull."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np

from apsides._arguments import Array, checked, common_shape, refuse
from apsides.catalog import Catalog, with_orbits
from apsides.dates import as_terrestrial
from apsides.orbit import Orbit, motion_of
from apsides.planets._epochs import DATES, extremes, is_planet, label
from apsides.planets._limits import PLANETS, orbit_of, require_solar, warn_outside
from apsides.planets._pull import J2000, MASSES, Masses

OrbitOrCatalog = TypeVar("OrbitOrCatalog", Orbit, Catalog)

_MOST_BODIES = 1024  # that are followed together
_MOST_STATES = 2**16  # that are asked of them
_AT_ONCE = 256  # bodies in one step's arithmetic, which then fits in the processor's cache
_SPARE_STEPS, _STEPS_A_DAY = 2000, 4  # a body that needs more is circling something closely
_SAFE, _TRAPPED = -1, len(MASSES)  # any other fate is the index of the mass that was hit


def osculating(body: OrbitOrCatalog, t: Any, *, progress: bool = False) -> OrbitOrCatalog:
    r"""New elements for bodies, carried from their epochs to `t` under the planets' pull.

    Each body's equation of motion is integrated, forwards or back, with steps of its own:

    $$
    \ddot{\mathbf r} = -\frac{\mu\,\mathbf r}{r^3} + \sum_j Gm_j \left(
    \frac{\mathbf r_j - \mathbf r}{\lvert\mathbf r_j - \mathbf r\rvert^3}
    - \frac{\mathbf r_j}{r_j^3} \right)
    $$

    The sum is over the eight planets and the Moon. A comet's jets are left out. Of 226 numbered
    comets carried on by a dozen years, the median one ends 3″ from its place, and two end over 1°.
    [The planets' pull][the-planets-pull] has the rest, and what happens near the Earth. See also
    [Osculating elements][osculating-elements] and [How far to trust it][how-far-to-trust-it].

    A body that hits the Sun, a planet or the Moon is NaN from then on, and so is one that circles
    a planet as closely as a satellite. A body with no epoch starts from its time of perihelion,
    which is only a guess. One warning tells of all these.

    Args:
        body: An `Orbit` or a `Catalog`, about the Sun, on the ecliptic of J2000, in au and Julian
            dates, as [`ephemeris`][apsides.ephemeris] takes it.
        t: The new epoch. A number is a Julian date in TT. Anything else is UTC, as
            [`terrestrial_time`][apsides.terrestrial_time] takes it. An array of dates broadcasts
            against an `Orbit`, and each body is followed once through them all. A `Catalog` takes
            one date.
        progress: Whether to show the share that is done, on standard error.

    Returns:
        An `Orbit` whose conic has the body's position and velocity at `t`, and whose `tp` is the
            perihelion nearest `t`. For a `Catalog`, a catalogue of such orbits, with the same names
            and magnitudes.

    Examples:
        >>> from math import radians
        >>> import apsides as ap
        >>> halley = ap.Orbit.from_elements(
        ...     mu=ap.constants.MU_SUN_AU_DAY,
        ...     q=0.572150,
        ...     e=0.967961,
        ...     argp=radians(112.3878),
        ...     node=radians(59.4893),
        ...     inc=radians(162.1619),
        ...     tp=ap.julian_date(2061, 8, 12.2783),
        ...     epoch=ap.julian_date(2026, 1, 3),
        ... )
        >>> later = ap.osculating(halley, "2061-07-01")
        >>> print(str(ap.calendar_date(later.tp))[:10], f"q = {later.q:.3f} au")
        2061-07-26 q = 0.593 au
    """
    orbit = orbit_of("body", body, "an Orbit or a Catalog")
    require_solar("body", orbit, "The planets' positions and masses are in those units.")
    t = checked("t", as_terrestrial("t", t), DATES)
    if isinstance(body, Catalog) and np.ndim(t):
        raise ValueError(
            f"a Catalog holds one orbit a body, so t must be one date; got shape {np.shape(t)}. "
            "For every body on each of a list of dates, pass body.orbits[:, None]"
        )
    dated = motion_of(orbit).dated
    start: Any = np.where(dated, orbit.epoch, orbit.tp)
    rule = f"body must have an epoch that is {DATES.words}, so give one as epoch= when you make it"
    refuse((start < DATES.low) | (start > DATES.high), rule, epoch=orbit.epoch)

    with np.errstate(all="ignore"):
        states, fates = _states(orbit, start, t, progress)
    warn_outside([PLANETS], start, t, also=_report(body, orbit, np.ravel(dated), fates))
    later = Orbit.from_state(states[..., :3], states[..., 3:], mu=orbit.mu, epoch=t)
    return with_orbits(body, later, t) if isinstance(body, Catalog) else later


class _Progress:
    """Shows how many of the results are done, of which `batch` are being worked on."""

    def __init__(self, wanted: bool, count: int) -> None:
        self.wanted, self.count, self.shown = wanted, count, -math.inf
        self.done = self.batch = 0

    def next(self, batch: int) -> None:
        self.done, self.batch = self.done + self.batch, batch

    def show(self, share_of_batch: float) -> None:
        if self.wanted and time.monotonic() > self.shown + 0.5:
            self.shown = time.monotonic()
            percent = int(100 * (self.done + share_of_batch * self.batch) / self.count)
            print(f"\rosculating: {percent:3}%", end="", file=sys.stderr, flush=True)

    def finish(self) -> None:
        if self.wanted:
            print("\rosculating: 100%", file=sys.stderr)


def _states(orbit: Orbit, start: Array, t: Any, progress: bool) -> tuple[Array, Any]:
    """Each position and velocity end to end, and each body's fate, a few bodies at a time."""
    shape = common_shape(body=orbit.mu, t=t)
    states, fates = np.full((*shape, 6), np.nan), np.full(start.size, _SAFE, np.int8)
    first, last = extremes(start, t)
    meter = _Progress(progress, math.prod(shape))
    if states.size and first <= last:
        masses = Masses(first - J2000, last - J2000)
        for rows, index in _batches(orbit.shape, shape):
            meter.next(len(rows))
            own, whose = np.unique(rows, return_inverse=True)
            some = orbit[np.unravel_index(own, orbit.shape) if orbit.shape else None]
            dt = np.broadcast_to(t, shape)[index] - start.flat[rows]
            states[index], met = _follow(masses, some, start.flat[own], whose, dt, meter.show)
            np.maximum.at(fates, rows, met)
    meter.finish()
    return states, fates


def _batches(bodies: tuple[int, ...], shape: tuple[int, ...]) -> Iterator[tuple[Any, Any]]:
    """For some results at a time, the flat row of each one's body, and their index.

    The results are taken body by body, so that one journey serves all of a body's dates.
    """
    bodies = (1,) * (len(shape) - len(bodies)) + bodies
    order = sorted(range(len(shape)), key=lambda axis: bodies[axis] == 1)
    count = math.prod(shape)
    each = count // math.prod(bodies)
    size = min(_MOST_BODIES * each, _MOST_STATES)
    for first in range(0, count, size):
        flat = np.arange(first, min(first + size, count))
        index = np.unravel_index(flat, [shape[axis] for axis in order]) if shape else ()
        yield flat // each, tuple(index[i] for i in np.argsort(order))


def _follow(
    masses: Masses, orbits: Orbit, epoch: Array, whose: Any, dt: Array, show: Callable[..., None]
) -> tuple[Array, Any]:
    """The state of orbit `whose` at a time `dt` from its epoch, and the fate that it met first.

    A *lane* is one body going one way in time. It takes the same steps whatever is asked of it,
    and a date that falls within a step is reached by a shorter one from the same start.
    """
    states, fates = np.full((len(dt), 6), np.nan), np.full(len(dt), _SAFE, np.int8)
    start = np.zeros((2, 3, len(orbits)))
    start[:, : motion_of(orbits).dimensions] = np.swapaxes(orbits.state(epoch), 1, 2)
    asked = np.flatnonzero(np.isfinite(dt + start.sum(axis=(0, 1))[whose]))
    # Complex numbers sort by their real parts first: here by lane, and then by time along it.
    keys = 2 * whose[asked] + (dt[asked] < 0) + 1j * abs(dt[asked])
    asked, keys = asked[keys.argsort()], np.sort(keys)
    lane, served, counts = np.unique(keys.real.astype(int), return_index=True, return_counts=True)
    end, gone, total = served + counts, np.zeros(len(lane)), keys.imag[served + counts - 1].sum()
    r, v = start[..., lane // 2]

    steps = 0
    while len(lane):  # `_TRAPPED` bounds the number of steps
        sign, mu = 1 - 2 * (lane % 2), orbits.mu[lane // 2]
        t = (epoch[lane // 2] - J2000) + sign * gone
        h, near = masses.stride(t, r, v)
        reached = np.searchsorted(keys, lane + 1j * (gone + h), "right")
        due = np.repeat(np.arange(len(lane)), reached - served)
        key = served[due] + np.arange(len(due)) - np.searchsorted(due, due)
        on = np.flatnonzero(reached < end)

        # The short steps to the dates, and then the whole steps of the lanes that go on.
        rows, lengths = np.append(due, on), np.append(keys.imag[key] - gone[due], h[on])
        found, hit = np.empty((6, len(rows))), np.empty(len(rows), int)
        for i in range(0, len(rows), _AT_ONCE):
            part = slice(i, i + _AT_ONCE)
            k = rows[part]
            found[:3, part], found[3:, part], hit[part] = masses.step(
                t[k], r.take(k, 1), v.take(k, 1), mu[k], sign[k] * lengths[part], near[k]
            )
        found[:, hit != _SAFE] = np.nan
        states[asked[key]], fates[asked[key]] = found[:, : len(due)].T, hit[: len(due)]

        steps, gone, hit = steps + 1, gone + h, hit[len(due) :]
        hit[(hit == _SAFE) & ~(steps < _SPARE_STEPS + _STEPS_A_DAY * gone[on])] = _TRAPPED
        fates[asked[end[on] - 1]] = hit
        r, v = found[:, len(due) :][:, hit == _SAFE].reshape(2, 3, -1)
        lane, served, end, gone = (x[on[hit == _SAFE]] for x in (lane, reached, end, gone))
        show(1 - (keys.imag[end - 1] - gone).sum() / (total or 1))
    return states, fates


def _report(body: Orbit | Catalog, orbit: Orbit, dated: Any, fates: Any) -> str:
    def listed(rows: Any, ending: Callable[[int], str] = lambda _: "") -> str:
        more = f", and {len(rows) - 3:,} more" if len(rows) > 3 else ""
        return ", ".join(label(body, row, "body") + ending(row) for row in rows[:3]) + more

    ends = [*(f" hits {name}" for name in MASSES), " circles something too closely to be followed"]
    words = []
    if len(lost := np.flatnonzero(fates != _SAFE)):
        events = listed(lost, lambda row: ends[fates[row]])
        words.append(f"On the way, {events}. The elements are NaN for any date beyond that.")
        if is_planet(orbit[np.unravel_index(lost[0], orbit.shape)]):
            words.append(
                "A planet's own orbit starts inside it: for a planet, use planet(name, t)."
            )
    if len(guessed := np.flatnonzero(~dated)):
        words.append(
            f"There is no epoch for {listed(guessed)}, so the time of perihelion stands in for it. "
            "If the elements are for another date, the result may be far off."
        )
    return " ".join(words)
