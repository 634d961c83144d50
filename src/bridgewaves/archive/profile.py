"""Enclose the true solution along the x₁ axis and on the edges of its window, from ū and the radius.

kinds.py judges from these whether a wave has the peaks that its entry asks for, and is localized.
"""

from fractions import Fraction

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import Parity, box_in
from bridgewaves.balls.rounding import Array, upper
from bridgewaves.balls.transform import nodes, values_at
from bridgewaves.bridge.families import is_mirrored
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.interpolation import interpolation_error
from bridgewaves.proof.properties.extrema import restrict
from bridgewaves.proof.properties.solution import Solution
from bridgewaves.proof.spectral.series import l1


def along_first_axis(
    a: Ball, radius: Fraction, problem: Problem, length: float, middle: float
) -> tuple[Array, Ball]:
    """Return a mesh of the x₁ axis, and enclose u on it. Between two points, u is above the lesser of their lower ends.

    The mesh covers [0, L₁] if the wave is mirrored, and otherwise the window, or the period around `middle`.
    `length` is the half period L₁, and `middle` lies halfway between the outermost peaks that were asked for.
    """
    line = restrict(a, dict.fromkeys(range(1, len(a.shape)), Fraction(0)), problem.symmetry)
    kind = problem.symmetry[:1]
    count = box_in(line.shape, kind)[0] + 1
    mesh = 1 << (max(8 * count, 800) - 1).bit_length()  # few meshes, so their tables are shared
    between_points = interpolation_error(line, (Fraction(1),), (mesh,), kind)
    error = Ball.within(np.array(upper(between_points + to_arb(radius))))
    k = nodes(mesh, kind[0])
    if not is_mirrored(problem) and 0 not in problem.unbounded:
        k = k + round(middle / length * mesh)
    return k * length / mesh, values_at(line, [(k, mesh)], kind) + error


def is_small_on_edge(a: Ball, radius: Fraction, symmetry: Parity, axis: int, bound: float) -> bool:
    """Whether |u| ≤ bound where x_axis = L_axis. The ℓ¹ norm mostly shows it, with no search for the extremes."""
    if upper(l1(restrict(a, {axis: Fraction(1)}, symmetry)) + to_arb(radius)) <= bound:
        return True
    ends = Solution([a[..., None]], radius, symmetry=symmetry).values({axis: Fraction(1)})
    return max(map(abs, ends)) <= bound
