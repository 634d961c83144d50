"""What follows a theorem: its notation, and the equation as the bounds use it."""

from collections.abc import Iterator

from bridgewaves.certificate.theorem import Theorem
from bridgewaves.problem.exact import to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Rates
from bridgewaves.report import formulas
from bridgewaves.report.passages import Paragraph, Passage
from bridgewaves.report.words import axis_names, free_letter, listed, vector


def notation(theorem: Theorem) -> Paragraph:
    """Explain the derivatives, ū, and the norm or the window."""
    problem, d = theorem.problem, theorem.problem.dimension
    letters, axes = ", ".join("xyz"[:d]), ", ".join(f"x_{i}" for i in range(1, d + 1))
    verb = "stand" if d > 1 else "stands"
    aliases = f"${letters}$ {verb} for ${axes}$, " if "u_" in problem.equation else ""
    where = f" at that ${theorem.varying_parameter}$" if theorem.varying_parameter else ""
    more = _norm(problem, theorem.weight) if theorem.weight else _window(theorem)
    return Paragraph(
        f"Here $Di$ is the derivative in $x_i$, {aliases}and $u_bar$ is the {theorem.series} series with the "
        f"coefficients in the certificate{where}.{more}"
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
    if all(len(x) == 1 for x in widths.values()):
        window = listed(f"$|x_{axis + 1}| <= {x[0]}$" for axis, x in widths.items())
        return f" The series is taken on the window where {window}, and $u_bar = 0$ outside it."
    ranges = listed(
        f"{f'${x[0]}$' if len(x) == 1 else f'from ${x[0]}$ to ${x[-1]}$'} in {axis_names([axis])}"
        for axis, x in widths.items()
    )
    return (
        " Each piece of the range has a window of its own, on which the series is taken, and $u_bar = 0$ "
        f"outside it. The half widths are {ranges}."
    )


def equation_as_used(problem: Problem) -> Iterator[Passage]:
    """Yield the symbol and the nonlinearity from which the bounds are computed, so that a misreading shows."""
    k = free_letter(problem, "k", "xi")
    wave_vector = vector(f"{k}_{i}" for i in range(1, problem.dimension + 1))
    yield Paragraph(
        "The bounds use this equation, up to a constant factor, as a linear part plus $G(u)$. "
        f"At the wave vector ${wave_vector}$ the symbol of the linear part is"
    )
    yield formulas.display(formulas.symbol(problem.symbols[0], k))
    if problem.is_branch:
        low, high = (f"${problem.parameter} = {to_text(value)}$" for value in problem.values)
        power = f"^{problem.power}" if problem.power > 1 else ""
        yield Paragraph(f"at {low}, and")
        yield formulas.display(formulas.symbol(problem.symbols[-1], k))
        yield Paragraph(f"at {high}, and affine in ${problem.parameter}{power}$. The nonlinearity is")
    else:
        yield Paragraph("and the nonlinearity is")
    yield formulas.display(f"G(u) = {formulas.nonlinearity(problem.nonlinearity)}.")
