"""Word a theorem for a reader. `certificate.theorem` decides its cases, and every number is printed whole."""

from collections.abc import Iterator

from bridgewaves.certificate import formulas as terms
from bridgewaves.certificate.formulas import vector
from bridgewaves.certificate.statement import fold_sentences
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.problem.exact import interval_text, to_text
from bridgewaves.problem.parser import read
from bridgewaves.problem.problem import BRIDGE, Problem
from bridgewaves.report import formulas
from bridgewaves.report.passages import Display, Paragraph, Passage, inline
from bridgewaves.report.words import axis_names, listed


def existence(theorem: Theorem) -> Iterator[Passage]:
    """Yield the main claim: the equation, its solution near ū, and that solution's uniqueness.

    The last words lead on to a list of further claims.
    """
    problem, error = theorem.problem, terms.error(theorem)
    radius = to_text(theorem.existence_radius)
    yield Paragraph(_subject(theorem))
    yield from equations(problem)
    coordinates = ", ".join(f"x_{axis + 1}" for axis in range(problem.dimension))
    solution = f"has a smooth solution ${terms.unknowns(theorem, f'({coordinates})')}$"
    if theorem.weight:
        yield Paragraph(f"{solution} that is {_periods(problem)}, such that")
        yield formulas.display(f"sup |{error}| <= ||{error}|| <= {radius}.")
    else:
        yield Paragraph(f"{solution} {_domain(problem)}. {_class(theorem)}")
        yield formulas.display(f"sup |{error}| <= {radius}.")
    lead = "Moreover:"
    if name := theorem.varying_parameter:
        lead = f"These solutions form one curve that is continuous in ${name}$. Moreover, for every such ${name}$:"
    claim = fold_sentences(theorem, inline) if theorem.fold else _uniqueness(theorem)
    yield Paragraph(" ".join([*_slice(theorem), claim, lead]))


def _subject(theorem: Theorem) -> str:
    """Return the words before the equation, such as: For c = 1.3, the equation."""
    problem = theorem.problem
    words = "the suspension bridge equation" if problem.is_bridge else "the equation"
    if len(problem.unknowns) > 1:
        words = "the system"
    if theorem.solved:
        enclosures = listed(f"${p.name} in {interval_text(p.enclosure)}$" for p in theorem.solved)
        words = f"there {'are' if len(theorem.solved) > 1 else 'is'} {enclosures} for which {words}"
    given = [
        f"${name} = {to_text(x[0])}$" if len(x) == 1 else f"every ${name} in {interval_text(x)}$"
        for name, x in sorted(theorem.given_parameters.items(), key=lambda item: len(item[1]))
    ]
    return f"For {' and '.join(given)}, {words}" if given else words[0].upper() + words[1:]


def equations(problem: Problem) -> list[Display]:
    """Return each equation as it was typed. On a line, the bridge's is written without the Laplacian."""
    trees = problem.trees
    if problem.equation == BRIDGE and problem.dimension == 1:
        trees = (read("D1^4 u + c^2 D1^2 u + exp(u) - 1", 1),)
    return [Display(formulas.written(tree), formulas.written(tree, tex=True)) for tree in trees]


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
    """Return the sentence that says what the solution is, up to the word "satisfies"."""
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
    if theorem.background:
        difference = f"Its difference ${terms.without_background(theorem)}$ from a constant background"
        return f"{difference} {listed(facts)}. The solution satisfies"
    return (
        f"It {', '.join(facts)}, and satisfies" if len(facts) > 1 else f"It {listed([*facts, 'satisfies'])}"
    )


def _slice(theorem: Theorem) -> Iterator[str]:
    """Yield the sentences that single the solution out among its translates, if it has any in its class."""
    if axes := theorem.slice_axes:
        integrands = listed(f"${terms.slice_integrand(theorem, axis)}$" for axis in axes)
        verb = "has" if len(axes) == 1 else "have"
        yield f"Its translates along {axis_names(axes)} are solutions too."
        yield f"This one lies on the slice where {integrands} {verb} the integral 0 over {theorem.region_of_integrals}."


def _uniqueness(theorem: Theorem) -> str:
    """Return the sentence that says among which solutions this is the only one near ū."""
    radius, error = to_text(theorem.uniqueness_radius), terms.error(theorem)
    if theorem.weight:
        return f"It is the only solution with these symmetries for which $||{error}|| <= {radius}$."
    adjectives = ["even"] if theorem.is_even else []
    if theorem.is_solitary:
        adjectives.append("square-integrable")
    place = "on this domain" + (" with this symmetry" if theorem.symmetries and not theorem.is_even else "")
    solution = f"{', '.join(adjectives)} solution {place}".strip()
    if theorem.background:
        solution = f"solution {place} whose difference from the background is {listed(adjectives)}, and"
    near = f"$sup |{error}| <= {radius}$"
    if theorem.solved:
        names = vector(p.name for p in theorem.solved)
        return (
            f"On that slice it is the only {solution} for which {near}. No other value of ${names}$ with "
            f"$|{terms.parameter_error(theorem)}| <= {radius}$ has such a solution."
        )
    return f"{'On that slice it' if theorem.slice_axes else 'It'} is the only {solution} for which {near}."


def boundary_problem(theorem: Theorem) -> Paragraph:
    """Name the boundary value problem that an odd wave solves."""
    odd = f"${terms.without_background(theorem)}$"
    region = listed(f"${terms.between_boundaries(theorem, i, f'x_{i + 1}')}$" for i in theorem.boundary_axes)
    derivatives = (
        ", with its normal derivatives of even order" if theorem.boundary_problem == "Navier" else ""
    )
    return Paragraph(
        f"The solution also solves the {theorem.boundary_problem} problem on the region where {region}: since {odd} "
        f"is odd, it vanishes on the boundary{derivatives}. All other claims are about the whole domain."
    )
