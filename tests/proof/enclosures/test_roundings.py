"""Every rounding of the enclosures is allowed for, and goes the safe way. tests/ledger.py has the two checks."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from ledger import accounted, assert_directed, given, settled

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.intervals import Rectangle
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures import (
    aliasing,
    atoms,
    chebyshev,
    contour,
    edges,
    enclosure,
    interpolation,
    linear,
    space,
)
from bridgewaves.proof.enclosures.boxes import Sampling

RATES = (Fraction(11, 5), Fraction(7, 3))
A = Ball.exact(np.array([[0.3, -0.2], [0.1, 0.05]]))


def function(text):
    return Problem.of(equation=f"D1^4 u + {text}", q=[1]).nonlinearity


def test_the_ledger():
    with accounted():
        (b,) = aliasing.enclose([function("u^2 exp(u/3) cos(u) + 1/3")], A, Sampling((1, 1), (3, 3), RATES))
        chebyshev.enclosure_at(b, Fraction(1, 3)).norm((Fraction(11, 10),))
        settled(b.decay((2, 2)), interpolation.cell_maxima(given([0.1, 0.2]), 0.3))


@pytest.mark.parametrize(
    ("text", "scale"),
    [
        ("u^2 exp(u/3)", 3),
        ("exp(-u/3)", 3),
        ("exp(u) - u - 0.99 + u/100 + u^2", 0.01),
        ("sin(u) + 1/3", 0.01),
    ],
)
def test_the_constant(text, scale):
    f, a, sampling = function(text), Ball.exact(scale * A.mid[0]), Sampling((1,), (3,), RATES[:1])
    assert_directed(lambda: contour.contour_constants([f], [a], sampling), atoms, edges)


def test_the_aliasing_error():
    f, sampling = function("u^2"), Sampling((1, 1), (2, 2), RATES)
    assert_directed(lambda: aliasing.enclose([f], A, sampling)[0].near.rad, aliasing)


def test_the_decay_and_the_weights():
    b = enclosure.Enclosure(A, arb(3), RATES)
    assert_directed(
        lambda: [b.decay((2, 2)), chebyshev.enclosure_at(b, Fraction(0)).near.rad],
        enclosure,
        chebyshev,
        space,
    )


def test_the_least_symbol():
    symbol = Problem.of(c="1.1", q=["0.45", "0.3"]).symbol
    assert_directed(lambda: -linear.lambda_min(symbol, (1, 1)), linear)


def test_the_ledger_of_the_aliasing_error_and_of_the_tail_in_theta():
    with accounted():
        settled(aliasing.aliasing_factors(Sampling((1, 1, 1), (3, 3, 3), RATES[:1] * 3)))
        b = enclosure.Enclosure(Ball.exact(np.zeros((4, 4))), arb(3), RATES)
        settled(chebyshev.enclosure_at(b, Fraction(0)).near.rad)
        interpolation.interpolation_error(Ball.exact(np.ones(4)), RATES[:1], (3,))


def test_an_exponential_rounds_its_argument_up():
    cells = Rectangle.of(arb(30))
    assert_directed(lambda: atoms.AtomBounds(cells).termwise(function("exp(u/3)")), atoms)
