"""Propose what bounds an inverse without self-adjointness: the columns of Lemma S3 of systems.md, and small inverses.

Poor proposals can only make a bound fail.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.subspaces import subspace_iteration

_FIRST_WIDTH, _NEUMANN_STEPS = 16, 60


def approximate_inverses(matrices: Array) -> Array:
    """Invert each matrix of a stack. One that is singular in floating point gets the zero matrix."""
    regular = (np.linalg.slogdet(matrices).sign != 0)[..., None, None]
    inverses = np.linalg.inv(np.where(regular, matrices, np.eye(matrices.shape[-1])))
    return np.where(regular & np.isfinite(inverses), inverses, 0)


class Operator(NamedTuple):
    """An operator K on columns of `size` entries, given by its products and those of its adjoint."""

    size: int
    times: Callable[[Array], Array]
    adjoint_times: Callable[[Array], Array]

    def power_step(self, q: Array) -> tuple[Array, float]:
        """Return K*K q, and the squared Frobenius norm of K q."""
        image = self.times(q)
        return self.adjoint_times(image), float(np.vdot(image, image))


def leading_columns(K: Operator, squared_norm: float, aim: float, widest: int) -> Array:
    """Return leading right singular vectors of K: enough to leave only `aim` of its squared Frobenius norm."""
    return subspace_iteration({(): K}, squared_norm, aim, (_FIRST_WIDTH, max(min(widest, K.size), 1)), {})[()]


def adjoint_solutions(adjoint: Callable[[Array], Array], Q: Array, tolerance: float) -> Array:
    """Solve (I + K)* Z = Q, given the product with K*, for orthonormal columns Q that hold most of K.

    What they miss, K′ = K (I − QQ*), is small. So a Neumann series solves (I + K′)* W = Q, and the rest of K has low
    rank: with U = KQ, Woodbury's formula gives Z = W (I + U*W)⁻¹.
    """
    W = Q
    for _ in range(_NEUMANN_STEPS):
        image = adjoint(W)
        within = Q.T @ image
        W, before = Q + Q @ within - image, W
        if not np.linalg.norm(W - before) > tolerance:
            break
    return np.linalg.solve((np.eye(Q.shape[1]) + within).T, before.T).T.astype(np.float64)
