import math
import operator
import pickle
from fractions import Fraction

import pytest
from equations import parse
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st

from bridgewaves.problem.exact import to_arb, to_text
from bridgewaves.problem.pi import PI

COEFFICIENTS = st.lists(st.fractions(-5, 5, max_denominator=4), min_size=2, max_size=3).filter(
    lambda k: k[-1]
)


@given(
    COEFFICIENTS, COEFFICIENTS, st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv])
)
def test_arithmetic_order_and_text_against_arb(first, second, operation):
    x, y = (sum(k * PI**n for n, k in enumerate(ks)) for ks in (first, second))
    with ctx.workprec(400):
        a, b = (sum(to_arb(k) * arb.pi() ** n for n, k in enumerate(ks)) for ks in (first, second))
        expected, reflected = operation(a, b), operation(arb(2) / 3, b)
    result = operation(x, y)
    assert to_arb(result).overlaps(expected) and to_arb(result).rad() < 1e-25
    assert to_arb(operation(Fraction(2, 3), y)).overlaps(reflected)
    assert (x < y, x > y, abs(x) == x, float(x)) == (a < b, a > b, a > 0, float(a))
    assert (math.floor(x), math.ceil(x)) == (math.floor(float(a)), math.ceil(float(a)))
    assert parse(to_text(result), 1).as_number() == result


def test_a_rational_result_is_a_fraction_and_equal_numbers_are_one():
    assert type(k := (PI**2 - 1) / (2 * PI + 2) - PI / 2) is Fraction and k == Fraction(-1, 2)
    assert len({2 / PI, PI**-1 * 2, 4 * PI / (2 * PI * PI), pickle.loads(pickle.dumps(2 / PI))}) == 1
    with pytest.raises(ZeroDivisionError):
        PI / (PI - PI)


def test_nothing_depends_on_the_ambient_precision():
    below = Fraction("3.14159265358979323846264338327950288419716939937510582097494459230781640628")
    with ctx.workprec(2):
        assert below < PI < below + Fraction(1, 10**74) and math.pi < PI < math.inf
        assert float(PI) == math.pi and not any(f(PI, math.nan) for f in (operator.lt, operator.ge))
        assert to_arb(PI - below) > 0 and 2.0 * PI - math.tau == 0
