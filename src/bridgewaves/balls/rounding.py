"""The model of floating-point arithmetic, and the crossings between doubles and Arb.

Every bound in doubles rests on these (rounding.md). The processor rounds to nearest, and `up` then enlarges a result by
more than its roundings can have lost, so that the rounding mode is never switched.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import TypeVar

import numpy as np
from flint import arb, ctx
from numpy.typing import NDArray

from bridgewaves.runtime.errors import NotProved

Array = NDArray[np.float64]
Doubles = TypeVar("Doubles", Array, float)
UNIT = math.ldexp(1, -53)
"""The relative error of one rounding to nearest."""
TINY = math.ldexp(1, -500)
"""Covers every underflow: it exceeds 2^500 errors of 2^-1075 each, and its square is still normal."""
PRECISION = 128


class OutOfRange(NotProved):
    """A quantity left the range in which the arithmetic can bound it."""

    def __init__(self) -> None:
        super().__init__("a bound overflowed: the coefficients, nu or nu_bar are too large")


@contextmanager
def rigorous() -> Iterator[None]:
    """Set Arb's precision and silence numpy's warnings (overflow raises OutOfRange); restore both afterwards."""
    with ctx.workprec(PRECISION), np.errstate(all="ignore"):
        yield


def gamma(n: int) -> float:
    """Return a double that is at least (1 + UNIT)^n − 1, the relative error of n roundings. Needs n < 2^26."""
    if not n < 1 << 26:
        raise OutOfRange
    return (n + 1) * UNIT


def up(computed: Doubles, n: int = 1) -> Doubles:
    """Bound above a sum of n non-negative products or quotients of two doubles, from its computed value."""
    result = computed * (1 + 2 * (n + 2) * UNIT)
    result += TINY
    return result


def upper(x: arb) -> float:
    """Return a finite double that is at least x."""
    bound = float(x.upper())
    if math.isfinite(bound) and not arb(bound) >= x.upper():
        bound = math.nextafter(bound, math.inf)
    if not (math.isfinite(bound) and arb(bound) >= x.upper()):
        raise OutOfRange
    return bound


def lower(x: arb) -> float:
    """Return a finite double that is at most x."""
    return -upper(-x)


def upper_fraction(x: arb) -> Fraction:
    """Return a rational that is at least x."""
    return Fraction(upper(x))


def uppers(values: Iterable[arb]) -> Array:
    """Bound each value above."""
    return np.array([upper(x) for x in values])


def exact(x: float | Array) -> arb:
    """Hand one finite double to Arb, unchanged."""
    if not math.isfinite(x):
        raise OutOfRange
    return arb(float(x))


def dot(x: Array, y: Array) -> arb:
    """Bound Σ x·y above, for non-negative arrays."""
    products = x * y
    return exact(up(np.asarray(products.sum()), products.size))


def weighted_sum(x: Array, factors: Sequence[Array]) -> arb:
    """Bound Σ x[n] Π factors[i][n_i] above, for a non-negative array and a non-negative vector for each axis."""
    for factor in reversed(factors):
        x = up(x @ factor, len(factor))
    return exact(x)


def outer(factors: Iterable[Array]) -> Array:
    """Bound above the outer product of non-negative vectors."""
    result = np.ones(())
    for factor in factors:
        result = up(np.multiply.outer(result, factor))
    return result
