"""The inequality of Theorem E, which puts an eigenvalue of P(λ) = H − 2kcλ∂₁ + kλ² in a disc.

A function is a column of coefficients over [f, ∂₁f, H̃f], where f runs through the trial functions.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb, arb_mat
from numpy.typing import NDArray

from bridgewaves.problem.exact import to_arb
from bridgewaves.runtime.errors import require

Matrix = NDArray[Any]
"""Real or complex doubles, which are taken as exact."""
Polynomial = list[acb_mat]
"""The coefficients of a polynomial in s, from the constant one up."""


@dataclass(frozen=True)
class Disc:
    """A disc in the right half plane that is claimed to hold at least one eigenvalue, and at most `zeros`."""

    real: Fraction
    imaginary: Fraction
    radius: Fraction
    zeros: int

    def __post_init__(self) -> None:
        require(0 < self.radius < self.real, "that the disc of the eigenvalue lies in the right half plane")
        require(self.imaginary >= 0, "that the centre of that disc is not below the real axis")
        require(self.zeros > 0, "that this disc holds an eigenvalue")

    @property
    def is_real(self) -> bool:
        """Whether the eigenvalue is surely real."""
        return self.zeros == 1 and not self.imaginary

    @property
    def parts(self) -> tuple[tuple[Fraction, Fraction], tuple[Fraction, Fraction]]:
        """Enclose the real and the imaginary part of an eigenvalue. Of two conjugate ones, this is the upper."""
        height = Fraction(0) if self.is_real else self.radius
        return (
            (self.real - self.radius, self.real + self.radius),
            (max(self.imaginary - height, Fraction(0)), self.imaginary + height),
        )


@dataclass(frozen=True)
class Side:
    """B, and the coefficients over the trial functions of Ψ ≈ P_Y⁻¹ Y B, for each power of s. Any are sound."""

    frame: Matrix
    solution: Sequence[Matrix]


def _exactly(matrix: Matrix) -> acb_mat:
    require(bool(np.isfinite(matrix).all()), "that the approximate eigenfunctions are finite")
    return acb_mat(matrix.astype(complex).tolist())


def _minus(first: Polynomial, second: Polynomial) -> Polynomial:
    return [x - y for x, y in zip_longest(first, second, fillvalue=0 * first[0])]


def _times(first: Polynomial, second: Polynomial) -> Polynomial:
    result = [acb_mat(first[0].nrows(), second[0].ncols())] * (len(first) + len(second) - 1)
    for i, x in enumerate(first):
        for j, y in enumerate(second):
            result[i + j] = result[i + j] + x * y
    return result


def _size(polynomial: Polynomial, gram: acb_mat | int = 1) -> arb:
    """Bound the sum of the Frobenius norms of the coefficients above."""
    squares = ((x.conjugate().transpose() * (gram * x)).trace() for x in polynomial)
    return sum((square.abs_upper().sqrt() for square in squares), arb(0))


@dataclass(frozen=True, eq=False)
class Pencil:
    """The Gram matrix of [f, ∂₁f, H̃f], and a bound `error` on ‖H − H̃‖. The first `lifted` trial functions are Φ.

    The caller must prove that H has at most `lifted` eigenvalues up to level + error.
    """

    gram: arb_mat
    error: arb
    inertia: Fraction
    speed: Fraction
    level: Fraction
    lifted: int

    def _floor(self, disc: Disc) -> arb:
        """b₀, which is at most 1/‖P_Y⁻¹‖ on the disc."""
        modulus, radius = to_arb(disc.real**2 + disc.imaginary**2).sqrt(), to_arb(disc.radius)
        lowest = to_arb(self.level) - self.error + to_arb(self.inertia) * (modulus - radius) ** 2
        require(lowest > 0, "that the disc of the eigenvalue is far enough from 0 for the level")
        return lowest * (to_arb(disc.real) - radius) / (modulus + radius)

    def mismatch(self, disc: Disc, right: Side, left: Side) -> arb:
        """Bound the left side of (2) above. If it is below 1, the claim of the disc holds."""
        gram, n, m = acb_mat(self.gram), self.gram.nrows() // 3, self.lifted
        require(disc.zeros <= m, "that the disc holds no more eigenvalues than are lifted")
        f, slope, image = (_exactly(np.eye(3 * n, n, -i * n)) for i in range(3))
        first = _exactly(np.eye(n, m))
        Y = (image - f * to_arb(self.level)) * first
        against = Y.transpose() * gram
        M = (-against * f * first).real.tolist()
        require(
            all(row[i] - sum(abs(x) for j, x in enumerate(row) if j != i) >= 1 for i, row in enumerate(M)),
            "that H is below the level on the lifted functions",
        )
        k, radius = to_arb(self.inertia), to_arb(disc.radius)
        centre = acb(to_arb(disc.real), to_arb(disc.imaginary))

        def functions(side: Side, speed: Fraction) -> tuple[Polynomial, Polynomial]:
            """Ψ, and its residual Θ."""
            drag = slope * (-2 * k * to_arb(speed))
            lifted = [
                image + Y * (against * f) + drag * centre + f * (k * centre * centre),
                (drag + f * (2 * k * centre)) * radius,
                f * (k * radius * radius),
            ]
            solution = list(map(_exactly, side.solution))
            return _times([f], solution), _minus([Y * _exactly(side.frame)], _times(lifted, solution))

        psi, residual = functions(right, self.speed)
        psi_left, residual_left = functions(left, -self.speed)
        D = _times([_exactly(left.frame.T)], _minus([_exactly(right.frame)], _times([against], psi)))
        D = _minus(D, _times([x.transpose() * gram for x in psi_left], residual))
        vanishing = np.arange(m) < disc.zeros
        J = [_exactly(np.diag(~vanishing)), _exactly(np.diag(vanishing))]
        size, size_left = _size(psi, gram), _size(psi_left, gram)
        wrong = _size(residual, gram) + self.error * size
        wrong_left = _size(residual_left, gram) + self.error * size_left
        return _size(_minus(D, J)) + self.error * size * size_left + wrong * wrong_left / self._floor(disc)
