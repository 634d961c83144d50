"""Arrays of wide real intervals, and of complex rectangles (rounding.md, Intervals and rectangles).

Balls suit narrow errors. These suit the cells of a mesh, since a monotone function keeps their ends sharp.
An overflow leaves an end that is infinite, which is a valid bound, or NaN, on which no result relies.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from flint import arb

from bridgewaves.balls import elementwise
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import Array, OutOfRange, lower, up, upper

_LARGEST_ANGLE = 1024.0
"""The sine and cosine of a larger angle are bounded only by ±1."""


@dataclass(frozen=True, eq=False)
class Interval:
    """All real arrays x with low ≤ x ≤ high."""

    low: Array
    high: Array
    __array_ufunc__ = None  # a plain array never mixes with an interval silently

    @classmethod
    def of(cls, x: arb) -> "Interval":
        """One interval that contains this Arb ball."""
        return cls(np.array(lower(x)), np.array(upper(x)))

    @classmethod
    def outward(cls, low: Array, high: Array) -> "Interval":
        """The intervals between two exact results, given each rounded to nearest."""
        return cls(np.nextafter(low, -np.inf), np.nextafter(high, np.inf))

    def __getitem__(self, index: Any) -> "Interval":
        return Interval(self.low[index], self.high[index])

    def __neg__(self) -> "Interval":
        return Interval(-self.high, -self.low)

    def magnitude(self) -> Array:
        """Return the largest modulus."""
        return np.maximum(abs(self.low), abs(self.high))

    def __abs__(self) -> "Interval":
        return Interval(np.maximum(np.maximum(self.low, -self.high), 0), self.magnitude())

    def __add__(self, other: "Interval") -> "Interval":
        return Interval.outward(self.low + other.low, self.high + other.high)

    def __sub__(self, other: "Interval") -> "Interval":
        return self + -other

    def __mul__(self, other: "Interval") -> "Interval":
        products = [x * y for x in (self.low, self.high) for y in (other.low, other.high)]
        return Interval.outward(reduce(np.minimum, products), reduce(np.maximum, products))

    def square(self) -> "Interval":
        size = abs(self)
        return Interval.outward(size.low * size.low, size.high * size.high)

    def reciprocal(self) -> "Interval":
        """Enclose 1/x. No interval may hold 0."""
        if not (abs(self).low > 0).all():
            raise OutOfRange
        return Interval.outward(1 / self.high, 1 / self.low)

    def _rising(self, f: Callable[[Ball], Ball]) -> "Interval":
        """Enclose a function that does not fall, by its values at the ends."""
        return Interval(f(Ball.exact(self.low)).lower(), f(Ball.exact(self.high)).upper())

    def exp(self) -> "Interval":
        found = self._rising(elementwise.exp)
        return Interval(np.maximum(found.low, 0), found.high)

    def log(self) -> "Interval":
        return self._rising(elementwise.log)

    def atan(self) -> "Interval":
        return self._rising(elementwise.atan)

    def sinh(self) -> "Interval":
        return self._rising(lambda x: (elementwise.exp(x) - elementwise.exp(-x)) * Ball.exact(0.5))

    def cosh(self) -> "Interval":
        return abs(self)._rising(lambda x: (elementwise.exp(x) + elementwise.exp(-x)) * Ball.exact(0.5))

    def _wave(self, f: Callable[[Ball], Ball], crest: arb) -> "Interval":
        """Enclose f(x) = cos(x − crest), by its values at the ends and at the extremes that may lie between them."""
        is_small = self.magnitude() <= _LARGEST_ANGLE
        x = Interval(
            np.where(is_small, self.low, -4.0), np.where(is_small, self.high, 4.0)
        )  # or a whole period
        left, right = f(Ball.exact(x.low)), f(Ball.exact(x.high))
        half_turns = (x - Interval.of(crest)) * Interval.of(1 / arb.pi())
        first, last = np.ceil(half_turns.low), np.floor(half_turns.high)
        has_crest, has_trough = (first + (first + is_odd) % 2 <= last for is_odd in (0, 1))
        return Interval(
            np.where(has_trough, -1.0, np.minimum(left.lower(), right.lower())),
            np.where(has_crest, 1.0, np.maximum(left.upper(), right.upper())),
        )

    def sin(self) -> "Interval":
        return self._wave(elementwise.sin, arb.pi() / 2)

    def cos(self) -> "Interval":
        return self._wave(elementwise.cos, arb(0))


@dataclass(frozen=True, eq=False)
class Rectangle:
    """All complex arrays whose real and imaginary parts lie in these intervals."""

    real: Interval
    imag: Interval

    @classmethod
    def of(cls, real: arb, imag: arb | int = 0) -> "Rectangle":
        return cls(Interval.of(real), Interval.of(arb(imag)))

    def __neg__(self) -> "Rectangle":
        return Rectangle(-self.real, -self.imag)

    def __add__(self, other: "Rectangle") -> "Rectangle":
        return Rectangle(self.real + other.real, self.imag + other.imag)

    def __mul__(self, other: "Rectangle") -> "Rectangle":
        x, y = self.real, self.imag
        return Rectangle(x * other.real - y * other.imag, x * other.imag + y * other.real)

    def times_i(self) -> "Rectangle":
        return Rectangle(-self.imag, self.real)

    def square(self) -> "Rectangle":
        product = self.real * self.imag
        return Rectangle(self.real.square() - self.imag.square(), product + product)

    def _squared_modulus(self) -> Interval:
        """Enclose |z|²."""
        return self.real.square() + self.imag.square()

    def magnitude(self) -> Array:
        """Bound the modulus above, by the larger part plus half the smaller."""
        x, y = self.real.magnitude(), self.imag.magnitude()
        return up(np.maximum(x, y) + np.minimum(x, y) / 2, 2)

    def reciprocal(self) -> "Rectangle":
        """Enclose 1/z. No rectangle may hold 0."""
        factor = self._squared_modulus().reciprocal()
        return Rectangle(self.real * factor, -self.imag * factor)

    def exp(self) -> "Rectangle":
        modulus = self.real.exp()
        return Rectangle(modulus * self.imag.cos(), modulus * self.imag.sin())

    def sin(self) -> "Rectangle":
        return Rectangle(self.real.sin() * self.imag.cosh(), self.real.cos() * self.imag.sinh())

    def cos(self) -> "Rectangle":
        return Rectangle(self.real.cos() * self.imag.cosh(), -self.real.sin() * self.imag.sinh())

    def log(self) -> "Rectangle":
        """Enclose the principal logarithm. Every real part must be positive."""
        if not (self.real.low > 0).all():
            raise OutOfRange
        real = self._squared_modulus().log() * Interval.of(arb(0.5))
        return Rectangle(real, (self.imag * self.real.reciprocal()).atan())
