"""The symbol λ of the linear part on a box of modes, and its least value outside one.

Every method treats a box of modes one by one, and bounds the inverse on all the others by that least value.
"""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from math import ceil, comb, prod

import numpy as np
from flint import arb
from numpy.typing import NDArray

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import exact, lower, rigorous, upper
from bridgewaves.problem.exact import Frequency, to_arb
from bridgewaves.problem.symbol import Exponents, Symbol
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.runtime.errors import require

Monomials = list[tuple[Exponents, arb]]
"""λ_n as a sum of terms coefficient · Π n_i^(2 · exponent_i)."""
MAX_CUTS = 20_000
_SHARP_MODES = 1 << 11
"""The powers of so many wave numbers come from Arb, to half a unit in the last place. They enter every residual."""
_LARGE = Fraction(1 << 500)  # a cutoff that a double can hold


@lru_cache(maxsize=256)
@rigorous()
def _sharp_powers(q: Frequency, exponent: int, count: int) -> Ball:
    """Enclose (n q)^(2 · exponent) for n < count, each by Arb."""
    scale = q.enclosure() ** (2 * exponent)
    return Ball.enclosing(n ** (2 * exponent) * scale for n in range(count))


def _axis_powers(q: Frequency, exponent: int, top: int) -> Ball:
    """Enclose (n q)^(2 · exponent) for 0 ≤ n ≤ top. Far out on a long axis they are products of balls."""
    near = _sharp_powers(
        q, exponent, min(1 << top.bit_length(), _SHARP_MODES)
    )  # few counts, so boxes share them
    if top < _SHARP_MODES:
        return near[: top + 1]
    squares = Ball.exact(np.arange(_SHARP_MODES, top + 1.0)).square() * Ball.of(q.enclosure() ** 2)
    return Ball.concatenate([near, reduce(Ball.__mul__, [squares] * exponent)])


def eigenvalues(symbol: Symbol, box: Box) -> Ball:
    """Enclose λ_n for n in the box."""
    total = Ball.exact(0.0)  # every axis has a term, so the sum fills the box
    for exponents, coefficient in symbol.terms:
        term = Ball.of(to_arb(coefficient))
        for axis, exponent in enumerate(exponents):
            if exponent:
                term = term * _axis_powers(symbol.q[axis], exponent, int(box[axis])).along(axis, len(box))
        total = total + term
    return total


@rigorous()
def block_of(symbol: Symbol, jac: Box, cutoff: Fraction | None) -> NDArray[np.bool_]:
    """Mark the block: the modes of the box jac at which λ is at most the cutoff. Any set of modes would be sound."""
    level = np.inf if cutoff is None else float(min(max(cutoff, Fraction(-1)), _LARGE))
    return eigenvalues(symbol, jac).mid <= level


def horizon(symbol: Symbol, start: arb, slope: arb, level: arb) -> arb:
    """Return T ≥ start > 0 such that λ > slope · t + level wherever t ≥ T, for slope < growth and level ≥ 0.

    Here t = max s_i^m_i, as in `Symbol`.
    """
    losses = [
        (to_arb(k), to_arb(symbol.weight(e) - 1)) for e, k in symbol.terms if k < 0 and symbol.weight(e) < 1
    ]
    t = exact(upper(start))
    while not t * (to_arb(symbol.growth) - slope + sum(k * t**power for k, power in losses)) > level:
        t = exact(upper(4 * t))
    return t


def _monomials(symbol: Symbol) -> Monomials:
    """Write λ as a polynomial in the squares of the wave numbers."""
    steps = [q.enclosure() for q in symbol.q]
    return [(e, to_arb(k) * prod(q ** (2 * i) for q, i in zip(steps, e))) for e, k in symbol.terms]


def rises_from(terms: Monomials, axis: int, start: int) -> bool:
    """Whether λ is surely least at the mode `start` of an axis, among all modes that are as far out along that axis.

    It is so if λ has no negative coefficient, but for its constant, in the powers of n_axis² − start² and the other n².
    """
    shifted: dict[Exponents, arb] = defaultdict(arb)
    for e, k in terms:
        for j in range(e[axis] + 1):
            shifted[(*e[:axis], j, *e[axis + 1 :])] += k * (comb(e[axis], j) * start ** (2 * (e[axis] - j)))
    return all(k >= 0 for e, k in shifted.items() if any(e))


def _least_on(terms: Monomials, low: Box, high: Box) -> float:
    """Bound λ below on the modes from `low` to `high`. Each monomial is monotone, so it is least at one of the two."""
    values = ((k * prod(n ** (2 * i) for n, i in zip(corner, e)) for corner in (low, high)) for e, k in terms)
    return lower(sum((arb.min(*ends) for ends in values), arb(0)))


def least_by_bisection(symbol: Symbol, starts: Sequence[Box], level: float, cuts: int = MAX_CUTS) -> float:
    """Bound min(λ, level) below on the modes n that have n ≥ start for one of the starts. Needs level ≥ 0.

    Up to the `horizon`, the box of modes with the least bound is halved until it is a point, or so many times.
    """
    terms, steps = _monomials(symbol), [q.enclosure() for q in symbol.q]
    t = horizon(symbol, arb(1), arb(0), exact(level))
    end = [ceil(upper(t.root(2 * m) / q)) for m, q in zip(symbol.orders, steps)]

    def bounded(low: Box, high: Box) -> tuple[float, Box, Box]:
        return _least_on(terms, low, high), low, high

    boxes = sorted(bounded(start, tuple(map(max, start, end))) for start in starts)
    for _ in range(cuts):
        _, low, high = boxes[0]
        if low == high:
            break
        i = int(np.argmax(np.subtract(high, low, dtype=float) * list(map(float, steps))))
        cut = (low[i] + high[i]) // 2
        heapq.heapreplace(boxes, bounded(low, (*high[:i], cut, *high[i + 1 :])))
        heapq.heappush(boxes, bounded((*low[:i], cut + 1, *low[i + 1 :]), high))
    return min(boxes[0][0], level)


@lru_cache(maxsize=256)
@rigorous()
def lambda_min(symbol: Symbol, box: Box) -> arb:
    """Bound λ_n below for all n outside the box, or refuse if the bound is not positive (Lemma 4.1 of periodic.md)."""
    box = tuple(map(int, box))  # the powers of a numpy integer would wrap around
    terms, axes = _monomials(symbol), range(len(box))
    starts = [tuple((box[axis] + 1) * (i == axis) for i in axes) for axis in axes]
    least = min(_least_on(terms, start, start) for start in starts)
    doubtful = [starts[axis] for axis in axes if not rises_from(terms, axis, box[axis] + 1)]
    if doubtful and least > 0:
        least = least_by_bisection(symbol, doubtful, least)
    require(least > 0, f"that λ is positive outside the box {box} (a larger jac would help)")
    return exact(least)
