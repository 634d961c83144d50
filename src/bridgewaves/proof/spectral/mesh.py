"""The orthonormal basis of a class, as an isometry from coefficients to values on a midpoint mesh (rounding.md).

Along a short axis the isometry is a table, and along a long one an FFT. Both are computed in plain floating point,
with a bound on the relative error in the Frobenius norm.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import prod

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball, resized
from bridgewaves.balls.basis import EVEN, NONE, ODD, Parity, modes, shape_in, sines
from bridgewaves.balls.fft import fast_length, plain_fft, plain_fft_error
from bridgewaves.balls.matrix import Numbers, roundings
from bridgewaves.balls.roots import Complex, roots
from bridgewaves.balls.rounding import exact, gamma, rigorous, upper, uppers
from bridgewaves.balls.tables import basis_table
from bridgewaves.balls.transform import Points, along, values_at
from bridgewaves.proof.enclosures.boxes import Box

LONG = 1024
"""An axis with more cells than this in half a period takes the FFT."""


def midpoints(least_cells: int, kind: int) -> Points:
    """Return the midpoints of at least so many equal cells of [0, π], and of [−π, 0] too if there is no symmetry.

    Their mean is the integral for wave numbers below twice the number of cells.
    """
    cells = least_cells if least_cells <= LONG else fast_length(least_cells)
    return 2 * np.arange(-cells if kind == NONE else 0, cells) + 1, 2 * cells


class _TableAxis:
    """The isometry of one axis as a matrix, with each entry within gamma(5) √(2/points) of the true one."""

    def __init__(self, top: int, kind: int, points: Points, is_exponential: bool) -> None:
        (size,), count = shape_in([top], (kind,)), len(points[0])
        single, double = uppers((arb(k) / count).sqrt() for k in (1, 2))
        if is_exponential:
            tables = (np.add(*basis_table(top + 1, x, *points)) for x in (EVEN, ODD))
            cos, sin = (single * table[modes(size, NONE)].T for table in tables)
            self._table = cos + 1j * np.where(sines(size, NONE), -sin, sin)
        else:
            norms = np.where(np.arange(size) > 0, double, single)
            self._table = np.add(*basis_table(size, kind, *points)).T * norms
        self._adjoint = self._table.conj().T

    def rounding(self, is_complex: bool) -> arb:
        count, size = self._table.shape
        return arb(2 * size).sqrt() * exact(gamma(roundings(count, is_complex) + 7))

    def to_mesh(self, x: Numbers, axis: int) -> Numbers:
        return along(self._table, x, axis)

    def from_mesh(self, y: Numbers, axis: int) -> Numbers:
        return along(self._adjoint, y, axis)


class _FourierAxis:
    """The isometry of one axis as an FFT on the whole circle, of which an axis with symmetry keeps half.

    Basis function j is p_j exp(i n_j x) + q_j exp(−i n_j x). The `_terms` hold ±n_j, and p_j or q_j times the phase at
    the first point, for the indices j of one kind: cosines or sines. So no wave number occurs twice in one of them.
    """

    def __init__(self, top: int, kind: int, points: Points, is_exponential: bool) -> None:
        (self._size,), (numerators, self._length) = shape_in([top], (kind,)), points
        self._count, self._terms = len(numerators), []
        n, is_sine = modes(self._size, kind), sines(self._size, kind)
        single, half = uppers((1 / arb(k * self._count)).sqrt() for k in (1, 2))
        if is_exponential:
            p, q = single * ~is_sine, single * is_sine
        else:
            p = np.where(n > 0, half * np.where(is_sine, -1j, 1), single * ~is_sine)
            q = p.conj() * (n > 0)
        for numbers, factors in ((n, p), (-n, q)):
            factors = factors * roots(numbers * numerators[0], self._length).rounded
            for j in (slice(0, None, 2), slice(1, None, 2)) if kind == NONE else (slice(None),):
                self._terms.append((j, numbers[j], factors[j, None]))

    def rounding(self, is_complex: bool) -> arb:
        return arb(2).sqrt() * ((1 + plain_fft_error(self._length)) * (1 + 2 * exact(gamma(14))) - 1)

    def _synthesis(self, x: Complex) -> Complex:
        spectrum = np.zeros((self._length, x.shape[1]), np.complex128)
        for j, numbers, factors in self._terms:
            spectrum[numbers] += factors * x[j]
        return plain_fft(spectrum)[: self._count]

    def _analysis(self, y: Complex) -> Complex:
        spectrum = plain_fft(resized(y, (self._length, y.shape[1])))
        x = np.zeros((self._size, y.shape[1]), np.complex128)
        for j, numbers, factors in self._terms:
            x[j] += factors.conj() * spectrum[-numbers]
        return x

    def to_mesh(self, x: Numbers, axis: int) -> Numbers:
        return _on_lines(self._synthesis, x, axis)

    def from_mesh(self, y: Numbers, axis: int) -> Numbers:
        return _on_lines(self._analysis, y, axis)


def _on_lines(transform: Callable[[Complex], Complex], x: Numbers, axis: int) -> Numbers:
    """Apply a linear map along one axis. If x is real the map must be real, and two lines pass as one complex line."""
    moved = np.moveaxis(x, axis, 0)
    lines = moved.reshape(len(moved), -1)
    result: Numbers
    if np.iscomplexobj(x):
        result = transform(lines)
    else:
        count = lines.shape[1]
        pairs = resized(lines, (len(lines), count + count % 2)).view(np.complex128)
        result = np.ascontiguousarray(transform(pairs)).view(np.float64)[:, :count]
    return np.moveaxis(result.reshape(len(result), *moved.shape[1:]), 0, axis)


@lru_cache(maxsize=16)
@rigorous()
def _axis(top: int, kind: int, least_cells: int, is_exponential: bool) -> _TableAxis | _FourierAxis:
    if not 0 <= top < least_cells or (is_exponential and kind != NONE):
        raise ValueError("the basis is not orthonormal on this mesh")
    method = _TableAxis if least_cells <= LONG else _FourierAxis
    return method(top, kind, midpoints(least_cells, kind), is_exponential)


class Mesh:
    """The basis √γ_j φ_j of a class for n ≤ box, on the `midpoints` of at least `cells` > box in each half period.

    Values are divided by the root of the number of points, so `to_mesh` is an isometry, and `from_mesh` its adjoint.
    (The index 0 of an odd axis stands for the function 0.) Both take arrays with a last axis of columns, and err by at
    most `rounding` times the Frobenius norm of their argument. The arrays are real, unless the mesh `is_complex`: then
    the first axis has exp(−inx) in the place of sin nx, and exp(inx) in that of cos nx.
    """

    def __init__(self, box: Box, parity: Parity, cells: Sequence[int], is_complex: bool = False) -> None:
        self._axes = [
            _axis(int(top), kind, int(least), is_complex and axis == 0)
            for axis, (top, kind, least) in enumerate(zip(box, parity, cells, strict=True))
        ]
        self._dtype = np.dtype(np.complex128 if is_complex else np.float64)
        self._coefficients = shape_in(box, parity)
        self.points = list(map(midpoints, cells, parity))
        self.shape = tuple(len(numerators) for numerators, _ in self.points)
        self.rounding = upper(prod((1 + x.rounding(is_complex) for x in self._axes), start=arb(1)) - 1)

    def _check(self, x: Numbers, shape: tuple[int, ...]) -> None:
        if x.shape[:-1] != shape or x.dtype != self._dtype:
            raise ValueError("the columns do not fit the mesh")

    def to_mesh(self, x: Numbers) -> Numbers:
        """Compute the values of some columns of coefficients."""
        self._check(x, self._coefficients)
        for axis, isometry in reversed(list(enumerate(self._axes))):
            x = isometry.to_mesh(x, axis)
        return x

    def from_mesh(self, y: Numbers) -> Numbers:
        """Compute the coefficients of some columns of values."""
        self._check(y, self.shape)
        for axis, isometry in enumerate(self._axes):
            y = isometry.from_mesh(y, axis)
        return y

    def values(self, series: Ball, parity: Parity) -> Ball:
        """Enclose the values of a series of any class and box at the points. These are not divided by anything."""
        return values_at(series, self.points, parity)
