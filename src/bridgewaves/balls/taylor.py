"""Enclose a smooth function of an array of balls, from a table of its Taylor coefficients (rounding.md, Functions).

numpy's functions promise no accuracy, and Arb is too slow for every point of a mesh. So Arb fills a short table.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball, batches
from bridgewaves.balls.rounding import UNIT, Array, OutOfRange, exact, gamma, rigorous, up, upper, uppers

ORDER = 11
MAX_NODES = 1 << 18
"""No node is more steps from 0."""
Coefficient = Callable[[arb, int], arb]
"""Encloses f^(j)(z) / j!, for all z in a ball."""


@dataclass(frozen=True)
class _Table:
    """For each node: the Taylor polynomial, its error within half a step, and a bound on |f′| within a whole step."""

    polynomial: list[Array]
    error: Array
    lipschitz: Array


@rigorous()
def _table(coefficient: Coefficient, step: float, first: int, last: int) -> _Table:
    """Tabulate the nodes k · step, for first ≤ k ≤ last."""
    nodes = [arb(k * step) for k in range(first, last + 1)]
    Ball.enclosing(
        coefficient(node, 0) for node in (nodes[0], nodes[-1])
    )  # refuse an overflow before the long part
    node_by_node = Ball.enclosing(coefficient(node, j) for node in nodes for j in range(ORDER + 1))
    table = [node_by_node[j :: ORDER + 1] for j in range(ORDER + 1)]
    remainder = uppers(abs(coefficient(node + arb(0, step), ORDER + 1)) for node in nodes)
    half, whole = arb(step / 2), arb(step)
    error = remainder * upper(half ** (ORDER + 1)) + table[0].rad
    lipschitz = remainder * upper((ORDER + 1) * whole**ORDER)
    for j in range(1, ORDER + 1):
        size = table[j].magnitude()
        error += table[j].rad * upper(half**j) + size * upper(exact(gamma(2 * j)) * half**j)
        lipschitz += size * upper(j * whole ** (j - 1))
    degree = max((j for j, x in enumerate(table) if x.mid.any()), default=0)
    return _Table([x.mid for x in table[: degree + 1]], up(error, 2 * ORDER + 2), up(lipschitz, ORDER + 1))


_kept_table = lru_cache(maxsize=32)(_table)


def by_taylor(coefficient: Coefficient, step: float, x: Ball, keep: bool = True) -> Ball:
    """Enclose f(x) by its Taylor polynomial at the nearest multiple of `step`, a power of two up to 1/8.

    The radii must not exceed half a step. With `keep`, the table is kept for later calls with the same `coefficient`.
    """
    ends = np.rint(np.array([x.mid.min(), x.mid.max()]) / step)
    if not (abs(ends).max() <= MAX_NODES and x.rad.max() <= step / 2):
        raise OutOfRange
    first = int(ends[0])
    table = (_kept_table if keep else _table)(coefficient, step, first, int(ends[1]))
    values, errors = np.empty(x.mid.size), np.empty(x.mid.size)
    centres, radii = x.mid.ravel(), x.rad.ravel()
    for part in batches(centres.size, 4):
        nearest = np.rint(centres[part] / step)
        node, offset = (nearest - first).astype(np.intp), centres[part] - nearest * step
        mid = table.polynomial[-1][node]
        for coefficients in reversed(table.polynomial[:-1]):
            mid = mid * offset + coefficients[node]
        values[part] = mid
        errors[part] = up(table.error[node] + table.lipschitz[node] * radii[part] + UNIT * abs(mid), 3)
    return Ball(values.reshape(x.shape), errors.reshape(x.shape))
