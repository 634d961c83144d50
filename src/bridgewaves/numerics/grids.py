"""Propose the grids on which a symbol is bounded below (Lemma 2 of solitary.md). Any increasing nodes are sound."""

from collections.abc import Iterator, Sequence

import numpy as np

from bridgewaves.balls.rounding import Array

_MOST_POINTS, _MOST_NODES = 1 << 21, 1 << 16
"""A grid is not refined beyond so many points in all, or so many along one axis."""


def graded_grids(
    terms: Sequence[tuple[Sequence[int], float]], ends: Sequence[float]
) -> Iterator[list[Array]]:
    """Yield ever finer nodes between 0 and the end of each axis, for a polynomial in the ξ_i² with these terms.

    A term has its exponents, and the logarithm of its coefficient's modulus.
    The nodes are equally spaced up to the scale at which a term rivals the constant one, and then geometric.
    """
    (constant,) = (k for e, k in terms if not any(e))
    scales = [
        min(np.exp((constant - k) / (2 * e[axis])) for e, k in terms if 0 < e[axis] == sum(e))
        for axis in range(len(ends))
    ]
    spans = np.arcsinh(np.divide(ends, scales))
    sizes = np.clip(np.ceil(16 * spans), 8, 120).astype(int)
    while sizes.prod() <= _MOST_POINTS and sizes.max() <= _MOST_NODES:
        yield [
            scale * np.sinh(span * np.arange(1, size) / size)
            for scale, span, size in zip(scales, spans, sizes)
        ]
        sizes = 2 * sizes
