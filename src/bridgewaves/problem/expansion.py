"""What the parts of an equation expand to: expressions in its unknowns, its parameters and the signs D1, D2, D3.

The signs commute like any variable. A monomial with them is a constant times either nothing, and is then a derivative
that has yet to act, or one unknown, and is then that derivative of it. `pointwise` and `applied` refuse every product
that would give any other monomial. The types in tree.py say which of the two a product is.
"""

from enum import IntEnum, auto
from fractions import Fraction
from typing import NamedTuple

from bridgewaves.problem.analytic.expression import Base, Expression, Kind, Monomial
from bridgewaves.problem.pi import Coefficient, PiRatio
from bridgewaves.runtime.errors import InputError

MAX_DEGREE, MAX_TERMS, MAX_BITS, MAX_RATE = 16, 120, 1000, 64
TOO_LARGE = (
    f"it is too large: the limits are {MAX_TERMS} terms, degree {MAX_DEGREE}, "
    f"coefficients of {MAX_BITS} bits, and {MAX_RATE} u inside a function"
)
ONLY_ON_U = (
    "derivatives may act only on u itself, or on another unknown, from the left, with constant coefficients. "
    "A derivative of a nonlinear term needs a further unknown: for Laplacian (Laplacian u - u^3) + u, write the "
    'system "Laplacian u - u^3 = v; Laplacian v + u" with the unknowns u and v. So does a product with a '
    "derivative in one dimension: for u'' + u u', write \"u' = v; v' + u v\""
)
Orders = tuple[int, ...]
"""The order of a derivative along each axis."""


class Role(IntEnum):
    """What a name stands for. The factors of a term are written in this order."""

    PARAMETER = auto()
    DERIVATIVE = auto()
    UNKNOWN = auto()


class Name(NamedTuple):
    """A variable of an equation that is being read."""

    role: Role
    text: str

    def __str__(self) -> str:
        return self.text


DERIVATIVES = tuple(Name(Role.DERIVATIVE, f"D{axis}") for axis in (1, 2, 3))


def named(role: Role, text: str) -> Expression:
    """Return the expression that is one variable."""
    return Expression.variable(Name(role, text))


def derivative_sign(orders: Orders) -> Expression:
    """Return the derivative of these orders, which has yet to act."""
    return Expression.product((Base(Kind.VARIABLE, name), n) for name, n in zip(DERIVATIVES, orders))


def holds(part: Expression | Base, role: Role) -> bool:
    """Whether a variable of this role occurs in it."""
    return any(name.role is role for name in part.variables)


def is_constant(expression: Expression) -> bool:
    """Whether it holds nothing but numbers and parameters."""
    return all(name.role is Role.PARAMETER for name in expression.variables)


def orders_of(monomial: Monomial) -> Orders:
    """Return the orders of the derivative in a monomial, along all three axes."""
    exponents = dict(monomial)
    return tuple(exponents.get(Base(Kind.VARIABLE, name), 0) for name in DERIVATIVES)


def varying_part(monomial: Monomial) -> Monomial:
    """Return the powers in a monomial that depend on an unknown."""
    return tuple(power for power in monomial if holds(power[0], Role.UNKNOWN))


def linear_in(monomial: Monomial) -> Name | None:
    """Return the unknown, if the monomial is a constant times one unknown or times a derivative of it."""
    match varying_part(monomial):
        case ((Base(Kind.VARIABLE, unknown), 1),):
            return unknown
    return None


def _is_bare(monomial: Monomial) -> bool:
    """Whether a monomial is a derivative that has yet to act."""
    return any(orders_of(monomial)) and not varying_part(monomial)


def is_operator(expression: Expression) -> bool:
    """Whether it has a derivative that has yet to act."""
    return any(_is_bare(monomial) for monomial, _ in expression.terms)


def pointwise(left: Expression, right: Expression) -> Expression:
    """Multiply two functions of the unknowns. A derivative may be multiplied by a constant only."""
    for x, y in ((left, right), (right, left)):
        if holds(x, Role.DERIVATIVE) and holds(y, Role.UNKNOWN):
            raise InputError(ONLY_ON_U)
    return left * right


def applied(operator: Expression, function: Expression) -> Expression:
    """Apply an operator to a function. Its bare derivatives act, and take constants to 0; its other terms multiply."""
    bare = Expression.of(term for term in operator.terms if _is_bare(term[0]))
    varying = Expression.of(term for term in function.terms if varying_part(term[0]))
    if not all(linear_in(monomial) for monomial, _ in varying.terms):
        raise InputError(ONLY_ON_U)
    return bare * varying + pointwise(operator - bare, function)


def _is_too_long(k: Coefficient | int) -> bool:
    """Whether a number has too many bits, or too high a power of π."""
    if isinstance(k, PiRatio):
        return max(len(k.top), len(k.bottom)) > MAX_DEGREE + 1 or any(map(_is_too_long, k.top + k.bottom))
    return max(k.numerator.bit_length(), k.denominator.bit_length()) > MAX_BITS


def _is_too_large(monomial: Monomial) -> bool:
    """Whether the degree in the variables of one role, or the rate of the exponentials and sinusoids, is too high."""
    degrees = dict.fromkeys([*Role, None], Fraction(0))
    rates = []
    for base, n in monomial:
        if base.kind not in (Kind.EXP, Kind.COS, Kind.SIN):
            degrees[base.argument.role if base.kind is Kind.VARIABLE else None] += abs(n)
        elif holds(base, Role.UNKNOWN) and (multiple := base.argument.as_multiple()):
            rates.append(abs(multiple[0] * n))
    is_long = any(isinstance(rate, PiRatio) and _is_too_long(rate) for rate in rates)
    return max(degrees.values()) > MAX_DEGREE or is_long or sum(rates) > MAX_RATE


def within_limits(expression: Expression) -> Expression:
    """Return the expression, or refuse one that is too large, so that no short text can stall a proof or an audit."""
    terms = expression.terms
    if len(terms) > MAX_TERMS or any(_is_too_long(k) or _is_too_large(monomial) for monomial, k in terms):
        raise InputError(TOO_LARGE)
    return expression
