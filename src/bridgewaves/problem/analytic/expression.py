"""Exact analytic expressions, kept multiplied out: sums of a number times a product of powers of bases.

Equal expressions are equal functions. The converse holds for sums of polynomials times exponentials, sines and cosines
of multiples of the variables, but not beyond: so "not equal" only ever means "not known to be equal".

Every rule here holds wherever its operands are defined, and may forget where that is: x/x becomes 1. A `Nonlinearity`
therefore carries its domain beside its expression.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum, auto
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

from bridgewaves.problem.pi import Coefficient
from bridgewaves.runtime.errors import InputError

Variable = Any
"""A number 0, 1, … in a nonlinearity, and a `Name` in an equation that is being read. The two never mix."""
_MAX_PAIRS = 50_000
"""The most pairs of terms in one product."""


class Kind(IntEnum):
    """What a base is, and what its `argument` holds. Unless it is said, that is an Expression."""

    ENCLOSED = auto()  # a constant that is known by an enclosure: the argument has a method `enclosure`
    VARIABLE = auto()  # the argument is the variable
    EXP = auto()
    COS = auto()
    SIN = auto()
    BRACKET = auto()  # the argument itself, under a negative or a fractional power
    LOG = auto()
    ATAN = auto()


class Base(NamedTuple):
    """A variable, or a function of an expression: what is raised to a power in a monomial."""

    kind: Kind
    argument: Any

    @property
    def variables(self) -> frozenset[Variable]:
        if self.kind is Kind.ENCLOSED:
            return frozenset()
        return frozenset([self.argument]) if self.kind is Kind.VARIABLE else self.argument.variables


Monomial = tuple[tuple[Base, Any], ...]
"""Sorted pairs of a base and its exponent, which is not 0. It is rational, but for EXP it may hold π."""
Term = tuple[Monomial, Coefficient]


@dataclass(frozen=True, order=True)
class Expression:
    """A sum of terms, sorted by their monomials, with no coefficient 0. It is false if it has no term."""

    terms: tuple[Term, ...] = ()

    @classmethod
    def of(cls, terms: Iterable[Term]) -> "Expression":
        """Add up equal monomials, and drop those that cancel."""
        total: dict[Monomial, Coefficient] = {}
        for monomial, k in terms:
            total[monomial] = total[monomial] + k if monomial in total else k
        return cls(tuple(sorted(term for term in total.items() if term[1])))

    @classmethod
    def sum(cls, parts: Iterable["Expression"]) -> "Expression":
        return cls.of(term for part in parts for term in part.terms)

    @classmethod
    def number(cls, k: Coefficient | int) -> "Expression":
        return cls.of([((), Fraction(1) * k)])

    @classmethod
    def variable(cls, variable: Variable) -> "Expression":
        return cls.product([(Base(Kind.VARIABLE, variable), 1)])

    @classmethod
    def product(cls, powers: Iterable[tuple[Base, Any]]) -> "Expression":
        """Multiply powers of bases."""
        return cls.of(_multiplied(powers))

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """It is kept, since nested expressions are keys of many dictionaries."""
        return hash(self.terms)

    def __reduce__(self) -> tuple[object, ...]:
        """Pickle without the hash, since that of a name differs from one process to the next."""
        return Expression, (self.terms,)

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: "Expression") -> "Expression":
        return Expression.sum([self, other])

    def __neg__(self) -> "Expression":
        return self.times(-1)

    def __sub__(self, other: "Expression") -> "Expression":
        return self + -other

    def __mul__(self, other: "Expression") -> "Expression":
        if len(self.terms) * len(other.terms) > _MAX_PAIRS:
            raise InputError("it is too large: multiplied out, it has too many terms")
        return Expression.of(
            (monomial, j * k * factor)
            for x, j in self.terms
            for y, k in other.terms
            for monomial, factor in _multiplied(x + y)
        )

    def __pow__(self, exponent: int) -> "Expression":
        """Multiply out a power with a whole exponent that is not negative."""
        return math.prod([self] * exponent, start=ONE)

    def times(self, k: Coefficient | int) -> "Expression":
        return Expression.of((monomial, j * k) for monomial, j in self.terms)

    @cached_property
    def variables(self) -> frozenset[Variable]:
        """Those that occur in it."""
        return frozenset().union(*(base.variables for monomial, _ in self.terms for base, _ in monomial))

    def as_number(self) -> Coefficient | None:
        """Return its value if it has no base at all."""
        if any(monomial for monomial, _ in self.terms):
            return None
        return self.terms[0][1] if self else Fraction(0)

    def as_multiple(self) -> tuple[Coefficient, Variable] | None:
        """Return (k, x) if it is the number k times the variable x."""
        match self.terms:
            case ((((Base(Kind.VARIABLE, variable), 1),), k),):
                return k, variable
        return None

    def monic(self) -> tuple[Coefficient, "Expression"]:
        """Write an expression other than 0 as a number times one whose first coefficient is 1.

        A function of multiples of one argument then has one base, so that 1/(2 + 2u) and 1/(1 + u) can be collected.
        """
        k = self.terms[0][1]
        return k, self.times(1 / k)

    def ratio(self, other: "Expression") -> Coefficient | None:
        """Return the number k for which self = k · other, if there is one and neither is 0."""
        if not (self and other):
            return None
        (j, left), (k, right) = self.monic(), other.monic()
        return j / k if left == right else None

    def collected(self, is_chosen: Callable[[Base], object]) -> dict[Monomial, "Expression"]:
        """Write it as a sum of monomials in the chosen bases, and map each to its factor, which has no such base."""
        groups: dict[Monomial, list[Term]] = defaultdict(list)
        for monomial, k in self.terms:
            chosen = tuple(power for power in monomial if is_chosen(power[0]))
            groups[chosen].append((tuple(power for power in monomial if power not in chosen), k))
        return {monomial: Expression.of(terms) for monomial, terms in groups.items()}


ZERO, ONE = Expression(), Expression.number(1)


def sinusoid(kind: Kind, angle: Expression) -> Expression:
    """Return the SIN or the COS of an angle. Their parity makes the first coefficient of the angle positive."""
    if not angle:
        return ONE if kind is Kind.COS else ZERO
    sign = 1 if angle.terms[0][1] > 0 else -1
    monomial = ((Base(kind, angle.times(sign)), 1),)
    return Expression.of([(monomial, Fraction(sign if kind is Kind.SIN else 1))])


def _multiplied(powers: Iterable[tuple[Base, Any]]) -> Iterable[Term]:
    """Return the terms of a product of powers: one, unless a bracket is multiplied out or sinusoids combine."""
    exponents: dict[Base, Any] = {}
    sinusoids = []
    for base, n in powers:
        if base.kind in (Kind.COS, Kind.SIN) and base.argument.as_multiple():
            sinusoids += [base] * n
        else:
            exponents[base] = exponents.get(base, 0) + n
    for x, y in combinations(sinusoids, 2):
        if x.variables == y.variables:
            sinusoids.remove(x)
            sinusoids.remove(y)
            rest = Expression.product([*exponents.items(), *((base, 1) for base in sinusoids)])
            return (rest * _product_to_sum(x, y)).terms
    exponents |= dict.fromkeys(sinusoids, 1)
    for base, n in exponents.items():
        if base.kind is Kind.BRACKET and (taken := _whole_power(base.argument, n)):
            whole, factor = taken
            return (Expression.product((exponents | {base: n - whole}).items()) * factor).terms
    return [(tuple(sorted(power for power in exponents.items() if power[1])), Fraction(1))]


def _whole_power(inside: Expression, exponent: Fraction) -> tuple[int, Expression] | None:
    """Return (n, inside^n) for the part n of an exponent that is to be multiplied out, unless that is 0.

    For a number this is the whole part, so that 6^(3/2) is 6 · 6^(1/2). Otherwise it is a positive whole exponent.
    """
    whole = math.floor(exponent)
    if (number := inside.as_number()) is not None:
        return (whole, Expression.number(number**whole)) if whole else None
    return (whole, inside**whole) if whole == exponent > 0 else None


def _product_to_sum(x: Base, y: Base) -> Expression:
    """Write the product of two sinusoids as a sum of two."""
    if x.kind is Kind.COS:
        x, y = y, x  # if only one is a sine, it is x
    kind = Kind.COS if x.kind is y.kind else Kind.SIN
    of_sum, of_difference = sinusoid(kind, x.argument + y.argument), sinusoid(kind, x.argument - y.argument)
    return (of_difference + (-of_sum if y.kind is Kind.SIN else of_sum)).times(Fraction(1, 2))
