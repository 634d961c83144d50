"""Bounds in ℓ¹ that hold for every value of a parameter in a range, and the joins of its pieces (branches.md)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import Array, rigorous, upper_fraction
from bridgewaves.balls.selftest import self_test
from bridgewaves.problem.exact import to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.branch.segment import segment_terms
from bridgewaves.proof.enclosures.boxes import Sampling, shape_of
from bridgewaves.proof.enclosures.chebyshev import derivative_bound, enclosure_at, series_at, times_symbol
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.expansion import expand
from bridgewaves.proof.enclosures.linear import block_of
from bridgewaves.proof.enclosures.space import difference, norm
from bridgewaves.proof.fourier.truncation import Truncation
from bridgewaves.proof.fourier.wave import approximate_inverse, check_positive
from bridgewaves.proof.fourier.y_bound import y_bound
from bridgewaves.proof.fourier.z_bound import z_bound
from bridgewaves.proof.radii import Radii
from bridgewaves.proof.terms import Bounds, largest
from bridgewaves.runtime.errors import NotProved, require
from bridgewaves.runtime.progress import stage


@dataclass(frozen=True)
class Sweep:
    """The truncation along the range.

    ā has this `degree` in τ = cos θ. `alias`, `fft` and `nu_bar` are those of a `Sampling` for the axis of θ, and A is
    linear in τ on each of so many equal `segments`.
    """

    degree: int
    alias: int
    fft: int
    nu_bar: Fraction
    segments: int

    def __post_init__(self) -> None:
        require(0 <= self.degree < self.alias < self.fft, "0 <= degree < alias < fft along the speed")
        require(self.nu_bar > 1 and self.segments >= 1, "nu_bar > 1 and segments >= 1 along the speed")


@dataclass(frozen=True, eq=False)
class Piece:
    """A piece of a branch: the approximation ā(τ) = Σ γ_k a[..., k] T_k(τ), with the parameters of its proof.

    τ runs from −1 to 1 along the problem's range, in such a way that λ is affine in it.
    """

    problem: Problem
    coefficients: Array
    truncation: Truncation
    sweep: Sweep

    def __post_init__(self) -> None:
        t = self.truncation
        require(
            self.problem.is_branch and t.order is None, "that a piece has a range and the aliasing method"
        )
        require(len(t.gal) == self.problem.dimension, "that the boxes have the dimension of q")
        shape = shape_of((*t.gal, self.sweep.degree))
        require(self.coefficients.shape == shape, "that the coefficients fill the box gal and the degree")
        require(bool(np.isfinite(self.coefficients).all()), "that the coefficients are finite")

    @property
    def family(self) -> Ball:
        """The coefficients, as exact balls."""
        return Ball.exact(self.coefficients)

    def at(self, value: Fraction) -> Ball:
        """Enclose ā at a value of the parameter in the range."""
        return series_at(self.problem, self.family, value)

    def check_hypotheses(self) -> None:
        """Refuse unless the hypotheses that involve the equation hold."""
        check_positive(self.problem, self.truncation)

    def residual(self, value: Enclosure) -> Enclosure:
        """Enclose F(ā(τ)) as a series in τ, from the enclosure of G(ā(τ))."""
        linear = times_symbol(self.problem, self.family)
        return replace(value, near=value.near + linear.resized(value.near.shape))

    @rigorous()
    def bounds(self) -> Bounds:
        """Compute Y, Z and W that hold on the whole range, for an A that is linear in τ on each segment."""
        self_test()
        self.check_hypotheses()
        t, sweep, (first, last) = self.truncation, self.sweep, self.problem.symbols
        sampling = Sampling((*t.alias, sweep.alias), (*t.fft, sweep.fft), (*t.nu_bar, sweep.nu_bar))
        with stage("enclosures", str(self.problem)):
            b = expand(self.problem.nonlinearity, self.family, sampling, (*t.nu, Fraction(1)))
            residual = derivative_bound(self.residual(b.value), 0)
            first_derivative, second_derivative = (
                derivative_bound(b.potential, 1),
                derivative_bound(b.potential, 2),
            )
        block = block_of(first, t.jac, t.cutoff)
        Ys, Zs, norm_of_A, previous = [], [], arb(0), None
        with stage("segments", f"{sweep.segments} of {block.sum()} modes"):
            for node in range(sweep.segments + 1):
                share = Fraction(node, sweep.segments)
                potential = enclosure_at(b.potential, 2 * share - 1)
                A = approximate_inverse(first.blend(last, share), potential, block, t)
                Z = z_bound(A, potential, t)
                if previous is not None:
                    width = Fraction(2, sweep.segments)
                    A_before, Z_before = previous
                    between = segment_terms((A_before, A), width, first_derivative, second_derivative, t)
                    Zs.append(largest([Z_before, Z]) | between)
                Ys.append(y_bound(A, residual))
                norm_of_A, previous = norm_of_A.max(A.norm), (A, Z)
        curvature = b.curvature
        return Bounds(largest(Ys), largest(Zs), lambda r: norm_of_A * curvature(r), b.largest_radius)


@rigorous()
def check_joins(pieces: Sequence[Piece], radii: Radii) -> None:
    """Refuse unless, at each common end, one piece's solution lies in the ball in which the other's is unique."""
    for left, right in pairwise(pieces):
        c = left.problem.values[1]
        gap = upper_fraction(norm(difference(left.at(c), right.at(c)), right.truncation.nu))
        if not (left.truncation.nu == right.truncation.nu and gap + radii.r_min <= radii.r_max):
            raise NotProved(
                f"the pieces do not join at {left.problem.parameter} = {to_text(c)}: "
                f"their centres are {float(gap):.3g} apart"
            )
