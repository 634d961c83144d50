"""Real Fourier transforms in ball arithmetic, one axis at a time (rounding.md).

A short axis takes one product with a table. A long one takes the sums of `fft.py`, which are as sharp.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from flint import arb
from numpy.typing import NDArray

from bridgewaves.balls import fft
from bridgewaves.balls.ball import Ball, batches, by_rows
from bridgewaves.balls.basis import (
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
from bridgewaves.balls.rounding import TINY, UNIT, Array, OutOfRange, gamma, up
from bridgewaves.balls.tables import basis_table, contract

Points = tuple[Integers, int]
"""The points π · numerator / denominator of one axis, as the numerators and their denominator."""
LARGEST_TABLE = 1 << 22
"""No transform makes a table with more entries."""
PLAIN_UNDERFLOW = math.ldexp(1, -400)
"""Covers all underflows of `plain_synthesis`, along all axes of an array."""
_FEWEST_LONG = 16
"""With fewer terms, `plain_synthesis` allows for too few roundings to do without a table."""
_ALWAYS_CHEAP = 1 << 10
_FIXED_BY_CLAIMS = 1 << 15
"""Certificates exist whose claims were rounded from meshes of up to so many steps, just as they were asked for."""
_STACKED = 1 << 19
"""`convolve_each` transforms so many values at a time, if its series are small."""


def multiplicities(shape: Sequence[int]) -> Array:
    """Return γ_n: the number of indices in Z^d whose modulus is n."""
    result = np.ones(())
    for size in shape:
        result = np.multiply.outer(result, np.minimum(np.arange(size), 1) + 1)
    return result


def nodes(mesh: int, kind: int) -> Integers:
    """The k of the points π k / mesh that determine a function: 0 to mesh, or −mesh to mesh if it has no symmetry."""
    return np.arange(-mesh if kind == NONE else 0, mesh + 1)


def along(table: NDArray[Any], x: NDArray[Any], axis: int) -> NDArray[Any]:
    """Multiply one axis of an array by a matrix, in plain floating point."""
    if axis == x.ndim - 1:
        result = x.reshape(-1, x.shape[axis]) @ table.T
    else:
        result = table @ x.reshape(math.prod(x.shape[:axis]), x.shape[axis], -1)
    return result.reshape(*x.shape[:axis], len(table), *x.shape[axis + 1 :])


def combine(a: Ball, factors: Iterable[arb]) -> Ball:
    """Enclose Σ_k γ_k · factors[k] · a[..., k]."""
    weights = Ball.enclosing((2 if k else 1) * factor for k, factor in enumerate(factors))
    return by_rows(a, lambda rows: (rows * weights).sum()) if len(a.shape) > 1 else (a * weights).sum()


def multiples(angle: arb, numbers: Integers) -> tuple[Ball, Ball]:
    """Enclose cos(n · angle) and sin(n · angle) for some n ≥ 0. Arb computes about 2 √max n of each."""
    width = math.isqrt(int(numbers.max())) + 1
    (cos, sin), (far_cos, far_sin) = (
        [Ball.enclosing(f(step * n * angle) for n in range(width))[index] for f in (arb.cos, arb.sin)]
        for step, index in ((1, numbers % width), (width, numbers // width))
    )
    return far_cos * cos - far_sin * sin, far_sin * cos + far_cos * sin


def convenient(least: int) -> int:
    """Return a number of steps for a mesh, at least this one, on which a transform is cheap."""
    return least if least <= _ALWAYS_CHEAP else fft.fast_length(least)


def sampling_mesh(least: int) -> int:
    """As `convenient`, for a mesh on which a claim in a certificate depends. So only a huge one is rounded up."""
    return least if least <= _FIXED_BY_CLAIMS else fft.fast_length(least)


def is_long(terms: int, lines: int, sums: int, denominator: int) -> bool:
    """Whether to do without a table, for so many sums of so many terms on each line. Either way is sound."""
    entries = terms * sums
    by_table = entries * (25 + lines / 5) + 3000 * min(entries, denominator)  # in nanoseconds
    return entries > LARGEST_TABLE or fft.cost(terms, lines, sums, denominator) < by_table


def _long_sums(
    x: Ball, factors: Array, terms: tuple[Integers, NDArray[np.bool_]], points: Points, is_sine: Any = False
) -> Ball:
    """Enclose Σ_j factors[j] · x[j, ...] · cos n_j θ at each point θ, with the axis of the points last.

    `terms` has the n_j, and marks the j that have a sine for the cosine. No n has two of the same kind. If no term is
    marked, `is_sine` may mark the points that have sines. Each factor is 1 or 2, so that its products are exact.
    """
    (numbers, marked), count = terms, len(points[0])
    mid, rad = x.mid.reshape(len(numbers), -1), x.rad.reshape(len(numbers), -1)
    result, radius = np.empty((mid.shape[1], count)), np.empty((mid.shape[1], count))
    for part in batches(mid.shape[1], 1 + (len(numbers) + count) // 8):
        weighted = mid[:, part] * factors[:, None]
        c = np.zeros((numbers.max() + 1, weighted.shape[1]), np.complex128)
        c.real[numbers[~marked]], c.imag[numbers[marked]] = weighted[~marked], -weighted[marked]
        sums, error = fft.exponential_sums(c, *points)
        result[part] = np.where(is_sine, sums.imag.T, sums.real.T)
        error = up(factors @ rad[:, part] + error, len(numbers) + 1)
        radius[part] = up(error[:, None] + UNIT * abs(result[part]), 2)
    return Ball(result.reshape(*x.shape[1:], count), radius.reshape(*x.shape[1:], count))


def values_at(a: Ball, points: Sequence[Points], parity: Parity = ()) -> Ball:
    """Enclose the series on the grid that these points of each axis span.

    With fewer sets of points than axes, the leading axes are summed, and their points come last in the result.
    """
    for (numerators, denominator), kind in zip(points, padded(parity, len(points))):
        size = a.shape[0]
        doubling = multiplicities([size])
        if is_long(size, a.mid.size // size, len(numerators), denominator):
            a = _long_sums(a, doubling, (modes(size, kind), sines(size, kind)), (numerators, denominator))
        else:
            a = contract(a, basis_table(size, kind, numerators, denominator), doubling)
    return a


def synthesize(a: Ball, mesh: Sequence[int], parity: Parity = ()) -> Ball:
    """Enclose the values at the `nodes` of each axis."""
    return values_at(a, [(nodes(m, kind), m) for m, kind in zip(mesh, padded(parity, len(mesh)))], parity)


def plain_synthesis(size: int, kind: int, mesh: int, lines: int) -> Callable[[Array, int], Array]:
    """Return a function that sums one axis of an array of coefficients at its `nodes`, in plain floating point.

    Each value is within gamma(size + 2) Σ γ_j |a_j| of the exact one, but for underflow. `lines` estimates how many
    lines along that axis it will get in all.
    """
    points = nodes(mesh, kind)
    if size < _FEWEST_LONG or not is_long(size, lines, len(points), mesh):
        table = np.add(*basis_table(size, kind, points, mesh)).T * multiplicities([size])
        return lambda a, axis: along(table, a, axis)

    def without_table(a: Array, axis: int) -> Array:
        values = synthesize(Ball.exact(np.moveaxis(a, axis, 0)), [mesh], (kind,))
        allowed = gamma(size) * abs(a).sum(axis) + 1024 * TINY
        if not (values.rad.max(-1) <= allowed).all():
            raise OutOfRange
        return np.moveaxis(values.mid, -1, axis)

    return without_table


def analyze(values: Ball, box: Sequence[int], parity: Parity = ()) -> Ball:
    """Enclose the discrete Fourier coefficients, for n ≤ box, of a function given as `synthesize` gives it.

    If the values have more axes than the box, the leading ones are transformed, and come last in the result.
    """
    parity = padded(parity, len(box))
    mesh = box_in(values.shape[: len(box)], parity)
    for m, size, kind in zip(mesh, shape_in(box, parity), parity, strict=True):
        k = nodes(m, kind)
        if kind == NONE:  # the two ends are one point
            k, values = k[1:], values[1:]
        copies: Array = np.where(
            (k % m > 0) & (kind != NONE), 2.0, 1.0
        )  # a node stands for its mirror image too
        if is_long(len(k), values.mid.size // len(k), size, m):
            cosines = k % (2 * m), np.zeros(len(k), bool)
            values = _long_sums(values, copies, cosines, (modes(size, kind), m), sines(size, kind))
        else:
            head, tail = basis_table(size, kind, k, m)
            values = contract(values, (head.T, tail.T), copies)
    share = Ball.of(1 / arb(math.prod(2 * m for m in mesh)))
    return by_rows(values, lambda rows: rows * share)


def _product_grid(x: Ball, y: Ball, box: Sequence[int], parities: tuple[Parity, Parity]) -> list[Points]:
    """Return a mesh on which no alias of the product of two series reaches the coefficients n ≤ box."""
    boxes = (box_in(a.shape, parity) for a, parity in zip((x, y), parities))
    mesh = [convenient((i + j + n) // 2 + 2) for i, j, n in zip(*boxes, box, strict=True)]
    return [(nodes(m, kind), m) for m, kind in zip(mesh, padded(product_parity(*parities), len(mesh)))]


def convolve(x: Ball, y: Ball, box: Sequence[int], parities: tuple[Parity, Parity] = ((), ())) -> Ball:
    """Enclose the coefficients n ≤ box of the product of two series, in its class."""
    points = _product_grid(x, y, box, parities)
    first = values_at(x, points, parities[0])
    second = first if y is x and parities[0] == parities[1] else values_at(y, points, parities[1])
    return analyze(by_rows(first, Ball.__mul__, second), box, product_parity(*parities))


def convolve_each(
    x: Ball, others: Sequence[Ball], box: Sequence[int], parities: tuple[Parity, Parity] = ((), ())
) -> Iterator[Ball]:
    """Enclose the products of one series with each of many, as `convolve` does. The others have one shape.

    The values of x are computed once, and small series are stacked so that they share their tables.
    """
    if len({y.shape for y in others}) != 1:
        raise ValueError("the series must have one shape")
    points = _product_grid(x, others[0], box, parities)
    values = values_at(x, points, parities[0])
    step = max(_STACKED // values.mid.size, 1)
    for start in range(0, len(others), step):
        products = values_at(Ball.stack(others[start : start + step]), points, parities[1]) * values
        found = analyze(products.moveaxis(0, -1), box, product_parity(*parities))
        yield from (found[i] for i in range(found.shape[0]))
