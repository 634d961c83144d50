"""Cut the text of an equation into tokens."""

import re
from collections.abc import Sequence

from bridgewaves.problem.exact import DECIMAL
from bridgewaves.problem.names import GREEK, spelled

DERIVATIVE_MARK = r"'+|_[xyz]+|_\{[xyz]+\}"
"""What follows an unknown to make a derivative of it, as in u'' and u_xx."""
_SPELLINGS = {
    **{"**": "^", "²": "^2 ", "³": "^3 ", "⁴": "^4 ", "−": "-", "·": "*"},
    **{"Δ": " Laplacian ", "∆": " Laplacian ", "′": "'", "’": "'", "″": "''", "‴": "'''", "⁗": "''''"},
}
_SYNONYMS = {"ln": "log", "arctan": "atan"}


def respelled(text: str) -> str:
    """Give each sign its one spelling."""
    for spelling, plain in _SPELLINGS.items():
        text = text.replace(spelling, plain)
    return text


def _spellings_of(unknown: str) -> list[str]:
    """Return a name, and the same with a Greek letter if it spells one out."""
    stem = unknown.rstrip("_0123456789")
    return [unknown, *(letter + unknown[len(stem) :] for letter, word in GREEK.items() if word == stem)]


def tokens_of(text: str, unknowns: Sequence[str]) -> list[str]:
    """Return the tokens from left to right. At each place, the first pattern that fits is taken."""
    names = "|".join(spelling for unknown in unknowns for spelling in _spellings_of(unknown))
    patterns = (
        DECIMAL,
        "D[0-9]",
        f"(?:{names})(?:{DERIVATIVE_MARK})(?![A-Za-z_])",
        "[A-Za-z_]+[0-9]*",
        f"[{''.join(GREEK)}](?:_?[0-9]+)?",
        r"\S|\N{OGHAM SPACE MARK}",  # this white space is drawn as a dash, so it must not be skipped
    )
    return [_SYNONYMS.get(token, spelled(token)) for token in re.findall("|".join(patterns), respelled(text))]
