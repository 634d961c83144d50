"""Parse an equation such as `(1 + Laplacian)^2 u - mu u + u^3` into its tree. Nothing is evaluated as Python.

docs/using/equations.md has the grammar, whose rules are the methods of `_Parser`.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from bridgewaves.problem import doubts, tree
from bridgewaves.problem.advice import advice, unknown_word
from bridgewaves.problem.analytic.evaluation import OutsideDomain
from bridgewaves.problem.analytic.expression import Expression
from bridgewaves.problem.exact import DECIMAL, rational
from bridgewaves.problem.expansion import Role, derivative_sign, named, within_limits
from bridgewaves.problem.exponents import doubtful_exponents, reworded
from bridgewaves.problem.pi import PI
from bridgewaves.problem.tokens import DERIVATIVE_MARK, tokens_of
from bridgewaves.problem.tree import FUNCTIONS, JUXTAPOSED, Form, Function, Node, Number, Operator
from bridgewaves.runtime.errors import InputError, require

MAX_LENGTH, MAX_BRACKETS = 400, 40
_END_OF_TERM = ("", "+", "-", ")", "=")
Settings = tuple[tuple[str, Fraction | None], ...]
"""Parameters other than c, each with its value, or with None if it stays a symbol as c does."""


@dataclass(frozen=True)
class Reading:
    """How the text of one equation was read.

    It keeps two spellings because a stored statement must match to the letter: format 3 quotes `starred`, and format 4
    `wording`.
    """

    tree: Function
    """The tree of the wording, so that a typeset theorem shows the same as the text of one."""
    starred: str
    """The text, with * before each bracket that could be taken for the argument of a function."""
    wording: str
    """The starred text, with its doubtful exponents spelled plainly too."""
    doubts: tuple[str, ...]
    """What a reader could take in another way, in words."""


def _leaf(kind: type[Node], form: Form, text: str, expansion: Expression) -> Node:
    """Return a node without parts."""
    return kind(form, (text,), (), within_limits(expansion))


def _names(dimension: int, settings: Settings, unknowns: Sequence[str]) -> dict[str, Node]:
    """Return the node of each word that has a meaning by itself."""
    derivatives = [named(Role.DERIVATIVE, f"D{axis + 1}") for axis in range(dimension)]
    leaves = [
        *(_leaf(Function, Form.SIGN, name, named(Role.UNKNOWN, name)) for name in unknowns),
        _leaf(Number, Form.SIGN, "pi", Expression.number(PI)),
        _leaf(Operator, Form.SIGN, "Laplacian", Expression.sum(D * D for D in derivatives)),
        *(_leaf(Operator, Form.SIGN, f"D{axis}", D) for axis, D in enumerate(derivatives, 1)),
    ]
    for name, value in (("c", None), *settings):
        expansion = named(Role.PARAMETER, name) if value is None else Expression.number(value)
        leaves.append(_leaf(Number, Form.PARAMETER, name, expansion))
    return {leaf.marks[0]: leaf for leaf in leaves}


class _Parser:
    """Recursive descent. `tokens` holds those that are left, with the next one last, and "" for the end."""

    def __init__(
        self, tokens: Sequence[str], dimension: int, settings: Settings, unknowns: Sequence[str]
    ) -> None:
        self.tokens = ["", *reversed(tokens)]
        self.dimension, self.unknowns = dimension, unknowns
        self.names = _names(dimension, settings, unknowns)
        self.doubts: list[str] = []
        self.starred: list[int] = []  # for each bracket that reads like a value, how many open from it on

    @property
    def next(self) -> str:
        return self.tokens[-1]

    def take(self, *choices: str) -> str | None:
        """Remove and return the next token, if it is one of these."""
        return self.tokens.pop() if self.next in choices else None

    def expect(self, token: str) -> None:
        if self.take(token) is None:
            raise InputError(f"expected {token or 'the end'}, found {self.next or 'the end'}")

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
        while self.next not in _END_OF_TERM:
            mark = self.take("*", "/") or JUXTAPOSED
            if mark == JUXTAPOSED and (marks[-1] == "/" or re.fullmatch(DECIMAL, self.next)):
                raise InputError(f"write * or an operator before {self.next}")
            brackets = self.tokens.count("(")
            marks.append(mark)
            factors.append(self.power())
            if mark == JUXTAPOSED:
                doubts.check_argument(*factors[-2:])
            if mark == JUXTAPOSED and doubts.reads_like_a_value(*factors[-2:]):
                self.starred.append(brackets)
                doubtful.append(len(marks) - 1)
        self.doubts += [doubts.PRODUCT for _ in doubtful] + doubts.about_operators(marks, factors)
        marks = ["*" if i in doubtful else mark for i, mark in enumerate(marks)]
        return factors[0] if len(factors) == 1 else tree.product(marks, factors)

    def power(self) -> Node:
        base = self.primary()
        if not self.take("^"):
            return base
        exponent = self.exponent()
        if self.next == "^":
            raise InputError("a power of a power has two readings: put brackets around one of them")
        doubts.check_exponent(base, exponent, self.tokens[:-3:-1])
        return tree.power(base, exponent)

    def exponent(self) -> Node:
        if self.next == "(":
            return self.primary()
        if self.next in self.unknowns:
            return self.argument()
        is_negative = self.take("-")
        if not (re.fullmatch(DECIMAL, self.next) or isinstance(self.names.get(self.next), Number)):
            raise InputError(
                "an exponent is a number, a parameter, or anything in round brackets, as in u^(3/2)"
            )
        number = self.primary()
        return tree.total("-", [number]) if is_negative else number

    def primary(self) -> Node:
        token = self.next
        if self.take(*self.names):
            return self.names[token]
        if re.fullmatch(DECIMAL, token):
            return _leaf(Number, Form.DECIMAL, token, Expression.number(rational(self.tokens.pop())))
        if match := re.fullmatch(f"({'|'.join(self.unknowns)})({DERIVATIVE_MARK})", token):
            self.tokens.pop()
            return self.derivative(match[1], re.sub("[{}]", "", match[2]))
        if self.take(*FUNCTIONS):
            return tree.call(token, self.argument())
        if self.tokens[-2:] == ["^", "e"]:
            del self.tokens[-2:]
            value = tree.call("exp", self.argument())
            if self.next == "^":
                raise InputError("a power of a power has two readings: write exp")
            return value
        if token == "(":
            return tree.bracket(self.bracketed())
        raise InputError(unknown_word(token, [*self.names, *FUNCTIONS], self.unknowns))

    def derivative(self, unknown: str, mark: str) -> Node:
        """The node of a token such as u'' or u_xxyy."""
        if "'" in mark and self.dimension > 1:
            raise InputError(
                f"a prime names no axis: with more than one, write {unknown}_xx or D1^2 {unknown}"
            )
        orders = (mark.count("x") + mark.count("'"), mark.count("y"), mark.count("z"))
        if any(orders[self.dimension :]):
            raise InputError(f"{unknown}{mark} is a derivative along an axis that the domain does not have")
        return _leaf(
            Function, Form.SIGN, unknown + mark, derivative_sign(orders) * self.names[unknown].expansion
        )

    def argument(self) -> Node:
        if self.next == "(":
            return self.bracketed()
        if not (unknown := self.take(*self.unknowns)) or self.next not in _END_OF_TERM:
            raise InputError(
                "put the argument of a function, or an exponent that holds an unknown, in brackets"
            )
        return self.names[unknown]

    def bracketed(self) -> Node:
        self.expect("(")
        inside = self.sum()
        self.expect(")")
        return inside


@lru_cache(maxsize=64)
def reading_of(
    text: str, dimension: int, settings: Settings = (), unknowns: tuple[str, ...] = ("u",)
) -> Reading:
    """Read one equation, `left` or `left = right`, or refuse it with the cause and what to write instead."""
    if len(text) > MAX_LENGTH or text.count("(") > MAX_BRACKETS:
        raise InputError(f"an equation has at most {MAX_LENGTH} characters and {MAX_BRACKETS} brackets")
    tokens = tokens_of(text, unknowns)
    parser = _Parser(tokens, dimension, settings, unknowns)
    try:
        equation = parser.equation()
    except (InputError, OutsideDomain) as error:
        cause = advice(tokens, parser.names, unknowns) or error
        raise InputError(f"the equation {text!r} is outside the class L u + G(u) = 0: {cause}") from None
    parts = text.split("(")
    for brackets in parser.starred:
        parts[-brackets - 1] = f"{parts[-brackets - 1].rstrip()} * "
    starred = "(".join(parts)
    if (wording := reworded(starred)) != starred:
        plain = _Parser(tokens_of(wording, unknowns), dimension, settings, unknowns).equation()
        is_same = (plain.expansion, plain.domain()) == (equation.expansion, equation.domain())
        require(is_same, "that the wording of an equation means what its text does")
        equation = plain
    parameters = ["c", *(name for name, _ in settings)]
    return Reading(equation, starred, wording, (*parser.doubts, *doubtful_exponents(text, parameters)))


def read(text: str, dimension: int, settings: Settings = (), unknowns: tuple[str, ...] = ("u",)) -> Function:
    """Return the tree of one equation."""
    return reading_of(text, dimension, settings, unknowns).tree
