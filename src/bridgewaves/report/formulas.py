"""Write an equation from its tree, as text or LaTeX, and write the symbol of a problem."""

import re

from bridgewaves.problem.analytic.text import joined, power_of, sum_of
from bridgewaves.problem.symbol import Symbol
from bridgewaves.problem.tree import JUXTAPOSED, Form, Node
from bridgewaves.report import latex
from bridgewaves.report.passages import Display


def display(formula: str) -> Display:
    """Return a formula of our own, to stand on a line by itself."""
    return Display(formula, latex.formula(formula))


def _leaf(node: Node) -> str:
    """Typeset a name, a number or a derivative."""
    (text,) = node.marks
    if node.form is Form.SIGN and (derivative := re.fullmatch("(.+)_([xyz]+)", text)):
        unknown = latex.formula(derivative[1]).strip()
        return f"{unknown if len(unknown) == 1 else f'{{{unknown}}}'}_{{{derivative[2]}}}"
    typeset = latex.formula(text).strip()
    return f"({typeset})" if node.form is Form.DECIMAL and "e" in text.lower() else typeset


def _factors(product: Node) -> list[Node]:
    """Return the factors, but without an exponent 1 before a /, so that u^1/2 shows as the u/2 that it means."""
    factors = list(product.parts)
    for place, (factor, next_mark) in enumerate(zip(product.parts, product.marks[1:])):
        if next_mark == "/" and factor.form is Form.POWER and factor.parts[1].marks == ("1",):
            factors[place] = factor.parts[0]
    return factors


def written(node: Node, *, tex: bool = False) -> str:
    """Write a tree with the brackets that it has. The text parses to the same equation.

    The theorem shows it, so that the reader sees how the typed equation was understood.
    """
    parts = [written(part, tex=tex) for part in (_factors(node) if node.form is Form.PRODUCT else node.parts)]
    match node.form:
        case Form.EQUATION:
            return " = ".join([*parts, "0"][:2])
        case Form.SUM:
            return joined(node.marks, parts)
        case Form.PRODUCT:
            signs = {"*": r" \cdot " if tex else " * ", "/": "/", JUXTAPOSED: r"\, " if tex else " "}
            return parts[0] + "".join(signs[mark] + part for mark, part in zip(node.marks[1:], parts[1:]))
        case Form.POWER if tex:
            exponent = parts[1][1:-1] if node.parts[1].form is Form.BRACKET else parts[1]
            return f"{parts[0]}^{{{exponent}}}"
        case Form.POWER:
            return f"{parts[0]}^{parts[1]}"
        case Form.CALL if tex and node.marks[0] == "sqrt":
            return rf"\sqrt{{{parts[0]}}}"
        case Form.CALL:
            return f"{latex.formula(node.marks[0]).strip() if tex else node.marks[0]}({parts[0]})"
        case Form.BRACKET:
            return f"({parts[0]})"
    return _leaf(node) if tex else node.marks[0]


def symbol(lam: Symbol, letter: str, with_constant: bool = True) -> str:
    """Write λ as a polynomial in the wave vector, whose coordinates are this letter with an index.

    λ is the Fourier multiplier of the linear part. The remarks below a theorem state it, since the bounds refer to it.
    """
    return sum_of(
        (k, [factor for axis, e in enumerate(exponents, 1) for factor in power_of(f"{letter}_{axis}", 2 * e)])
        for exponents, k in sorted(lam.terms, key=lambda term: (sum(term[0]), term[0]), reverse=True)
        if with_constant or any(exponents)
    )
