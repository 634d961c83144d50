"""Parse an equation such as `(1 + Laplacian)^2 u - 0.2 u + u^3`. Nothing is evaluated as Python."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from bridgewaves.errors import InputError
from bridgewaves.problem.exact import DECIMAL, rational
from bridgewaves.problem.nonlinearity import Atom

MAX_LENGTH, MAX_BRACKETS, MAX_DEGREE, MAX_TERMS, MAX_BITS, MAX_SPEED = 400, 40, 16, 120, 1000, 64
_TOKEN = re.compile(rf"{DECIMAL}|D[0-9]|[A-Za-z_]+|\S")
_SPELLINGS = {"**": "^", "²": "^2 ", "³": "^3 ", "−": "-", "·": "*", "Δ": " Laplacian ", "∆": " Laplacian "}
_LIKE_A_CALL = re.compile(r"(?<![A-Za-z])([uc]\s*\([-−+*/^.0-9eE\s]*\)|c\s*\(\s*u\s*\))")
_FUNCTIONS = ("exp", "sin", "cos", "sinh", "cosh")


class Monomial(NamedTuple):
    """c^speed · ∂^derivatives applied to an atom. Only the atoms 1 and u carry derivatives."""

    atom: Atom = Atom()
    derivatives: tuple[int, ...] = (0, 0, 0)
    speed: int = 0


Sum = dict[Monomial, Fraction]
ONE, U = Monomial(), Monomial(Atom(power=1))


def _collect(terms: Iterable[tuple[Monomial, Fraction]]) -> Sum:
    total: Sum = defaultdict(Fraction)
    for monomial, k in terms:
        total[monomial] += k
    for (atom, derivatives, speed), k in total.items():
        if (
            len(total) > MAX_TERMS
            or max(atom.power, sum(derivatives), speed) > MAX_DEGREE
            or abs(atom.rate) + atom.turn > MAX_SPEED
            or max(k.numerator.bit_length(), k.denominator.bit_length()) > MAX_BITS
        ):
            raise InputError(
                f"it is too large: the limits are {MAX_TERMS} terms, degree {MAX_DEGREE}, "
                f"coefficients of {MAX_BITS} bits, and {MAX_SPEED} u inside a function"
            )
    return {monomial: k for monomial, k in total.items() if k}


def _atom(power: int, rate: Fraction, turn: Fraction, sine: bool) -> tuple[Atom, int]:
    """Return an atom whose turn is not negative, and the factor that this costs."""
    return Atom(power, rate, abs(turn), sine), (turn > 0) - (turn < 0) if sine else 1


def _monomial_product(x: Monomial, y: Monomial) -> Iterator[tuple[Monomial, Fraction]]:
    """Multiply, turning a product of sines and cosines into a sum."""
    f, g = x.atom, y.atom
    if (any(y.derivatives) and f != ONE.atom) or (
        any(x.derivatives) and {f, g} not in ({ONE.atom}, {ONE.atom, U.atom})
    ):
        raise InputError("derivatives may act only on u itself, from the left, with constant coefficients")
    derivatives = tuple(i + j for i, j in zip(x.derivatives, y.derivatives))
    for side in (1, -1):
        atom, sign = _atom(f.power + g.power, f.rate + g.rate, f.turn + side * g.turn, f.sine != g.sine)
        sign *= (side if g.sine else 1) * (-1 if f.sine and g.sine else 1)
        if sign:
            yield Monomial(atom, derivatives, x.speed + y.speed), Fraction(sign, 2)


def _times(left: Sum, right: Sum) -> Sum:
    pairs = product(left.items(), right.items())
    return _collect((m, j * k * half) for (x, j), (y, k) in pairs for m, half in _monomial_product(x, y))


def _call(name: str, argument: Sum) -> Sum:
    if set(argument) != {U}:
        raise InputError(f"the argument of {name} must be a number times u")
    k = argument[U]
    if name in ("sin", "cos"):
        atom, sign = _atom(0, Fraction(0), k, name == "sin")
        return _collect([(Monomial(atom), Fraction(sign))])
    up, down = {"exp": (2, 0), "cosh": (1, 1), "sinh": (1, -1)}[name]
    return _collect([(Monomial(Atom(rate=k)), Fraction(up, 2)), (Monomial(Atom(rate=-k)), Fraction(down, 2))])


class _Parser:
    """Recursive descent. A product may be written with `*` or by juxtaposition."""

    def __init__(self, text: str, dimension: int) -> None:
        for spelling, plain in _SPELLINGS.items():
            text = text.replace(spelling, plain)
        self.tokens: list[str] = ["", *reversed(_TOKEN.findall(text))]

        def derivative(axis: int, order: int) -> Monomial:
            return Monomial(derivatives=tuple(order * (i == axis) for i in range(3)))

        self.names = {"u": [U], "c": [Monomial(speed=1)]}
        self.names["Laplacian"] = [derivative(axis, 2) for axis in range(dimension)]
        self.names |= {f"D{axis + 1}": [derivative(axis, 1)] for axis in range(dimension)}

    def take(self, *choices: str) -> str | None:
        return self.tokens.pop() if self.tokens[-1] in choices else None

    def expect(self, token: str) -> None:
        if self.take(token) is None:
            raise InputError(f"expected {token or 'the end'}, found {self.tokens[-1] or 'the end'}")

    def sum(self) -> Sum:
        terms: list[tuple[Monomial, Fraction]] = []
        sign = self.take("+", "-") or "+"
        while sign:
            terms += [(m, -k if sign == "-" else k) for m, k in self.product().items()]
            sign = self.take("+", "-") or ""
        return _collect(terms)

    def product(self) -> Sum:
        value, divided = self.power(), False
        while self.tokens[-1] not in ("", "+", "-", ")", "="):
            operator = self.take("*", "/")
            if not operator and (divided or re.fullmatch(DECIMAL, self.tokens[-1])):
                raise InputError(f"write * or an operator before {self.tokens[-1]}")
            factor, divided = self.power(), operator == "/"
            if divided and set(factor) != {ONE}:
                raise InputError("only division by a non-zero number is allowed")
            value = _times(value, {ONE: 1 / factor[ONE]} if divided else factor)
        return value

    def power(self) -> Sum:
        base = self.primary()
        if not self.take("^"):
            return base
        exponent = self.take(*map(str, range(1, MAX_DEGREE + 1)))
        if not exponent:
            raise InputError(f"an exponent must be a whole number from 1 to {MAX_DEGREE}")
        value = base
        for _ in range(int(exponent) - 1):
            value = _times(value, base)
        return value

    def primary(self) -> Sum:
        if name := self.take(*self.names):
            return dict.fromkeys(self.names[name], Fraction(1))
        if re.fullmatch(DECIMAL, self.tokens[-1]):
            return _collect([(ONE, rational(self.tokens.pop()))])
        if function := self.take(*_FUNCTIONS):
            return _call(function, {U: Fraction(1)} if self.take("u") else self.bracket())
        if self.tokens[-1] == "(":
            return self.bracket()
        known = ", ".join([*self.names, *_FUNCTIONS])
        raise InputError(f"expected a number or one of {known}, found {self.tokens[-1] or 'the end'}")

    def bracket(self) -> Sum:
        self.expect("(")
        value = self.sum()
        self.expect(")")
        return value


def parse(text: str, dimension: int) -> Sum:
    """Expand `left` or `left = right` into the monomials of left − right."""
    if len(text) > MAX_LENGTH or text.count("(") > MAX_BRACKETS:
        raise InputError(f"an equation has at most {MAX_LENGTH} characters and {MAX_BRACKETS} brackets")
    parser = _Parser(text, dimension)
    try:
        if re.search(rf"({'|'.join(_FUNCTIONS)})\s+u\s*(?![-+)=\s]|$)", text):
            raise InputError("put the argument of a function in brackets")
        if call := _LIKE_A_CALL.search(text):
            raise InputError(f"{call[0]} reads like the value of a function: for a product, write *")
        left = parser.sum()
        right = parser.sum() if parser.take("=") else {}
        parser.expect("")
        total = _collect([*left.items(), *((m, -k) for m, k in right.items())])
        if any(any(m.derivatives) and m.atom != U.atom for m in total):
            raise InputError("a derivative acts on nothing: write u after it")
        if any(order % 2 for m in total for order in m.derivatives):
            raise InputError("a derivative of odd order does not keep Neumann conditions")
    except InputError as error:
        raise InputError(f"the equation {text!r} is outside the class L u + G(u) = 0: {error}") from None
    return total
