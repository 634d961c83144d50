"""Fast transforms for every parity class, in plain floating point. No bound rests on them."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from bridgewaves.balls.ball import batches, resized
from bridgewaves.balls.basis import EVEN, NONE, ODD, Parity, box_in, padded
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import along, multiplicities, nodes

Shape = tuple[int, ...]
_SHORT = {1: 0, 2: 128, 3: 256}
"""By dimension: a product of matrices is faster than the FFT along an axis of up to so many modes."""


@lru_cache(maxsize=1024)
def fast_length(least: int) -> int:
    """The next number with no prime factor above 5. SciPy's FFT has it too, but takes long to import."""
    below = int(least) - 1
    powers = range(below.bit_length() + 1)
    odd = (3**i * 5**j for i in powers for j in powers)
    return min(n << (below // n).bit_length() for n in odd)


def mesh_for(shape: Shape, factor: float, parity: Parity = ()) -> Shape:
    """The steps in half a period: at least `factor` for each wave number."""
    return tuple(fast_length(int(factor * (n + 1)) + 1) for n in box_in(shape, parity))


def tails(terms: Array) -> list[Array]:
    """For each axis and each n, the sum of the terms whose index on that axis is at least n."""
    axes = set(range(terms.ndim))
    return [np.cumsum(terms.sum(tuple(axes - {axis}))[::-1])[::-1] for axis in range(terms.ndim)]


def complex_modes(a: Array) -> Any:
    """The coefficients of exp(inx) for n ≥ 0, along a last axis that has no symmetry."""
    a = resized(a, (*a.shape[:-1], a.shape[-1] | 1))
    c = a[..., ::2].astype(np.complex128)
    c.imag[..., 1:] = -a[..., 1::2]
    return c


def real_modes(c: Any, size: int) -> Array:
    """Invert `complex_modes`."""
    a = np.empty((*c.shape[:-1], size))
    a[..., ::2], a[..., 1::2] = c.real[..., : (size + 1) // 2], -c.imag[..., 1 : size // 2 + 1]
    return a


@lru_cache(maxsize=32)
def _cosines(size: int, m: int) -> tuple[Array, Array]:
    """The matrices of the cosine transform and of its inverse."""
    k = np.arange(m + 1)
    table = np.cos(np.outer(k, np.arange(size)) % (2 * m) * (np.pi / m))
    return table * multiplicities([size]), table.T * (1 + (k % m > 0)) / (2 * m)


def _is_short(size: int, m: int, kind: int, dimension: int) -> bool:
    return kind == EVEN and size <= min(m, _SHORT[min(dimension, 3)])


def _by_lines(transform: Callable[[Array], Array], a: Array, axis: int, size: int) -> Array:
    """Replace each line along an axis by one of this size, so few at a time that they stay in the cache."""
    a = a.swapaxes(axis, -1)
    lines = a.reshape(-1, a.shape[-1])
    result = np.empty((len(lines), size))
    for part in batches(len(lines), 4 * max(size, a.shape[-1])):
        result[part] = transform(lines[part])
    return result.reshape(*a.shape[:-1], size).swapaxes(axis, -1)


def _summed(lines: Array, m: int, kind: int) -> Array:
    """The values of series at π k / m, for k from 0 to 2m − 1."""
    c = (complex_modes(lines) if kind == NONE else lines)[:, : m + 1]
    spectrum = np.zeros((len(c), m + 1), np.complex128)
    spectrum[:, : c.shape[1]] = -1j * c if kind == ODD else c
    values = np.fft.irfft(spectrum, norm="forward")
    if kind == ODD:
        values[:, ::m] = 0
    return values


def _synthesized(a: Array, axis: int, m: int, kind: int) -> Array:
    if _is_short(a.shape[axis], m, kind, a.ndim):
        return along(_cosines(a.shape[axis], m)[0], a, axis)
    if kind == NONE:
        return _by_lines(lambda x: _summed(x, m, kind).take(nodes(m, kind), 1), a, axis, 2 * m + 1)
    return _by_lines(lambda x: _summed(x, m, kind)[:, : m + 1], a, axis, m + 1)


def analyzed(values: Array, axis: int, size: int, kind: int) -> Array:
    """Invert the evaluation along one axis. The transforms of cosines and of sines are their own inverses."""
    (m,), size = box_in([values.shape[axis]], (kind,)), min(size, values.shape[axis])
    if _is_short(size, m, kind, values.ndim):
        return along(_cosines(size, m)[1], values, axis)

    def coefficients(lines: Array) -> Array:
        if kind == NONE:
            return real_modes(np.fft.rfft(np.roll(lines[:, :-1], m, 1), norm="forward"), size)
        return _summed(lines, m, kind)[:, :size] / (2 * m)

    return _by_lines(coefficients, values, axis, size)


def to_values(a: Array, mesh: Shape, parity: Parity = ()) -> Array:
    """Evaluate a series at x_i = L_i k / mesh_i, for the `nodes` k of each axis. The mesh must exceed the box."""
    for axis, (m, kind) in enumerate(zip(mesh, padded(parity, len(mesh)))):
        a = _synthesized(a, axis, m, kind)
    return a


def to_coefficients(values: Array, shape: Shape, parity: Parity = ()) -> Array:
    """Invert `to_values`, keeping the first modes."""
    for axis, (size, kind) in reversed(list(enumerate(zip(shape, padded(parity, len(shape)))))):
        values = analyzed(values, axis, size, kind)
    return values
