"""Bound a series on the cells of a mesh, from its values at their corners (periodic.md, The constant C)."""

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import Integers, Parity, modes, padded
from bridgewaves.balls.rounding import Array, up, weighted_sum
from bridgewaves.balls.transform import multiplicities
from bridgewaves.proof.enclosures.boxes import Box, Rates
from bridgewaves.proof.enclosures.space import axis_powers


def interpolation_error(a: Ball, rates: Rates, mesh: Box, parity: Parity = ()) -> arb:
    """Bound how far ū(x − i log rates) strays, on a cell of the mesh, from the interpolant of the cell's corners."""
    numbers = list(map(modes, a.shape, padded(parity, len(a.shape))))
    weights = [
        multiplicities([len(n)]) * axis_powers(rate, int(n[-1]))[n]
        for rate, n in zip(rates, numbers, strict=True)
    ]
    sizes = a.magnitude()
    moments = (
        weighted_sum(sizes, [*weights[:axis], up(weights[axis] * n * n, 2), *weights[axis + 1 :]])
        for axis, n in enumerate(numbers)
    )
    return sum(((arb.pi() / m) ** 2 / 8 * moment for moment, m in zip(moments, mesh, strict=True)), arb(0))


def interpolation_factors(numbers: Integers, step: arb) -> Ball:
    """Enclose (n · step)²/8. On coefficients it acts as −step² ∂²/8, which bounds the error of linear interpolation."""
    return Ball.exact(numbers.astype(np.float64)).square() * Ball.of(step * step / 8)


def at_corners(values: Array, extreme: np.ufunc) -> Array:
    """Return the largest or the least of the values at the corners of each cell."""
    for axis in range(values.ndim):
        before = (slice(None),) * axis
        values = extreme(values[(*before, slice(1, None))], values[(*before, slice(-1))])
    return values


def cell_maxima(corners: Array, error: float | Array) -> Array:
    """Bound a function above on each cell, from upper bounds at the corners and the error of interpolation."""
    return np.nextafter(at_corners(corners, np.maximum) + error, np.inf)
