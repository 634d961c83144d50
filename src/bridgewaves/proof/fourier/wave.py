"""The bounds Y, Z and W for one periodic wave, in ℓ¹ (periodic.md)."""

from dataclasses import dataclass, replace

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import Array, rigorous
from bridgewaves.balls.selftest import self_test
from bridgewaves.numerics.inversion import invert
from bridgewaves.problem.nonlinearity import EXPONENTIAL
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symbol import Symbol
from bridgewaves.proof.enclosures import expansion
from bridgewaves.proof.enclosures.boxes import shape_of
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.linear import block_of, eigenvalues, lambda_min
from bridgewaves.proof.fourier import power_series
from bridgewaves.proof.fourier.columns import differences
from bridgewaves.proof.fourier.inverse import Inverse
from bridgewaves.proof.fourier.jacobian import Jacobian, Mask
from bridgewaves.proof.fourier.truncation import Truncation
from bridgewaves.proof.fourier.y_bound import y_bound
from bridgewaves.proof.fourier.z_bound import z_bound
from bridgewaves.proof.terms import Bounds
from bridgewaves.proof.untrusted import propose
from bridgewaves.runtime.errors import require
from bridgewaves.runtime.progress import stage


@rigorous()
def check_positive(problem: Problem, t: Truncation) -> None:
    """Refuse unless λ > 0 outside the block. Along a piece λ is affine in τ, so its two ends decide."""
    outside = ~block_of(problem.symbols[0], t.jac, t.cutoff)
    require(not outside.all(), "that the block has a mode")
    for symbol in problem.symbols:
        lambda_min(symbol, t.jac)
        positive = (eigenvalues(symbol, t.jac).lower()[outside] > 0).all()
        require(bool(positive), "that λ is positive outside the block (a larger cutoff would help)")


def approximate_inverse(symbol: Symbol, potential: Enclosure, block: Mask, t: Truncation) -> Inverse:
    """Return A, whose matrix is a floating-point inverse of the block of DF(ā). Nothing about it is trusted."""
    jacobian = Jacobian(block, eigenvalues(symbol, t.jac).mid, potential.on(differences(t.jac, t)).mid, t.jac)
    columns = propose("inverse of the block of the Jacobian", invert, jacobian.columns, np.argwhere(block))
    return Inverse(block, np.asarray(columns, np.float64), symbol, t.nu)


@dataclass(frozen=True, eq=False)
class Wave:
    """An approximate solution ā with the parameters of its proof."""

    problem: Problem
    coefficients: Array
    truncation: Truncation
    sweep = None  # unlike a piece of a branch

    def __post_init__(self) -> None:
        require(not self.problem.is_branch, "that a range of c comes with pieces")
        require(self.problem.is_even, "that a wave of the l1 method is even")
        require(len(self.truncation.gal) == self.problem.dimension, "that the boxes have the dimension of q")
        require(
            self.coefficients.shape == shape_of(self.truncation.gal), "that the coefficients fill the box gal"
        )
        require(bool(np.isfinite(self.coefficients).all()), "that the coefficients are finite")

    @property
    def family(self) -> Ball:
        """The coefficients, with a last axis for τ as on a branch."""
        return Ball.exact(self.coefficients[..., None])

    @rigorous()
    def check_hypotheses(self) -> None:
        """Refuse unless the hypotheses that involve the equation hold."""
        check_positive(self.problem, self.truncation)
        if self.truncation.order is not None:
            require(self.problem.nonlinearity == EXPONENTIAL, "that a series proof is about exp(u) - 1")

    @rigorous()
    def bounds(self) -> Bounds:
        """Compute Y, Z and W of the radii theorem (Theorem 2.6 of periodic.md)."""
        self_test()
        self.check_hypotheses()
        t, a = self.truncation, Ball.exact(self.coefficients)
        symbol, G = self.problem.symbol, self.problem.nonlinearity
        with stage("enclosures"):
            b = expansion.expand(G, a, t.sampling, t.nu) if t.order is None else power_series.expand(a, t)
        block = block_of(symbol, t.jac, t.cutoff)
        with stage("inverse", f"{block.sum()} modes"):
            A = approximate_inverse(symbol, b.potential, block, t)
        with stage("Y"):
            linear = (eigenvalues(symbol, t.gal) * a).resized(shape_of(t.alias))
            Y = y_bound(A, replace(b.value, near=b.value.near + linear))
        with stage("Z"):
            Z = z_bound(A, b.potential, t)
        size, curvature = A.norm, b.curvature
        return Bounds(Y, Z, lambda r: size * curvature(r), b.largest_radius)
