"""Sums of complex exponentials along a long axis, with bounds on their errors (rounding.md, Long axes).

On a mesh whose length has small factors they come from Cooley and Tukey's FFT, whose stages are products of matrices.
At any other points they come from two short sums, one inside the other.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar

import numpy as np
from flint import arb

from bridgewaves.balls.ball import batches, resized
from bridgewaves.balls.basis import Integers
from bridgewaves.balls.roots import Complex, Split, roots, step_error
from bridgewaves.balls.rounding import Array, OutOfRange, exact, gamma, up
from bridgewaves.balls.tables import check_angles

Numbers = TypeVar("Numbers", Split, Complex)
_LARGEST_RADIX = 64
_FEWEST_POINTS = 64
_LONGEST = 1 << 23
"""The most points of a circle that are held at a time."""


@lru_cache(maxsize=1024)
def fast_length(least: int) -> int:
    """Return the next number with no prime factor above 5. The FFT is fast on a mesh of so many steps."""
    below = int(least) - 1
    powers = range(below.bit_length() + 1)
    odd = (3**i * 5**j for i in powers for j in powers)
    return min(n << (below // n).bit_length() for n in odd)


@lru_cache(maxsize=256)
def radices(length: int) -> tuple[int, ...]:
    """Return factors whose product is the length, one for each stage. Only a prime exceeds the largest radix."""
    if length <= _LARGEST_RADIX:
        return (length,)
    small = (r for r in range(_LARGEST_RADIX, 1, -1) if length % r == 0)
    large = (r for r in range(_LARGEST_RADIX, math.isqrt(length) + 1) if length % r == 0)
    radix = next(small, None) or next(large, None)
    return (radix, *radices(length // radix)) if radix else (length,)


@lru_cache(maxsize=24)
def _split_roots(rows: int, columns: int, length: int) -> Split:
    """Tabulate exp(2πi · row · column / length)."""
    return roots(2 * np.outer(np.arange(rows), np.arange(columns)), length)


@lru_cache(maxsize=24)
def _plain_roots(rows: int, columns: int, length: int) -> Complex:
    """The same table in plain doubles. Each entry is within gamma(1) of the true one."""
    return _split_roots(rows, columns, length).rounded


def _fft(x: Numbers, length: int, table: Callable[[int, int, int], Numbers]) -> Numbers:
    """Compute Σ_n exp(2πi k n / length) x[n, :] for each k < length, in the arithmetic of x and of the table."""
    radix = radices(length)[0]
    rest = length // radix
    x = table(radix, radix, radix) @ x.reshape(radix, -1)
    if rest > 1:
        x = table(radix, rest, length)[:, :, None] * x.reshape(radix, rest, -1)
        x = _fft(x.swapaxes(0, 1), rest, table)
    return x.reshape(length, -1)


def plain_fft(x: Complex) -> Complex:
    """Compute Σ_n exp(2πi k n / len(x)) x[n, :] for each k, in plain doubles. `plain_fft_error` bounds its error."""
    return _fft(x, len(x), _plain_roots)


def plain_fft_error(length: int) -> arb:
    """Bound the error of `plain_fft` in the Frobenius norm, relative to that norm of the exact result."""
    twiddle = 1 + exact(gamma(8))
    stages = ((1 + arb(r).sqrt() * exact(gamma(3 * r + 5))) * twiddle for r in radices(length))
    return math.prod(stages, start=arb(1)) - 1


def _on_mesh(x: Complex, numerators: Integers, denominator: int) -> tuple[Complex, float]:
    """Compute the sums by the FFT on the whole mesh, and bound their error before the last rounding."""
    length = 2 * denominator
    if len(x) > length:
        raise ValueError("the terms do not fit in one period of the mesh")
    sums = _fft(Split.of(resized(x, (length, x.shape[1])), 0.0), length, _split_roots)
    errors, count = [], length
    for radix in radices(length):
        errors += [step_error(radix, count), step_error(1, count // radix)]
        count //= radix
    return sums[numerators % length].rounded, up(sum(errors), len(errors))


def _at_points(x: Complex, numerators: Integers, denominator: int) -> tuple[Complex, float]:
    """Compute the sums as Σ_j z^(width · j) Σ_n z^n x[width · j + n], and bound their error likewise."""
    width, columns = math.isqrt(len(x) - 1) + 1, x.shape[1]
    terms = Split.of(resized(x, (width * width, columns)), 0.0).reshape(width, width, columns)
    terms, powers = terms.swapaxes(0, 1).reshape(width, -1), np.arange(width)
    sums = np.empty((len(numerators), columns), np.complex128)
    is_dense = 2 * denominator <= min(len(numerators) * width, _LONGEST)  # so that most roots occur often
    circle = _split_roots(2, 2 * denominator, 2 * denominator)[1] if is_dense else None

    def table(angles: Integers) -> Split:
        return circle[angles % (2 * denominator)] if circle else roots(angles, denominator)

    for part in batches(len(numerators), width * columns, _FEWEST_POINTS):
        angles = np.outer(numerators[part] % (2 * denominator), powers)
        inner = (table(angles) @ terms).reshape(-1, width, columns)
        sums[part] = (table(width * angles)[:, None] @ inner).rounded[:, 0]
    return sums, up(step_error(width, width * width) + step_error(width, width), 2)


def _costs(size: int, columns: int, points: int, denominator: int) -> tuple[float, float]:
    """Estimate the nanoseconds that `_on_mesh` and `_at_points` take."""
    stages = radices(2 * denominator) if 2 * denominator <= _LONGEST else (math.inf,)
    on_mesh = sum(2 * denominator * (columns + 1) * (60 + r) + 50 * r * r for r in stages)
    return on_mesh, points * (math.sqrt(size) * (150 + 40 * columns) + size * columns)


def cost(size: int, columns: int, points: int, denominator: int) -> float:
    """Estimate the nanoseconds that `exponential_sums` takes. It chooses a method, and no bound rests on it."""
    return 1e6 + min(_costs(size, columns, points, denominator))


def exponential_sums(x: Complex, numerators: Integers, denominator: int) -> tuple[Complex, Array]:
    """Compute Σ_n exp(iπ n · numerator / denominator) x[n, :], with a row for each numerator.

    Also return a bound for each column: each real or imaginary part y is within it plus UNIT · |y| of the exact one.
    """
    check_angles(len(x), numerators, denominator)
    sizes = up((abs(x.real) + abs(x.imag)).sum(0), 2 * len(x))
    scales = np.ldexp(1.0, np.frexp(sizes)[1])
    if not (np.isfinite(sizes).all() and np.isfinite(scales).all()):
        raise OutOfRange
    on_mesh, at_points = _costs(len(x), x.shape[1], len(numerators), denominator)
    method = _on_mesh if len(x) <= 2 * denominator and on_mesh < at_points else _at_points
    sums, error = method(x * (1 / scales), numerators, denominator)
    return sums * scales, up(error * scales)
