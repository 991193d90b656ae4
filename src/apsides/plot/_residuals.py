"""Draws the residuals of a fitted orbit."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from apsides.plot._axes import new_axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from apsides.fit import Fit


def residuals(fit: Fit, *, ax: Axes | None = None, **style: Any) -> Axes:
    """Draw a fit's residuals, east and north, against time.

    Noise scatters about zero. A curve or a step shows something that the orbit leaves out.

    Args:
        fit: What [`fit_orbit`][apsides.fit_orbit] returned.
        ax: Where to draw. By default, new axes.
        **style: Passed to Matplotlib's `plot`, such as `markersize`.

    Returns:
        The axes, in days and arcseconds. Observations that were left out are hollow.

    Examples:
        >>> import numpy as np
        >>> import apsides as ap
        >>> orbit = ap.Orbit.from_state(
        ...     [2.5, 0, 0.3], [0, 0.011, 0.001], mu=ap.constants.MU_SUN_AU_DAY, epoch=2461300
        ... )
        >>> t = 2461300 + np.arange(0, 60, 3)
        >>> sky = ap.ephemeris(orbit, t)
        >>> errors = np.random.default_rng(1).normal(0, 1, (2, len(t)))  # arcseconds
        >>> errors[1, 12] += 10  # one outlier
        >>> ra, dec = [sky.ra, sky.dec] + np.radians(errors / 3600)
        >>> fit = ap.fit_orbit(ap.Observations(t=t, ra=ra, dec=dec, site="500"))
        >>> ax = ap.plot.residuals(fit)
        >>> ax.figure.savefig("residuals.png")
    """
    from apsides.dates import utc_text
    from apsides.fit import Fit

    if not isinstance(fit, Fit):
        raise TypeError(f"fit must be the result of fit_orbit; got {type(fit).__name__}")
    ax = ax or new_axes(None)
    from matplotlib.cbook import normalize_kwargs
    from matplotlib.lines import Line2D

    style = normalize_kwargs(style, Line2D)  # so that ms replaces markersize
    first = fit.observations.t.min()
    days, arcseconds, used = fit.observations.t - first, np.degrees(fit.residuals) * 3600, fit.used
    ax.axhline(0, color="gray", linewidth=0.6)
    for y, label, marker in zip(arcseconds.T, ("east", "north"), "o^", strict=True):
        look: dict[str, Any] = {
            "marker": marker,
            "markersize": 4,
            "linestyle": "none",
            "label": label,
        } | style
        (line,) = ax.plot(days[used], y[used], **look)
        look |= {"color": line.get_color(), "fillstyle": "none", "label": "_left out"}
        (line,) = ax.plot(days[~used], y[~used], **look)
    if not used.all():
        line.set_label("left out")
    ax.set(xlabel=f"days from {utc_text(first)[:-3]} UTC", ylabel="observed − computed (″)")
    ax.legend(frameon=True)  # or its markers could pass for observations
    return ax
