"""The operator on the block, scaled to the identity plus a compact part A (Lemma 9 of solitary.md).

No matrix is formed. The Frobenius norm of A is a finite sum, and A is applied to columns by transforms.
"""

from collections.abc import Iterable, Mapping
from functools import cached_property, partial

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE, ODD, Parity, classes, modes, shape_in, sines, spread
from bridgewaves.balls.matrix import Matrix
from bridgewaves.balls.rounding import UNIT, Array, dot, exact, up, upper
from bridgewaves.balls.transform import convolve, multiplicities
from bridgewaves.numerics.columns import CompactPart
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.enclosures.linear import eigenvalues
from bridgewaves.proof.spectral.block import Block, TorusOperator
from bridgewaves.proof.spectral.frame import Frame, on_mesh
from bridgewaves.proof.untrusted import read_only

_LEAST_SHARE = 1e-3
"""The scaling is never by less than this share of λ_n, however near to it the level is."""
_HALF = Ball.exact(0.5)


def lattice_sum(x: Ball) -> arb:
    """Enclose the sum over the signed lattice of a function that is given for ξ₁ ≥ 0 and for ξ₁ ≤ 0."""
    return (x * Ball.exact(multiplicities(x.shape[1:]) / 2)).total()


class Section:
    """The finite section of an operator H on a block, for all classes of one splitting, and the levels low ≤ high.

    With p the symbol, D = diag(`scale`) and W = V − V²/Λ, the diagonal D (p − high) D is at least 1 + `excess`, and
    A = diag(excess) + D [W]_BB D. The arrays of the symbol have a leading axis, for ξ₁ ≥ 0 and for ξ₁ ≤ 0.
    """

    def __init__(self, H: TorusOperator, block: Block, splitting: Parity, low: float, high: float) -> None:
        self.H, self.block, self.splitting = H, block, H.splitting(splitting)
        self.inverse_margin = Ball.exact(upper(1 / H.margin(block, high)))
        shape = shape_in([2 * n for n in block.box], H.parity)
        self.w = H.potential.resized(shape) - self.inverse_margin * H.square.resized(shape)
        self.V, self.W = (on_mesh(b, H.parity, block, splitting) for b in (H.potential, self.w))

        plain, step = eigenvalues(H.symbol, block.box), to_arb(H.tilt) * H.symbol.q[0].enclosure()
        tilt = (Ball.exact(np.arange(block.box[0] + 1.0)) * Ball.of(step)).along(0, len(splitting))
        symbol = plain[None] + tilt[None] * Ball.exact(np.array([1.0, -1.0])).along(0, len(splitting) + 1)
        stiffness = np.maximum(abs(symbol.mid - high), _LEAST_SHARE * abs(plain.mid))
        self.scale = np.where(block.inside, 1 / np.sqrt(stiffness), 0)  # any positive numbers would be sound
        self.squares = Ball.exact(self.scale) * Ball.exact(self.scale)
        self.excess = (self.squares * (symbol - Ball.exact(high)) - Ball.exact(1.0)).lower() * block.inside
        self.diagonal = self.squares * (symbol - Ball.exact(low))

    @cached_property
    def by_class(self) -> dict[Parity, "ClassSection"]:
        """The section in each class of the splitting."""
        return {parity: ClassSection(self, parity) for parity in classes(self.splitting)}

    @cached_property
    def squared_norm(self) -> arb:
        """Bound above the squared Frobenius norm of A on all the classes together (part 1 of the lemma)."""
        t, box = self.squares, [2 * n for n in self.block.box]
        even, odd = (t[0] + t[1]) * _HALF, (t[0] - t[1]) * _HALF
        correlation = convolve(even, even, box)
        if self.H.tilt:
            correlation += convolve(odd, odd, box, ((ODD,), (ODD,)))
        sizes, excess = self.w.magnitude(), Ball.exact(self.excess)
        correlated = spread(correlation, self.H.parity).magnitude()
        product = dot(up(sizes * sizes) * multiplicities(sizes.shape), correlated)
        mean = self.w[(0,) * len(box)]
        return exact(upper(product + lattice_sum(excess * (excess + (mean + mean) * t))))

    def remainder(self, spans: Mapping[Parity, tuple[Matrix, Matrix]]) -> arb:
        """Return ς ≥ ‖A y‖/‖y‖ for all y that are orthogonal to the columns Q of their class (part 2 of the lemma).

        `spans` has, for each class, its exact Q and an enclosure of A Q.
        """
        captured = arb(0)
        for Q, image in spans.values():
            skew = Q.adjoint @ Q - Matrix(np.eye(Q.mid.shape[1]))
            captured += image.norm_below * image.norm_below / (1 + skew.norm_above)
        return exact(upper(exact(upper(self.squared_norm - captured)).sqrt()))


