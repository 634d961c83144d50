"""Approximate solutions, in plain floating point. Nothing here is believed: a residual judges it."""

from collections.abc import Sequence

import numpy as np

from bridgewaves.balls.basis import EVEN, Parity, box_in, product_parity
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.numerics.fast import analyzed, fast_length, to_coefficients, to_values
from bridgewaves.numerics.krylov import solve_symmetric

_TOLERANCE = 1e-11


def solution(
    symbol: Array, slope: Array, right: Array, parity: Parity = (), lift: Sequence[Array] = ()
) -> Array:
    """Approximate the ψ of a class with 𝓛ψ + Vψ + Σ w · mean(wψ) = right, on the box of `right`."""
    shape, even = right.shape, product_parity(parity, parity)
    boxes = zip(box_in(shape, parity), box_in(slope.shape, even))
    mesh = tuple(fast_length(max(n + 1 + (m + 1) // 2, m + 1)) for n, m in boxes)
    values, gamma = to_values(slope, mesh, even), multiplicities(shape)

    def operator(psi: Array) -> Array:
        product = to_coefficients(values * to_values(psi, mesh, parity), shape, parity)
        return sum((w * np.sum(gamma * w * psi) for w in lift), symbol * psi + product)

    return solve_symmetric(operator, symbol, right, _TOLERANCE)


def chebyshev_series(values: Array) -> Array:
    """Interpolate values at τ = cos(π k / n), k = 0, ..., n, along the last axis."""
    series = analyzed(values, values.ndim - 1, values.shape[-1], EVEN)
    series[..., -1] /= 2
    return series
