"""Bound analytic functions on a real box, and prove that they are analytic there (periodic.md).

The spectral method takes from here its bounds on the derivatives of G, over the values of the wave and near them.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, reduce

import numpy as np
from flint import arb
from numpy.typing import NDArray

from bridgewaves.balls.intervals import Interval
from bridgewaves.balls.rounding import Array, exact, lower, rigorous, upper
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.nonlinearity import Nonlinearity, evaluate_all
from bridgewaves.proof.enclosures.algebras import OnIntervals, outside_domain

RealBox = Sequence[tuple[Fraction, Fraction]]
"""An interval for each variable."""
Measure = Callable[[list[Interval]], Interval]
"""Combines the values of some functions into the number whose supremum is sought."""
_PARTS_FOR_ATOMS = 128
_RANGE_TOLERANCE, _SQUARE_TOLERANCE = 0.002, 0.1
"""A bound is good enough if it exceeds the largest value found by this share of the largest modulus found."""
_FEWEST_PARTS, _MOST_PARTS, _ROUNDS = 1 << 9, 1 << 13, 24
"""A round has at least the fewest parts, and no round follows one that leaves more than the most open."""


def halved(parts: Interval, variables: Sequence[int]) -> Interval:
    """Cut each box in two across one of some variables, the widest. There is a row for each variable."""
    i = max(variables, key=lambda i: (parts.high[i] - parts.low[i]).max())
    first_ends, second_starts = parts.high.copy(), parts.low.copy()
    first_ends[i] = second_starts[i] = np.clip(
        (parts.low[i] + parts.high[i]) / 2, parts.low[i], parts.high[i]
    )
    return Interval(np.hstack([parts.low, second_starts]), np.hstack([first_ends, parts.high]))


def _finer(parts: Interval, variables: Sequence[int]) -> Interval:
    """Halve the boxes once, and then until they are enough to be worth a round."""
    wanted = max(_FEWEST_PARTS, 2 * parts.low.shape[1])
    while variables and parts.low.shape[1] < wanted:
        parts = halved(parts, variables)
    return parts


def _measured(
    functions: Sequence[Nonlinearity], measure: Measure, parts: Interval
) -> tuple[Array, NDArray[np.bool_]]:
    """Bound the measure above on each box, and mark the boxes that may leave the domain, whose bounds mean nothing."""
    algebra = OnIntervals(parts.low.shape[1])
    values = evaluate_all(functions, algebra, [parts[i] for i in range(len(parts.low))])
    return np.broadcast_to(measure(values).high, algebra.doubtful.shape), algebra.doubtful


def supremum(functions: Sequence[Nonlinearity], measure: Measure, box: RealBox, tolerance: float) -> arb:
    """Bound the measure of some functions above on a box, or raise OutsideDomain unless all are analytic on it.

    The box is cut into parts. A part stays open, and is cut again, while it may leave the domain or its bound is more
    than the tolerance above the values at the centres. Whenever that stops, the parts cover the box.
    """
    ends = [(lower(to_arb(low)), upper(to_arb(high))) for low, high in box]
    if not all(low <= high for low, high in ends):
        raise ValueError("an interval of the box is empty")
    parts = Interval(*np.array(ends).reshape(-1, 2).T[..., None])
    variables = sorted(set().union(*(f.variables for f in functions)))
    settled, best, scale = -np.inf, -np.inf, 0.0
    for rounds_left in reversed(range(_ROUNDS)):
        parts = _finer(parts, variables)
        centres = (parts.low + parts.high) / 2
        at_centres, is_outside = _measured(functions, measure, Interval(centres, centres))
        bounds, doubtful = _measured(functions, measure, parts)
        if is_outside.any() or doubtful.sum() > (_MOST_PARTS if rounds_left else 0):
            raise outside_domain(functions)
        best, scale = max(best, at_centres.max()), max(scale, abs(at_centres).max())
        is_open = doubtful | (bounds > best + tolerance * scale)
        if is_open.sum() > _MOST_PARTS or not rounds_left:
            is_open = doubtful
        settled = bounds[~is_open].max(initial=settled)
        if not is_open.any():
            break
        parts = parts[:, is_open]
    return exact(settled)


@lru_cache(maxsize=64)
@rigorous()
def range_on(f: Nonlinearity, low: Fraction, high: Fraction) -> tuple[float, float]:
    """Bound a function of one variable below and above on an interval, or raise OutsideDomain."""
    if f.exponential_sum is not None:
        start, step = to_arb(low), to_arb((high - low) / _PARTS_FOR_ATOMS)
        values = [f((start + k * step).union(start + (k + 1) * step)) for k in range(_PARTS_FOR_ATOMS)]
        return min(map(lower, values)), max(map(upper, values))
    negated = supremum([f], lambda values: -values[0], [(low, high)], _RANGE_TOLERANCE)
    return -upper(negated), upper(supremum([f], lambda values: values[0], [(low, high)], _RANGE_TOLERANCE))


def _sum_of_squares(values: list[Interval]) -> Interval:
    """Enclose the square of the Euclidean norm."""
    return reduce(Interval.__add__, map(Interval.square, values), Interval.of(arb(0)))


@rigorous()
def norm_on(functions: Sequence[Nonlinearity], box: RealBox) -> float:
    """Bound (Σ f²)^½ above on a box, or raise OutsideDomain unless all the functions are analytic on it."""
    if len(functions) == len(box) == 1:
        return max(map(abs, range_on(functions[0], *box[0])))
    present = [f for f in functions if f.domain or not f.is_zero]
    return upper(supremum(present, _sum_of_squares, box, _SQUARE_TOLERANCE).sqrt())
