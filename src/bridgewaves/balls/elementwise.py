"""Elementary and entire functions of arrays of narrow balls (rounding.md, Functions).

Each raises OutOfRange if a ball is too wide for its table, or is not surely inside the function's domain.

They give the values of a nonlinearity on a mesh. NumPy's own functions promise no bound on their error, so these use
tables from Arb. `exp_above` is for bounds on the edges of a complex strip, where a few per cent do not matter.
"""

import math
from fractions import Fraction
from functools import lru_cache
from typing import Protocol

import numpy as np
from flint import acb, arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import Array, OutOfRange, rigorous, up, uppers
from bridgewaves.balls.taylor import ORDER, by_taylor

_STEP = 1 / 8
_LEAST_EXPONENT, _GREATEST_EXPONENT = -700, 700
_EXP_STEPS, _LEAST, _TOPS = 32, -64, (16, 128, 700)
"""A table of `exp_above` has so many steps in a unit, and runs from the least argument to one of the tops."""


class Entire(Protocol):
    """An entire function that Arb can enclose with all its derivatives. It varies on the scale 1/steepness."""

    @property
    def derivative(self) -> "Entire": ...
    @property
    def steepness(self) -> Fraction: ...
    def __call__(self, u: arb, /) -> arb: ...


class _Coefficients:
    """The Taylor coefficients of an entire function. At one node, equal derivatives are evaluated only once."""

    def __init__(self, f: Entire) -> None:
        self._derivatives = [f]
        for _ in range(ORDER + 1):
            self._derivatives.append(self._derivatives[-1].derivative)
        self._first_equal = [self._derivatives.index(g) for g in self._derivatives]
        self._node: arb | None = None
        self._values: dict[int, arb] = {}

    def __call__(self, z: arb, j: int) -> arb:
        if z is not self._node:
            self._node, self._values = z, {}
        if (first := self._first_equal[j]) not in self._values:
            self._values[first] = self._derivatives[first](z)
        return self._values[first] / math.factorial(j)


def apply(f: Entire, x: Ball) -> Ball:
    """Enclose f(x), from one table for the whole of f. So terms of f that cancel do so in Arb."""
    step = math.ldexp(_STEP, -(max(math.ceil(f.steepness), 1) - 1).bit_length())
    return by_taylor(_Coefficients(f), step, x, keep=False)


# The Taylor coefficients f^(j)(z) / j! of the elementary functions.


def _exp_coefficient(z: arb, j: int) -> arb:
    return z.exp() / math.factorial(j)


def _sin_coefficient(z: arb, j: int) -> arb:
    return (-1) ** (j // 2) * (z.cos() if j % 2 else z.sin()) / math.factorial(j)


def _cos_coefficient(z: arb, j: int) -> arb:
    return (j + 1) * _sin_coefficient(z, j + 1)


def _log_coefficient(z: arb, j: int) -> arb:
    """The function is log(z/8)."""
    return (-1) ** (j - 1) / (j * z**j) if j else (z / 8).log()


def _atan_coefficient(z: arb, j: int) -> arb:
    return (-1) ** (j - 1) * ((1 / acb(z, -1)) ** j).imag / j if j else z.atan()


@lru_cache(maxsize=1)
@rigorous()
def _powers_of_e() -> Ball:
    """Enclose exp k for the integers k from the least exponent to the greatest."""
    return Ball.enclosing(arb(k).exp() for k in range(_LEAST_EXPONENT, _GREATEST_EXPONENT + 1))


def exp(x: Ball) -> Ball:
    """Enclose exp x, as exp(k) exp(x − k) for the nearest integer k.

    A midpoint below −700 is raised to that. Both values are then far below TINY, which every radius includes.
    """
    mid = np.maximum(x.mid, _LEAST_EXPONENT)
    k = np.rint(mid)
    if not k.max() <= _GREATEST_EXPONENT:
        raise OutOfRange
    whole = _powers_of_e()[(k - _LEAST_EXPONENT).astype(np.intp)]
    return whole * by_taylor(_exp_coefficient, _STEP, Ball(mid - k, x.rad))


def sin(x: Ball) -> Ball:
    """Enclose sin x."""
    return by_taylor(_sin_coefficient, _STEP, x)


def cos(x: Ball) -> Ball:
    """Enclose cos x."""
    return by_taylor(_cos_coefficient, _STEP, x)


def log(x: Ball) -> Ball:
    """Enclose log x, as k log 2 + log(x / 2^k), where that quotient is about 1/2 to 1."""
    if not (x.mid > 0).all():
        raise OutOfRange
    fraction, k = np.frexp(x.mid)
    rest = by_taylor(_log_coefficient, _STEP, Ball(8 * fraction, up(np.ldexp(x.rad, 3 - k))))
    return Ball.exact(k.astype(np.float64)) * Ball.of(arb(2).log()) + rest


def atan(x: Ball) -> Ball:
    """Enclose atan x. Where |x| > 1, it is ±π/2 − atan(1/x)."""
    is_large = abs(x.mid) > 1
    small = Ball.where(is_large, Ball.where(is_large, x, Ball.exact(1.0)).reciprocal(), x)
    angle = by_taylor(_atan_coefficient, _STEP / 2, small)
    return Ball.where(is_large, Ball.exact(np.sign(x.mid)) * Ball.of(arb.pi() / 2) - angle, angle)


@lru_cache(maxsize=16)
@rigorous()
def _exponentials(top: int) -> Array:
    """Bound exp above at the multiples of 1/32 from the least argument to `top`."""
    return uppers((arb(k) / _EXP_STEPS).exp() for k in range(_LEAST * _EXP_STEPS, top * _EXP_STEPS + 1))


def exp_above(x: Array) -> Array:
    """Bound exp(x) above, quickly, by its value at the next multiple of 1/32 that is at least x and at least −64."""
    steps = np.ceil(np.maximum(x, _LEAST) * _EXP_STEPS)
    top = next((top for top in _TOPS if steps.max() <= top * _EXP_STEPS), None)
    if top is None:
        raise OutOfRange
    return _exponentials(top)[(steps - _LEAST * _EXP_STEPS).astype(np.intp)]
