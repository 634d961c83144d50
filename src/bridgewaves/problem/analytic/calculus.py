"""Partial derivatives of exact expressions, and substitution in them."""

import math
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

from bridgewaves.problem.analytic.elementary import CALLS, cos, exp, power, reciprocal, sin
from bridgewaves.problem.analytic.expression import ONE, Base, Expression, Kind, Variable


@lru_cache(maxsize=1024)
def partial(expression: Expression, variable: Variable) -> Expression:
    """Return the derivative by one variable, by the product rule and the chain rule."""
    parts = []
    for monomial, k in expression.terms:
        for i, (base, n) in enumerate(monomial):
            if variable in base.variables:
                lowered = Expression.product([*monomial[:i], (base, n - 1), *monomial[i + 1 :]])
                parts.append(lowered.times(k * n) * _partial_of_base(base, variable))
    return Expression.sum(parts)


@lru_cache(maxsize=1024)
def _partial_of_base(base: Base, variable: Variable) -> Expression:
    """Return the derivative of a base that holds the variable."""
    x = base.argument
    match base.kind:
        case Kind.VARIABLE:
            return ONE
        case Kind.EXP:
            outer = Expression.product([(base, 1)])
        case Kind.COS:
            outer = -sin(x)
        case Kind.SIN:
            outer = cos(x)
        case Kind.LOG:
            outer = reciprocal(x)
        case Kind.ATAN:
            outer = reciprocal(ONE + x * x)
        case _:
            outer = ONE
    return outer * partial(x, variable)


def substituted(expression: Expression, values: Mapping[Variable, Expression]) -> Expression:
    """Put expressions in place of variables, all at once. Raises OutsideDomain if a constant then has no value."""

    def in_sum(x: Expression) -> Expression:
        return Expression.sum(
            math.prod((in_power(base, n) for base, n in monomial), start=Expression.number(k))
            for monomial, k in x.terms
        )

    @cache
    def in_power(base: Base, exponent: Any) -> Expression:
        if base.variables.isdisjoint(values):
            return Expression.product([(base, exponent)])
        if base.kind is Kind.VARIABLE:
            return power(values[base.argument], exponent)
        inside = in_sum(base.argument)
        if base.kind is Kind.EXP:
            return exp(inside.times(exponent))
        return power(inside if base.kind is Kind.BRACKET else CALLS[base.kind](inside), exponent)

    return in_sum(expression)
