"""The parts of which a theorem for a reader is made, before it is set as text, LaTeX or Markdown.

In every text here, a formula stands between dollar signs, in the notation that `latex.formula` reads.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Paragraph:
    """Running text: some sentences, or the part of one before or after a displayed formula."""

    text: str


@dataclass(frozen=True)
class Display:
    """A formula on a line of its own, as plain text and as LaTeX."""

    text: str
    latex: str


@dataclass(frozen=True)
class Items:
    """A list of claims. The lists of one theorem are numbered through."""

    texts: list[str]


Passage = Paragraph | Display | Items


def inline(formula: str) -> str:
    """Mark a formula for a text of a passage."""
    return f"${formula}$"
