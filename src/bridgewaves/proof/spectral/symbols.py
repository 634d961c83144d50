"""Bound a symbol below at every real ξ, and bound κ, the L² norm of its inverse (Lemmas 1 and 2 of solitary.md)."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce
from math import comb, prod

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import Array, dot, exact, outer, rigorous, up, upper
from bridgewaves.numerics.grids import graded_grids
from bridgewaves.problem.exact import Frequency, to_arb
from bridgewaves.problem.irrational import Real
from bridgewaves.problem.symbol import Exponents, Symbol
from bridgewaves.proof.enclosures.interpolation import cell_maxima
from bridgewaves.proof.enclosures.linear import horizon
from bridgewaves.proof.untrusted import propose
from bridgewaves.runtime.errors import NotProved, require


class NotPositive(NotProved):
    """A symbol could not be shown to be positive at every real ξ."""

    def __init__(self) -> None:
        super().__init__("the hypothesis that the symbol is positive fails")


def shifted(symbol: Symbol, axis: int, rate: Fraction) -> Symbol:
    """Return the real part of l(ξ + i · rate · e_axis), which is again a polynomial in the ξ_i²."""
    terms: dict[Exponents, Fraction] = defaultdict(Fraction)
    for e, k in symbol.terms:
        for j in range(e[axis] + 1):
            lowered = (*e[:axis], e[axis] - j, *e[axis + 1 :])
            terms[lowered] += k * comb(2 * e[axis], 2 * j) * (-rate * rate) ** j
    return Symbol(tuple(sorted((e, k) for e, k in terms.items() if k)), symbol.q)


def minorant(symbol: Symbol, tilt: Real, centre: Real, pivot: Fraction) -> Symbol:
    """Return an even symbol that is at most symbol + tilt · ξ₁ − centre.

    It comes from |ξ₁| ≤ (pivot + ξ₁²/pivot)/2, which holds for any positive pivot and is sharp at |ξ₁| = pivot.
    """
    terms, others = dict(symbol.terms), (0,) * (len(symbol.q) - 1)
    for power, loss in enumerate((abs(tilt) * pivot / 2 + centre, abs(tilt) / pivot / 2)):
        terms[power, *others] = terms.get((power, *others), Fraction(0)) - loss
    return Symbol(tuple(sorted(term for term in terms.items() if term[1])), symbol.q)


def measures(low: Array, high: Array, q: Frequency) -> Array:
    """Bound above the measure of each set low ≤ |ξ| ≤ high: dξ/2π on a line, and 1/2L for each point on a circle."""
    if not q.ratio:
        return up(up(high - low) * upper(1 / arb.pi()))
    first, last = (Ball.exact(x) * Ball.enclosing([1 / q.enclosure()]) for x in (low, high))
    counts = 2 * np.maximum(np.floor(last.upper()) - np.ceil(first.lower()) + 1, 0) - (low == 0)
    return up(up(counts, 3) * upper(q.enclosure() / (2 * arb.pi())))


@dataclass(frozen=True, eq=False)
class LowerBound:
    """A positive, piecewise lower bound on a symbol.

    `nodes` cut each half axis of ξ, and `cells` bounds the symbol on each cell of that grid. Outside the grid
    t = max ξ_i^(2 m_i) is at least `horizon`, and there the symbol is at least growth · t/2.
    """

    symbol: Symbol
    nodes: Sequence[Array]
    cells: Array
    horizon: arb

    @property
    def least(self) -> arb:
        """A positive number that is at most the symbol, at every real ξ."""
        return exact(self.cells.min()).min(to_arb(self.symbol.growth) * self.horizon / 2).lower()

    def kappa(self, domain: Sequence[Frequency]) -> arb:
        """Bound κ above, so that sup |𝓛⁻¹f| ≤ κ ‖f‖ on this product of lines (q = 0) and circles."""
        inverse = up(1 / self.cells)
        sides = (measures(x[:-1], x[1:], q) for x, q in zip(self.nodes, domain, strict=True))
        near = dot(up(inverse * inverse), outer(sides))
        orders = self.symbol.orders
        measure = prod(
            (2 * self.horizon.root(2 * m) + q.enclosure()) / (2 * arb.pi()) for m, q in zip(orders, domain)
        )
        sigma = sum(1 / arb(2 * m) for m in orders)
        far = 8 * measure / (2 - sigma) / (to_arb(self.symbol.growth) * self.horizon) ** 2
        return (near + far).sqrt()


def _square_power(nodes: Array, exponent: int) -> Ball:
    """Enclose s^exponent at each node, where s = ξ²."""
    return reduce(
        Ball.__mul__, [Ball.exact(nodes) * Ball.exact(nodes)] * exponent, Ball.exact(np.ones(nodes.size))
    )


def values_on(symbol: Symbol, nodes: Sequence[Array]) -> Array:
    """Bound the symbol below at the points of a grid."""
    total = Ball.exact(np.zeros([x.size for x in nodes]))
    for e, k in symbol.terms:
        factors = [_square_power(nodes[i], n).along(i, len(nodes)) for i, n in enumerate(e) if n]
        total = total + reduce(Ball.__mul__, factors, Ball.enclosing([to_arb(k)]))
    return total.lower()


def interpolation_errors(symbol: Symbol, nodes: Sequence[Array]) -> Array:
    """Bound, on each cell of a grid, how far the symbol is below its multilinear interpolant in the s_i = ξ_i²."""
    d, total = len(nodes), Ball.exact(np.zeros([x.size - 1 for x in nodes]))
    for e, k in symbol.terms:
        for axis in (i for i in range(d) if k > 0 and e[i] > 1):
            # The term's second derivative by s_axis is largest at the far corner of a cell.
            at_far_corner = [
                _square_power(nodes[i], n - 2 * (i == axis))[1:].along(i, d) for i, n in enumerate(e)
            ]
            squares = _square_power(nodes[axis], 1)
            width = (squares[1:] - squares[:-1]).along(axis, d)
            total += reduce(
                Ball.__mul__, [width, width, *at_far_corner], Ball.of(to_arb(k) * e[axis] * (e[axis] - 1) / 8)
            )
    return total.magnitude()


def cells_on(symbol: Symbol, nodes: Sequence[Array]) -> Array:
    """Bound the symbol below on each cell of a grid: by its least corner value, less the error of interpolation."""
    require(all((np.diff(x) > 0).all() for x in nodes), "that the symbol is of a size that doubles can hold")
    return -cell_maxima(-values_on(symbol, nodes), interpolation_errors(symbol, nodes))


@lru_cache(maxsize=16)
@rigorous()
def lower_bound_of(symbol: Symbol) -> LowerBound:
    """Return a lower bound whose least value is within 3 % of the symbol's, unless that needs too fine a grid.

    Raises NotPositive if the bound is not positive.
    """
    origin = to_arb(dict(symbol.terms).get((0,) * len(symbol.q), Fraction(0)))
    if not origin > 0:
        raise NotPositive
    growth = to_arb(symbol.growth)
    far = horizon(symbol, 1024 * origin / growth, growth / 2, arb(0))
    ends = [upper(far.root(2 * m)) for m in symbol.orders]
    logarithms = [(e, float(abs(to_arb(k)).upper().log())) for e, k in symbol.terms if k]
    for inner in propose("grid", graded_grids, logarithms, ends):
        nodes = [np.array([0, *x, end]) for x, end in zip(inner, ends, strict=True)]
        cells, at_nodes = cells_on(symbol, nodes), values_on(symbol, nodes).min()
        if cells.min() > 0.97 * at_nodes or not at_nodes > 0:
            break
    if not cells.min() > 0:
        raise NotPositive
    return LowerBound(symbol, nodes, cells, far)
