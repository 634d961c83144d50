"""The checks of tests/ledger.py fail where they should, and the ball arithmetic passes them."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from ledger import accounted, assert_directed, given, settled

from bridgewaves.balls import ball, elementwise, rounding, taylor
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.intervals import Interval, Rectangle
from bridgewaves.balls.matrix import Matrix
from bridgewaves.balls.transform import convolve, synthesize
from bridgewaves.problem.problem import Problem

X = np.array([0.3, 0.7, 1.1])
F = Problem.of(equation="D1^4 u + exp(u/3) + u^12", q=[1]).nonlinearity


@pytest.mark.parametrize(
    ("formula", "count"),
    [
        (lambda x: x * x, 1),
        (lambda x: 1 / x, 1),
        (lambda x: x * x * x, 2),
        (lambda x: x + 2 * x + x * x, 3),
        (lambda x: x @ x, 3),
        (lambda x: (x + x).sum(), 6),
        (lambda x: (x * x).max() * x[0], 2),
        (lambda x: rounding.np.sum([x, x], axis=0), 2),
    ],
)
def test_the_ledger_counts_roundings(formula, count):
    with accounted():
        computed = formula(given(X))
        settled(rounding.up(computed, count))
        for misuse in (lambda x: rounding.up(x, count - 1), lambda x: rounding.exact(x.max()), Ball.within):
            with pytest.raises(AssertionError, match="roundings"):
                misuse(computed)


def test_a_rounding_in_the_wrong_direction_is_found():
    with pytest.raises(AssertionError, match="goes the wrong way"):
        assert_directed(lambda: -Ball.enclosing([arb(1) / 3]).rad, ball)


def test_every_rounding_of_the_operations_is_allowed_for():
    with accounted():
        x = elementwise.apply(F, Ball(X, X / 1000))
        y = convolve(x * x + x, x.widened(x.rad), (4,)).sum()
        settled(y.magnitude(), y.upper(), y.lower(), rounding.outer([x.rad, x.rad]))


def test_every_rounding_of_matrices_and_reciprocals_is_allowed_for():
    with accounted():
        x = Matrix(given([[0.3, 0.7], [1.1, 0.9]]), given(0.1)[()])
        vars(x)["mid_norm"] = given(1.7)[()]  # as a double whose roundings are counted
        factors = Ball(X[:2], X[:2] / 1000).reciprocal()
        settled([y.error for y in (Matrix.beside([x, x, x]), x + x, x @ x, x.scaled(factors))])
        settled(rounding.dot(factors.rad, factors.rad), rounding.weighted_sum(x.mid, [factors.rad] * 2))


def test_every_rounding_of_a_long_transform_is_allowed_for():
    with accounted():
        x = np.linspace(0.1, 1, 500)
        settled(synthesize(Ball(x, x / 1000), [720]).rad)
        settled(Rectangle(*[Interval(given([0.1]), given([0.3]))] * 2).magnitude())


@pytest.mark.parametrize("width", [0, 0.01])
def test_a_function_rounds_outwards(width):
    x = Ball(np.array([0.01, 0.3]), np.full(2, float(width)))
    assert_directed(lambda: elementwise.apply(F, x).rad, taylor, ball)


def test_an_upper_fraction_is_above():
    assert Fraction(1, 3) < rounding.upper_fraction(arb(1) / 3) < Fraction(1, 3) + Fraction(1, 10**16)
