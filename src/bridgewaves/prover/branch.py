"""The walk along a branch, by any method: prove each leg piece by piece, and join the legs."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import inf

from bridgewaves.balls.rounding import rigorous
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.proof import Proof
from bridgewaves.certificate.stability.claims import summary
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import interval_text, to_text
from bridgewaves.proof.cover import check_cover
from bridgewaves.prover.certify import certify
from bridgewaves.prover.costs import within_memory
from bridgewaves.prover.forecast import Itinerary
from bridgewaves.prover.legs import Leg, legs
from bridgewaves.prover.method import GAIN, Futile, method_for
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.runtime.progress import logger
from bridgewaves.search.continuation import Stopped, followed
from bridgewaves.search.obstacles import obstacle

_HALVINGS, _PIECEWISE_FORMAT = 5, 3
_AHEAD = Fraction(1, 4)  # the share of a leg in which an obstacle is looked for
_FOR_A_VERDICT = 2  # of these halvings may be spent on a piece that is proved, but not decided


@dataclass
class Stretch:
    """What was proved of a leg, from its start, and why the rest was not."""

    proofs: list[Proof] = field(default_factory=list)
    cause: str | None = None


def _reached(certificate: Certificate | None) -> str:
    if not certificate:
        return "no interval was proved"
    problem = certificate.problem
    return f"only {problem.parameter} in {interval_text(problem.values)} was proved"


class Incomplete(NotProved):
    """A branch stopped short. `certificate` is the part that was proved, if any."""

    def __init__(self, certificate: Certificate | None, causes: Sequence[str]) -> None:
        self.certificate = certificate
        super().__init__(f"the branch is incomplete: {_reached(certificate)}. {'. '.join(causes)}")


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a branch. `certificate` is the part that was proved."""

    def __init__(self, certificate: Certificate) -> None:
        super().__init__(certificate)
        self.certificate = certificate

    def __str__(self) -> str:
        return _reached(self.certificate)


def _checked(request: Request, whole: Proof) -> Proof:
    whole.check_joins()
    if request.radius and not (radius := whole.radii.r_min) <= request.radius:
        raise NotProved(f"radius <= {to_text(request.radius)} fails: the radius is {to_text(radius)}")
    return whole


def _joined(request: Request, proofs: Sequence[Proof]) -> Proof:
    """Put the pieces in order, with what holds of their stability. They share their bounds if that saves a format."""
    proofs = sorted(proofs, key=lambda proof: proof.parts[0].problem.values)
    claims = [proof.stability for proof in proofs if proof.stability]
    stability = summary(claims) if claims else None
    with suppress(NotProved):
        whole = replace(proofs[0].joined(proofs), stability=stability)
        if whole.format < _PIECEWISE_FORMAT:
            return _checked(request, whole)
    return _checked(request, replace(proofs[0].piecewise(proofs), stability=stability))


@rigorous()
def certified(request: Request, proofs: Sequence[Proof]) -> Certificate | None:
    """The certificate of the interval that some pieces cover."""
    if not proofs:
        return None
    whole = _joined(request, proofs)
    ranges = [piece.problem for piece in whole.parts]
    problem = request.problem.at(ranges[0].values[0], ranges[-1].values[1])
    check_cover(problem, ranges)
    return certify(request, problem, whole)


def _pieces(request: Request, home: Series, leg: Leg, proofs: list[Proof]) -> None:
    """Add the pieces of a leg one by one. One that fails is halved, and the last failure names any obstacle ahead."""
    method, problem, lines, (c, end) = method_for(request), request.problem, request.open_axes, leg
    wave, halvings, noise = followed(home, method.cell(problem.at(c)), lines), 0, inf
    while c != end:
        there = c + (end - leg[0]) / 2**halvings
        try:
            last = followed(wave, method.cell(problem.at(there)), lines)
            experience_of(request).check_followed(last)
            ends = (wave, last) if c < there else (last, wave)
            piece = method.prove_piece(problem.at(*sorted((c, there))), ends)
            if piece.stability and piece.stability.reason and halvings < _FOR_A_VERDICT:
                raise NotProved(piece.stability.reason)
            _joined(request, [*proofs, piece])
        except NotProved as error:
            before, noise = noise, error.size if isinstance(error, Futile) else inf
            if (halvings := halvings + 1) <= _HALVINGS and not GAIN * before < noise < inf:
                logger.info("halving the piece: %s", error)
                continue
            ahead = float(c + _AHEAD * (end - leg[0]))
            if not isinstance(error, Stopped) and (cause := obstacle(wave, ahead, lines)):
                raise NotProved(f"{str(error).partition('; ')[0]}. Just ahead, {cause}") from None
            raise
        proofs.append(piece)
        wave, c = last, there


@rigorous()
def prove_leg(request: Request, home: Series, leg: Leg, stretch: Stretch) -> None:
    """Follow the wave of the starting problem to a leg, and fill its stretch as far as it can be proved."""
    try:
        with within_memory(request):
            _pieces(request, home, leg, stretch.proofs)
    except (NotProved, InputError) as error:
        values = [value for proof in stretch.proofs for value in proof.parts[0].problem.values]
        reached = min([leg[0], *values], key=lambda value: abs(leg[1] - value))
        stretch.cause = f"It stopped at {request.problem.parameter} = {to_text(reached)}: {error}"


@rigorous()
def join(request: Request, stretches: Sequence[Stretch]) -> Certificate:
    """Join one stretch for each leg into the certificate of the whole range, or raise Incomplete."""
    proofs: list[Proof] = []
    causes: dict[bool, str] = {}
    for (start, end), stretch in zip(legs(request), stretches, strict=True):
        if (upward := start < end) in causes:
            continue
        try:
            if stretch.proofs:
                _joined(request, [*proofs, *stretch.proofs])
                proofs += stretch.proofs
            if stretch.cause:
                causes[upward] = stretch.cause
        except NotProved as error:
            causes[upward] = f"It stopped at {request.problem.parameter} = {to_text(start)}: {error}"
    certificate = certified(request, proofs)
    if causes or not certificate or certificate.problem != request.problem:
        raise Incomplete(certificate, list(causes.values()))
    return certificate


def prove_branch(request: Request, home: Series) -> Certificate:
    """Prove the legs one after the other. In each direction, the first that stops short is the last."""
    stretches, itinerary = {leg: Stretch() for leg in legs(request)}, Itinerary(request)
    stopped = set()
    try:
        for leg, stretch in stretches.items():
            if (upward := leg[0] < leg[1]) not in stopped:
                prove_leg(request, home, leg, stretch)
                itinerary.passed(leg, not stretch.cause)
                if stretch.cause:
                    stopped.add(upward)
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
