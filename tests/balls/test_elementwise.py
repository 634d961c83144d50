import math
from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st
from naive import assert_tight, real, roundings
from strategies import generators, member, nonlinearities

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.elementwise import apply, exp_above
from bridgewaves.balls.rounding import OutOfRange
from bridgewaves.problem.nonlinearity import Atom, Nonlinearity

EXP = Nonlinearity.of([(Atom(rate=Fraction(1)), Fraction(1))])


@given(generators, nonlinearities, st.sampled_from([0, 1e-15, 0.01]), st.sampled_from([1e-320, 0.1, 5]))
def test_values_are_enclosed(random, f, width, scale):
    x = Ball(scale * random.uniform(-1, 1, (3, 4)), np.full((3, 4), float(width)))
    result = apply(f, x)
    for point, mid, rad in zip(member(random, x).flat, result.mid.flat, result.rad.flat):
        assert abs(f(real(point)) - float(mid)) <= float(rad) < (width + 1e-15) * 1000


@pytest.mark.parametrize("u", [-1100.3, -745.1, -720.02, 0.0625, 700.01])
def test_exp_through_underflow(u):
    result = apply(EXP, Ball.exact(np.array([u])))
    assert abs(arb(u).exp() - float(result.mid[0])) <= float(result.rad[0]) <= 4e-16 * math.exp(u) + 1e-149


@given(st.floats(-3, 3), nonlinearities, st.sampled_from([0, 2**-6]))
def test_the_radius_is_the_documented_sum(u, f, width):
    result = apply(f, Ball(np.array([u]), np.array([float(width)])))
    step = 1 / 8 if f.steepness <= 1 else 1 / 16
    node, h, total, slope = arb(round(u / step) * step), arb(step), arb(0), arb(0)
    for j in range(12):
        c = Ball.enclosing([f(node) / math.factorial(j)])
        size = abs(arb(c.mid[0])) + float(c.rad[0])
        total += (float(c.rad[0]) + (roundings(2 * j) * size if j else 0)) * (h / 2) ** j
        slope += j * size * h**j / h
        f = f.derivative
    R = abs(f(node + arb(0, step))).upper() / math.factorial(12)
    total += R * (h / 2) ** 12 + width * (slope + 12 * R * h**11) + abs(arb(result.mid[0])) / 2**53
    assert_tight(result.rad[0], total)


def test_the_remainder_counts_in_the_slope_where_it_is_all_there_is():
    f = Nonlinearity.of([(Atom(power=12), Fraction(1))])
    result = apply(f, Ball(np.zeros(1), np.array([1 / 16])))
    assert_tight(result.rad[0], arb(1 / 16) ** 12 + 12 * arb(1 / 8) ** 11 / 16)


@pytest.mark.parametrize(("mid", "rad"), [(0, 0.07), (1e9, 0), (720, 0)])
def test_what_cannot_be_bounded_is_refused(mid, rad):
    with pytest.raises(OutOfRange):
        apply(EXP, Ball(np.array([float(mid)]), np.array([float(rad)])))


@given(st.lists(st.floats(-2000, 40), min_size=1, max_size=5))
def test_exp_above(values):
    for x, bound in zip(values, exp_above(np.array(values)).tolist()):
        assert arb(x).exp() <= bound * (1 + arb(2) ** -100) and bound <= 1.04 * math.exp(max(x, -64))


@pytest.mark.parametrize("x", [np.nan, np.inf, 701.0])
def test_exp_above_refuses_overflow(x):
    with pytest.raises(OutOfRange):
        exp_above(np.array([0, x]))


def test_equal_derivatives_are_evaluated_once_at_a_node():
    calls = []

    class Exponential:
        steepness = Fraction(1)
        derivative = property(lambda self: self)

        def __call__(self, z):
            calls.append(z)
            return z.exp()

    result = apply(Exponential(), Ball.exact(np.array([0.0, 1.0])))
    assert result.mid == pytest.approx([1, math.e], rel=1e-15)
    assert len(calls) == 2 * 9 + 2  # at each node, around it for the remainder, and first at the two ends
