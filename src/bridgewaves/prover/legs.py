"""Cut a range into legs, whose proofs do not depend on each other."""

from fractions import Fraction
from itertools import pairwise
from math import ceil, floor

from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.entries.request import Request
from bridgewaves.problem.exact import round_up

Leg = tuple[Fraction, Fraction]
"""A range of the parameter, from its end that is nearer to the starting value."""
_WIDTH, _MOST_LEGS = Fraction(1, 20), 20


def legs(request: Request) -> list[Leg]:
    """In the order down from the starting value and then up from it. A single wave has none."""
    if not request.problem.is_branch:
        return []
    (low, high), (home,) = request.problem.values, experience_of(request).starting_problem().values
    width = max(_WIDTH, round_up((high - low) / _MOST_LEGS, 1))
    marks = {low, home, high} | {k * width for k in range(ceil(low / width), floor(high / width) + 1)}
    down, up = sorted((c for c in marks if c <= home), reverse=True), sorted(c for c in marks if c >= home)
    return [*pairwise(down), *pairwise(up)]
