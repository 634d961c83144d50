"""The one walk that evaluates an expression in any arithmetic, and that arithmetic for Arb's real balls.

A proof needs G on balls, on arrays of them and on complex cells, and a search needs it in doubles. Each supplies an
`Algebra`, so none of them has to know how an expression is stored.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from operator import attrgetter
from typing import Any, Generic, Protocol, TypeVar

from flint import arb, ctx

from bridgewaves.problem.analytic.expression import Base, Expression, Kind, Monomial
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.irrational import Real
from bridgewaves.runtime.errors import InputError, NotProved

T = TypeVar("T")
_MAX_PRECISION = 2048


class OutsideDomain(NotProved):
    """A divisor may vanish, or the argument of a logarithm or of a fractional power may not be positive."""

    def __init__(self, message: str = "the values leave the domain of the nonlinearity") -> None:
        super().__init__(message)


class Algebra(Protocol[T]):
    """An arithmetic in which expressions can be evaluated.

    A rigorous one must raise in `reciprocal`, `real_power`, `log` and `atan` unless they are analytic at the argument.
    """

    def constant(self, k: Real, /) -> T: ...
    def add(self, x: T, y: T, /) -> T: ...
    def multiply(self, x: T, y: T, /) -> T: ...
    def power(self, x: T, n: int, /) -> T:
        """The whole exponent is at least 2."""

    def reciprocal(self, x: T, /) -> T: ...
    def real_power(self, x: T, exponent: Fraction, /) -> T:
        """The exponent is not whole, and may be negative."""

    def exp(self, x: T, /) -> T: ...
    def sin(self, x: T, /) -> T: ...
    def cos(self, x: T, /) -> T: ...
    def log(self, x: T, /) -> T: ...
    def atan(self, x: T, /) -> T: ...


class Walk(Generic[T]):
    """Evaluates expressions at given values of the variables 0, 1, …, and each power of a base only once.

    `terms_of` gives the terms of an expression. It may gather the constant bases into their coefficients.
    """

    def __init__(
        self,
        algebra: Algebra[T],
        variables: Sequence[T],
        terms_of: Callable[[Expression], Iterable[tuple[Monomial, Real]]] = attrgetter("terms"),
    ) -> None:
        self._algebra, self._variables, self._terms_of = algebra, variables, terms_of
        self._powers: dict[tuple[Base, Any], T] = {}

    def value(self, expression: Expression) -> T:
        """Return the value of an expression. Nothing is tested but what its own bases need."""
        if not expression:
            return self._algebra.constant(Fraction(0))
        return reduce(self._algebra.add, (self._term(*term) for term in self._terms_of(expression)))

    def _term(self, monomial: Monomial, k: Real) -> T:
        coefficient = [] if monomial and k == 1 else [self._algebra.constant(k)]
        return reduce(self._algebra.multiply, coefficient + [self.power(base, n) for base, n in monomial])

    def power(self, base: Base, exponent: Any) -> T:
        """Return the value of base^exponent."""
        if (base, exponent) not in self._powers:
            self._powers[base, exponent] = self._new_power(base, exponent)
        return self._powers[base, exponent]

    def _new_power(self, base: Base, exponent: Any) -> T:
        """Compute a power from the value of its base, or from its reciprocal, which are then kept too."""
        algebra = self._algebra
        if exponent == 1:
            return self._base(base)
        if base.kind is Kind.EXP:
            return algebra.exp(algebra.multiply(algebra.constant(exponent), self.value(base.argument)))
        if exponent.denominator > 1:
            return algebra.real_power(self.power(base, 1), exponent)
        if exponent == -1:
            return algebra.reciprocal(self.power(base, 1))
        return algebra.power(self.power(base, 1 if exponent > 0 else -1), abs(int(exponent)))

    def _base(self, base: Base) -> T:
        """Compute the value of a base. The algebra's method for a function has the name of its kind."""
        if base.kind is Kind.VARIABLE:
            return self._variables[base.argument]
        if base.kind is Kind.ENCLOSED:
            return self._algebra.constant(base.argument)
        inside = self.value(base.argument)
        return inside if base.kind is Kind.BRACKET else getattr(self._algebra, base.kind.name.lower())(inside)


class RealBalls:
    """The algebra of Arb's real balls, at the working precision."""

    def constant(self, k: Any) -> arb:
        return k.enclosure() if hasattr(k, "enclosure") else to_arb(k)

    def add(self, x: arb, y: arb) -> arb:
        return x + y

    def multiply(self, x: arb, y: arb) -> arb:
        return x * y

    def power(self, x: arb, n: int) -> arb:
        return math.prod([x] * n)  # arb's ** gives NaN on a ball that contains 0

    def reciprocal(self, x: arb) -> arb:
        if not (x > 0 or x < 0):
            raise OutsideDomain
        return 1 / x

    def real_power(self, x: arb, exponent: Fraction) -> arb:
        return (self.log(x) * to_arb(exponent)).exp()

    def log(self, x: arb) -> arb:
        if not x > 0:
            raise OutsideDomain
        return x.log()

    def exp(self, x: arb) -> arb:
        return x.exp()

    def sin(self, x: arb) -> arb:
        return x.sin()

    def cos(self, x: arb) -> arb:
        return x.cos()

    def atan(self, x: arb) -> arb:
        return x.atan()


def _enclosures(constant: Expression, bits: int) -> Iterator[arb]:
    """Enclose an expression without variables at ever higher precisions, from twice so many bits."""
    for precision in sorted({2 * bits, 8 * bits, _MAX_PRECISION}):
        try:
            with ctx.workprec(precision):
                value = Walk(RealBalls(), ()).value(constant)
        except OutsideDomain:  # a divisor near 0 may need more bits
            continue
        if value.is_finite():
            yield value


@lru_cache(maxsize=4096)
def enclose_constant(constant: Expression, bits: int) -> arb:
    """Enclose an expression without variables, to so many significant bits unless it is 0 or very nearly so."""
    value = None
    for value in _enclosures(constant, bits):
        if value.rel_accuracy_bits() >= bits:
            break
    if value is None:
        raise InputError("a constant of the equation is too large to be enclosed")
    return value


def proved_sign(constant: Expression) -> int:
    """Return 1 or −1 if an expression without variables is proved to have that sign, and else 0."""
    value = enclose_constant(constant, 64)
    return int(value > 0) - int(value < 0)
