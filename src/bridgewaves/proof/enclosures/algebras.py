"""Three arithmetics in which any analytic expression is enclosed, each with its own test of the domain.

They serve narrow real balls, wide real intervals, and the complex cells on the edges of a strip (periodic.md).
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import Generic, TypeVar

import numpy as np
from flint import arb
from numpy.typing import NDArray

from bridgewaves.balls import elementwise
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.intervals import Interval, Rectangle
from bridgewaves.balls.rounding import Array
from bridgewaves.problem.analytic.evaluation import OutsideDomain
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.irrational import Real
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.runtime.errors import NotProved

T = TypeVar("T", Ball, Interval, Rectangle)


class NotHolomorphic(NotProved):
    """A singularity of the nonlinearity may lie among the values of ū on the strip. A narrower one may avoid it."""

    def __init__(self) -> None:
        super().__init__(
            "the nonlinearity could not be shown to be holomorphic on the strip about the wave: "
            "a smaller nu_bar or a larger fft would help"
        )


def outside_domain(functions: Sequence[Nonlinearity]) -> OutsideDomain:
    """Return the refusal for values at which one of these functions may not be analytic."""
    needs = dict.fromkeys(each.text for f in functions for each in f.domain if each.text)
    return (
        OutsideDomain(f"{OutsideDomain()}: the equation needs {' and '.join(needs)}")
        if needs
        else OutsideDomain()
    )


def common_sign(low: Array, high: Array) -> int:
    """Return 1 if all these intervals are surely positive, −1 if all are surely negative, and else 0."""
    return int((low > 0).all()) - int((high < 0).all())


class _Arithmetic(ABC, Generic[T]):
    """What the three algebras share."""

    @abstractmethod
    def constant(self, k: Real) -> T: ...
    @abstractmethod
    def exp(self, x: T) -> T: ...
    @abstractmethod
    def log(self, x: T) -> T: ...

    def add(self, x: T, y: T) -> T:
        return x + y

    def multiply(self, x: T, y: T) -> T:
        return x * y

    def power(self, x: T, n: int) -> T:
        """Enclose x^n for n ≥ 1, by repeated squaring."""
        if n == 1:
            return x
        even = self.power(x, n // 2).square()
        return even * x if n % 2 else even

    def real_power(self, x: T, exponent: Fraction) -> T:
        return self.exp(self.constant(exponent) * self.log(x))


class OnBalls(_Arithmetic[Ball]):
    """For the values of real series at points of a mesh. Raises OutsideDomain where they are not in the domain."""

    def constant(self, k: Real) -> Ball:
        return Ball.of(to_arb(k))

    def reciprocal(self, x: Ball) -> Ball:
        """A divisor that changes its sign vanishes between two points."""
        if not common_sign(x.lower(), x.upper()):
            raise OutsideDomain
        return x.reciprocal()

    def log(self, x: Ball) -> Ball:
        if common_sign(x.lower(), x.upper()) != 1:
            raise OutsideDomain
        return elementwise.log(x)

    def exp(self, x: Ball) -> Ball:
        return elementwise.exp(x)

    def sin(self, x: Ball) -> Ball:
        return elementwise.sin(x)

    def cos(self, x: Ball) -> Ball:
        return elementwise.cos(x)

    def atan(self, x: Ball) -> Ball:
        return elementwise.atan(x)


class OnIntervals(_Arithmetic[Interval]):
    """For a row of real boxes. One that may leave the domain is marked in `doubtful`, and its results mean nothing."""

    def __init__(self, count: int) -> None:
        self.doubtful = np.zeros(count, bool)

    def _checked(self, x: Interval, is_inside: NDArray[np.bool_]) -> Interval:
        """Mark the boxes that are not surely inside the domain, and go on with 1 for them."""
        self.doubtful |= ~is_inside
        return Interval(np.where(is_inside, x.low, 1.0), np.where(is_inside, x.high, 1.0))

    def constant(self, k: Real) -> Interval:
        return Interval.of(to_arb(k))

    def reciprocal(self, x: Interval) -> Interval:
        return self._checked(x, abs(x).low > 0).reciprocal()

    def log(self, x: Interval) -> Interval:
        return self._checked(x, x.low > 0).log()

    def exp(self, x: Interval) -> Interval:
        return x.exp()

    def sin(self, x: Interval) -> Interval:
        return x.sin()

    def cos(self, x: Interval) -> Interval:
        return x.cos()

    def atan(self, x: Interval) -> Interval:
        return x.atan()


class OnEdges(_Arithmetic[Rectangle]):
    """For a batch of cells on the edges of a strip. Raises NotHolomorphic unless the test of holomorphy passes on them.

    `signs` lists the sign of the real part of each divisor, in the order of evaluation. The test passes on the whole
    strip only if all batches have the same list.
    """

    def __init__(self) -> None:
        self.signs: list[int] = []

    def constant(self, k: Real) -> Rectangle:
        return Rectangle.of(to_arb(k))

    def reciprocal(self, z: Rectangle) -> Rectangle:
        if not (sign := common_sign(z.real.low, z.real.high)):
            raise NotHolomorphic
        self.signs.append(sign)
        return z.reciprocal()

    def log(self, z: Rectangle) -> Rectangle:
        if common_sign(z.real.low, z.real.high) != 1:
            raise NotHolomorphic
        return z.log()

    def exp(self, z: Rectangle) -> Rectangle:
        return z.exp()

    def sin(self, z: Rectangle) -> Rectangle:
        return z.sin()

    def cos(self, z: Rectangle) -> Rectangle:
        return z.cos()

    def atan(self, z: Rectangle) -> Rectangle:
        """atan z = (log(1 − iz) − log(1 + iz)) · i/2, so the test is that |Im z| < 1."""
        one, iz = Rectangle.of(arb(1)), z.times_i()
        return (self.log(one + -iz) + -self.log(one + iz)) * Rectangle.of(arb(0), arb(0.5))
