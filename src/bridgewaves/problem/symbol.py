"""The symbol λ of the linear part, and the proof that it grows in every direction."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from math import prod

from bridgewaves.problem.exact import Frequency
from bridgewaves.runtime.errors import InputError

Exponents = tuple[int, ...]
_MAX_CELLS = 4000


@dataclass(frozen=True)
class Symbol:
    """λ_n = Σ coefficient · Π s_i^exponent_i, with s_i = (n_i q_i)².

    `orders` are the degrees m_i along the axes. Where t = max s_i^m_i, the terms of weight at least 1
    add up to at least `growth` · t. A symbol for which this cannot be shown with growth > 0 is refused.
    A coefficient, and so the growth, may be a PiRatio.
    """

    terms: tuple[tuple[Exponents, Fraction], ...]
    q: tuple[Frequency, ...]
    orders: Exponents = field(init=False)
    growth: Fraction = field(init=False)

    def __post_init__(self) -> None:
        orders = tuple(
            max((e[axis] for e, k in self.terms if k and e[axis] == sum(e)), default=0)
            for axis in range(len(self.q))
        )
        if 0 in orders:
            axis = orders.index(0) + 1
            raise InputError(
                f"the symbol does not grow along x{axis}: the equation needs a term like D{axis}^2 u"
            )
        object.__setattr__(self, "orders", orders)
        if any(k < 0 and self.weight(e) > 1 for e, k in self.terms):
            raise InputError(
                "the symbol does not grow in every direction: a mixed term of the wrong sign leads"
            )
        leading = tuple((e, k) for e, k in self.terms if self.weight(e) == 1)
        object.__setattr__(self, "growth", _least(leading, len(self.q)))

    def weight(self, exponents: Exponents) -> Fraction:
        """A monomial is at most t^weight."""
        return sum((Fraction(e, m) for e, m in zip(exponents, self.orders)), Fraction(0))

    def blend(self, other: "Symbol", share: Fraction) -> "Symbol":
        """Return (1 − share) · self + share · other."""
        terms = {e: k * (1 - share) for e, k in self.terms}
        for e, k in other.terms:
            terms[e] = terms.get(e, Fraction(0)) + k * share
        return Symbol(tuple(terms.items()), self.q)


@lru_cache(maxsize=64)
def _least(leading: tuple[tuple[Exponents, Fraction], ...], dimension: int) -> Fraction:
    """Bound the terms of weight 1 below, by bisection, on the faces s_i = 1 of the unit cube."""
    axes = range(dimension)

    def least(low: Sequence[Fraction], high: Sequence[Fraction]) -> Fraction:
        return sum((k * prod(map(pow, low if k > 0 else high, e)) for e, k in leading), Fraction(0))

    cells = [([Fraction(i == face) for i in axes], [Fraction(1) for _ in axes]) for face in axes]
    settled = []
    for low, high in cells:  # the list grows as cells are cut
        if len(cells) > _MAX_CELLS or not least(low, low) > 0:
            raise InputError(
                "the symbol cannot be shown to grow in every direction: "
                "its leading terms vanish or change sign in some direction"
            )
        if (bound := least(low, high)) > 0:
            settled.append(bound)
            continue
        i = max(axes, key=lambda axis: high[axis] - low[axis])  # noqa: B023
        cut = [(low[i] + high[i]) / 2]
        cells += [(low, high[:i] + cut + high[i + 1 :]), (low[:i] + cut + low[i + 1 :], high)]
    return min(settled)
