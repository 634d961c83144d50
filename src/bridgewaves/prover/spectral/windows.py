"""Choose the rates of the exponential weights along the unbounded axes, and windows of round sizes."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import ceil

import numpy as np

from bridgewaves.inputs.arrays.start import Window
from bridgewaves.numerics.symbols import symbol_values
from bridgewaves.problem.exact import Frequency, round_down
from bridgewaves.problem.matrix_symbol import MatrixSymbol
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symbol import Symbol
from bridgewaves.proof.spectral.matrix_symbols import NotInvertible, inverse_bound_of
from bridgewaves.proof.spectral.symbols import lower_bound_of, shifted
from bridgewaves.prover.spectral.matrices import slowest_decay
from bridgewaves.runtime.errors import InputError, NotProved

_RATE_SHARE = Fraction(19, 20)
"""A weight has this share of the highest rate, at which the constants of the axis would be infinite."""
_RATE_TRIES = 8
"""The rate of a system is lowered so often at most, if it cannot be proved to be admissible."""
_LARGEST_EXPONENT = 200
"""The most that a rate times a half width may be."""
_GRID = {1: 8000, 2: 240, 3: 48}
"""By dimension, the points on each axis at which a shifted symbol is looked at."""


def _looks_positive(symbol: Symbol, largest_wave_number: float) -> bool:
    """Whether a symbol is positive on a grid of wave numbers.

    This is no proof, but it is cheap enough for the bisection in `rate_of`, which proves only its result.
    """
    dimension = len(symbol.q)
    step = Frequency(Fraction(largest_wave_number / _GRID[dimension]), False)
    values = symbol_values(replace(symbol, q=(step,) * dimension), (_GRID[dimension],) * dimension)
    return bool(values.min() > 0)


def _threshold(holds: Callable[[float], bool], start: float) -> float:
    """Return, to 2 % and from below, the positive number up to which a condition holds. It looks first at `start`."""
    high = start
    while holds(high):
        high *= 2
    while not holds(high / 2):
        high /= 2
    low = high / 2
    for _ in range(6):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


@lru_cache(maxsize=64)
def rate_of(symbol: Symbol, axis: int) -> Fraction:
    """Return a little less than the highest rate a for which Re l(ξ + i a e) is positive, e being along the axis.

    The proof weights the axis by exp(a |x|). The higher a is, the narrower the window may be.
    """
    bound = lower_bound_of(symbol)
    lowest = np.unravel_index(bound.cells.argmin(), bound.cells.shape)
    scale = max(  # of the wave numbers at which the symbol is small
        max(float(nodes[i + 1]), float(nodes[-1]) / 1024 ** (0.5 / order))
        for nodes, i, order in zip(bound.nodes, lowest, symbol.orders)
    )

    def looks_allowed(rate: float) -> bool:
        try:
            return _looks_positive(shifted(symbol, axis, Fraction(rate)), 1.5 * scale + 2 * rate)
        except InputError:
            return False

    rate = round_down(Fraction(_threshold(looks_allowed, scale)) * _RATE_SHARE, 3)
    while True:  # the grid may have missed a dip
        try:
            lower_bound_of(shifted(symbol, axis, rate))
            return rate
        except (InputError, NotProved):
            rate = round_down(rate * _RATE_SHARE**2, 3)


def _system_rate(symbol: MatrixSymbol, axis: int) -> Fraction:
    """Return a little less than the highest rate for which det l has no root in the strip."""
    rate = round_down(Fraction(slowest_decay(symbol, axis)) * _RATE_SHARE, 3)
    for _ in range(_RATE_TRIES):  # the grid may have missed a root
        with suppress(NotInvertible):
            inverse_bound_of(symbol, axis, rate)
            break
        rate = round_down(rate * _RATE_SHARE**2, 3)
    return rate


def decay_rates(problem: Problem) -> tuple[Fraction, ...]:
    """Return a rate for each axis that suits the problem's whole range. It is 0 on a circle."""

    def rate(axis: int) -> Fraction:
        if problem.is_self_adjoint:
            return min(rate_of(symbol, axis) for symbol in problem.symbols)
        return _system_rate(problem.operator, axis)

    return tuple(
        rate(axis) if axis in problem.unbounded else Fraction(0) for axis in range(problem.dimension)
    )


def within_range(rates: Sequence[Fraction], window: Window | None) -> tuple[Fraction, ...]:
    """Lower the rates as far as needed for their weights not to overflow on a window, if one is given."""
    if not window:
        return tuple(rates)
    limits = (round_down(Fraction(_LARGEST_EXPONENT / float(x)), 3) for x in window)
    return tuple(map(min, rates, limits))


def decay_lengths(problem: Problem) -> list[float]:
    """Return about the distance over which a solitary wave falls by a factor e, along each axis; 1 on a circle.

    The window of the search is measured in these, since no wave is known yet.
    """
    if problem.is_self_adjoint:
        return [1 / float(rate or 1) for rate in decay_rates(problem)]
    rates = {axis: _RATE_SHARE * slowest_decay(problem.operator, axis) for axis in problem.unbounded}
    return [1 / rates.get(axis, 1) for axis in range(problem.dimension)]


def rounded(problem: Problem, half_widths: Sequence[float]) -> Window:
    """Return the window with these half widths along the lines, rounded up, and the half period along each circle."""

    def short_decimal(x: float) -> Frequency:
        if problem.dimension == 3 and x > 10:  # there a whole unit would cost too much
            return Frequency(Fraction(ceil(round(5 * x, 6)), 5), False)
        return Frequency(Fraction(ceil(x)) if x > 10 else Fraction(ceil(round(100 * x, 6)), 100), False)

    return tuple(
        q.dual() if q.ratio else short_decimal(x) for q, x in zip(problem.q, half_widths, strict=True)
    )
