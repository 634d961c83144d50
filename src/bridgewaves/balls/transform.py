"""Real Fourier transforms in ball arithmetic: one split matrix product per axis, with tables from Arb."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from flint import arb, fmpq
from numpy.typing import NDArray

from bridgewaves.balls.ball import Ball, batches, by_rows
from bridgewaves.balls.basis import (
    EVEN,
    NONE,
    Integers,
    Parity,
    box_in,
    modes,
    padded,
    product_parity,
    shape_in,
    sines,
)
from bridgewaves.balls.rounding import UNIT, Array, OutOfRange, gamma, rigorous, up

Table = tuple[Array, Array]
"""Numbers of modulus at most 1, as head + tail: the head is a multiple of 2^-HEAD_BITS."""
Tabulate = Callable[[int, int, Integers, int], Table]
HEAD_BITS = 20
TAIL = math.ldexp(1, -HEAD_BITS)
"""Bounds a table's tail."""
TABLE_ERROR = math.ldexp(1, -HEAD_BITS - 53)
"""Bounds |number − head − tail|."""
_FEWEST_ROWS = 256
"""A product with fewer rows spends its time on reading the table."""


@rigorous()
def _cosines(numerators: Iterable[int], denominator: int) -> Table:
    values = [arb.cos_pi_fmpq(fmpq(k, denominator)) for k in numerators]
    head = np.rint(np.array([float(x) for x in values]) / TAIL) * TAIL
    rests = [x - h for x, h in zip(values, head.tolist())]
    tail = np.array([float(x) for x in rests])
    is_close = all(abs(x - t) <= TABLE_ERROR for x, t in zip(rests, tail.tolist()))
    if not (is_close and (abs(head) <= 1).all() and (abs(tail) <= TAIL).all()):
        raise OutOfRange
    return head, tail


