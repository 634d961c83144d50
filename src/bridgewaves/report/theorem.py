"""The theorem of a certificate, as text or LaTeX. Every number is printed whole, so none is rounded.

The sentences are written once, with their formulas between dollar signs.
"""

import re
import textwrap
from collections.abc import Iterable, Iterator

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.problem.exact import to_text
from bridgewaves.problem.problem import BRIDGE
from bridgewaves.report import latex

_UNAUDITED = "Showing a certificate does not audit it: the command bridgewaves audit checks these claims."
_PROPERTIES = "Moreover:", "Moreover, for every such $c$:"
_WRAPPER = textwrap.TextWrapper(100, break_long_words=False, break_on_hyphens=False)


def _vector(values: Iterable[object]) -> str:
    words = list(map(str, values))
    return words[0] if len(words) == 1 else f"({', '.join(words)})"


def _claim(certificate: Certificate) -> tuple[str, str, str, str, str]:
    """The parts of the main claim. The second and the fourth are displayed formulas."""
    problem, radii, d = certificate.problem, certificate.radii, certificate.problem.dimension
    equation = " ".join(problem.equation.split())
    if equation == BRIDGE:
        equation = ("D1^4" if d == 1 else "Laplacian^2") + " u + c^2 D1^2 u + exp(u) - 1"
    openings = "The", "For $c = {}$, the", "For every $c in [{}, {}]$, the"
    opening = openings[len(problem.speeds)].format(*map(to_text, problem.speeds))
    axes, halves = range(1, d + 1), _vector(q.dual() for q in problem.q)
    symmetry = "even and $2L_1$-periodic" if d == 1 else "even and $2L_i$-periodic in each $x_i$"
    return (
        f"{opening} {'suspension bridge ' * (problem.equation == BRIDGE)}equation",
        equation if "=" in equation else f"{equation} = 0",
        f"has a smooth solution $u({', '.join(f'x_{i}' for i in axes)})$ that is {symmetry}, "
        f"where ${_vector(f'L_{i}' for i in axes)} = {halves}$, such that",
        f"sup |u - u_bar| <= ||u - u_bar|| <= {to_text(radii.r_min)}.",
        f"It is the only solution with these symmetries for which $||u - u_bar|| <= {to_text(radii.r_max)}$."
        + " These solutions form one curve that is continuous in $c$." * problem.is_branch,
    )


def _properties(certificate: Certificate) -> Iterator[str]:
    claims = certificate.properties
    for name, (low, high) in (("u(0)", claims.origin), ("min u", claims.minimum), ("max u", claims.maximum)):
        yield f"${to_text(low)} <= {name} <= {to_text(high)}$."
    yield f"$u$ is not constant in {', nor in '.join(f'$x_{i}$' for i in claims.depends_on)}."
    for line in claims.lines:
        share = "" if line.at == 1 else f"{to_text(line.at)} * "
        yield f"$|u| <= {to_text(line.bound)}$ wherever $x_{line.axis} = {share}L_{line.axis}$."
    if peaks := claims.peaks:
        regions = "one region" if peaks.count == 1 else f"{peaks.count} separate regions"
        yield f"Each period has at least {regions} where $u < {to_text(peaks.level)}$."


def _notation(certificate: Certificate) -> str:
    d = certificate.problem.dimension
    weight = " ".join(f"nu_{i}^{{|n_{i}|}}" for i in range(1, d + 1))
    rates = f"{_vector(f'nu_{i}' for i in range(1, d + 1))} = {_vector(map(to_text, certificate.nu))}"
    return (
        "Here $Di$ is the derivative in $x_i$, and $u_bar$ is the cosine series with the coefficients "
        f"in the certificate{' at that $c$' * certificate.problem.is_branch}. "
        f"A function with the Fourier coefficients $v_n$, $n in Z{f'^{d}' * (d > 1)}$, has the norm "
        f"$||v|| = sum_n |v_n| {weight}$, where ${rates}$."
    )


def as_text(certificate: Certificate) -> str:
    """State the theorem in plain text."""

    def paragraph(sentences: str) -> str:
        unbroken = re.sub(r"\$(.*?)\$", lambda match: match[1].replace(" ", "~"), sentences)
        return re.sub("[{}]", "", _WRAPPER.fill(unbroken)).replace("~", " ")

    opening, equation, solution, bound, uniqueness = _claim(certificate)
    parts = [
        f"Theorem ({certificate.name}).\n{paragraph(opening)}",
        f"    {equation}",
        paragraph(solution),
        f"    {bound}",
        paragraph(f"{uniqueness} {_PROPERTIES[certificate.problem.is_branch]}"),
        "\n".join(paragraph(f"  ({k}) {item}") for k, item in enumerate(_properties(certificate), 1)),
        paragraph(_notation(certificate)),
        _UNAUDITED,
    ]
    return "\n\n".join(parts)


def as_latex(certificate: Certificate) -> str:
    """State the theorem as a LaTeX document, which needs only the AMS packages."""

    def typeset(sentences: str) -> str:
        return re.sub(r"\$(.*?)\$", lambda match: f"${latex.formula(match[1])}$", sentences)

    def displayed(text: str) -> str:
        """A long formula is set as a centred paragraph, so that it can break."""
        form = r"\[ {} \]" if len(text) < 80 else r"\begin{{center}} ${}$ \end{{center}}"
        return form.format(latex.formula(text))

    opening, equation, solution, bound, uniqueness = _claim(certificate)
    lines = [
        r"\documentclass{article}",
        r"\usepackage{amsmath,amssymb,amsthm}",
        r"\newtheorem{theorem}{Theorem}",
        r"\begin{document}",
        r"\sloppy",
        rf"\begin{{theorem}}[{{{latex.literal(certificate.name)}}}]",
        typeset(opening),
        displayed(equation),
        typeset(solution),
        displayed(bound),
        typeset(f"{uniqueness} {_PROPERTIES[certificate.problem.is_branch]}"),
        r"\begin{itemize}",
        *(rf"\item {typeset(item)}" for item in _properties(certificate)),
        r"\end{itemize}",
        r"\end{theorem}",
        typeset(_notation(certificate)),
        "",
        _UNAUDITED,
        r"\end{document}",
    ]
    return "\n".join(lines)
