"""Cosine transforms in ball arithmetic: one split matrix product per axis, with tables from Arb."""

import math
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache

import numpy as np
from flint import arb, fmpq
from numpy.typing import NDArray

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import UNIT, Array, OutOfRange, gamma, rigorous, up

Integers = NDArray[np.int64]
Table = tuple[Array, Array]
"""Numbers of modulus at most 1, as head + tail: the head is a multiple of 2^-HEAD_BITS."""
HEAD_BITS = 20
TAIL = math.ldexp(1, -HEAD_BITS)
"""Bounds a table's tail."""
TABLE_ERROR = math.ldexp(1, -HEAD_BITS - 53)
"""Bounds |number − head − tail|."""


@rigorous()
def _cosines(numerators: Iterable[int], denominator: int) -> Table:
    values = [arb.cos_pi_fmpq(fmpq(k, denominator)) for k in numerators]
    head = np.rint(np.array([float(x) for x in values]) / TAIL) * TAIL
    tail = Ball.enclosing(x - h for x, h in zip(values, head.tolist()))
    if not ((abs(head) <= 1) & (abs(tail.mid) <= TAIL) & (tail.rad <= TABLE_ERROR)).all():
        raise OutOfRange
    return head, tail.mid


@lru_cache(maxsize=64)
def _half_circle(denominator: int) -> Table:
    return _cosines(range(denominator + 1), denominator)


def cosine_table(numerators: Integers, denominator: int) -> Table:
    """Tabulate cos(π · numerator / denominator)."""
    folded = abs((numerators + denominator) % (2 * denominator) - denominator)
    if denominator <= folded.size // 4:
        head, tail = _half_circle(denominator)
    else:
        distinct, folded = np.unique(folded, return_inverse=True)
        head, tail = _cosines(distinct.tolist(), denominator)
    return head[folded].reshape(numerators.shape), tail[folded].reshape(numerators.shape)


def contract(x: Ball, table: Table) -> Ball:
    """Enclose Σ_j x[j, ...] · table[j, k]. The new axis k comes last.

    The midpoints are split so that the product of the heads is exact. Only the small rest is rounded.
    """
    head, tail = table
    n = x.shape[0]
    mid = x.mid.reshape(n, -1)
    size = abs(mid)
    bits = 53 - HEAD_BITS - n.bit_length()
    quantum = np.ldexp(1.0, np.maximum(np.frexp(size.max(0))[1] - bits, -400))
    high = np.rint(mid / quantum) * quantum
    low = mid - high
    result = high.T @ head + (low.T @ head + mid.T @ tail)
    total = up(size.sum(0), n)
    rounded = up(abs(low).sum(0) + TAIL * total, n + 1)
    error = up(x.rad.reshape(n, -1).sum(0) + gamma(n + 1) * rounded + TABLE_ERROR * total, n + 2)
    shape = (*x.shape[1:], head.shape[1])
    return Ball(result.reshape(shape), up(error[:, None] + UNIT * abs(result), 2).reshape(shape))


def multiplicities(shape: Sequence[int]) -> Array:
    """γ_n: the number of indices in Z^d whose modulus is n."""
    result = np.ones(())
    for size in shape:
        result = np.multiply.outer(result, np.minimum(np.arange(size), 1) + 1)
    return result


def _doubled(x: Ball, which: NDArray[np.bool_]) -> Ball:
    """Double, exactly, the slices along the first axis that also stand for their mirror images."""
    factor = (1.0 + which).reshape(-1, *[1] * (len(x.shape) - 1))
    return Ball(x.mid * factor, x.rad * factor)


def combine(a: Ball, factors: Iterable[arb]) -> Ball:
    """Enclose Σ γ_k factor_k a[..., k]."""
    return (a * Ball.enclosing((2 if k else 1) * factor for k, factor in enumerate(factors))).sum()


def values_at(a: Ball, points: Sequence[tuple[Integers, int]], sines: Collection[int] = ()) -> Ball:
    """Enclose Σ γ_n a_n Π cos(n_i x_i) on the grid x_i = π · numerators / denominator; sines on the listed axes.

    With fewer grids than axes, the leading axes are summed, and their points come last in the result.
    """
    for axis, (numerators, denominator) in enumerate(points):
        n = np.arange(a.shape[0])
        largest = max(n.size, denominator, int(numerators.max()), -int(numerators.min()))
        if not largest < 1 << 30:  # or the angles could overflow
            raise OutOfRange
        angles = np.outer(n, numerators)
        if axis in sines:
            angles, denominator = 2 * angles - denominator, 2 * denominator
        a = contract(_doubled(a, n > 0), cosine_table(angles, denominator))
    return a


def synthesize(a: Ball, mesh: Sequence[int], sines: Collection[int] = ()) -> Ball:
    """Enclose the values at x_i = π k / mesh_i, for k = 0, ..., mesh_i."""
    return values_at(a, [(np.arange(m + 1), m) for m in mesh], sines)


def analyze(values: Ball, box: Sequence[int]) -> Ball:
    """Enclose the discrete Fourier coefficients, for n ≤ box, of an even function given as `synthesize` gives it."""
    mesh = [size - 1 for size in values.shape]
    for m, n in zip(mesh, box, strict=True):
        k = np.arange(m + 1)
        values = contract(_doubled(values, k % m > 0), cosine_table(np.outer(k, np.arange(n + 1)), m))
    return values * Ball.enclosing([1 / arb(math.prod(2 * m for m in mesh))])[0]


def convolve(x: Ball, y: Ball, box: Sequence[int]) -> Ball:
    """Enclose Σ x_|m| y_|n−m| over m in Z^d, for n ≤ box. The mesh is too fine for any aliasing."""
    mesh = [(i + j + n) // 2 + 1 for i, j, n in zip(x.shape, y.shape, box, strict=True)]
    return analyze(synthesize(x, mesh) * synthesize(y, mesh), box)
