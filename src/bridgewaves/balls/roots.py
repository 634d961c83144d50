"""Roots of unity to about 67 bits, and sums of products with them (rounding.md, Long axes).

An FFT in plain doubles would round in every stage. With these it rounds once, as a product with a table does.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridgewaves.balls.basis import Integers
from bridgewaves.balls.rounding import OutOfRange, gamma, up
from bridgewaves.balls.tables import TAIL, cosine_table

Complex = NDArray[np.complex128]
QUANTUM = math.ldexp(1, -32)
"""The quantum of the terms of a sum. That of a root is TAIL, so their products are multiples of 2^-52."""
ROOT_ERROR = math.ldexp(1, -67)
"""Bounds the error of what `roots` returns."""
_DIGIT_BITS = 8


@dataclass(frozen=True, eq=False)
class Split:
    """Complex numbers high + low. Both parts of `high` are multiples of a quantum, which bounds |low|.

    So the high parts have few bits, and their products and sums are exact.
    """

    high: Complex
    low: Complex

    @classmethod
    def of(cls, large: Complex, small: Complex | float, quantum: float = QUANTUM) -> "Split":
        """Split large + small, of modulus below 2, at a power of two. Only the new `low` is rounded."""
        high = np.ascontiguousarray(large + small)
        parts = high.view(np.float64)
        parts /= quantum
        np.rint(parts, out=parts)
        parts *= quantum
        low = large - high
        low += small
        return cls(high, low)

    @property
    def rounded(self) -> Complex:
        """The numbers as plain doubles."""
        return self.high + self.low

    def __getitem__(self, index: Any) -> "Split":
        return Split(self.high[index], self.low[index])

    def reshape(self, *shape: int) -> "Split":
        return Split(self.high.reshape(shape), self.low.reshape(shape))

    def swapaxes(self, first: int, second: int) -> "Split":
        return Split(self.high.swapaxes(first, second), self.low.swapaxes(first, second))

    def _times(self, product: Callable[[Complex, Complex], Complex], x: "Split") -> "Split":
        """Multiply these roots by x. The product of the high parts is exact, and the rest is small."""
        rest = product(self.low, x.high)
        rest += product(self.rounded, x.low)
        return Split.of(product(self.high, x.high), rest)

    def __mul__(self, x: "Split") -> "Split":
        """Multiply these roots by x, entry by entry. `step_error` bounds the error."""
        return self._times(np.multiply, x)

    def __matmul__(self, x: "Split") -> "Split":
        """Multiply this matrix of roots by x. `step_error` bounds the error."""
        return self._times(np.matmul, x)


def step_error(length: int, count: int) -> float:
    """Bound the total error that one product with roots adds to some sums, each of `length` terms.

    The sums have `count` terms in all, and the moduli of these add up to at most 17/16.
    """
    if not count <= 1 << 26:
        raise OutOfRange
    rounded = up(TAIL + count * QUANTUM, 2)
    return up(9 / 8 * up(ROOT_ERROR + gamma(3 * length + 6) * rounded, 2))


@lru_cache(maxsize=256)
def _roots_of_a_digit(place: int, denominator: int) -> Split:
    """Tabulate exp(iπ k / denominator) in Arb, for the k < 2 · denominator whose only digit is at this place."""
    step = 1 << (_DIGIT_BITS * place)
    k = np.arange(0, min(2 * denominator, step << _DIGIT_BITS), step)
    head, tail = cosine_table(np.stack([2 * k, 2 * k - denominator]), 2 * denominator)
    return Split.of(head[0] + 1j * head[1], tail[0] + 1j * tail[1], TAIL)


def roots(numerators: Integers, denominator: int) -> Split:
    """Return exp(iπ · numerator / denominator) to within ROOT_ERROR, split at TAIL.

    It is a product over the digits of the numerator in base 256, so Arb computes at most 4 · 256 roots.
    """
    if not denominator < 1 << 30:
        raise OutOfRange
    k = numerators % (2 * denominator)
    places = range(math.ceil((2 * denominator - 1).bit_length() / _DIGIT_BITS))
    digits = ((k >> (_DIGIT_BITS * place)) % (1 << _DIGIT_BITS) for place in places)
    product, *others = (_roots_of_a_digit(place, denominator)[digit] for place, digit in enumerate(digits))
    product = Split.of(product.high, product.low)
    for factor in others:
        product = factor * product
    return Split.of(product.high, product.low, TAIL)
