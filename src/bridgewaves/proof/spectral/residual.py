"""Enclose the potential V = G′(ū), and the residual z of the approximation on the torus (Lemma 6 of solitary.md)."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, reduce

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import spread
from bridgewaves.balls.rounding import Array, exact, rigorous, up, upper
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.aliasing import enclose
from bridgewaves.proof.enclosures.chebyshev import derivative_bound, times_symbol
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.linear import eigenvalues, lambda_min
from bridgewaves.proof.enclosures.space import geometric_tail
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.series import l1, mean_square, volume
from bridgewaves.runtime.errors import require


@dataclass(frozen=True)
class Residual:
    """Bounds on the coefficients of z = T_per(𝓛ū + G(ū)).

    On the box of computed coefficients, |z_n| ≤ near[n]. Beyond it the coefficients of G(ū) have an ℓ¹ norm of at most
    `far_sum` and a sum of squares of at most `far_square`, and the symbol is at least `far_symbol`.
    """

    cell: Problem
    near: Array
    far_sum: arb
    far_square: arb
    far_symbol: arb

    @property
    def sup(self) -> arb:
        """Bound sup |z| above."""
        return l1(Ball.exact(self.near)) + self.far_sum / self.far_symbol

    @property
    def norm(self) -> arb:
        """Bound ‖z‖ above."""
        return (volume(self.cell) * (mean_square(self.near) + self.far_square / self.far_symbol**2)).sqrt()


@lru_cache(maxsize=1)
@rigorous()
def _potential_and_residual(u: Approximation) -> tuple[Enclosure, Residual]:
    """Enclose G(ū) and G′(ū) together, since they share the values of ū, and divide 𝓛ū + G(ū) by the symbol."""
    cell, G = u.cell, u.cell.nonlinearity
    value, potential = enclose([G, G.derivative], u.series, u.sampling, u.symmetry)
    linear = times_symbol(cell, u.series, u.symmetry)
    residual = replace(value, near=value.near + linear.resized(value.near.shape))
    if cell.is_branch:
        residual = derivative_bound(residual, 0)  # a bound on each coefficient that holds for all τ
    box = residual.box
    tables = (spread(eigenvalues(symbol, box), u.symmetry) for symbol in cell.symbols)
    least_symbol = reduce(np.minimum, (table.lower() for table in tables))
    require(bool((least_symbol > 0).all()), "that the symbol is positive")
    squares = geometric_tail([to_arb(1 / rate**2) for rate in residual.nu_bar], box, u.symmetry)
    return potential, Residual(
        cell,
        up(residual.near.magnitude() / least_symbol),
        residual.tail((Fraction(1),) * len(box), box),
        exact(upper(residual.constant * residual.constant * squares)),
        reduce(arb.min, (lambda_min(symbol, box) for symbol in cell.symbols)),
    )


def potential_of(u: Approximation) -> Enclosure:
    """Enclose the coefficients of V = G′(ū)."""
    return _potential_and_residual(u)[0]


def residual_of(u: Approximation) -> Residual:
    """Bound the coefficients of z = T_per(𝓛ū + G(ū)), for every τ on a piece of a branch."""
    return _potential_and_residual(u)[1]
