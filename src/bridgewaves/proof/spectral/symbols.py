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
from bridgewaves.problem.exact import Frequency, to_arb
from bridgewaves.problem.symbol import Exponents, Symbol
from bridgewaves.proof.enclosures.interpolation import cell_maxima
from bridgewaves.proof.enclosures.linear import horizon
from bridgewaves.runtime.errors import NotProved, require

_MAX_POINTS, _MAX_NODES = 1 << 21, 1 << 16
"""A grid is not refined beyond so many points in all, or so many along one axis."""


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


def minorant(symbol: Symbol, tilt: Fraction, centre: Fraction, pivot: Fraction) -> Symbol:
    """Return an even symbol that is at most symbol + tilt · ξ₁ − centre.

    It comes from |ξ₁| ≤ (pivot + ξ₁²/pivot)/2, which holds for any positive pivot and is sharp at |ξ₁| = pivot.
    """
    terms, others = dict(symbol.terms), (0,) * (len(symbol.q) - 1)
    for power, loss in enumerate((abs(tilt) * pivot / 2 + centre, abs(tilt) / pivot / 2)):
        terms[power, *others] = terms.get((power, *others), Fraction(0)) - loss
    return Symbol(tuple(sorted(term for term in terms.items() if term[1])), symbol.q)


def _weights(nodes: Array, q: Frequency) -> Array:
    """Bound above the measure of each set nodes[k] ≤ |ξ| ≤ nodes[k + 1]: dξ/2π on a line, 1/2L a point on a circle."""
    if not q.ratio:
        return up(up(np.diff(nodes)) * upper(1 / arb.pi()))
    indices = Ball.exact(nodes) * Ball.enclosing([1 / q.enclosure()])
    counts = 2 * np.maximum(np.floor(indices.upper()[1:]) - np.ceil(indices.lower()[:-1]) + 1, 0)
    counts[0] -= 1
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
        near = dot(up(inverse * inverse), outer(map(_weights, self.nodes, domain)))
        orders = self.symbol.orders
        measure = prod(
            (2 * self.horizon.root(2 * m) + q.enclosure()) / (2 * arb.pi()) for m, q in zip(orders, domain)
        )
        sigma = sum(1 / arb(2 * m) for m in orders)
        far = 8 * measure / (2 - sigma) / (to_arb(self.symbol.growth) * self.horizon) ** 2
        return (near + far).sqrt()


def _on_grid(symbol: Symbol, nodes: Sequence[Array]) -> tuple[Array, Array]:
    """Bound the symbol below at the nodes, and on the cells.

    On a cell it is at least its least corner value, less the error of multilinear interpolation in the s_i = ξ_i².
    """
    d = len(nodes)
    squares = [Ball.exact(x) * Ball.exact(x) for x in nodes]

    def power(axis: int, exponent: int) -> Ball:
        return reduce(Ball.__mul__, [squares[axis]] * exponent, Ball.exact(np.ones(nodes[axis].size)))

    total, errors = Ball.exact(np.zeros([x.size for x in nodes])), [np.zeros([x.size - 1 for x in nodes])]
    for e, k in symbol.terms:
        factors = [power(axis, n).along(axis, d) for axis, n in enumerate(e) if n]
        total = total + reduce(Ball.__mul__, factors, Ball.enclosing([to_arb(k)]))
        for axis in (i for i in range(d) if k > 0 and e[i] > 1):
            tops = [power(i, n - 2 * (i == axis)).magnitude()[1:] for i, n in enumerate(e)]
            step = (squares[axis][1:] - squares[axis][:-1]).magnitude()
            tops[axis] = up(up(tops[axis] * up(step * step)) * upper(to_arb(k) * e[axis] * (e[axis] - 1) / 8))
            errors.append(outer(tops))
    values = total.lower()
    return values, -cell_maxima(-values, up(sum(errors[1:], errors[0]), len(errors)))


@lru_cache(maxsize=16)
@rigorous()
def lower_bound_of(symbol: Symbol) -> LowerBound:
    """Return a lower bound whose least value is within 3 % of the symbol's, unless that needs too fine a grid.

    Raises NotPositive if the bound is not positive.
    """
    d = len(symbol.q)
    origin = to_arb(dict(symbol.terms).get((0,) * d, Fraction(0)))
    if not origin > 0:
        raise NotPositive
    growth = to_arb(symbol.growth)
    far = horizon(symbol, 1024 * origin / growth, growth / 2, arb(0))
    ends = [upper(far.root(2 * m)) for m in symbol.orders]
    # The nodes are equally spaced up to the scale at which a term rivals the constant one, and then geometric.
    scales = [
        min(
            upper((origin / abs(to_arb(k))).root(2 * e[i]))
            for e, k in symbol.terms
            if k and 0 < e[i] == sum(e)
        )
        for i in range(d)
    ]
    spans = np.arcsinh(np.divide(ends, scales))  # any increasing nodes from 0 to the end would be sound
    sizes = np.clip(np.ceil(16 * spans), 8, 120).astype(int)
    while True:
        nodes = [
            np.array([0, *(scale * np.sinh(span * np.arange(1, size) / size)), end])
            for scale, span, size, end in zip(scales, spans, sizes, ends)
        ]
        require(
            all((np.diff(x) > 0).all() for x in nodes), "that the symbol is of a size that doubles can hold"
        )
        values, cells = _on_grid(symbol, nodes)
        sizes *= 2
        sharp = cells.min() > 0.97 * values.min()
        if sharp or not values.min() > 0 or sizes.prod() > _MAX_POINTS or sizes.max() > _MAX_NODES:
            break
    if not cells.min() > 0:
        raise NotPositive
    return LowerBound(symbol, nodes, cells, far)
