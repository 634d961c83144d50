"""Find the troughs of a wave of the bridge, and check that they are those asked for.

The bridge's peaks point downward, so a peak is a deep trough. A wave is `mirrored` if it is even in x₁: then only
x₁ ≥ 0 is looked at.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import Integers
from bridgewaves.bridge import families
from bridgewaves.bridge.families import DEEPER, HOME, LOCALIZED, is_mirrored, positions, ripple
from bridgewaves.bridge.guesses import envelope
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.search.continuation import carried
from bridgewaves.search.newton import NotFound, solved
from bridgewaves.search.profiles import edge_height, fine_steps, fine_values

_LINE_WIDTH = 20
"""Over √(2 − c²), a half period on which one peak is as it is on the line."""


class OtherWave(NotFound):
    """The search reached a wave that was not asked for.

    `cause` says how it differs. It is kept apart for the message that lists what each route of the search led to.
    """

    def __init__(self, failure: str, cause: str) -> None:
        super().__init__(f"{failure}: {cause}")
        self.cause = cause


def _padded(line: Array, mirrored: bool) -> Array:
    """Give each end of the values its outer neighbour. They span half a period if mirrored, and else a whole one.

    Then a trough at an end is found like any other.
    """
    return np.pad(line, 1, mode="reflect" if mirrored else "wrap")


def troughs(line: Array, mirrored: bool = True) -> tuple[Integers, Array]:
    """Return the indices and the values of the local minima, deepest first."""
    padded = _padded(line, mirrored)
    (found,) = np.nonzero((line <= padded[:-2]) & (line < padded[2:]))
    order = found[np.argsort(line[found])]
    return order, line[order]


def located_troughs(line: Array, step: float, mirrored: bool = True) -> tuple[Array, Array]:
    """Return the positions and depths of the troughs, deepest first, from values that lie `step` apart from 0 on.

    Each is the vertex of the parabola through three values. A mesh alone would place a trough only to within a step.
    """
    index, depth = troughs(line, mirrored)
    padded = _padded(line, mirrored)
    slope, curvature = (padded[index + 2] - padded[index]) / 2, padded[index + 2] + padded[index] - 2 * depth
    where, depth = step * (index - slope / curvature), depth - slope**2 / (2 * curvature)
    return where[depth.argsort()], np.sort(depth)


def on_the_axis(wave: Series, mesh: int) -> Array:
    """Return u on the x₁ axis at steps of L₁/mesh: on [0, L₁] if it is mirrored, and otherwise on [−L₁, L₁)."""
    line = wave.on_axis(mesh)
    return line if is_mirrored(wave.cell) else line[:-1]


def troughs_of(wave: Series, near: Sequence[float] = (0,)) -> tuple[Array, Array]:
    """Return the positions and depths of a wave's troughs on the x₁ axis, deepest first.

    If the wave is not mirrored, they are taken from the period that is centred on the positions `near`, so that they
    can be compared with those.
    """
    mesh, length = fine_steps(wave), wave.lengths[0]
    where, depths = located_troughs(on_the_axis(wave, mesh), length / mesh, is_mirrored(wave.cell))
    if is_mirrored(wave.cell):
        return where, depths
    middle = (near[0] + near[-1]) / 2
    return (where - middle) % (2 * length) + middle - length, depths


def misplacement(where: Array, wanted: Sequence[float], mirrored: bool = True) -> float:
    """Return how far the first troughs in `where`, or the gaps between them, are at most from those wanted.

    The search ranks its candidates by it.
    """
    if len(where) < len(wanted):
        return np.inf
    errors = np.sort(where[: len(wanted)]) - wanted
    return float(max(abs(errors).max(), abs(families.gaps(errors, mirrored)).max(initial=0)))


@cache
def line_depth(c: Fraction) -> float:
    """Find the one-peak wave on the line at this speed, and return its least value.

    It is the scale by which a peak is told from a ripple.
    """
    start = max(c, HOME)
    half_period = _LINE_WIDTH / np.sqrt(2 - float(start) ** 2) * families.widening(float(c))
    line = Problem.of(c=start, L=round(half_period))
    return float(troughs_of(carried(solved(envelope(line, -1)), line.at(c)))[1][0])


def report(request: Request, wave: Series) -> str:
    """Return a line for the log that says where the troughs that answer the request are, and how deep."""
    wanted = positions(request, wave.lengths[0])
    where, depths = (values[: len(wanted)] for values in troughs_of(wave, wanted))
    return "troughs at x1 = " + ", ".join(f"{x:.2f} (u = {u:.4g})" for x, u in sorted(zip(where, depths)))


def _ripple_fault(where: Array, depths: Array, count: int, share: float, enough: float) -> str | None:
    """Say why the `count` deepest troughs are not the wave's peaks, judged by their neighbours; None if they are.

    Near c = √2 a wave is a packet with many ripples, and depth alone does not tell them from peaks. Of two
    neighbouring peaks, each must be deeper than `share` times the other, or than the value `enough`. No other
    trough may be the deepest of a packet of its own.
    """
    order = where.argsort()
    x, u, asked = where[order], np.pad(depths[order], 1), np.pad(order < count, 1)
    for k in range(1, len(u) - 1):
        if asked[k] and any(asked[j] and not u[k] < max(share * u[j], enough) for j in (k - 1, k + 1)):
            return f"its trough at x1 = {x[k - 1]:.1f} is only a ripple of its neighbour"
        if not asked[k] and u[k] <= min(u[k - 1], u[k + 1], depths[count - 1] / 2):
            return f"it has another packet at x1 = {x[k - 1]:.1f}"
    return None


def check_family(request: Request, wave: Series) -> None:
    """Raise OtherWave unless the deepest troughs are those asked for, and the wave is localized across its path.

    Newton's method may converge to any wave, and a proof of that one would bear the wrong name.
    """
    problem, length = wave.cell, wave.lengths[0]
    if not (wanted := positions(request, length)):
        return
    count, c = len(wanted), float(problem.speeds[0])
    where, depths = troughs_of(wave, wanted)
    found, shallowest = np.sort(where[:count]), depths[:count].max(initial=-np.inf)
    # The peaks of a family are alike. Others differ tenfold, so they are measured against a single peak.
    unequal = request.peaks and not families.is_lone(wanted, is_mirrored(problem))
    lone_depth = DEEPER[problem.dimension - 1] * line_depth(problem.speeds[0]) if unequal else None
    reference_depth = np.clip(shallowest, 1.1 * lone_depth, lone_depth) if lone_depth else shallowest
    if not families.is_placed(request, found, length, c):
        cause = f"its deepest troughs are at x1 = {', '.join(f'{x:.1f}' for x in found)}"
    elif not (shallowest < min(depths[0] / 2, 0) or (lone_depth and shallowest < ripple(c) * lone_depth)):
        cause = "it has too few deep troughs"
    elif len(depths) > count and depths[count] < ripple(c) * reference_depth:
        cause = f"it has another deep trough at x1 = {where[count]:.1f}"
    elif fault := _ripple_fault(where, depths, count, ripple(c), ripple(c) * (lone_depth or -np.inf)):
        cause = fault
    elif (across := range(1, problem.dimension)) and edge_height(
        fine_values(wave), across
    ) > -LOCALIZED * depths[0]:
        cause = "it is not localized across its path"
    else:
        return
    raise OtherWave(f"the wave found at c = {c:g} is not of the kind {request.kind}", cause)
