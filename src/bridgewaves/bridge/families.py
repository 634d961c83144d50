"""What a family or a list of peaks asks of a wave: where its deep troughs are, and how shallow the others.

The bridge's peaks point downward, so a peak is a deep trough. The search judges its wave by these rules (peaks.py), and
the audit of the archive judges a certificate by the same (archive/kinds.py).
"""

from collections.abc import Sequence
from fractions import Fraction
from math import cosh, sqrt

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.inputs.entries.keys import COUNTS
from bridgewaves.inputs.entries.request import Request
from bridgewaves.problem.problem import Problem

HOME = Fraction("1.2")
"""A speed at which guesses work."""
SPACING = 7.5
"""The distance between the peaks of a train at that speed."""
RUNG = 1.9
"""The gaps between peaks come in steps of half a wavelength. This is a little over half a step."""
DEEPER = (1, 1.6, 2.5)
"""About how much deeper than on the line a single peak is, by dimension."""
LOCALIZED = 0.7
"""On the far edges across its path, a localized wave is below this share of its depth."""
FAR = 20
"""Between peaks that are further apart, u is small."""
IF_TOO_DEEP = "A faster wave is less deep"
_DEPTHS = {0.2: 11.21, 0.5: 11.73, 0.8: 12.68, 1: 13.68, 1.1: 14.41, 1.2: 15.46, 1.3: 17.19, 1.35: 18.73}
_DEPTHS |= {1.38: 19.97, 1.39: 19.88, 1.4: 18.63, 1.41: 16.93, 1.414: 15.57}
"""At some speeds, the depth of the one-peak wave on the line, times c⁴/√(2 − c²)."""


def is_mirrored(problem: Problem) -> bool:
    """Whether each trough at x₁ ≥ 0 also stands for its mirror image."""
    return 0 not in problem.free


def positions(request: Request, length: float) -> list[float]:
    """Return the values of x₁ at which the request asks for peaks, in a cell of this half period.

    If the peaks are mirrored, only those at x₁ ≥ 0 are listed. The list is empty if the request does not place them.
    """
    if not request.problem.is_bridge:
        return []
    if request.peaks:
        return sorted({float(x) for x in request.peaks})
    if request.family == "one-two-peak":
        half = [0, length - SPACING / 2]
    else:
        count = COUNTS.index(request.family.removesuffix("-peak")) + 1 if request.family else 0
        half = [SPACING * k / 2 for k in range((count + 1) % 2, count, 2)]
    return half if is_mirrored(request.problem) else sorted({*half, *(-x for x in half)})


def is_lone(wanted: Sequence[float], mirrored: bool) -> bool:
    """Whether the positions stand for a single peak. Only several peaks can differ in depth, and need looser rules."""
    return list(wanted) == [0] if mirrored else len(wanted) == 1


def gaps(x: Array, mirrored: bool) -> Array:
    """Return the distances between sorted positions, and of the first from its mirror image.

    Trains with nearly the same positions differ in these, so a list of peaks is judged by them too.
    """
    return np.diff(x, prepend=-x[0]) if mirrored else np.diff(x)


def widening(c: float) -> float:
    """Return how much wider than at HOME the peaks of a slow wave are. The tolerances on their places grow with it."""
    return max(1, float(HOME) / c)


def reach(request: Request, problem: Problem, length: float) -> float:
    """Return about how far from 0 the outermost peak lies, if any. Those of a family move apart as they widen.

    The window must leave room for it.
    """
    outermost = max(map(abs, positions(request, length)), default=0)
    return outermost * widening(float(problem.speeds[0])) if outermost and request.family else outermost


def leeway(x: float, length: float, c: float, mirrored: bool, step: float) -> float:
    """Return how far from x the peak may be that is asked for there. One on a mirror has no room to move.

    `length` is the half period, and positions are known to within `step`.
    """
    if mirrored and not 0 < x < length:
        return 0.1
    return 2.5 + (widening(c) - 1) * (min(x, length - x) if mirrored else abs(x)) + 2 * step


def is_placed(request: Request, found: Array, length: float, c: float, step: float = 0) -> bool:
    """Whether sorted troughs, known to a step, lie where they are asked for. A list of peaks also fixes their gaps."""
    wanted, mirrored = np.array(positions(request, length)), is_mirrored(request.problem)
    slack = [leeway(x, length, c, mirrored, step) for x in wanted]
    if len(found) != len(wanted) or not (abs(found - wanted) <= slack).all():
        return False
    apart, asked = gaps(found, mirrored), gaps(wanted, mirrored)
    are_spaced = (asked - RUNG - step < apart) & (apart < widening(c) * (asked + RUNG) + step)
    return not request.peaks or bool(are_spaced.all())


def ripple(c: float) -> float:
    """Return how deep any other trough may be, as a share of the shallowest peak.

    Near c = √2 a peak is a wave packet, and this is about the value of its envelope at the next trough.
    """
    eps = sqrt(2 - c * c)
    return min(max(0.97, 1 / cosh(2 * eps)), 0.25 + 1 / cosh(4 * eps))


def lone_depth(c: float, dimension: int) -> float:
    """Return about the depth of a single peak, from a table. On the line it is right to 2 %.

    Peaks of unequal depths are measured against it, since none of them can set the scale for the others.
    """
    factor = float(np.interp(c, list(_DEPTHS), list(_DEPTHS.values())))
    return DEEPER[dimension - 1] * factor * sqrt(2 - c * c) / c**4
