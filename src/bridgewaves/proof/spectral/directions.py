"""Propose the columns of a count. Nothing here is believed: poor columns can only make a count fail.

The functions return plain arrays, and must not change their arguments.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from math import ceil

import numpy as np

from bridgewaves.balls.basis import Parity
from bridgewaves.balls.matrix import Numbers
from bridgewaves.proof.spectral.section import Section
from bridgewaves.proof.spectral.subspace import Subspace

MOST_ENTRIES = 1 << 28
"""The columns of all classes together have at most so many entries."""
_AIM = 0.6
"""The τ² that is good enough."""
_FIRST_WIDTH, _SWEEPS = 12, 40
_ZERO = 1e-8
"""An eigenvalue of the scaled operator below this is lifted."""
_SHARE = 0.03
"""The share of an eigenvalue that may be lost to its residual."""


def _orthonormal(columns: Numbers) -> Numbers:
    """Two rounds of Cholesky QR are much faster than Householder's, but need independent columns."""
    try:
        q = columns / np.linalg.norm(columns, axis=0)
        for _ in range(2):
            q = q @ np.linalg.inv(np.linalg.cholesky(q.conj().T @ q, upper=True))
        if abs(q.conj().T @ q - np.eye(q.shape[1])).max(initial=0) < 1e-10:
            return q
    except np.linalg.LinAlgError:
        pass
    return np.linalg.qr(columns)[0]


def capturing(section: Section, earlier: Mapping[Parity, Numbers]) -> dict[Parity, Numbers]:
    """Orthonormal columns for each class that hold most of A's norm, by subspace iteration from earlier images."""
    views, total, random = section.views, float(section.squared_norm), np.random.default_rng(0)
    widest = MOST_ENTRIES // max(sum(view.frame.size for view in views.values()), 1)
    images = {x: earlier.get(x, np.zeros((view.frame.size, 0))) for x, view in views.items()}
    width = max(
        min(_FIRST_WIDTH + ceil(total / len(views) / 2), widest), *(x.shape[1] for x in images.values())
    )
    left = np.inf
    for _ in range(_SWEEPS):
        for x, view in views.items():
            if missing := min(width, view.frame.size) - images[x].shape[1]:
                fresh = view.rough(random.standard_normal((view.frame.size, missing)))
                images[x] = np.hstack([images[x], fresh])
        columns = {x: _orthonormal(image) for x, image in images.items()}
        images = {x: view.rough(columns[x]) for x, view in views.items()}
        before, left = left, total - sum(np.vdot(x, x).real for x in images.values())
        if left < _AIM or (width == widest and before - left < 0.01 * left):
            break
        if left > 1.15 * _AIM or before - left < left - _AIM:
            # The norm that is left falls about as the inverse of the width.
            width = min(ceil(width * np.clip(left / _AIM, 1.2, 2.5)), widest)
    return columns


@dataclass(frozen=True)
class Directions:
    """Columns X on which H − low should be negative, and Y that should make H − high + YY* positive.

    `lowest` are the scaled vectors from which these came, and `wanted` those that would sharpen them.
    """

    X: Numbers
    Y: Numbers
    lowest: Numbers
    wanted: Numbers


def directions(space: Subspace) -> Directions:
    """Look for the lowest eigenvectors among the subspace's columns, which must be nearly orthonormal."""
    Q, scale, gain = space.Q.mid, space.view.scale.mid[:, None], 1 / max(1 - float(space.tau), 0.01)
    if not Q.size:
        return Directions(Q, Q, Q, Q)
    inner = Q.conj().T @ space.lower.mid
    residual = space.lower.mid - Q @ inner
    ritz = np.linalg.eigvalsh(inner)
    bounds, vectors = np.linalg.eigh(inner - gain * (residual.conj().T @ residual))
    k, lifted = int((ritz < _ZERO).sum()), bounds < _ZERO
    margin = ritz[min(k, len(ritz) - 1)]
    blurred = (ritz - bounds)[: k + 1] > abs(margin) * min(max(_SHARE, margin), 0.7) + _ZERO
    wanted = residual @ vectors[:, : (max(k, lifted.sum()) + 2) * blurred.any()]
    Y = Q @ vectors[:, lifted] * np.sqrt(1 - bounds[lifted]) / scale
    if not k:
        return Directions(Q[:, :0], Y, Q @ vectors[:, :2], wanted)

    values, others = np.linalg.eigh(Q.conj().T @ space.upper.mid)
    X = Q @ others[:, :k]
    residual = space.upper.mid @ others[:, :k] - X * values[:k]
    blurred = gain * np.linalg.norm(residual, axis=0) ** 2 > _SHARE * abs(values[:k]) + _ZERO / 100
    lowest = np.hstack([Q @ vectors[:, : k + 2], X])
    return Directions(scale * X[:, values[:k] < 0], Y, lowest, np.hstack([wanted, residual[:, blurred]]))


def shared(first: Numbers, second: Numbers, weights: Numbers) -> Numbers:
    """The mean of the leading columns of two sets, after turning the second toward the first."""
    width = min(first.shape[1], second.shape[1])
    first, second = first[:, :width], second[:, :width]
    if np.array_equal(first, second):
        return first
    left, _, right = np.linalg.svd(second.conj().T @ (weights[:, None] ** 2 * first))
    return (first + second @ left @ right) / 2


def lifts(first: Numbers, second: Numbers, weights: Numbers) -> list[Numbers]:
    """Sets of columns that may lift both operators, given one for each: the narrowest first."""
    if first.shape == second.shape:
        return [shared(first, second, weights), np.hstack([first, second])]
    return [max(first, second, key=np.size), np.hstack([first, second])]
