"""Exact arithmetic with π. It is transcendental, so equality is algebra, and Arb decides every other comparison."""

import math
from dataclasses import dataclass
from fractions import Fraction
from numbers import Rational
from typing import Any

from flint import arb, ctx, fmpq, fmpq_poly

from bridgewaves.problem.irrational import Irrational


def _polynomials(x: "PiRatio | Rational") -> tuple[fmpq_poly, fmpq_poly]:
    """Return the numerator and the denominator of x, as polynomials in π."""

    def polynomial(*coefficients: Any) -> fmpq_poly:
        return fmpq_poly([fmpq(int(k.numerator), int(k.denominator)) for k in coefficients])

    if isinstance(x, PiRatio):
        return polynomial(*x.top), polynomial(*x.bottom)
    return polynomial(x), polynomial(1)


def _quotient(top: fmpq_poly, bottom: fmpq_poly) -> "Coefficient":
    """Return top(π)/bottom(π) in lowest terms: a Fraction if π cancels."""
    common = top.gcd(bottom)
    common *= bottom[bottom.degree()] / common[common.degree()]
    above, below = (
        tuple(Fraction(int(k.p), int(k.q)) for k in (p // common).coeffs()) for p in (top, bottom)
    )
    return PiRatio(above, below) if max(len(above), len(below)) > 1 else sum(above, Fraction(0))


def _polynomial_text(coefficients: tuple[Fraction, ...]) -> str:
    """Write a polynomial in π as one factor of a product, with the highest power first."""

    def term(k: Fraction, power: str) -> str:
        text = ("- " if k < 0 else "+ ") + f"{abs(k.numerator)}{power}".removeprefix("1*")
        return f"{text}/{k.denominator}" if k.denominator > 1 else text

    powers = ["", "*pi", *(f"*pi^{n}" for n in range(2, len(coefficients)))]
    text = " ".join(reversed([term(k, power) for k, power in zip(coefficients, powers) if k]))
    text = text[0].strip("+") + text[2:]
    return text if not set(" /*-") & set(text) else f"({text})"


@dataclass(frozen=True)
class PiRatio(Irrational):
    """An irrational quotient of polynomials in π, in lowest terms, with a monic `bottom`. Constant terms come first.

    `Irrational` makes the usual operators from `plus`, `times`, `reciprocal` and `sign`.
    """

    top: tuple[Fraction, ...]
    bottom: tuple[Fraction, ...]

    def plus(self, other: Any) -> Any:
        if not isinstance(other, PiRatio | Rational):
            return NotImplemented
        (a, b), (c, d) = _polynomials(self), _polynomials(other)
        return _quotient(a * d + c * b, b * d)

    def times(self, other: Any) -> Any:
        if not isinstance(other, PiRatio | Rational):
            return NotImplemented
        (a, b), (c, d) = _polynomials(self), _polynomials(other)
        return _quotient(a * c, b * d)

    def reciprocal(self) -> Any:
        top, bottom = _polynomials(self)
        return _quotient(bottom, top)

    def enclosure(self) -> arb:
        """Enclose the number in a ball without 0, to the working precision and 64 bits at least."""
        wanted = precision = max(ctx.prec, 64)
        while True:
            precision *= 2
            with ctx.workprec(precision):
                top, bottom = (
                    sum((arb(k) * arb.pi() ** n for n, k in enumerate(p.coeffs())), arb(0))
                    for p in _polynomials(self)
                )
                value = top / bottom
            if value.rel_accuracy_bits() >= wanted:
                return value

    def sign(self) -> int:
        return 1 if self.enclosure() > 0 else -1

    def __floor__(self) -> int:
        """The number is not whole, so a precise enough enclosure lies between two whole numbers."""
        precision = 64
        while True:
            with ctx.workprec(precision):
                if (whole := self.enclosure().floor().unique_fmpz()) is not None:
                    return int(whole)
            precision *= 2

    def __ceil__(self) -> int:
        return math.floor(self) + 1

    def __str__(self) -> str:
        """Exact text that is one factor of a product."""
        above = _polynomial_text(self.top)
        return above if len(self.bottom) == 1 else f"({above}/{_polynomial_text(self.bottom)})"


Coefficient = Fraction | PiRatio
"""A number of the field ℚ(π). Equality and order are decidable in it."""
PI = PiRatio((Fraction(0), Fraction(1)), (Fraction(1),))
