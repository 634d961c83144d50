"""Bounds on the columns of A·(convolution with b) that need only the column norms of A (periodic.md, Z).

They need |b_n| ≤ constant · ν̄^-n for all n, inside the enclosure's box too, as holds for a function of ū.
"""

from fractions import Fraction
from typing import Protocol

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import Array, dot, exact, outer, up, upper, uppers
from bridgewaves.balls.transform import convolve, multiplicities
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.space import inverses, powers
from bridgewaves.proof.fourier.jacobian import Mask
from bridgewaves.proof.fourier.truncation import Truncation
from bridgewaves.proof.terms import Term, Terms, total


class KnownByColumns(Protocol):
    """An operator of which only the norms of the columns are used. `Inverse` documents the three methods."""

    def inside(self, box: Box) -> Mask: ...
    def column_norms(self, box: Box) -> Array: ...
    def beyond(self, box: Box) -> arb: ...


def differences(rows: Box, t: Truncation) -> Box:
    """Return the box of all |n − k|, for the rows n of a box and the columns k ≤ col."""
    return tuple(i + j for i, j in zip(rows, t.col, strict=True))


def near_columns(beta: Array, sizes: Array, t: Truncation) -> Array:
    """Bound Σ_n β_n |(b * e_k)_n| / ω_k for all columns k ≤ col, by one convolution.

    β bounds the norms of the columns of A on a box, and |b| ≤ sizes on the `differences` of that box.
    """
    shares = Ball.exact(up(beta / multiplicities(beta.shape)))
    sums = convolve(shares, Ball.exact(sizes), t.col).magnitude()
    return up(sums * powers(inverses(t.nu), t.col))


def row_tail(A: KnownByColumns, b: Enclosure, t: Truncation) -> Array:
    """Bound the rows outside the box `row` of each column k ≤ col: by the decay of b, or if less by its norm."""
    growth = powers(tuple(x / y for x, y in zip(t.nu_bar, t.nu)), t.col)
    by_decay = up(upper(b.tail(t.nu, t.row)) * growth)
    return up(upper(A.beyond(t.row)) * np.minimum(by_decay, upper(b.norm(t.nu))))


def mu_hat(box: Box, t: Truncation) -> Array:
    """Bound μ̂(j), the largest μ(j, k) over k outside col, for j in a box within col (Lemma 4.3 of periodic.md).

    The decay of b bounds |(b * e_k)_j| / ω_k by its constant times μ(j, k), which has one `factor` for each axis.
    """

    def factor(j: int, k: int, nu: Fraction, nu_bar: Fraction) -> arb:
        x = 1 / to_arb(nu_bar)
        return (x ** abs(j - k) + x ** (j + k)) / (2 * to_arb(nu) ** k)

    edge, peak = [], []  # for each axis: the factor just outside col, and its largest value for any k
    for top, last, *rates in zip(box, t.col, t.nu, t.nu_bar, strict=True):
        edge.append(uppers(factor(j, last + 1, *rates) for j in range(top + 1)))
        peak.append(uppers(factor(j, 0, *rates).max(factor(j, j, *rates)) for j in range(top + 1)))
    return np.max([outer([*peak[:i], edge[i], *peak[i + 1 :]]) for i in range(len(box))], axis=0)


def far_columns(A: KnownByColumns, b: Enclosure, t: Truncation) -> Terms:
    """Bound every column outside col, as a sum over its rows in the block, in the box `tail`, and beyond."""
    beta, mu, inside = A.column_norms(t.tail), mu_hat(t.tail, t), A.inside(t.tail)
    return {
        Term.Z_FAR_BLOCK: b.constant * dot(beta[inside], mu[inside]),
        Term.Z_FAR_OUTER: b.constant * dot(beta[~inside], mu[~inside]),
        Term.Z_FAR_TAIL: A.beyond(t.tail) * b.norm(t.nu),
    }


def product_norm(A: KnownByColumns, b: Enclosure, t: Truncation) -> arb:
    """Bound the norm of v → A (b * v) above."""
    near = near_columns(A.column_norms(t.row), b.on(differences(t.row, t)).magnitude(), t)
    return exact(up(near + row_tail(A, b, t), 2).max()).max(total(far_columns(A, b, t)))
