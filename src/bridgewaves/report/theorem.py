"""Set the theorem of a certificate as text, LaTeX or Markdown."""

import re
import textwrap
from collections.abc import Iterator
from itertools import count

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.report import latex, linearization
from bridgewaves.report.notation import equation_as_used, notation
from bridgewaves.report.passages import Display, Items, Paragraph, Passage
from bridgewaves.report.properties import properties
from bridgewaves.report.sentences import boundary_problem, existence

_UNAUDITED = "Showing a certificate does not audit it: the command bridgewaves audit checks these claims."
_LABEL = "The name of the certificate is a label, and claims nothing:"
_INLINE_FORMULA = re.compile(r"\$(.*?)\$")
_TEXT_WIDTH = 100
_LONGEST_DISPLAY = 80
"""A displayed formula with so many characters or more may not fit on a line of LaTeX."""


def _claims(certificate: Certificate) -> Iterator[Passage]:
    """Yield the theorem itself."""
    theorem = certificate.theorem
    yield from existence(theorem)
    yield Items(list(properties(theorem, certificate.properties_by_unknown)))
    if theorem.stability:
        for opening, facts in linearization.sentences(theorem.problem, theorem.stability):
            yield Paragraph(opening)
            yield Items(facts)
    if theorem.boundary_problem:
        yield boundary_problem(theorem)


def _remarks(certificate: Certificate) -> list[Passage]:
    """Return what follows the theorem."""
    return [notation(certificate.theorem), *equation_as_used(certificate.problem)]


def quoted(name: str) -> str:
    """Quote a name, and escape whatever could end the quotation, look like its end, or start a line.

    Anyone can write a certificate's name, and it must not be able to pose as a claim of the theorem.
    """

    def escaped(match: re.Match[str]) -> str:
        return "".join(f"\\x{ord(x):02x}" if x.isascii() else ascii(x)[1:-1] for x in match[0])

    return '"' + re.sub(r'["\\]|[^ -~À-ÿα-ω]|(?<= ) +', escaped, name) + '"'


def _wrapped(sentences: str, label: str = "") -> str:
    """Fill lines of plain text after a label, with no break inside a formula."""
    unbroken = _INLINE_FORMULA.sub(lambda match: match[1].replace(" ", "~"), sentences)
    wrapper = textwrap.TextWrapper(
        _TEXT_WIDTH, label, " " * len(label), break_long_words=False, break_on_hyphens=False
    )
    return re.sub("[{}]", "", wrapper.fill(unbroken)).replace("~", " ").replace("×", "x")


def _in_text(passage: Passage, numbers: Iterator[int]) -> str:
    """Set a passage as plain text. `numbers` goes on from list to list, so that each claim has its own."""
    match passage:
        case Paragraph(text):
            return _wrapped(text)
        case Display(text):
            return f"    {text}"
        case Items(texts):
            return "\n".join(_wrapped(text, f"  ({next(numbers)}) ") for text in texts)


def as_text(certificate: Certificate) -> str:
    """State the theorem in plain text."""
    numbers = count(1)
    parts = [_in_text(passage, numbers) for passage in (*_claims(certificate), *_remarks(certificate))]
    return "Theorem.\n" + "\n\n".join([*parts, f"{_LABEL} {quoted(certificate.name)}", _UNAUDITED])


def _in_latex(passage: Passage) -> str:
    """Set a passage as LaTeX."""
    match passage:
        case Paragraph(text):
            return _INLINE_FORMULA.sub(lambda match: f"${latex.formula(match[1])}$", text)
        case Display(text, formula) if len(text) < _LONGEST_DISPLAY:
            return rf"\[ {formula} \]"
        case Display(_, formula):  # a centred paragraph can break
            return rf"\begin{{center}} ${formula}$ \end{{center}}"
        case Items(texts):
            items = (rf"\item {_in_latex(Paragraph(text))}" for text in texts)
            return "\n".join([r"\begin{itemize}", *items, r"\end{itemize}"])
    raise TypeError(passage)


def as_latex(certificate: Certificate) -> str:
    """State the theorem as a LaTeX document, which needs only the AMS packages."""
    first_remark, *other_remarks = map(_in_latex, _remarks(certificate))
    lines = [
        r"\documentclass{article}",
        r"\usepackage{amsmath,amssymb,amsthm}",
        r"\newtheorem{theorem}{Theorem}",
        r"\begin{document}",
        r"\sloppy",
        r"\begin{theorem}",
        *map(_in_latex, _claims(certificate)),
        r"\end{theorem}",
        first_remark,
        "",
        *other_remarks,
        "",
        f"{_LABEL} {latex.literal(quoted(certificate.name))}",
        "",
        _UNAUDITED,
        r"\end{document}",
    ]
    return "\n".join(lines)


def _in_markdown(passage: Passage, numbers: Iterator[int], inline: str, displayed: str) -> str:
    """Set a passage. `inline` and `displayed` are the templates of the two kinds of formula."""

    def formula(match: re.Match[str]) -> str:
        """A browser breaks no formula, so a chain of two inequalities is set in parts."""
        parts = re.split("(?<=<=) ", match[1]) if match[1].count("<=") > 1 else [match[1]]
        return " ".join(inline.format(latex.formula(part).strip()) for part in parts)

    match passage:
        case Paragraph(text):
            return _INLINE_FORMULA.sub(formula, text)
        case Display(_, tex):
            return displayed.format(tex)
        case Items(texts):
            return "\n".join(f"{next(numbers)}. {_INLINE_FORMULA.sub(formula, text)}" for text in texts)


def as_markdown(certificate: Certificate) -> str:
    """State the theorem in Markdown, with its formulas as GitHub reads them. The name is left out.

    The wave's page in a gallery shows it, under the name as its title.
    """
    numbers, passages = count(1), (*_claims(certificate), *_remarks(certificate))
    return "\n\n".join(_in_markdown(x, numbers, "$`{}`$", "```math\n{}\n```") for x in passages)


def for_notebook(certificate: Certificate) -> str:
    """State the theorem in Markdown, with its formulas as Jupyter reads them. The name is left out.

    A notebook shows this when a cell ends in a certificate.
    """
    numbers, passages = count(1), (*_claims(certificate), *_remarks(certificate))
    parts = [_in_markdown(x, numbers, "${}$", "$${}$$") for x in passages]
    return "**Theorem.** " + "\n\n".join([*parts, f"*{_UNAUDITED}*"])
