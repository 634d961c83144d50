"""Subspace iteration: find few columns that hold nearly all the Frobenius norm of a compact operator."""

from collections.abc import Mapping
from math import ceil
from typing import Protocol

import numpy as np

from bridgewaves.balls.basis import Parity
from bridgewaves.balls.matrix import Numbers

_SWEEPS = 40


class Compact(Protocol):
    """An operator A on columns of `size` entries."""

    @property
    def size(self) -> int: ...

    def power_step(self, q: Numbers) -> tuple[Numbers, float]:
        """Return columns that lean further toward the leading right singular vectors than q, and ‖A q‖²."""


def _orthonormal(columns: Numbers) -> Numbers:
    """Orthonormalize. Two rounds of Cholesky QR are much faster than Householder's, but need independent columns."""
    try:
        q = columns / np.linalg.norm(columns, axis=0)
        for _ in range(2):
            q = q @ np.linalg.inv(np.linalg.cholesky(q.conj().T @ q, upper=True))
        if abs(q.conj().T @ q - np.eye(q.shape[1])).max(initial=0) < 1e-10:
            return q
    except np.linalg.LinAlgError:
        pass
    return np.linalg.qr(columns)[0]


def subspace_iteration(
    parts: Mapping[Parity, Compact],
    total: float,
    aim: float,
    widths: tuple[int, int],
    starts: Mapping[Parity, Numbers],
) -> dict[Parity, Numbers]:
    """Return orthonormal columns for each part that leave only `aim` of `total`, the squared norm of all parts.

    `widths` are the number of columns to begin with, among them any `starts`, and the most that are allowed. More are
    taken when a step gains too little. If the aim is out of reach, the best columns are returned.

    A proof then treats the operator as a small matrix on these columns, and bounds the rest by the norm that is left.
    """
    random, widest = np.random.default_rng(0), widths[1]
    images = {x: starts.get(x, np.zeros((A.size, 0))) for x, A in parts.items()}
    width, left = max(min(widths), *(x.shape[1] for x in images.values())), np.inf
    for _ in range(_SWEEPS):
        for x, A in parts.items():
            if missing := min(width, A.size) - images[x].shape[1]:
                fresh, _ = A.power_step(random.standard_normal((A.size, missing)))
                images[x] = np.hstack([images[x], fresh])
        columns = {x: _orthonormal(image) for x, image in images.items()}
        steps = {x: A.power_step(columns[x]) for x, A in parts.items()}
        images = {x: image for x, (image, _) in steps.items()}
        before, left = left, total - sum(held for _, held in steps.values())
        if left < aim or (width == widest and before - left < 0.01 * left):
            break
        if left > 1.15 * aim or before - left < left - aim:
            # The norm that is left falls about as the inverse of the width.
            width = min(ceil(width * np.clip(left / aim, 1.2, 2.5)), widest)
    return columns
