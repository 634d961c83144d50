"""What follows a theorem: its notation, and the equation as the bounds use it."""

import re
from collections.abc import Iterator

from bridgewaves.certificate.formulas import vector, without_background
from bridgewaves.certificate.statement import EUCLIDEAN
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.problem.analytic.text import text_of
from bridgewaves.problem.exact import to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.system import without_derivatives
from bridgewaves.proof.enclosures.boxes import Rates
from bridgewaves.report import formulas
from bridgewaves.report.passages import Paragraph, Passage
from bridgewaves.report.words import axis_names, free_letter, listed


def notation(theorem: Theorem) -> Paragraph:
    """Explain the derivatives, ū, and the norm or the window."""
    problem, d = theorem.problem, theorem.problem.dimension
    letters, axes = ", ".join("xyz"[:d]), ", ".join(f"x_{i}" for i in range(1, d + 1))
    verb = "stand" if d > 1 else "stands"
    aliases = f"${letters}$ {verb} for ${axes}$, " if re.search("_[xyz]", problem.equation) else ""
    where = f" at that ${theorem.varying_parameter}$" if theorem.varying_parameter else ""
    more = _norm(problem, theorem.weight) if theorem.weight else _window(theorem)
    if theorem.has_vectors:
        more += f" {EUCLIDEAN}"
    return Paragraph(
        f"Here $Di$ is the derivative in $x_i$, {aliases}and ${without_background(theorem, '_bar')}$ is the "
        f"{theorem.series} series with the coefficients in the certificate{where}.{more}"
    )


def _norm(problem: Problem, weight: Rates) -> str:
    """Define the weighted ℓ¹ norm."""
    d = problem.dimension
    nu, n, v = (free_letter(problem, *choices) for choices in (("nu", "rho"), ("n", "m"), ("v", "w")))
    factors = " ".join(f"{nu}_{i}^{{|{n}_{i}|}}" for i in range(1, d + 1))
    rates = f"{vector(f'{nu}_{i}' for i in range(1, d + 1))} = {vector(map(to_text, weight))}"
    return (
        f" A function with the Fourier coefficients ${v}_{n}$, ${n} in {f'Z^{d}' if d > 1 else 'Z'}$, has the norm "
        f"$||{v}|| = sum_{n} |{v}_{n}| {factors}$, where ${rates}$."
    )


def _window(theorem: Theorem) -> str:
    """Say where ū is a series. On a torus there is nothing to say."""
    if not theorem.is_solitary:
        return ""
    widths = {axis: theorem.half_widths(axis) for axis in theorem.problem.unbounded}
    series = without_background(theorem, "_bar")
    outside = f"${series} = 0$"
    if all(len(x) == 1 for x in widths.values()):
        window = listed(f"$|x_{axis + 1}| <= {x[0]}$" for axis, x in widths.items())
        return f" The series is taken on the window where {window}, and {outside} outside it."
    ranges = listed(
        f"{f'${x[0]}$' if len(x) == 1 else f'from ${x[0]}$ to ${x[-1]}$'} in {axis_names([axis])}"
        for axis, x in widths.items()
    )
    return (
        f" Each piece of the range has a window of its own, on which the series is taken, and {outside} "
        f"outside it. The half widths are {ranges}."
    )


def equation_as_used(problem: Problem) -> Iterator[Passage]:
    """Yield the equations in the form from which the bounds are computed, so that a misreading shows."""
    if problem.is_self_adjoint:
        yield from _symbol_and_nonlinearity(problem)
        return
    equations = problem.system.equations
    yield Paragraph(
        f"Multiplied out, the {'equations were' if len(equations) > 1 else 'equation was'} read as"
    )
    yield from (formulas.display(f"{text_of(equation)} = 0") for equation in equations)


def _symbol_and_nonlinearity(problem: Problem) -> Iterator[Passage]:
    """Yield the two parts of one self-adjoint equation.

    With a background, the normal form is about u less that. G is then given all terms without a derivative, so that
    both parts still act on u itself.
    """
    k, (u,) = free_letter(problem, "k", "xi"), problem.unknowns
    has_background = bool(problem.background_box)
    symbols = [formulas.symbol(each, k, with_constant=not has_background) for each in problem.symbols]
    G = text_of(without_derivatives(problem.expansion)) if has_background else problem.nonlinearity.text([u])
    wave_vector = vector(f"{k}_{i}" for i in range(1, problem.dimension + 1))
    opening = (
        f"Up to a constant factor, this equation is a linear part plus $G({u})$. The bounds expand it about the "
        "background, and so add the slope of $G$ there to the symbol that follows."
        if has_background
        else f"The bounds use this equation, up to a constant factor, as a linear part plus $G({u})$."
    )
    yield Paragraph(f"{opening} At the wave vector ${wave_vector}$ the symbol of the linear part is")
    yield formulas.display(symbols[0])
    if problem.is_branch:
        low, high = (f"${problem.parameter} = {to_text(value)}$" for value in problem.values)
        power = f"^{problem.power}" if problem.power > 1 else ""
        yield Paragraph(f"at {low}, and")
        yield formulas.display(symbols[-1])
        yield Paragraph(f"at {high}, and affine in ${problem.parameter}{power}$. The nonlinearity is")
    else:
        yield Paragraph("and the nonlinearity is")
    yield formulas.display(f"G({u}) = {G}.")
