"""Real or complex matrices with one bound on their error, in the Frobenius norm (rounding.md).

The counts of eigenvalues and the bounds on singular values in proof/spectral compute with these. One number for the
error costs nothing beside a product, where a radius for each entry would take two more products.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from flint import arb
from numpy.typing import NDArray

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.definite import is_positive, squared_norm
from bridgewaves.balls.rounding import TINY, UNIT, exact, gamma, lower, up, upper

Numbers = NDArray[Any]
"""Doubles, or pairs of them."""


def roundings(length: int, is_complex: bool) -> int:
    """Return an n such that a computed sum of so many products is within gamma(n) Σ |x_j y_j| of the exact one."""
    return 3 * length + 2 if is_complex else length


@dataclass(frozen=True, eq=False)
class Matrix:
    """All matrices within `error` of `mid`. An error that overflows raises OutOfRange when it reaches Arb."""

    mid: Numbers
    error: float = 0.0
    __array_ufunc__ = None  # a plain array never mixes with it silently

    def __post_init__(self) -> None:
        if self.mid.ndim != 2 or self.mid.dtype not in (np.float64, np.complex128):
            raise ValueError("a matrix has two axes, and real or complex doubles")

    @classmethod
    def of(cls, entries: Ball) -> "Matrix":
        """The matrix that holds a ball for each entry."""
        return cls(entries.mid, cls(entries.rad).mid_norm)

    @classmethod
    def beside(cls, parts: Sequence["Matrix"]) -> "Matrix":
        """Put the columns of some matrices side by side."""
        return cls(np.hstack([x.mid for x in parts]), up(sum(x.error for x in parts), len(parts)))

    @cached_property
    def squares(self) -> arb:
        """Bound the sum of the squared moduli of the midpoint above."""
        parts = (self.mid.real, self.mid.imag) if np.iscomplexobj(self.mid) else (self.mid,)
        return sum(map(squared_norm, parts), arb(0))

    @cached_property
    def mid_norm(self) -> float:
        """Bound the norm of the midpoint above."""
        return upper(self.squares.sqrt())

    @property
    def norm_above(self) -> arb:
        """Bound the Frobenius norm above, and with it the operator norm."""
        return exact(self.mid_norm) + exact(self.error)

    @property
    def norm_below(self) -> arb:
        """Bound the Frobenius norm below.

        For orthonormal columns Q, ‖A‖² − ‖AQ‖² bounds the square of an operator A on their complement. There ‖AQ‖ is
        subtracted, so it needs a lower bound. `squares` exceeds the exact sum by at most `excess`.
        """
        underflows = 4 * (len(self.mid) + 1) * exact(TINY)
        excess = exact(gamma(4 * sum(self.mid.shape) + 16)) * self.squares + underflows
        least = exact(max(lower(self.squares - excess), 0)).sqrt() - exact(self.error)
        return exact(max(lower(least), 0))

    @property
    def adjoint(self) -> "Matrix":
        return Matrix(self.mid.conj().T, self.error)

    def __neg__(self) -> "Matrix":
        return Matrix(-self.mid, self.error)

    def __add__(self, other: "Matrix") -> "Matrix":
        if self.mid.shape != other.mid.shape:
            raise ValueError("the matrices differ in shape")
        error = self.error + other.error + UNIT * self.mid_norm + UNIT * other.mid_norm
        return Matrix(self.mid + other.mid, up(error, 4))

    def __sub__(self, other: "Matrix") -> "Matrix":
        return self + -other

    def __matmul__(self, other: "Matrix") -> "Matrix":
        mid = self.mid @ other.mid
        rounding = up(gamma(roundings(len(other.mid), np.iscomplexobj(mid))) * self.mid_norm)
        spread = self.error * other.mid_norm + self.mid_norm * other.error + self.error * other.error
        return Matrix(mid, up(spread + rounding * other.mid_norm, 4))

    def scaled(self, factors: Ball) -> "Matrix":
        """Multiply each row by its own real factor, or all rows by one."""
        if factors.shape not in ((), (len(self.mid),)):
            raise ValueError("the factors do not fit the shape of the matrix")
        return self.mapped(factors.mid[..., None] * self.mid, factors, UNIT)

    def mapped(self, computed: Numbers, factors: Ball, rounding: float) -> "Matrix":
        """Enclose U* diag(factors) U times this matrix, for an isometry U that the caller has applied.

        For instance, U takes coefficients to values on a mesh, so that this multiplies a series by a function.
        `computed` is the caller's result for the midpoints. `rounding` bounds its error, relative to the largest factor
        times the norm of the midpoint.
        """
        largest = float(factors.magnitude().max(initial=0))
        relative = up(float(factors.rad.max(initial=0)) + largest * rounding, 2)
        return Matrix(computed, up(largest * self.error + relative * self.mid_norm, 2))

    def is_positive(self) -> bool:
        """Whether every Hermitian matrix in the ball is surely positive definite. An empty matrix counts as such."""
        real = self.mid
        if np.iscomplexobj(real):  # this has the same eigenvalues, and the same error in the spectral norm
            real = np.block([[real.real, -real.imag], [real.imag, real.real]])
        return not real.size or is_positive(real.copy(), exact(self.error))
