"""Bound the inverse t of a matrix symbol at large wave vectors, from its leading terms (Lemma S1 of systems.md)."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from math import prod

from flint import arb

from bridgewaves.balls.rounding import exact
from bridgewaves.problem.exact import Frequency, to_arb
from bridgewaves.problem.matrix_symbol import MatrixSymbol
from bridgewaves.problem.symbol import Exponents
from bridgewaves.runtime.errors import NotProved, require

_SIZES = [float(1 << n) for n in range(60)]
_MARGIN = 16
"""The box is this much larger than the lemma needs, so that its crude bound is small. Any factor ≥ 1 is sound."""


@dataclass(frozen=True)
class FarField:
    """The wave vectors ξ + iy with max |ξ_i| ≥ size ≥ 1 and |y_i| ≤ rates[i]. There `holds` says that t is small."""

    symbol: MatrixSymbol
    rates: Sequence[Fraction]
    size: float

    @classmethod
    def of(cls, symbol: MatrixSymbol, rates: Sequence[Fraction]) -> "FarField":
        """Find a far field in which the lemma holds."""
        for size in _SIZES:
            if cls(symbol, rates, size).holds:
                return cls(symbol, rates, _MARGIN * size)
        raise NotProved("the leading terms of the equations are too small against the others")

    @property
    def bounds_rows(self) -> bool:
        """Whether each term that does not lead has a weight below 1 in the orders of its own unknown (part 3)."""
        return all(j == k or self.symbol.weight(k, alpha) < 1 for j, k, alpha in self.symbol.at_centre)

    def _tau(self, j: int) -> arb:
        """The least value of τ_j in the far field."""
        return exact(self.size) ** min(self.symbol.orders[j])

    def _relative(self, j: int, alpha: Exponents) -> arb:
        """Bound |z^α| / τ_j above, for a weight of at most 1."""
        tau, orders = self._tau(j), self.symbol.orders[j]
        factors = (
            (tau.root(n) + to_arb(rate)) ** a for n, rate, a in zip(orders, self.rates, alpha, strict=True)
        )
        return prod(factors, start=1 / tau)

    @property
    def holds(self) -> bool:
        """Whether the symbol is its leading diagonal times a matrix within 1/2 of I."""
        symbol, by_unknown = self.symbol, self.bounds_rows
        errors: dict[tuple[int, int], arb] = defaultdict(arb)
        for (j, k, alpha), coefficient in symbol.at_centre.items():
            own = k if by_unknown else j
            leads = j == k and symbol.weight(j, alpha) == 1
            share = self._relative(own, alpha) - int(leads)
            errors[j, k] += abs(to_arb(coefficient)) / to_arb(symbol.growth[own]) * share
        return bool(sum((x * x for x in errors.values()), arb(0)) <= arb(1) / 4)

    @property
    def norm(self) -> arb:
        """Bound ‖t‖ above."""
        bounds = (2 / (to_arb(growth) * self._tau(j)) for j, growth in enumerate(self.symbol.growth))
        return reduce(arb.max, bounds)

    def integral(self, domain: Sequence[Frequency]) -> arb:
        """Bound above the integral of ‖t‖², on this product of lines (q = 0) and circles."""
        n, d = min(map(min, self.symbol.orders)), len(domain)
        require(2 * n > d, "that the inverse of the symbol is square-integrable")
        measure = prod((2 * exact(self.size) + q.enclosure()) / (2 * arb.pi()) for q in domain)
        return self.norm * self.norm * measure * (2 * n) / (2 * n - d)

    def derivative_norm(self, unknown: int, alpha: Exponents) -> arb:
        """Bound above the norm of z^α times one row of t, which is the symbol of ∂^α on that unknown of T f."""
        if not (self.bounds_rows and self.symbol.weight(unknown, alpha) <= 1):
            raise NotProved(
                "with an unknown parameter, no equation may hold a derivative of another unknown that is as high as "
                "in that unknown's own equation"
            )
        return 2 / to_arb(self.symbol.growth[unknown]) * self._relative(unknown, alpha)
