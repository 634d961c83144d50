"""Apply the radii theorem (periodic.md) to the bounds of an attempt, and say what fell short."""

from fractions import Fraction
from math import ceil, inf, sqrt

from bridgewaves.balls.rounding import exact, upper
from bridgewaves.problem.exact import to_text
from bridgewaves.proof.radii import Radii, TooLarge, conclude
from bridgewaves.proof.terms import Bounds, Term, Terms
from bridgewaves.prover.fourier.plan import Bound, BoundTooLarge, Shortfall, TooFewSegments

_NEARLY_ONE = 0.88
"""A larger Z takes the blame for a large radius, which is about Y / (1 − Z)."""
_MOST_Z_AT_NODES, _MOST_Z, _Z_AIM = 0.7, 0.85, 0.8
"""On a piece of a branch: the most that Z may be at the nodes and in all, and what more segments aim at."""
_Y_SHARE = 0.8
"""On a piece, Y may take this share of what the radius allows with the largest Z."""
_SPARE_SEGMENTS = 1.08
_BETWEEN_NODES = (Term.Z_DRIFT, Term.Z_CURVATURE)


def _sizes(terms: Terms) -> dict[Term, float]:
    """Return an upper bound of each term as a float, which is all that the planner needs."""
    return {term: upper(value) for term, value in terms.items()}


def judge_wave(bounds: Bounds, radius: Fraction | None) -> Radii | BoundTooLarge:
    """Return the radii if the theorem holds with at most this radius, and otherwise the diagnosis."""
    try:
        radii = conclude(bounds)
        if not radius or radii.r_min <= radius:
            return radii
        failure = f"radius <= {to_text(radius)} fails: the radius is {to_text(radii.r_min)}"
    except TooLarge as error:
        failure = error.failure
    Z = Bound(_sizes(bounds.Z), _NEARLY_ONE)
    margin = 1 - min(sum(Z.terms.values()), _NEARLY_ONE)
    allowed = min(margin * float(radius or inf), margin**2 / (2 * upper(bounds.W(exact(0)))))
    return BoundTooLarge(failure, Bound(_sizes(bounds.Y), allowed), Z, blames_Z=Z.is_too_large)


def judge_piece(bounds: Bounds, radius: Fraction, segments: int) -> Radii | Shortfall:
    """Return the radii of a piece of a branch, or the diagnosis.

    Pieces share their bounds in a certificate, so Y and Z must each be small enough for the radius.
    """
    of_Y, of_Z = _sizes(bounds.Y), _sizes(bounds.Z)
    between = sum(of_Z.pop(term) for term in _BETWEEN_NODES)
    Z = Bound(of_Z, _MOST_Z_AT_NODES)
    # The residual of a piece is enclosed around 0, so all of it is in Y_RADIUS; a better ū is what helps.
    tail = of_Y.pop(Term.Y_TAIL)
    Y = Bound({Term.Y_BLOCK: sum(of_Y.values()), Term.Y_TAIL: tail}, float(radius) * (1 - _MOST_Z) * _Y_SHARE)
    if Z.is_too_large:
        return BoundTooLarge("Z at the nodes is too large", Y, Z, blames_Z=True)
    if Y.is_too_large:
        return BoundTooLarge("Y is too large for the radius", Y, Z, blames_Z=False)
    at_nodes = sum(of_Z.values())
    if at_nodes + between > _MOST_Z:  # the terms between the nodes fall as 1/segments²
        needed = ceil(_SPARE_SEGMENTS * segments * sqrt(between / (_Z_AIM - at_nodes)))
        return TooFewSegments(max(needed, segments + 1))
    return judge_wave(bounds, None)
