"""An equation 𝓛u + G(u) = 0 with the values of its parameters: docs/using/equations.md."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from flint import arb

from .algebra import (
    LINEAR,
    Atom,
    Monomial,
    SymbolInside,
    Terms,
    collected,
    multiplied,
    negated,
    readable,
    single,
)
from .background import Background, Range, without_derivatives
from .exact import Box
from .functions import Function, value_of
from .outcomes import NOT_COVERED, Inconsistent, Unusable, require
from .parser import BRIDGE, Parser
from .symbol import Symbol


def part(terms: Terms, **wanted: object) -> Terms:
    return {key: k for key, k in terms.items() if all(getattr(key, name) == x for name, x in wanted.items())}


def slope_at_0(terms: Terms) -> Iterator[tuple[Monomial, Fraction]]:
    """The linearization at u = 0 of the terms that have no atom with u in it."""
    for key, k in terms.items():
        if key.exponent[-1]:
            continue
        linear = key._replace(m=1, alpha=Fraction(0), beta=Fraction(0))
        if key.m == 1:
            yield linear, k
        elif key.m == 0:
            yield from ((linear, k * key.alpha), (linear._replace(i=key.i + 1), k * key.beta))


@dataclass(frozen=True)
class Equation:
    """The expansion, with the sign that makes 𝓛 positive far out. c, and a parameter that varies, are symbols.

    In the normal form, 𝓛 has the terms with derivatives, the exact `slope_at_0` of the others, and the `shift`.
    """

    terms: Terms
    dimension: int
    c: Fraction | None  # None if c varies, or is absent
    varying: str | None  # the field of a monomial, "c" or "p"
    span: Range | None
    is_bridge: bool
    calls: Sequence[
        Atom
    ] = ()  # every function and power that is written in it, but for entire ones of a multiple of u
    limit: Background = field(default_factory=lambda: Background.zero(1))
    shift: arb = field(default_factory=arb)

    @classmethod
    def of(
        cls, text: str, dimension: int, values: Mapping[str, Fraction | Range], name: str = "u"
    ) -> "Equation":
        """With the background 0, and no shift."""
        ranges = {name: x for name, x in values.items() if isinstance(x, tuple)}
        require(len(ranges) <= 1, "only one parameter may have a range", Unusable)
        numbers = {name: single(p=1) if isinstance(x, tuple) else single(x) for name, x in values.items()}
        try:
            parser = Parser(text, dimension, numbers | ({"c": single(c=1)} if "c" in values else {}), [name])
            (terms,) = parser.equations()
        except SymbolInside:  # then c is a number like any other, and the equation is no beam
            parser = Parser(text, dimension, numbers, [name])
            (terms,) = parser.equations()
        readable(not any(n % 2 for key in terms for n in key.orders), "a derivative is odd")
        bridge = Parser(BRIDGE, dimension, {"c": single(c=1)}).equation()
        factor = {key._replace(d1=0, m=0): k for key, k in part(terms, orders=(4, 0, 0), c=0, p=0).items()}
        is_bridge = bool(factor) and terms == multiplied(factor, bridge)
        span, c = next(iter(ranges.values()), None), values.get("c")
        varying = None if span is None else "c" if "c" in ranges else "p"
        fixed = c if isinstance(c, Fraction) else None
        written = cls(
            bridge if is_bridge else terms, dimension, fixed, varying, span, is_bridge, parser.calls
        )
        written.check_range()
        if written.symbol(span[0] if span else None).leading(0) > 0:
            return written
        return replace(written, terms=negated(terms))

    def tending_to(self, box: Sequence[Range] | None) -> "Equation":
        """On a domain with a line: for the background in this box, or 0. Then G and G′ vanish there."""
        N = without_derivatives(self.at(self.span[0] if self.span else None))
        general = without_derivatives(self.terms) if self.span else N
        if self.varying == "p":  # c has a value
            general = collected(
                (key._replace(c=0), k * self.speed(None) ** key.c) for key, k in general.items()
            )
        limit = Background.within(box, [N], [general])
        return replace(self, limit=limit, shift=Function.of(self.nonlinear).derivative.at(limit.values))

    def shifted_by(self, A: arb | None) -> "Equation":
        """On a torus, where any shift will do. A is the constant term of 𝓛, at the lower end of a range."""
        if A is None:
            shift = Function.of(self.nonlinear).derivative.at([arb(0)]).mid()
        else:
            exact = without_derivatives(collected(slope_at_0(self.at(self.span[0] if self.span else None))))
            shift = (A - value_of(exact).real).mid()
        return replace(self, shift=shift if shift.is_finite() else arb(0))

    @property
    def background(self) -> arb:
        return self.limit.values[0]

    def check_range(self) -> None:
        """The symbol must be affine in one power of the parameter, which is monotone on the range."""
        if self.span and self.varying:
            holding = [key for key in self.terms if getattr(key, self.varying)]
            affine = {getattr(key, self.varying) for key in holding} == {self.power}
            require(self.span[0] < self.span[1], "the range of the parameter is empty", Inconsistent)
            require(
                affine and all(key.exponent == LINEAR for key in holding),
                NOT_COVERED
                + "the parameter that varies must stand in one power, and only before linear terms",
                Unusable,
            )
            monotone = self.power % 2 == 1 or self.span[0] * self.span[1] >= 0
            require(monotone, NOT_COVERED + "an even power of the parameter passes through 0", Unusable)

    @property
    def power(self) -> int:
        return max((getattr(key, self.varying or "p") for key in self.terms), default=0)

    def tau(self, value: Fraction, piece: Range) -> Fraction:
        low, high = (x**self.power for x in piece)
        return 2 * (value**self.power - low) / (high - low) - 1

    def speed(self, value: Fraction | None) -> Fraction:
        return (value if self.varying == "c" else self.c) or Fraction(0)

    def at(self, value: Fraction | None) -> Terms:
        """The expansion at a value of the parameter that varies."""
        c, p = self.speed(value), value or Fraction(0)
        return collected((key._replace(c=0, p=0), k * c**key.c * p**key.p) for key, k in self.terms.items())

    def linear(self, value: Fraction | None) -> dict[Box, Terms]:
        """The exact coefficients of the symbol, in which ∂_i² is −s_i."""
        coefficients: dict[Box, Terms] = {}
        for key, k in collected(slope_at_0(self.at(value))).items():
            e = tuple(n // 2 for n in key.orders[: self.dimension])
            coefficients.setdefault(e, {})[key.coefficient] = k * (-1) ** sum(e)
        require(bool(coefficients), NOT_COVERED + "the equation has no linear part", Unusable)
        return coefficients

    def symbol(self, value: Fraction | None = None) -> Symbol:
        symbol = Symbol({e: value_of(terms).real for e, terms in self.linear(value).items()})
        return symbol if self.shift.is_zero() else symbol.plus(self.shift)

    @cached_property
    def nonlinear(self) -> Terms:
        """The terms without their `slope_at_0`. They do not depend on the parameter that varies."""
        terms = self.at(None)
        return collected([*terms.items(), *((key, -k) for key, k in slope_at_0(terms))])

    @cached_property
    def G(self) -> Function:
        """As a function of u itself: the terms without derivatives, minus the constant of 𝓛 times u − u_*."""
        G = Function.of(self.nonlinear) + Function.of(single(m=1)) * -self.shift
        if self.background.is_zero():
            return G
        constant = value_of(without_derivatives(collected(slope_at_0(self.at(None))))).real + self.shift
        return G + Function.of(single()) * (constant * self.background)

    @property
    def is_odd(self) -> bool:
        """Whether G is known to be odd about the background."""
        return self.limit.is_odd([without_derivatives(self.at(None))])

    @property
    def inertia(self) -> arb | None:
        """k > 0, if the only term with c is k c² ∂₁²u."""
        terms = {key: k for key, k in self.terms.items() if key.c}
        k = value_of(terms).real
        return k if terms == part(terms, c=2, p=0, orders=(2, 0, 0), exponent=LINEAR) and k > 0 else None

    def is_isotropic(self, i: int, j: int, value: Fraction | None) -> bool:
        """Whether the derivatives of the symbol by s_i and by s_j are one polynomial."""

        def derivative(axis: int) -> dict[Box, Terms]:
            return {
                (*e[:axis], e[axis] - 1, *e[axis + 1 :]): multiplied(terms, single(e[axis]))
                for e, terms in self.linear(value).items()
                if e[axis]
            }

        return derivative(i) == derivative(j)
