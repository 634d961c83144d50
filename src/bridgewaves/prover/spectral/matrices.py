"""The symbol l of a system in floating point: its values, and how near the roots of det l come to the real axis."""

from collections.abc import Sequence
from itertools import product
from math import inf, prod

import numpy as np
from scipy.linalg import eigvals

from bridgewaves.balls.matrix import Numbers
from bridgewaves.balls.rounding import Array
from bridgewaves.problem.matrix_symbol import MatrixSymbol

_GRID = {1: 1, 2: 61, 3: 13}
"""By dimension, the values of each other wave number at which the roots along an axis are computed."""


def matrix_values(symbol: MatrixSymbol, xi: Sequence[Array]) -> Numbers:
    """Return l(ξ) for a row of wave vectors, which are given by their coordinates. The first axis is over these.

    The scales of a system, and the shift that makes its symbol invertible, are chosen from these values.
    """
    values = np.zeros((len(xi[0]), symbol.size, symbol.size), np.complex128)
    for (row, column, orders), coefficient in symbol.at_centre.items():
        values[:, row, column] += float(coefficient) * prod((1j * x) ** n for x, n in zip(xi, orders))
    return values


def _roots(symbol: MatrixSymbol, axis: int, others: Sequence[float]) -> Numbers:
    """Return the numbers s for which exp(s x_axis) is in the kernel of 𝓛, with these wave numbers on the other axes.

    They are the finite eigenvalues of the companion pencil of the matrix polynomial in s.
    """
    m, degree = symbol.size, max(orders[axis] for _, _, orders in symbol.at_centre)
    factors = np.zeros((degree + 1, m, m), np.complex128)
    for (row, column, orders), coefficient in symbol.at_centre.items():
        across = prod((1j * x) ** n for x, n in zip(others, np.delete(orders, axis), strict=True))
        factors[orders[axis], row, column] += float(coefficient) * across
    factors /= abs(factors).max((0, 2))[:, None]
    companion, leading = np.eye(degree * m, k=m, dtype=np.complex128), np.eye(degree * m, dtype=np.complex128)
    companion[-m:], leading[-m:, -m:] = -np.hstack(list(factors[:-1])), factors[-1]
    with np.errstate(all="ignore"):
        roots = eigvals(companion, leading)
    order = sum(orders[axis] for orders in symbol.orders)  # the degree of det l
    return roots[np.argsort(np.nan_to_num(abs(roots), nan=inf))][:order]


def slowest_decay(symbol: MatrixSymbol, axis: int) -> float:
    """Return the distance from the real ξ_axis to the nearest root of det l, over real values of the other ξ_i.

    It is the rate at which a solitary wave decays along the axis, and so decides its weight and its window.
    """
    dimension = len(symbol.q)
    across = [i for i in range(dimension) if i != axis]
    reach = [1.5 * abs(_roots(symbol, i, [0] * len(across))).max() for i in across]
    steps = np.linspace(-1, 1, _GRID[dimension])
    grids = [x * steps * abs(steps) for x in reach]
    return float(min(abs(_roots(symbol, axis, others).real).min() for others in product(*grids)))
