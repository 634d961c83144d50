"""Establish the claims of stability for a proved wave, and confirm those that a certificate states."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction

from flint import arb

from bridgewaves.balls.basis import Parity, classes
from bridgewaves.balls.rounding import rigorous
from bridgewaves.certificate.stability.claims import Stability
from bridgewaves.certificate.stability.pencil import check_pencil
from bridgewaves.certificate.stability.spans import ends_of, signed_spans, split_by_sign, widened
from bridgewaves.problem.exact import interval_text, round_down, round_up
from bridgewaves.proof.properties.solution import Interval
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.proof.spectral.solution import WholeSolution
from bridgewaves.proof.stability import growth, imaginary
from bridgewaves.proof.stability.flows import NLS, Flow, check_self_adjoint
from bridgewaves.proof.stability.index import counts
from bridgewaves.proof.stability.phase import is_ground_state
from bridgewaves.proof.stability.rotations import isotropic_planes, turns
from bridgewaves.proof.stability.theta import Span, theta_by_span
from bridgewaves.proof.stability.verdict import Facts, Plane, class_name, flipped
from bridgewaves.runtime.errors import NotProved, require
from bridgewaves.runtime.progress import stage


def _theta_on(patch: Patch, radii: Contraction, flow: Flow) -> Callable[[Span], arb]:
    """`theta_by_span`, as a stage whose progress is shown."""
    with stage("theta"):
        return theta_by_span(patch, radii, flow)


def _without_theta(patch: Patch, radii: Contraction, flow: Flow | None) -> Facts:
    """Count the eigenvalues, and find the symmetries that explain those near 0."""
    problem, solution = patch.problem, WholeSolution.of([patch], radii)
    found = counts(patch, radii, classes(problem.symmetry))

    def has_room(plane: Plane) -> bool:
        """Whether the class of the rotation has exactly one eigenvalue that may be 0."""
        least, most = found[flipped(problem.symmetry, plane)]
        return most == least + 1

    return Facts(
        counts=found,
        varying=[axis for axis in range(problem.dimension) if solution.depends_on(axis)],
        theta=None,
        flow=flow,
        turning=tuple(x for x in isotropic_planes(problem) if has_room(x) and turns(patch, radii, x)),
        ground=flow is not None and flow.name == NLS and is_ground_state(patch, radii),
        symmetry=problem.symmetry,
    )


@rigorous()
def establish(patch: Patch, flow_name: str | None = None) -> Stability:
    """Prove what the counts and θ say of one wave, or of one piece of a branch."""
    check_self_adjoint(patch.problem)
    problem, radii = patch.problem, patch.conclude()
    flow, span = Flow.chosen(flow_name, problem), problem.values if problem.is_branch else ()
    plain = _without_theta(patch, radii, flow)
    if not (flow and flow.has_theta):
        return Stability(plain, span)
    theta_on = _theta_on(patch, radii, flow)
    claims = Stability(replace(plain, theta=widened(*ends_of(theta_on(())))), span)
    if (
        plain.is_minimum and not claims.facts.is_minimum
    ):  # the Morse index is 0, and θ would only be in the way
        return Stability(plain, span)
    if span and claims.facts.p is None:
        return split_by_sign(claims, signed_spans(theta_on, span))
    return claims


def _extended(patch: Patch, claims: Stability, facts: Facts) -> Stability:
    """Return the claims with these facts, which add an eigenvalue or a frequency. Refuse them unless they fit."""
    check_pencil(patch.problem, facts)
    return replace(claims, facts=facts)


def with_growth(patch: Patch, claims: Stability, candidate: growth.Candidate, radius: Fraction) -> Stability:
    """Add the claim that the candidate's disc of this radius holds an eigenvalue, or refuse."""
    extended = _extended(patch, claims, replace(claims.facts, growth=candidate.confirmed(radius)))
    assert claims.facts.flow
    premises = patch, patch.conclude(), claims.facts.flow.inertia
    require(candidate.premises == premises, "that the candidate is for this wave, its bounds and its flow")
    return extended


@rigorous()
def with_probe(patch: Patch, claims: Stability, probe: imaginary.Probe) -> Stability:
    """Add a frequency, or refuse unless its count holds."""
    extended = _extended(patch, claims, replace(claims.facts, probes=(*claims.facts.probes, probe)))
    assert claims.facts.flow
    imaginary.confirm(patch, patch.conclude(), claims.facts.flow.inertia, probe)
    return extended


def confirm_counts(claimed: Mapping[Parity, Count], found: Mapping[Parity, Count], where: str = "") -> None:
    """Refuse unless each count that was found is at least as sharp as the one claimed."""
    for parity, (least, most) in found.items():
        stated = claimed[parity]
        if not (
            stated.least <= least and (stated.most is None or (most is not None and most <= stated.most))
        ):
            raise NotProved(
                f"stability.counts.{class_name(parity)} does not follow{where}: the recomputed count is "
                f"at least {least} and at most {'any number' if most is None else most}"
            )


def confirm_theta(claimed: Interval, found: arb, where: str = "") -> None:
    """Refuse unless the claimed interval holds the ball that was found."""
    low, high = ends_of(found)
    if not (claimed[0] <= low and high <= claimed[1]):
        text = interval_text((round_down(low, 8), round_up(high, 8)))
        raise NotProved(f"stability.theta does not contain the recomputed enclosure {text}{where}")


def overlap(span: Span, piece: Span) -> Span | None:
    """Return the part of a span that lies in a piece, or None if that is at most a point."""
    low, high = max(span[0], piece[0]), min(span[1], piece[1])
    return (low, high) if low < high else None


def _confirm_pencil(patch: Patch, radii: Contraction, facts: Facts, flow: Flow) -> None:
    """Refuse unless the enclosed eigenvalue, and the count at each frequency, follow."""
    key = "eigenvalue"
    try:
        if facts.growth:
            growth.confirm(patch, radii, flow.inertia, facts.growth)
        key = "frequencies"
        for probe in facts.probes:
            imaginary.confirm(patch, radii, flow.inertia, probe)
    except NotProved as failure:
        raise NotProved(f"stability.{key} does not follow: {failure}") from None


def _confirm_span(patch: Patch, radii: Contraction, claims: Stability) -> None:
    """Refuse unless the claims of one span follow on the part of it that this patch covers."""
    problem, facts = patch.problem, claims.facts
    shared = overlap(claims.span, problem.values) if claims.span else ()
    if shared is None:
        return
    own = patch.conclude()
    require(own.r_min <= radii.r_max, "that the recomputed radius lies where the solution is unique")
    where = f" on {interval_text(problem.values)}" if claims.span else ""
    confirm_counts(facts.counts, counts(patch, own, facts.counts), where)
    if not all(turns(patch, own, plane) for plane in facts.turning):
        raise NotProved(
            f"stability.rotations does not follow{where}: the wave may be invariant under one of them"
        )
    if facts.ground and not is_ground_state(patch, own):
        raise NotProved(f"stability.ground_state does not follow{where} from the recomputed counts")
    if facts.flow and facts.theta:
        confirm_theta(facts.theta, _theta_on(patch, own, facts.flow)(shared), where)
    if facts.flow:
        _confirm_pencil(patch, own, facts, facts.flow)


@rigorous()
def confirm(patch: Patch, radii: Contraction, claims: Stability) -> None:
    """Refuse unless the claims follow for a patch whose bounds are confirmed. Its own radii may be smaller."""
    for span in claims.each:
        _confirm_span(patch, radii, span)
