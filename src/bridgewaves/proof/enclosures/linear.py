"""The symbol λ on a box, and its least value outside one."""

import heapq
from fractions import Fraction
from functools import lru_cache
from math import ceil, prod

import numpy as np
from flint import arb
from numpy.typing import NDArray

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import exact, lower, rigorous, upper
from bridgewaves.problem.exact import Frequency, to_arb
from bridgewaves.problem.symbol import Symbol
from bridgewaves.proof.enclosures.boxes import Box, shape_of
from bridgewaves.runtime.errors import require

_MAX_CUTS = 20_000
_LARGE = Fraction(1 << 500)  # a cutoff that a double can hold


@lru_cache(maxsize=256)
@rigorous()
def _axis_powers(frequencies: tuple[Frequency, ...], axis: int, exponent: int, top: int) -> Ball:
    q = frequencies[axis].enclosure()
    values = (arb(n ** (2 * exponent)) * q ** (2 * exponent) for n in range(top + 1))
    return Ball.enclosing(values).along(axis, len(frequencies))


def eigenvalues(symbol: Symbol, box: Box) -> Ball:
    """Enclose λ_n for n in the box."""
    total = Ball.exact(np.zeros(shape_of(box)))
    for exponents, coefficient in symbol.terms:
        term = Ball.enclosing([to_arb(coefficient)])
        for axis, exponent in enumerate(exponents):
            if exponent:
                term = term * _axis_powers(symbol.q, axis, exponent, box[axis])
        total = total + term
    return total


@rigorous()
def block_of(symbol: Symbol, jac: Box, cutoff: Fraction | None) -> NDArray[np.bool_]:
    """Mark the modes of the box jac at which λ is at most the cutoff. Any set of modes would be sound."""
    level = np.inf if cutoff is None else float(min(max(cutoff, Fraction(-1)), _LARGE))
    return eigenvalues(symbol, jac).mid <= level


def horizon(symbol: Symbol, start: arb, slope: arb, level: arb) -> arb:
    """Return T ≥ start > 0 such that λ > slope · t + level wherever t ≥ T, for slope < growth and level ≥ 0."""
    losses = [
        (to_arb(k), to_arb(symbol.weight(e) - 1)) for e, k in symbol.terms if k < 0 and symbol.weight(e) < 1
    ]
    t = exact(upper(start))
    while not t * (to_arb(symbol.growth) - slope + sum(k * t**power for k, power in losses)) > level:
        t = exact(upper(4 * t))
    return t


@lru_cache(maxsize=256)
@rigorous()
def lambda_min(symbol: Symbol, box: Box) -> arb:
    """Bound λ_n below for all n outside the box (Lemma 4.1), or refuse if the bound is not positive."""
    box = tuple(map(int, box))  # the powers of a numpy integer would wrap around
    steps = [q.enclosure() for q in symbol.q]
    terms = [(e, k > 0, to_arb(k) * prod(q ** (2 * i) for q, i in zip(steps, e))) for e, k in symbol.terms]

    def cell(low: Box, high: Box) -> tuple[float, Box, Box]:
        """Each monomial is monotone, so it is least at one of two corners."""
        values = (k * prod(n ** (2 * i) for n, i in zip(low if rises else high, e)) for e, rises, k in terms)
        return lower(sum(values, arb(0))), low, high

    starts = [tuple((n + 1) * (i == axis) for i, n in enumerate(box)) for axis in range(len(box))]
    level = max(cell(starts[0], starts[0])[0], 0)
    t = horizon(symbol, arb(1), arb(0), exact(level))
    end = tuple(max(n + 1, ceil(upper(t.root(2 * m) / q))) for n, m, q in zip(box, symbol.orders, steps))
    cells = sorted(cell(start, end) for start in starts)
    for _ in range(_MAX_CUTS):
        _, low, high = cells[0]
        if low == high:
            break
        i = max(range(len(box)), key=lambda axis: (high[axis] - low[axis]) * float(steps[axis]))  # noqa: B023
        cut = (low[i] + high[i]) // 2
        heapq.heapreplace(cells, cell(low, (*high[:i], cut, *high[i + 1 :])))
        heapq.heappush(cells, cell((*low[:i], cut + 1, *low[i + 1 :]), high))
    least = min(cells[0][0], level)
    require(least > 0, f"that λ is positive outside the box {box} (a larger jac would help)")
    return exact(least)
