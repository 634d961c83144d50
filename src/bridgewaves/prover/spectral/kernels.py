"""Refuse early a wave whose linearization has a kernel that no slice removes."""

from itertools import combinations

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.series import partial
from bridgewaves.proof.stability.rotations import derivative_by_square
from bridgewaves.runtime.errors import NotProved

_RADIAL = 0.01
"""A rough wave is radial if translations make up its rotation but for this share of one of its two terms."""


def _stretch(problem: Problem, i: int, j: int) -> float | None:
    """Return the k, if any, for which the symbol depends on ξ_i and ξ_j only through ξ_i² + k ξ_j².

    Only with such a k is the equation unchanged by rotations in that plane, once one axis is stretched.
    """
    first, second = (derivative_by_square(problem.symbol, axis) for axis in (i, j))
    if first.keys() != second.keys():
        return None
    ratios = [float(second[e]) / float(first[e]) for e in first]
    return ratios[0] if np.allclose(ratios, ratios[0], rtol=1e-12, atol=0) else None


def _derivative(wave: Series, axis: int) -> tuple[Array, Array]:
    """Return the coordinate along a free axis, and the wave's derivative by it, at the points of a mesh."""
    derivative = Series(partial(Ball.exact(wave.coefficients), wave.cell, axis, wave.symmetry).mid, wave.cell)
    points, values = derivative.sampled(1)
    return np.meshgrid(*points, indexing="ij")[axis].ravel(), values.ravel()


def check_rotations(problem: Problem, wave: Series) -> None:
    """Refuse a rough wave that can be rotated within its class, in a plane of two lines without symmetry.

    Its rotation is then in the kernel. That does no harm if the wave is radial, since translations make it up.
    """
    for i, j in combinations(sorted(set(problem.free) & set(problem.unbounded)), 2):
        if k := _stretch(problem, i, j):
            (x, along), (y, across) = _derivative(wave, i), _derivative(wave, j)
            rotation, translations = k * x * across - y * along, np.column_stack([along, across])
            rest, term = (
                np.linalg.norm(f - translations @ np.linalg.lstsq(translations, f)[0])
                for f in (rotation, y * along)
            )
            if rest > _RADIAL * term:
                raise NotProved(
                    f"the linearization has a kernel that the method does not know: every rotation of this wave in "
                    f"(x{i + 1}, x{j + 1}) is a solution too, and the slice fixes only translations. If the wave has "
                    "a mirror, lay it along an axis, and give the axis across it the symmetry even or odd"
                )
