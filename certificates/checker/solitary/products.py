"""Products of series, as exact products of integer polynomials.

A factor is split into its parts that are even or odd along each axis. Such a part v multiplies by a convolution,
after the other factor is reflected along the odd axes: (v f)_n = Σ_j v_j f_(n−j), with f_m replaced by f_(−m) there.
"""

from collections.abc import Sequence
from math import frexp, prod

import numpy as np
from flint import arb, fmpz_poly

from ..common.exact import Box, Exact, each, floats, largest, rounded, vector
from ..common.outcomes import Unusable, require
from .series import Series, modes, resized, unfolded

MAX_LENGTH = 60_000_000
Axes = tuple[int, ...]


class Kronecker:
    """Each axis is one digit of the exponent. The digits are so long that no carry lands on a place that is read."""

    def __init__(self, first: Box, second: Box, result: Box) -> None:
        self.centre = np.add(first, second)
        assert (self.centre >= result).all()
        self.digits = [max(a + b + c, 2 * a, 2 * b) + 1 for a, b, c in zip(first, second, result)]
        require(prod(self.digits) <= MAX_LENGTH, "a product of series is too large", Unusable)

    def packed(self, x: Exact) -> fmpz_poly:
        """From the coefficients for −N ≤ n ≤ N."""
        padded = np.zeros((len(x), *self.digits[1:]), object)
        padded[tuple(map(slice, x.shape))] = x
        return fmpz_poly(padded.ravel().tolist())

    def places(self, points: np.ndarray) -> list[int]:
        """Where the product has the coefficients of these modes."""
        return (
            (points + self.centre) @ [prod(self.digits[i + 1 :]) for i in range(len(self.digits))]
        ).tolist()


def read(polynomial: fmpz_poly, places: list[int]) -> Exact:
    return vector(map(polynomial.__getitem__, places))


def points_of(parity: str, box: Box) -> np.ndarray:
    """The modes that a series stores, in rows."""
    return np.stack(np.meshgrid(*map(modes, parity, box), indexing="ij"), -1).reshape(-1, len(box))


def parts(v: np.ndarray, free: Sequence[int]) -> dict[Axes, np.ndarray]:
    """By their odd axes, the parts of a series that is even along all but the free axes, times 2 for each of those."""
    found: dict[Axes, np.ndarray] = {(): v}
    for axis in free:
        even = {odd: x + np.flip(x, axis) for odd, x in found.items()}
        found = even | {(*odd, axis): x - np.flip(x, axis) for odd, x in found.items()}
    return found


class Dyadic:
    """A series with integer coefficients over 2^bits, near a given one."""

    def __init__(self, f: Series, bits: int) -> None:
        self.integers, self.bits = rounded(floats(f.c), bits), bits
        self.series = Series(self.integers * arb(2) ** -bits, f.parity)
        self.change = Series(self.series.c - f.c, f.parity)
        self.free = [i for i, letter in enumerate(f.parity) if letter == "n"]

    @classmethod
    def within(cls, f: Series, tolerance: float) -> "Dyadic":
        """About this near at every point."""
        return cls(f, max(1 - frexp(tolerance / (f.c.size << f.c.ndim))[1], 0))

    @property
    def signed(self) -> Exact:
        return unfolded(self.integers, self.series.parity)


class Factor:
    """Multiplication by a series that is odd along no axis, for series on one box."""

    def __init__(self, v: Dyadic, box: Box) -> None:
        self.v, self.box, self.result = v, box, tuple(np.add(box, v.series.box).tolist())
        self.layout, split = Kronecker(box, v.series.box, self.result), parts(v.signed, v.free)
        self.parts = {odd: self.layout.packed(x) for odd, x in split.items()}
        self.norm = arb(sum(abs(x).sum() for x in split.values())) * arb(2) ** -(v.bits + len(v.free))

    def times(self, f: Dyadic) -> Series:
        """Enclose the product with the series from which f was rounded."""
        parity = f.series.parity
        assert all(parity[axis] == "n" for axis in self.v.free) and "o" not in self.v.series.parity
        require(all(np.less_equal(f.series.box, self.box)), "a series is larger than the box of its product")
        x = unfolded(resized(f.integers, parity, self.box), parity)
        total = sum((v * self.layout.packed(np.flip(x, odd)) for odd, v in self.parts.items()), fmpz_poly())
        integers = read(total, self.layout.places(points_of(parity, self.result)))
        c = each(arb, integers) * arb(2) ** -(f.bits + self.v.bits + len(self.v.free))
        error = largest(abs(f.change.c).flat) * self.norm
        shape = [len(modes(*axis)) for axis in zip(parity, self.result)]
        return Series((c if error.is_zero() else c + error * arb(0, 1)).reshape(shape), parity)
