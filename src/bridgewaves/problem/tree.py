"""The tree of an equation. Numbers, operators and functions of u are different types; each holds its expansion.

The functions here are the only ways to combine nodes. They refuse what has no meaning in the class.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from functools import reduce

from bridgewaves.problem.expansion import (
    ONE,
    ONLY_ON_U,
    Sum,
    U,
    applied,
    collect,
    commuting,
    elementary,
    is_constant,
    is_operator,
    pointwise,
)
from bridgewaves.runtime.errors import InputError

JUXTAPOSED = " "


class Form(Enum):
    """How a node is written, and what its `marks` are."""

    DECIMAL = auto()  # its digits
    PARAMETER = auto()  # its name
    SIGN = auto()  # pi, Laplacian, D1, u, u'' or u_xx
    BRACKET = auto()
    CALL = auto()  # the name of the function
    POWER = auto()  # the exponent
    PRODUCT = auto()  # *, / or JUXTAPOSED before each part
    SUM = auto()  # + or - before each part
    EQUATION = auto()


@dataclass(frozen=True, eq=False)
class Node:
    form: Form
    marks: tuple[str, ...]
    parts: tuple["Node", ...]
    terms: Sum

    def walk(self) -> Iterator["Node"]:
        """This node, and all that it is made of."""
        yield self
        for part in self.parts:
            yield from part.walk()

    def parameters(self) -> list[str]:
        """The names that are written in it, whether or not they cancel."""
        return [node.marks[0] for node in self.walk() if node.form is Form.PARAMETER]


class Number(Node):
    """A polynomial in the parameters. In a sum it is a multiple of the identity or a constant, as the others are."""


class Operator(Node):
    """A polynomial in the derivatives, plus multiplication by a function of u. Its monomial ONE is the identity."""


class Function(Node):
    """A function of u and of its derivatives. Its monomial ONE is the constant 1."""


_Value = tuple[type[Node], Sum]


def _times(left: _Value, right: _Value) -> _Value:
    (first, x), (second, y) = left, right
    if Number in (first, second):
        return second if first is Number else first, commuting(x, y)
    if second is Function:
        return Function, applied(x, y) if first is Operator else pointwise(x, y)
    if _holds_u(x) or (_holds_u(y) and not is_constant(x)):  # such factors do not commute
        raise InputError(ONLY_ON_U)
    return Operator, commuting(x, y)


def _holds_u(terms: Sum) -> bool:
    return any(m.atom != ONE.atom for m in terms)


def _from_the_right(values: Sequence[_Value]) -> _Value:
    return reduce(lambda right, left: _times(left, right), reversed(values))


def _reciprocal(divisor: Node) -> _Value:
    if set(divisor.terms) != {ONE}:
        raise InputError("only division by a non-zero number is allowed, and not by c or by a range")
    return Number, {ONE: 1 / divisor.terms[ONE]}


def _multiplied(values: Sequence[_Value]) -> _Value:
    """An operator acts on all that stands to its right. Refuse if that is not one function, up to constants."""
    kinds = [kind for kind, _ in values]
    if not all(terms for _, terms in values):
        return Function if Function in kinds else Number, {}
    first = kinds.index(Operator) if Operator in kinds else len(kinds)
    if sum(_holds_u(terms) for _, terms in values[first + 1 :]) > 1:
        raise InputError(ONLY_ON_U)
    try:
        return _from_the_right(values)
    except InputError:
        if first < 2:
            raise
    # The factors before the first operator may cancel, as in exp(u) exp(-u) D1^2 u.
    return _from_the_right([reduce(_times, values[:first]), *values[first:]])


def product(marks: Sequence[str], factors: Sequence[Node]) -> Node:
    values = [_reciprocal(x) if mark == "/" else (type(x), x.terms) for mark, x in zip(marks, factors)]
    kind, terms = _multiplied(values)
    return kind(Form.PRODUCT, tuple(marks), tuple(factors), terms)


def total(signs: Sequence[str], parts: Sequence[Node]) -> Node:
    """Add. Beside an operator, a number or a function means multiplication by it, as in (Δ + 1 − u²) u."""
    terms = collect(
        (m, -k if s == "-" else k) for s, part in zip(signs, parts) for m, k in part.terms.items()
    )
    others = [part for part in parts if not isinstance(part, Function)]
    was_operator = any(isinstance(x, Operator) for part in others for x in part.walk())
    kind: type[Node] = Function
    if is_operator(terms):
        kind = Operator
    elif is_constant(terms) and (was_operator or len(others) == len(parts)):
        kind = Number  # (0 Δ + 1 + 0 u) is the identity, but (1 + 0 u) is the constant 1
    return kind(Form.SUM, tuple(signs), tuple(parts), terms)


def power(base: Node, exponent: int) -> Node:
    """A power of an operator is a composition, and that of a function is a product."""
    kind, terms = reduce(_times, [(type(base), base.terms)] * exponent)
    return kind(Form.POWER, (str(exponent),), (base,), terms)


def bracket(inside: Node) -> Node:
    return type(inside)(Form.BRACKET, (), (inside,), inside.terms)


def call(name: str, argument: Node) -> Function:
    if not isinstance(argument, Function) or set(argument.terms) - {U}:
        raise InputError(f"the argument of {name} must be a number times u, without c or a range")
    (k,) = argument.terms.values() or [Fraction(0)]
    return Function(Form.CALL, (name,), (argument,), elementary(name, k))


def equation(sides: Sequence[Node]) -> Function:
    """`left`, or `left = right`. Its terms are those of left − right."""
    difference = total("+-", sides)
    if isinstance(difference, Operator):
        raise InputError("a derivative acts on nothing: write u after it")
    if any(order % 2 for m in difference.terms for order in m.derivatives):
        raise InputError("a derivative of odd order does not keep Neumann conditions")
    return Function(Form.EQUATION, (), tuple(sides), difference.terms)
