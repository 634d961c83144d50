"""A nonlinearity: an analytic function of the variables 0, 1, …, with the domain on which the user wrote it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import factorial
from typing import Any, TypeVar

import numpy as np
from flint import arb

from bridgewaves.problem.analytic import calculus
from bridgewaves.problem.analytic.atoms import Atom, ExponentialSum, as_exponential_sum, from_atoms
from bridgewaves.problem.analytic.constant import as_expression, as_real, real_terms
from bridgewaves.problem.analytic.domain import Domain, check_domain, substituted_domain
from bridgewaves.problem.analytic.elementary import reciprocal
from bridgewaves.problem.analytic.evaluation import Algebra, OutsideDomain, RealBalls, Walk
from bridgewaves.problem.analytic.expression import ZERO, Base, Expression, Kind
from bridgewaves.problem.analytic.floating import Doubles
from bridgewaves.problem.analytic.text import text_of
from bridgewaves.problem.exact import rational_below
from bridgewaves.problem.irrational import Real

T = TypeVar("T")


@dataclass(frozen=True)
class Nonlinearity:
    """An expression and its domain. A derivative keeps the domain, and every evaluation tests it first.

    A property that is true is proved. One that is false may only be unknown.
    """

    expression: Expression
    domain: Domain = ()

    @classmethod
    def of(cls, terms: Iterable[tuple[Atom, Real | int]]) -> "Nonlinearity":
        """Return a sum of atoms in one variable."""
        return cls(from_atoms(terms, 0))

    @classmethod
    def polynomial(cls, coefficients: Mapping[int, Real | int]) -> "Nonlinearity":
        """Return Σ coefficients[n] · u^n."""
        return cls.of((Atom(power=n), k) for n, k in coefficients.items())

    @cached_property
    def variables(self) -> frozenset[int]:
        """Those that occur in the expression or in its domain. An evaluation reads no other."""
        return self.expression.variables.union(*(each.argument.variables for each in self.domain))

    @property
    def is_zero(self) -> bool:
        """Whether it vanishes on its domain."""
        return not self.expression

    @cached_property
    def exponential_sum(self) -> ExponentialSum | None:
        """Its atoms, if it is a sum of polynomials times exponentials, sines and cosines of the variable 0."""
        return None if self.domain else as_exponential_sum(self.expression, 0)

    def partial(self, variable: int) -> "Nonlinearity":
        """Return the derivative by one variable."""
        return Nonlinearity(calculus.partial(self.expression, variable), self.domain)

    @cached_property
    def derivative(self) -> "Nonlinearity":
        """The derivative of a function of one variable."""
        return self.partial(0)

    def times(self, k: Fraction | int) -> "Nonlinearity":
        """Return a multiple, on the same domain."""
        return Nonlinearity(self.expression.times(k), self.domain)

    def less(self, other: Expression) -> "Nonlinearity":
        """Subtract an expression that is analytic on the domain."""
        return Nonlinearity(self.expression - other, self.domain)

    def substituted(self, values: Mapping[int, Expression]) -> "Nonlinearity":
        """Put expressions in place of variables. Raises OutsideDomain if that leaves the domain."""
        domain = substituted_domain(self.domain, values)
        return Nonlinearity(calculus.substituted(self.expression, values), domain)

    def fixed(self, values: Mapping[int, Real | int]) -> "Nonlinearity":
        """Put exact numbers in place of some variables. The others keep their numbers."""
        return self.substituted({variable: as_expression(x) for variable, x in values.items()})

    @cached_property
    def at_zero(self) -> Real:
        """The exact value where all variables are 0. Raises OutsideDomain if it is not analytic there."""
        return as_real(self.substituted(dict.fromkeys(self.variables, ZERO)).expression)

    @cached_property
    def is_analytic_at_zero(self) -> bool:
        """Whether the point where all variables are 0 is proved to lie in the domain."""
        try:
            substituted_domain(self.domain, dict.fromkeys(self.variables, ZERO))
        except OutsideDomain:
            return False
        return True

    def has_parity(self, sign: int, variables: Iterable[int]) -> bool:
        """Whether negating these variables keeps the domain, and multiplies the function by the sign."""
        mirrored = self.substituted({variable: -Expression.variable(variable) for variable in variables})
        return mirrored == self.times(sign)

    @cached_property
    def is_odd(self) -> bool:
        """Whether f(−x) = −f(x), with all variables negated."""
        return self.has_parity(-1, self.variables)

    @cached_property
    def is_even(self) -> bool:
        """Whether f(−x) = f(x), with all variables negated."""
        return self.has_parity(1, self.variables)

    def over_variable(self) -> "Nonlinearity | None":
        """Return f(u)/u for a function of one variable, if each of its terms has the factor u."""
        if not all(
            dict(monomial).get(Base(Kind.VARIABLE, 0), 0) >= 1 for monomial, _ in self.expression.terms
        ):
            return None
        return Nonlinearity(self.expression * reciprocal(Expression.variable(0)), self.domain)

    @cached_property
    def steepness(self) -> Fraction:
        """Roughly, the function varies on the scale 1/steepness. It serves only to choose steps and meshes.

        For a sum of atoms it is the largest |rate| + turn, which is 0 for a polynomial. For any other function it is 1.
        """
        if self.exponential_sum is None:
            return Fraction(1)
        rates = (rational_below(abs(atom.rate) + atom.turn) for atom, _ in self.exponential_sum)
        return max(rates, default=Fraction(0))

    def evaluate(self, algebra: Algebra[T], variables: Sequence[T]) -> T:
        """Return its value in any arithmetic, after that has tested the domain."""
        return evaluate_all([self], algebra, variables)[0]

    def __call__(self, *variables: arb) -> arb:
        """Enclose the values on balls. Raises OutsideDomain unless it is proved to be analytic on them."""
        return self.evaluate(RealBalls(), variables)

    def approximately(self, *variables: Any) -> Any:
        """Return the values on arrays, in floating point. They are NaN at a real point outside the domain."""
        return approximate_all([self], *variables)[0]

    def text(self, names: Sequence[str] = ("u",)) -> str:
        """Write it in the grammar of an equation, with these names for its variables."""
        return text_of(self.expression, names.__getitem__)


def evaluate_all(functions: Sequence[Nonlinearity], algebra: Algebra[T], variables: Sequence[T]) -> list[T]:
    """Test the domains of several functions, and return their values. What they share is computed once."""
    walk = Walk(algebra, variables, real_terms)
    for f in functions:
        check_domain(f.domain, walk)
    return [walk.value(f.expression) for f in functions]


@np.errstate(all="ignore")
def approximate_all(functions: Sequence[Nonlinearity], *variables: Any) -> list[Any]:
    """Return the values of several functions in floating point, each a new array of the variables' common shape."""
    algebra, arrays = Doubles(), [np.asarray(x, np.result_type(x, 0.0)) for x in variables]
    values = evaluate_all(functions, algebra, arrays)
    blank = np.zeros(np.broadcast_shapes(*map(np.shape, arrays)), np.result_type(0.0, *arrays))
    if np.any(algebra.outside):
        blank = np.where(algebra.outside, np.nan, blank)
    return [blank + value for value in values]


EXPONENTIAL = Nonlinearity.of([(Atom(rate=Fraction(1)), 1), (Atom(power=1), -1), (Atom(), -1)])
"""exp(u) − u − 1, the nonlinearity of the suspension bridge."""


def taylor_polynomial(order: int) -> Nonlinearity:
    """Return Σ u^k / k! for k = 2, …, order: the Taylor polynomial of EXPONENTIAL."""
    return Nonlinearity.polynomial({k: Fraction(1, factorial(k)) for k in range(2, order + 1)})
