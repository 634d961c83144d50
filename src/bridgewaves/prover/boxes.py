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


def about_lambda_min(symbol: Symbol, box: Box) -> float:
    """Estimate the least value of the symbol beyond a large box, cheaply.

    It is taken on an axis, unless a term that mixes axes is negative. Then the rigorous bound is returned.
    """
    first_outside = [(n + 1) * float(q) for n, q in zip(box, symbol.q, strict=True)]
    least = min(
        sum(float(k) * xi ** (2 * powers[axis]) for powers, k in symbol.terms if powers[axis] == sum(powers))
        for axis, xi in enumerate(first_outside)
    )
    is_least_on_an_axis = all(k >= 0 for powers, k in symbol.terms if max(powers) < sum(powers))
    return least if is_least_on_an_axis and least > 0 else float(lambda_min(symbol, box))


def _exceeds_outside(symbol: Symbol, box: Box, level: float) -> bool:
    """Whether the symbol is surely above a level beyond a box. It may dip again far out."""
    try:
        return float(lambda_min(symbol, box)) > level
    except NotProved:
        return False


@lru_cache(maxsize=64)
def box_below(symbol: Symbol, level: float) -> Box:
    """Return the smallest box that holds every mode with λ ≤ level."""
    shape = (8,) * len(symbol.q)
    while prod(shape) <= 8 * MAX_MODES:
        found = np.argwhere(symbol_values(symbol, shape) <= level).max(0, initial=1)
        crowded = found + 2 >= shape
        if not crowded.any() and _exceeds_outside(symbol, box_of(shape), level):
            return tuple(found.tolist())
        shape = tuple(2 * size if grow or not crowded.any() else size for grow, size in zip(crowded, shape))
    raise InputError("the block would need millions of modes: take a smaller domain")
