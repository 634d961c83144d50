"""Invert the block in plain floating point, in the memory of one matrix. Any matrix would be sound."""

import warnings
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from bridgewaves.balls.basis import Integers
from bridgewaves.balls.rounding import Array
from bridgewaves.proof.fourier.jacobian import BATCH, Jacobian
from bridgewaves.runtime.errors import NotProved

_ACCURACY = 1e-8
"""An inverse that recovers erratic signs so well moves Y and Z by much less than their slack."""


def _batches(count: int) -> Iterator[slice]:
    return (slice(start, start + BATCH) for start in range(0, count, BATCH))


def _columns(jacobian: Jacobian, modes: Integers) -> Array:
    matrix = np.empty((len(modes), len(modes)))
    for rows in _batches(len(modes)):
        matrix[rows] = jacobian.columns(modes[rows])
    return matrix


def _subtract(S: Array, left: Array, right: Array) -> None:
    """Take a symmetric product from a symmetric matrix."""
    for rows in _batches(len(S)):
        S[rows, : rows.stop] -= left[rows] @ right[:, : rows.stop]
        S[: rows.start, rows] = S[rows, : rows.start].T


def by_halves(S: Array) -> None:
    """Invert a symmetric matrix in place, by Schur complements. That halves the work of LU, but does not pivot."""
    if len(S) <= max(BATCH // 2, 1):
        S[:] = np.linalg.inv(S)
        return
    half = len(S) // 2
    first, upper, lower, last = S[:half, :half], S[:half, half:], S[half:, :half], S[half:, half:]
    by_halves(first)
    for rows in _batches(len(first)):
        upper[rows] = first[rows] @ lower.T
    _subtract(last, lower, upper)
    by_halves(last)
    for rows in _batches(len(last)):
        lower[rows] = -last[rows] @ upper.T
    _subtract(first, upper, lower)
    for rows in _batches(len(last)):
        upper[:, rows] = lower[rows].T


def invert(jacobian: Jacobian, modes: Integers) -> Array:
    """Return the columns of an approximate inverse of the block, as rows. Divided by γ, the block is symmetric."""
    matrix, gamma = _columns(jacobian, modes), np.ldexp(1.0, (modes > 0).sum(1))
    signs = np.sign(np.cos(np.arange(len(modes)) ** 2))
    image = signs @ matrix
    with suppress(np.linalg.LinAlgError):
        matrix /= gamma[:, None]
        by_halves(matrix)
        matrix /= gamma
        if abs(image @ matrix - signs).max() < _ACCURACY:
            return matrix
    del matrix

    import scipy.linalg  # slow to import

    try:
        with warnings.catch_warnings(action="ignore"):
            block = _columns(jacobian, modes).T
            return scipy.linalg.inv(block, overwrite_a=True, check_finite=False, assume_a="general").T
    except np.linalg.LinAlgError:
        raise NotProved("Z < 1 fails: the block of the Jacobian is singular") from None
