"""Propose what bounds an inverse without self-adjointness: the columns of Lemma S3 of systems.md, and small inverses.

Poor proposals can only make a bound fail.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bridgewaves.balls.matrix import Matrix
from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.subspaces import subspace_iteration

AIMS = 0.4, 0.15
"""The squared Frobenius norm that the columns may miss, at the first try and at the second."""
Product = Callable[[Matrix], Matrix]
_FIRST_WIDTH, _NEUMANN_STEPS = 16, 60


def approximate_inverses(matrices: Array) -> Array:
    """Invert each matrix of a stack. One that is singular in floating point gets the zero matrix.

    The proof verifies these as the inverses of a system's symbol. A zero matrix then fails that test, where an
    exception would have lost the whole stack.
    """
    regular = (np.linalg.slogdet(matrices).sign != 0)[..., None, None]
    inverses = np.linalg.inv(np.where(regular, matrices, np.eye(matrices.shape[-1])))
    return np.where(regular & np.isfinite(inverses), inverses, 0)


class Products(NamedTuple):
    """A compact operator K on columns of `size` entries, given by its products.

    A `coarse` version of K, which has this squared Frobenius norm, is enough to find its singular vectors. Solving
    needs K itself, with its images cut to the block.
    """

    size: int
    most_columns: int
    squared_norm: float
    coarse: Product
    coarse_adjoint: Product
    adjoint_on_block: Product

    def power_step(self, q: Array) -> tuple[Array, float]:
        """Return K*K q, and the squared Frobenius norm of K q."""
        image = self.coarse(Matrix(q))
        return self.coarse_adjoint(image).mid, image.mid_norm**2


def columns_and_solutions(K: Products, aim: float, accuracy: float) -> tuple[Array, Array]:
    """Return the Q and Z of the lemma, for which U times the residual of Z is about as small as `accuracy`.

    Q holds leading right singular vectors of K: enough to leave only `aim` of its squared Frobenius norm.

    Z nearly solves (I + K)* Z = Q, and U = KQ. From them Lemma S3 of systems.md bounds the inverse of I + K.
    """
    widths = _FIRST_WIDTH, max(min(K.most_columns, K.size), 1)
    (Q,) = subspace_iteration({(): K}, K.squared_norm, aim, widths, {}).values()
    return Q, _adjoint_solutions(K.adjoint_on_block, Q, accuracy / (1 + K.squared_norm**0.5))


def _adjoint_solutions(adjoint: Product, Q: Array, tolerance: float) -> Array:
    """Solve (I + K)* Z = Q, given the product with K*, for orthonormal columns Q that hold most of K.

    What they miss, K′ = K (I − QQ*), is small. So a Neumann series solves (I + K′)* W = Q, and the rest of K has low
    rank: with U = KQ, Woodbury's formula gives Z = W (I + U*W)⁻¹.
    """
    W = Q
    for _ in range(_NEUMANN_STEPS):
        image = adjoint(Matrix(W)).mid
        within = Q.T @ image
        W, before = Q + Q @ within - image, W
        if not np.linalg.norm(W - before) > tolerance:
            break
    return np.linalg.solve((np.eye(Q.shape[1]) + within).T, before.T).T.astype(np.float64)
