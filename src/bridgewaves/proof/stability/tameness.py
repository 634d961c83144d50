"""Decide whether an equation is tame, so that its flow can be followed in the energy space.

A small perturbation in that space need not be small at every point. So G must be smooth on all of ℝ, and in high
dimensions it must not grow too fast. See Lemma 6 of stability-criteria.md. False may only mean "not known".
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce

from flint import arb

from bridgewaves.balls.rounding import rigorous
from bridgewaves.problem.analytic.evaluation import OutsideDomain, RealBalls
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.irrational import Real
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.problem import Problem

FAR = 256
"""The two tails of ℝ are where |u| is at least this."""
_NARROWEST = Fraction(1, 1 << 12)
"""Between the tails, a cell that is narrower than this, or than this share of |u|, is not halved."""
_LOG_POWER = Fraction(1, 16)
"""log t is bounded by t^ε/ε, with this ε."""
_ZERO, _REALS = Fraction(0), RealBalls()


@dataclass(frozen=True)
class Tail:
    """A function of t that lies in factor · exp(rate · t) · t^power, for every t ≥ FAR.

    A factor that is not finite says nothing. If the function is exactly a number times t^power, `exact` is that number.
    """

    factor: arb
    rate: Real = _ZERO
    power: Fraction = _ZERO
    exact: Real | None = None

    def at_order(self, rate: Real, power: Fraction) -> arb:
        """Return the factor of the same function for another rate and power. It is finite only if these are higher."""
        if (rate, power) == (self.rate, self.power):
            return self.factor
        decay, gain = to_arb(rate - self.rate), to_arb(self.power - power)
        if not (decay >= 0 and gain <= decay * FAR):  # then t^gain · exp(−decay · t) falls on the whole tail
            return arb.nan()
        return self.factor * arb(0).union(arb(FAR) ** gain * (-decay * FAR).exp())


class Tails:
    """The algebra of `Tail`s, in which an expression can be evaluated. It raises unless a function is analytic."""

    def constant(self, k: Real) -> Tail:
        return Tail(to_arb(k), exact=k)

    def add(self, x: Tail, y: Tail) -> Tail:
        rate, power = max((x.rate, x.power), (y.rate, y.power), key=lambda order: tuple(map(float, order)))
        return Tail(x.at_order(rate, power) + y.at_order(rate, power), rate, power)

    def multiply(self, x: Tail, y: Tail) -> Tail:
        exact = None if x.exact is None or y.exact is None else x.exact * y.exact
        return Tail(x.factor * y.factor, x.rate + y.rate, x.power + y.power, exact)

    def power(self, x: Tail, n: int) -> Tail:
        return reduce(self.multiply, [x] * n)

    def reciprocal(self, x: Tail) -> Tail:
        return Tail(_REALS.reciprocal(x.factor), -x.rate, -x.power)

    def real_power(self, x: Tail, exponent: Fraction) -> Tail:
        return Tail(_REALS.real_power(x.factor, exponent), x.rate * exponent, x.power * exponent)

    def exp(self, x: Tail) -> Tail:
        if x.exact is not None and x.power == 1:
            return Tail(arb(1), rate=x.exact)
        if (bounded := x.at_order(_ZERO, _ZERO)).is_finite():
            return Tail(bounded.exp())
        return Tail(arb(0).union(1) if x.factor < 0 else arb.nan())

    def log(self, x: Tail) -> Tail:
        """The logarithm is log(factor) + rate · t + power · log t."""
        log_t = Tail(arb(0).union(to_arb(1 / _LOG_POWER)), power=_LOG_POWER)
        parts = [(x.rate, Tail(arb(1), power=Fraction(1))), (x.power, log_t)]
        terms = (self.multiply(self.constant(k), part) for k, part in parts if k)
        return reduce(self.add, terms, Tail(_REALS.log(x.factor)))

    def sin(self, x: Tail) -> Tail:
        return Tail(arb(0, 1))

    cos = sin

    def atan(self, x: Tail) -> Tail:
        return Tail(arb(0, 1) * arb.pi() / 2)


@rigorous()
def tails_of(f: Nonlinearity) -> list[Tail]:
    """Enclose f(−t) and f(t) for t ≥ FAR. Raises OutsideDomain unless f is proved to be analytic there."""
    return [
        f.evaluate(Tails(), [Tail(arb(sign), power=Fraction(1), exact=Fraction(sign))]) for sign in (-1, 1)
    ]


@lru_cache(maxsize=16)
@rigorous()
def is_analytic_between_tails(f: Nonlinearity) -> bool:
    """Whether f is analytic where |u| ≤ FAR. A cell on which its evaluation fails is halved."""
    cells = [(Fraction(-FAR), Fraction(FAR))]
    while cells:
        low, high = cells.pop()
        try:
            f(to_arb(low).union(to_arb(high)))
        except OutsideDomain:
            if high - low < _NARROWEST * max(Fraction(1), abs(low)):
                return False
            cells += [(low, (low + high) / 2), ((low + high) / 2, high)]
    return True


def growth_of(f: Nonlinearity) -> Fraction | None:
    """Return an r for which |f(u)| ≤ C |u|^r on both tails, or None if none is found."""
    tails = tails_of(f)
    if not all(tail.factor.is_finite() and to_arb(tail.rate) <= 0 for tail in tails):
        return None
    return max(_ZERO if to_arb(tail.rate) < 0 else tail.power for tail in tails)


def is_tame(problem: Problem) -> bool:
    """Whether G is smooth on ℝ, and either σ < 1, or G′ and G″ grow like |u|^r at most, with σ r < r + 1."""
    G, sigma = problem.nonlinearity, max(sum(Fraction(1, 2 * m) for m in x.orders) for x in problem.symbols)
    try:
        tails_of(G)
        powers = [growth_of(G.derivative), growth_of(G.derivative.derivative)] if sigma >= 1 else []
    except OutsideDomain:
        return False
    grows_slowly = all(r is not None and sigma * r < r + 1 for r in powers)
    return grows_slowly and is_analytic_between_tails(G)
