"""Cut the range of a parameter into legs, whose proofs do not depend on each other and can run side by side."""

from fractions import Fraction
from itertools import pairwise
from math import ceil, floor
from typing import NamedTuple

from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.entries.request import Request
from bridgewaves.problem.exact import round_up

_LEAST_WIDTH, _MOST_LEGS = Fraction(1, 20), 20


class Leg(NamedTuple):
    """A part of the range. Its start is the end that is nearer to the value at which the wave is first found."""

    start: Fraction
    end: Fraction

    @property
    def is_upward(self) -> bool:
        """Whether the parameter grows along the leg. A failure ends only the legs of its own direction."""
        return self.start < self.end


def legs(request: Request) -> list[Leg]:
    """Return the legs that lead down from the starting value, and then those that lead up. One wave has none."""
    if not request.problem.is_branch:
        return []
    low, high = request.problem.values
    (first,) = experience_of(request).starting_problem().values
    width = max(_LEAST_WIDTH, round_up((high - low) / _MOST_LEGS, 1))
    marks = {low, first, high} | {k * width for k in range(ceil(low / width), floor(high / width) + 1)}
    down = sorted((value for value in marks if value <= first), reverse=True)
    up = sorted(value for value in marks if value >= first)
    return [Leg(*ends) for ends in (*pairwise(down), *pairwise(up))]
