"""Cover one leg of a branch with pieces, by either method. A piece that fails is halved."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from bridgewaves.certificate.proof import Proof
from bridgewaves.certificate.stability.claims import summary
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import to_text
from bridgewaves.prover.failures import MOST_LEFT_OF_ERROR, Futile
from bridgewaves.prover.legs import Leg
from bridgewaves.prover.loop import Outcome, pursue
from bridgewaves.prover.method import method_for
from bridgewaves.runtime.errors import NotProved
from bridgewaves.search.continuation import Stopped, stepped_to_cell
from bridgewaves.search.obstacles import obstacle

_MOST_HALVINGS = 5
_HALVINGS_FOR_A_VERDICT = 2
"""So many halvings may be spent on a piece that is proved, but whose stability is not decided."""
_LOOK_AHEAD = Fraction(1, 4)
"""After the last failure, a fold or a bifurcation is looked for within this share of the leg."""
_PIECEWISE_FORMAT = 3
"""The first format in which each piece has its own bounds."""


def joined(request: Request, proofs: Sequence[Proof]) -> Proof:
    """Return one proof for adjacent pieces, with what holds of their stability, or raise NotProved.

    The pieces get common bounds if the theorem holds with those and the file can then have an older format. The oldest
    format that suffices is preferred, since earlier releases can read it too.
    """
    proofs = sorted(proofs, key=lambda proof: proof.parts[0].problem.values)
    claims = [proof.stability for proof in proofs if proof.stability]
    stability = summary(claims) if claims else None
    with suppress(NotProved):
        whole = replace(proofs[0].joined(proofs), stability=stability)
        if whole.format < _PIECEWISE_FORMAT:
            return _checked(request, whole)
    return _checked(request, replace(proofs[0].piecewise(proofs), stability=stability))


def _checked(request: Request, whole: Proof) -> Proof:
    """Return the proof if its pieces belong to one branch, and have the radius that the request asks for."""
    whole.check_joins()
    if request.radius and not (radius := whole.radii.r_min) <= request.radius:
        raise NotProved(f"radius <= {to_text(request.radius)} fails: the radius is {to_text(radius)}")
    return whole


@dataclass(frozen=True)
class PieceFailed:
    """The diagnosis of a piece that was not found, not proved, not decided or not joined."""

    error: NotProved

    @property
    def cause(self) -> str:
        return f"{self.error}. The piece is halved"


def next_halvings(halvings: int, diagnoses: Sequence[PieceFailed]) -> int | NotProved:
    """Plan a piece of half the width, unless it is too short already, or the last halving left its rounding errors."""
    *earlier, last = (diagnosis.error for diagnosis in diagnoses)
    before = earlier[-1] if earlier else None
    has_stalled = (
        isinstance(before, Futile)
        and isinstance(last, Futile)
        and last.size > MOST_LEFT_OF_ERROR * before.size
    )
    return last if has_stalled or halvings >= _MOST_HALVINGS else halvings + 1


@dataclass(frozen=True)
class _Front:
    """How far a leg is covered: the value of the parameter, the rough wave there, and the halvings so far."""

    value: Fraction
    wave: Series
    halvings: int


def _next_piece(request: Request, leg: Leg, front: _Front, proofs: Sequence[Proof]) -> tuple[Proof, _Front]:
    """Prove the piece that adjoins the earlier `proofs` at the front. Return it with the new front."""
    method, problem = method_for(request), request.problem

    def attempt(halvings: int) -> Outcome[tuple[Proof, _Front], PieceFailed]:
        value = front.value + (leg.end - leg.start) / 2**halvings
        try:
            wave = stepped_to_cell(front.wave, method.cell(problem.at(value)), request.open_axes)
            experience_of(request).check_followed(wave)
            ends = (front.wave, wave) if leg.is_upward else (wave, front.wave)
            piece = method.prove_piece(problem.at(*sorted((front.value, value))), ends)
            if piece.stability and piece.stability.reason and halvings < _HALVINGS_FOR_A_VERDICT:
                raise NotProved(piece.stability.reason)
            joined(request, [*proofs, piece])
        except NotProved as error:
            return Outcome(diagnosis=PieceFailed(error.with_traceback(None)))  # the frames hold large arrays
        return Outcome((piece, _Front(value, wave, halvings)))

    try:
        return pursue(front.halvings, attempt, next_halvings)
    except Stopped:  # the search has already said what is in the way
        raise
    except NotProved as error:
        ahead = float(front.value + _LOOK_AHEAD * (leg.end - leg.start))
        if cause := obstacle(front.wave, ahead, request.open_axes):
            failure, _, _advice = str(error).partition("; ")
            raise NotProved(f"{failure}. Just ahead, {cause}") from None
        raise


def cover(request: Request, rough: Series, leg: Leg, proofs: list[Proof]) -> None:
    """Follow a rough wave to a leg, and append the leg's pieces to `proofs`, which keeps them if a later one fails."""
    start = method_for(request).cell(request.problem.at(leg.start))
    front = _Front(leg.start, stepped_to_cell(rough, start, request.open_axes), halvings=0)
    while front.value != leg.end:
        piece, front = _next_piece(request, leg, front, proofs)
        proofs.append(piece)
