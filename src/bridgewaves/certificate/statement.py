"""The key `statement` of a file: the theorem in words.

The wording is part of the format. Loading a file compares its statement, letter by letter, with the one made here.
"""

from collections.abc import Callable, Iterator

from bridgewaves.certificate import formulas
from bridgewaves.certificate.stability.words import stability_words
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.problem.exact import interval_text, to_text, tuple_text
from bridgewaves.problem.problem import BRIDGE, Problem
from bridgewaves.proof.enclosures.boxes import Rates

EUCLIDEAN = "The norm of a vector is the Euclidean one."


def statement(theorem: Theorem, version: int = 3) -> str:
    """Return the theorem as one line of plain text, as a file of this format has it.

    Format 4 alone writes u/2 for u^1/2, and names the boundary value problem that an odd wave solves.
    """
    problem = theorem.problem
    subject = _subject(theorem, problem.wording if version >= 4 else problem.starred)
    claims = _in_weighted_norm(theorem, theorem.weight) if theorem.weight else _in_sup_norm(theorem)
    text = " ".join([subject, *claims])
    if name := theorem.varying_parameter:
        text += f" These solutions form one curve that is continuous in {name}."
    if theorem.stability:
        text += stability_words(problem, theorem.stability)
    if version >= 4 and theorem.boundary_problem:
        text += f" {_boundary_problem(theorem)}"
    return text


def _subject(theorem: Theorem, wording: str) -> str:
    """Return the opening words, such as: For c = 1.3, the equation … = 0."""
    if wording == BRIDGE:
        wording = "Laplacian^2 u + c^2 D1^2 u + exp(u) - 1"
    texts = [text.strip() for text in wording.split(";")] if ";" in wording else [wording]
    equations = "; ".join(text if "=" in text else f"{text} = 0" for text in texts)
    words = f"the {'system' if len(texts) > 1 else 'equation'} {theorem.problem.quoted(equations)}"
    if theorem.solved:
        enclosures = " and ".join(f"{p.name} in {interval_text(p.enclosure)}" for p in theorem.solved)
        words = f"there {'are' if len(theorem.solved) > 1 else 'is'} {enclosures} for which {words}"
    given = [
        ("{} = {}" if len(ends) == 1 else "every {} in [{}, {}]").format(name, *map(to_text, ends))
        for name, ends in theorem.given_parameters.items()
    ]
    return f"For {' and '.join(given)}, {words}" if given else words[0].upper() + words[1:]


def _in_weighted_norm(theorem: Theorem, weight: Rates) -> Iterator[str]:
    """Yield what the radii theorem of periodic.md gives. The first words follow the subject."""
    problem, (u,) = theorem.problem, theorem.problem.unknowns
    weight_name = "weight" if "nu" in (u, *problem.parameters) else "weight nu ="
    yield (
        f"has a non-constant smooth solution {u} that is even and 2L_i-periodic "
        f"in each variable x_i, where L = {tuple_text(problem.window)}, such that "
        f"sup|{u} - {u}_bar| <= ||{u} - {u}_bar|| <= {to_text(theorem.existence_radius)}."
    )
    yield (
        f"Here {u}_bar is the cosine series with the stored coefficients, and ||.|| is the l1 norm of the Fourier "
        f"coefficients with the {weight_name} {tuple_text(map(to_text, weight))}."
    )
    yield (
        f"No other solution with these symmetries lies within {to_text(theorem.uniqueness_radius)} of {u}_bar "
        "in this norm."
    )


def _in_sup_norm(theorem: Theorem) -> Iterator[str]:
    """Yield what Theorem A of solitary.md gives, or one of its extensions. The first words follow the subject."""
    yield (
        f"has a non-constant smooth solution {formulas.unknowns(theorem)} on {_domain(theorem.problem)} "
        f"{_class(theorem)}, such that sup|{formulas.error(theorem)}| <= {to_text(theorem.existence_radius)}."
    )
    yield (
        f"Here {formulas.without_background(theorem, '_bar')} is the {theorem.series} series "
        f"with the stored coefficients{_window(theorem)}."
    )
    if theorem.has_vectors:
        yield EUCLIDEAN
    if theorem.background:
        yield background_sentence(theorem)
    if theorem.slice_axes:
        integrands = " and of ".join(formulas.slice_integrand(theorem, axis) for axis in theorem.slice_axes)
        yield (
            f"The solution lies on the slice where the integral of {integrands} over {theorem.region_of_integrals} "
            "is 0, which fixes its translation."
        )
    yield fold_sentences(theorem) if theorem.fold else _uniqueness(theorem)


def _domain(problem: Problem) -> str:
    """Return the product of lines and circles, such as: R x (R mod 2*(8))."""
    return " x ".join(f"(R mod 2*({q.dual()}))" if q.ratio else "R" for q in problem.q)


