"""Integers and roots lie on the safe side of a ball, and arrays of balls agree with numpy."""

import numpy as np
import pytest
from checker.common.outcomes import Refused, Unusable
from flint import arb, ctx
from second import close, exact


@pytest.mark.parametrize(("x", "sixteenths"), [("0.33", 6), ("-0.33", -5), ("0.5", 8), ("[1 +/- 0.3]", 21)])
def test_above_is_the_least_integer_that_is_above_the_whole_ball(x, sixteenths):
    assert exact.above(arb(x), 4) == sixteenths


@pytest.mark.parametrize("x", [arb(1 << 400), arb(-1 << 400), arb("inf"), arb("nan")])
def test_a_huge_bound_becomes_no_integer(x):
    with pytest.raises(Refused, match="too large"):
        exact.above(x)


def test_a_root_is_rounded_up():
    found = exact.root(arb(2))
    with ctx.workprec(400):
        assert 2 < found * found < 2 + arb(2) ** -90
    assert 2 <= exact.root(arb(0, 4)) < 2.001


def test_a_box_may_have_the_most_points_and_no_more():
    assert exact.shape_of((1, exact.MAX_POINTS // 2 - 1)) == (2, exact.MAX_POINTS // 2)
    with pytest.raises(Unusable, match="too large"):
        exact.shape_of((1, exact.MAX_POINTS // 2))


def test_a_proposal_is_rounded_to_the_nearest_integers():
    assert exact.rounded(np.array([0.3, -0.7]), 4).tolist() == [5, -11]


def test_a_separable_array_is_an_outer_product_or_sum():
    def factor(axis, n):
        return n + 10 * axis

    assert exact.separable(factor, (2, 1)).tolist() == [[0, 0], [10, 11], [20, 22]]
    assert exact.separable(factor, (2, 1), np.add).tolist() == [[10, 11], [11, 12], [12, 13]]


@pytest.mark.parametrize("chunk", [1, 7, exact.CHUNK])
def test_a_transform_is_the_same_in_chunks_of_any_size(chunk, monkeypatch):
    monkeypatch.setattr(exact, "CHUNK", chunk)
    random = np.random.default_rng(0)
    x, first, last = (random.normal(size=shape) for shape in ((2, 3, 4), (2, 5), (4, 2)))
    found = exact.transform(exact.each(arb, x), [exact.each(arb, first), None, exact.each(arb, last)])
    assert close(found, np.einsum("ijk,ia,kb->ajb", x, first, last))


def test_a_table_on_the_circle_takes_any_whole_multiples():
    multiples = np.array([[-8, 1], [4, 23]])
    assert close(exact.on_circle(arb.sin_pi_fmpq, multiples, 5), np.sin(np.pi * multiples / 5))
