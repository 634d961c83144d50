"""The old names, until their callers have moved. Do not use them."""

from bridgewaves.search.bumps import find_bump, not_a_bump
from bridgewaves.search.guesses import extents
from bridgewaves.search.profiles import fine_values

__all__ = ["extents", "find_bump", "fine_values", "not_a_bump"]
