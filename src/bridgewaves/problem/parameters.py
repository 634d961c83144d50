"""The names and values of an equation's parameters."""

import re
from fractions import Fraction
from typing import Any

import numpy as np

from bridgewaves.problem.exact import rational
from bridgewaves.runtime.errors import InputError

_NAMES = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
GREEK = dict(zip("αβγδεζηθικλμνξπρστφχψω", _NAMES.split(), strict=True)) | {"\N{MICRO SIGN}": "mu"}
NAME = r"[A-Za-z]+(?:_?[0-9]+)?"
_TAKEN = re.compile(
    r"[eEitxyzGLRZ](_?[0-9]+)?|[uD][uxyzt]*(_?[0-9]+)?|D[0-9i].*|cu?|(?i:"
    r"(a|ar|arc)?(sin|cos|tan|cot|sec|csc)h?|(exp|log|ln|pi|lap|laplacian|nabla|grad|div|d[xyzt])_?[0-9]*"
    r"|sqrt|abs|sign|sgn|erf|min|max|sup|inf|sum|in)|Delta"
)
MAX_VALUE = 10**9
Named = tuple[tuple[str, tuple[Fraction, ...]], ...]
"""Parameters in the order of their names, each with its value or the two ends of its range."""


def texts(numbers: Any) -> list[str]:
    """One number or several, each as the text that it prints as."""
    several = np.iterable(numbers) and not isinstance(numbers, str | dict | set)
    return [str(x) for x in numbers] if several else [str(numbers)]


def spelled(name: str) -> str:
    """Write a Greek letter out: μ and mu are one name."""
    return GREEK.get(name[:1], name[:1]) + name[1:]


def can_name(word: str) -> bool:
    return bool(re.fullmatch(NAME, word)) and len(word) <= 20 and not _TAKEN.fullmatch(word)


def read_values(name: str, given: Any) -> tuple[Fraction, ...]:
    try:
        return tuple(map(rational, texts(given)))
    except InputError as error:
        raise InputError(f"the value of {name}: {error}") from None


def check_named(named: Named) -> None:
    """Refuse a name that a reader could take for something else, and what is neither a value nor a range."""
    for name, values in named:
        if not can_name(name):
            raise InputError(
                f"{name!r} cannot name a parameter: take a short word with no other meaning, such as mu or nu1"
            )
        if not values or not all(abs(value) <= MAX_VALUE for value in values):
            raise InputError(f"{name} needs a value between -1e9 and 1e9")
    if len({name.replace("_", "") for name, _ in named}) < len(named):
        raise InputError("a parameter is set twice")
