"""Sums of polynomials times exponentials, sines and cosines in one variable. They are entire, and have sharp bounds.

Certificates of the formats 1 to 3 rest on those bounds, which proof/enclosures/ takes atom by atom.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from bridgewaves.problem.analytic.constant import as_expression, real_terms
from bridgewaves.problem.analytic.elementary import cos, exp, sin
from bridgewaves.problem.analytic.expression import Expression, Kind, Monomial, Variable
from bridgewaves.problem.irrational import Real
from bridgewaves.problem.pi import Coefficient


class Atom(NamedTuple):
    """The function u^power · exp(rate·u) · cos(turn·u), or the same with a sine. The turn is at least 0."""

    power: int = 0
    rate: Coefficient = Fraction(0)
    turn: Coefficient = Fraction(0)
    sine: bool = False


ExponentialSum = tuple[tuple[Atom, Real], ...]
"""Atoms in increasing order, each with its coefficient."""


def atom_of(monomial: Monomial, variable: Variable) -> Atom | None:
    """Return the atom that a monomial is in this variable, if it is one."""
    atom, u = Atom(), Expression.variable(variable)
    for base, n in monomial:
        if base == (Kind.VARIABLE, variable) and n.denominator == 1 and n > 0:
            atom = atom._replace(power=int(n))
        elif base == (Kind.EXP, u):
            atom = atom._replace(rate=n)
        elif base.kind in (Kind.COS, Kind.SIN) and (turn := base.argument.ratio(u)):
            atom = atom._replace(turn=turn, sine=base.kind is Kind.SIN)
        else:
            return None
    return atom


def as_exponential_sum(expression: Expression, variable: Variable) -> ExponentialSum | None:
    """Return the atoms of an expression with their coefficients, unless a term is no atom."""
    terms = []
    for monomial, k in real_terms(expression):
        if (atom := atom_of(monomial, variable)) is None:
            return None
        terms.append((atom, k))
    return tuple(sorted(terms))


def from_atoms(terms: Iterable[tuple[Atom, Real | int]], variable: Variable) -> Expression:
    """Return the sum of atoms with these coefficients."""
    u = Expression.variable(variable)
    return Expression.sum(
        as_expression(k)
        * u**atom.power
        * exp(u.times(atom.rate))
        * (sin if atom.sine else cos)(u.times(atom.turn))
        for atom, k in terms
    )
