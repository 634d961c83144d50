"""Elementary functions of exact expressions. Each raises OutsideDomain at a constant outside its domain."""

from collections.abc import Callable
from fractions import Fraction

from flint import fmpz

from bridgewaves.problem.analytic.evaluation import OutsideDomain, proved_sign
from bridgewaves.problem.analytic.expression import ONE, ZERO, Base, Expression, Kind, sinusoid
from bridgewaves.problem.pi import PI

_HALF = Fraction(1, 2)
_HIGHEST_ROOT = 1000
"""No rational root of a higher degree is looked for."""


def _call(kind: Kind, argument: Expression) -> Expression:
    """Return the expression that is one base."""
    return Expression.product([(Base(kind, argument), 1)])


def _offset_and_multiple(x: Expression) -> tuple[Expression, Expression] | None:
    """Return (a, k·y) if x is a constant a ≠ 0 plus a multiple of one variable y.

    Addition theorems are used on such an argument. So a sum of exponentials stays one when its variable is shifted.
    """
    offset = x.collected(lambda base: base.variables).get((), ZERO)
    return (offset, x - offset) if offset and (x - offset).as_multiple() else None


def exp(x: Expression) -> Expression:
    """A numerical factor of x becomes the exponent of the base, so that exp(2u) exp(−u) is exp(u)."""
    if not x:
        return ONE
    if parts := _offset_and_multiple(x):
        return exp(parts[0]) * exp(parts[1])
    k, monic = x.monic()
    return Expression.product([(Base(Kind.EXP, monic), k)])


def _cos_and_sin(x: Expression) -> tuple[Expression, Expression]:
    """Return cos x and sin x, which are exact numbers at the multiples of π/2."""
    if parts := _offset_and_multiple(x):
        (cos_a, sin_a), (cos_b, sin_b) = map(_cos_and_sin, parts)
        return cos_a * cos_b - sin_a * sin_b, sin_a * cos_b + cos_a * sin_b
    quarter_turns = x.ratio(Expression.number(PI / 2))
    if isinstance(quarter_turns, Fraction) and quarter_turns.denominator == 1:
        return [(ONE, ZERO), (ZERO, ONE), (-ONE, ZERO), (ZERO, -ONE)][int(quarter_turns) % 4]
    return sinusoid(Kind.COS, x), sinusoid(Kind.SIN, x)


def cos(x: Expression) -> Expression:
    return _cos_and_sin(x)[0]


def sin(x: Expression) -> Expression:
    return _cos_and_sin(x)[1]


def cosh(x: Expression) -> Expression:
    return (exp(x) + exp(-x)).times(_HALF)


def sinh(x: Expression) -> Expression:
    return (exp(x) - exp(-x)).times(_HALF)


def atan(x: Expression) -> Expression:
    """The function is odd, which is used to make the first coefficient of its argument positive."""
    if not x:
        return ZERO
    return _call(Kind.ATAN, x) if x.terms[0][1] > 0 else -_call(Kind.ATAN, -x)


def log(x: Expression) -> Expression:
    if not x.variables and proved_sign(x) != 1:
        raise OutsideDomain
    return ZERO if x == ONE else _call(Kind.LOG, x)


def reciprocal(x: Expression) -> Expression:
    """Return 1/x. A single term is inverted base by base, unless it has a sine or a cosine."""
    if not x.variables and not proved_sign(x):
        raise OutsideDomain
    k, monic = x.monic()
    (monomial, _), *others = monic.terms
    if others or any(base.kind in (Kind.COS, Kind.SIN) for base, _ in monomial):
        monomial = ((Base(Kind.BRACKET, monic), 1),)
    return Expression.product((base, -n) for base, n in monomial).times(1 / k)


def power(x: Expression, exponent: Fraction | int) -> Expression:
    """Return x^exponent. Unless the exponent is whole, x must be positive."""
    if exponent.denominator == 1:
        return x ** int(exponent) if exponent >= 0 else reciprocal(x) ** int(-exponent)
    if not x.variables and proved_sign(x) != 1:
        raise OutsideDomain
    if root := _rational_root(x, exponent.denominator):
        return Expression.number(root**exponent.numerator)
    k, variable = x.as_multiple() or (0, None)
    return Expression.product(
        [(Base(Kind.VARIABLE, variable) if k == 1 else Base(Kind.BRACKET, x), exponent)]
    )


def _rational_root(x: Expression, n: int) -> Fraction | None:
    """Return the n-th root of a positive x, if both are rational."""
    number = x.as_number()
    if not isinstance(number, Fraction) or n > _HIGHEST_ROOT:
        return None
    root = Fraction(*(int(fmpz(part).root(n)) for part in number.as_integer_ratio()))
    return root if root**n == number else None


CALLS: dict[Kind, Callable[[Expression], Expression]] = {
    Kind.EXP: exp,
    Kind.COS: cos,
    Kind.SIN: sin,
    Kind.LOG: log,
    Kind.ATAN: atan,
}
"""The function that makes each kind of base from its argument."""
