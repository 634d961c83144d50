"""The norm of a convolution is at most the product of the norms."""

from fractions import Fraction
from math import prod

import numpy as np
from hypothesis import given
from naive import assert_tight, real
from strategies import box, direct_convolution, each_dimension, fractions, generators, rates, signed

from bridgewaves.balls.ball import Ball
from bridgewaves.proof.space import norm


def exact_norm(a, nu):
    return sum(
        abs(a[tuple(np.abs(n))]) * prod(x ** abs(i) for x, i in zip(nu, n))
        for n in signed(np.subtract(a.shape, 1))
    )


@each_dimension
@given(generators)
def test_the_inequality_in_exact_arithmetic(d, random):
    x, y = (random.standard_normal(np.add(box(random, d, 0, 4 - d), 1)) for _ in "xy")
    nu = rates(random, d, 1, 2)
    product = direct_convolution(fractions(x), fractions(y), np.add(x.shape, y.shape) - 2)
    assert real(exact_norm(product, nu)) <= norm(Ball.exact(x), nu) * norm(Ball.exact(y), nu)
    assert_tight(norm(Ball(x, abs(x)), nu), real(2 * exact_norm(fractions(x), nu)))


def test_it_is_an_equality_for_positive_sequences_without_weight():
    x, one = fractions(np.arange(6.0).reshape(2, 3)), (Fraction(1),) * 2
    assert exact_norm(direct_convolution(x, x, (2, 4)), one) == exact_norm(x, one) ** 2
