"""Check that the pieces of a branch cover its range. Each piece proves nothing beyond its own ends."""

from collections.abc import Sequence

from bridgewaves.problem.exact import to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import NotProved


def check_cover(problem: Problem, pieces: Sequence[Problem]) -> None:
    """Refuse unless the pieces cover the problem's range end to end."""
    ends = [problem.values[0], *(c for piece in pieces for c in piece.values), problem.values[1]]
    for left, right in zip(ends[::2], ends[1::2]):
        if left != right:
            raise NotProved(
                f"the pieces do not cover the range: {problem.parameter} = {to_text(left)} "
                f"is followed by {to_text(right)}"
            )
