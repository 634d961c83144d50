"""The approximate inverse A: a matrix on the block, and 1/λ outside it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import arb

from bridgewaves.balls.ball import batches, resized
from bridgewaves.balls.rounding import Array, exact, up
from bridgewaves.problem.symbol import Symbol
from bridgewaves.proof.enclosures.boxes import Box, Rates, box_of, shape_of
from bridgewaves.proof.enclosures.linear import eigenvalues, lambda_min
from bridgewaves.proof.enclosures.space import inverse_weights, weights
from bridgewaves.proof.fourier.jacobian import Mask
from bridgewaves.runtime.errors import require


def weighted_norms(columns: Array, row_weights: Array) -> Array:
    """Bound the ℓ¹_ν norm of each row of `columns` above. Each entry may be off by one rounding and an underflow."""
    return up(up(abs(columns)) @ row_weights, row_weights.size)


@dataclass(frozen=True, eq=False)
class Inverse:
    """The operator A. `block` marks modes of a box, and row j of `columns` is the column of A for the j-th of them."""

    block: Mask
    columns: Array
    symbol: Symbol
    nu: Rates

    @property
    def jac(self) -> Box:
        """The box that holds the block."""
        return box_of(self.block.shape)

    @cached_property
    def row_weights(self) -> Array:
        """Bound the weights ω_n of the modes of the block above."""
        return weights(self.nu, self.jac)[self.block]

    @cached_property
    def block_norms(self) -> Array:
        """Bound the norms of the columns of the block above."""
        runs = batches(*self.columns.shape)
        return np.concatenate([weighted_norms(self.columns[run], self.row_weights) for run in runs])

    def inside(self, box: Box) -> Mask:
        """Mark the block within a box that contains jac."""
        return resized(self.block, shape_of(box))

    def column_norms(self, box: Box) -> Array:
        """Bound β_n = ‖A e_n‖_ν above, on a box that contains jac."""
        inside, least = self.inside(box), eigenvalues(self.symbol, box).lower()
        require(
            bool((least[~inside] > 0).all()), "that λ is positive outside the block (a larger jac would help)"
        )
        norms = up(weights(self.nu, box) / np.where(inside, 1, least))
        norms[inside] = self.block_norms
        return norms

    def beyond(self, box: Box) -> arb:
        """Bound ‖A e_n‖_ν / ω_n above, for n outside a box that contains jac."""
        return 1 / lambda_min(self.symbol, box)

    @cached_property
    def norm(self) -> arb:
        """Bound the operator norm of A above."""
        ratios = up(self.column_norms(self.jac) * inverse_weights(self.nu, self.jac))
        return exact(ratios.max()).max(self.beyond(self.jac))
