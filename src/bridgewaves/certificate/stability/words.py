"""Stability in the statement. Its wording is part of the format: the audit compares it letter by letter."""

from collections.abc import Collection

from bridgewaves.certificate.stability.claims import Stability, rectangle
from bridgewaves.certificate.stability.evolution import evolution
from bridgewaves.problem.exact import interval_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.stability.flows import BEAM, NLS, Flow
from bridgewaves.proof.stability.verdict import Case, Plane

_BRIDGE, _TRAVELLING = "{u}_tt + Laplacian^2 {u} + exp({u}) - 1 = 0", "the travelling wave {u}(x_1 - ct, ...)"
"""Here and below, {u} stands for the name of the unknown."""
_PENCIL = "the linearization in the moving frame"
_UNIQUE_SOLUTION = "the solution exists for all t >= 0, and stays near"
_WEAK_SOLUTIONS = (
    "a weak solution that gains no energy exists for all t >= 0, and every such solution stays near"
)
_OF_THE_BRIDGE = {
    Case.ORBITALLY_STABLE: (
        f"{_TRAVELLING} of {_BRIDGE} is orbitally stable in "
        "H^2 x L^2 on this domain, up to translations, against all small perturbations (Theorem S)"
    ),
    Case.REAL_EIGENVALUE: (
        f"{_TRAVELLING} of {_BRIDGE} is spectrally unstable: "
        "the linearization in the moving frame has a real positive eigenvalue in H^2 x L^2 on this domain (Theorem U)"
    ),
    Case.UNDECIDED: "stability is undecided",
}
"""The bridge's own flow has these sentences, unless the orbit of a stable wave holds rotations."""


def rotation(plane: Plane, u: str) -> str:
    """Write the derivative of the unknown u by the angle in a plane."""
    i, j = (axis + 1 for axis in plane)
    return f"x_{i} D{j} {u} - x_{j} D{i} {u}"


def motions(flow: Flow, turning: Collection[Plane]) -> str:
    """Name the symmetries whose images of the wave make up its orbit."""
    kinds = ["translations"]
    kinds += [f"rotations in (x_{i + 1}, x_{j + 1})" for i, j in turning]
    if flow.name == NLS:
        kinds.append("changes of phase")
    if flow.name == BEAM and any(0 in plane for plane in turning):
        return f"{' and '.join(kinds)} of its profile, which always travels along x_1"
    return " and ".join(kinds)


def _verdict(problem: Problem, claims: Stability, flow: Flow) -> str:
    """Word the case of the claims."""
    case, facts, (u,) = claims.case, claims.facts, problem.unknowns
    if flow.is_bridge and case in _OF_THE_BRIDGE and not (case is Case.ORBITALLY_STABLE and facts.turning):
        return _OF_THE_BRIDGE[case].format(u=u)
    equation = problem.quoted(evolution(problem, flow, u))
    if flow.is_bridge and case in (Case.ENCLOSED_EIGENVALUE, Case.IMAGINARY_SPECTRUM):
        equation = _BRIDGE.format(u=u)
    wave = _TRAVELLING.format(u=u) if flow.name == BEAM else f"the steady state {u}"
    subject = f"{wave} of {equation}"
    match case:
        case Case.ORBITALLY_STABLE:
            solutions = _UNIQUE_SOLUTION if flow.has_unique_solutions else _WEAK_SOLUTIONS
            return (
                f"{subject} is orbitally stable in the energy space on this domain, up to "
                f"{motions(flow, facts.turning)}: for all data near it, {solutions} (Theorem S)"
            )
        case Case.NO_GROWING_MODE:
            return (
                f"{subject} is spectrally stable: the linearization on this domain has no eigenvalue with positive "
                "real part, and nothing is claimed of the nonlinear flow (Theorem S)"
            )
        case Case.ENCLOSED_EIGENVALUE:
            assert facts.growth
            kind = "a real eigenvalue" if facts.growth.disc.is_real else "an eigenvalue"
            return (
                f"{subject} is spectrally unstable: on this domain, {_PENCIL} has {kind} in "
                f"{rectangle(facts.growth.disc)} (Theorem E)"
            )
        case Case.REAL_EIGENVALUE:
            return (
                f"{subject} is spectrally unstable: the linearization on this domain has a real positive eigenvalue "
                "(Theorem U)"
            )
        case Case.IMAGINARY_SPECTRUM:
            return (
                f"{subject} is spectrally stable: on this domain, {_PENCIL} has no spectrum off the imaginary axis "
                "(Theorem I). This is not orbital stability, and nothing is claimed of the nonlinear flow"
            )
    return f"the stability of {subject} is undecided"


def _span_words(problem: Problem, claims: Stability) -> str:
    """Word the Morse index and the verdict of one span, as far as they are known."""
    facts, (u,) = [], problem.unknowns
    if claims.morse_index is not None:
        facts.append(
            f"the linearization at {u}, with the sign that makes it bounded below, "
            f"has Morse index {claims.morse_index} in L^2 of this domain, "
            f"and its kernel is spanned by the first derivatives of {u}"
            + "".join(f" and {rotation(plane, u)}" for plane in claims.facts.turning)
        )
    if claims.facts.flow:
        facts.append(_verdict(problem, claims, claims.facts.flow))
    span = f" for every {problem.parameter} in {interval_text(claims.span)}," if claims.span else ""
    return f" Moreover,{span} {'; '.join(facts)}." if facts else ""


def stability_words(problem: Problem, claims: Stability) -> str:
    """Return the sentences that the statement gains, each with a space before it."""
    return "".join(_span_words(problem, span) for span in (claims, *claims.later))
