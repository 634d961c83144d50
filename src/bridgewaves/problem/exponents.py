"""Exponents that a reader could take to go on, as in u^3/2 or u^2p. An exponent is one token, or one bracket.

Such a text keeps its meaning, since stored certificates may hold it. But it is warned of, and a theorem
rewords an exponent before a slash.
"""

import re
from collections.abc import Collection
from math import gcd

from bridgewaves.problem.names import spelled

_POWER = r"(?:\^|\*\*)\s*"
_GOES_ON = rf"[0-9.]|[eE][+−-]?[0-9]|\s*(?:{_POWER}|[²³⁴])"
"""What makes a digit the start of a longer number, or the base of a power."""
_BEFORE_SLASH = re.compile(rf"\s*{_POWER}([0-9]+|[^\W\d]\w*)\s*/(\s*[234](?!{_GOES_ON}))?")
"""An exponent that is digits or a word, a slash, and the divisor if that is 2, 3 or 4."""
_BEFORE_WORD = re.compile(rf"{_POWER}([0-9]+)([^\W\d]\w*)")


def _plainly(match: re.Match[str]) -> str:
    """Return an exponent with its slash in a spelling that has one reading. It is unchanged if it is no doubt."""
    exponent, divisor = match[1], (match[2] or "").strip()
    if exponent == "1":
        return "/" + (match[2] or "")
    is_likely = divisor and (not exponent.isdigit() or gcd(int(exponent), int(divisor)) == 1)
    return f"^{exponent} * (1/{divisor})" if is_likely else match[0]


def reworded(text: str) -> str:
    """Return an equation that has been read, with u/2 for u^1/2, and u^3 * (1/2) for u^3/2."""
    return _BEFORE_SLASH.sub(_plainly, text)


def doubtful_exponents(text: str, parameters: Collection[str]) -> list[str]:
    """Return a warning for each exponent that looks like the start of a fraction, or of a product with a parameter."""
    doubts = [
        f"{match[0].strip()} is read as the power {match[1]}, and then a division: "
        f"for a fractional power, write brackets, as in ^({match[1]}/{(match[2] or '2').strip()})"
        for match in _BEFORE_SLASH.finditer(text)
        if _plainly(match) != match[0]
    ]
    return doubts + [
        f"^{n}{word} is read as the power {n}, times {word}: for the power {n} {word}, write ^({n} {word})"
        for n, word in _BEFORE_WORD.findall(text)
        if spelled(word) in parameters
    ]
