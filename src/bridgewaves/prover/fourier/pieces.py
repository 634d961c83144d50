"""Cut one piece of a branch into enough segments for its bounds."""

from dataclasses import replace
from fractions import Fraction
from math import ceil, sqrt

from bridgewaves.balls.rounding import rigorous
from bridgewaves.proof.branch.piece import Piece
from bridgewaves.proof.radii import Radii, TooLarge
from bridgewaves.proof.terms import Bounds, Term, total
from bridgewaves.prover.fourier.attempts import sharp_enough
from bridgewaves.search.newton import NotFound

_MAX_SEGMENTS = 120
_Z_AIM, _Z_MOST, _Z_AT_NODES = 0.8, 0.85, 0.7  # what the segments aim at; the most in all, and at the nodes
_Y_SHARE, _SPARE = 0.8, 1.08  # of what the radius allows for Y; and of the segments that seem to be needed
_FIRST = 4  # segments in the first attempt on a range of speeds, if c² doubles on it
_BETWEEN = (Term.Z_DRIFT, Term.Z_BEND)


def _parts_of_z(bounds: Bounds) -> tuple[float, float]:
    """What Z is at the nodes, and what it gains between them."""
    between = sum(float(bounds.Z[term]) for term in _BETWEEN)
    return float(total(bounds.Z)) - between, between


@rigorous()
def with_enough_segments(piece: Piece, radius: Fraction) -> tuple[Piece, Radii]:
    """Start with few segments. Their terms shrink like 1/segments², which tells how many are needed."""
    low, high = piece.problem.values
    segments = (
        ceil(_FIRST * ((high / low) ** piece.problem.power - 1)) if piece.problem.parameter == "c" else 1
    )
    while segments <= _MAX_SEGMENTS:
        piece = replace(piece, sweep=replace(piece.sweep, segments=segments))
        bounds = piece.bounds()
        at_nodes, between = _parts_of_z(bounds)
        if at_nodes > _Z_AT_NODES:
            terms = {term: size for term, size in bounds.Z.items() if term not in _BETWEEN}
            raise TooLarge("Z at the nodes is too large", terms)
        if total(bounds.Y) > float(radius) * (1 - _Z_MOST) * _Y_SHARE:
            # The residual of a piece is enclosed around 0, so all of it is in Y_RADIUS; a better ā is what helps.
            terms = {Term.Y_BLOCK: bounds.Y[Term.Y_RADIUS], Term.Y_TAIL: bounds.Y[Term.Y_TAIL]}
            raise TooLarge("Y is too large for the radius", terms)
        if at_nodes + between <= _Z_MOST:
            return piece, sharp_enough(bounds, None)
        segments = max(segments + 1, ceil(_SPARE * segments * sqrt(between / (_Z_AIM - at_nodes))))
    raise NotFound("the inverse of the Jacobian grows too fast")
