"""What the exact numbers beyond the rationals share: they mix with Fractions, and Arb decides their order.

A coefficient such as π or √6 is kept exact, and not as a ball, so that terms which cancel give exactly 0, and two
problems can be compared. Its subclasses are `PiRatio` in pi.py and `Constant` in analytic/constant.py.
"""

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from numbers import Rational
from typing import Any

from flint import arb, ctx


class Irrational(ABC):
    """An exact number that is not known to be rational. A result that is known to be so is a Fraction again.

    It has no numerator, so that code which needs a rational number fails and does not round. As with a Fraction, a
    float among the operands makes the result a float.
    """

    @abstractmethod
    def plus(self, other: Any) -> Any:
        """Return the sum, or NotImplemented if only the other operand's type can hold it."""

    @abstractmethod
    def times(self, other: Any) -> Any:
        """Return the product, or NotImplemented if only the other operand's type can hold it."""

    @abstractmethod
    def reciprocal(self) -> Any:
        """Return 1 over the number."""

    @abstractmethod
    def enclosure(self) -> arb:
        """Enclose the number in a ball."""

    @abstractmethod
    def sign(self) -> int:
        """Return 1 or −1, or raise InputError if neither can be proved."""

    def __add__(self, other: Any) -> Any:
        return float(self) + other if isinstance(other, float) else self.plus(other)

    def __mul__(self, other: Any) -> Any:
        return float(self) * other if isinstance(other, float) else self.times(other)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Any:
        return self.times(-1)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        return self * (Fraction(1) / other)

    def __rtruediv__(self, other: Any) -> Any:
        return self.reciprocal() * other

    def __pow__(self, exponent: int) -> Any:
        base = self if exponent >= 0 else self.reciprocal()
        return math.prod([base] * abs(exponent), start=Fraction(1))

    def __abs__(self) -> Any:
        return self.times(self.sign())

    def _compare(self, other: Any, holds: Callable[[Any, Any], bool]) -> Any:
        if isinstance(other, float):
            return self._compare(Fraction(other), holds) if math.isfinite(other) else holds(0, other)
        if not isinstance(other, Irrational | Rational):
            return NotImplemented
        difference = self - other
        return holds(difference.sign() if isinstance(difference, Irrational) else difference, 0)

    def __lt__(self, other: Any) -> Any:
        return self._compare(other, operator.lt)

    def __le__(self, other: Any) -> Any:
        return self._compare(other, operator.le)

    def __gt__(self, other: Any) -> Any:
        return self._compare(other, operator.gt)

    def __ge__(self, other: Any) -> Any:
        return self._compare(other, operator.ge)

    def __float__(self) -> float:
        with ctx.workprec(128):
            return float(self.enclosure())


Real = Fraction | Irrational
"""An exact real number: `to_arb` encloses it, and `float` rounds it."""
