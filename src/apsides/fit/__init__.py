"""An orbit from observations.

`_model` turns six parameters into the residuals of an `_arc`. `_start` finds where to begin and
widens the arc, with `_least_squares` and `_outliers`. `_verdict` judges the result, and `_cloud`
draws other orbits like it.
"""

from apsides.fit._fit import fit_orbit
from apsides.fit._result import Fit

__all__ = ["Fit", "fit_orbit"]
