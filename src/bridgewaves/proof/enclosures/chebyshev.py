"""Series along a piece of a branch, and bounds that hold on all of it (branches.md).

The last axis of such a series is a cosine series in θ, that is, a Chebyshev series in τ = cos θ ∈ [−1, 1].
"""

from fractions import Fraction

import numpy as np
from flint import arb, fmpq, fmpz_poly

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import Parity, box_in, spread
from bridgewaves.balls.rounding import rigorous, up, upper
from bridgewaves.balls.transform import combine
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.linear import eigenvalues
from bridgewaves.proof.enclosures.space import inverses, powers
from bridgewaves.runtime.errors import require


def value_at(a: Ball, tau: Fraction) -> Ball:
    """Enclose Σ γ_k T_k(τ) a[..., k]."""
    x = fmpq(tau.numerator, tau.denominator)
    return combine(a, (arb(fmpz_poly.chebyshev_t(k)(x)) for k in range(a.shape[-1])))


@rigorous()
def series_at(problem: Problem, a: Ball, value: Fraction) -> Ball:
    """Enclose the series of a piece of a branch at one value of its parameter."""
    low, high = problem.values
    require(low <= value <= high, f"that {problem.parameter} lies in the piece")
    return value_at(a, 2 * problem.share(value) - 1)


def times_tau(a: Ball) -> Ball:
    """Enclose the series τ·a, which has one degree more."""
    k = np.arange(a.shape[-1] + 1)
    padded = a.resized((*a.shape[:-1], k.size + 1))
    return (padded[..., abs(k - 1)] + padded[..., k + 1]) * Ball.exact(0.5)


def _markov(k: int, order: int) -> arb:
    """Return the largest modulus on [−1, 1] of the derivative of T_k of order 0, 1 or 2 (Markov's inequalities)."""
    return (arb(1), arb(k * k), arb(k * k * (k * k - 1)) / 3)[order]


def _with_tail(b: Enclosure, near: Ball, order: int) -> Enclosure:
    """Return an enclosure of a derivative of b by τ, which has no axis for θ.

    `near` encloses what the computed modes in θ contribute. Those beyond are bounded by b's decay, each times its
    Markov factor.
    """
    top, xi, rates = b.box[-1], 1 / to_arb(b.nu_bar[-1]), b.nu_bar[:-1]
    if b.constant == 0:  # true only of an exact 0, and then there is no mode beyond
        return Enclosure(near, b.constant, rates)
    ratio = xi * (arb(top + 2) / (top + 1)) ** (2 * order)
    require(ratio < 1, "that nu_bar along the speed outweighs the growth of the Markov factors")
    beyond = 2 * arb(top + 1) ** (2 * order) * xi ** (top + 1) / (1 - ratio)
    inside = sum((2 if k else 1) * _markov(k, order) * xi**k for k in range(top + 1))
    error = up(upper(b.constant * beyond) * powers(inverses(rates), b.box[:-1]))
    return Enclosure(near.widened(error), b.constant * (inside + beyond), rates)


def enclosure_at(b: Enclosure, tau: Fraction) -> Enclosure:
    """Enclose b(τ), for one τ in [−1, 1]."""
    return _with_tail(b, value_at(b.near, tau), 0)


def derivative_bound(b: Enclosure, order: int) -> Enclosure:
    """Enclose the derivative of b(τ) of order 0, 1 or 2, for all τ in [−1, 1] at once."""
    sizes = combine(Ball.exact(b.near.magnitude()), (_markov(k, order) for k in range(b.near.shape[-1])))
    return _with_tail(b, Ball.within(sizes.magnitude()), order)


def times_symbol(problem: Problem, a: Ball, parity: Parity = ()) -> Ball:
    """Enclose λ·a. On a branch λ is affine in τ, so the series gains one degree."""
    box = box_in(a.shape[: problem.dimension], parity)
    if not problem.is_branch:
        return spread(eigenvalues(problem.symbol, box), parity) * a
    first, last = (spread(eigenvalues(symbol, box), parity)[..., None] for symbol in problem.symbols)
    padded = a.resized((*a.shape[:-1], a.shape[-1] + 1))
    return ((last + first) * padded + (last - first) * times_tau(a)) * Ball.exact(0.5)
