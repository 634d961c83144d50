"""Word a theorem for a reader. `certificate.theorem` decides its cases, and every number is printed whole."""

from collections.abc import Iterator

from bridgewaves.certificate.theorem import Theorem
from bridgewaves.problem.exact import interval_text, to_text
from bridgewaves.problem.parser import read
from bridgewaves.problem.problem import BRIDGE, Problem
from bridgewaves.report import formulas
from bridgewaves.report.passages import Display, Paragraph, Passage
from bridgewaves.report.words import axis_names, listed, vector


def existence(theorem: Theorem) -> Iterator[Passage]:
    """Yield the main claim: the equation, its solution near ū, and that solution's uniqueness.

    The last words lead on to a list of further claims.
    """
    problem = theorem.problem
    yield Paragraph(_subject(problem))
    yield from equations(problem)
    coordinates = ", ".join(f"x_{axis + 1}" for axis in range(problem.dimension))
    solution = f"has a smooth solution $u({coordinates})$"
    if theorem.weight:
        yield Paragraph(f"{solution} that is {_periods(problem)}, such that")
        yield formulas.display(f"sup |u - u_bar| <= ||u - u_bar|| <= {to_text(theorem.existence_radius)}.")
    else:
        yield Paragraph(f"{solution} {_domain(problem)}. It {_class(theorem)}")
        yield formulas.display(f"sup |u - u_bar| <= {to_text(theorem.existence_radius)}.")
    lead = "Moreover:"
    if name := theorem.varying_parameter:
        lead = f"These solutions form one curve that is continuous in ${name}$. Moreover, for every such ${name}$:"
    yield Paragraph(f"{_uniqueness(theorem)} {lead}")


def _subject(problem: Problem) -> str:
    """Return the words before the equation, such as: For c = 1.3, the equation."""
    given = [
        f"${name} = {to_text(x[0])}$" if len(x) == 1 else f"every ${name} in {interval_text(x)}$"
        for name, x in sorted(problem.parameters.items(), key=lambda item: len(item[1]))
    ]
    start = f"For {' and '.join(given)}, the" if given else "The"
    return f"{start} suspension bridge equation" if problem.is_bridge else f"{start} equation"


def equations(problem: Problem) -> list[Display]:
    """Return each equation as it was typed. On a line, the bridge's is written without the Laplacian."""
    tree = problem.tree
    if problem.equation == BRIDGE and problem.dimension == 1:
        tree = read("D1^4 u + c^2 D1^2 u + exp(u) - 1", 1)
    return [Display(formulas.written(tree), formulas.written(tree, tex=True))]


def _half_periods(problem: Problem) -> str:
    """Return a formula that gives L_i for each axis that is a circle."""
    names = vector(f"L_{axis + 1}" for axis in problem.circles)
    return f"${names} = {vector(problem.half_periods[axis] for axis in problem.circles)}$"


def _periods(problem: Problem) -> str:
    """Return the symmetry and the periods of a wave in ℓ¹."""
    periodic = "$2L_1$-periodic" if problem.dimension == 1 else "$2L_i$-periodic in each $x_i$"
    return f"even and {periodic}, where {_half_periods(problem)}"


def _domain(problem: Problem) -> str:
    """Return where the solution of a spectral proof lives."""
    if not problem.circles:
        return ("on the whole line", "on the whole plane", "in the whole space")[problem.dimension - 1]
    ranges = [
        f"$x_{i + 1}$ on a circle of length $2L_{i + 1}$"
        if i in problem.circles
        else f"$x_{i + 1}$ on the whole line"
        for i in range(problem.dimension)
    ]
    return f"on the domain with {listed(ranges)}, where {_half_periods(problem)}"


def _class(theorem: Theorem) -> str:
    """Return what u is. The words follow "It", and end in "satisfies"."""
    if theorem.is_even:
        facts = ["is even in each $x_i$" if theorem.problem.dimension > 1 else "is even"]
    else:
        facts = [
            f"is {kind} in {axis_names(axes)}"
            for kind in ("even", "odd")
            if (axes := [axis for axis, own in theorem.symmetries.items() if own == kind])
        ]
    if theorem.is_solitary:
        facts += ["is square-integrable", "tends to 0 at infinity"]
    return f"{', '.join(facts)}, and satisfies" if len(facts) > 1 else listed([*facts, "satisfies"])


def _uniqueness(theorem: Theorem) -> str:
    """Return the sentences that say among which solutions u is the only one near ū."""
    radius = to_text(theorem.uniqueness_radius)
    if theorem.weight:
        return f"It is the only solution with these symmetries for which $||u - u_bar|| <= {radius}$."
    adjectives = ["even"] if theorem.is_even else []
    if theorem.is_solitary:
        adjectives.append("square-integrable")
    only = " ".join(filter(None, ["the only", ", ".join(adjectives), "solution on this domain"]))
    if theorem.symmetries and not theorem.is_even:
        only += " with this symmetry"
    only += f" for which $sup |u - u_bar| <= {radius}$."
    if not (axes := theorem.slice_axes):
        return f"It is {only}"
    products = listed(f"$u D{axis + 1} u_bar$" for axis in axes)
    verb = "has" if len(axes) == 1 else "have"
    return (
        f"Its translates along {axis_names(axes)} are solutions too. This one lies on the slice where "
        f"{products} {verb} the integral 0 over {theorem.region_of_integrals}. On that slice it is {only}"
    )
