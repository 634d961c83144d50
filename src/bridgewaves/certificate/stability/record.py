"""The key `stability` of a certificate file."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool

from bridgewaves.balls.basis import classes
from bridgewaves.certificate.claims import Ends
from bridgewaves.certificate.schema import Index, Pieces
from bridgewaves.certificate.stability.claims import Stability, chained
from bridgewaves.certificate.stability.pencil import (
    EigenvalueRecord,
    FrequencyRecord,
    check_pencil,
    pencil_fields,
    read_growth,
    read_probes,
)
from bridgewaves.certificate.validation import Model, Real
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.stability.flows import NLS, Flow, check_self_adjoint
from bridgewaves.proof.stability.rotations import isotropic_planes
from bridgewaves.proof.stability.verdict import Facts, class_name, class_named
from bridgewaves.runtime.errors import NotProved, require

_KEYS_OF_FORMAT_2 = {"c", "verdict", "morse_index", "theta", "counts"}


class SpanRecord(Model):
    """The claims for one wave, or for one span of a branch. docs/checking/certificate.md describes the keys."""

    verdict: Literal["stable", "spectrally stable", "unstable", "undecided"] | None
    morse_index: Index | None
    theta: Ends | None
    counts: dict[Annotated[str, Field(pattern="^[eon]{1,3}$")], tuple[Index, Index | None]]
    c: tuple[Real, Real] | None = None
    flow: Literal["beam", "gradient", "kdv", "nls"] | None = None
    rotations: Annotated[tuple[tuple[Index, Index], ...], Field(max_length=3)] = ()
    ground_state: StrictBool = False
    eigenvalue: EigenvalueRecord | None = None
    frequencies: Annotated[tuple[FrequencyRecord, ...], Field(max_length=4)] = ()


class StabilityRecord(SpanRecord):
    """The first span, and any later ones."""

    later: Annotated[tuple[SpanRecord, ...], Pieces] | None = None


def stability_fields(claims: Stability) -> dict[str, Any]:
    """Return the value of the key `stability`. A key that has its default is left out."""
    facts = claims.facts
    return {
        **({"flow": facts.flow.name} if facts.flow and not facts.flow.is_bridge else {}),
        **({"c": claims.span} if claims.span else {}),
        "verdict": claims.verdict,
        "morse_index": claims.morse_index,
        "theta": facts.theta,
        "counts": {class_name(parity): count for parity, count in facts.counts.items()},
        **({"rotations": [[i + 1, j + 1] for i, j in facts.turning]} if facts.turning else {}),
        **({"ground_state": True} if facts.ground else {}),
        **pencil_fields(facts),
        **({"later": list(map(stability_fields, claims.later))} if claims.later else {}),
    }


def _omits_theta(facts: Facts) -> bool:
    return facts.flow is not None and facts.flow.has_theta and facts.theta is None


def stability_format(claims: Stability, pieces: Sequence[Problem]) -> int:
    """Return the lowest format that can say these claims.

    In format 2 a span is made of whole pieces, and up to format 3 a flow that has a θ always states it.
    """
    if any(_omits_theta(span.facts) for span in claims.each):
        return 4
    ends = {end for piece in pieces for end in piece.values}
    return 2 if set(stability_fields(claims)) <= _KEYS_OF_FORMAT_2 and set(claims.span) <= ends else 3


def check_shape(problem: Problem, claims: Stability) -> None:
    """Refuse claims that do not fit the problem."""
    facts, span = claims.facts, claims.span
    require(set(facts.counts) == set(classes(problem.symmetry)), "that stability counts every parity class")
    require(
        facts.theta is None or bool(facts.flow and facts.flow.has_theta),
        "that theta is given for the flows beam, kdv and nls, and for them alone",
    )
    require(
        not _omits_theta(facts) or facts.morse_index == 0,
        "that theta is given for the flows beam, kdv and nls, unless the Morse index is 0",
    )
    require(not facts.ground or claims.flow == NLS, "that ground_state is given for the flow nls alone")
    require(
        list(facts.turning) == [plane for plane in isotropic_planes(problem) if plane in facts.turning],
        "that rotations lists, in order, pairs of unbounded axes in which the equation is isotropic",
    )
    require(
        all(abs(end) < 10**300 for end in facts.theta or ()), "that theta is of a size that doubles can hold"
    )
    require(bool(span) == problem.is_branch, "that stability has a range on a branch, and nowhere else")
    require(
        not span or problem.values[0] <= span[0] < span[1] <= problem.values[1],
        "that stability lies in the range",
    )
    check_pencil(problem, facts)


def _read_span(record: SpanRecord, problem: Problem, depends_on: tuple[int, ...]) -> Stability:
    """Return the claims of one span. Refuse unless its stated index and verdict follow from its other keys."""
    counts = {class_named(name): Count(*count) for name, count in sorted(record.counts.items())}
    facts = Facts(
        counts,
        [axis - 1 for axis in depends_on],
        record.theta,
        Flow.chosen(record.flow, problem),
        tuple((i - 1, j - 1) for i, j in record.rotations),
        record.ground_state,
        problem.symmetry,
        read_growth(record.eigenvalue),
        read_probes(record.frequencies),
    )
    claims = Stability(facts, record.c or ())
    check_shape(problem, claims)
    for key in ("morse_index", "verdict"):
        if getattr(record, key) != getattr(claims, key):
            raise NotProved(f"stability.{key} does not follow: the other keys give {getattr(claims, key)}")
    return claims


def read_stability(record: StabilityRecord, problem: Problem, depends_on: tuple[int, ...]) -> Stability:
    """Return the claims of a record. `depends_on` has the axes, counted from 1, along which u is claimed to vary."""
    check_self_adjoint(problem)
    require(problem.is_branch or not record.later, "that stability has several spans only on a branch")
    claims = [_read_span(span, problem, depends_on) for span in (record, *(record.later or ()))]
    require(all(x.span[1] <= y.span[0] for x, y in pairwise(claims)), "that the spans follow each other")
    require(len({span.flow for span in claims}) == 1, "that all spans are for one flow")
    return chained(claims)
