"""Bounds on analytic functions over a real box, against ranges that are known in closed form."""

from fractions import Fraction

import numpy as np
import pytest
from equations import function
from ledger import assert_directed

from bridgewaves.balls.intervals import Interval
from bridgewaves.problem.analytic.evaluation import OutsideDomain
from bridgewaves.proof.enclosures import ranges
from bridgewaves.proof.enclosures.ranges import halved, norm_on, range_on, supremum


def box(*ends):
    return [(Fraction(low), Fraction(high)) for low, high in ends]


@pytest.mark.parametrize(
    ("text", "ends", "least", "most"),
    [
        ("1/(1 + u + u^2)", (-30, 5), 1 / 871, 4 / 3),
        ("u/(1 + u^2)", (-3, 7), -0.5, 0.5),
        ("u log(u)", ("0.01", 2), -1 / np.e, 2 * np.log(2)),
        ("sqrt(u) - u", ("1e-6", 4), -2, 0.25),
        ("sech(u) - 2", (-9, 1), 1 / np.cosh(9) - 2, -1),
        ("atan(u) + cos(sin(u))", (0, 0), 1, 1),
        ("1/(1e-12 + (u - 1/3)^2)", (0, "1e-1"), 9, 900 / 49),
        ("1/(1e-12 + u^2)", (-1, 2), 0.25, 1e12),
        ("1/(u - 1 - 1e-9)", (0, 1), -1e9, -1),
        ("u^2 - u", (0, 2), -0.25, 2),
        ("u^2", (2, 3), 4, 9),
        ("u^2", (-3, -2), 4, 9),
        ("1/(1 - u)", (2, 3), -1, -0.5),
    ],
)
def test_a_range_is_enclosed_closely(text, ends, least, most):
    low, high = range_on(function(text), *box(ends)[0])
    size = max(abs(least), abs(most))
    assert (
        least - 0.02 * size < low <= least + 1e-9 * size and most - 1e-9 * size <= high < most + 0.02 * size
    )
    assert norm_on([function(text)], box(ends)) == max(-low, high)


@pytest.mark.parametrize(
    "text",
    [
        "1/(u - 1/3)",
        "1/(u - 1/3)^2",
        "1/(u - 1)",
        "sqrt(u)",
        "log(u - 2)",
        "(3 u - 1)/(3 u - 1)",
        "0/(u - 0.3)",
    ],
)
def test_a_singularity_in_the_range_is_refused_with_the_reason(text):
    with pytest.raises(OutsideDomain, match="the equation needs"):
        range_on(function(text), Fraction(0), Fraction(1))
    with pytest.raises(OutsideDomain, match="the equation needs"):
        norm_on([function("v", "uv"), function(text, "uv")], box((0, 1), (0, 1)))


@pytest.mark.parametrize("text", ["1/(u^2 + v^2 - 1/3)", "1/((u - 1/3)^2 + (v - 1/7)^2)"])
def test_a_curve_or_a_point_of_poles_in_a_box_is_refused(text):
    with pytest.raises(OutsideDomain):
        norm_on([function(text, "uv")], box((0, 1), (0, 1)))


@pytest.mark.parametrize(
    ("texts", "true"),
    [
        (["u v/(1 + u^2)", "0", "2"], 1.5**2 + 4),
        (["sin(u + w)", "cos(u + w)", "v"], 1 + 9),
        (["u (1 - u)", "u (1 - u)"], 2 * 36),
        (["exp(-u^2 - (v - 1/3)^2 - w^2)"], 1),
        (["3", "4"], 25),
    ],
)
def test_a_norm_is_bounded_within_a_tenth(texts, true):
    found = norm_on([function(text, "uvw") for text in texts], box((-2, 2), (-3, 1), (-1, 1), (0, 10**6)))
    assert true**0.5 <= found < 1.1 * true**0.5


def test_the_norm_of_nothing_is_zero():
    assert 0 <= norm_on([function("0")] * 2, box((0, 1))) < 1e-100 and norm_on(
        [function("2")], []
    ) == pytest.approx(2)


def test_a_bound_that_never_settles_is_still_a_bound():
    """The function is 0, which no interval shows."""
    f = function("sin(u/(3 + v))^2 + 1/(1 + tan(u/(3 + v))^2) - 1", "uv")
    assert 0 < supremum([f], lambda values: values[0], box((0, 1), (0, 1)), 0.1) < 0.02


def test_the_halves_cover_a_box_and_cut_its_widest_side():
    found = halved(Interval(np.array([[0.0], [1], [0]]), np.array([[1.0], [5], [9]])), [0, 1])
    assert found.low.tolist() == [[0, 0], [1, 3], [0, 0]] and found.high.tolist() == [[1, 1], [3, 5], [9, 9]]


def test_an_empty_box_is_a_mistake():
    with pytest.raises(ValueError, match="empty"):
        norm_on([function("u"), function("u")], box((0, 1), (1, 0)))
    with pytest.raises(ValueError, match="empty"):
        norm_on([function("u"), function("u")], box((1, 0), (0, 1)))


def test_the_parts_that_are_open_in_the_last_round_still_count():
    """No centre reaches the supremum."""
    assert 0 <= supremum([function("u")], lambda values: values[0], box((-1, 0)), 0) < 1e-60


def test_a_function_of_the_second_of_two_variables():
    assert 9 <= norm_on([function("v^2", "uv")], box((0, 1), (2, 3))) < 9.5


def test_the_ranges_round_outwards():
    def bounds():
        low, high = range_on(function("1/u"), Fraction(1), Fraction(2))
        return [-low, high, norm_on([function("u")] * 2, box((1, 2)))]

    assert_directed(bounds, ranges)


def test_a_norm_over_a_box_of_two_variables_has_two_functions():
    assert 5 <= norm_on([function("3"), function("4")], box((0, 1))) < 5.1
    assert 5 <= norm_on([function("u + v", "uv")], box((0, 2), (0, 3))) < 5.3
