"""The rates of decay, and windows of round sizes."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import ceil

import numpy as np

from bridgewaves.inputs.arrays.start import Window
from bridgewaves.problem.exact import Frequency, round_down
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symbol import Symbol
from bridgewaves.proof.spectral.symbols import lower_bound_of, shifted
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.search.galerkin import symbol_values

_SHARE = Fraction(19, 20)  # of the highest rate


def _is_positive(symbol: Symbol, reach: Sequence[float]) -> bool:
    points = (8000, 240, 48)[len(reach) - 1]
    grid = replace(symbol, q=tuple(Frequency(Fraction(x / points), False) for x in reach))
    return bool(symbol_values(grid, (points,) * len(reach)).min() > 0)


@lru_cache(maxsize=64)
def rate_of(symbol: Symbol, axis: int) -> Fraction:
    """A little less than the highest rate at which the real part of the shifted symbol is positive."""
    floor = lower_bound_of(symbol)
    lowest = np.unravel_index(floor.cells.argmin(), floor.cells.shape)
    size = max(
        max(float(x[i + 1]), float(x[-1]) / 1024 ** (0.5 / m))
        for x, i, m in zip(floor.nodes, lowest, symbol.orders)
    )

    def admits(rate: float) -> bool:
        try:
            return _is_positive(shifted(symbol, axis, Fraction(rate)), [1.5 * size + 2 * rate] * len(lowest))
        except InputError:
            return False

    high = size
    while admits(high):
        high *= 2
    while not admits(high / 2):
        high /= 2
    low = high / 2
    for _ in range(6):
        low, high = ((low + high) / 2, high) if admits((low + high) / 2) else (low, (low + high) / 2)
    rate = round_down(Fraction(low) * _SHARE, 3)
    while True:  # the grid above may have missed a dip
        try:
            lower_bound_of(shifted(symbol, axis, rate))
            return rate
        except (InputError, NotProved):
            rate = round_down(rate * _SHARE**2, 3)


def rates(problem: Problem) -> tuple[Fraction, ...]:
    """One for each axis, that suits the whole range: 0 on a circle."""
    return tuple(
        min(rate_of(symbol, axis) for symbol in problem.symbols) if axis in problem.unbounded else Fraction(0)
        for axis in range(problem.dimension)
    )


def rounded(problem: Problem, lengths: Sequence[float]) -> Window:
    """The window with these half widths along the lines, rounded up, and the half period along each circle."""

    def whole(length: float) -> Frequency:
        return Frequency(Fraction(ceil(length) if length > 10 else ceil(100 * length) / Fraction(100)), False)

    return tuple(q.dual() if q.ratio else whole(length) for q, length in zip(problem.q, lengths, strict=True))
