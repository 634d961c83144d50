"""Invert the block of the ℓ¹ method in floating point, in the memory of one matrix. Any matrix would be sound."""

import warnings
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from bridgewaves.balls.ball import batches
from bridgewaves.balls.basis import Integers
from bridgewaves.balls.rounding import Array

_ROWS = 256
"""So many rows are computed at a time."""
_ACCURACY = 1e-8
"""An inverse that recovers erratic signs so well moves Y and Z by much less than their slack."""


def _subtract(S: Array, left: Array, right: Array) -> None:
    """Take a symmetric product from a symmetric matrix, computing only its lower half."""
    for rows in batches(len(S), len(S), _ROWS):
        S[rows, : rows.stop] -= left[rows] @ right[:, : rows.stop]
        S[: rows.start, rows] = S[rows, : rows.start].T


def by_halves(S: Array) -> None:
    """Invert a symmetric matrix in place, by Schur complements, with no pivoting.

    It takes half the time of SciPy's inverse by LU, and a quarter of that of its symmetric inverse.
    """
    if len(S) <= _ROWS // 2:
        S[:] = np.linalg.inv(S)
        return
    half = len(S) // 2
    first, upper, lower, last = S[:half, :half], S[:half, half:], S[half:, :half], S[half:, half:]
    by_halves(first)
    for rows in batches(len(first), len(S), _ROWS):
        upper[rows] = first[rows] @ lower.T
    _subtract(last, lower, upper)
    by_halves(last)
    for rows in batches(len(last), len(S), _ROWS):
        lower[rows] = -last[rows] @ upper.T
    _subtract(first, upper, lower)
    for rows in batches(len(last), len(S), _ROWS):
        upper[:, rows] = lower[rows].T


def invert(columns: Callable[[Integers], Array], modes: Integers) -> Array:
    """Return the columns of an approximate inverse of a block, as rows.

    `columns` gives those of the block for some of its `modes`, as rows too. Divided by the multiplicities γ of the
    modes, the block is symmetric. If the inverse by halves is not accurate, SciPy's pivoted LU takes over.
    """
    matrix, gamma = columns(modes), np.ldexp(1.0, (modes > 0).sum(1))
    signs = np.sign(np.cos(np.arange(len(modes)) ** 2))
    image = signs @ matrix
    with suppress(np.linalg.LinAlgError):
        matrix /= gamma[:, None]
        by_halves(matrix)
        matrix /= gamma
        if abs(image @ matrix - signs).max() < _ACCURACY:
            return matrix
    del matrix

    import scipy.linalg  # few proofs come here, and an audit starts faster without it

    with warnings.catch_warnings(action="ignore"):
        return scipy.linalg.inv(columns(modes).T, overwrite_a=True, check_finite=False, assume_a="general").T
