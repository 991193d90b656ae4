"""Sites, the observatories' codes, and the turning Earth."""

from apsides.earth._observer import Observer, observer_vectors
from apsides.earth._site import Site

# Only `Site` is public. The others are for the rest of the library.
__all__ = ["Observer", "Site", "observer_vectors"]
