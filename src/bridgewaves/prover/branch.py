"""Prove a branch of waves over a range of a parameter: prove its legs, and join what was proved of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from bridgewaves.balls.rounding import rigorous
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.proof import Proof
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import interval_text, to_text
from bridgewaves.proof.cover import check_cover
from bridgewaves.prover.certify import certify
from bridgewaves.prover.costs import within_memory
from bridgewaves.prover.forecast import Itinerary
from bridgewaves.prover.legs import Leg, legs
from bridgewaves.prover.pieces import cover, joined
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.runtime.progress import logger


@dataclass
class Stretch:
    """The pieces that were proved of a leg, from its start on, and why the rest was not.

    The caller makes it and `prove_leg` fills it, so that the pieces survive a failure or Ctrl-C.
    """

    proofs: list[Proof] = field(default_factory=list)
    cause: str | None = None


def _extent(certificate: Certificate | None) -> str:
    """Say how much of the range a partial certificate covers."""
    if not certificate:
        return "no interval was proved"
    problem = certificate.problem
    return f"only {problem.parameter} in {interval_text(problem.values)} was proved"


class Incomplete(NotProved):
    """A branch stopped short. `certificate` is the part that was proved, if any.

    The command line saves that part, so that the work is not lost.
    """

    def __init__(self, certificate: Certificate | None, causes: Sequence[str]) -> None:
        self.certificate = certificate
        super().__init__(f"the branch is incomplete: {_extent(certificate)}. {'. '.join(causes)}")


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a branch. `certificate` is the part that was proved."""

    def __init__(self, certificate: Certificate) -> None:
        super().__init__(certificate)
        self.certificate = certificate

    def __str__(self) -> str:
        return _extent(self.certificate)


def _stopped_at(request: Request, value: Fraction, error: Exception) -> str:
    """Return the sentence of an Incomplete that says where one direction ended, and why."""
    return f"It stopped at {request.problem.parameter} = {to_text(value)}: {error}"


@rigorous()
def certified(request: Request, proofs: Sequence[Proof]) -> Certificate | None:
    """Return the certificate of the interval that some adjacent pieces cover, or None if there are none."""
    if not proofs:
        return None
    whole = joined(request, proofs)
    ranges = [piece.problem for piece in whole.parts]
    check_cover(ranges[0].at(ranges[0].values[0], ranges[-1].values[1]), ranges)
    return certify(request, whole)


@rigorous()
def prove_leg(request: Request, rough: Series, leg: Leg, stretch: Stretch) -> None:
    """Fill the stretch of a leg as far as it can be proved. `rough` is the wave at the starting value of the range.

    A failure is recorded in the stretch and not raised, so that `join` can keep what was proved before it.
    """
    try:
        with within_memory(request):
            cover(request, rough, leg, stretch.proofs)
    except (NotProved, InputError) as error:
        ends = [value for proof in stretch.proofs for value in proof.parts[0].problem.values]
        reached = min([leg.start, *ends], key=lambda value: abs(leg.end - value))
        stretch.cause = _stopped_at(request, reached, error)


@rigorous()
def join(request: Request, stretches: Sequence[Stretch]) -> Certificate:
    """Join one stretch for each leg into the certificate of the whole range, or raise Incomplete.

    In each direction from the starting value, nothing beyond the first gap counts.
    """
    proofs: list[Proof] = []
    cause_by_direction: dict[bool, str] = {}
    for leg, stretch in zip(legs(request), stretches, strict=True):
        if leg.is_upward in cause_by_direction:
            continue
        try:
            if stretch.proofs:
                joined(request, [*proofs, *stretch.proofs])
                proofs += stretch.proofs
            if stretch.cause:
                cause_by_direction[leg.is_upward] = stretch.cause
        except NotProved as error:
            cause_by_direction[leg.is_upward] = _stopped_at(request, leg.start, error)
    certificate = certified(request, proofs)
    if cause_by_direction or not certificate or certificate.problem.values != request.problem.values:
        raise Incomplete(certificate, list(cause_by_direction.values()))
    return certificate


def _prove_legs(request: Request, rough: Series, stretches: Mapping[Leg, Stretch]) -> None:
    """Fill the stretches one after the other. In each direction, the first leg that stops short is the last."""
    itinerary, stopped_directions = Itinerary(request), set()
    for leg, stretch in stretches.items():
        if leg.is_upward not in stopped_directions:
            prove_leg(request, rough, leg, stretch)
            itinerary.passed(leg, is_proved=not stretch.cause)
            if stretch.cause:
                stopped_directions.add(leg.is_upward)


def prove_branch(request: Request, rough: Series) -> Certificate:
    """Return the certificate of the whole range. Incomplete and Interrupted carry the part that was proved."""
    stretches = {leg: Stretch() for leg in legs(request)}
    try:
        _prove_legs(request, rough, stretches)
        return join(request, list(stretches.values()))
    except KeyboardInterrupt:
        logger.info("keeping what is proved; Ctrl-C again drops it")
        try:
            part: Certificate | None = join(request, list(stretches.values()))
        except Incomplete as failure:
            part = failure.certificate
        if part:
            raise Interrupted(part) from None
        raise
