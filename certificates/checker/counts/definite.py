"""Small symmetric matrices of balls: where they are positive."""

import numpy as np
from flint import arb, arb_mat

from ..common.exact import entries, floats, largest, matrix_of
from ..common.outcomes import require


def midpoints(M: arb_mat) -> np.ndarray:
    return floats(entries(M))


def norm_bound(M: arb_mat) -> arb:
    """Gershgorin's bound on a symmetric matrix."""
    return largest([arb(0), *abs(entries(M)).sum(axis=1)]).upper()


def is_positive_on(M: arb_mat, directions: np.ndarray) -> bool:
    """Whether M is positive definite on these columns, which are then independent.

    A floating-point Cholesky factor proposes a basis. In it, each diagonal entry must exceed the rest of its row.
    """
    if not directions.shape[1]:
        return True
    X = matrix_of(directions)
    small = X.transpose() * M * X
    try:
        basis = matrix_of(np.linalg.inv(np.linalg.cholesky(midpoints(small))))
    except np.linalg.LinAlgError:
        return False
    rows = entries(basis * small * basis.transpose())
    return all(2 * row[i] > abs(row).sum() for i, row in enumerate(rows))


def directions(M: arb_mat, count: int) -> np.ndarray:
    """Propose the eigenvectors of the largest eigenvalues. A count rests on there being exactly so many."""
    require(0 <= count <= M.nrows(), f"a matrix with {M.nrows()} rows does not have {count} directions")
    return np.linalg.eigh(midpoints(M))[1][:, M.nrows() - count :] if count > 0 else np.zeros((M.nrows(), 0))
