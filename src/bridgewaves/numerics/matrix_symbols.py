"""The linear part of a system as a small matrix for each mode, in plain floating point."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from typing import SupportsFloat

import numpy as np

from bridgewaves.balls.basis import modes, sines
from bridgewaves.balls.matrix import Numbers
from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.fast import Shape
from bridgewaves.problem.matrix_symbol import Place
from bridgewaves.problem.problem import Problem


def _to_exponentials(a: Numbers, axis: int) -> Numbers:
    """Along a free axis, put the coefficients of exp(−inx) and exp(inx) in the places of sin nx and cos nx."""
    a = a.swapaxes(0, axis)
    c = a.astype(np.complex128)
    c[1::2], c[2::2] = a[2::2] + 1j * a[1::2], a[2::2] - 1j * a[1::2]
    return c.swapaxes(0, axis)


def _from_exponentials(c: Numbers, axis: int) -> Numbers:
    """Invert `_to_exponentials`."""
    c = c.swapaxes(0, axis)
    a = c.copy()
    a[1::2], a[2::2] = (c[1::2] - c[2::2]) / 2j, (c[1::2] + c[2::2]) / 2
    return a.swapaxes(0, axis)


@dataclass(frozen=True, eq=False)
class ModeMatrices:
    """An operator with constant coefficients, on series with m components.

    An odd derivative mixes sines and cosines. So along the `odd_axes`, which have such derivatives, the matrices act on
    the coefficients of exp(inx), and are complex.
    """

    matrices: Numbers
    """Their entries, with the shape (m, m, *shape)."""
    odd_axes: tuple[int, ...]

    @classmethod
    def of(cls, terms: Mapping[Place, SupportsFloat], cell: Problem, shape: Shape) -> "ModeMatrices":
        """Return the operator whose row j has the term terms[j, l, α] · ∂^α w_l, on the modes of one shape."""
        odd_axes, factors = tuple(sorted(cell.system.odd_axes)), []
        for axis, (size, kind, q) in enumerate(zip(shape, cell.symmetry, cell.q)):
            signs = np.where(sines(size, kind), -1, 1) if axis in odd_axes else 1
            factors.append(1j * signs * modes(size, kind) * float(q))
        matrices = np.zeros(
            (cell.components, cell.components, *shape), np.complex128 if odd_axes else np.float64
        )
        for (row, column, orders), coefficient in terms.items():
            derivative = reduce(np.multiply.outer, map(pow, factors, orders))
            matrices[row, column] += float(coefficient) * (derivative if odd_axes else derivative.real)
        return cls(matrices, odd_axes)

    def __call__(self, components: Array) -> Array:
        """Apply the operator to the components of a series."""
        c = components
        for axis in self.odd_axes:
            c = _to_exponentials(c, 1 + axis)
        c = np.einsum("jl...,l...->j...", self.matrices, c)
        for axis in self.odd_axes:
            c = _from_exponentials(c, 1 + axis)
        return c.real

    @property
    def diagonal_moduli(self) -> Array:
        """The moduli of the diagonal entries, with the shape (m, *shape).

        They stand in for the size of the symbol, where the search weighs the modes or damps a guess.
        """
        return abs(np.einsum("jj...->j...", self.matrices))

    def nearly_inverted(self, diagonal: Array, least_ratio: float) -> "ModeMatrices":
        """Return the inverse on each mode. Where the matrix is nearly singular, a positive diagonal stands in for it.

        That is where its determinant is below `least_ratio` times that of the diagonal.

        The result preconditions GMRES in Newton's method, so it must be bounded but need not be exact.
        """
        stack, diagonals = np.moveaxis(self.matrices, (0, 1), (-2, -1)).copy(), np.moveaxis(diagonal, 0, -1)
        singular = ~(abs(np.linalg.det(stack)) > least_ratio * diagonals.prod(-1))
        stack[singular] = diagonals[singular][..., None] * np.eye(len(diagonal))
        inverses = np.moveaxis(np.linalg.inv(stack), (-2, -1), (0, 1))
        return ModeMatrices(np.ascontiguousarray(inverses), self.odd_axes)
