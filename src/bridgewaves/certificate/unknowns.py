"""From the variables of a proof to the user's: u_j = u_*j + s_j w_j, and p_i = p̄_i + t_i π_i.

A proof is about w and π, in which the background is 0 and all unknowns have like sizes. A theorem is about u and p.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from bridgewaves.balls.rounding import lower, rigorous, upper
from bridgewaves.problem.exact import interval_text, round_down, round_up, to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.properties.extrema import Point
from bridgewaves.proof.properties.solution import Interval, Solution
from bridgewaves.runtime.errors import NotProved, require


@dataclass(frozen=True)
class Unknown(Solution):
    """One of the user's unknowns, u = background + scale · w, where w is a component of the proof's solution.

    It answers the questions of a `Solution` for u, so that the properties are claimed in the user's units.
    """

    component: Solution
    scale: Fraction
    background: Interval

    @classmethod
    @rigorous()
    def of(cls, component: Solution, problem: Problem, index: int) -> "Unknown":
        """Return the unknown with this index, given the solution's component with the same index."""
        limit = to_arb(problem.background[index])
        background = Fraction(lower(limit)), Fraction(upper(limit))
        w = component
        return cls(w.families, w.radius, w, problem.scales[index], background, symmetry=w.symmetry)

    def _unscaled(self, ends: Interval) -> Interval:
        """Turn an enclosure of a value of w into one of u."""
        return self.background[0] + self.scale * ends[0], self.background[1] + self.scale * ends[1]

    def values(self, fixed: Mapping[int, Fraction]) -> Interval:
        return self._unscaled(self.component.values(fixed))

    def minimum(self) -> Interval:
        return self._unscaled(self.component.minimum())

    def maximum(self) -> Interval:
        return self._unscaled(self.component.maximum())

    def distance_from_background(self, fixed: Mapping[int, Fraction]) -> Fraction:
        """Bound |u − background| on the set on which `values` encloses u."""
        return self.scale * max(map(abs, self.component.values(fixed)))

    def depends_on(self, axis: int) -> bool:
        return self.component.depends_on(axis)

    def is_asymmetric(self, axis: int, through: Point) -> bool:
        """Whether u − background is surely neither even nor odd about any point of a free axis."""
        return self.component.is_asymmetric(axis, through)


@dataclass(frozen=True)
class SolvedParameter:
    """A parameter that was solved for. Its true value lies in `enclosure`."""

    name: str
    enclosure: Interval


def solved_parameters(
    problem: Problem, r: Fraction, stated: Mapping[str, Interval] | None = None
) -> tuple[SolvedParameter, ...]:
    """Enclose each parameter of `solve_for` and `fold` by Theorem P of parameters.md, which gives |π| ≤ r.

    Enclosures that a file has `stated` are kept, and refused unless they follow.
    """
    names, guesses = problem.parameters.solved, problem.parameters.guesses
    require(stated is None or set(stated) == set(names), "that solved lists the names in solve_for and fold")
    scales, found = dict(zip(guesses, problem.parameter_scales, strict=True)), []
    for name in names:
        low, high = guesses[name] - scales[name] * r, guesses[name] + scales[name] * r
        enclosure = _rounded_outward(low, high)
        if stated is not None:
            if not (stated[name][0] <= low and high <= stated[name][1]):
                raise NotProved(f"solved.{name} does not contain the enclosure {interval_text(enclosure)}")
            enclosure = stated[name]
        found.append(SolvedParameter(name, enclosure))
    return tuple(found)


def _rounded_outward(low: Fraction, high: Fraction) -> Interval:
    """Round the ends of an interval outward, to about three digits beyond those that they share."""
    digits = 3 + len(str(int(max(abs(low), abs(high)) / (high - low))))
    return round_down(low, digits), round_up(high, digits)
