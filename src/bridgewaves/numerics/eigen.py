"""The search for the lowest eigenvalues of a large Hermitian pencil, in plain floating point. No bound rests on it."""

from collections.abc import Callable

import numpy as np
import scipy

from bridgewaves.balls.matrix import Numbers
from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.krylov import orthonormal_extension

ColumnMap = Callable[[Numbers], Numbers]
"""An operator that is applied to each column of a matrix."""

_SPARE = 3
"""So many more eigenpairs are followed than are wanted, lest a cluster be cut in two."""
_LEAST_STEPS, _MOST_STEPS = 3, 60
_MOST_BLOCKS = 8
"""When the basis is so many times as wide as the eigenpairs that are followed, it is cut to the lower half."""


def lowest_eigenpairs(
    A: ColumnMap,
    B: ColumnMap,
    start: Numbers,
    *,
    number: Callable[[Array], int],
    preconditioner: Callable[[Array, Numbers], Numbers],
    tolerance: Callable[[Array], Array | float],
) -> tuple[Array, Numbers]:
    """Approximate the lowest solutions of A x = λ B x, for Hermitian A and positive B, by Davidson's method.

    A basis grows from the columns of `start`, at each step by the preconditioned residuals of its Ritz vectors.
    Given all its Ritz values in increasing order, `number` says how many are wanted, and `tolerance` how wrong each
    may be. `preconditioner(values, residuals)` approximates (A − λB)⁻¹ on each column, and must be positive.

    Returns the wanted values and a few more, which are rough, and their vectors, which are orthonormal under B.

    The prover estimates with it the gap that it will try to prove, and pencil.py finds the modes that may grow.
    """
    basis = images = start[:, :0]
    values, vectors, corrections = np.zeros(0), basis, start
    for step in range(1, _MOST_STEPS + 1):
        if not (new := orthonormal_extension(basis, corrections)).size:
            break
        basis, images = np.hstack([basis, new]), np.hstack([images, A(new)])
        adjoint = basis.conj().T
        ritz_values, weights = scipy.linalg.eigh(adjoint @ images, adjoint @ B(basis))
        wanted = number(ritz_values)
        followed = wanted + _SPARE
        values, vectors = ritz_values[:followed], basis @ weights[:, :followed]
        residuals = images @ weights[:, :followed] - B(vectors) * values
        corrections = preconditioner(values, residuals)
        errors = (residuals.conj() * corrections).sum(0).real
        if step >= _LEAST_STEPS and (errors < tolerance(values))[:wanted].all():
            break
        if basis.shape[1] > _MOST_BLOCKS * followed:
            kept = np.linalg.qr(weights[:, : basis.shape[1] // 2])[0]
            basis, images = basis @ kept, images @ kept
    return values, vectors
