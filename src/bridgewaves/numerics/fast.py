"""Fast transforms between the coefficients of a series and its values, in plain floating point.

balls/basis.py describes the coefficients of each parity class. A mesh is given by its number of steps in half a
period, for each axis. Every transform takes O(n log n) operations along a long axis. No bound rests on any of this.
"""

from functools import lru_cache

import numpy as np
import scipy
from numpy.typing import NDArray

from bridgewaves.balls.ball import resized
from bridgewaves.balls.basis import EVEN, NONE, ODD, Parity, box_in, modes, padded, sines
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import along, multiplicities, nodes

Shape = tuple[int, ...]
ComplexArray = NDArray[np.complex128]

_SHORT_AXIS = {1: 0, 2: 128, 3: 256}
"""By dimension: along an axis of up to so many modes, a product of matrices is faster than the FFT."""
_SMALL_TABLE = 1 << 19
"""A series is summed term by term if the table of its basis is so small, or not much larger than the series."""
_OVERSAMPLING, _GAUSSIAN_WIDTH, _GAUSSIAN_REACH = 3, 1.7, 15
"""For values between the points of a mesh: its steps for each wave number, and a Gaussian's standard deviation and
half width in those steps. With these, aliasing and the cut of the Gaussian each cost less than 10⁻¹⁶."""


def fast_length(least: int) -> int:
    """Return the least length, from `least` on, for which real FFTs are fast."""
    return scipy.fft.next_fast_len(int(least), real=True)


def mesh_for(shape: Shape, fineness: float, parity: Parity = ()) -> Shape:
    """Return a fast mesh with more than `fineness` steps for each wave number in a series of this shape.

    A fineness of 1 holds the series itself. More keeps a nonlinear function of it from aliasing.
    """
    return tuple(fast_length(int(fineness * (n + 1)) + 1) for n in box_in(shape, parity))


def tail_sums(terms: Array) -> list[Array]:
    """Return, for each axis and each n, the sum of the terms whose index on that axis is at least n.

    That is what a cut at n would lose, so callers choose from it how many modes to keep.
    """
    axes = set(range(terms.ndim))
    return [np.cumsum(terms.sum(tuple(axes - {axis}))[::-1])[::-1] for axis in range(terms.ndim)]


def complex_modes(a: Array) -> ComplexArray:
    """Return the coefficients of exp(inx) for n ≥ 0, from those of 1, sin x, cos x, ... along the last axis.

    The FFT needs this form along an axis without symmetry, and in it a translation is a product with phases.
    """
    a = resized(a, (*a.shape[:-1], a.shape[-1] | 1))  # a last sine gets its cosine
    c = a[..., ::2].astype(np.complex128)
    c.imag[..., 1:] = -a[..., 1::2]
    return c


