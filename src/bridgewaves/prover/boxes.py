"""Find the boxes of modes on which a symbol λ is small."""

from functools import lru_cache
from math import prod

import numpy as np

from bridgewaves.numerics.symbols import symbol_values
from bridgewaves.problem.symbol import Symbol
from bridgewaves.proof.enclosures.boxes import Box, box_of
from bridgewaves.proof.enclosures.linear import lambda_min
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.search.newton import MAX_MODES


def _exceeds_outside(symbol: Symbol, box: Box, level: float) -> bool:
    """Whether the symbol is surely above a level beyond a box. It may dip again far out."""
    try:
        return float(lambda_min(symbol, box)) > level
    except NotProved:
        return False


@lru_cache(maxsize=64)
def box_below(symbol: Symbol, level: float) -> Box:
    """Return the smallest box that holds every mode with λ ≤ level.

    Both methods choose their block by a level of the symbol, and need a box to store it in.
    """
    shape = (8,) * len(symbol.q)
    while prod(shape) <= 8 * MAX_MODES:
        found = np.argwhere(symbol_values(symbol, shape) <= level).max(0, initial=1)
        crowded = found + 2 >= shape
        if not crowded.any() and _exceeds_outside(symbol, box_of(shape), level):
            return tuple(found.tolist())
        shape = tuple(2 * size if grow or not crowded.any() else size for grow, size in zip(crowded, shape))
    raise InputError("the block would need millions of modes: take a smaller domain")
