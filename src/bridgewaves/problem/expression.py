"""Parse an equation such as `(1 + Laplacian)^2 u - mu u + u^3` into its tree. Nothing is evaluated as Python."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from bridgewaves.problem import tree
from bridgewaves.problem.advice import advice
from bridgewaves.problem.doubts import PRODUCT, check_reading, reads_like_a_value
from bridgewaves.problem.exact import DECIMAL, rational
from bridgewaves.problem.expansion import MAX_DEGREE, ONE, Monomial, Sum, U, collect
from bridgewaves.problem.parameters import GREEK, can_name, spelled
from bridgewaves.problem.pi import PI
from bridgewaves.problem.tree import JUXTAPOSED, Form, Function, Node, Number, Operator
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger

MAX_LENGTH, MAX_BRACKETS = 400, 40
_DERIVATIVE = r"u'+|u_[xyz]+|u_\{[xyz]+\}"
_TOKEN = re.compile(
    rf"{DECIMAL}|D[0-9]|(?:{_DERIVATIVE})(?![A-Za-z_])|[A-Za-z_]+[0-9]*|[{''.join(GREEK)}](?:_?[0-9]+)?|\S"
)
_SPELLINGS = {
    **{"**": "^", "²": "^2 ", "³": "^3 ", "⁴": "^4 ", "−": "-", "·": "*"},
    **{"Δ": " Laplacian ", "∆": " Laplacian ", "′": "'", "’": "'", "″": "''", "‴": "'''", "⁗": "''''"},
}
_FUNCTIONS = ("exp", "sin", "cos", "sinh", "cosh")
_END_OF_TERM = ("", "+", "-", ")", "=")
Parameters = tuple[tuple[str, Fraction | None], ...]
"""Names other than c, each with its value, or with None if it stays a symbol as c does."""


def respelled(text: str) -> str:
    """Give each sign its one spelling."""
    for spelling, plain in _SPELLINGS.items():
        text = text.replace(spelling, plain)
    return text


def _leaf(kind: type[Node], form: Form, text: str, *terms: tuple[Monomial, Fraction | int]) -> Node:
    return kind(form, (text,), (), collect((m, Fraction(1) * k) for m, k in terms))


def _along(axis: int, order: int) -> Monomial:
    return Monomial(derivatives=tuple(order * (i == axis) for i in range(3)))


class _Parser:
    """Recursive descent. A product may be written with `*` or by juxtaposition."""

    def __init__(self, text: str, dimension: int, parameters: Parameters) -> None:
        self.tokens: list[str] = ["", *map(spelled, reversed(_TOKEN.findall(respelled(text))))]
        self.doubts: list[str] = []
        self.starred: list[int] = []  # for each bracket that reads like a value, how many open from it on
        self.dimension, axes = dimension, range(dimension)
        leaves = [
            _leaf(Function, Form.SIGN, "u", (U, 1)),
            _leaf(Number, Form.SIGN, "pi", (ONE, PI)),
            _leaf(Operator, Form.SIGN, "Laplacian", *((_along(axis, 2), 1) for axis in axes)),
            *(_leaf(Operator, Form.SIGN, f"D{axis + 1}", (_along(axis, 1), 1)) for axis in axes),
        ]
        for name, value in (("c", None), *parameters):
            term = (Monomial(parameters=(name,)), Fraction(1)) if value is None else (ONE, value)
            leaves.append(_leaf(Number, Form.PARAMETER, name, term))
        self.names = {leaf.marks[0]: leaf for leaf in leaves}

    def take(self, *choices: str) -> str | None:
        return self.tokens.pop() if self.tokens[-1] in choices else None

    def expect(self, token: str) -> None:
        if self.take(token) is None:
            raise InputError(f"expected {token or 'the end'}, found {self.tokens[-1] or 'the end'}")

    def equation(self) -> Function:
        sides = [self.sum()]
        if self.take("="):
            sides.append(self.sum())
        self.expect("")
        return tree.equation(sides)

    def sum(self) -> Node:
        signs, parts = [self.take("+", "-") or "+"], [self.product()]
        while sign := self.take("+", "-"):
            signs.append(sign)
            parts.append(self.product())
        return parts[0] if signs == ["+"] else tree.total(signs, parts)

    def product(self) -> Node:
        marks, factors, doubtful = ["*"], [self.power()], []
        while self.tokens[-1] not in _END_OF_TERM:
            mark = self.take("*", "/") or JUXTAPOSED
            if mark == JUXTAPOSED and (marks[-1] == "/" or re.fullmatch(DECIMAL, self.tokens[-1])):
                raise InputError(f"write * or an operator before {self.tokens[-1]}")
            brackets = self.tokens.count("(")
            marks.append(mark)
            factors.append(self.power())
            if mark == JUXTAPOSED and reads_like_a_value(*factors[-2:]):
                self.starred.append(brackets)
                doubtful.append(len(marks) - 1)
        self.doubts += [PRODUCT for _ in doubtful] + check_reading(marks, factors)
        marks = ["*" if i in doubtful else mark for i, mark in enumerate(marks)]
        return factors[0] if len(factors) == 1 else tree.product(marks, factors)

    def power(self) -> Node:
        base = self.primary()
        if not self.take("^"):
            return base
        exponent = self.take(*map(str, range(1, MAX_DEGREE + 1)))
        if not exponent:
            raise InputError(f"an exponent must be a whole number from 1 to {MAX_DEGREE}")
        return tree.power(base, int(exponent))

    def primary(self) -> Node:
        token = self.tokens[-1]
        if self.take(*self.names):
            return self.names[token]
        if re.fullmatch(DECIMAL, token):
            return _leaf(Number, Form.DECIMAL, token, (ONE, rational(self.tokens.pop())))
        if re.fullmatch(_DERIVATIVE, token):
            return self.derivative(re.sub("[{}]", "", self.tokens.pop()))
        if self.take(*_FUNCTIONS):
            return tree.call(token, self.argument())
        if self.tokens[-2:] == ["^", "e"]:
            del self.tokens[-2:]
            value = tree.call("exp", self.argument())
            if self.tokens[-1] == "^":
                raise InputError("a power of a power has two readings: write exp")
            return value
        if token == "(":
            return tree.bracket(self.bracketed())
        known = ", ".join([*self.names, *_FUNCTIONS])
        if can_name(token):
            raise InputError(
                f"{token} has no value. If it is a parameter, set it: {token}=VALUE. "
                "If it is a second unknown, eliminate it: only one equation in one unknown u can be proved"
            )
        shown = token if token.isprintable() else ascii(token)
        raise InputError(f"expected a number or one of {known}, found {shown or 'the end'}")

    def derivative(self, token: str) -> Node:
        if "'" in token and self.dimension > 1:
            raise InputError("a prime names no axis: with more than one, write u_xx or D1^2 u")
        orders = (token.count("x") + token.count("'"), token.count("y"), token.count("z"))
        if any(orders[self.dimension :]):
            raise InputError(f"{token} is a derivative along an axis that the domain does not have")
        return _leaf(Function, Form.SIGN, token, (U._replace(derivatives=orders), 1))

    def argument(self) -> Node:
        if self.tokens[-1] == "(":
            return self.bracketed()
        if not self.take("u") or self.tokens[-1] not in _END_OF_TERM:
            raise InputError("put the argument of a function in brackets")
        return self.names["u"]

    def bracketed(self) -> Node:
        self.expect("(")
        inside = self.sum()
        self.expect(")")
        return inside


@lru_cache(maxsize=64)
def read(text: str, dimension: int, parameters: Parameters = ()) -> Function:
    """Parse `left` or `left = right`. Its one mark is the text, with * before each bracket that reads like a value."""
    if len(text) > MAX_LENGTH or text.count("(") > MAX_BRACKETS:
        raise InputError(f"an equation has at most {MAX_LENGTH} characters and {MAX_BRACKETS} brackets")
    parser = _Parser(text, dimension, parameters)
    written = parser.tokens[::-1]
    try:
        equation = parser.equation()
    except InputError as error:
        cause = advice(written, parser.names) or error
        raise InputError(f"the equation {text!r} is outside the class L u + G(u) = 0: {cause}") from None
    for doubt in parser.doubts:
        _warn_once(f"warning: in the equation {text!r}, {doubt}")
    parts = text.split("(")
    for brackets in parser.starred:
        parts[-brackets - 1] = f"{parts[-brackets - 1].rstrip()} * "
    return replace(equation, marks=("(".join(parts),))


@lru_cache(maxsize=64)
def _warn_once(message: str) -> None:
    logger.warning("%s", message)


def parse(text: str, dimension: int, parameters: Parameters = ()) -> Sum:
    """Expand an equation into the monomials of left − right."""
    return dict(read(text, dimension, parameters).terms)
