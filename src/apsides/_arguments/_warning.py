"""The one kind of warning that the library gives."""

import sys
import warnings


class ApsidesWarning(UserWarning):
    """The class of every warning that Apsides gives, so that one filter can deal with them all.

    Examples:
        >>> import warnings
        >>> import apsides as ap
        >>> with warnings.catch_warnings(action="error", category=ap.ApsidesWarning):
        ...     ap.planet("Earth", "2200-01-01")  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        apsides.ApsidesWarning: A date is outside the years 1900 to 2100...
    """

    __module__ = "apsides"


def warn(message: str) -> None:
    """Warn, and point to the line that called the library."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "apsides":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ApsidesWarning, stacklevel=level)
