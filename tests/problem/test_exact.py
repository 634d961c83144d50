from fractions import Fraction

import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from bridgewaves.problem.exact import Frequency, rational, round_down, round_up, to_arb, to_text
from bridgewaves.runtime.errors import InputError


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


@given(st.integers(-999, 999), st.integers(-300, 300))
def test_rounding_takes_the_nearest_decimal_on_its_side(digits, exponent):
    unit = Fraction(10) ** exponent
    x = digits * unit
    assert round_down(x, 3) == x == round_up(x, 3)
    if abs(digits) > 100:
        assert (round_down(x + unit / 7, 3), round_up(x - unit / 7, 3)) == (x, x)


@given(st.integers(1, 10**6), st.integers(1, 10**6), st.booleans())
def test_any_frequency_is_read_back_as_written(top, bottom, has_pi):
    q = Frequency(Fraction(top, bottom), has_pi)
    assert Frequency.parse(str(q)) == q == q.dual().dual()
    assert (q.enclosure() * bottom / top).overlaps(arb.pi() if has_pi else arb(1))


def test_a_decimal_is_not_its_nearest_double():
    x = to_arb(rational("1.1"))
    assert (10 * x).contains(11) and not x.contains(1.1)


@pytest.mark.parametrize("text", ["0", "-pi/50", "9e-7", "1000001"])
def test_a_frequency_out_of_range_is_refused_by_name(text):
    with pytest.raises(InputError, match="L must be positive"):
        Frequency.parse(text, "L")


def test_a_decimal_too_long_to_be_read_is_written_as_a_fraction():
    x = Fraction(2**99 + 1, 2**99)
    assert rational(to_text(x)) == x
