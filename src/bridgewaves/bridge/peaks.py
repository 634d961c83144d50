"""Where the peaks of a wave should be, and whether they are there."""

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
from bridgewaves.numerics.fast import mesh_for
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.search.continuation import carried
from bridgewaves.search.newton import NotFound, solved
from bridgewaves.search.shapes import edge, fine_values


class OtherWave(NotFound):
    """The search reached a wave that was not asked for."""

    def __init__(self, failure: str, cause: str) -> None:
        super().__init__(f"{failure}: {cause}")
        self.cause = cause


def _padded(line: Array, mirrored: bool) -> Array:
    """Add a neighbour at each end of half a period of an even function, or of one whole period."""
    return np.pad(line, 1, mode="reflect" if mirrored else "wrap")


def troughs(line: Array, mirrored: bool = True) -> tuple[Integers, Array]:
    """The indices and values of the local minima, deepest first."""
    padded = _padded(line, mirrored)
    (found,) = np.nonzero((line <= padded[:-2]) & (line < padded[2:]))
    order = found[np.argsort(line[found])]
    return order, line[order]


def located(line: Array, step: float, mirrored: bool = True) -> tuple[Array, Array]:
    """The positions and values of the troughs of a function, deepest first, from values `step` apart."""
    index, depth = troughs(line, mirrored)
    padded = _padded(line, mirrored)
    slope, bend = (padded[index + 2] - padded[index]) / 2, padded[index + 2] + padded[index] - 2 * depth
    where, depth = step * (index - slope / bend), depth - slope**2 / (2 * bend)
    return where[depth.argsort()], np.sort(depth)


def on_the_axis(wave: Series, mesh: int) -> Array:
    """u on the x₁ axis at steps of L₁/mesh: on [0, L₁] if it is mirrored, and otherwise on [−L₁, L₁)."""
    line = wave.on_axis(mesh)
    return line if is_mirrored(wave.cell) else line[:-1]


def troughs_of(wave: Series, near: Sequence[float] = (0,)) -> tuple[Array, Array]:
    """The troughs of a series along the x₁ axis. If it is not mirrored, they are in the period around `near`."""
    mesh, length = max(mesh_for(wave.shape, 4, wave.symmetry)[0], 400), wave.lengths[0]
    where, depths = located(on_the_axis(wave, mesh), length / mesh, is_mirrored(wave.cell))
    if is_mirrored(wave.cell):
        return where, depths
    middle = (near[0] + near[-1]) / 2
    return (where - middle) % (2 * length) + middle - length, depths


def miss(where: Array, wanted: Sequence[float], mirrored: bool = True) -> float:
    """How far the deepest troughs, or the gaps between them, are from those asked for."""
    if len(where) < len(wanted):
        return np.inf
    errors = np.sort(where[: len(wanted)]) - wanted
    return float(max(abs(errors).max(), abs(families.gaps(errors, mirrored)).max(initial=0)))


@cache
def line_depth(c: Fraction) -> float:
    """u(0) of the one-peak wave on the line."""
    start = max(c, HOME)
    line = Problem.of(c=start, L=round(20 / np.sqrt(2 - float(start) ** 2) * families.widening(float(c))))
    return float(troughs_of(carried(solved(envelope(line, -1)), line.at(c)))[1][0])


def report(request: Request, wave: Series) -> str:
    """Say where the troughs that answer the request are, and how deep."""
    wanted = positions(request, wave.lengths[0])
    where, depths = (values[: len(wanted)] for values in troughs_of(wave, wanted))
    return "troughs at x1 = " + ", ".join(f"{x:.2f} (u = {u:.4g})" for x, u in sorted(zip(where, depths)))


def _ripples(where: Array, depths: Array, count: int, share: float, enough: float) -> str | None:
    """Near c = √2 depth alone does not tell peaks from ripples, so each trough is also held against its neighbours."""
    order = where.argsort()
    x, u, asked = where[order], np.pad(depths[order], 1), np.pad(order < count, 1)
    for k in range(1, len(u) - 1):
        if asked[k] and any(asked[j] and not u[k] < max(share * u[j], enough) for j in (k - 1, k + 1)):
            return f"its trough at x1 = {x[k - 1]:.1f} is only a ripple of its neighbour"
        if not asked[k] and u[k] <= min(u[k - 1], u[k + 1], depths[count - 1] / 2):
            return f"it has another packet at x1 = {x[k - 1]:.1f}"
    return None


def check_family(request: Request, wave: Series) -> None:
    """Refuse a wave whose deepest troughs are not those asked for, or that is not localized across its path."""
    problem, length = wave.cell, wave.lengths[0]
    if not (wanted := positions(request, length)):
        return
    count, c = len(wanted), float(problem.speeds[0])
    where, depths = troughs_of(wave, wanted)
    found, last = np.sort(where[:count]), depths[:count].max(initial=-np.inf)
    # The peaks of a family are alike. Others differ tenfold, so they are measured against a single peak.
    unequal = request.peaks and not families.is_lone(wanted, is_mirrored(problem))
    single = DEEPER[problem.dimension - 1] * line_depth(problem.speeds[0]) if unequal else None
    peak = np.clip(last, 1.1 * single, single) if single else last
    if not families.is_placed(request, found, length, c):
        cause = f"its deepest troughs are at x1 = {', '.join(f'{x:.1f}' for x in found)}"
    elif not (last < min(depths[0] / 2, 0) or (single and last < ripple(c) * single)):
        cause = "it has too few deep troughs"
    elif len(depths) > count and depths[count] < ripple(c) * peak:
        cause = f"it has another deep trough at x1 = {where[count]:.1f}"
    elif fault := _ripples(where, depths, count, ripple(c), ripple(c) * (single or -np.inf)):
        cause = fault
    elif (across := range(1, problem.dimension)) and edge(fine_values(wave), across) > -LOCALIZED * depths[0]:
        cause = "it is not localized across its path"
    else:
        return
    raise OtherWave(f"the wave found at c = {c:g} is not of the kind {request.kind}", cause)
