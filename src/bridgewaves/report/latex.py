"""Turn formulas of our own, and names, into LaTeX. An equation is typeset from its tree, by formulas.py."""

import re
import unicodedata

from bridgewaves.problem.exact import DECIMAL
from bridgewaves.problem.names import GREEK, NAME
from bridgewaves.problem.tokens import respelled

_COMMANDS = (
    "exp",
    "sin",
    "cos",
    "sinh",
    "cosh",
    "tan",
    "tanh",
    "log",
    "min",
    "max",
    "inf",
    "sup",
    *GREEK.values(),
)
_SYMBOLS = {
    **{name: rf"\{name} " for name in _COMMANDS},
    **{f"D{i}": rf"\partial_{i}" for i in "123it"},
    "Laplacian": r"\Delta ",
    "*": r"\cdot ",
    "atan": r"\arctan ",
    "in": r"\in ",
    "×": r"\times ",
    "sum": r"\sum",
    "Z": r"\mathbb{Z}",
    "||": r"\|",
    "<=": r"\le ",
}
"""The LaTeX of the words and signs that have one."""
_TOKEN = re.compile(
    rf"\^([0-9]+|\([0-9]+/[0-9]+\))|({DECIMAL})|({NAME})_(dot_bar|dot|bar|inf)|{NAME}|\|\||<=|\S"
)
"""An exponent (group 1), a number (group 2), an unknown with a suffix (groups 3 and 4), a word or a sign."""


def _word(word: str) -> str:
    """Typeset a sign, or a name with its digits as an index."""
    if word in _SYMBOLS or not (name := re.fullmatch("([A-Za-z]+)_?([0-9]*)", word)):
        return _SYMBOLS.get(word, word)
    stem, index = name.groups()
    if stem in GREEK.values():
        stem = _SYMBOLS[stem]
    elif len(stem) > 1:
        stem = rf"\mathrm{{{stem}}}"
    if len(index) > 1:
        index = f"{{{index}}}"
    return f"{stem}_{index}" if index else stem


def _with_suffix(unknown: str, suffix: str) -> str:
    """Typeset u_bar, u_inf, u_dot or u_dot_bar, which `certificate.formulas` explains."""
    group = unknown if len(unknown) == 1 else f"{{{unknown}}}"
    bar = r"\bar" if len(unknown) == 1 else r"\overline"
    return {
        "bar": rf"{bar} {group}",
        "inf": rf"{group}_\infty ",
        "dot": rf"\dot {group}",
        "dot_bar": rf"{bar}{{\dot {group}}}",
    }[suffix]


def _token(match: re.Match[str]) -> str:
    """Typeset a token. A number such as 1e-5 becomes a product, in brackets where it is a divisor or a base."""
    if match[1]:
        return f"^{{{match[1].strip('()')}}}"
    if match[3]:
        return _with_suffix(_word(match[3]).strip(), match[4])
    digits, _, exponent = (match[2] or "").lower().partition("e")
    if not exponent:
        return _word(match[0])
    number = rf"{digits}\cdot 10^{{{int(exponent)}}}"
    before, after = match.string[: match.start()].rstrip(), match.string[match.end() :].lstrip()
    return f"({number})" if before.endswith("/") or after.startswith("^") else number


def formula(text: str) -> str:
    """Typeset a formula of our own."""
    return _TOKEN.sub(_token, respelled(text).replace("*pi", " pi"))


def literal(text: str) -> str:
    """Typeset any text as it stands. A character that pdfLaTeX lacks becomes its code point.

    It is for a certificate's name, which a user chose and which must not run as LaTeX commands.
    """

    def character(letter: str) -> str:
        if letter.isascii():
            return letter if letter.isalnum() or letter in " .-" else rf"{{\char{ord(letter)}}}"
        accented = ord(letter) < 256 and unicodedata.normalize("NFD", letter)[0].isascii()
        return letter if accented else f"[U+{ord(letter):04X}]"

    return rf"\texttt{{{''.join(map(character, text))}}}"
