"""The text of an equation, expanded exactly. The grammar is that of docs/using/equations.md.

Only spellings with one reading are accepted, which are fewer than the package accepts.
"""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from .algebra import (
    CONSTANT,
    POWER,
    Atom,
    Terms,
    added,
    applied,
    collected,
    frozen,
    multiplied,
    negated,
    raised,
    rational,
    readable,
    single,
    variable,
)

MAX_TEXT, MAX_POWER = 400, 16
"""The characters of each equation, and the largest whole power of an operator."""
SPELLINGS = {"**": "^", "²": "^2 ", "³": "^3 ", "⁴": "^4 ", "−": "-", "·": "*", "Δ": " Laplacian "}
SPELLINGS |= {"∆": " Laplacian ", "′": "'", "’": "'", "″": "''", "‴": "'''", "⁗": "''''"}
DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
GREEK = r"[α-ω](?:_?[0-9]+)?"
SUFFIX = r"(?:'+|_[xyz]+|_\{[xyz]+\})(?![A-Za-z_])"
FUNCTIONS = ("exp", "sin", "cos", "sinh", "cosh")
FURTHER_FUNCTIONS = {name: name for name in ("tan", "tanh", "sech", "atan", "log", "sqrt")} | {
    "arctan": "atan",
    "ln": "log",
}
"""With their meanings. A parameter may have such a name, and then hides the function."""
RESERVED = re.compile("|".join(["pi", "e", "Laplacian", "D[0-9]", *FUNCTIONS]))
BRIDGE = "Laplacian^2 u + c^2 D1^2 u + exp(u) - 1"
END = "the end"
STOPS = ("+", "-", ")", "=", ";", END)
NUMBER, OPERATOR, FUNCTION = "number", "operator", "function"


def spelled(token: str) -> str:
    """A small Greek letter, as a word."""
    if not re.match("[α-ω]", token):
        return token
    return unicodedata.name(token[0]).split()[-1].lower().replace("lamda", "lambda") + token[1:]


def tokens_of(text: str, unknowns: Sequence[str]) -> list[str]:
    for old, new in SPELLINGS.items():
        text = text.replace(old, new)
    names = "|".join(map(re.escape, unknowns))
    pattern = rf"{DECIMAL}|D[0-9]|(?:{names}|{GREEK}){SUFFIX}|[A-Za-z_]+[0-9]*|{GREEK}|\S"
    return [spelled(token) for token in re.findall(pattern, text)]


def is_name(name: str, unknowns: Sequence[str] = ("u",)) -> bool:
    """Whether the parser would read this as a parameter."""
    word = spelled(name)
    is_word = name.isidentifier() and tokens_of(name, unknowns or ["u"]) == [word] and name not in SPELLINGS
    is_unknown = any(re.fullmatch(f"{re.escape(x)}({SUFFIX})?", word) for x in unknowns)
    return is_word and not is_unknown and not RESERVED.fullmatch(word)


@dataclass(frozen=True)
class Value:
    """In an operator a derivative waits for its function. In a function it has acted on u."""

    kind: str
    terms: Terms

    def __add__(self, other: "Value") -> "Value":
        kinds, terms = {self.kind, other.kind}, added(self.terms, other.terms)
        if kinds == {OPERATOR, FUNCTION}:
            function = self if self.kind == FUNCTION else other
            readable(not any(any(x.orders) for x in function.terms), "a derivative is added to an operator")
        kind = next(kind for kind in (OPERATOR, FUNCTION, NUMBER) if kind in kinds)
        return Value(kind, terms)

    def __neg__(self) -> "Value":
        return Value(self.kind, negated(self.terms))

    def checked(self) -> "Value":
        """If its derivatives or its u have cancelled, a sum may be of another kind than it looks."""
        readable(self.kind != OPERATOR or any(any(x.orders) for x in self.terms), "derivatives cancel")
        readable(self.kind != FUNCTION or any(any(x.exponent) for x in self.terms), "u cancels")
        return self

    def __mul__(self, other: "Value") -> "Value":
        if NUMBER in (self.kind, other.kind):
            return Value(
                other.kind if self.kind == NUMBER else self.kind, multiplied(self.terms, other.terms)
            )
        if (self.kind, other.kind) == (OPERATOR, FUNCTION):
            return self.acting(other)
        readable(self.kind == other.kind, "an operator follows a function")
        mixed = (any(x.exponent if self.kind == OPERATOR else x.orders) for x in (*self.terms, *other.terms))
        readable(not any(mixed), "a derivative is multiplied by a function")
        return Value(self.kind, multiplied(self.terms, other.terms))

    def acting(self, function: "Value") -> "Value":
        derivatives = {x: k for x, k in self.terms.items() if any(x.orders)}
        factors = {x: k for x, k in self.terms.items() if x not in derivatives}
        varying = {x: k for x, k in function.terms.items() if x.exponent != CONSTANT}
        readable(all(x.unknown is not None for x in varying), "a derivative acts on what is not linear")
        terms = added(multiplied(derivatives, varying), multiplied(factors, function.terms))
        readable(all(x.unknown is not None for x in terms if any(x.orders)), "a derivative times a function")
        return Value(FUNCTION, terms)


