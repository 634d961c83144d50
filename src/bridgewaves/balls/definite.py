"""Prove that a symmetric matrix is positive definite, from the residual of a Cholesky factor (rounding.md).

This is the last step of each count of eigenvalues. LAPACK promises nothing, so its factor is only a proposal.
"""

import numpy as np
from flint import arb

from bridgewaves.balls.rounding import TINY, UNIT, Array, exact, gamma, up, upper


def squared_norm(x: Array) -> arb:
    """Bound the sum of the squares of a matrix above. It bounds ‖ |x|ᵀ |x| ‖."""
    return exact(up(up(np.einsum("ij,ij->i", x, x), x.shape[1]).sum(), x.shape[0]))


def factor_error(shifted: Array, factor: Array) -> arb:
    """Bound the distance in norm from FᵀF to a matrix, whose diagonal may be off by one rounding. It is overwritten."""
    n = len(shifted)
    diagonal = exact(UNIT) * exact(abs(shifted.diagonal()).max())
    shifted -= factor.T @ factor
    residual = squared_norm(shifted).sqrt() * (1 + 2 * exact(UNIT))
    return diagonal + residual + exact(gamma(n)) * squared_norm(factor) + n * exact(TINY)


def is_positive(matrix: Array, error: arb) -> bool:
    """Whether every symmetric matrix within `error` of this one in norm is surely positive definite.

    It is so if the matrix less a multiple of the identity is nearer to some FᵀF than that shift, by more than `error`.
    Any shift and any F are sound. The matrix is overwritten.
    """
    n = len(matrix)
    if not np.isfinite(matrix).all():
        return False
    trace = exact(abs(matrix.diagonal()).sum())
    shift = upper(2 * error + exact(8 * gamma(n + 2)) * trace + n * TINY)
    matrix[np.diag_indices(n)] -= shift
    try:
        factor = np.linalg.cholesky(matrix, upper=True).astype(np.float64, copy=False)
    except np.linalg.LinAlgError:
        return False
    return bool(error + factor_error(matrix, factor) < exact(shift))
