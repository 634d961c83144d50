"""Write an equation from its tree, as text or LaTeX, and write the symbol and the nonlinearity of a problem."""

from bridgewaves.problem.analytic.text import joined, power_of, sum_of
from bridgewaves.problem.nonlinearity import Nonlinearity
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
    if text.startswith("u_") and node.form is Form.SIGN:
        return f"u_{{{text[2:]}}}"
    typeset = latex.formula(text).strip()
    return f"({typeset})" if node.form is Form.DECIMAL and "e" in text.lower() else typeset


def written(node: Node, *, tex: bool = False) -> str:
    """Write a tree with the brackets that it has. The text parses to the same tree."""
    parts = [written(part, tex=tex) for part in node.parts]
    match node.form:
        case Form.EQUATION:
            return " = ".join([*parts, "0"][:2])
        case Form.SUM:
            return joined(node.marks, parts)
        case Form.PRODUCT:
            signs = {"*": r" \cdot " if tex else " * ", "/": "/", JUXTAPOSED: r"\, " if tex else " "}
            return parts[0] + "".join(signs[mark] + part for mark, part in zip(node.marks[1:], parts[1:]))
        case Form.POWER:
            return f"{parts[0]}^{{{parts[1]}}}" if tex else f"{parts[0]}^{parts[1]}"
        case Form.CALL:
            return ("\\" if tex else "") + f"{node.marks[0]}({parts[0]})"
        case Form.BRACKET:
            return f"({parts[0]})"
    return _leaf(node) if tex else node.marks[0]


def symbol(lam: Symbol, letter: str) -> str:
    """Write λ as a polynomial in the wave vector."""
    return sum_of(
        (k, [factor for axis, e in enumerate(exponents, 1) for factor in power_of(f"{letter}_{axis}", 2 * e)])
        for exponents, k in sorted(lam.terms, key=lambda term: (sum(term[0]), term[0]), reverse=True)
    )


def nonlinearity(G: Nonlinearity) -> str:
    """Write G as a sum, with the transcendental terms first and then the powers, the highest first."""
    return G.text()
