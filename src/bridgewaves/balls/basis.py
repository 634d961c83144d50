"""The real Fourier basis of each parity class.

A series is Σ γ_j a_j Π φ_j(x_i), where γ doubles for each index j > 0. Along an axis, the parity says what φ_j is:

    EVEN  cos jx
    ODD   sin jx, so that a_0 means nothing and is 0
    NONE  1, sin x, cos x, sin 2x, cos 2x, ...

In every class a_j is the mean of the series times φ_j, its mean square is Σ γ_j a_j², and Σ γ_j |a_j| bounds it.

A product, a derivative or a comparison of series changes the class, and the functions here keep track of that.
`unfolded` brings two series into one basis, and `classes` lists the parts in which eigenvalues are counted separately.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np
from numpy.typing import NDArray

from bridgewaves.balls.ball import Ball

Integers = NDArray[np.int64]
Parity = tuple[int, ...]
"""EVEN, ODD or NONE for each axis. Axes beyond its end, such as that of τ, are EVEN."""
EVEN, ODD, NONE = 0, 1, 2


def padded(parity: Parity, dimension: int) -> Parity:
    """Extend a parity to so many axes, with EVEN."""
    return (*parity, *[EVEN] * (dimension - len(parity)))


def modes(size: int, kind: int) -> Integers:
    """Return the wave number n of each index j < size along an axis."""
    return (np.arange(size) + 1) // 2 if kind == NONE else np.arange(size)


def sines(size: int, kind: int) -> NDArray[np.bool_]:
    """Mark which indices along an axis belong to a sine."""
    return np.arange(size) % 2 == 1 if kind == NONE else np.full(size, kind == ODD)


def shape_in(box: Sequence[int], parity: Parity) -> tuple[int, ...]:
    """Return the shape of a series with the wave numbers n ≤ box."""
    return tuple(2 * n + 1 if kind == NONE else n + 1 for n, kind in zip(box, padded(parity, len(box))))


def box_in(shape: Sequence[int], parity: Parity) -> tuple[int, ...]:
    """Return the largest wave numbers in a series of this shape."""
    kinds = padded(parity, len(shape))
    return tuple(size // 2 if kind == NONE else size - 1 for size, kind in zip(shape, kinds))


def spread(table: Ball, parity: Parity) -> Ball:
    """Turn a table by wave numbers, such as λ_n, into one by indices: without symmetry each n > 0 occurs twice."""
    if NONE not in parity:
        return table
    shape = shape_in([size - 1 for size in table.shape], parity)
    return table[np.ix_(*map(modes, shape, padded(parity, len(shape))))]


def product_parity(first: Parity, second: Parity) -> Parity:
    """Return the class of the product of two functions of these classes."""
    size = max(len(first), len(second))
    pairs = zip(padded(first, size), padded(second, size))
    return tuple(NONE if NONE in pair else sum(pair) % 2 for pair in pairs)


def classes(symmetry: Parity) -> list[Parity]:
    """Return the classes into which L² splits by reflections of the axes that have a symmetry."""
    return list(product(*((NONE,) if kind == NONE else (EVEN, ODD) for kind in symmetry)))


def unfolded(a: Ball, parity: Parity, wider: Parity) -> Ball:
    """Write the same series in the basis without symmetry, along each axis on which `wider` has NONE."""
    for axis, (kind, wanted) in enumerate(zip(padded(parity, len(wider)), wider)):
        if wanted == NONE and kind != NONE:
            size, before = 2 * a.shape[axis] - 1, (slice(None),) * axis
            kept = (sines(size, NONE) == (kind == ODD)).reshape(-1, *[1] * (len(a.shape) - axis - 1))
            a = a[(*before, modes(size, NONE))]
            a = Ball(a.mid * kept, a.rad * kept)
    return a


def derivative(a: Ball, parity: Parity, axis: int) -> tuple[Ball, Parity]:
    """Enclose the derivative by the angle of one axis, and give its class. Multiply by q for that by x."""
    parity = padded(parity, axis + 1)
    kind, size, before = parity[axis], a.shape[axis], (slice(None),) * axis
    if kind == NONE:
        size |= 1  # every sine has its cosine
        a = a.resized((*a.shape[:axis], size, *a.shape[axis + 1 :]))
        index = np.arange(size)
        a = a[(*before, np.where(sines(size, NONE), index + 1, np.maximum(index - 1, 0)))]
    else:
        kind = ODD - kind
    factors = (np.where(sines(size, kind), -1, 1) * modes(size, kind)).astype(np.float64)
    return a * Ball.exact(factors).along(axis, len(a.shape)), (*parity[:axis], kind, *parity[axis + 1 :])
