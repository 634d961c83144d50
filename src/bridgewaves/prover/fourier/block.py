"""Foresee how large the block must be, without inverting it."""

from dataclasses import dataclass

import numpy as np

from bridgewaves.balls.ball import resized
from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.fast import mesh_for, to_values
from bridgewaves.numerics.series import Series, sizes
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Box, shape_of
from bridgewaves.prover.boxes import box_below
from bridgewaves.search.galerkin import Galerkin, slope_of, symbol_values

_WORTH = 2e6  # a bisection pays while it could save so many cubed modes for each mode of the block
_FIRST = 5  # the first cutoff is so many times ‖G′(ā)‖ / aim
_LEAST_GROWTH, _MOST_GROWTH = 1.2, 3  # from one cutoff to the next
_HARMONICS = 1.25  # those of a packet lie so far out on x₁, in units of the block
_TOLERANCE = 1e-5  # of a linear solve; a rougher one underestimates the Z of a slow wave
_CLOSE_MODES, _CLOSE_CUTOFFS = 1.06, 1.05  # a bisection ends at these ratios


@dataclass(frozen=True)
class Block:
    """A cutoff and the number of modes below it, with estimates of ‖G′(ā)‖, Z and ‖A‖."""

    cutoff: float
    modes: int
    slope_norm: float
    Z: float
    inverse_norm: float


def _estimates(problem: Problem, slope: Array, cutoff: float, enough: float) -> tuple[float, float]:
    """Estimate Z and ‖A‖ by Hager's method: the signs of one column of A·DF point to a larger one.

    It stops at a Z above `enough`.
    """
    jac = np.array(box_below(problem.symbol, cutoff))
    inner, wide = Galerkin(problem, tuple(jac + 1)), Galerkin(problem, tuple(2 * jac + 4))
    block, outside = inner.eigenvalues <= cutoff, wide.eigenvalues > cutoff

    def on_mesh(shape: tuple[int, ...]) -> Array:
        return to_values(resized(slope, tuple(2 * size - 1 for size in shape)), mesh_for(shape, 2))

    narrow, whole = inner.derivative(on_mesh(inner.shape)), wide.derivative(on_mesh(wide.shape))

    def inverse(right: Array) -> Array:
        return inner.solve(lambda v: block * narrow(v), block * resized(right, inner.shape), _TOLERANCE)

    worst = size = 0.0
    seen: set[Box] = set()
    starts = [(0, _HARMONICS)] + [(axis, 1) for axis in range(len(jac))]
    for tried, (axis, stretch) in enumerate(starts, 1):
        mode = tuple(int(stretch * n + 1) * (i == axis) for i, n in enumerate(jac))
        while mode not in seen and len(seen) < 3 * tried:
            seen.add(mode)
            unit = np.zeros(wide.shape)
            unit[mode] = 1 / wide.gamma[mode]
            column = whole(unit) - wide.eigenvalues * unit
            top = inverse(column)
            worst = max(worst, sizes(top).sum() + (sizes(column)[outside] / wide.eigenvalues[outside]).sum())
            if worst > enough:
                return worst, size
            dual = inverse(np.sign(top))
            size, gains = max(size, abs(dual).max()), abs(whole(resized(dual, wide.shape))) * outside
            mode = tuple(map(int, np.unravel_index(gains.argmax(), wide.shape)))
    return worst, size


def foresee(wave: Series, aim: float, most_modes: float, fixed: float) -> Block:
    """Find about the least cutoff at which Z should be below `aim`, or give up at more than `most_modes` modes.

    A cutoff that is `fixed` (not 0) is only assessed.
    """
    problem = wave.cell
    roomy = tuple(3 * size + 8 for size in wave.shape)
    slope = slope_of(wave, roomy)
    norm = float(sizes(slope).sum())

    def block(cutoff: float, enough: float) -> Block:
        shape = shape_of(box_below(problem.symbol, cutoff))
        modes = int((symbol_values(problem.symbol, shape) <= cutoff).sum())
        Z, inverse_norm = _estimates(problem, slope, cutoff, enough) if modes <= most_modes else (0, 1)
        return Block(cutoff, modes, norm, Z, inverse_norm)

    if fixed:
        return block(fixed, np.inf)
    small = large = block(_FIRST * norm / aim, _MOST_GROWTH * aim)
    while aim < large.Z:
        growth = float(np.clip(large.Z / aim, _LEAST_GROWTH, _MOST_GROWTH))
        small, large = large, block(large.cutoff * growth, _MOST_GROWTH * aim)
    while large.modes > _CLOSE_MODES * small.modes and large.cutoff > _CLOSE_CUTOFFS * small.cutoff:
        if large.modes**3 - small.modes**3 < _WORTH * large.modes:
            break
        middle = block((small.cutoff * large.cutoff) ** 0.5, aim)
        small, large = (middle, large) if aim < middle.Z else (small, middle)
    return large
