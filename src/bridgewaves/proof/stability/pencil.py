"""The inequality of Theorem E of growth.md, which puts an eigenvalue of P(λ) = H − 2kcλ∂₁ + kλ² in a disc.

A function is a column of coefficients over [f, ∂₁f, H̃f], where f runs through the trial functions. The disc is
λ = centre + radius · s with |s| ≤ 1, and what depends on λ is a polynomial in s. The letters are those of the theorem.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest

import numpy as np
from flint import acb, acb_mat, arb, arb_mat

from bridgewaves.balls.matrix import Numbers
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.irrational import Real
from bridgewaves.runtime.errors import require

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
    """The right or the left half of the theorem's data. Any numbers are sound.

    `frame` is B. `solution` has, for each power of s, the weights that combine the trial functions to Ψ ≈ P_Y⁻¹ Y B.
    """

    frame: Numbers
    solution: Sequence[Numbers]


def _exactly(matrix: Numbers) -> acb_mat:
    """Copy doubles into Arb."""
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


def norm_sum(polynomial: Polynomial, gram: acb_mat | int = 1) -> arb:
    """Bound above the sum of the Frobenius norms of the coefficients, whose columns have this Gram matrix."""
    squares = ((x.conjugate().transpose() * (gram * x)).trace() for x in polynomial)
    return sum((square.abs_upper().sqrt() for square in squares), arb(0))


@dataclass(frozen=True, eq=False)
class Pencil:
    """What is known of P(λ) on the trial functions: the Gram matrix of [f, ∂₁f, H̃f], and `error` ≥ ‖H − H̃‖.

    The first `lifted` trial functions are the Φ of Lemma G3, on which H is below the `level`.
    The caller must prove that H has at most `lifted` eigenvalues up to level + error.
    """

    gram: arb_mat
    error: arb
    inertia: Real
    speed: Fraction
    level: Fraction
    lifted: int

    def _least_singular_value(self, disc: Disc) -> arb:
        """Return b₀, which is at most 1/‖P_Y⁻¹‖ on the disc (Lemma G4)."""
        modulus, radius = to_arb(disc.real**2 + disc.imaginary**2).sqrt(), to_arb(disc.radius)
        lowest = to_arb(self.level) - self.error + to_arb(self.inertia) * (modulus - radius) ** 2
        require(lowest > 0, "that the disc of the eigenvalue is far enough from 0 for the level")
        return lowest * (to_arb(disc.real) - radius) / (modulus + radius)

    def mismatch(self, disc: Disc, right: Side, left: Side) -> arb:
        """Bound the left side of the theorem's inequality (2) above. If it is below 1, the claim of the disc holds."""
        gram, n, m = acb_mat(self.gram), self.gram.nrows() // 3, self.lifted
        require(disc.zeros <= m, "that the disc holds no more eigenvalues than are lifted")
        f, derivative, image = (_exactly(np.eye(3 * n, n, -i * n)) for i in range(3))
        first = _exactly(np.eye(n, m))
        Y = (image - f * to_arb(self.level)) * first
        Y_transposed = Y.transpose() * gram
        # Lemma G3 needs M ≥ I, which Gershgorin's discs decide.
        M = (-Y_transposed * f * first).real.tolist()
        require(
            all(row[i] - sum(abs(x) for j, x in enumerate(row) if j != i) >= 1 for i, row in enumerate(M)),
            "that H is below the level on the lifted functions",
        )
        k, radius = to_arb(self.inertia), to_arb(disc.radius)
        centre = acb(to_arb(disc.real), to_arb(disc.imaginary))

        def functions(side: Side, speed: Fraction) -> tuple[Polynomial, Polynomial]:
            """Return Ψ, and its residual Θ = Y B − P_Y Ψ. The left side has the opposite speed."""
            coupling = derivative * (-2 * k * to_arb(speed))
            P_Y = [
                image + Y * (Y_transposed * f) + coupling * centre + f * (k * centre * centre),
                (coupling + f * (2 * k * centre)) * radius,
                f * (k * radius * radius),
            ]
            solution = list(map(_exactly, side.solution))
            return _times([f], solution), _minus([Y * _exactly(side.frame)], _times(P_Y, solution))

        psi, residual = functions(right, self.speed)
        psi_left, residual_left = functions(left, -self.speed)
        D = _times([_exactly(left.frame.T)], _minus([_exactly(right.frame)], _times([Y_transposed], psi)))
        D = _minus(D, _times([x.transpose() * gram for x in psi_left], residual))
        vanishing = np.arange(m) < disc.zeros
        J = [_exactly(np.diag(~vanishing)), _exactly(np.diag(vanishing))]
        size, size_left = norm_sum(psi, gram), norm_sum(psi_left, gram)
        residual_bound = norm_sum(residual, gram) + self.error * size
        residual_bound_left = norm_sum(residual_left, gram) + self.error * size_left
        return (
            norm_sum(_minus(D, J))
            + self.error * size * size_left
            + residual_bound * residual_bound_left / self._least_singular_value(disc)
        )
