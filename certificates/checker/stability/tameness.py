"""Whether an equation is tame: Lemma 6 of docs/mathematics/stability-criteria.md."""

from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

from flint import arb

from ..common.algebra import POWER, Atom, Monomial, Terms, negated, variables_in
from ..common.exact import ball
from ..common.functions import Function, Term, evaluated
from ..common.regions import Rectangle, Region
from ..solitary.claim import Wave

START, LOG_POWER = 256, Fraction(1, 16)
ZERO = Fraction(0)


@dataclass(frozen=True)
class Tail:
    """For t ≥ START the values lie in size · exp(a t) · t^b. If the size is not finite, nothing is known."""

    size: arb
    a: Fraction = ZERO
    b: Fraction = ZERO

    def rewritten(self, a: Fraction, b: Fraction) -> arb:
        """The size for these exponents."""
        if (a, b) == (self.a, self.b):
            return self.size
        if a < self.a or self.b - b > START * (a - self.a):
            return arb("nan")
        return self.size * (arb(START) ** ball(self.b - b) * ball(START * (self.a - a)).exp()).union(0)

    def __add__(self, other: "Tail") -> "Tail":
        a, b = max((self.a, self.b), (other.a, other.b))
        return Tail(self.rewritten(a, b) + other.rewritten(a, b), a, b)

    def __mul__(self, other: "Tail") -> "Tail":
        return Tail(self.size * other.size, self.a + other.a, self.b + other.b)

    def power(self, exponent: Fraction) -> "Tail":
        return Tail(evaluated(Atom(POWER, number=exponent), self.size), exponent * self.a, exponent * self.b)


def exponential(terms: Terms, sign: int) -> Tail:
    """The tail of exp of a sum, at u = sign · t."""
    rest = {key: k for key, k in terms.items() if key != Monomial(m=1)}
    f = tail_of(Function.of(rest), sign)
    bounded = f.rewritten(ZERO, ZERO)
    if bounded.is_finite():
        return Tail(bounded.exp(), sign * terms.get(Monomial(m=1), ZERO))
    return Tail(arb(0.5, 0.5) if tail_of(Function.of(terms), sign).size < 0 else arb("nan"))


def tail_of_atom(atom: Atom, sign: int) -> Tail:
    """A power, a logarithm or a tangent has a finite size only if it is analytic for t ≥ START."""
    terms, half = dict(atom.argument), Tail(arb(0.5))
    f = tail_of(Function.of(terms), sign)
    if atom.name == POWER:
        return f.power(atom.number)
    if atom.name == "log":
        parts = [Tail(evaluated(atom, f.size))] + [Tail(ball(f.a), ZERO, Fraction(1))] * bool(f.a)
        return sum([Tail(ball(f.b / LOG_POWER).union(0), ZERO, LOG_POWER)] * bool(f.b) + parts[1:], parts[0])
    if atom.name == "exp":
        return exponential(terms, sign)
    if (bounded := f.rewritten(ZERO, ZERO)).is_finite() or atom.name == "tan":
        return Tail(evaluated(atom, bounded))
    if atom.name in ("sin", "cos", "atan"):
        return Tail(arb(0, 2 if atom.name == "atan" else 1))
    up, down = half * exponential(terms, sign), half * exponential(negated(terms), sign)
    sinh, sech = up + down * Tail(arb(-1)), (up + down).power(Fraction(-1))
    found = {"sinh": sinh, "cosh": up + down, "sech": sech, "tanh": sinh * sech}[atom.name]
    return found if found.size.is_finite() or atom.name in ("sinh", "cosh") else Tail(arb(0, 1))


def tail_of(f: Function, sign: int) -> Tail:
    """At u = sign · t."""

    def of_term(term: Term, k: arb) -> Tail:
        first = Tail(k * sign**term.m * (arb(0, 1) if term.beta else 1), sign * term.alpha, Fraction(term.m))
        return reduce(
            Tail.__mul__, (tail_of_atom(atom, sign) for atom, n in term.atoms for _ in range(n)), first
        )

    tails = [of_term(*x) for x in f.terms()]
    return sum(tails[1:], tails[0]) if tails else Tail(arb(0))


def is_tame(wave: Wave) -> bool:
    """Whether G is shown to be smooth on ℝ and, unless σ < 1, to grow slowly enough."""
    calls, slope = wave.equation.calls, wave.equation.G.derivative
    singular = [x for x in calls if x.name in (POWER, "log", "tan") and variables_in(x)]
    is_smooth = all(tail_of_atom(x, sign).size.is_finite() for x in singular for sign in (1, -1))
    if not (is_smooth and Region([Rectangle(arb(-START), arb(START))]).is_analytic(calls)):
        return False
    sigma = max(symbol.sigma for symbol in wave.symbols)
    tails = [tail_of(f, sign) for f in (slope, slope.derivative) for sign in (1, -1)]
    r = max([Fraction(1), *(x.b for x in tails if x.a == 0)])
    return sigma < 1 or (all(x.size.is_finite() and x.a <= 0 for x in tails) and sigma * r < r + 1)