@lru_cache(maxsize=256)
def _circle(denominator: int) -> Table:
    """The numerators from 0 to 2 · denominator − 1, by symmetry from the first quarter."""
    k = abs(np.arange(denominator, 3 * denominator) % (2 * denominator) - denominator)
    signs, folded = np.where(2 * k > denominator, -1.0, 1.0), np.minimum(k, denominator - k)
    head, tail = _cosines(range(denominator // 2 + 1), denominator)
    return signs * head[folded], signs * tail[folded]


def cosine_table(numerators: Integers, denominator: int) -> Table:
    """Tabulate cos(π · numerator / denominator)."""
    folded = numerators - numerators // (2 * denominator) * (2 * denominator)  # numpy's % is much slower
    if denominator <= folded.size:
        head, tail = _circle(denominator)
    else:
        distinct, folded = np.unique(np.minimum(folded, 2 * denominator - folded), return_inverse=True)
        head, tail = _cosines(distinct.tolist(), denominator)
    return head[folded].reshape(numerators.shape), tail[folded].reshape(numerators.shape)


def _contracted(mid: Array, rad: Array, table: Table) -> tuple[Array, Array]:
    """The midpoints are split so that the product of the heads is exact. Only the small rest is rounded."""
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


def contract(x: Ball, table: Table, doubled: NDArray[np.bool_] | None = None) -> Ball:
    """Enclose Σ_j x[j, ...] · table[j, k], with the terms that are marked counted twice. The new axis k comes last."""
    n, width = table[0].shape
    mid, rad = x.mid.reshape(n, -1), x.rad.reshape(n, -1)
    factor = np.ones((n, 1)) if doubled is None else 1.0 + doubled[:, None]  # so its products are exact
    result, radius = np.empty((mid.shape[1], width)), np.empty((mid.shape[1], width))
    for part in batches(mid.shape[1], max(n, width), _FEWEST_ROWS):
        result[part], radius[part] = _contracted(mid[:, part] * factor, rad[:, part] * factor, table)
    return Ball(result.reshape(*x.shape[1:], width), radius.reshape(*x.shape[1:], width))


def multiplicities(shape: Sequence[int]) -> Array:
    """γ_n: the number of indices in Z^d whose modulus is n."""
    result = np.ones(())
    for size in shape:
        result = np.multiply.outer(result, np.minimum(np.arange(size), 1) + 1)
    return result


def combine(a: Ball, factors: Iterable[arb]) -> Ball:
    """Enclose Σ γ_k factor_k a[..., k]."""
    weights = Ball.enclosing((2 if k else 1) * factor for k, factor in enumerate(factors))
    return by_rows(a, lambda rows: (rows * weights).sum()) if len(a.shape) > 1 else (a * weights).sum()


def basis_table(size: int, kind: int, numerators: Integers, denominator: int) -> Table:
    """Tabulate φ_j(π · numerator / denominator), with a row for each index j."""
    largest = max(size, denominator, int(numerators.max()), -int(numerators.min()))
    if not largest < 1 << 30:  # or the angles could overflow
        raise OutOfRange
    angles = np.outer(modes(size, kind), numerators)
    if kind == EVEN:
        return cosine_table(angles, denominator)
    return cosine_table(2 * angles - denominator * sines(size, kind)[:, None], 2 * denominator)


def remembered() -> Tabulate:
    """A `basis_table` that keeps its tables, for many transforms of one shape."""
    known: dict[tuple[int, int, bytes, int], Table] = {}

    def tabulate(size: int, kind: int, numerators: Integers, denominator: int) -> Table:
        if (key := (size, kind, numerators.astype(np.int64).tobytes(), denominator)) not in known:
            known[key] = basis_table(size, kind, numerators, denominator)
        return known[key]

    return tabulate


def values_at(
    a: Ball, points: Sequence[tuple[Integers, int]], parity: Parity = (), tabulate: Tabulate = basis_table
) -> Ball:
    """Enclose the series on the grid x_i = π · numerators / denominator.

    With fewer grids than axes, the leading axes are summed, and their points come last in the result.
    """
    for (numerators, denominator), kind in zip(points, padded(parity, len(points))):
        size = a.shape[0]
        a = contract(a, tabulate(size, kind, numerators, denominator), np.arange(size) > 0)
    return a


def plain_table(size: int, kind: int, mesh: int) -> Array:
    """Tabulate γ_j φ_j at the `nodes`, with a row for each node. An entry is within gamma(1) γ_j of the true one."""
    head, tail = basis_table(size, kind, nodes(mesh, kind), mesh)
    return (head + tail).T * multiplicities([size])


def along(table: NDArray[Any], x: NDArray[Any], axis: int) -> NDArray[Any]:
    """Multiply one axis of an array by a matrix, in plain floating point."""
    if axis == x.ndim - 1:
        result = x.reshape(-1, x.shape[axis]) @ table.T
    else:
        result = table @ x.reshape(math.prod(x.shape[:axis]), x.shape[axis], -1)
    return result.reshape(*x.shape[:axis], len(table), *x.shape[axis + 1 :])


def nodes(mesh: int, kind: int) -> Integers:
    """The k of the points π k / mesh that determine a function: 0 to mesh, or −mesh to mesh if it has no symmetry."""
    return np.arange(-mesh if kind == NONE else 0, mesh + 1)


def synthesize(a: Ball, mesh: Sequence[int], parity: Parity = ()) -> Ball:
    """Enclose the values at the `nodes` of each axis."""
    return values_at(a, [(nodes(m, kind), m) for m, kind in zip(mesh, padded(parity, len(mesh)))], parity)


def analyze(values: Ball, box: Sequence[int], parity: Parity = (), tabulate: Tabulate = basis_table) -> Ball:
    """Enclose the discrete Fourier coefficients, for n ≤ box, of a function given as `synthesize` gives it."""
    parity, mesh = padded(parity, len(box)), box_in(values.shape, parity)
    for m, size, kind in zip(mesh, shape_in(box, parity), parity, strict=True):
        k = nodes(m, kind)
        if kind == NONE:  # the two ends are one point
            k, values = k[1:], values[1:]
        head, tail = tabulate(size, kind, k, m)
        values = contract(values, (head.T, tail.T), (k % m > 0) & (kind != NONE))
    share = Ball.enclosing([1 / arb(math.prod(2 * m for m in mesh))])[0]
    return by_rows(values, lambda rows: rows * share)


def convolve(
    x: Ball,
    y: Ball,
    box: Sequence[int],
    parities: tuple[Parity, Parity] = ((), ()),
    tabulate: Tabulate = basis_table,
) -> Ball:
    """Enclose the coefficients n ≤ box of the product of two series, in its class. No alias reaches them."""
    boxes = (box_in(a.shape, parity) for a, parity in zip((x, y), parities))
    mesh = [(i + j + n) // 2 + 2 for i, j, n in zip(*boxes, box, strict=True)]
    joint = product_parity(*parities)
    points = [(nodes(m, kind), m) for m, kind in zip(mesh, padded(joint, len(mesh)))]
    first = values_at(x, points, parities[0], tabulate)
    second = first if y is x and parities[0] == parities[1] else values_at(y, points, parities[1], tabulate)
    return analyze(by_rows(first, Ball.__mul__, second), box, joint, tabulate)