def _class(theorem: Theorem) -> str:
    """Return a relative clause that says what the solution is, apart from near ū."""
    facts = [f"is {kind} in x{axis + 1}" for axis, kind in theorem.symmetries.items()]
    if theorem.is_even:
        facts = ["is even in each variable x_i"]
    if theorem.is_solitary:
        facts.append("tends to 0 at infinity")
    subject = f"for which {formulas.without_background(theorem)}" if theorem.background else "that"
    return (
        f"{subject} {', '.join(facts)} and is square-integrable"
        if facts
        else f"{subject} is square-integrable"
    )


def _window(theorem: Theorem) -> str:
    """Return the words that say where ū is a series; none on a torus, where it is one everywhere."""
    if not theorem.is_solitary:
        return ""
    if theorem.varying_parameter:
        return " on the window of its piece, and 0 outside"
    return f" on the window |x_i| <= {tuple_text(theorem.windows[0])}, and 0 outside"


def background_sentence(theorem: Theorem, formula: Callable[[str], str] = str, times: str = "x") -> str:
    """Return the sentence that encloses the limit at infinity. `formula` marks each formula in it."""
    assert theorem.background
    box = f" {times} ".join(map(interval_text, theorem.background))
    limit = formulas.unknowns(theorem, "_inf")
    words = f"The background {formula(limit)} is the only constant solution in {formula(box)}"
    if not (parameters := theorem.background_parameters):
        return f"{words}."
    values = " and ".join(formula(f"{name} = {to_text(value)}") for name, value in parameters.items())
    return f"{words} when {values}, and does not depend on {' or '.join(map(formula, parameters))}."


def _uniqueness(theorem: Theorem) -> str:
    """Return the sentence that says among which solutions this is the only one near ū."""
    has_other_symmetry = theorem.symmetries and not theorem.is_even
    on_slice = " on that slice" if theorem.slice_axes else ""
    if theorem.background:
        symmetry = (
            "is even and" if theorem.is_even else "has this symmetry and is" if has_other_symmetry else "is"
        )
        other = f"solution{on_slice} for which {formulas.without_background(theorem)} {symmetry} square-integrable"
    else:
        other = f"{'even ' if theorem.is_even else ''}square-integrable solution"
        other += f"{' with this symmetry' if has_other_symmetry else ''}{on_slice}"
    radius = to_text(theorem.uniqueness_radius)
    near = f"sup|{formulas.error(theorem)}| <= {radius}"
    if not theorem.solved:
        return f"No other {other} has {near}."
    names = formulas.vector(p.name for p in theorem.solved)
    return f"No other pair of {names} and a {other} has {near} and |{formulas.parameter_error(theorem)}| <= {radius}."


def fold_sentences(theorem: Theorem, formula: Callable[[str], str] = str) -> str:
    """Return what Theorem F of parameters.md gives, and the uniqueness for its extended system.

    `formula` marks each formula in the sentences.
    """
    problem, radius = theorem.problem, to_text(theorem.uniqueness_radius)
    variables, mu = [*problem.unknowns, *problem.solve_for], str(theorem.fold)
    on_slice = " on that slice" if theorem.slice_axes else ""
    solutions = f"{formula(tuple_text([*variables, mu]))} of this class{on_slice}"
    kernel = formulas.vector(f"{name}_dot" for name in variables)
    support = " on the window, and 0 outside" if theorem.is_solitary else ""
    return (
        f"It is a fold in {formula(mu)}: the solutions {solutions} that are near it in the sup norm form one curve "
        f"that turns quadratically in {formula(mu)} there. "
        "Neither the side on which it lies nor the size of that neighbourhood is claimed. "
        f"Among the square-integrable functions with the same symmetry{on_slice}, the kernel of the linearization in "
        f"{formula(formulas.vector(variables))} is spanned by {formula(kernel)}, normalized so that the integral of "
        f"{formula(formulas.normalizing_integrand(theorem))} over {theorem.region_of_integrals} is 0. "
        f"Here {formula(formulas.unknowns(theorem, '_dot_bar'))} is the further stored series{support}. "
        f"No other solution {solutions}, with an element of its kernel that is so normalized, has "
        f"{formula(f'sup|{formulas.extended_error(theorem)}| <= {radius}')} and "
        f"{formula(f'|{formulas.parameter_error(theorem)}| <= {radius}')}."
    )


def _boundary_problem(theorem: Theorem) -> str:
    """Return the sentences on the boundary value problem that an odd wave solves."""
    odd = formulas.without_background(theorem)
    solver, vanishing = (formulas.unknowns(theorem), odd) if theorem.background else ("it", "it")
    region = " and ".join(
        formulas.between_boundaries(theorem, axis, f"x{axis + 1}") for axis in theorem.boundary_axes
    )
    derivatives = " with its normal derivatives of even order" if theorem.boundary_problem == "Navier" else ""
    return (
        f"Since {odd} is odd, {solver} also solves the {theorem.boundary_problem} problem on the region where "
        f"{region}: {vanishing} vanishes on the boundary{derivatives}. All other claims are about the whole domain."
    )
