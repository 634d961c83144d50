"""Cover the values of ū on the edges Im z_i = ±log ν̄_i of a strip with rectangles (periodic.md, The constant C).

The size of f on the edges bounds how fast the Fourier coefficients of f(ū) decay, and `contour.py` takes it from these.
There is one rectangle for each cell of the mesh. The values at the corners are plain doubles, and one error covers
their rounding together with that of the interpolation.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod
from typing import Any

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball, batches
from bridgewaves.balls.basis import Parity, derivative, modes, padded
from bridgewaves.balls.intervals import Interval, Rectangle
from bridgewaves.balls.rounding import Array, exact, gamma, upper
from bridgewaves.balls.transform import PLAIN_UNDERFLOW, nodes, plain_synthesis
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.enclosures.boxes import Rates, Sampling
from bridgewaves.proof.enclosures.interpolation import at_corners, interpolation_error
from bridgewaves.proof.enclosures.space import norm

_FEWEST_ROWS = 6
"""Neighbouring batches of cells share a row of corners, which is computed twice."""
Key = tuple[int, ...]
"""For each axis, 0 for the part with cosh, and 1 for that with sinh."""
Synthesis = Callable[[int, int, int], Callable[[Array, int], Array]]


def real_parts(a: Ball, rates: Rates, parity: Parity) -> dict[Key, tuple[Ball, Parity]]:
    """Split ū(x + i log rates) into 2^d real series, each with its class. That of the key k has the factor i^|k|.

    For a sine or cosine φ of the wave number n, φ(x + iρ) = φ(x) cosh nρ + i φ′(x) sinh(nρ)/n.
    """
    parts: dict[Key, tuple[Ball, Parity]] = {(): (a, parity)}
    for axis, (rate, size, kind) in enumerate(zip(rates, a.shape, parity, strict=True)):
        n, half = modes(size, kind), Ball.exact(0.5)
        rising, falling = (Ball.powers(to_arb(x), int(n[-1]) + 1)[n] * half for x in (rate, 1 / rate))
        cosh = (rising + falling).along(axis, len(parity))
        sinh = ((rising - falling) * Ball.exact(np.maximum(n, 1.0)).reciprocal()).along(axis, len(parity))
        parts = {
            (*key, k): part
            for key, (b, own) in parts.items()
            for k, part in enumerate([(b * cosh, own), derivative(b * sinh, own, axis)])
        }
    return parts


def corner_error(series: Sequence[Ball], interpolation: arb) -> float:
    """Bound how far the sum of some series, anywhere on a cell, is beyond its computed values at the corners."""
    shape = max((b.shape for b in series), key=sum)
    ones = (Fraction(1),) * len(shape)
    error = sum((norm(Ball.within(b.rad), ones) for b in series), interpolation + exact(PLAIN_UNDERFLOW))
    size = sum((norm(b, ones) for b in series), error)
    return upper(error + exact(gamma(sum(shape) + 2 * len(shape) + len(series) + 2)) * size)


def _rectangles(parts: dict[Key, Array], signs: tuple[int, ...], errors: Sequence[float]) -> Rectangle:
    """The cells on the edge Im z_i = signs[i] log ν̄_i, from the values of the `real_parts` at their corners."""
    sides: list[Any] = [0.0, 0.0]
    for key, values in parts.items():
        is_added, side = prod(map(pow, signs, key)) == (-1) ** (sum(key) // 2), sum(key) % 2
        sides[side] = sides[side] + values if is_added else sides[side] - values
    real, imag = (
        Interval(at_corners(values, np.minimum) - error, at_corners(values, np.maximum) + error)
        for values, error in zip(sides, errors)
    )
    return Rectangle(real, imag)


def _cells_of(a: Ball, sampling: Sampling, parity: Parity, synthesis: Synthesis) -> Iterator[Rectangle]:
    """Yield the rectangles of one series, for a few rows of cells and one edge at a time."""
    mesh, series = sampling.fft, real_parts(a, sampling.nu_bar, parity)
    interpolation = interpolation_error(a, sampling.nu_bar, mesh, parity)
    errors = [
        corner_error([b for key, (b, _) in series.items() if sum(key) % 2 == side], interpolation)
        for side in (0, 1)
    ]

    def summed(b: Array, own: Parity, axes: range) -> Array:
        for axis in axes:
            b = synthesis(b.shape[axis], own[axis], axis)(b, axis)
        return b

    rows = {key: (summed(b.mid, own, range(1)), own) for key, (b, own) in series.items()}
    first, *others = (len(nodes(m, kind)) for m, kind in zip(mesh, parity))
    for part in batches(first - 1, prod(others), _FEWEST_ROWS):
        corners = slice(part.start, part.stop + 1)
        parts = {key: summed(b[corners], own, range(1, len(mesh))) for key, (b, own) in rows.items()}
        for signs in product((1,), *[(1, -1)] * (len(mesh) - 1)):
            yield _rectangles(parts, signs, errors)


def edge_cells(
    series: Sequence[Ball], sampling: Sampling, parity: Parity = ()
) -> Iterator[tuple[Rectangle, ...]]:
    """Yield batches of cells, with the rectangle of each series on each cell. All cells have one size.

    The cells cover the edges with Im z_1 > 0, and half of each axis that has a symmetry. On the rest of the edges the
    series take the same values, or all take their conjugates, or along an odd axis all change their sign.
    """
    mesh = sampling.fft
    parity = padded(parity, len(mesh))

    @cache
    def synthesis(size: int, kind: int, axis: int) -> Callable[[Array, int], Array]:
        return plain_synthesis(size, kind, mesh[axis], lines=prod(mesh) // mesh[axis])

    return zip(*(_cells_of(a, sampling, parity, synthesis) for a in series), strict=True)
