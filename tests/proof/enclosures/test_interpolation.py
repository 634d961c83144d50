"""On a cell, a series stays within δ of the range of its corner values."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from flint import arb
from hypothesis import given
from strategies import box, each_dimension, generators, on_torus, rates, series

from bridgewaves.balls.ball import Ball
from bridgewaves.proof.enclosures.interpolation import cell_maxima, interpolation_error, interpolation_factors


@each_dimension
@given(generators)
def test_values_within_cells(d, random):
    a, nu_bar, mesh = series(random, box(random, d)), rates(random, d), box(random, d, 2, 5)
    fine = on_torus(a, np.multiply(mesh, 4), np.log(np.array(nu_bar, float)))
    delta = float(interpolation_error(Ball.exact(a), nu_bar, mesh))

    def offsets(steps):
        return np.array(
            [
                np.roll(fine, np.negative(k), range(d))[(slice(None, None, 4),) * d]
                for k in product(steps, repeat=d)
            ]
        )

    inside, corners = offsets(range(4)), offsets((0, 4))
    for part in (np.real, np.imag):
        assert (part(inside).max(0) <= part(corners).max(0) + delta).all()


def test_the_bound_is_nearly_attained_at_a_crest():
    delta = interpolation_error(Ball.exact(np.array([0, 0.5])), (Fraction(1),), (50,))
    assert float(delta) == pytest.approx(1 - np.cos(np.pi / 100), rel=1e-3)


def test_an_error_below_one_rounding_is_not_lost():
    assert (cell_maxima(np.array([1.0, -1.0, -2.0]), 2.0**-60) > [1, -1]).all()


def test_the_error_holds_for_every_series_in_a_ball():
    error = interpolation_error(Ball.within(np.array([0, 1.0])), (Fraction(1),), (1,))
    assert float(error) == pytest.approx(2 * np.pi**2 / 8)


def test_the_factors_of_the_error():
    assert interpolation_factors(np.array([0, 4]), arb(3)).mid.tolist() == [0, 18]
