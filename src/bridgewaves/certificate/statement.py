"""The theorem in words. Its wording is part of the format: the audit compares it letter by letter."""

from collections.abc import Sequence

from bridgewaves.balls.basis import NONE
from bridgewaves.certificate.stability import Stability
from bridgewaves.certificate.stability.words import stability_words
from bridgewaves.problem.exact import Frequency, to_text, tuple_text
from bridgewaves.problem.problem import BRIDGE, Problem
from bridgewaves.problem.symmetry import WORDS
from bridgewaves.proof.enclosures.boxes import Rates
from bridgewaves.proof.radii import Radii
from bridgewaves.proof.spectral.contraction import Bounds


def _opening(problem: Problem) -> str:
    equation = problem.wording if "=" in problem.wording else f"{problem.wording} = 0"
    if problem.equation == BRIDGE:
        equation = "Laplacian^2 u + c^2 D1^2 u + exp(u) - 1 = 0"
    values = [
        ("{} = {}" if len(ends) == 1 else "every {} in [{}, {}]").format(name, *map(to_text, ends))
        for name, ends in problem.parameters.items()
    ]
    return (f"For {' and '.join(values)}, the" if values else "The") + f" equation {problem.quoted(equation)}"


def _curve(problem: Problem) -> str:
    words = f" These solutions form one curve that is continuous in {problem.parameter}."
    return words if problem.is_branch else ""


def statement(problem: Problem, nu: Rates, radii: Radii) -> str:
    """State what the radii theorem gives for this problem."""
    weight = "weight" if "nu" in problem.parameters else "weight nu ="
    return (
        f"{_opening(problem)} has a non-constant smooth solution u that is even and 2L_i-periodic "
        f"in each variable x_i, where L = {tuple_text(problem.window)}, such that "
        f"sup|u - u_bar| <= ||u - u_bar|| <= {to_text(radii.r_min)}. "
        f"Here u_bar is the cosine series with the stored coefficients, and ||.|| is the l1 norm of the Fourier "
        f"coefficients with the {weight} {tuple_text(map(to_text, nu))}. No other solution with these symmetries "
        f"lies within {to_text(radii.r_max)} of u_bar in this norm.{_curve(problem)}"
    )


def _symmetries(problem: Problem) -> list[str]:
    if problem.is_even:
        return ["is even in each variable x_i"]
    return [f"is {WORDS[kind]} in x{i + 1}" for i, kind in enumerate(problem.symmetry) if kind != NONE]


def _rivals(problem: Problem) -> str:
    """Name the solutions among which u is the only one nearby."""
    if problem.is_even:
        return "No other even square-integrable solution"
    rivals = "No other square-integrable solution"
    if _symmetries(problem):
        rivals += " with this symmetry"
    if not problem.free:
        return rivals
    integrands = " and of ".join(f"u D{axis + 1} u_bar" for axis in problem.free)
    region = "the window" if problem.unbounded else "the domain"
    return (
        f"The solution lies on the slice where the integral of {integrands} over {region} is 0, "
        f"which fixes its translation. {rivals} on that slice"
    )


def spectral_statement(
    problem: Problem, window: Sequence[Frequency], radii: Bounds, claims: Stability | None
) -> str:
    """State what Theorems A and B give for this problem."""
    domain = " x ".join(f"(R mod 2*({q.dual()}))" if q.ratio else "R" for q in problem.q)
    where = "the window of its piece" if problem.is_branch else f"the window |x_i| <= {tuple_text(window)}"
    outside = f" on {where}, and 0 outside" if problem.unbounded else ""
    stability = stability_words(problem, claims) if claims else ""
    facts = [*_symmetries(problem), *(["tends to 0 at infinity"] if problem.unbounded else [])]
    kind = f"{', '.join(facts)} and is square-integrable" if facts else "is square-integrable"
    series = "cosine" if problem.is_even else "trigonometric"
    return (
        f"{_opening(problem)} has a non-constant smooth solution u on {domain} that {kind}, "
        f"such that sup|u - u_bar| <= {to_text(radii.r_min)}. "
        f"Here u_bar is the {series} series with the stored coefficients{outside}. {_rivals(problem)} "
        f"has sup|u - u_bar| <= {to_text(radii.r_max)}.{_curve(problem)}{stability}"
    )
