"""Measure an array of coefficients in the ℓ¹ norm, and cut it, in plain floating point."""

from collections.abc import Sequence

import numpy as np

from bridgewaves.balls.basis import Parity, box_in, shape_in
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.numerics.fast import Shape, tail_sums


def paired_shape(shape: Sequence[int], parity: Parity) -> Shape:
    """Enlarge a shape so that, along an axis without symmetry, each sine has its cosine."""
    return shape_in(box_in(shape, parity), parity)


def l1_terms(a: Array) -> Array:
    """Return the terms γ_n |a_n| of the ℓ¹ norm. Their sum bounds the series at every point."""
    return abs(a) * multiplicities(a.shape)


def tail_norms(a: Array) -> list[Array]:
    """Return, for each axis and each n, the ℓ¹ norm of the modes whose index on that axis is at least n.

    That is what cutting the series at n would lose.
    """
    return tail_sums(l1_terms(a))


def needed_shape(a: Array, losses: Sequence[float], parity: Parity = ()) -> Shape:
    """Return the smallest shape that leaves out at most losses[i] of the ℓ¹ norm along each axis i."""
    tails = zip(tail_norms(a), losses, strict=True)
    return paired_shape([max(int((tail > loss).sum()), 2) for tail, loss in tails], parity)


def denoised(a: Array, loss: float) -> Array:
    """Set the smallest coefficients to 0, up to a total of `loss` in the ℓ¹ norm.

    They are mostly rounding errors, and a weight that grows exponentially with n would blow them up.
    """
    terms = l1_terms(a)
    ordered = np.sort(terms, axis=None)
    dropped = min(int(np.searchsorted(ordered.cumsum(), loss)), a.size - 1)
    return np.where(terms >= ordered[dropped], a, 0)
