"""The one kind of warning that the library gives."""

import sys
import warnings


class ApsidesWarning(UserWarning):
    """The class of every warning that Apsides gives, so that one filter can deal with them all.

    Examples:
        >>> import warnings
        >>> import apsides as ap
        >>> with warnings.catch_warnings(action="ignore", category=ap.ApsidesWarning):
        ...     r, v = ap.planet("Earth", "2200-01-01")  # beyond the years of its series
        >>> print(r[:2].round(2))
        [-0.13  0.97]
    """

    __module__ = "apsides"


def warn(message: str) -> None:
    """Warn, and point to the line that called the library."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "apsides":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ApsidesWarning, stacklevel=level)
