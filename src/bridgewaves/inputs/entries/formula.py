"""A guess written as a formula. Python's parser gives it a tree, which is walked here and never run."""

import ast
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.problem.exact import DECIMAL
from bridgewaves.problem.names import spelled
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import InputError

MAX_LENGTH, _MAX_TOKENS = 2000, 400
_TOKEN = re.compile(rf"{DECIMAL}|[^\W\d_]+(?:_?[0-9]+)?|\*\*|\S")
_PLAIN = str.maketrans("−–·×⋅[]₀₁₂₃", "--***()0123") | str.maketrans({"²": "^2", "³": "^3", "√": " sqrt "})
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.UAdd: np.positive,
    ast.USub: np.negative,
}


def _special(name: str, x: Array) -> Array:
    """Apply the special function of this name."""
    import scipy.special  # slow to import, and most entries have no formula

    return getattr(scipy.special, name)(x)


FUNCTIONS: dict[str, Callable[[Array], Array]] = {
    **{
        name: getattr(np, name)
        for name in ("exp", "log", "sqrt", "abs", "sin", "cos", "tan", "sinh", "cosh", "tanh", "arctan")
    },
    "ln": np.log,
    "atan": np.arctan,
    "sech": lambda x: 1 / np.cosh(x),
    **{name: partial(_special, name) for name in ("j0", "j1", "erf")},
}


def _variables(x: tuple[Any, ...]) -> dict[str, Any]:
    """Return the value of each name that any formula may use, at these coordinates."""
    axes = {name: xi for names in (("x1", "x2", "x3"), "xyz") for name, xi in zip(names, x)}
    return axes | {"r": np.sqrt(sum(xi * xi for xi in x)), "pi": np.pi, "e": np.e}


def side_by_side(functions: Sequence[Callable[..., Any]]) -> Callable[..., list[Any]]:
    """Return one function of the coordinates that lists the values of several. It can be pickled if they can.

    It makes one guess for a system from a guess for each unknown.
    """
    return partial(_values_of, tuple(functions))


def _values_of(functions: Sequence[Callable[..., Any]], *x: Array) -> list[Any]:
    """Return each function's values in the shape of the coordinates. Unlike a closure, this can be pickled."""
    return [np.broadcast_to(function(*x), np.broadcast(*x).shape) for function in functions]


class Formula:
    """A guess that the user typed, as a function of x1, x2, x3 and r in which the given parameters may stand.

    It is evaluated once when it is made, so that a mistake is reported before the search.
    """

    def __init__(self, text: str, dimension: int, parameters: Mapping[str, float]) -> None:
        self._constants = {name.replace("_", ""): value for name, value in parameters.items()}
        self._names = list(_variables((0.0,) * dimension) | self._constants)
        try:
            self._tree = self._parsed(text)
            self(*np.ones((dimension, 1)))
        except InputError as error:
            raise InputError(f"the guess {text[:80]!r} is not a formula: {error}") from None

    @classmethod
    def of(cls, text: str, problem: Problem) -> Callable[..., Any]:
        """Return the function that a guess states, with the problem's parameters.

        The guess of a system has one formula for each unknown, with ; between them, and its function returns a list.
        """
        texts, names = text.split(";"), problem.unknowns
        if len(texts) != len(names):
            wanted = (
                f"one formula for each of {', '.join(names)}, with ; between them"
                if names[1:]
                else "one formula"
            )
            raise InputError(f"the guess needs {wanted}, but it has {len(texts)}")
        values = {name: float(x[0]) for name, x in problem.parameters.items()}
        formulas = [cls(each.strip(), problem.dimension, values) for each in texts]
        return formulas[0] if len(formulas) == 1 else side_by_side(formulas)

    def _word(self, token: str) -> str:
        """Spell a token for the parser. Nothing but numbers, known names, operators and brackets gets through."""
        name = spelled(token).replace("_", "")
        if re.fullmatch(DECIMAL, token):
            return repr(min(float(token), 1e300))
        if name in self._names:
            return f"v{self._names.index(name)}"
        if name.lower() in FUNCTIONS:
            return name.lower()
        if token in ("+", "-", "*", "/", "**", "^", "(", ")"):
            return token.replace("^", "**")
        if token == ",":
            raise InputError(
                "it has a comma: write a decimal point, give each function one argument, "
                "and put ; between the formulas of a system"
            )
        raise InputError(
            f"{token[:20]!r} is unknown. It may hold {', '.join(self._names)} and {', '.join(FUNCTIONS)}"
        )

    def _parsed(self, text: str) -> ast.expr:
        """Return the tree of a formula, after putting * wherever a product is written without it."""
        tokens = _TOKEN.findall(text[:MAX_LENGTH].translate(_PLAIN))
        if len(text) > MAX_LENGTH or len(tokens) > _MAX_TOKENS:
            raise InputError(
                f"it may have {MAX_LENGTH} characters, and {_MAX_TOKENS} numbers, names and signs"
            )
        words, source = list(map(self._word, tokens)), ""
        for word, following in zip(words, [*words[1:], ""]):
            if word in FUNCTIONS and following != "(":
                raise InputError(f"write the argument of {word} in brackets, and a power after them")
            ends = word == ")" or (word[0].isalnum() and word not in FUNCTIONS)
            source += word + (" * " if ends and (following == "(" or following[:1].isalpha()) else " ")
        try:
            return ast.parse(source, mode="eval").body
        except (SyntaxError, RecursionError, MemoryError):
            raise InputError("check its brackets and operators") from None

    def _value(self, node: ast.expr, values: list[Any]) -> Any:
        """Evaluate a tree, in which the name vk stands for values[k]."""
        match node:
            case ast.Constant(float(number)):
                return np.float64(number)
            case ast.Name(name):
                return values[int(name[1:])]
            case ast.UnaryOp(sign, operand):
                return _OPERATORS[type(sign)](self._value(operand, values))
            case ast.BinOp(left, operator, right):
                return _OPERATORS[type(operator)](self._value(left, values), self._value(right, values))
            case ast.Call(ast.Name(name), [argument], []) if name in FUNCTIONS:
                return FUNCTIONS[name](self._value(argument, values))
        raise InputError("check its brackets and operators")

    @np.errstate(all="ignore")
    def __call__(self, *x: Array) -> Array:
        """Return the values at arrays of coordinates, one for each axis."""
        return self._value(self._tree, list((_variables(x) | self._constants).values()))