def real_modes(c: ComplexArray, size: int) -> Array:
    """Invert `complex_modes`, and return the first `size` coefficients."""
    a = np.empty((*c.shape[:-1], size))
    a[..., ::2], a[..., 1::2] = c.real[..., : (size + 1) // 2], -c.imag[..., 1 : size // 2 + 1]
    return a


@lru_cache(maxsize=32)
def _cosine_matrices(size: int, steps: int) -> tuple[Array, Array]:
    """Return the matrix that takes cosine coefficients to values on a mesh, and the one that takes them back."""
    k = np.arange(steps + 1)
    table = np.cos(np.outer(k, np.arange(size)) % (2 * steps) * (np.pi / steps))
    trapezoid_weights = np.where(k % steps, 1, 0.5) / steps
    return table * multiplicities([size]), table.T * trapezoid_weights


def _is_short(size: int, steps: int, kind: int, dimension: int) -> bool:
    """Whether an axis is transformed by `_cosine_matrices`."""
    return kind == EVEN and size <= min(steps, _SHORT_AXIS[min(dimension, 3)])


def _half_period_sums(a: Array, steps: int, kind: int) -> Array:
    """Sum cosine or sine series at π k / steps, for k from 0 to `steps`, along the last axis.

    Applied twice, this multiplies by 2 · steps. So it also takes values back to coefficients.
    """
    if kind == EVEN:
        return scipy.fft.dct(a, type=1, n=steps + 1)
    sums = np.zeros((*a.shape[:-1], steps + 1))
    if min(steps, a.shape[-1]) > 1:
        sums[..., 1:-1] = scipy.fft.dst(a[..., 1:], type=1, n=steps - 1)
    return sums


def axis_values(a: Array, axis: int, steps: int, kind: int) -> Array:
    """Replace the coefficients along one axis by the values at the angles π k / steps, for its `nodes` k."""
    if _is_short(a.shape[axis], steps, kind, a.ndim):
        return along(_cosine_matrices(a.shape[axis], steps)[0], a, axis)
    a = a.swapaxes(axis, -1)
    if kind == NONE:
        values = scipy.fft.irfft(complex_modes(a), 2 * steps, norm="forward").take(nodes(steps, kind), -1)
    else:
        values = _half_period_sums(a, steps, kind)
    return values.swapaxes(axis, -1)


def axis_coefficients(values: Array, axis: int, size: int, kind: int) -> Array:
    """Invert `axis_values`, and keep the first `size` coefficients, or all that the mesh holds."""
    (steps,), size = box_in([values.shape[axis]], (kind,)), min(size, values.shape[axis])
    if _is_short(size, steps, kind, values.ndim):
        return along(_cosine_matrices(size, steps)[1], values, axis)
    values = values.swapaxes(axis, -1)
    if kind == NONE:
        from_zero = np.roll(values[..., :-1], steps, -1)
        a = real_modes(scipy.fft.rfft(from_zero, norm="forward"), size)
    else:
        a = _half_period_sums(values, steps, kind)[..., :size] / (2 * steps)
    return a.swapaxes(axis, -1)


def to_values(a: Array, mesh: Shape, parity: Parity = ()) -> Array:
    """Return the values of a series at x_i = L_i k / mesh_i, for the `nodes` k of each axis.

    The mesh must have more steps than the largest wave number. Axes beyond those of the mesh are left alone.
    """
    for axis, (steps, kind) in enumerate(zip(mesh, padded(parity, len(mesh)))):
        a = axis_values(a, axis, steps, kind)
    return a


def to_coefficients(values: Array, shape: Shape, parity: Parity = ()) -> Array:
    """Invert `to_values`, and keep the coefficients within a shape."""
    for axis, (size, kind) in reversed(list(enumerate(zip(shape, padded(parity, len(shape)))))):
        values = axis_coefficients(values, axis, size, kind)
    return values


def values_at_angles(a: Array, kind: int, angles: Array) -> Array:
    """Sum a series along its first axis at any angles π x / L. The values make a new last axis.

    This serves points that are not those of the series' own mesh, as in a figure or on another window.
    """
    if len(a) * len(angles) > max(_SMALL_TABLE, 4 * a.size):
        return _gridded(np.moveaxis(a, 0, -1), kind, angles)
    phases = np.outer(modes(len(a), kind), angles) - np.pi / 2 * sines(len(a), kind)[:, None]
    return np.tensordot(a, multiplicities([len(a)])[:, None] * np.cos(phases), (0, 0))


def _gridded(a: Array, kind: int, angles: Array) -> Array:
    """Sum a series along its last axis at any angles, by the nonuniform FFT with a Gaussian.

    The series is written as the convolution of a Gaussian with another series. That one is summed on a mesh by the
    FFT, and the convolution needs only the few points of the mesh that are near each angle.
    """
    c = complex_modes(a) if kind == NONE else a * (-1j if kind == ODD else 1)
    steps = fast_length(_OVERSAMPLING * c.shape[-1])
    step = np.pi / steps
    gaussian_transform = np.exp(-((np.arange(c.shape[-1]) * step * _GAUSSIAN_WIDTH) ** 2) / 2)
    on_mesh = scipy.fft.irfft(c / gaussian_transform, 2 * steps, norm="forward")
    position = angles % (2 * np.pi) / step
    nearest = position.round().astype(np.int64)
    total = np.zeros((*a.shape[:-1], len(angles)))
    for offset in range(-_GAUSSIAN_REACH, _GAUSSIAN_REACH + 1):
        weights = np.exp(-(((position - nearest - offset) / _GAUSSIAN_WIDTH) ** 2) / 2)
        total += weights * on_mesh.take(nearest + offset, -1, mode="wrap")
    return total / (_GAUSSIAN_WIDTH * np.sqrt(2 * np.pi))