class ClassSection:
    """A section in one class. It acts on columns q of scaled coordinates, which stand for the functions x = D q."""

    def __init__(self, section: Section, parity: Parity) -> None:
        H = section.H
        self.section, self.frame = section, Frame(section.block, parity, bool(H.tilt))
        self.scale = Ball.exact(self._column(section.scale, parity))
        self.excess = Ball.exact(self._column(section.excess, parity))
        self.diagonal = Ball(*(self._column(x, parity) for x in (section.diagonal.mid, section.diagonal.rad)))
        self.lifts = list(self._coordinates(H.lift.series)) if H.lift and H.lift.parity == parity else []

    def _column(self, table: Array, parity: Parity) -> Array:
        """Look up a function of the wave vector for each element of the basis."""
        shape = self.frame.mask.shape
        negative = sines(shape[0], NONE) & self.frame.is_complex
        index = np.ix_(*map(modes, shape, parity))
        return table[(negative.astype(int).reshape(index[0].shape), *index)][self.frame.mask]

    def _coordinates(self, series: Iterable[Ball]) -> Iterable[Matrix]:
        """Enclose D w for each series w, in the orthonormal basis."""
        mask = self.frame.mask
        doublings = (np.argwhere(mask) > 0).sum(1)
        roots = Ball.enclosing(arb(1 << k).sqrt() for k in range(mask.ndim + 1))[doublings]
        return (Matrix.of((w.resized(mask.shape)[mask] * roots * self.scale)[:, None]) for w in series)

    @cached_property
    def inverse_scale(self) -> Ball:
        """Enclose the diagonal of D⁻¹."""
        inverse = 1 / self.scale.mid
        return Ball(inverse, up(UNIT * inverse))

    @property
    def midpoints(self) -> CompactPart:
        """A in plain floating point, from which columns are proposed."""
        product = partial(self.frame.product, read_only(self.section.W.mid))
        return CompactPart(self.excess.mid, self.scale.mid, product)

    def compact(self, q: Matrix) -> Matrix:
        """Enclose A q."""
        product = self.frame.times(self.section.W, q.scaled(self.scale))
        return q.scaled(self.excess) + product.scaled(self.scale)

    def _upper(self, q: Matrix, product: Matrix) -> Matrix:
        """Finish `upper`, given the product [V] D q."""
        unlifted = q.scaled(self.diagonal) + product.scaled(self.scale)
        return sum((w @ (w.adjoint @ q) for w in self.lifts), unlifted)

    def upper(self, q: Matrix) -> Matrix:
        """Enclose D (H − low)_BB D q."""
        return self._upper(q, self.frame.times(self.section.V, q.scaled(self.scale)))

    def lower_and_upper(self, q: Matrix, compact: Matrix) -> tuple[Matrix, Matrix]:
        """Return enclosures of M q and of `upper(q)`, which share a product, given an enclosure of A q.

        M is at least I + A, and at most the scaled Schur complement of H − high in Lemma 7 of solitary.md.
        """
        V = self.section.V
        product = self.frame.times(V, q.scaled(self.scale))
        lower = (
            q + compact + self.frame.times(V, product).scaled(self.section.inverse_margin).scaled(self.scale)
        )
        return sum(((w @ (w.adjoint @ q)).scaled(_HALF) for w in self.lifts), lower), self._upper(q, product)
