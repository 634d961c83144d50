"""Iterative solvers for operators on series, and the growing of an orthonormal basis. No bound rests on them."""

from collections.abc import Callable

import numpy as np
import scipy

from bridgewaves.balls.matrix import Numbers
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.runtime.memory import reserve

LinearMap = Callable[[Array], Array]

_MOST_STEPS = 800
_RESTART = 160
"""GMRES keeps so many vectors. It takes about one step for each eigenvalue that is far from 1."""
_INDEPENDENT = 1e-6
"""A column with a smaller share outside the others adds nothing to a basis."""


def orthonormal_extension(basis: Numbers, columns: Numbers) -> Numbers:
    """Return orthonormal columns that extend an orthonormal basis until it spans the given columns too.

    The searches for eigenvectors grow their subspaces with it. Columns that add nearly nothing are dropped.
    """
    norms = np.linalg.norm(columns, axis=0)
    columns = columns[:, norms > 0] / norms[norms > 0]
    for least_share in (_INDEPENDENT, 0.5):  # the second round removes the rounding errors of the first
        columns = columns - basis @ (basis.conj().T @ columns)
        squares, vectors = np.linalg.eigh(columns.conj().T @ columns)
        kept = squares > least_share**2
        columns = columns @ (vectors[:, kept] / np.sqrt(squares[kept]))
    return columns


def _solved_by(
    method: Callable[..., tuple[Array, int]], operator: LinearMap, right: Array, **options: float
) -> Array:
    """Run one of SciPy's solvers on arrays of any shape, and return its last iterate, converged or not.

    The right side is scaled to norm 1, since the stopping test of MINRES depends on its size.
    """
    norm = np.linalg.norm(right)
    if not 0 < norm < np.inf:
        return right * norm  # 0, or not finite
    flat = scipy.sparse.linalg.LinearOperator(
        (right.size, right.size), lambda x: operator(x.reshape(right.shape)).ravel(), dtype=np.float64
    )
    return norm * method(flat, right.ravel() / norm, **options)[0].reshape(right.shape)


def solve_symmetric(operator: LinearMap, stiffness: Array, right: Array, tolerance: float) -> Array:
    """Solve operator(a) = right for the coefficients of a series, by MINRES.

    The operator must be symmetric in L². `stiffness` is a positive number for each mode, and the operator should be
    near the product with it on all high modes. For a singular operator the result has about the least residual.
    """
    gamma = multiplicities(stiffness.shape)
    inward = 1 / np.sqrt(gamma * stiffness)
    outward = gamma * inward

    def scaled(y: Array) -> Array:
        return outward * operator(inward * y)

    minres = scipy.sparse.linalg.minres
    return inward * _solved_by(minres, scaled, outward * right, rtol=tolerance, maxiter=_MOST_STEPS)


def solve_general(operator: LinearMap, right: Array, tolerance: float) -> Array:
    """Solve operator(x) = right by GMRES. The operator should be the identity plus a compact part."""
    reserve(_RESTART * right.size)
    gmres = scipy.sparse.linalg.gmres
    return _solved_by(
        gmres, operator, right, rtol=tolerance, restart=_RESTART, maxiter=_MOST_STEPS // _RESTART
    )
