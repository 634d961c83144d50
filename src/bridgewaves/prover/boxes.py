"""The modes on which the symbol is small."""

from functools import lru_cache
from math import prod

import numpy as np

from bridgewaves.problem.symbol import Symbol
from bridgewaves.proof.enclosures.boxes import Box, box_of
from bridgewaves.proof.enclosures.linear import lambda_min
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.search.galerkin import symbol_values
from bridgewaves.search.newton import MAX_MODES


def about_lambda_min(symbol: Symbol, box: Box) -> float:
    """Estimate λ_min cheaply. Beyond a large box λ is least on an axis, unless a mixed term is negative."""
    ends = [(n + 1) * float(q) for n, q in zip(box, symbol.q, strict=True)]
    least = min(
        sum(float(k) * x ** (2 * e[axis]) for e, k in symbol.terms if e[axis] == sum(e))
        for axis, x in enumerate(ends)
    )
    is_plain = all(k >= 0 for e, k in symbol.terms if max(e) < sum(e))
    return least if is_plain and least > 0 else float(lambda_min(symbol, box))


def _least_outside(symbol: Symbol, box: Box) -> float:
    """λ may dip again far out, so a box that ends above a level need not hold all modes below it."""
    try:
        return float(lambda_min(symbol, box))
    except NotProved:
        return -np.inf


@lru_cache(maxsize=64)
def box_below(symbol: Symbol, level: float) -> Box:
    """The smallest box that holds every mode with λ ≤ level."""
    shape = (8,) * len(symbol.q)
    while prod(shape) <= 8 * MAX_MODES:
        found = np.argwhere(symbol_values(symbol, shape) <= level).max(0, initial=1)
        if (found + 2 < shape).all() and _least_outside(symbol, box_of(shape)) > level:
            return tuple(found.tolist())
        crowded = found + 2 >= shape
        shape = tuple(2 * size if grow or not crowded.any() else size for grow, size in zip(crowded, shape))
    raise InputError("the block would need millions of modes: take a smaller domain")
