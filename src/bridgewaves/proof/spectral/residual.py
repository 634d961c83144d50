"""Enclose G(ū) and its derivatives, and the residual z of ū on the torus (Lemma 6 of solitary.md)."""

from collections.abc import Mapping, Sequence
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
from bridgewaves.proof.enclosures.chebyshev import derivative_bound, times_symbol
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.linear import eigenvalues, lambda_min
from bridgewaves.proof.enclosures.polynomials import enclose_up_to_tail
from bridgewaves.proof.enclosures.space import geometric_tail
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.matrix_symbols import inverse_bound_of
from bridgewaves.proof.spectral.multipliers import Multiplier
from bridgewaves.proof.spectral.series import euclidean, l1, mean_square, volume
from bridgewaves.runtime.errors import require


@dataclass(frozen=True)
class Enclosures:
    """The coefficients of G(ū), of the entries of V = DG(ū) that are not 0, and of ∂G/∂ϖ for each parameter ϖ."""

    values: Sequence[Enclosure]
    potential: Mapping[tuple[int, int], Enclosure]
    by_parameters: Sequence[Sequence[Enclosure]]


@lru_cache(maxsize=1)
@rigorous()
def enclosures_of(u: Approximation) -> Enclosures:
    """Enclose G and its first derivatives at ū together, since they share the values of ū."""
    G, m, k = u.cell.nonlinearities, u.cell.components, u.cell.unknown_parameters
    entries = [(j, i) for j, i in np.ndindex(m, m) if not G[j].partial(i).is_zero]
    functions = [*G, *(f.partial(m + i) for i in range(k) for f in G), *(G[j].partial(i) for j, i in entries)]
    found = enclose_up_to_tail([u.at_centre(f) for f in functions], u.components, u.sampling, u.symmetry)
    values, *by_parameters = (found[m * i : m * (i + 1)] for i in range(k + 1))
    return Enclosures(values, dict(zip(entries, found[m * (k + 1) :], strict=True)), by_parameters)


def potential_of(u: Approximation) -> Enclosure:
    """Enclose the coefficients of V = G′(ū), for one equation."""
    (potential,) = enclosures_of(u).potential.values()
    return potential


def linear_part(u: Approximation) -> list[Ball]:
    """Enclose the components of 𝓛ū on the torus."""
    if u.cell.is_self_adjoint:
        return [times_symbol(u.cell, u.series, u.symmetry)]
    return Multiplier.of_operator(u.cell, u.box).on_series(u.components)


@dataclass(frozen=True)
class Residual:
    """Bounds on the coefficients of a residual, which has one component for each unknown.

    `near` bounds their moduli on the box of computed coefficients. Beyond it the components have, all together, an ℓ¹
    norm of at most far_sum / far_symbol, and a sum of squares of at most far_square / far_symbol².
    """

    cell: Problem
    near: Sequence[Array]
    far_sum: arb
    far_square: arb
    far_symbol: arb

    @property
    def sup(self) -> arb:
        """Bound the sup norm above."""
        return euclidean(l1(Ball.exact(x)) for x in self.near) + self.far_sum / self.far_symbol

    @property
    def norm(self) -> arb:
        """Bound the L² norm above."""
        squares = sum(map(mean_square, self.near), self.far_square / self.far_symbol**2)
        return (volume(self.cell) * squares).sqrt()


def _left_side(u: Approximation) -> list[Enclosure]:
    """Enclose the components of 𝓛ū + G(ū). On a piece of a branch, bound each coefficient for all τ."""
    pairs = zip(linear_part(u), enclosures_of(u).values, strict=True)
    sums = [replace(value, near=value.near + linear.resized(value.near.shape)) for linear, value in pairs]
    return [derivative_bound(x, 0) for x in sums] if u.cell.is_branch else sums


def _undivided(u: Approximation, sides: Sequence[Enclosure]) -> Residual:
    box, rates = sides[0].box, sides[0].nu_bar
    squares = geometric_tail([to_arb(1 / rate**2) for rate in rates], box, u.symmetry)
    far_sum = sum((x.tail((Fraction(1),) * len(box), box) for x in sides), arb(0))
    far_square = exact(upper(sum(x.constant * x.constant for x in sides) * squares))
    return Residual(u.cell, [x.near.magnitude() for x in sides], far_sum, far_square, arb(1))


@rigorous()
def undivided_residual(u: Approximation) -> arb:
    """Bound ‖𝓛z‖ = ‖𝓛ū + G(ū)‖ above."""
    return _undivided(u, _left_side(u)).norm


@lru_cache(maxsize=1)
@rigorous()
def residual_of(u: Approximation) -> Residual:
    """Bound the coefficients of z = T_per(𝓛ū + G(ū)), for every τ on a piece of a branch."""
    cell, sides = u.cell, _left_side(u)
    residual, box = _undivided(u, sides), sides[0].box
    if cell.is_self_adjoint:
        tables = (spread(eigenvalues(symbol, box), u.symmetry) for symbol in cell.symbols)
        least_symbol = reduce(np.minimum, (table.lower() for table in tables))
        require(bool((least_symbol > 0).all()), "that the symbol is positive")
        near = [up(x / least_symbol) for x in residual.near]
        far_symbol = reduce(arb.min, (lambda_min(symbol, box) for symbol in cell.symbols))
    else:
        T = Multiplier.of_operator(cell, box).inverse()
        near = [z.magnitude() for z in T.on_series([x.near for x in sides])]
        far_symbol = inverse_bound_of(cell.operator).least_outside(box, cell.q)
    return replace(residual, near=near, far_symbol=far_symbol)
