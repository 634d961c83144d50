"""Propose the columns with which eigenvalues are counted, in the letters of Lemmas 8 and 9 of solitary.md.

The operator is scaled to I + A, where A is compact. The columns Q are to hold most of A, X the eigenvectors below the
lower level, and Y a term YY* that lifts those below the upper level. Poor columns can only make a count fail.
"""

from collections.abc import Callable, Mapping
from math import ceil
from typing import NamedTuple

import numpy as np

from bridgewaves.balls.basis import Parity
from bridgewaves.balls.matrix import Numbers
from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.krylov import orthonormal_extension
from bridgewaves.numerics.subspaces import subspace_iteration

MOST_ENTRIES = 1 << 28
"""The columns of all classes together have at most so many entries."""
_AIM = 0.6
"""The squared Frobenius norm of A that the columns may leave out."""
_FIRST_WIDTH = 12
_REFINEMENTS = 25
"""The most times that residuals are added to the columns."""
_ZERO = 1e-8
"""An eigenvalue of the scaled operator below this is lifted."""
_SHARE = 0.03
"""The share of an eigenvalue that may be lost to its residual."""


class CompactPart(NamedTuple):
    """A = diag(excess) + D [W] D in one class, where D = diag(scale), and `product` applies [W] to columns."""

    excess: Array
    scale: Array
    product: Callable[[Numbers], Numbers]

    @property
    def size(self) -> int:
        """The number of entries in a column."""
        return self.scale.size

    def power_step(self, q: Numbers) -> tuple[Numbers, float]:
        """Return A q, and the part ‖A q‖² of the squared norm of A that q holds, for `subspace_iteration`."""
        image = self.times(q)
        return image, float(np.linalg.norm(image)) ** 2

    def times(self, q: Numbers) -> Numbers:
        """Return A q."""
        scale = self.scale[:, None]
        return self.excess[:, None] * q + scale * self.product(scale * q)


class Images(NamedTuple):
    """Nearly orthonormal columns Q, and their images under the scaled operators of the two tests.

    `lower` is for the test of positivity, and `upper` for that of negativity. On the complement of Q, A has a norm of
    at most `remainder`. `scale` is the diagonal of D.
    """

    Q: Numbers
    lower: Numbers
    upper: Numbers
    scale: Array
    remainder: float


def capturing(
    parts: Mapping[Parity, CompactPart], total: float, earlier: Mapping[Parity, Numbers]
) -> dict[Parity, Numbers]:
    """Return orthonormal columns for each class that hold most of `total`, the squared Frobenius norm of A.

    The search starts from the images of `earlier` columns.
    """
    widest = MOST_ENTRIES // max(sum(A.size for A in parts.values()), 1)
    width = _FIRST_WIDTH + ceil(total / len(parts) / 2)
    return subspace_iteration(parts, total, _AIM, (width, widest), earlier)


class Directions(NamedTuple):
    """Columns X on which H − low should be negative, and Y that should make H − high + YY* positive.

    `lowest` are the scaled vectors from which these came, and `wanted` those that would sharpen them.
    """

    X: Numbers
    Y: Numbers
    lowest: Numbers
    wanted: Numbers


def directions(space: Images) -> Directions:
    """Find the lowest eigenvectors in the span of the columns, by the Rayleigh–Ritz method."""
    Q, scale, gain = space.Q, space.scale[:, None], 1 / max(1 - space.remainder, 0.01)
    if not Q.size:
        return Directions(Q, Q, Q, Q)
    inner = Q.conj().T @ space.lower
    residual = space.lower - Q @ inner
    ritz = np.linalg.eigvalsh(inner)
    bounds, vectors = np.linalg.eigh(inner - gain * (residual.conj().T @ residual))
    k, lifted = int((ritz < _ZERO).sum()), bounds < _ZERO
    margin = ritz[min(k, len(ritz) - 1)]
    blurred = (ritz - bounds)[: k + 1] > abs(margin) * min(max(_SHARE, margin), 0.7) + _ZERO
    wanted = residual @ vectors[:, : (max(k, lifted.sum()) + 2) * blurred.any()]
    Y = Q @ vectors[:, lifted] * np.sqrt(1 - bounds[lifted]) / scale
    if not k:
        return Directions(Q[:, :0], Y, Q @ vectors[:, :2], wanted)

    values, others = np.linalg.eigh(Q.conj().T @ space.upper)
    X = Q @ others[:, :k]
    residual = space.upper @ others[:, :k] - X * values[:k]
    blurred = gain * np.linalg.norm(residual, axis=0) ** 2 > _SHARE * abs(values[:k]) + _ZERO / 100
    lowest = np.hstack([Q @ vectors[:, : k + 2], X])
    return Directions(scale * X[:, values[:k] < 0], Y, lowest, np.hstack([wanted, residual[:, blurred]]))


def refined(space: Images, extend: Callable[[Numbers], Images], earlier: Numbers | None) -> Directions:
    """Add the lowest vectors of a neighbouring operator, and then residuals, until the lowest eigenvalues are sharp.

    `extend` adds columns to the space, and returns all its images.
    """
    if earlier is not None:
        space = extend(orthonormal_extension(space.Q, earlier))
    found = directions(space)
    for _ in range(_REFINEMENTS):
        if not (columns := orthonormal_extension(space.Q, found.wanted)).size:
            break
        space = extend(columns)
        found = directions(space)
    return found


def shared(first: Numbers, second: Numbers, weights: Numbers) -> Numbers:
    """The mean of the leading columns of two sets, after turning the second toward the first.

    The lower bound of a count holds along a segment if both its ends pass with the same X (Lemma 14 of solitary.md).
    `weights` multiply the rows, so that the sets are compared as scaled vectors.
    """
    width = min(first.shape[1], second.shape[1])
    first, second = first[:, :width], second[:, :width]
    if np.array_equal(first, second):
        return first
    left, _, right = np.linalg.svd(second.conj().T @ (weights[:, None] ** 2 * first))
    return (first + second @ left @ right) / 2


def lifts(first: Numbers, second: Numbers, weights: Numbers) -> list[Numbers]:
    """Sets of columns that may lift both operators, given one for each: the narrowest first.

    The operators are those at the ends of a segment. The width of the first set that passes at both is the upper bound
    of the count. `weights` are as in `shared`.
    """
    if first.shape == second.shape:
        return [shared(first, second, weights), np.hstack([first, second])]
    return [max(first, second, key=np.size), np.hstack([first, second])]
