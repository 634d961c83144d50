"""What a certificate claims of the values of its solution: the key `properties`.

`establish_all` proves such claims for a new certificate, and the two `confirm` functions check those of a file.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated

from pydantic import AfterValidator, Field, StrictInt

from bridgewaves.balls.basis import EVEN, NONE, Parity
from bridgewaves.balls.rounding import rigorous
from bridgewaves.certificate.unknowns import Unknown
from bridgewaves.certificate.validation import Model, Real
from bridgewaves.problem.exact import round_down, round_up, to_text
from bridgewaves.proof.properties.solution import Interval
from bridgewaves.runtime.errors import InputError, NotProved

_RULE_FOR_POSITIONS = (
    "a position is a fraction of L from 0 to 1, with at most six decimals; from -1, if its axis is not even"
)


def _checked_interval(ends: Interval) -> Interval:
    if not ends[0] <= ends[1]:
        raise InputError("the lower end of an interval comes first")
    return ends


def _checked_position(x: Fraction) -> Fraction:
    if not (-1 <= x <= 1 and x.denominator <= 10**6):
        raise InputError(_RULE_FOR_POSITIONS)
    return x


def _checked_bound(x: Fraction) -> Fraction:
    if not x >= 0:
        raise InputError("a bound on |u| is not negative")
    return x


Ends = Annotated[tuple[Real, Real], AfterValidator(_checked_interval)]
"""The two ends of an interval."""
Position = Annotated[Real, AfterValidator(_checked_position)]
"""A coordinate x_i, as a fraction of the half width L_i."""
Axis = Annotated[StrictInt, Field(ge=1, le=3)]
"""An axis, counted from 1."""


class Line(Model):
    """|u − u_*| ≤ bound wherever x_axis = at · L_axis, where u_* is the background."""

    axis: Axis
    at: Position
    bound: Annotated[Real, AfterValidator(_checked_bound)]


class Peaks(Model):
    """Each period has at least `count` separate regions where u < level.

    The witnesses are values of x₁: wells, where u is below the level on the x₁ axis, and walls, where it is above.
    """

    count: Annotated[StrictInt, Field(ge=1, le=128)]
    level: Real
    wells: Annotated[tuple[Position, ...], Field(max_length=64)]
    walls: Annotated[tuple[Position, ...], Field(max_length=65)]


class Asymmetry(Model):
    """u − u_* is neither even nor odd in x_axis about any point. The witness is a line along it, `through` a point."""

    axis: Axis
    through: Annotated[tuple[Position, ...], Field(min_length=1, max_length=3)]


class Properties(Model):
    """Facts about one unknown u of the true solution; on a branch, at every value of the parameter."""

    origin: Ends
    """Encloses u(0)."""
    minimum: Ends
    maximum: Ends
    depends_on: Annotated[tuple[Axis, ...], Field(max_length=3)]
    """The variables in which u is not constant. Only an unknown of a system may have none."""
    lines: Annotated[tuple[Line, ...], Field(max_length=64)]
    peaks: Peaks | None = None
    asymmetric: Annotated[tuple[Asymmetry, ...], Field(min_length=1, max_length=3)] | None = None


def check_positions(claims: Properties, symmetry: Parity) -> None:
    """Refuse positions and witnesses that the axes of the problem do not have, before any is evaluated."""
    positions = [(line.axis - 1, line.at) for line in claims.lines]
    if claims.peaks:
        positions += [(0, x) for x in (*claims.peaks.wells, *claims.peaks.walls)]
    for witness in claims.asymmetric or ():
        if len(witness.through) != len(symmetry) or symmetry[witness.axis - 1 : witness.axis] != (NONE,):
            raise InputError(
                "properties.asymmetric: it needs an axis without symmetry, and a point of the window"
            )
        positions += enumerate(witness.through)
    if any(x < 0 and symmetry[axis : axis + 1] == (EVEN,) for axis, x in positions):
        raise InputError(f"properties: {_RULE_FOR_POSITIONS}")


def _enclosures(solution: Unknown) -> dict[str, Interval]:
    """Enclose u(0) and the extremes of u, under the names of their keys."""
    origin = solution.values(dict.fromkeys(range(solution.dimension), Fraction(0)))
    return {"origin": origin, "minimum": solution.minimum(), "maximum": solution.maximum()}


def _bound_on_line(solution: Unknown, axis: int, at: Fraction) -> Fraction:
    """Bound |u − u_*| where x_axis = at · L_axis. The axis is counted from 1."""
    return solution.distance_from_background({axis - 1: at})


def outward(low: Fraction, high: Fraction) -> Interval:
    """Widen an interval a little, so that other rounding errors stay inside it, and end it on short decimals."""
    size = max(abs(low), abs(high))
    slack = min((high - low) / 16, size / 1000) + size / 10**14
    digits = 3 + len(str(int(size / (high - low + slack))))
    return round_down(low - slack, digits), round_up(high + slack, digits)


def establish_all(
    solutions: Sequence[Unknown],
    lines: Sequence[tuple[int, Fraction]],
    peaks: Peaks | None,
    asymmetric: Sequence[Asymmetry] = (),
) -> tuple[Properties, tuple[Properties, ...]]:
    """Return the properties of the first unknown and those of the others. The peaks are proposed for the first."""
    first = establish(solutions[0], lines, peaks, asymmetric)
    others = tuple(establish(solution, lines, None, asymmetric) for solution in solutions[1:])
    if not any(claims.depends_on for claims in (first, *others)):
        raise NotProved("the ball may contain u = 0 or another constant, so it is not a wave")
    return first, others


@rigorous()
def establish(
    solution: Unknown,
    lines: Sequence[tuple[int, Fraction]],
    peaks: Peaks | None,
    asymmetric: Sequence[Asymmetry] = (),
) -> Properties:
    """Prove the properties of one unknown, with bounds on the given lines.

    The count of peaks is a proposal, which must hold. Of the proposed asymmetries, those that hold are kept.
    """
    axes = tuple(axis + 1 for axis in range(solution.dimension) if solution.depends_on(axis))
    _confirm_peaks(solution, peaks)
    sizes = [round_up(_bound_on_line(solution, *line) * Fraction(101, 100), 2) for line in lines]
    return Properties(
        **{name: outward(*ends) for name, ends in _enclosures(solution).items()},
        depends_on=axes,
        lines=tuple(Line(axis=axis, at=at, bound=size) for (axis, at), size in zip(lines, sizes)),
        peaks=peaks,
        asymmetric=tuple(x for x in asymmetric if solution.is_asymmetric(x.axis - 1, x.through)) or None,
    )


def _confirm_peaks(solution: Unknown, peaks: Peaks | None) -> None:
    """Refuse unless the witnesses show as many regions as are claimed."""
    if peaks and not (count := solution.regions_below(peaks.level, peaks.wells, peaks.walls)) >= peaks.count:
        raise NotProved(f"properties.peaks claims {peaks.count} regions, but its witnesses show {count}")


@rigorous()
def confirm_wave(solution: Unknown, claims: Properties) -> None:
    """Refuse unless the solution depends on the variables claimed, so that the ball holds no constant."""
    if any(axis > solution.dimension for axis in (*claims.depends_on, *(line.axis for line in claims.lines))):
        raise NotProved("the properties name an axis that the problem does not have")
    for axis in claims.depends_on:
        if not solution.depends_on(axis - 1):
            raise NotProved(
                f"properties.depends_on does not follow: the ball holds functions constant in x{axis}"
            )


@rigorous()
def confirm_values(solution: Unknown, claims: Properties) -> None:
    """Refuse unless every claim about the values of u follows."""
    for name, (low, high) in _enclosures(solution).items():
        stated = getattr(claims, name)
        if not (stated[0] <= low and high <= stated[1]):
            found = f"[{to_text(round_down(low, 15))}, {to_text(round_up(high, 15))}]"
            raise NotProved(f"properties.{name} does not contain the recomputed enclosure {found}")
    for line in claims.lines:
        if not (size := _bound_on_line(solution, line.axis, line.at)) <= line.bound:
            found = to_text(round_up(size, 4))
            raise NotProved(
                f"properties.lines: the bound on axis {line.axis} is below the recomputed {found}"
            )
    _confirm_peaks(solution, claims.peaks)
    for witness in claims.asymmetric or ():
        if not solution.is_asymmetric(witness.axis - 1, witness.through):
            raise NotProved(f"properties.asymmetric does not follow: u may have a mirror in x{witness.axis}")
