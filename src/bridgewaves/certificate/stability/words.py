"""Stability in the statement. Its wording is part of the format: the audit compares it letter by letter."""

from collections.abc import Collection

from bridgewaves.certificate.stability.claims import Stability, rectangle
from bridgewaves.certificate.stability.evolution import evolution
from bridgewaves.problem.exact import interval_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.stability.flows import BEAM, KDV, NLS, Flow
from bridgewaves.proof.stability.verdict import Facts, Plane

_BRIDGE, _TRAVELLING = "u_tt + Laplacian^2 u + exp(u) - 1 = 0", "the travelling wave u(x_1 - ct, ...)"
_OF_THE_BRIDGE = {
    "stable": (
        f"{_TRAVELLING} of {_BRIDGE} is orbitally stable in "
        "H^2 x L^2 on this domain, up to translations, against all small perturbations (Theorem S)"
    ),
    "unstable": (
        f"{_TRAVELLING} of {_BRIDGE} is spectrally unstable: "
        "the linearization in the moving frame has a real positive eigenvalue in H^2 x L^2 on this domain (Theorem U)"
    ),
    "undecided": "stability is undecided",
}


def rotation(plane: Plane) -> str:
    i, j = (axis + 1 for axis in plane)
    return f"x_{i} D{j} u - x_{j} D{i} u"


def motions(flow: Flow, turning: Collection[Plane]) -> str:
    """What an orbit consists of."""
    kinds = ["translations"]
    kinds += [f"rotations in (x_{i + 1}, x_{j + 1})" for i, j in turning]
    if flow.name == NLS:
        kinds.append("changes of phase")
    return " and ".join(kinds)


def _from_the_pencil(problem: Problem, facts: Facts, flow: Flow) -> str:
    equation = _BRIDGE if flow.is_bridge else problem.quoted(evolution(problem, flow))
    subject, pencil = f"{_TRAVELLING} of {equation}", "the linearization in the moving frame"
    if facts.growth:
        kind = "a real eigenvalue" if facts.growth.disc.is_real else "an eigenvalue"
        return (
            f"{subject} is spectrally unstable: on this domain, {pencil} has {kind} in "
            f"{rectangle(facts.growth.disc)} (Theorem E)"
        )
    return (
        f"{subject} is spectrally stable: on this domain, {pencil} has no spectrum off the imaginary axis "
        "(Theorem I). This is not orbital stability, and nothing is claimed of the nonlinear flow"
    )


def _verdict(problem: Problem, claims: Stability, flow: Flow) -> str:
    if claims.facts.growth or claims.facts.is_imaginary:
        return _from_the_pencil(problem, claims.facts, flow)
    if flow.is_bridge and not (claims.verdict == "stable" and claims.facts.turning):
        return _OF_THE_BRIDGE[claims.verdict or "undecided"]
    wave = _TRAVELLING if flow.name == BEAM else "the steady state u"
    subject = f"{wave} of {problem.quoted(evolution(problem, flow))}"
    if claims.verdict == "stable":
        solutions = "the solution exists for all t >= 0, and stays near"
        if flow.name in (KDV, NLS):
            solutions = "a weak solution that gains no energy exists for all t >= 0, and every such solution stays near"
        return (
            f"{subject} is orbitally stable in the energy space on this domain, up to "
            f"{motions(flow, claims.facts.turning)}: for all data near it, {solutions} (Theorem S)"
        )
    if claims.verdict == "spectrally stable":
        return (
            f"{subject} is spectrally stable: the linearization on this domain has no eigenvalue with positive "
            "real part, and nothing is claimed of the nonlinear flow (Theorem S)"
        )
    if claims.verdict == "unstable":
        return (
            f"{subject} is spectrally unstable: the linearization on this domain has a real positive eigenvalue "
            "(Theorem U)"
        )
    return f"the stability of {subject} is undecided"


def _span_words(problem: Problem, claims: Stability) -> str:
    facts = []
    if claims.morse_index is not None:
        facts.append(
            "the linearization at u, with the sign that makes it bounded below, "
            f"has Morse index {claims.morse_index} in L^2 of this domain, "
            "and its kernel is spanned by the first derivatives of u"
            + "".join(f" and {rotation(plane)}" for plane in claims.facts.turning)
        )
    if claims.facts.flow:
        facts.append(_verdict(problem, claims, claims.facts.flow))
    span = f" for every {problem.parameter} in {interval_text(claims.span)}," if claims.span else ""
    return f" Moreover,{span} {'; '.join(facts)}." if facts else ""


def stability_words(problem: Problem, claims: Stability) -> str:
    return "".join(_span_words(problem, span) for span in (claims, *claims.later))
