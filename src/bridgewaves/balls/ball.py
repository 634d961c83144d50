"""Arrays of real balls, each a midpoint and a radius, for what is too large for Arb (rounding.md, Balls)."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import arb
from numpy.typing import NDArray

from bridgewaves.balls.rounding import UNIT, Array, OutOfRange, exact, gamma, up, uppers

CACHED = 1 << 16
"""So many doubles stay in the processor's cache."""


@dataclass(frozen=True, eq=False)
class Ball:
    """All arrays x with |x − mid| ≤ rad. Both are finite, so no NaN gets past an operation."""

    mid: Array
    rad: Array
    __array_ufunc__ = None  # a plain array never mixes with a ball silently

    def __post_init__(self) -> None:
        if not (np.isfinite(self.mid).all() and np.isfinite(self.rad).all()):
            raise OutOfRange

    @classmethod
    def exact(cls, values: Array | float) -> "Ball":
        """Exactly these doubles."""
        mid = np.asarray(values, dtype=np.float64)
        return cls(mid, np.zeros(mid.shape))

    @classmethod
    def within(cls, bound: Array) -> "Ball":
        """Everything of modulus at most `bound`."""
        return cls(np.zeros(bound.shape), bound)

    @classmethod
    def enclosing(cls, values: Iterable[arb]) -> "Ball":
        """A vector that contains these Arb balls."""
        balls = list(values)
        mids = [float(x) for x in balls]
        return cls(np.array(mids), uppers(abs(x - mid) for x, mid in zip(balls, mids)))

    @classmethod
    def of(cls, value: arb) -> "Ball":
        """One ball, with no axis, that contains this Arb ball."""
        return cls.enclosing([value])[0]

    @classmethod
    def where(cls, is_first: NDArray[np.bool_], first: "Ball", second: "Ball") -> "Ball":
        """Take each entry from one of two balls."""
        return cls(np.where(is_first, first.mid, second.mid), np.where(is_first, first.rad, second.rad))

    @classmethod
    def powers(cls, ratio: arb, count: int) -> "Ball":
        """A vector that contains ratio^n for n < count. Arb computes 2 √count of them, and the rest are products."""
        width = math.isqrt(count - 1) + 1
        low = cls.enclosing(ratio**n for n in range(width))
        high = cls.enclosing(ratio**n for n in range(0, count, width))
        rows, columns = np.divmod(np.arange(count), width)
        return high[rows] * low[columns]

    @classmethod
    def stack(cls, parts: Sequence["Ball"]) -> "Ball":
        """Join balls of one shape along a new last axis."""
        return cls(np.stack([x.mid for x in parts], -1), np.stack([x.rad for x in parts], -1))

    @classmethod
    def concatenate(cls, parts: Sequence["Ball"]) -> "Ball":
        """Join balls along their first axis."""
        return cls(np.concatenate([x.mid for x in parts]), np.concatenate([x.rad for x in parts]))

    @property
    def shape(self) -> tuple[int, ...]:
        return self.mid.shape

    def __getitem__(self, index: Any) -> "Ball":
        return Ball(self.mid[index], self.rad[index])

    def along(self, axis: int, dimension: int) -> "Ball":
        """Lay a vector along one axis, for broadcasting."""
        return self[tuple(slice(None) if i == axis else None for i in range(dimension))]

    def reshaped(self, shape: tuple[int, ...]) -> "Ball":
        return Ball(self.mid.reshape(shape), self.rad.reshape(shape))

    def broadcast_to(self, shape: tuple[int, ...]) -> "Ball":
        return Ball(np.broadcast_to(self.mid, shape), np.broadcast_to(self.rad, shape))

    def moveaxis(self, source: int, destination: int) -> "Ball":
        return Ball(np.moveaxis(self.mid, source, destination), np.moveaxis(self.rad, source, destination))

    def resized(self, shape: tuple[int, ...]) -> "Ball":
        """Cut, or pad with exact zeros, at the far end of each axis."""
        return Ball(resized(self.mid, shape), resized(self.rad, shape))

    def widened(self, error: Array) -> "Ball":
        """Add a non-negative error to the radii."""
        return Ball(self.mid, up(self.rad + error, 2))

    def __neg__(self) -> "Ball":
        return Ball(-self.mid, self.rad)

    def __add__(self, other: "Ball") -> "Ball":
        mid = self.mid + other.mid
        return Ball(mid, up(self.rad + other.rad + UNIT * abs(mid), 3))

    def __sub__(self, other: "Ball") -> "Ball":
        return self + -other

    def __mul__(self, other: "Ball") -> "Ball":
        mid = self.mid * other.mid
        spread = abs(self.mid) * other.rad
        spread += self.rad * abs(other.mid)
        spread += self.rad * other.rad
        spread += UNIT * abs(mid)
        return Ball(mid, up(spread, 4))

    def square(self) -> "Ball":
        return self * self

    def reciprocal(self) -> "Ball":
        """Enclose 1/x. No ball may hold 0."""
        least = Ball(abs(self.mid), self.rad).lower()
        if not (least > 0).all():
            raise OutOfRange
        mid = 1 / self.mid
        return Ball(mid, up(up(self.rad / least) / abs(self.mid) + UNIT * abs(mid), 2))

    def sum(self) -> "Ball":
        """Add up along the last axis."""
        n = self.shape[-1]
        return Ball(self.mid.sum(-1), up((self.rad + gamma(n) * abs(self.mid)).sum(-1), 2 * n))

    def to_arb(self) -> arb:
        """Hand a single ball to Arb."""
        return exact(self.mid) + arb(0, 1) * exact(self.rad)

    def total(self) -> arb:
        """Enclose the sum of all entries."""
        return Ball(self.mid.ravel(), self.rad.ravel()).sum().to_arb()

    def upper(self) -> Array:
        """Bound each entry above."""
        return np.nextafter(self.mid + self.rad, np.inf)

    def lower(self) -> Array:
        """Bound each entry below."""
        return np.nextafter(self.mid - self.rad, -np.inf)

    def magnitude(self) -> Array:
        """Bound the modulus above."""
        return up(abs(self.mid) + self.rad, 2)


def batches(count: int, each: int, fewest: int = 1) -> Iterator[slice]:
    """Cut so many items, of `each` numbers, into runs that stay in the processor's cache but have `fewest` items."""
    step = max(CACHED // max(each, 1), fewest)
    return (slice(start, start + step) for start in range(0, count, step))


def by_rows(a: Ball, f: Callable[..., Ball], *others: Ball) -> Ball:
    """Return f(a, *others), for an f that treats each index of the first axis by itself.

    It is applied to a few rows at a time, since its temporary arrays are slow unless they stay in the cache.
    """
    runs = batches(a.shape[0], a.mid[0].size)
    return Ball.concatenate([f(*(x[rows] for x in (a, *others))) for rows in runs])


def resized(x: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    """Cut an array, or pad it with zeros, at the far end of each axis."""
    result = np.zeros(shape, dtype=x.dtype)
    common = tuple(slice(min(sizes)) for sizes in zip(x.shape, shape, strict=True))
    result[common] = x[common]
    return result
