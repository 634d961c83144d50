"""Lemma 3.4."""

from fractions import Fraction
from math import prod

import pytest
from flint import arb
from hypothesis import given
from naive import real
from strategies import box, each_dimension, generators, rates, signed

from bridgewaves.proof.enclosures.space import geometric_tail
from bridgewaves.runtime.errors import NotProved


@each_dimension
@given(generators)
def test_the_tail_is_the_whole_sum_less_the_box(d, random):
    xi, top = rates(random, d, 0, 0.99), box(random, d, 0, 4)
    inside = sum(prod(x ** abs(i) for x, i in zip(xi, n)) for n in signed(top))
    error = geometric_tail(list(map(real, xi)), top) - real(prod((1 + x) / (1 - x) for x in xi) - inside)
    assert error.contains(0) and abs(error) < 1e-25


def test_the_second_printed_form_is_right_and_the_first_is_not():
    x, y, m, n = Fraction(1, 2), Fraction(1, 3), 2, 5
    first = (1 + x) * (1 + y) - (1 + x - 2 * x ** (m + 1)) * (1 + y - 2 * y ** (m + 1))
    second = 2 * x ** (m + 1) * (1 + y) + 2 * y ** (n + 1) * (1 + x) - 4 * x ** (m + 1) * y ** (n + 1)
    tail = geometric_tail([real(x), real(y)], (m, n)) * real((1 - x) * (1 - y))
    assert tail.overlaps(real(second)) and not tail.overlaps(real(first))


def test_a_tiny_tail_does_not_cancel():
    assert geometric_tail([arb(1) / 3] * 2, (900, 800)).rel_accuracy_bits() > 100


@pytest.mark.parametrize("xi", [arb(1), arb(-0.5), arb(0.9, 0.2), arb("nan")])
def test_a_ratio_outside_the_unit_interval_is_refused(xi):
    with pytest.raises(NotProved):
        geometric_tail([xi], (3,))
