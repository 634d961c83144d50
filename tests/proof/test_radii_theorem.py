"""Theorem 2.6, on the scalar equation that attains its bounds."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from naive import real

from bridgewaves.proof.radii import Radii
from bridgewaves.runtime.errors import NotProved

GOOD = Radii(*map(Fraction, ("0.01", "0.5", "4", "1", "0.022", "0.12")))


@given(st.integers(0, 99), st.integers(-3, 9), st.integers(1, 99), st.integers(0, 20))
def test_one_zero_lies_within_r_min_and_the_other_beyond_r_max(percent, magnitude, share, digits):
    """F(x) = W x²/2 − (1 − Z) x + Y with A = −1 has exactly these bounds at 0."""
    Z, W = Fraction(percent, 100), Fraction(10) ** magnitude
    Y = (1 - Z) ** 2 / (2 * W) * Fraction(share, 100) / 10**digits
    radii = Radii.solve(Y, Z, W, 2 / W)
    root = real((1 - Z) ** 2 - 2 * Y * W).sqrt()
    near, far = (real(1 - Z) - root) / real(W), (real(1 - Z) + root) / real(W)
    assert not near > real(radii.r_min) and real(radii.r_min) < near * 1.0002
    assert real((1 - Z) / W) * 0.999 < real(radii.r_max) < far


@pytest.mark.parametrize(
    ("field", "value", "hypothesis"),
    [
        ("Y", "-0.01", "not negative"),
        ("Z", "-0.5", "not negative"),
        ("W", "0", "W > 0"),
        ("Z", "1", "Z < 1"),
        ("Y", "1/32", "2 Y W"),
        ("r_min", "0", "0 < radius.min"),
        ("r_min", "0.121", "radius.min <= radius.max"),
        ("r_star", "0.12", "radius.max < r_star"),
        ("r_min", "0.0219", "at r = radius.min"),
        ("r_max", "0.125", "at r = radius.max"),
    ],
)
def test_each_hypothesis_is_checked_at_its_edge(field, value, hypothesis):
    with pytest.raises(NotProved, match=hypothesis):
        replace(GOOD, **{field: Fraction(value)})
