"""Decide from ā and the radius whether the true solution has the peaks that an entry asks for.

A certificate's `peaks` cannot decide that: its count is a lower bound, at a level of the writer's choice. So u is
enclosed on the x₁ axis, and must have:

- its deepest troughs, the wells, within `leeway` of the positions, each `_LEAST_DEPTH` times as deep as the deepest;
- a negative level, about `ripple` times the shallowest well, that u passes in a separate stretch around each well and
  nowhere else. Of two neighbouring wells each exceeds that share of the other, so a packet's ripples are no peaks;
- no other packet of troughs that is `_LEAST_DEPTH` times as deep as the shallowest well;
- |u| at most `LOCALIZED` times the depth on the far edges across its path.

A list of `peaks` also fixes each gap to within `RUNG`, and a slow wave's may stretch by `widening`. Its wells may be
of unequal depths, so each is measured against a lone peak at that speed, and between two of them u need only rise.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import Integers, Parity, box_in, modes, sines
from bridgewaves.balls.rounding import Array, rigorous, upper
from bridgewaves.balls.transform import TABLE_ERROR, contract, cosine_table, multiplicities, nodes
from bridgewaves.bridge import families
from bridgewaves.bridge.families import LOCALIZED, is_mirrored, positions, ripple
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.request import Request
from bridgewaves.problem.exact import to_arb, to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.contour import interpolation_error
from bridgewaves.proof.properties.extrema import restrict
from bridgewaves.proof.properties.solution import Solution
from bridgewaves.proof.spectral.series import l1
from bridgewaves.runtime.errors import NotProved

_STRIDE = 64
_ROOM = 0.02
"""The search judges ū. Its thresholds are eased by this share, to leave room for the radius."""
_LEAST_DEPTH = 0.5
"""A trough that is shallower than this share of another is no peak of the same family."""
_LONE_MARGIN = 1.1
"""A well of a list that is deeper than this many lone peaks deepens the level no further."""


def _on_mesh(line: Ball, kind: int, k: Integers, mesh: int) -> Ball:
    """Enclose a series at π k / mesh, for consecutive k and an even mesh.

    As cos(x + y) = cos x cos y − sin x sin y, two small tables serve: of a coarse mesh, and of one of its cells.
    """
    (size,), quarter = line.shape, mesh // 2
    angles = np.outer(modes(size, kind), np.r_[:_STRIDE, k[::_STRIDE]])
    angles[sines(size, kind), _STRIDE:] -= quarter
    terms, sums = (line * Ball.exact(multiplicities(line.shape)))[:, None], []
    for head, tail in zip(*cosine_table(np.stack([angles, angles - quarter]), mesh)):
        fine = Ball.exact(head[:, :_STRIDE]) + Ball.exact(tail[:, :_STRIDE]).widened(np.array(TABLE_ERROR))
        sums.append(contract(terms * fine, (head[:, _STRIDE:], tail[:, _STRIDE:])))
    values = sums[0] - sums[1]
    return Ball(values.mid.T.ravel(), values.rad.T.ravel())[: len(k)]


def _along_the_axis(
    a: Ball, radius: Fraction, problem: Problem, length: float, middle: float
) -> tuple[Array, Ball]:
    """Return a mesh of the x₁ axis, and enclose u on it. Between two points, u is above the lesser of their lower ends.

    The mesh covers [0, L₁] if the wave is mirrored, and otherwise the window, or the period around `middle`.
    """
    line = restrict(a, dict.fromkeys(range(1, len(a.shape)), Fraction(0)), problem.symmetry)
    kind = problem.symmetry[:1]
    count = box_in(line.shape, kind)[0] + 1
    mesh = 1 << (max(8 * count, 800) - 1).bit_length()  # few meshes, so their cosines are shared
    sag = interpolation_error(line, (Fraction(1),), (mesh,), kind)
    error = Ball.within(np.array(upper(sag + to_arb(radius))))
    k = nodes(mesh, kind[0])
    if not is_mirrored(problem) and 0 not in problem.unbounded:
        k = k + round(middle / length * mesh)
    return k * length / mesh, _on_mesh(line, kind[0], k, mesh) + error


def _is_small_on_edge(a: Ball, radius: Fraction, symmetry: Parity, axis: int, bound: float) -> bool:
    """Whether |u| ≤ bound where x_axis = L_axis. The ℓ¹ norm mostly shows it, with no search for the extremes."""
    if upper(l1(restrict(a, {axis: Fraction(1)}, symmetry)) + to_arb(radius)) <= bound:
        return True
    ends = Solution([a[..., None]], radius, symmetry=symmetry).values({axis: Fraction(1)})
    return max(map(abs, ends)) <= bound


def _check_places(
    request: Request, x: Array, wells: Integers, wanted: list[float], length: float, c: float
) -> None:
    """The wells are indices of the mesh x."""
    if not families.is_placed(request, x[wells], length, c, x[1] - x[0]):
        raise NotProved(f"its deepest troughs are at x1 = {', '.join(f'{y:.1f}' for y in x[wells])}")
    is_inside = [0 < y < length for y in wanted]
    if is_mirrored(request.problem) and [0 < i < len(x) - 1 for i in wells] != is_inside:
        raise NotProved("a trough is its own mirror image, where two are asked for")


def _confirm(request: Request, a: Ball, radius: Fraction, length: float, c: float) -> None:
    """Refuse unless, on the x₁ axis, u has a trough below a level near each position, and no other below it."""
    problem, wanted = request.problem, positions(request, length)
    x, u = _along_the_axis(a, radius, problem, length, (wanted[0] + wanted[-1]) / 2)
    padded = np.pad(u.mid, 1, mode="reflect")
    (troughs,) = np.nonzero((u.mid <= padded[:-2]) & (u.mid < padded[2:]))
    wells = np.sort(troughs[np.argsort(u.mid[troughs])[: len(wanted)]])
    _check_places(request, x, wells, wanted, length, c)
    low, high = u.lower(), u.upper()
    deepest, shallowest = float(low.min()), float(high[wells].max())
    share = min(ripple(c) + _ROOM, (1 + ripple(c)) / 2)
    level, enough = share * shallowest, -np.inf
    # The peaks of a family are alike. Those of a list differ tenfold, so they are measured against a lone one.
    if unequal := bool(request.peaks) and not families.is_lone(wanted, is_mirrored(problem)):
        lone = -families.lone_depth(c, len(a.shape))
        clipped = float(np.clip(shallowest, _LONE_MARGIN * lone, lone))
        level = max(share * clipped, (1 - _ROOM / 4) * shallowest)
        enough = max(ripple(c) - _ROOM, 2 * ripple(c) - 1) * lone
    if not (shallowest < max((_LEAST_DEPTH - _ROOM) * deepest, enough) and level < -radius):
        raise NotProved("too few of its troughs are surely deep")
    for i, j in pairwise(wells):
        are_alike = max(high[i], high[j]) < max(share * min(low[i], low[j]), enough)
        if not are_alike and not ((i < troughs) & (troughs < j)).any():
            raise NotProved(f"a trough near x1 = {x[j]:.1f} may be only a ripple of its neighbour")
    depths = np.pad(u.mid[troughs], 1)
    deep = min(_LEAST_DEPTH * shallowest, level) if unequal else _LEAST_DEPTH * shallowest
    packets = troughs[depths[1:-1] <= np.minimum(np.minimum(depths[:-2], depths[2:]), deep)]
    if (others := np.setdiff1d(packets, wells)).size:
        raise NotProved(f"it has another packet near x1 = {x[others[0]]:.1f}")
    above = low > level
    stretch = np.cumsum(above)  # constant along each run of points at which u may be below the level
    for i, j in pairwise(wells):  # between the deepest of a list, u need not rise to the level
        if stretch[i] == stretch[j] and not (unequal and low[i:j].max() > high[[i, j]].max()):
            raise NotProved("its troughs are not surely apart")
    stray = ~above & ~np.isin(stretch, stretch[wells])
    others = np.setdiff1d(troughs, wells)
    stray[others] = ~above[others]
    if stray.any():
        raise NotProved(f"it may have another deep trough near x1 = {x[stray.argmax()]:.1f}")
    for axis in range(1, len(a.shape)):
        if not _is_small_on_edge(a, radius, problem.symmetry, axis, -(LOCALIZED + _ROOM) * deepest):
            raise NotProved("it is not surely localized across its path")


@rigorous()
def wrong_kind(entry: Entry, certificate: Certificate) -> str | None:
    """Say why the wave is not shown to have the peaks that the entry asks for. A branch is judged at its ends."""
    if not positions(request := Request.outline(entry), 1):
        return None
    if is_mirrored(certificate.problem) != is_mirrored(entry.problem):
        return "it has another symmetry"
    request = replace(request, problem=certificate.problem)
    for c in certificate.problem.speeds:
        length = float(certificate.window(c)[0])
        try:
            _confirm(request, certificate.centre(c), certificate.radius, length, float(c))
        except NotProved as error:
            return f"at c = {to_text(c)} {error}"
    return None