class Parser:
    """`calls` gathers each function, divisor and root as it is written, even if it cancels later."""

    def __init__(
        self, text: str, dimension: int, names: Mapping[str, Terms], unknowns: Sequence[str] = ("u",)
    ) -> None:
        text = BRIDGE if text == "suspension-bridge" else text
        readable(len(text) <= MAX_TEXT * len(unknowns), "it is too long")
        self.tokens, self.place = [*tokens_of(text, unknowns), END], 0
        self.dimension, self.names, self.unknowns = dimension, names, list(unknowns)
        self.calls: list[Atom] = []

    @property
    def next(self) -> str:
        return self.tokens[self.place]

    def take(self) -> str:
        readable(self.next != END, "it ends too early")
        self.place += 1
        return self.tokens[self.place - 1]

    def skip(self, token: str) -> bool:
        return self.next == token and bool(self.take())

    def equations(self) -> list[Terms]:
        """One for each unknown."""
        found = [self.equation()]
        while self.skip(";"):
            found.append(self.equation())
        readable(len(found) == len(self.unknowns), "there must be one equation for each unknown")
        return found

    def equation(self) -> Terms:
        left = self.sum()
        sides = [left, -self.sum()] if self.skip("=") else [left]
        readable(self.next in (";", END), f"{self.next!r} is out of place")
        readable(all(side.kind != OPERATOR for side in sides), "a derivative has nothing to act on")
        return collected(term for side in sides for term in side.terms.items())

    def sum(self) -> Value:
        total = self.signed()
        while self.next in ("+", "-"):
            total = total + self.signed()
        return total.checked()

    def signed(self) -> Value:
        if self.skip("-"):
            return -self.product()
        self.skip("+")
        return self.product()

    def product(self) -> Value:
        factors, divided = [self.power()], False
        reached = False  # whether a derivative has met a number, and nothing else yet
        while self.next not in STOPS:
            readable(not reached or self.next not in ("*", "/"), "a derivative may act on a number")
            if self.skip("/"):
                factors.append(self.inverted(self.power()))
                divided = True
                continue
            starred, first, last = self.skip("*"), self.next, self.tokens[self.place - 1]
            factor, kinds = self.power(), [x.kind for x in factors]
            if not starred:
                readable(not divided and not re.fullmatch(DECIMAL, first), f"a * is missing before {first!r}")
                named = last == "pi" or last in self.names
                value = factor.kind == NUMBER and kinds[-1] != NUMBER
                readable(
                    first != "(" or not (value or (named and len(factor.terms) == 1)),
                    "a bracket may hold an argument",
                )
            acted = OPERATOR in kinds and FUNCTION in kinds[kinds.index(OPERATOR) :]
            readable(not acted or factor.kind != FUNCTION, "it is not clear how far a derivative acts")
            reached, divided = OPERATOR in kinds and not acted and factor.kind == NUMBER, False
            factors.append(factor)
        readable(not reached, "a derivative may act on a number")
        result = factors.pop()
        while factors:
            result = factors.pop() * result
        return result

    def call(self, name: str, argument: Value, exponent: Fraction = Fraction(0)) -> Value:
        """A function of a value, or a power of it that is not a product."""
        readable(argument.kind != OPERATOR, "an operator stands in a function, a power or a divisor")
        terms = raised(argument.terms, exponent) if name == POWER else applied(name, argument.terms)
        if any(key.atoms for key in terms):
            self.calls.append(Atom(name, frozen(argument.terms), exponent))
        return Value(argument.kind, terms)

    def inverted(self, divisor: Value) -> Value:
        return self.call(POWER, divisor, Fraction(-1))

    def power(self) -> Value:
        exponential = self.next == "e"
        base = self.primary()
        if exponential or not self.skip("^"):
            return base
        if re.fullmatch("[0-9]+", self.next):
            whole = self.take()
            readable(whole in map(str, range(1, MAX_POWER + 1)), f"{whole!r} is not a small whole power")
            return self.repeated(base, int(whole))
        start, exponent = self.place, self.exponent()
        x = None if "c" in self.tokens[start : self.place] else rational(exponent.terms)  # c stays a symbol
        if x is None:
            return self.call("exp", exponent * self.call("log", base))
        is_derivative = (
            self.tokens[start - 2] in self.unknowns and x.denominator == 1 and self.place == start + 3
        )
        readable(
            not (is_derivative and x > 0 and self.tokens[start + 1].isdigit()),
            "a power may mean a derivative",
        )
        readable(0 < abs(x) <= MAX_POWER, "an exponent is 0, or too large")
        if x.denominator > 1:
            return self.call(POWER, base, x)
        return self.repeated(base if x > 0 else self.inverted(base), abs(x.numerator))

    def exponent(self) -> Value:
        if self.next == "(" or self.next in self.unknowns:
            exponent = self.argument()
        else:
            is_negative = self.skip("-")
            is_number = self.next in ("pi", *self.names) or re.fullmatch(DECIMAL, self.next)
            readable(bool(is_number), "a power has no clear exponent")
            exponent = -self.primary() if is_negative else self.primary()
            may_go_on = is_negative and self.next == "/" and self.tokens[self.place + 1][0].isdigit()
            readable(not may_go_on, "a power has no clear exponent")
        readable(exponent.kind != OPERATOR and self.next != "^", "a power has no clear exponent")
        return exponent

    def repeated(self, base: Value, count: int) -> Value:
        result = base
        for _ in range(count - 1):
            result = base * result
        return result

    def bracket(self) -> Value:
        inside = self.sum()
        readable(self.skip(")"), "a bracket is not closed")
        return inside

    def argument(self) -> Value:
        if self.skip("("):
            return self.bracket()
        name = self.take()
        readable(name in self.unknowns and self.next in STOPS, "an argument has no clear end")
        return Value(FUNCTION, variable(self.unknowns.index(name)))

    def derivative(self, axes: list[int]) -> Terms:
        readable(all(1 <= axis <= self.dimension for axis in axes), "a derivative has no axis")
        return single(**{f"d{axis}": axes.count(axis) for axis in axes})

    def primary(self) -> Value:
        token = self.take()
        if token == "(":
            return self.bracket()
        if re.fullmatch(DECIMAL, token):
            return Value(NUMBER, single(Fraction(token)))
        for j, name in enumerate(self.unknowns):
            if match := re.fullmatch(f"{re.escape(name)}({SUFFIX}|)", token):
                readable("'" not in token or self.dimension == 1, "a prime names no axis")
                axes = ["xyz".index(letter) + 1 for letter in match[1].replace("'", "x") if letter in "xyz"]
                return Value(FUNCTION, multiplied(self.derivative(axes), variable(j)))
        if re.fullmatch("D[0-9]", token):
            return Value(OPERATOR, self.derivative([int(token[1])]))
        if token == "Laplacian":
            squares = (self.derivative([axis + 1] * 2) for axis in range(self.dimension))
            return Value(OPERATOR, collected(term for square in squares for term in square.items()))
        if token in FUNCTIONS or (token == "e" and self.skip("^")):
            return self.call("exp" if token == "e" else token, self.argument())
        if token in FURTHER_FUNCTIONS and token not in self.names:
            if token == "sqrt":
                return self.call(POWER, self.argument(), Fraction(1, 2))
            return self.call(FURTHER_FUNCTIONS[token], self.argument())
        if token == "pi":
            return Value(NUMBER, single(pi=1))
        readable(token in self.names, f"{token[:20]!r} is unknown")
        return Value(NUMBER, self.names[token])
