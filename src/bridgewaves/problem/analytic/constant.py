"""Exact real numbers such as √6, log 2, or a background that is known only as a zero of the equation."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from numbers import Rational
from typing import Any

from flint import arb, ctx

from bridgewaves.problem.analytic.elementary import reciprocal
from bridgewaves.problem.analytic.evaluation import enclose_constant, proved_sign
from bridgewaves.problem.analytic.expression import Expression, Monomial
from bridgewaves.problem.analytic.text import text_of
from bridgewaves.problem.irrational import Irrational, Real
from bridgewaves.problem.pi import PiRatio
from bridgewaves.runtime.errors import InputError


@dataclass(frozen=True)
class Constant(Irrational):
    """An expression without variables that is not known to lie in ℚ(π).

    It may be 0 in disguise, as √2 √3 − √6 is. So `==` means "known to be equal", a true value means "not known to be
    0", and a comparison or `abs` that Arb cannot decide raises InputError. `abs(to_arb(x))` never does.
    `Irrational` makes the usual operators from `plus`, `times`, `reciprocal` and `sign`.
    """

    expression: Expression

    def plus(self, other: Any) -> Any:
        if not isinstance(other, Irrational | Rational):
            return NotImplemented
        return as_real(self.expression + as_expression(other))

    def times(self, other: Any) -> Any:
        if not isinstance(other, Irrational | Rational):
            return NotImplemented
        return as_real(self.expression * as_expression(other))

    def reciprocal(self) -> Any:
        return as_real(reciprocal(self.expression))

    def enclosure(self) -> arb:
        return enclose_constant(self.expression, max(ctx.prec, 64))

    def sign(self) -> int:
        if not (sign := proved_sign(self.expression)):
            raise InputError(f"the constant {self} cannot be told from 0: simplify it in the equation")
        return sign

    def __str__(self) -> str:
        """Exact text that is one factor of a product."""
        return f"({text_of(self.expression)})"


def as_real(constant: Expression) -> Real:
    """Return the number that an expression without variables is: a Fraction or a PiRatio if it is known to be one."""
    number = constant.as_number()
    return Constant(constant) if number is None else number


def as_expression(x: Any) -> Expression:
    """Return an exact number as an expression."""
    if isinstance(x, Constant):
        return x.expression
    return Expression.number(x if isinstance(x, PiRatio) else Fraction(x))


@lru_cache(maxsize=4096)
def real_terms(expression: Expression) -> tuple[tuple[Monomial, Real], ...]:
    """Return the terms of an expression, with all that is constant gathered into their coefficients.

    So an evaluation on arrays multiplies by one enclosed number for each term, however many constants that holds.
    """
    groups = expression.collected(lambda base: base.variables)
    return tuple((monomial, as_real(factor)) for monomial, factor in groups.items())
