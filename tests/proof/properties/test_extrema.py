from fractions import Fraction

import numpy as np
import pytest
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.proof.properties.extrema import least, restrict, value_at_point
from bridgewaves.runtime.errors import NotProved


def on_grid(a, angles):
    """The series at all combinations of the angles along its axes."""
    for x in angles:
        n = np.arange(len(a))
        a = np.tensordot(a, np.cos(np.outer(n, np.atleast_1d(x))) * np.where(n, 2, 1)[:, None], (0, 0))
    return a


def minimum(a):
    """The minimum of a series in one variable: it lies at an end or at a zero of the derivative."""
    series = np.polynomial.Chebyshev(a * np.where(np.arange(a.size), 2, 1))
    return series(np.clip([-1, 1, *series.deriv().roots().real], -1, 1)).min()


@pytest.mark.parametrize("top", range(1, 9))
@pytest.mark.parametrize("bits", [0, 12, 30])
def test_the_least_of_many_nearly_equal_wells(top, bits):
    rng = np.random.default_rng(top)
    for _ in range(4):
        a = np.append(rng.normal(size=top) / 1000, 0.5)
        low, (x,) = least(Ball.exact(a), bits)
        allowed = 1.1 / 2**bits
        assert minimum(a) - allowed <= low <= minimum(a)
        assert on_grid(a, [np.pi * float(x)]).item() <= low + allowed


@pytest.mark.parametrize("shape", [(1, 1), (5, 4), (1, 6), (4, 3, 3), (3, 1, 4)])
def test_the_least_in_several_variables(shape):
    a = np.random.default_rng(0).normal(size=shape)
    low, point = least(Ball.exact(a), 20)
    assert low <= on_grid(a, [np.linspace(0, np.pi, 70)] * a.ndim).min()
    assert on_grid(a, np.pi * np.array(point, float)).item() <= low + 1e-3


def test_the_least_holds_for_every_series_in_the_ball():
    assert -1.3 < least(Ball(np.array([0, 0.5]), np.array([0.05, 0.1])), 12)[0] <= -1.25


def test_a_restriction_is_the_series_on_the_slice():
    a = np.random.default_rng(0).normal(size=(3, 4, 5))
    sliced = restrict(Ball.exact(a), {2: Fraction(1, 3), 0: Fraction(5, 7)})
    x = np.linspace(0, np.pi, 5)
    assert on_grid(sliced.mid, [x]) == pytest.approx(on_grid(a, [np.pi * 5 / 7, x, np.pi / 3]).ravel())


def test_the_value_at_a_point_holds_for_every_series_in_the_ball():
    a = np.random.default_rng(0).normal(size=(3, 4))
    value = value_at_point(Ball(a, np.full(a.shape, 0.01)), [arb(0.25), arb(0.125)])
    assert float(value) == pytest.approx(on_grid(a, [0.25, 0.125]).item())
    assert float(value.rad()) == pytest.approx(on_grid(np.full(a.shape, 0.01), [0.25, 0.125]).item())


def test_a_position_whose_multiples_would_overflow_an_integer_is_refused():
    with pytest.raises(NotProved):
        restrict(Ball.exact(np.ones(61)), {0: Fraction(333333333333333333, 10**18)})
