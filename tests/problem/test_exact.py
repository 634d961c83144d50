from fractions import Fraction

import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from bridgewaves.errors import InputError
from bridgewaves.problem.exact import Frequency, rational, round_down, round_up, to_text


@given(st.fractions(-(10**9), 10**9, max_denominator=10**9), st.integers(1, 20))
def test_rounding_goes_the_stated_way_and_text_is_exact(x, digits):
    low, high = round_down(x, digits), round_up(x, digits)
    assert low <= x <= high <= low + abs(x) * 10 / Fraction(10) ** (digits - 1)
    assert [rational(to_text(value)) for value in (low, x, high)] == [low, x, high]


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("pi/50", "pi/50"),
        ("π / 37.5", "pi/37.5"),
        ("3pi/100", "3*pi/100"),
        ("0.02*PI", "pi/50"),
        ("1/20", "0.05"),
    ],
)
def test_frequencies_are_exact(text, written):
    q = Frequency.parse(text)
    assert str(q) == written and Frequency.parse(written) == q
    assert abs(q.enclosure() * q.dual().enclosure() - arb.pi()) < 1e-35


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1/0", "1,3", "1e9999", "2**3", "1" * 101, "1/pi", "1 2", "pi"]
)
def test_what_is_not_a_rational_number_is_refused(text):
    with pytest.raises(InputError):
        rational(text)
