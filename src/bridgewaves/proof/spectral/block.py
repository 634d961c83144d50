"""An operator on the torus, and the block of modes outside which it is positive (Lemma 7 of solitary.md)."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball, resized
from bridgewaves.balls.basis import EVEN, NONE, ODD, Parity, modes, product_parity, shape_in
from bridgewaves.balls.rounding import exact
from bridgewaves.problem.irrational import Real
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symbol import Symbol
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.enclosures.linear import eigenvalues, lambda_min
from bridgewaves.proof.spectral.series import mean_square, volume
from bridgewaves.proof.spectral.symbols import minorant
from bridgewaves.runtime.errors import InputError, NotProved


class SmallBlock(NotProved):
    """The symbol outside the block is not large enough to outweigh the potential."""

    def __init__(self) -> None:
        super().__init__(
            "the hypothesis that λ + V is positive outside the block fails: a larger cutoff would help"
        )


@dataclass(frozen=True, eq=False)
class Block:
    """The finitely many modes on which a count computes. On all others the symbol outweighs the potential.

    `inside` marks them in the box jac. Any set is sound: one that is too small raises SmallBlock.
    """

    inside: np.ndarray

    @property
    def box(self) -> Box:
        return tuple(size - 1 for size in self.inside.shape)

    def mask(self, parity: Parity) -> np.ndarray:
        """Which indices of a series in this class belong to the block. There is no sine of index 0."""
        mask = self.inside[np.ix_(*map(modes, shape_in(self.box, parity), parity))]
        for axis, kind in enumerate(parity):
            np.moveaxis(mask, axis, 0)[0] &= kind != ODD
        return mask

    def outside(self, symbol: Symbol) -> arb:
        """Bound λ below, outside the block."""
        rest = eigenvalues(symbol, self.box).lower()[~self.inside]
        return reduce(arb.min, [exact(rest.min())] if rest.size else [], lambda_min(symbol, self.box))


@dataclass(frozen=True, eq=False)
class Lift:
    """The operator Σ w ⟨w, ·⟩, for some series w of one class. Here the inner product is the mean over the window.

    It moves the eigenvalues of a wave's translations away from 0, where they would spoil the gap.
    """

    series: Sequence[Ball]
    parity: Parity

    @classmethod
    def of(cls, series: Sequence[Ball], cell: Problem) -> "Lift | None":
        """Return Σ w ⟨w, ·⟩ with the inner product of L² on the window, for series in the cell's class, if any."""
        root = Ball.enclosing([volume(cell).sqrt()])[0]
        return cls([w * root for w in series], cell.symmetry) if series else None

    def outside(self, block: Block) -> arb:
        """Bound Σ ‖w‖² above, over the modes outside the block."""
        mask = block.mask(self.parity)
        return sum((mean_square(w.magnitude() * ~resized(mask, w.shape)) for w in self.series), arb(0))


@dataclass(frozen=True, eq=False)
class TorusOperator:
    """𝓛 + tilt · ξ₁ + V + lift on the torus, for a trigonometric polynomial V ≥ `floor` of the class `parity`.

    `potential` and `square` enclose the coefficients of V and of V², at least up to twice the block's box.
    """

    symbol: Symbol
    potential: Ball
    square: Ball
    floor: arb
    parity: Parity
    tilt: Real = Fraction(0)
    lift: Lift | None = None

    def splitting(self, parity: Parity) -> Parity:
        """Return NONE for each axis that this class does not reflect, and EVEN for the others.

        L² is the sum of the classes with this splitting. The operator must keep each of them, and a lift must lie in
        one of them: it is applied there, and taken to be 0 in the others.
        """
        splitting = product_parity(parity, parity)
        fits = all(kind in (EVEN, own) for kind, own in zip(self.parity, splitting, strict=True))
        if self.lift and product_parity(self.lift.parity, self.lift.parity) != splitting:
            raise ValueError(f"the lift does not lie in a class that splits as {parity} does")
        if not fits or (self.tilt and (splitting[0] != NONE or self.lift)):
            raise ValueError(f"the operator does not keep the class {parity}")
        return splitting

    def _even_symbol(self, block: Block) -> Symbol:
        """Return an even symbol below l + tilt · ξ₁. Any positive pivot is sound."""
        if not self.tilt:
            return self.symbol
        pivot = Fraction((block.box[0] + 1) * float(self.symbol.q[0]))
        try:
            return minorant(self.symbol, self.tilt, Fraction(0), pivot)
        except InputError:
            raise SmallBlock from None

    def margin(self, block: Block, level: float) -> arb:
        """Return Λ > 0, a lower bound on the operator minus the level on the modes outside the block."""
        margin = block.outside(self._even_symbol(block)) + self.floor - exact(level)
        if self.lift:
            margin -= self.lift.outside(block)
        if not margin > 0:
            raise SmallBlock
        return margin
