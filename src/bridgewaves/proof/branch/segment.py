"""What Z gains between two nodes of a branch, when A is interpolated linearly (branches.md, Z)."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from flint import arb

from bridgewaves.balls.ball import batches
from bridgewaves.balls.rounding import Array, exact, up
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.linear import eigenvalues, lambda_min
from bridgewaves.proof.enclosures.space import inverse_weights
from bridgewaves.proof.fourier.columns import product_norm
from bridgewaves.proof.fourier.inverse import Inverse, weighted_norms
from bridgewaves.proof.fourier.jacobian import Mask
from bridgewaves.proof.fourier.truncation import Truncation
from bridgewaves.proof.terms import Term, Terms
from bridgewaves.runtime.errors import InputError, NotProved


@dataclass(frozen=True)
class Interpolated:
    """Bounds the columns of every convex combination of two inverses with one block, as `Inverse` does its own."""

    first: Inverse
    last: Inverse

    def inside(self, box: Box) -> Mask:
        return self.first.inside(box)

    def column_norms(self, box: Box) -> Array:
        return np.maximum(self.first.column_norms(box), self.last.column_norms(box))

    def beyond(self, box: Box) -> arb:
        return self.first.beyond(box).max(self.last.beyond(box))


@dataclass(frozen=True)
class Difference(Interpolated):
    """Bounds the columns of A₁ − A₀. Far out both are positive, so the larger bound `beyond` serves for it too."""

    @cached_property
    def _block_norms(self) -> Array:
        """Bound the norms of the columns of the block above."""
        first, last = self.first.columns, self.last.columns
        changes = (last[run] - first[run] for run in batches(*first.shape))
        return np.concatenate([weighted_norms(change, self.first.row_weights) for change in changes])

    def step(self, box: Box) -> Array:
        """Bound |λ₁ − λ₀| above, on a box."""
        return (eigenvalues(self.last.symbol, box) - eigenvalues(self.first.symbol, box)).magnitude()

    def column_norms(self, box: Box) -> Array:
        """Outside the block the norm is ω |λ₁ − λ₀| / (λ₀ λ₁) = (ω/λ₀) (ω/λ₁) |λ₁ − λ₀| / ω."""
        both = up(self.first.column_norms(box) * self.last.column_norms(box))
        norms = up(up(both * self.step(box)) * inverse_weights(self.first.nu, box))
        norms[self.inside(box)] = self._block_norms
        return norms

    def times_step(self, box: Box) -> arb:
        """Bound the norm of (A₁ − A₀) diag(λ₁ − λ₀) above.

        Outside the box, 4λ₀ − 3λ₁ and 4λ₁ − 3λ₀ are shown to be positive, which keeps each column below 1/12.
        """
        try:
            for share in (-3, 4):
                lambda_min(self.first.symbol.blend(self.last.symbol, Fraction(share)), box)
        except (InputError, NotProved):
            raise NotProved(
                "λ changes by more than a quarter along a segment; more segments would help"
            ) from None
        ratios = up(up(self.column_norms(box) * self.step(box)) * inverse_weights(self.first.nu, box))
        return exact(ratios.max()).max(arb(1) / 12)


def segment_terms(
    ends: tuple[Inverse, Inverse],
    width: Fraction,
    first_derivative: Enclosure,
    second_derivative: Enclosure,
    t: Truncation,
) -> Terms:
    """Bound how far ‖I − A DF‖ on a segment of this width in τ can exceed the larger of its values at the ends.

    The two enclosures hold the derivatives by τ of the potential G′(ū), for all τ.
    """
    change, h = Difference(*ends), to_arb(width)
    return {
        Term.Z_DRIFT: (change.times_step(t.row) + h * product_norm(change, first_derivative, t)) / 4,
        Term.Z_CURVATURE: h * h / 8 * product_norm(Interpolated(*ends), second_derivative, t),
    }
