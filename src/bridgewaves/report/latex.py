"""Turn formulas, as equations and certificates write them, and names into LaTeX."""

import re
import unicodedata

from bridgewaves.problem.exact import DECIMAL

_SYMBOLS = {
    **{name: rf"\{name} " for name in ("exp", "sin", "cos", "sinh", "cosh", "min", "max", "sup", "nu", "pi")},
    **dict.fromkeys(("Laplacian", "Δ", "∆"), r"\Delta "),
    **dict.fromkeys("*·", r"\cdot "),
    **{f"D{i}": rf"\partial_{i}" for i in "123i"},
    "u_bar": r"\bar u",
    "in": r"\in ",
    "sum": r"\sum",
    "Z": r"\mathbb{Z}",
    "||": r"\|",
    "<=": r"\le ",
    "²": "^{2}",
    "³": "^{3}",
    "−": "-",
}
_TOKEN = re.compile(rf"(?:\^|\*\*)\s*([0-9]+)|({DECIMAL})|u_bar|D[123i]|[A-Za-z]+|\|\||<=|\S")


def _token(match: re.Match[str]) -> str:
    if match[1]:
        return f"^{{{match[1]}}}"
    digits, _, exponent = (match[2] or "").lower().partition("e")
    if not exponent:
        return _SYMBOLS.get(match[0], match[0])
    number = rf"{digits}\cdot 10^{{{int(exponent)}}}"
    before, after = match.string[: match.start()].rstrip(), match.string[match.end() :].lstrip()
    return f"({number})" if before.endswith("/") or after.startswith(("^", "**", "²", "³")) else number


def formula(text: str) -> str:
    """Typeset an equation that the parser accepted, or a formula of our own."""
    return _TOKEN.sub(_token, text.replace("*pi", "pi"))


def literal(text: str) -> str:
    """Typeset any text as it stands. A character that pdfLaTeX lacks becomes its code point."""

    def character(letter: str) -> str:
        if letter.isascii():
            return letter if letter.isalnum() or letter in " .-" else rf"{{\char{ord(letter)}}}"
        accented = ord(letter) < 256 and unicodedata.normalize("NFD", letter)[0].isascii()
        return letter if accented else f"[U+{ord(letter):04X}]"

    return rf"\texttt{{{''.join(map(character, text))}}}"
