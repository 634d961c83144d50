"""The tree of an equation. Numbers, operators and functions are different types of node, and each holds its expansion.

The functions here are the only ways to combine nodes. They refuse what has no meaning in the class.
docs/using/equations.md states the same rules in words.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from functools import reduce
from math import prod

from flint import arb

from bridgewaves.problem.analytic import elementary
from bridgewaves.problem.analytic.domain import Domain, Restriction, domain_of
from bridgewaves.problem.analytic.evaluation import enclose_constant
from bridgewaves.problem.analytic.expression import ONE, ZERO, Expression, Kind
from bridgewaves.problem.analytic.text import text_of
from bridgewaves.problem.expansion import (
    MAX_BITS,
    MAX_DEGREE,
    ONLY_ON_U,
    TOO_LARGE,
    Role,
    applied,
    holds,
    is_constant,
    is_operator,
    pointwise,
    within_limits,
)
from bridgewaves.runtime.errors import InputError

JUXTAPOSED = " "
_NONLOCAL = "that is a nonlocal operator, and the symbol must be a polynomial"
_UNRESTRICTED: dict[str, Callable[[Expression], Expression]] = {
    "exp": elementary.exp,
    "sin": elementary.sin,
    "cos": elementary.cos,
    "sinh": elementary.sinh,
    "cosh": elementary.cosh,
    "atan": elementary.atan,
    "tanh": lambda x: elementary.sinh(x) * elementary.reciprocal(elementary.cosh(x)),
    "sech": lambda x: elementary.reciprocal(elementary.cosh(x)),
}
"""The functions that are analytic at every real point."""
FUNCTIONS = (*_UNRESTRICTED, "tan", "log", "sqrt")


class Form(Enum):
    """How a node is written, and what its `marks` are."""

    DECIMAL = auto()  # its digits
    PARAMETER = auto()  # its name
    SIGN = auto()  # pi, Laplacian, D1, an unknown such as u, or its derivative such as u'' or u_xx
    BRACKET = auto()
    CALL = auto()  # the name of the function
    POWER = auto()  # none: its parts are the base and the exponent
    PRODUCT = auto()  # *, / or JUXTAPOSED before each part
    SUM = auto()  # + or - before each part
    EQUATION = auto()  # none: its parts are the one or two sides


@dataclass(frozen=True, eq=False)
class Node:
    """A part of an equation. `restrictions` are those that its own operation makes, not those of its parts."""

    form: Form
    marks: tuple[str, ...]
    parts: tuple["Node", ...]
    expansion: Expression
    restrictions: Domain = ()

    def walk(self) -> Iterator["Node"]:
        """Yield this node, and all that it is made of."""
        yield self
        for part in self.parts:
            yield from part.walk()

    def parameters(self) -> list[str]:
        """Return the names of the parameters that are written in it, whether or not they cancel."""
        return [node.marks[0] for node in self.walk() if node.form is Form.PARAMETER]

    def domain(self) -> Domain:
        """Return all that must hold for it to have a value as it is written, whatever cancels in its expansion."""
        return domain_of(each for node in self.walk() for each in node.restrictions)


class Number(Node):
    """A constant, which may hold parameters. In a sum it is a multiple of the identity or a constant function."""


class Operator(Node):
    """A polynomial in the derivatives, plus multiplication by a function. Its term 1 is the identity."""


class Function(Node):
    """A function of the unknowns and of their derivatives. Its term 1 is the constant 1."""


_Value = tuple[type[Node], Expression]
"""The type and the expansion of a product that has no node yet."""


def _nonzero(x: Expression) -> Domain:
    """Return the restriction x ≠ 0, or nothing for a constant that meets it or for a product of exponentials."""
    if len(x.terms) == 1 and all(base.kind is Kind.EXP for base, _ in x.terms[0][0]):
        return ()
    return domain_of([Restriction(x, False, f"{text_of(x)} != 0")])


def _positive(x: Expression) -> Domain:
    """Return the restriction x > 0, or nothing for a constant that meets it."""
    return domain_of([Restriction(x, True, f"{text_of(x)} > 0")])


def _checked(x: Expression) -> Expression:
    """Refuse the value of a call or a power if it is too large, also where it is a constant such as exp(1e9)."""
    if not x.variables and not abs(enclose_constant(x, 64)) < arb(2) ** MAX_BITS:
        raise InputError(TOO_LARGE)
    return within_limits(x)


def _without_derivative(node: Node, place: str) -> Expression:
    """Return the expansion of a node, which stands in a place where no derivative may."""
    if holds(node.expansion, Role.DERIVATIVE):
        reason = _NONLOCAL if isinstance(node, Operator) else "the equation must be linear in its derivatives"
        raise InputError(f"a derivative cannot stand {place}: {reason}")
    return node.expansion


def _times(left: _Value, right: _Value) -> _Value:
    """Multiply by a number, multiply two functions, apply an operator to a function, or compose two operators."""
    (first, x), (second, y) = left, right
    if Number in (first, second):
        return second if first is Number else first, within_limits(x * y)
    if second is Function:
        return Function, within_limits(applied(x, y) if first is Operator else pointwise(x, y))
    if holds(x, Role.UNKNOWN) or (holds(y, Role.UNKNOWN) and not is_constant(x)):  # these do not commute
        raise InputError(ONLY_ON_U)
    return Operator, within_limits(x * y)


def _from_the_right(values: Sequence[_Value]) -> _Value:
    return reduce(lambda right, left: _times(left, right), reversed(values))


def _multiplied(values: Sequence[_Value]) -> _Value:
    """An operator acts on all that stands to its right. Refuse if that is not one function, up to constants."""
    kinds = [kind for kind, _ in values]
    if not all(x for _, x in values):
        return Function if Function in kinds else Number, ZERO
    first = kinds.index(Operator) if Operator in kinds else len(kinds)
    if sum(holds(x, Role.UNKNOWN) for _, x in values[first + 1 :]) > 1:
        raise InputError(ONLY_ON_U)
    try:
        return _from_the_right(values)
    except InputError:
        if first < 2:
            raise
    # The factors before the first operator may cancel, as in exp(u) exp(-u) D1^2 u.
    return _from_the_right([reduce(_times, values[:first]), *values[first:]])


def _whole_exponent(exponent: Node) -> int | None:
    """Return the exponent if it is a whole number."""
    n = exponent.expansion.as_number()
    return int(n) if isinstance(n, Fraction) and n.denominator == 1 else None


def _reciprocal(node: Node) -> tuple[Expression, Domain]:
    """Return 1 over a node without derivatives, and what that needs.

    It is inverted factor by factor, by undoing its products and its positive whole powers, since 1/(1 − u)² is
    enclosed far more sharply than 1/(1 − 2u + u²).
    """
    if not any(isinstance(x, Operator) for x in node.walk()):
        if node.form is Form.BRACKET or (node.form is Form.PRODUCT and "/" not in node.marks):
            reciprocals, domains = zip(*map(_reciprocal, node.parts))
            return prod(reciprocals, start=ONE), sum(domains, ())
        if node.form is Form.POWER and (n := _whole_exponent(node.parts[1]) or 0) > 0:
            reciprocal, restrictions = _reciprocal(node.parts[0])
            return reciprocal**n, restrictions
    restrictions = _nonzero(node.expansion)
    return elementary.reciprocal(node.expansion), restrictions


def product(marks: Sequence[str], factors: Sequence[Node]) -> Node:
    """Multiply. A divisor counts as its reciprocal: a number if it is constant, and else a function."""
    values: list[_Value] = []
    restrictions: list[Restriction] = []
    for mark, factor in zip(marks, factors):
        if mark != "/":
            values.append((type(factor), factor.expansion))
            continue
        if not (divisor := _without_derivative(factor, "in a divisor")):
            raise InputError("it has a division by zero")
        if not is_constant(divisor) and any(kind is Operator for kind, _ in values):
            raise InputError(ONLY_ON_U)
        reciprocal, needed = _reciprocal(factor)
        restrictions += needed
        values.append((Number if is_constant(divisor) else Function, reciprocal))
    kind, expansion = _multiplied(values)
    return kind(Form.PRODUCT, tuple(marks), tuple(factors), expansion, tuple(restrictions))


def total(signs: Sequence[str], parts: Sequence[Node]) -> Node:
    """Add. Beside an operator, a number or a function means multiplication by it, as in (Δ + 1 − u²) u."""
    expansion = Expression.sum(
        -part.expansion if sign == "-" else part.expansion for sign, part in zip(signs, parts)
    )
    others = [part for part in parts if not isinstance(part, Function)]
    was_operator = any(isinstance(x, Operator) for part in others for x in part.walk())
    kind: type[Node] = Function
    if is_operator(expansion):
        kind = Operator
    elif is_constant(expansion) and (was_operator or len(others) == len(parts)):
        kind = Number  # (0 Δ + 1 + 0 u) is the identity, but (1 + 0 u) is the constant 1
    return kind(Form.SUM, tuple(signs), tuple(parts), within_limits(expansion))


def power(base: Node, exponent: Node) -> Node:
    """Raise to a power. A positive whole one repeats the product, which for an operator is a composition.

    Any other whole power needs a base that is not 0, and all the rest a positive base.
    """
    a = _without_derivative(exponent, "in an exponent")
    number, n, parts = a.as_number(), _whole_exponent(exponent), (base, exponent)
    if number is not None and not abs(number) <= MAX_DEGREE:
        raise InputError(f"an exponent is at most {MAX_DEGREE} in size")
    if n is not None and n > 0 and isinstance(exponent, Number):
        kind, expansion = reduce(_times, [(type(base), base.expansion)] * n)
        return kind(Form.POWER, (), parts, expansion)
    x = _without_derivative(base, "under a power that is not a positive whole number")
    if n is not None and n <= 0:
        reciprocal, restrictions = _reciprocal(base)
        expansion = reciprocal**-n
    elif isinstance(number, Fraction):
        restrictions, expansion = _positive(x), elementary.power(x, number)
    else:
        restrictions, expansion = _positive(x), elementary.exp(within_limits(a * elementary.log(x)))
    kind = Number if isinstance(base, Number) and isinstance(exponent, Number) else Function
    return kind(Form.POWER, (), parts, _checked(expansion), restrictions)


def bracket(inside: Node) -> Node:
    return type(inside)(Form.BRACKET, (), (inside,), inside.expansion)


def call(name: str, argument: Node) -> Node:
    """Apply one of FUNCTIONS. The result is a number if the argument is one, and else a function."""
    x = _without_derivative(argument, f"in the argument of {name}")
    restrictions: Domain = ()
    if name in _UNRESTRICTED:
        expansion = _UNRESTRICTED[name](x)
    elif name == "tan":
        restrictions = _nonzero(elementary.cos(x))
        expansion = elementary.sin(x) * elementary.reciprocal(elementary.cos(x))
    else:
        restrictions = _positive(x)
        expansion = elementary.log(x) if name == "log" else elementary.power(x, Fraction(1, 2))
    return type(argument)(Form.CALL, (name,), (argument,), _checked(expansion), restrictions)


def equation(sides: Sequence[Node]) -> Function:
    """Join `left`, or `left = right`. The expansion is that of left − right."""
    difference = total("+-", sides)
    if isinstance(difference, Operator):
        raise InputError("a derivative acts on nothing: write u, or another unknown, after it")
    return Function(Form.EQUATION, (), tuple(sides), difference.expansion)
