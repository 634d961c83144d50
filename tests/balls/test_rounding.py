import math
from fractions import Fraction

import numpy as np
import pytest
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st
from naive import real
from strategies import U, fractions, generators

from bridgewaves.balls.rounding import OutOfRange, dot, exact, gamma, lower, outer, rigorous, up, upper

sizes = st.floats(0, 1e150)


@given(st.integers(0, 3000))
def test_gamma_bounds_n_roundings(n):
    assert (1 + U) ** n - 1 <= Fraction(gamma(n)) == (n + 1) * U


def test_gamma_refuses_where_its_formula_ends():
    with pytest.raises(OutOfRange):
        gamma(1 << 26)


@given(st.integers(1, 10**6))
def test_up_has_the_documented_factor_and_floor(n):
    assert Fraction(float(up(np.array(1.0), n))) == 1 + 2 * (n + 2) * U
    assert Fraction(float(up(np.array(0.0), n))) == Fraction(1, 2**500)


@given(st.lists(st.tuples(sizes, sizes), min_size=1, max_size=40))
def test_dot_bounds_the_exact_sum_narrowly(pairs):
    x, y = np.array(pairs).T
    true = (fractions(x) * fractions(y)).sum()
    assert true <= Fraction(float(dot(x, y))) <= true * (1 + 200 * U) + Fraction(1, 2**499)


def test_dot_counts_every_product_when_a_factor_is_broadcast():
    y = np.full(1000, 0.1)
    assert dot(np.ones(1), y) == dot(np.ones(1000), y)


def test_up_makes_good_a_sum_in_which_every_addition_rounds_down():
    terms = [1.0] + [0.999 * float(U)] * 1000
    computed = np.cumsum(terms)[-1]
    assert computed == 1
    assert Fraction(up(computed, len(terms))) >= sum(map(Fraction, terms))


def test_products_that_underflow_are_bounded():
    x = np.full(7, 1e-200)
    assert dot(x, x) >= 7 * arb(1e-200) ** 2


@given(generators)
def test_outer_bounds_the_exact_products(random):
    factors = [np.exp(random.uniform(-300, 100, size)) for size in (3, 1, 4)]
    true = np.multiply.outer(np.multiply.outer(*map(fractions, factors[:2])), fractions(factors[2]))
    assert (fractions(outer(factors)) >= true).all()


@given(st.fractions(), st.integers(-1200, 900))
def test_upper_and_lower_are_neighbouring_doubles_around_the_value(x, exponent):
    x *= Fraction(2) ** exponent / (1 + abs(x))
    low, high = lower(real(x)), upper(real(x))
    assert Fraction(low) <= x <= Fraction(high)
    assert high <= math.nextafter(math.nextafter(low, math.inf), math.inf)


def test_upper_steps_past_the_nearest_double():
    assert upper(1 + arb(2) ** -80) == math.nextafter(1, 2)


@pytest.mark.parametrize("value", [arb(10) ** 400, arb("nan"), arb("inf"), arb(0, float("inf"))])
def test_what_is_not_finite_does_not_cross_from_arb(value):
    with pytest.raises(OutOfRange):
        upper(value)


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_what_is_not_finite_does_not_cross_to_arb(value):
    with pytest.raises(OutOfRange):
        exact(value)


def test_the_callers_settings_come_back_even_after_an_overflow():
    with ctx.workprec(30), np.errstate(all="raise"):
        with pytest.raises(OutOfRange), rigorous():
            assert ctx.prec == 128
            dot(np.array([1e200]), np.array([1e200]))
        assert ctx.prec == 30 and np.geterr()["over"] == "raise"
