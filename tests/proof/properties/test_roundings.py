"""Each directed rounding of the properties goes the safe way. tests/ledger.py has the check."""

from fractions import Fraction

import numpy as np
from ledger import assert_directed

from bridgewaves.balls.ball import Ball
from bridgewaves.proof.properties import extrema


def test_the_least_value():
    a = Ball.exact(np.array([0.3, -0.2, 0.1]))
    assert_directed(lambda: -extrema.least(a, 0)[0], extrema, push=Fraction(1, 64))
