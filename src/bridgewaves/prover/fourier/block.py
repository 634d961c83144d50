"""Foresee how large the block of the ℓ¹ method must be, without inverting it.

The block holds the modes whose symbol is at most a cutoff. The approximate inverse A inverts DF(ū) on them, and only
the symbol on the others. Z = ‖I − A DF(ū)‖ falls as the cutoff grows.
"""

from dataclasses import dataclass

import numpy as np

from bridgewaves.balls.ball import resized
from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.coefficients import l1_terms
from bridgewaves.numerics.fast import mesh_for, to_values
from bridgewaves.numerics.krylov import LinearMap, solve_symmetric
from bridgewaves.numerics.series import Series
from bridgewaves.numerics.symbols import potential_coefficients, symbol_values, times_function
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Box, shape_of
from bridgewaves.prover.boxes import box_below
from bridgewaves.search.selfadjoint import SelfAdjoint

_FIRST_CUTOFF = 5
"""The first cutoff that is tried is so many times ‖G′(ū)‖ over the Z that is aimed at."""
_LEAST_GROWTH, _MOST_GROWTH = 1.2, 3
"""The factors from one cutoff to the next."""
_CLOSE_MODES, _CLOSE_CUTOFFS = 1.06, 1.05
"""The bisection ends when its two blocks, or their cutoffs, have these ratios."""
_ESTIMATE_COST = 2e6
"""An estimate costs as much for each mode as inverting costs for so many cubed modes."""
_HARMONICS = 1.25
"""The harmonics of a wave packet make a large column about so far out along x₁, in units of the block."""
_TOLERANCE = 1e-5
"""Of a linear solve. A rougher one underestimates the Z of a slow wave."""


@dataclass(frozen=True)
class BlockEstimate:
    """A cutoff and the number of modes below it, with estimates of ‖G′(ū)‖, Z and ‖A‖."""

    cutoff: float
    modes: int
    potential_norm: float
    Z: float
    inverse_norm: float


def _Z_and_inverse_norm(
    problem: Problem, potential: Array, cutoff: float, enough: float
) -> tuple[float, float]:
    """Estimate Z and ‖A‖ from below, given the series of G′(ū). It stops early at a Z above `enough`.

    Z is the largest ℓ¹ norm of a column of I − A DF(ū). Hager's method looks for it: the signs of one column,
    multiplied by the transpose, point to a larger one. It starts just outside the block, on each axis.
    """
    jac = np.array(box_below(problem.symbol, cutoff))
    inner, wide = SelfAdjoint(problem, tuple(jac + 1)), SelfAdjoint(problem, tuple(2 * jac + 4))
    in_block, outside = inner.symbol <= cutoff, wide.symbol > cutoff

    def potential_on_mesh(shape: tuple[int, ...]) -> Array:
        return to_values(resized(potential, tuple(2 * size - 1 for size in shape)), mesh_for(shape, 2))

    def derivative(system: SelfAdjoint) -> LinearMap:
        values = potential_on_mesh(system.shape)
        return lambda v: system.symbol * v + times_function(values, v)

    inner_DF, wide_DF = derivative(inner), derivative(wide)

    def block_inverse(right: Array) -> Array:
        return solve_symmetric(
            lambda v: in_block * inner_DF(v),
            inner.stiffness,
            in_block * resized(right, inner.shape),
            _TOLERANCE,
        )

    Z = inverse_norm = 0.0
    seen: set[Box] = set()
    starts = [(0, _HARMONICS)] + [(axis, 1) for axis in range(len(jac))]
    for tried, (axis, stretch) in enumerate(starts, 1):
        mode = tuple(int(stretch * n + 1) * (i == axis) for i, n in enumerate(jac))
        while mode not in seen and len(seen) < 3 * tried:
            seen.add(mode)
            unit = np.zeros(wide.shape)
            unit[mode] = 1 / wide.multiplicities[mode]
            column = wide_DF(unit) - wide.symbol * unit
            block_rows = block_inverse(column)
            Z = max(Z, l1_terms(block_rows).sum() + (l1_terms(column)[outside] / wide.symbol[outside]).sum())
            if enough < Z:
                return Z, inverse_norm
            dual = block_inverse(np.sign(block_rows))
            inverse_norm = max(inverse_norm, abs(dual).max())
            gains = abs(wide_DF(resized(dual, wide.shape))) * outside
            mode = tuple(map(int, np.unravel_index(gains.argmax(), wide.shape)))
    return Z, inverse_norm


def foresee(wave: Series, aim: float, most_modes: float, fixed_cutoff: float) -> BlockEstimate:
    """Return about the smallest block whose Z should be below `aim`, or the first with more than `most_modes` modes.

    A fixed cutoff, unless it is 0, is only assessed.
    """
    problem = wave.cell
    potential = potential_coefficients(wave, tuple(3 * size + 8 for size in wave.shape))
    norm = float(l1_terms(potential).sum())

    def assessed(cutoff: float, enough: float) -> BlockEstimate:
        shape = shape_of(box_below(problem.symbol, cutoff))
        modes = int((symbol_values(problem.symbol, shape) <= cutoff).sum())
        if modes > most_modes:  # the caller refuses it for its size
            return BlockEstimate(cutoff, modes, norm, Z=0, inverse_norm=1)
        return BlockEstimate(cutoff, modes, norm, *_Z_and_inverse_norm(problem, potential, cutoff, enough))

    if fixed_cutoff:
        return assessed(fixed_cutoff, np.inf)
    small = large = assessed(_FIRST_CUTOFF * norm / aim, _MOST_GROWTH * aim)
    while aim < large.Z:
        growth = float(np.clip(large.Z / aim, _LEAST_GROWTH, _MOST_GROWTH))
        small, large = large, assessed(large.cutoff * growth, _MOST_GROWTH * aim)
    while large.modes > _CLOSE_MODES * small.modes and large.cutoff > _CLOSE_CUTOFFS * small.cutoff:
        if large.modes**3 - small.modes**3 < _ESTIMATE_COST * large.modes:
            break
        middle = assessed((small.cutoff * large.cutoff) ** 0.5, aim)
        small, large = (middle, large) if aim < middle.Z else (small, middle)
    return large
