"""The key `statement` of a file: the theorem in words.

The wording is part of the format. Loading a file compares its statement, letter by letter, with the one made here.
"""

from bridgewaves.certificate.stability.words import stability_words
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.problem.exact import to_text, tuple_text
from bridgewaves.problem.problem import BRIDGE, Problem
from bridgewaves.proof.enclosures.boxes import Rates


def statement(theorem: Theorem) -> str:
    """Return the theorem as one line of plain text."""
    sentences = [_in_weighted_norm(theorem, theorem.weight) if theorem.weight else _in_sup_norm(theorem)]
    if name := theorem.varying_parameter:
        sentences.append(f"These solutions form one curve that is continuous in {name}.")
    stability = stability_words(theorem.problem, theorem.stability) if theorem.stability else ""
    return " ".join(sentences) + stability


def _subject(problem: Problem) -> str:
    """Return the opening words, such as: For c = 1.3, the equation … = 0."""
    equation = problem.wording if "=" in problem.wording else f"{problem.wording} = 0"
    if problem.equation == BRIDGE:
        equation = "Laplacian^2 u + c^2 D1^2 u + exp(u) - 1 = 0"
    values = [
        ("{} = {}" if len(ends) == 1 else "every {} in [{}, {}]").format(name, *map(to_text, ends))
        for name, ends in problem.parameters.items()
    ]
    return (f"For {' and '.join(values)}, the" if values else "The") + f" equation {problem.quoted(equation)}"


def _in_weighted_norm(theorem: Theorem, weight: Rates) -> str:
    """State what the radii theorem of periodic.md gives."""
    problem = theorem.problem
    weight_name = "weight" if "nu" in problem.parameters else "weight nu ="
    return (
        f"{_subject(problem)} has a non-constant smooth solution u that is even and 2L_i-periodic "
        f"in each variable x_i, where L = {tuple_text(problem.window)}, such that "
        f"sup|u - u_bar| <= ||u - u_bar|| <= {to_text(theorem.existence_radius)}. "
        f"Here u_bar is the cosine series with the stored coefficients, and ||.|| is the l1 norm of the Fourier "
        f"coefficients with the {weight_name} {tuple_text(map(to_text, weight))}. No other solution with these "
        f"symmetries lies within {to_text(theorem.uniqueness_radius)} of u_bar in this norm."
    )


def _in_sup_norm(theorem: Theorem) -> str:
    """State what Theorem A of solitary.md gives, or Theorem N of symmetry.md."""
    problem = theorem.problem
    return (
        f"{_subject(problem)} has a non-constant smooth solution u on {_domain(problem)} that {_class(theorem)}, "
        f"such that sup|u - u_bar| <= {to_text(theorem.existence_radius)}. "
        f"Here u_bar is the {theorem.series} series with the stored coefficients{_window(theorem)}. "
        f"{_other_solutions(theorem)} has sup|u - u_bar| <= {to_text(theorem.uniqueness_radius)}."
    )


def _domain(problem: Problem) -> str:
    """Return the product of lines and circles, such as: R x (R mod 2*(8))."""
    return " x ".join(f"(R mod 2*({q.dual()}))" if q.ratio else "R" for q in problem.q)


def _class(theorem: Theorem) -> str:
    """Return what u is, apart from near ū. The words follow "that"."""
    facts = [f"is {kind} in x{axis + 1}" for axis, kind in theorem.symmetries.items()]
    if theorem.is_even:
        facts = ["is even in each variable x_i"]
    if theorem.is_solitary:
        facts.append("tends to 0 at infinity")
    return f"{', '.join(facts)} and is square-integrable" if facts else "is square-integrable"


def _window(theorem: Theorem) -> str:
    """Return the words that say where ū is a series; none on a torus, where it is one everywhere."""
    if not theorem.is_solitary:
        return ""
    if theorem.varying_parameter:
        return " on the window of its piece, and 0 outside"
    return f" on the window |x_i| <= {tuple_text(theorem.windows[0])}, and 0 outside"


def _other_solutions(theorem: Theorem) -> str:
    """Return the subject of the sentence on uniqueness, after a sentence on the slice if there is one."""
    if theorem.is_even:
        return "No other even square-integrable solution"
    others = "No other square-integrable solution" + (" with this symmetry" if theorem.symmetries else "")
    if not theorem.slice_axes:
        return others
    integrands = " and of ".join(f"u D{axis + 1} u_bar" for axis in theorem.slice_axes)
    return (
        f"The solution lies on the slice where the integral of {integrands} over {theorem.region_of_integrals} "
        f"is 0, which fixes its translation. {others} on that slice"
    )
