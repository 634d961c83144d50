"""Tables of cosines from Arb, and products with them that lose no factor of the length (rounding.md, Tables).

A plain sum of n products may lose n roundings, which would be most of the residual of a sharp proof.
"""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np
from flint import arb, fmpq

from bridgewaves.balls.ball import Ball, batches
from bridgewaves.balls.basis import EVEN, Integers, modes, sines
from bridgewaves.balls.rounding import UNIT, Array, OutOfRange, gamma, rigorous, up

Table = tuple[Array, Array]
"""Numbers of modulus at most 1, as head + tail: the head is a multiple of 2^-HEAD_BITS."""
HEAD_BITS = 20
TAIL = math.ldexp(1, -HEAD_BITS)
"""Bounds a table's tail."""
TABLE_ERROR = math.ldexp(1, -HEAD_BITS - 53)
"""Bounds |number − head − tail|."""
_FEWEST_COLUMNS = 256
"""A product with fewer columns spends its time on reading the table."""


def check_angles(size: int, numerators: Integers, denominator: int) -> None:
    """Refuse unless the product of an index below `size` and a numerator is far from overflowing an integer."""
    if not max(size, denominator, int(numerators.max()), -int(numerators.min())) < 1 << 30:
        raise OutOfRange


def split(values: Sequence[arb]) -> Table:
    """Write narrow Arb balls as a table, and check each property that it promises."""
    head = np.rint(np.array([float(x) for x in values]) / TAIL) * TAIL
    rests = [x - h for x, h in zip(values, head.tolist())]
    tail = np.array([float(x) for x in rests])
    is_close = all(abs(x - t) <= TABLE_ERROR for x, t in zip(rests, tail.tolist()))
    if not (is_close and (abs(head) <= 1).all() and (abs(tail) <= TAIL).all()):
        raise OutOfRange
    return head, tail


@rigorous()
def _cosines(numerators: Iterable[int], denominator: int) -> Table:
    """Tabulate cos(π · numerator / denominator), each entry by Arb."""
    return split([arb.cos_pi_fmpq(fmpq(k, denominator)) for k in numerators])


@lru_cache(maxsize=256)
def _circle(denominator: int) -> Table:
    """Tabulate the numerators from 0 to 2 · denominator − 1, by symmetry from the first quarter of the circle."""
    k = abs(np.arange(denominator, 3 * denominator) % (2 * denominator) - denominator)
    signs, folded = np.where(2 * k > denominator, -1.0, 1.0), np.minimum(k, denominator - k)
    head, tail = _cosines(range(denominator // 2 + 1), denominator)
    return signs * head[folded], signs * tail[folded]


def cosine_table(numerators: Integers, denominator: int) -> Table:
    """Tabulate cos(π · numerator / denominator). Arb computes the whole circle or the distinct angles, if fewer."""
    folded = numerators - numerators // (2 * denominator) * (2 * denominator)  # numpy's % is much slower
    if denominator <= folded.size:
        head, tail = _circle(denominator)
    else:
        distinct, folded = np.unique(np.minimum(folded, 2 * denominator - folded), return_inverse=True)
        head, tail = _cosines(distinct.tolist(), denominator)
    return head[folded].reshape(numerators.shape), tail[folded].reshape(numerators.shape)


def basis_table(size: int, kind: int, numerators: Integers, denominator: int) -> Table:
    """Tabulate the basis φ_j(π · numerator / denominator), with a row for each index j < size."""
    check_angles(size, numerators, denominator)
    angles = np.outer(modes(size, kind), numerators)
    if kind == EVEN:
        return cosine_table(angles, denominator)
    return cosine_table(2 * angles - denominator * sines(size, kind)[:, None], 2 * denominator)


def _split_product(mid: Array, rad: Array, table: Table) -> tuple[Array, Array]:
    """Return the midpoints and radii of xᵀ · table.

    The midpoints of x are split as high + low, so that high · head is exact. Only the small rest is rounded.
    """
    (head, tail), n, size = table, len(mid), abs(mid)
    bits = 53 - HEAD_BITS - n.bit_length()
    quantum = np.ldexp(1.0, np.maximum(np.frexp(size.max(0))[1] - bits, -400))
    high = np.rint(mid / quantum) * quantum
    low = mid - high
    result = high.T @ head + (low.T @ head + mid.T @ tail)
    total = up(size.sum(0), n)
    rounded = up(abs(low).sum(0) + TAIL * total, n + 1)
    error = up(rad.sum(0) + gamma(n + 1) * rounded + TABLE_ERROR * total, n + 2)
    return result, up(error[:, None] + UNIT * abs(result), 2)


def contract(x: Ball, table: Table, factors: Array | None = None) -> Ball:
    """Enclose Σ_j factors[j] · x[j, ...] · table[j, k]. The new axis k comes last.

    Each factor is 1 or 2, so that its products are exact.
    """
    n, width = table[0].shape
    mid, rad = x.mid.reshape(n, -1), x.rad.reshape(n, -1)
    factor = np.ones((n, 1)) if factors is None else factors[:, None]
    result, radius = np.empty((mid.shape[1], width)), np.empty((mid.shape[1], width))
    for part in batches(mid.shape[1], max(n, width), _FEWEST_COLUMNS):
        result[part], radius[part] = _split_product(mid[:, part] * factor, rad[:, part] * factor, table)
    return Ball(result.reshape(*x.shape[1:], width), radius.reshape(*x.shape[1:], width))
