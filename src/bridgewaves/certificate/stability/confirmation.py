"""Establish claims of stability, and confirm stated ones."""

from bisect import bisect
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, log10

from bridgewaves.balls.basis import Parity, classes
from bridgewaves.balls.rounding import lower, rigorous, upper
from bridgewaves.certificate.stability.claims import Stability, chained
from bridgewaves.certificate.stability.pencil import check_pencil
from bridgewaves.problem.exact import interval_text, round_down, round_up
from bridgewaves.proof.properties.solution import Interval
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.proof.spectral.solution import WholeSolution
from bridgewaves.proof.stability import growth, imaginary
from bridgewaves.proof.stability.flows import NLS, Flow
from bridgewaves.proof.stability.index import counts
from bridgewaves.proof.stability.phase import is_ground_state
from bridgewaves.proof.stability.rotations import isotropic_planes, turns
from bridgewaves.proof.stability.theta import Span, theta, theta_by_span
from bridgewaves.proof.stability.verdict import Facts, Plane, class_name, flipped
from bridgewaves.runtime.errors import NotProved, require
from bridgewaves.runtime.progress import stage

_MARKS = 100
"""A span may end inside a piece, at one of so many round numbers or up to ten times as many."""


def _theta(patch: Patch, radii: Contraction, flow: Flow, span: Span = ()) -> Interval:
    with stage("theta"):
        value = theta(patch, radii, flow, span)
    return Fraction(lower(value)), Fraction(upper(value))


def _outward(low: Fraction, high: Fraction) -> Interval:
    """Widen an enclosure, so that an audit with another approximate solution stays inside it. It keeps its sign."""
    slack = (high - low) / 8 + max(abs(low), abs(high)) / 10**9
    digits = 3 + len(str(int(max(abs(low), abs(high)) / slack)))
    return (
        round_down(max(low - slack, low * 7 / 8) if low > 0 else low - slack, digits),
        round_up(min(high + slack, high * 7 / 8) if high < 0 else high + slack, digits),
    )


def _signed_spans(patch: Patch, radii: Contraction, flow: Flow) -> Iterator[tuple[Span, Interval]]:
    """From each end of a piece, the span on which θ keeps its sign. It stops one mark short, as slack for an audit."""
    (low, high), on = patch.problem.values, theta_by_span(patch, radii, flow)
    step = Fraction(10) ** floor(log10((high - low) / _MARKS))
    marks = [n * step for n in range(floor(low / step) + 1, ceil(high / step))]
    for spans in ([(low, x) for x in marks], [(x, high) for x in reversed(marks)]):
        signed = bisect(spans, False, key=lambda span: on(span).contains(0))
        if signed > 1:
            value = on(span := spans[signed - 2])
            yield span, _outward(Fraction(lower(value)), Fraction(upper(value)))


@rigorous()
def establish(patch: Patch, flow_name: str | None = None) -> Stability:
    """Prove what can be proved of one wave or piece."""
    problem, radii = patch.problem, patch.conclude()
    flow, solution = Flow.chosen(flow_name, problem), WholeSolution.of([patch], radii)
    found = counts(patch, radii, classes(problem.symmetry))

    def has_room(plane: Plane) -> bool:
        least, most = found[flipped(problem.symmetry, plane)]
        return most == least + 1

    facts = Facts(
        found,
        [axis for axis in range(problem.dimension) if solution.depends_on(axis)],
        _outward(*_theta(patch, radii, flow)) if flow and flow.has_theta else None,
        flow,
        tuple(plane for plane in isotropic_planes(problem) if has_room(plane) and turns(patch, radii, plane)),
        flow_name == NLS and is_ground_state(patch, radii),
        problem.symmetry,
    )
    if problem.is_branch and flow and facts.theta and facts.p is None:
        parts = [
            Stability(replace(facts, theta=ends), span) for span, ends in _signed_spans(patch, radii, flow)
        ]
        decided = [part for part in parts if not part.reason]
        if decided and all(x.span[1] <= y.span[0] for x, y in pairwise(decided)):
            return chained(decided)
    return Stability(facts, problem.values if problem.is_branch else ())


def _extended(patch: Patch, claims: Stability, facts: Facts) -> Stability:
    check_pencil(patch.problem, facts)
    return replace(claims, facts=facts)


def with_growth(patch: Patch, claims: Stability, proposal: growth.Candidate, radius: Fraction) -> Stability:
    """Add the eigenvalue of a proposal for this wave, or refuse."""
    extended = _extended(patch, claims, replace(claims.facts, growth=proposal.confirmed(radius)))
    assert claims.facts.flow
    premises = patch, patch.conclude(), claims.facts.flow.inertia
    require(proposal.premises == premises, "that the proposal is for this wave, its bounds and its flow")
    return extended


@rigorous()
def with_probe(patch: Patch, claims: Stability, probe: imaginary.Probe) -> Stability:
    """Add a frequency, or refuse unless its count holds."""
    extended = _extended(patch, claims, replace(claims.facts, probes=(*claims.facts.probes, probe)))
    assert claims.facts.flow
    imaginary.confirm(patch, patch.conclude(), claims.facts.flow.inertia, probe)
    return extended


def _confirm_counts(claimed: Mapping[Parity, Count], found: Mapping[Parity, Count], where: str) -> None:
    for parity, (least, most) in found.items():
        stated = claimed[parity]
        if not (
            stated.least <= least and (stated.most is None or (most is not None and most <= stated.most))
        ):
            raise NotProved(
                f"stability.counts.{class_name(parity)} does not follow{where}: the recomputed count is "
                f"at least {least} and at most {'any number' if most is None else most}"
            )


def _confirm_pencil(patch: Patch, radii: Contraction, facts: Facts, flow: Flow) -> None:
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
    problem, facts = patch.problem, claims.facts
    if claims.span and not (problem.values[0] < claims.span[1] and claims.span[0] < problem.values[1]):
        return
    own = patch.conclude()
    require(own.r_min <= radii.r_max, "that the recomputed radius lies where the solution is unique")
    where = f" on {interval_text(problem.values)}" if claims.span else ""
    _confirm_counts(facts.counts, counts(patch, own, facts.counts), where)
    if not all(turns(patch, own, plane) for plane in facts.turning):
        raise NotProved(
            f"stability.rotations does not follow{where}: the wave may be invariant under one of them"
        )
    if facts.ground and not is_ground_state(patch, own):
        raise NotProved(f"stability.ground_state does not follow{where} from the recomputed counts")
    if facts.flow and facts.theta:
        shared = claims.span and (
            max(claims.span[0], problem.values[0]),
            min(claims.span[1], problem.values[1]),
        )
        low, high = _theta(patch, own, facts.flow, shared)
        if not (facts.theta[0] <= low and high <= facts.theta[1]):
            found = interval_text((round_down(low, 8), round_up(high, 8)))
            raise NotProved(f"stability.theta does not contain the recomputed enclosure {found}{where}")
    if facts.flow:
        _confirm_pencil(patch, own, facts, facts.flow)


@rigorous()
def confirm(patch: Patch, radii: Contraction, claims: Stability) -> None:
    """Refuse unless the claims follow for a patch whose bounds are confirmed. Its own radii may be smaller."""
    for span in claims.each:
        _confirm_span(patch, radii, span)
