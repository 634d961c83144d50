"""Decide the two tests of a count in one class, from the images of a few columns (Lemmas 8 and 9 of solitary.md)."""

from dataclasses import dataclass

from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.matrix import Matrix, Numbers
from bridgewaves.balls.rounding import upper
from bridgewaves.numerics.columns import Images
from bridgewaves.proof.spectral.section import ClassSection


@dataclass(frozen=True, eq=False)
class Subspace:
    """Exact columns Q with their images under `lower_and_upper`. On their complement, M ≥ 1 − `remainder`."""

    view: ClassSection
    Q: Matrix
    lower: Matrix
    upper: Matrix
    remainder: arb

    @property
    def midpoints(self) -> Images:
        """All this in plain floating point, from which further columns are proposed."""
        return Images(self.Q.mid, self.lower.mid, self.upper.mid, self.view.scale.mid, float(self.remainder))

    def extended(self, columns: Numbers) -> "Subspace":
        """Return the subspace with these columns added. Its complement is smaller, so the remainder still holds."""
        q = self.view.frame.columns(columns)
        lower, upper = self.view.lower_and_upper(q, self.view.compact(q))
        Q = Matrix(Matrix.beside([self.Q, q]).mid)
        lower, upper = Matrix.beside([self.lower, lower]), Matrix.beside([self.upper, upper])
        return Subspace(self.view, Q, lower, upper, self.remainder)

    def is_positive_with(self, Y: Numbers) -> bool:
        """Whether H − high + Y Y* is surely positive definite, on the whole class (part 3 of Lemma 9)."""
        if not self.remainder < 1:
            return False
        lift = self.view.frame.columns(Y).scaled(self.view.scale)
        image = self.lower + lift @ (lift.adjoint @ self.Q)
        inner = self.Q.adjoint @ image
        residual = image - self.Q @ Matrix(inner.mid)  # any matrix in the place of this midpoint is sound
        loss = (residual.adjoint @ residual).scaled(Ball.exact(upper(1 / (1 - self.remainder))))
        return (inner - loss).is_positive()


def is_negative_on(view: ClassSection, X: Numbers) -> bool:
    """Whether H − low is surely negative definite on the columns of X, which are then independent."""
    q = view.frame.columns(X).scaled(view.inverse_scale)
    return (-(q.adjoint @ view.upper(q))).is_positive()
