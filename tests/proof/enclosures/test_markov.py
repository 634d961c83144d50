"""From a cosine series in θ to its values and derivatives in τ = cos θ, with the modes beyond the box."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial import chebyshev
from strategies import box, each_dimension, float_weights, generators, rates

from bridgewaves.balls.ball import Ball
from bridgewaves.proof.enclosures.boxes import box_of
from bridgewaves.proof.enclosures.chebyshev import derivative_bound, enclosure_at, times_tau, value_at
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.runtime.errors import NotProved

taus = st.integers(-8, 8).map(lambda k: Fraction(k, 8))


def true_value(b, tau, order=0):
    series = np.moveaxis(b * np.where(np.arange(b.shape[-1]), 2, 1), -1, 0)
    return chebyshev.chebval(float(tau), chebyshev.chebder(series, order))


def family(random, d, extreme):
    """A sequence with 60 modes in θ within its decay bound, or on it, and an enclosure of its first few."""
    nu_bar, top = (*rates(random, d), Fraction(3)), (*box(random, d, 0, 2), int(random.integers(4, 8)))
    shape = (4,) * d + (60,)
    b = 5 * float_weights([1 / x for x in nu_bar], shape) / float_weights([1] * (d + 1), shape)
    b *= 1 if extreme else random.uniform(-1, 1, shape)
    return b, Enclosure(Ball.exact(b[tuple(slice(n + 1) for n in top)]), arb(5), nu_bar)


def assert_holds(enclosure, true):
    wide = enclosure.on(box_of(true.shape))
    assert (abs(true - wide.mid) <= wide.rad + 1e-13).all()
    assert (abs(true) <= enclosure.decay(box_of(true.shape)) + 1e-13).all()


@each_dimension
@given(generators, taus, st.integers(0, 2), st.booleans())
def test_values_and_derivatives_are_enclosed(d, random, tau, order, extreme):
    b, enclosure = family(random, d, extreme)
    assert_holds(enclosure_at(enclosure, tau), true_value(b, tau))
    for point in (tau, 1):
        assert_holds(derivative_bound(enclosure, order), true_value(b, point, order))


@pytest.mark.parametrize("order", [0, 1, 2])
def test_the_bound_is_the_documented_one(order):
    b, enclosure = family(np.random.default_rng(0), 1, extreme=True)
    K = enclosure.box[-1]
    beyond = 2 * (K + 1) ** (2 * order) / 3 ** (K + 1) / (1 - ((K + 2) / (K + 1)) ** (2 * order) / 3)
    formula = true_value(b[0, : K + 1], 1, order) + 5 * beyond
    bound = derivative_bound(enclosure, order)
    assert bound.near.rad[0] == pytest.approx(formula, rel=1e-10)
    assert float(bound.constant) == pytest.approx(formula, rel=1e-10)


def test_too_slow_a_decay_is_refused():
    with pytest.raises(NotProved, match="Markov"):
        derivative_bound(Enclosure(Ball.exact(np.ones((2, 3))), arb(1), (Fraction(2),) * 2), 2)


@each_dimension
@given(generators, taus)
def test_multiplying_by_tau(d, random, tau):
    a = random.standard_normal(np.add(box(random, d + 1, 0, 3), 1))
    product = value_at(times_tau(Ball.exact(a)), tau)
    np.testing.assert_allclose(product.mid, float(tau) * true_value(a, tau), atol=1e-13)
    assert product.rad.max() < 1e-13


@pytest.mark.parametrize("order", [0, 1, 2])
def test_the_radii_count_as_the_midpoints_do(order):
    b, enclosure = family(np.random.default_rng(0), 1, extreme=True)
    blurred = replace(enclosure, near=Ball.within(enclosure.near.mid))
    assert_holds(derivative_bound(blurred, order), true_value(b, 1, order))
