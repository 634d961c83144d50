"""Solve the linearized equation 𝓛ψ + Vψ = v on the torus, in plain floating point. A residual judges the answer."""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial.chebyshev import chebval

from bridgewaves.balls.basis import EVEN, Parity, box_in, product_parity
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.numerics.fast import axis_coefficients, fast_length, to_coefficients, to_values
from bridgewaves.numerics.krylov import solve_symmetric

_TOLERANCE = 1e-11


def solution(symbol: Array, V: Array, right: Array, parity: Parity = (), lift: Sequence[Array] = ()) -> Array:
    """Approximate the ψ of a class with 𝓛ψ + Vψ + Σ w · mean(wψ) = right, on the box of `right`.

    proof/stability/theta.py needs ψ to enclose θ, on which a verdict of stability rests. The sum is over the w of
    `lift`. Along a free axis it moves the eigenvalue of the translation away from 0.
    """
    shape, even = right.shape, product_parity(parity, parity)
    boxes = zip(box_in(shape, parity), box_in(V.shape, even))
    mesh = tuple(fast_length(max(n + 1 + (m + 1) // 2, m + 1)) for n, m in boxes)
    values, gamma = to_values(V, mesh, even), multiplicities(shape)

    def operator(psi: Array) -> Array:
        product = to_coefficients(values * to_values(psi, mesh, parity), shape, parity)
        return sum((w * np.sum(gamma * w * psi) for w in lift), symbol * psi + product)

    return solve_symmetric(operator, symbol, right, _TOLERANCE)


def _at(series: Array, tau: float) -> Array:
    """The value at τ of a Chebyshev series along the last axis, whose terms but the first count twice."""
    return np.asarray(chebval(tau, np.moveaxis(series * multiplicities(series.shape[-1:]), -1, 0)))


def solution_on_piece(first: Array, last: Array, V: Array, right: Array) -> Array:
    """Approximate the even ψ(τ) on a piece of a branch, as a Chebyshev series along a last axis, as V and `right` are.

    The symbol is affine in τ. `first` and `last` are its tables at τ = −1 and at τ = 1. With this ψ, theta.py encloses
    θ on the whole piece.
    """
    values = [
        solution((last + first + tau * (last - first)) / 2, _at(V, tau), _at(right, tau))
        for tau in np.cos(np.linspace(0, np.pi, max(right.shape[-1], 2)))
    ]
    return chebyshev_series(np.stack(values, -1))


def chebyshev_series(values: Array) -> Array:
    """Interpolate values at τ = cos(π k / n), k = 0, ..., n, along the last axis.

    The result is a Chebyshev series as `_at` reads it: its terms but the first count twice.
    """
    series = axis_coefficients(values, values.ndim - 1, values.shape[-1], EVEN)
    series[..., -1] /= 2
    return series
