"""Analytic functions with balls as coefficients: sums of u^m exp((α + iβ) u) times atoms, real at real points."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from operator import methodcaller
from typing import Any, NamedTuple

import numpy as np
from flint import acb, arb

from .algebra import (
    PARAMETER,
    POWER,
    UNKNOWN,
    Atom,
    Atoms,
    Exponent,
    Monomial,
    Terms,
    derivative,
    merged,
    variables_in,
)
from .exact import Exact, ball, each, largest, least, vector

PARTS, ROUNDS, MAX_INTERVALS, LOSS = 8, 7, 2000, 1e-3


class Term(NamedTuple):
    """u^m exp(αu) cos βu, or the same with the sine, times atoms. β is not negative."""

    m: int
    alpha: Fraction
    beta: Fraction
    sine: bool = False
    atoms: Atoms = ()

    def values(self, u: Exact) -> Exact:
        return Values([u]).term(self)

    def size(self, low: arb, high: arb, imaginary: arb) -> arb:
        """Bound the modulus of all but the atoms, where low ≤ Re u ≤ high and |Im u| ≤ imaginary."""
        modulus = abs(low).max(abs(high)) + imaginary
        exponent = ball(self.alpha) * (high if self.alpha > 0 else low) + ball(self.beta) * imaginary
        return (modulus.upper() ** self.m * exponent.exp()).upper()


ONE, U = Term(0, Fraction(0), Fraction(0)), Term(1, Fraction(0), Fraction(0))


def evaluated(atom: Atom, x: Any) -> Any:
    """A function or a power at a real or a complex ball. It is not finite unless it is analytic on the ball.

    Arb takes care of poles. The cuts of the principal branches are excluded here.
    """
    if atom.name == "atan":
        is_regular = abs(x.imag) < 1 or abs(x.real) > 0
    elif atom.name == "log" or atom.number.denominator > 1:
        is_regular = x.real > 0 or abs(x.imag) > 0
    else:
        is_regular = True
    if not (is_regular and x.is_finite()):
        return x + arb("nan")
    if atom.name == POWER:
        return 1 / x if atom.number == -1 else (x.log() * ball(atom.number)).exp()
    return getattr(x, atom.name)()


class Values:
    """Functions at many points. Each variable is an array of real or of complex balls, and all have one shape."""

    def __init__(self, variables: Sequence[Exact]) -> None:
        self.variables, self.atom = variables, cache(self._atom)

    def _atom(self, atom: Atom) -> Exact:
        if atom.name in (UNKNOWN, PARAMETER):
            return self.variables[int(atom.number)]
        return each(lambda x: evaluated(atom, x), self.of(Function.of(dict(atom.argument))))

    def term(self, term: Term) -> Exact:
        """Balls may hold 0, so a power is a product."""
        u = self.variables[0]
        factors = [u] * term.m + [self.atom(atom) for atom, n in term.atoms for _ in range(n)]
        for rate, name in ((term.alpha, "exp"), (term.beta, "sin" if term.sine else "cos")):
            if rate:
                factors.append(each(methodcaller(name), u if rate == 1 else u * ball(rate)))
        return np.prod(factors, axis=0) if factors else np.full(u.shape, arb(1))

    def of(self, f: "Function") -> Exact:
        return sum((self.term(term) * k for term, k in f.terms()), np.full(self.variables[0].shape, arb(0)))


def value_of(terms: Terms) -> acb:
    """The sum of the coefficients, with their powers of π and i, and with the atoms that hold no variable."""
    total, constants = acb(0), Values([vector([arb(0)])])
    for key, k in terms.items():
        atoms = tuple(x for x in key.atoms if not variables_in(x[0]))
        total += (
            ball(k) * arb.pi() ** key.pi * acb(0, 1) ** key.i * constants.term(ONE._replace(atoms=atoms))[0]
        )
    return total


@dataclass(frozen=True)
class Function:
    """Its atoms are those that hold a variable. `derivative`, `values`, `range` and `size` are for one variable."""

    coefficients: dict[Exponent, acb]

    @classmethod
    def of(cls, terms: Terms) -> "Function":
        return cls.sum(
            (
                (key.m, key.alpha, key.beta, tuple(x for x in key.atoms if variables_in(x[0]))),
                value_of({key: k}),
            )
            for key, k in terms.items()
        )

    @classmethod
    def sum(cls, parts: Iterable[tuple[Exponent, acb]]) -> "Function":
        total: dict[Exponent, acb] = {}
        for exponent, k in parts:
            total[exponent] = total.get(exponent, 0) + k
        return cls({exponent: k for exponent, k in total.items() if not k.is_zero()})

    def __add__(self, other: "Function") -> "Function":
        return self.sum([*self.coefficients.items(), *other.coefficients.items()])

    def __mul__(self, other: "Function | arb") -> "Function":
        factors = other.coefficients if isinstance(other, Function) else {(*ONE[:3], ()): acb(other)}
        return self.sum(
            ((m + n, a + c, b + d, merged(first, second)), k * factor)
            for (m, a, b, first), k in self.coefficients.items()
            for (n, c, d, second), factor in factors.items()
        )

    @property
    def variables(self) -> set[int]:
        """The numbers of those on which it may depend."""
        first = {0 for key in self.coefficients if any(key[:3])}
        return first | {
            int(x.number) for *_, atoms in self.coefficients for atom, _ in atoms for x in variables_in(atom)
        }

    def partial(self, variable: int) -> "Function":
        parts = []
        for (m, alpha, beta, atoms), k in self.coefficients.items():
            exact = derivative({Monomial(m=m, alpha=alpha, beta=beta, atoms=atoms): Fraction(1)}, variable)
            parts += [(exponent, k * factor) for exponent, factor in self.of(exact).coefficients.items()]
        return self.sum(parts)

    @cached_property
    def derivative(self) -> "Function":
        return self.partial(0)

    def terms(self) -> Iterator[tuple[Term, arb]]:
        """The function as a real combination. The coefficients of ±β are conjugate."""
        for (m, alpha, beta, atoms), k in self.coefficients.items():
            cosine = Term(m, alpha, beta, False, atoms)
            if beta == 0:
                yield cosine, k.real
            elif beta > 0:
                pair = (cosine, 2 * k.real), (cosine._replace(sine=True), -2 * k.imag)
                yield from ((term, factor) for term, factor in pair if not factor.is_zero())

    def at(self, point: Sequence[arb]) -> arb:
        return Values([vector([x]) for x in point]).of(self)[0]

    def values(self, u: Exact) -> Exact:
        return Values([u]).of(self)

    def range(self, low: arb, high: arb) -> tuple[arb, arb]:
        """Bound the function on [low, high], by the mean value theorem. Intervals that spoil a bound are cut."""
        half = (high.upper() - low.lower()) / 2
        centres = vector([low.lower() + half])
        found: list[arb] = []
        seen: list[arb] = []
        for turn in range(ROUNDS):
            half /= PARTS
            centres = np.add.outer(centres, np.arange(1 - PARTS, PARTS, 2).astype(object) * half).ravel()
            values, step = self.values(centres), half * arb(0, 1)
            balls = values + self.derivative.values(centres + step) * step
            seen = [least([*seen, *values]), largest([*seen, *values])]
            slack = LOSS * (seen[1] - seen[0])
            done = (balls >= seen[0] - slack) & (balls <= seen[1] + slack)
            done |= turn == ROUNDS - 1 or len(centres) > MAX_INTERVALS
            found += list(balls[done])
            if not len(centres := centres[~done]):
                break
        return least(x.lower() for x in found).lower(), largest(x.upper() for x in found).upper()

    def size(self, low: arb, high: arb) -> arb:
        """Bound the modulus on [low, high]."""
        return largest(map(abs, self.range(low, high))).upper()
