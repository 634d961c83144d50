"""Enclose a matrix symbol on cells of complex wave vectors (Section 2 of systems.md).

The symbol is a real polynomial in the variables s_i = i z_i, which stand for the derivatives. A complex ball is a pair
of real ones, and a complex matrix a + ib is the real matrix with the blocks (a, −b) and (b, a), which has its norm.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import product
from math import prod

import numpy as np
from flint import arb

from bridgewaves.balls import stacks
from bridgewaves.balls.ball import Ball
from bridgewaves.problem.symbol import Exponents

Terms = Mapping[tuple[int, int, Exponents], arb]
"""The coefficient of ∂^α on unknown k in equation j, under the key (j, k, α)."""
Complex = tuple[Ball, Ball]


def reflections(terms: Terms) -> Iterator[Terms]:
    """Yield the symbol, and each different one that z_i → −z_i makes of it along some axes."""
    by_axis = zip(*(alpha for _, _, alpha in terms))
    for signs in product(*((1, -1) if any(a % 2 for a in orders) else (1,) for orders in by_axis)):
        yield {key: x * prod(map(pow, signs, key[2])) for key, x in terms.items()}


def _times(x: Complex, y: Complex) -> Complex:
    return x[0] * y[0] - x[1] * y[1], x[0] * y[1] + x[1] * y[0]


def _derivative(terms: Terms, axis: int) -> Terms:
    return {
        (j, k, (*alpha[:axis], alpha[axis] - 1, *alpha[axis + 1 :])): alpha[axis] * x
        for (j, k, alpha), x in terms.items()
        if alpha[axis]
    }


def _values(terms: Terms, size: int, s: Sequence[Complex]) -> Complex:
    """Enclose the matrix term by term, with a row of size² entries for each of the given balls."""
    orders, count = sorted({alpha for _, _, alpha in terms}), len(s[0][0].mid)
    entries = (terms.get((j, k, alpha), arb(0)) for alpha in orders for j, k in np.ndindex(size, size))
    table = Ball.enclosing(entries).reshaped((len(orders), size * size))
    one = Ball.exact(np.ones(count)), Ball.exact(np.zeros(count))
    factors = ([x for x, a in zip(s, alpha, strict=True) for _ in range(a)] or [one] for alpha in orders)
    real, imaginary = (Ball.stack(parts) for parts in zip(*(reduce(_times, x) for x in factors)))
    return stacks.product(real, table), stacks.product(imaginary, table)


def symbol_on(terms: Terms, size: int, s: Sequence[Complex]) -> Ball:
    """Enclose the symbol on some cells, as real matrices of twice its size. Each s_i has one ball for each cell.

    The mean value theorem about the centre keeps the enclosure sharp where the terms cancel.
    """
    real, imaginary = _values(terms, size, [(Ball.exact(x.mid), Ball.exact(y.mid)) for x, y in s])
    for axis, (x, y) in enumerate(s):
        step = Ball.within(x.rad[:, None]), Ball.within(y.rad[:, None])
        change = _times(_values(_derivative(terms, axis), size, s), step)
        real, imaginary = real + change[0], imaginary + change[1]
    a, b = (x.reshaped((-1, size, size)) for x in (real, imaginary))
    return Ball(np.block([[a.mid, -b.mid], [b.mid, a.mid]]), np.block([[a.rad, b.rad], [b.rad, a.rad]]))
