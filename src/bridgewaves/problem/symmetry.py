"""The symmetry of a wave: along each axis it is even, odd or has none."""

from collections.abc import Sequence

from bridgewaves.balls.basis import EVEN, NONE, ODD, Parity
from bridgewaves.runtime.errors import InputError

WORDS = {EVEN: "even", ODD: "odd", NONE: "none"}


def read_symmetry(words: str | Sequence[str], dimension: int) -> Parity:
    """Read one word for each axis, from a list or from one text."""
    kinds = {word: kind for kind, word in WORDS.items()}
    listed = words.replace(",", " ").split() if isinstance(words, str) else words
    for word in listed if isinstance(listed, list | tuple) else [listed]:
        if not (isinstance(word, str) and word.lower() in kinds):
            raise InputError(f"a symmetry is even, odd or none, not {word!r}")
    if len(listed) != dimension:
        raise InputError(
            f"symmetry takes one word for each axis: the domain has {dimension}, and symmetry has {len(listed)}"
        )
    return tuple(kinds[word.lower()] for word in listed)


def symmetry_words(symmetry: Parity) -> list[str]:
    """Return the words that `read_symmetry` reads back."""
    return [WORDS[kind] for kind in symmetry]
