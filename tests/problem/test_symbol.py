from fractions import Fraction
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import generators, rates

from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import InputError

ORDERS = {
    "D1^6 u + D1^2 u": (3,),
    "Laplacian^2 u + 3 D1^2 u": (2, 2),
    "D1^4 u - D2^2 u / 50": (2, 1),
    "(D1^4 - 1.9 D1^2 D2^2 + D2^4) u": (2, 2),
    "(D1^8 + D1^4 D2^2 + D2^4) u": (4, 2),
    "D1^4 D2^4 u - Laplacian u": (1, 1),
    "(D1^4 + D2^4 + D3^4 - D1^2 D2^2 / 2 - D2^2 D3^2) u": (2, 2, 2),
}


def symbol_of(linear, d):
    return Problem.of(equation=f"{linear} + u^2", q=[1] * d).symbol


def value(terms, s):
    return sum(k * prod(map(pow, s, e)) for e, k in terms)


@pytest.mark.parametrize(("linear", "orders"), ORDERS.items())
@given(generators)
def test_the_leading_terms_grow_at_least_as_claimed(linear, orders, random):
    symbol = symbol_of(linear, len(orders))
    assert symbol.orders == orders and symbol.growth > 0
    s = rates(random, len(orders), 0, random.choice([1, 30]))
    leading = [(e, k) for e, k in symbol.terms if sum(map(Fraction, e, orders)) >= 1]
    assert value(leading, s) >= symbol.growth * max(map(pow, s, orders))


@given(st.integers(0, 195))
def test_a_negative_cross_term_against_the_least_value_of_the_quadratic_form(percent):
    growth = symbol_of(f"(D1^4 - {percent}/100 * D1^2 D2^2 + D2^4) u", 2).growth
    assert 0 < growth <= 1 - Fraction(percent, 200) ** 2


@pytest.mark.parametrize("linear", ["(D1^4 - 2.001 D1^2 D2^2 + D2^4) u", "(D1^2 - 3 D2^2)^2 u"])
def test_a_leading_part_that_vanishes_in_some_direction_is_refused(linear):
    with pytest.raises(InputError, match="every direction"):
        symbol_of(linear, 2)


@given(st.fractions(-3, 1, max_denominator=20))
def test_a_blend_is_affine_in_c_squared(share):
    fast, slow = Problem.of(c=(1, 2), q=[1, 1]).symbols[::-1]
    square = 4 * (1 - share) + share
    assert value(fast.blend(slow, share).terms, (2, 3)) == 25 - 2 * square + 1
