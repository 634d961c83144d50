"""The words that may name a parameter or an unknown."""

import re
from collections.abc import Sequence
from typing import Any

from bridgewaves.runtime.errors import InputError

_LETTERS = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
GREEK = dict(zip("αβγδεζηθικλμνξπρστφχψω", _LETTERS.split(), strict=True)) | {"\N{MICRO SIGN}": "mu"}
NAME = r"[A-Za-z]+(?:_?[0-9]+)?"
MAX_UNKNOWNS = 8
_TAKEN = re.compile(
    r"[eEitxyzGLRZ](_?[0-9]+)?|[uD][uxyzt]*(_?[0-9]+)?|D[0-9i].*|cu?|(?i:"
    r"(a|ar|arc)?(sin|cos|tan|cot|sec|csc)h?|(exp|log|ln|pi|lap|laplacian|nabla|grad|div|d[xyzt])_?[0-9]*"
    r"|sqrt|abs|sign|sgn|erf|min|max|sup|inf|sum|in)|Delta"
)
"""Words that a reader of an equation or of a theorem could take for something else."""


def spelled(name: str) -> str:
    """Write a Greek letter out: μ and mu are one name."""
    return GREEK.get(name[:1], name[:1]) + name[1:]


def can_name(word: str) -> bool:
    """Whether a word may name a parameter other than c."""
    return bool(re.fullmatch(NAME, word)) and len(word) <= 20 and not _TAKEN.fullmatch(word)


def are_distinct(names: Sequence[str]) -> bool:
    """Whether no two names would be typeset alike, as nu1 and nu_1 would."""
    return len({name.replace("_", "") for name in names}) == len(names)


def read_names(given: Any, key: str) -> tuple[str, ...]:
    """Read a list of names, or one text with spaces or commas between them. `key` names the list in a refusal."""
    words = [given] if isinstance(given, str) else given
    if not isinstance(words, list | tuple) or not all(isinstance(word, str) for word in words):
        raise InputError(f"{key} is a list of names")
    return tuple(map(spelled, " ".join(words).replace(",", " ").split()))


def check_unknowns(unknowns: Sequence[str], parameters: Sequence[str]) -> None:
    """Refuse too many unknowns, and a name that is taken. Unlike a parameter, an unknown may be u, u1, u2, …."""
    if not 1 <= len(unknowns) <= MAX_UNKNOWNS:
        raise InputError(f"a problem has 1 to {MAX_UNKNOWNS} unknowns, not {len(unknowns)}")
    for name in unknowns:
        if not (can_name(name) or re.fullmatch("u(_?[0-9]{1,2})?", name)):
            raise InputError(
                f"{name!r} cannot name an unknown: take a short word with no other meaning, such as v, u2 or phi"
            )
    if not are_distinct(unknowns):
        raise InputError("an unknown is named twice")
    for name in parameters:
        if not are_distinct([*unknowns, name]):
            raise InputError(f"{name} is an unknown, so it cannot be set as a parameter too")
