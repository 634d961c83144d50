"""Bound below the least singular value of the linearization I + K on the torus (Lemma S3 of systems.md).

This needs no self-adjointness. A few columns Q hold most of K, and with them I − UZ* is an approximate inverse.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.matrix import Matrix
from bridgewaves.balls.rounding import Array, exact, lower, rigorous, upper
from bridgewaves.numerics.singular import AIMS, Products, columns_and_solutions
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.border import Border
from bridgewaves.proof.spectral.linearization import BorderedPotential, CompactOperator
from bridgewaves.proof.spectral.matrix_symbols import inverse_bound_of
from bridgewaves.proof.spectral.multipliers import Multiplier
from bridgewaves.proof.spectral.residual import enclosures_of
from bridgewaves.proof.spectral.series import euclidean, polynomial, volume
from bridgewaves.proof.untrusted import propose
from bridgewaves.runtime.errors import NotProved

MOST_ENTRIES = 1 << 26
"""The images of the columns have at most so many entries."""
LARGEST_TAIL = 0.7
"""Outside the block, K must have at most this norm."""
_LOSS = 1 / 64
"""Each truncation may cost about this share of the bound."""
_COARSE = 0.05
"""The search for singular vectors may err by this much in K."""


class LargeTail(NotProved):
    """The inverse of the symbol, outside the block, is not small enough to outweigh the potential."""


def product_norm(first: Matrix, second: Matrix) -> arb:
    """Bound ‖XY*‖ above from the Gram matrices X*X and Y*Y. Its square is the largest eigenvalue of their product."""
    power = first @ second
    for _ in range(2):
        power = power @ power
    return power.norm_above.root(8)


def lemma_bound(K: CompactOperator, squared_norm: arb, tail: arb, proposed: tuple[Array, Array]) -> arb:
    """Bound below the least singular value of I + K̃, from any columns Q and Z. The result may be negative.

    K must not cut its images. On the block its squared Frobenius norm is at most `squared_norm`, and outside the block
    its norm is at most `tail`.
    """
    Q, Z = (Matrix(np.array(x, dtype=np.float64)) for x in proposed)
    skew = (Q.adjoint @ Q - Matrix(np.eye(Q.mid.shape[1]))).norm_above
    if not skew < 1:
        return arb(0)
    U = K.times(Q)
    captured, gram = (1 - skew) * U.norm_below * U.norm_below, U.adjoint @ U
    del U
    missed = exact(upper(squared_norm - captured + tail * tail)).sqrt()
    R = K.adjoint_times(Z) + K.embedded(Z - Q)
    margin = 1 - missed - product_norm(gram, R.adjoint @ R)
    return margin / (1 + product_norm(gram, Z.adjoint @ Z))


@dataclass(frozen=True)
class TruncatedPotential:
    """The polynomials that make K̃, with a bound `rho` on their error in V and e, and one on that in b."""

    polynomials: BorderedPotential
    rho: arb
    error_of_b: arb

    def tail(self, S: arb, least_outside: arb) -> arb:
        """Bound K̃ on the modes where T is at most 1/least_outside, given the S⁺ of the untruncated potential."""
        return (S + self.rho) / least_outside

    def passed_on(self, bound: arb, least: arb) -> float:
        """Turn a lower bound on the singular values of I + K̃ into one for I + K, if ‖T‖ ≤ 1/least."""
        return lower(bound - self.rho / least - self.error_of_b)


def truncated(u: Approximation, border: Border, loss: float, least: arb) -> TruncatedPotential:
    """Cut V, b and e to polynomials. Each may change K by about `loss`, if ‖T‖ ≤ 1/least."""
    root, share = volume(u.cell).sqrt(), loss / u.cell.components

    def cut(columns: Sequence[Sequence[Enclosure]], allowed: arb) -> tuple[list[list[Ball]], arb]:
        pairs = [[polynomial(x, float(allowed / root)) for x in components] for components in columns]
        error_in_l2 = root * euclidean(error for components in pairs for _, error in components)
        return [[x for x, _ in components] for components in pairs], error_in_l2

    V = {key: polynomial(x, share * float(least)) for key, x in enclosures_of(u).potential.items()}
    rows = [
        [Enclosure(e, arb(0), u.sampling.nu_bar, parity=u.symmetry) for e in x.series]
        for x in border.conditions
    ]
    (b, error_of_b), (e, error_of_e) = cut(border.columns, exact(share)), cut(rows, share * least)
    rho = euclidean(error for _, error in V.values()) + error_of_e
    return TruncatedPotential(
        BorderedPotential(u.cell, {key: x for key, (x, _) in V.items()}, b, e), rho, error_of_b
    )


def _products(potential: BorderedPotential, coarse: BorderedPotential, T: Multiplier, block: Box) -> Products:
    """Hand over the products with K̃ that the search for columns needs, and nothing that it could change."""
    target = coarse.image_box(block)
    outward, inward = CompactOperator(coarse, T, block, target), CompactOperator(coarse, T, target, block)
    return Products(
        size=outward.size,
        most_columns=MOST_ENTRIES // outward.image_size,
        squared_norm=float(outward.squared_norm()),
        coarse=outward.times,
        coarse_adjoint=inward.adjoint_times,
        adjoint_on_block=CompactOperator(potential, T, block, block).adjoint_times,
    )


@rigorous()
def least_singular_value(u: Approximation, block: Box, wanted: Fraction) -> arb:
    """Bound below the least singular value of I + K in the wave's class. The result may be negative.

    Any block and any positive `wanted` are sound. The work is done as finely as a bound of that size needs.
    """
    cell, border, t = u.cell, Border(u), inverse_bound_of(u.cell.operator)
    loss = _LOSS * float(min(wanted, Fraction(1)))
    cut, coarse = (truncated(u, border, x, t.least) for x in (loss, max(loss, _COARSE)))
    tail = cut.tail(exact(u.potential_bound) + border.norm, t.least_outside(block, cell.q))
    if not tail <= LARGEST_TAIL:
        raise LargeTail(
            f"K must be small outside the block, and that fails, as it is {upper(tail):.4g}: a larger jac would help"
        )

    target = cut.polynomials.image_box(block)
    T = Multiplier.of_operator(cell, target).inverse()
    K, products = (
        CompactOperator(cut.polynomials, T, block, target),
        _products(cut.polynomials, coarse.polynomials, T, block),
    )
    squared_norm, bounds = K.squared_norm(), []
    for aim in AIMS:
        columns = propose("columns", columns_and_solutions, products, aim, loss)
        bounds.append(cut.passed_on(lemma_bound(K, squared_norm, tail, columns), t.least))
        if bounds[-1] >= wanted:
            break
    return exact(max(bounds))
