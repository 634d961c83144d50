"""Move a wave that is given on a grid to the origin, about which an even or odd wave must lie.

A solver often leaves its pulse in the middle of [0, length). But values on such a grid may also be the half x ≥ 0 of
a wave with two pulses, so they are moved only where that reading makes no sense, or has failed.
"""

from collections.abc import Sequence

import numpy as np

from bridgewaves.balls.basis import NONE, ODD
from bridgewaves.balls.rounding import Array
from bridgewaves.inputs.arrays.grids import Grid, by_unknown
from bridgewaves.numerics.series import half_periods
from bridgewaves.problem.problem import Problem

_LEAST_OFFSET = 0.2
"""A wave is off centre if it lies more than this share of its own width from a mirror."""
_SEPARATE = 1e-3
"""A pulse below this share of its height at x = 0 hardly feels its mirror image: no proof could fix their distance."""
_SYMMETRIC = 0.05
"""A pulse is symmetric if it differs from its mirror image by less than this share of its height."""


def _excess(grid: Grid, dimension: int, axis: int) -> Array:
    """Return, for each point of an axis, how far the values there are at most from the usual value on the grid.

    This profile shows where the wave lies along the axis, whatever its sign and its background.
    """
    heights = np.max([abs(u - np.median(u)) for u in by_unknown(grid.values, dimension)], axis=0)
    return np.moveaxis(heights, axis, 0).reshape(heights.shape[axis], -1).max(1)


def _is_whole_period(x: Array, cell: Problem, axis: int, unbounded: Sequence[int]) -> bool:
    """Whether the points cover most of a circle, so that a pulse may wrap around their ends."""
    return axis not in unbounded and x[-1] - x[0] > 1.5 * half_periods(cell)[axis]


def centre_of(grid: Grid, cell: Problem, unbounded: Sequence[int]) -> dict[int, float]:
    """Return the wave's centre of mass along each axis that has a symmetry, and on which the wave is off centre."""
    centre, lengths = {}, half_periods(cell)
    for axis, x in enumerate(grid.points(lengths)):
        mass = _excess(grid, cell.dimension, axis) ** 2 * np.gradient(x)
        if cell.symmetry[axis] == NONE or not mass.any():
            continue
        middle, length = np.average(x, weights=mass), lengths[axis]
        distances = x - middle
        if _is_whole_period(x, cell, axis, unbounded):
            middle = np.angle(np.sum(mass * np.exp(1j * np.pi * x / length))) * length / np.pi
            distances = (x - middle + length) % (2 * length) - length
        width = np.sqrt(np.average(distances**2, weights=mass))
        mirrors = [0] if axis in unbounded else [-length, 0, length]
        if min(abs(middle - mirror) for mirror in mirrors) > _LEAST_OFFSET * width:
            centre[axis] = float(middle)
    return centre


def is_lone_pulse(grid: Grid, cell: Problem, centre: dict[int, float]) -> bool:
    """Whether the values are one wave that is symmetric about this centre, and far from x = 0.

    They can then not be meant as the half of a wave.
    """
    for axis, middle in centre.items():
        x, excess = grid.points(half_periods(cell))[axis], _excess(grid, cell.dimension, axis)
        mismatch = abs(np.interp(2 * middle - x, x, excess) - excess).max()
        allowed = _SYMMETRIC * (2 if cell.symmetry[axis] == ODD else 1)  # |u| has a kink where an odd u is 0
        if mismatch < allowed * excess.max() and np.interp(0, x, excess) < _SEPARATE * excess.max():
            return True
    return False


def centred(grid: Grid, cell: Problem, unbounded: Sequence[int], centre: dict[int, float]) -> Grid:
    """Return the same values, on axes that count from the centre. A whole period is turned around its circle."""
    values, axes = grid.values, list(grid.points(half_periods(cell)))
    for axis, middle in centre.items():
        x, length = axes[axis] - middle, half_periods(cell)[axis]
        if _is_whole_period(x, cell, axis, unbounded):
            # Both ends of a period may be given, and are then one point.
            x, order = np.unique(((x + length) % (2 * length) - length).round(9), return_index=True)
            values = values.take(order, axis)
        axes[axis] = x
    return Grid(values, tuple(axes))
