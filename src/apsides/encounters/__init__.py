"""How near two bodies come."""

from apsides.encounters._approach import Approach, closest_approach

__all__ = ["Approach", "closest_approach"]
