"""A printed number is exact, or rounded outward."""

from fractions import Fraction

import pytest
from checker.common import printing
from flint import arb
from second import reading


@pytest.mark.parametrize(
    "text", ["0", "100", "-1.3", "1/3", "1e-30", "1.35000000000000000000000000000000001"]
)
def test_numbers_are_exact_or_rounded_outward(text):
    x = Fraction(text)
    ball = reading.signed(text)
    assert Fraction(printing.exactly(x)) == x
    assert Fraction(printing.down(ball, 2)) <= x <= Fraction(printing.up(ball, 2))


@pytest.mark.parametrize("text", ["1/3", "123456789.5", "0.0009765625", "-1.35"])
def test_a_number_is_a_decimal_if_it_has_one(text):
    assert printing.exactly(Fraction(text)) == text


def test_a_bound_is_the_nearest_decimal_outside_the_whole_ball():
    assert (printing.down(arb(2, 0.125), 2), printing.up(arb(2, 0.125), 2)) == ("1.8", "2.2")
    assert (printing.down(arb("nan"), 2), printing.up(arb("nan"), 2)) == ("-inf", "inf")
