"""The symbol λ of one self-adjoint equation, and the proof that it grows in every direction.

A proof computes λ on finitely many modes, and needs that growth to bound it below on all the others.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from math import prod

from bridgewaves.problem.exact import Frequency, rational_below
from bridgewaves.problem.irrational import Real
from bridgewaves.runtime.errors import InputError

Exponents = tuple[int, ...]
"""The power of s_i = ξ_i² for each axis."""
_MAX_CELLS = 4000


@dataclass(frozen=True)
class Symbol:
    """λ = Σ coefficient · Π s_i^exponent_i, where s_i = ξ_i², and ξ_i = n_i q_i on a circle.

    A symbol that cannot be shown to grow in every direction is refused. The argument is under "The least λ outside a
    box" in docs/mathematics/periodic.md.
    """

    terms: tuple[tuple[Exponents, Real], ...]
    q: tuple[Frequency, ...]

    def __post_init__(self) -> None:
        if 0 in self.orders:
            axis = self.orders.index(0) + 1
            raise InputError(
                f"the symbol does not grow along x{axis}: the equation needs a term like D{axis}^2 u"
            )
        if any(self.weight(e) > 1 and k < 0 for e, k in self.terms):
            raise InputError(
                "the symbol does not grow in every direction: a mixed term of the wrong sign leads"
            )
        if not self.growth:
            raise InputError(
                "the symbol cannot be shown to grow in every direction: "
                "its leading terms vanish or change sign in some direction"
            )

    @cached_property
    def orders(self) -> Exponents:
        """The degree m_i in s_i along each axis, where all the other s are 0."""
        return tuple(
            max((e[axis] for e, k in self.terms if k and e[axis] == sum(e)), default=0)
            for axis in range(len(self.q))
        )

    @cached_property
    def growth(self) -> Fraction:
        """A positive number such that the terms of weight 1 add up to at least growth · t, where t = max s_i^m_i."""
        leading = tuple((e, rational_below(k)) for e, k in self.terms if self.weight(e) == 1)
        return _least_on_faces(leading, len(self.q))

    def weight(self, exponents: Exponents) -> Fraction:
        """Return Σ exponent_i/m_i. The monomial is at most t to this power."""
        return sum((Fraction(e, m) for e, m in zip(exponents, self.orders)), Fraction(0))

    def blend(self, other: "Symbol", share: Fraction) -> "Symbol":
        """Return (1 − share) · self + share · other: the symbol inside a range, from those at its ends."""
        terms = {e: k * (1 - share) for e, k in self.terms}
        for e, k in other.terms:
            terms[e] = terms.get(e, Fraction(0)) + k * share
        return Symbol(tuple(terms.items()), self.q)


@lru_cache(maxsize=64)
def _least_on_faces(polynomial: tuple[tuple[Exponents, Fraction], ...], dimension: int) -> Fraction:
    """Return a positive lower bound on a polynomial on the faces s_i = 1 of the unit cube, or 0 if none is found."""
    axes = range(dimension)

    def least(low: Sequence[Fraction], high: Sequence[Fraction]) -> Fraction:
        """Bound it below on a cell. Each monomial rises from the corner `low` to the corner `high`."""
        return sum((k * prod(map(pow, low if k > 0 else high, e)) for e, k in polynomial), Fraction(0))

    cells = [([Fraction(i == face) for i in axes], [Fraction(1) for _ in axes]) for face in axes]
    bounds = []
    for low, high in cells:  # the list grows as cells are cut
        if len(cells) > _MAX_CELLS or not least(low, low) > 0:
            return Fraction(0)
        if (bound := least(low, high)) > 0:
            bounds.append(bound)
            continue
        i = max(axes, key=lambda axis: high[axis] - low[axis])  # noqa: B023
        cut = [(low[i] + high[i]) / 2]
        cells += [(low, high[:i] + cut + high[i + 1 :]), (low[:i] + cut + low[i + 1 :], high)]
    return min(bounds)


def symbol_of(terms: Sequence[tuple[tuple[int, ...], Real]], q: tuple[Frequency, ...]) -> Symbol:
    """Return the symbol of Σ coefficient · ∂^α, from pairs of α and its coefficient. All orders must be even."""
    signed = ((tuple(order // 2 for order in alpha), -k if sum(alpha) // 2 % 2 else k) for alpha, k in terms)
    return Symbol(tuple(sorted(signed)), q)
