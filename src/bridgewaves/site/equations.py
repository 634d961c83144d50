"""The equation of a wave as the gallery shows it: typeset, and under one key however it was spelled."""

import re
from html import escape

from bridgewaves.problem.problem import Problem
from bridgewaves.problem.tokens import respelled
from bridgewaves.report.sentences import equations

BRIDGE = "suspension bridge"


def _terms(formula: str) -> list[str]:
    """Return the terms of a formula, text or LaTeX: it is cut before each +, − and = outside all brackets.

    `_key` sorts them, and `_typeset_line` lets a line break between them.
    """
    terms, depth = [""], 0
    for part in re.split("(?= [-+=] )", formula):
        if depth:
            terms[-1] += part
        else:
            terms.append(part)
        depth += sum(map(part.count, "({")) - sum(map(part.count, ")}"))
    return [term.strip() for term in terms if term]


def _with_operators(text: str) -> str:
    """Write derivatives such as u'' and u_xxy as D1^2 u and D1^2 D2^1 u, so that their spellings compare equal."""

    def derivative(unknown: str, axes: str) -> str:
        return "".join(f"D{i}^{axes.count(x)} " for i, x in enumerate("xyz", 1) if x in axes) + unknown

    text = re.sub(r"\b(D\d)\b(?!\^)", r"\1^1", respelled(text))
    text = re.sub(r"(\w+)('+)", lambda match: derivative(match[1], "x" * len(match[2])), text)
    return re.sub(r"([A-Za-z]\w*)_([xyz]+)\b", lambda match: derivative(match[1], match[2]), text)


def _key(text: str) -> str:
    """One text for all equations that differ only in spacing, in the order of terms, or in how derivatives look."""
    left, _, right = _with_operators(text).rstrip(" ,.").partition(" = ")
    terms = (re.sub(r"[\s*]", "", term) for term in _terms(left))
    return (
        "".join(sorted(term if term[0] in "+-" else f"+{term}" for term in terms))
        + "="
        + right.replace(" ", "")
    )


def key(problem: Problem) -> str:
    """Return the value under which the filter lists the equation, or the system, of a problem.

    Waves whose equations differ only in spelling share it, and so appear under one choice.
    """
    return BRIDGE if problem.is_bridge else ";".join(_key(line.text) for line in equations(problem))


def _typeset_line(latex: str) -> str:
    """Return the HTML of one equation, in which a narrow page may break the line between terms.

    Each term is a formula of its own, since a browser cannot break a formula. {} keeps a leading sign spaced.
    """
    first, *others = _terms(latex)
    terms = [first, *("{}" + term for term in others)]
    return "<wbr>".join(rf'<span class="math">\({escape(term)}\)</span>' for term in terms)


def typeset(problem: Problem) -> str:
    """Return the HTML of the equation as the theorem states it, with a line for each equation of a system."""
    return "<br>".join(_typeset_line(line.latex) for line in equations(problem))
