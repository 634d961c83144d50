"""Write exact expressions as text, in the grammar of an equation."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from bridgewaves.problem.analytic.expression import Base, Expression, Kind, Monomial, Variable
from bridgewaves.problem.exact import to_arb, to_text
from bridgewaves.problem.irrational import Real

WrittenTerm = tuple[Real, list[str]]
"""A coefficient and its factors. A factor that begins with / is a divisor."""
Naming = Callable[[Variable], str]
_WRITTEN_AS_CALLS = (Kind.COS, Kind.SIN, Kind.LOG, Kind.ATAN)


def joined(signs: Iterable[str], terms: Iterable[str]) -> str:
    """Write each term after its sign, with no + before the first."""
    text = " ".join(f"{sign} {term}" for sign, term in zip(signs, terms))
    return text[0].strip("+") + text[2:]


def sum_of(terms: Iterable[WrittenTerm]) -> str:
    """Write one or more terms as a sum. A coefficient 1 is left out, and a fraction is put in brackets."""
    signs, products = [], []
    for k, parts in terms:
        factors = [part for part in parts if not part.startswith("/")]
        divisors = [part for part in parts if part.startswith("/")]
        is_negative = to_arb(k) < 0
        size = to_text(-k if is_negative else k)
        if parts and "/" in size and not size.startswith("("):
            size = f"({size})"
        signs.append("-" if is_negative else "+")
        products.append(
            " ".join(factors if factors and size == "1" else [size, *factors]) + "".join(divisors)
        )
    return joined(signs, products)


def power_of(base: str, exponent: Fraction | int) -> list[str]:
    """Write a power as one factor or divisor, or as none for the exponent 0."""
    if not exponent:
        return []
    size = abs(Fraction(exponent))
    text = base if size == 1 else f"{base}^{size}" if size.denominator == 1 else f"{base}^({size})"
    return [text if exponent > 0 else f"/{text}"]


def _power_text(base: Base, exponent: Any, name: Naming) -> list[str]:
    """Write a power of a base as one factor or divisor."""
    match base.kind:
        case Kind.VARIABLE:
            return power_of(name(base.argument), exponent)
        case Kind.ENCLOSED:
            return power_of(str(base.argument), exponent)
        case Kind.EXP:
            return [f"exp({text_of(base.argument.times(exponent), name)})"]
        case Kind.BRACKET if exponent.denominator == 2:
            return power_of(f"sqrt({text_of(base.argument, name)})", 2 * exponent)
        case Kind.BRACKET:
            return power_of(f"({text_of(base.argument, name)})", exponent)
    return power_of(f"{base.kind.name.lower()}({text_of(base.argument, name)})", exponent)


def factors_of(monomial: Monomial, name: Naming) -> list[str]:
    """Write the powers of a monomial, with the constant ones first.

    A function of a constant has * after it, since sin(2) u could be taken for the sine of 2u, and is refused.
    """
    factors: list[str] = []
    needs_star = False
    for base, n in sorted(monomial, key=lambda power: bool(power[0].variables)):
        for text in _power_text(base, n, name):
            if text.startswith("/"):
                factors.append(text)
            else:
                factors.append(f"* {text}" if needs_star else text)
                needs_star = base.kind in _WRITTEN_AS_CALLS and not base.variables
    return factors


def _rank(monomial: Monomial) -> tuple[object, ...]:
    """Functions rank above polynomials, and a high degree above a low one."""
    has_call = any(base.variables and base.kind is not Kind.VARIABLE for base, _ in monomial)
    return has_call, sum(n for base, n in monomial if base.kind is Kind.VARIABLE), monomial


def text_of(expression: Expression, name: Naming = str) -> str:
    """Write an expression, with the terms of highest rank first. `name` gives the text of a variable."""
    ordered = sorted(expression.terms, key=lambda term: _rank(term[0]), reverse=True)
    return sum_of((k, factors_of(monomial, name)) for monomial, k in ordered) if ordered else "0"
