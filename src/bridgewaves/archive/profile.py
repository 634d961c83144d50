"""Enclose the true solution along the x₁ axis and on the edges of its window, from ū and the radius."""

from fractions import Fraction

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import Integers, Parity, box_in, modes, sines
from bridgewaves.balls.rounding import Array, upper
from bridgewaves.balls.transform import TABLE_ERROR, contract, cosine_table, multiplicities, nodes
from bridgewaves.bridge.families import is_mirrored
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.contour import interpolation_error
from bridgewaves.proof.properties.extrema import restrict
from bridgewaves.proof.properties.solution import Solution
from bridgewaves.proof.spectral.series import l1

_STRIDE = 64
"""Points of a mesh in one cell of the coarse mesh."""


def values_on_mesh(line: Ball, kind: int, k: Integers, mesh: int) -> Ball:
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


def along_first_axis(
    a: Ball, radius: Fraction, problem: Problem, length: float, middle: float
) -> tuple[Array, Ball]:
    """Return a mesh of the x₁ axis, and enclose u on it. Between two points, u is above the lesser of their lower ends.

    The mesh covers [0, L₁] if the wave is mirrored, and otherwise the window, or the period around `middle`.
    """
    line = restrict(a, dict.fromkeys(range(1, len(a.shape)), Fraction(0)), problem.symmetry)
    kind = problem.symmetry[:1]
    count = box_in(line.shape, kind)[0] + 1
    mesh = 1 << (max(8 * count, 800) - 1).bit_length()  # few meshes, so their cosines are shared
    between_points = interpolation_error(line, (Fraction(1),), (mesh,), kind)
    error = Ball.within(np.array(upper(between_points + to_arb(radius))))
    k = nodes(mesh, kind[0])
    if not is_mirrored(problem) and 0 not in problem.unbounded:
        k = k + round(middle / length * mesh)
    return k * length / mesh, values_on_mesh(line, kind[0], k, mesh) + error


def is_small_on_edge(a: Ball, radius: Fraction, symmetry: Parity, axis: int, bound: float) -> bool:
    """Whether |u| ≤ bound where x_axis = L_axis. The ℓ¹ norm mostly shows it, with no search for the extremes."""
    if upper(l1(restrict(a, {axis: Fraction(1)}, symmetry)) + to_arb(radius)) <= bound:
        return True
    ends = Solution([a[..., None]], radius, symmetry=symmetry).values({axis: Fraction(1)})
    return max(map(abs, ends)) <= bound
