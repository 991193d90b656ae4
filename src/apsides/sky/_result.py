"""What `ephemeris` returns."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from apsides._arguments import Values
from apsides.dates import utc_of
from apsides.sky._table import Table

_UNIX_EPOCH = 2440587.5
_NOT_A_TIME = -(2.0**63)  # as datetime64 stores it


class Ellipse(NamedTuple):
    major: Values
    minor: Values
    position_angle: Values


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Ephemeris:
    r"""Positions on the sky, as [`ephemeris`][apsides.ephemeris] returns them.

    Each attribute is a float, or an array of the result's `shape`. Angles are radians, and what
    cannot be known is NaN. Index it as you would an array: `sky[sky.altitude > 0]` keeps the
    positions above the horizon.

    The class is also `apsides.Ephemeris`.

    It prints as an observer's table, in a terminal and in a notebook. Like a NumPy array, it shows
    only its ends beyond 1000 rows, unless you raise `numpy.printoptions(threshold=...)`.

    Attributes:
        names: The name of the body at each position; `None` unless it came from a `Catalog`.
        t: Julian date in TT, when the light arrives.
        ra: Astrometric right ascension of J2000, in $[0, 2\pi)$.
        dec: Astrometric declination of J2000, in $[-\pi/2, \pi/2]$.
        distance: The length $\Delta$ of the light's path, in au.
        sun_distance: The body's distance $r$ from the Sun when the light left it, in au.
        elongation: The angle at the observer between the Sun and the body, in $[0, \pi]$.
        phase: The angle at the body between the Sun and the observer, in $[0, \pi]$. The Sun
            has none.
        magnitude: For a `Catalog`, by [the comet law or by $H$ and $G$][how-bright]. A blank $G$ is
            taken as 0.15; any other blank gives NaN.
        altitude: For a `Site`, the angle above its horizon, with aberration but no refraction.
        azimuth: For a `Site`, the bearing from north through east, in $[0, 2\pi)$.
        ellipse: From [`Fit.predict`][apsides.fit.Fit.predict], and otherwise `None`: the standard
            error of each position, as a named tuple `(major, minor, position_angle)`. The first
            two are semi-axes, and the last is the major axis's angle from north through east, in
            $[0, \pi)$.
    """

    names: Any
    t: Values
    ra: Values
    dec: Values
    distance: Values
    sun_distance: Values
    elongation: Values
    phase: Values
    magnitude: Values
    altitude: Values
    azimuth: Values
    ellipse: Any = None

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of each attribute: (bodies, dates) for a catalogue on a list of dates."""
        return np.shape(self.ra)

    @property
    def columns(self) -> dict[str, NDArray[Any]]:
        """A table with a row for each position, ready for `pandas.DataFrame(sky.columns)`.

        Its columns are `name` (for a catalogue), `date` (UTC, to the millisecond), and the
        attributes from `t` to `azimuth`, and the three parts of any `ellipse`. Angles are radians.
        """
        columns = {name: np.array(x).ravel() for name, x in self._fields.items() if name != "names"}
        midnight, seconds = utc_of(columns["t"])
        with np.errstate(all="ignore"):
            count = np.rint((midnight - _UNIX_EPOCH) * 86_400_000 + 1000 * seconds)
            count = np.where(abs(count) < -_NOT_A_TIME, count, _NOT_A_TIME)
        date = count.astype(np.int64).view("datetime64[ms]")
        names = {} if self.names is None else {"name": np.array(self.names).ravel()}
        return names | {"date": date} | columns

    @property
    def _fields(self) -> dict[str, Any]:
        fields = {name: x for name, x in vars(self).items() if name != "ellipse"}
        return fields | (self.ellipse._asdict() if self.ellipse else {})

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("a single position has no length")
        return self.shape[0]

    def __bool__(self) -> bool:
        return True

    def __getitem__(self, index: Any) -> Ephemeris:
        if isinstance(index, str):
            raise TypeError(
                f"an Ephemeris is indexed as an array is, not by text; got {index!r}. For one "
                "quantity use its attribute, as in sky.ra, and for one body sky[sky.names == name]"
            )

        def part(column: Any) -> Any:
            if column is None:
                return None
            if isinstance(column, Ellipse):
                return Ellipse(*map(part, column))
            values = np.asarray(column)[index]
            return values if values.ndim else values.item()

        return Ephemeris(**{name: part(column) for name, column in vars(self).items()})

    def __iter__(self) -> Iterator[Ephemeris]:
        return (self[i] for i in range(len(self)))

    def __repr__(self) -> str:
        return Table(self._fields).text()

    def _repr_html_(self) -> str:
        return Table(self._fields).html()
