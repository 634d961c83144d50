"""Intervals, rectangles and elementary functions hold what Arb computes at points inside them, and are narrow."""

import operator

import numpy as np
import pytest
from flint import acb, arb
from hypothesis import given
from hypothesis import strategies as st
from strategies import generators

from bridgewaves.balls import elementwise
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.intervals import Interval, Rectangle
from bridgewaves.balls.rounding import OutOfRange

IN_ARB = {"square": lambda x: x * x, "reciprocal": lambda x: 1 / x}
OPERATIONS = [operator.add, operator.sub, operator.mul]


def in_arb(name, x):
    return IN_ARB[name](x) if name in IN_ARB else getattr(x, name)()


def intervals(random, name, width, count=6):
    """Some intervals in the domain of a function."""
    low = random.uniform(-7, 7, count)
    if name in ("log", "reciprocal"):
        low = np.where((low > 0) | (name == "log"), abs(low) + 0.01, low - width - 0.01)
    return Interval(low, low + width * random.random(count))


def points(x, i, count=9):
    return map(arb, np.linspace(x.low[i], x.high[i], count).tolist())


def holds(x, i, value):
    return float(x.low[i]) <= value <= float(x.high[i])


@pytest.mark.parametrize("name", ["exp", "sin", "cos", "log", "atan", "reciprocal"])
@pytest.mark.parametrize("width", [0, 1e-3])
def test_a_function_of_balls_holds_its_values_and_is_narrow(name, width):
    mid = np.r_[np.random.default_rng(0).uniform(-9, 9, 30), 1, 1 + 2e-16, 1 - 2e-16, 0.5, 1 / 32, 31.9]
    mid = {"log": np.r_[abs(mid), 1e-100, 1e100], "atan": np.r_[mid, 0, -1e100]}.get(name, mid)
    x = Ball(mid, width * abs(mid))
    found = x.reciprocal() if name == "reciprocal" else getattr(elementwise, name)(x)
    for m, r, centre, radius in zip(mid.tolist(), x.rad.tolist(), found.mid.tolist(), found.rad.tolist()):
        ends = [in_arb(name, arb(m) + sign * r) for sign in (-1, 1)]
        assert all(abs(end - centre) <= radius for end in ends)
        scale = max(abs(centre), name not in ("exp", "reciprocal"))
        assert radius <= 7e-16 * scale + float(abs(ends[1] - ends[0])) + r / 7 * (name in ("sin", "cos"))


def test_exp_reaches_from_far_below_to_700():
    found = elementwise.exp(Ball.exact(np.array([-1e300, -300, 700.4])))
    assert abs(found.mid[0]) < found.rad[0] < 1e-140
    assert found[1].to_arb().contains(arb(-300).exp()) and found[2].to_arb().contains(arb(700.4).exp())
    with pytest.raises(OutOfRange):
        elementwise.exp(Ball.exact(np.array([0, 700.6])))


@pytest.mark.parametrize(("mid", "rad"), [(0, 0), (-4.5, 0), (1, 1)])
def test_one_ball_outside_the_domain_of_the_logarithm_is_refused(mid, rad):
    with pytest.raises(OutOfRange):
        elementwise.log(Ball(np.array([1.0, mid]), np.array([0.0, rad])))


@pytest.mark.parametrize("mid", [0, -1, 0.5])
def test_one_divisor_that_may_vanish_is_refused(mid):
    with pytest.raises(OutOfRange):
        Ball(np.array([3.0, mid]), np.ones(2)).reciprocal()
    with pytest.raises(OutOfRange):
        Interval(np.array([3.0, mid - 1]), np.array([4.0, mid + 1])).reciprocal()


@pytest.mark.parametrize("name", ["exp", "sin", "cos", "log", "atan", "sinh", "cosh", "square", "reciprocal"])
@pytest.mark.parametrize("width", [0, 0.5, 4, 9])
def test_a_function_of_an_interval_is_its_range(name, width):
    x = intervals(np.random.default_rng(1), name, width, 12)
    found = getattr(x, name)()
    for i in range(12):
        values = [in_arb(name, point) for point in points(x, i, 33 if width else 1)]
        assert all(holds(found, i, value) for value in values)
        low, high = min(map(float, values)), max(map(float, values))
        slack = (width / 32) ** 2 + 1e-14
        assert [found.low[i], found.high[i]] == pytest.approx([low, high], rel=1e-14, abs=slack)


def test_a_huge_angle_has_any_sine():
    found = Interval(np.array([1e300, -1e9, 0]), np.array([1e300, 0, 0])).sin()
    assert found.low[:2].tolist() == [-1, -1] and found.high[:2].tolist() == [1, 1] and found.high[2] < 1e-15


def test_an_exponential_is_not_negative():
    assert Interval(np.array([-1e4]), np.array([0.0])).exp().low[0] == 0


def test_an_interval_holds_an_arb_ball():
    x = Interval.of(arb(1, 0.5))
    assert 0.49 < x.low <= 0.5 and 1.5 <= x.high < 1.51


@pytest.mark.parametrize("operation", OPERATIONS)
@given(generators, st.sampled_from([0, 5]))
def test_an_operation_on_intervals_has_its_extremes_at_the_ends(operation, random, width):
    x, y = intervals(random, "", width), intervals(random, "", width)
    found = operation(x, y)
    for i in range(6):
        values = [operation(a, b) for a in points(x, i, 2) for b in points(y, i, 2)]
        assert all(holds(found, i, value) for value in values)
        assert [found.low[i], found.high[i]] == pytest.approx(
            [min(map(float, values)), max(map(float, values))]
        )


def corners(z, i):
    return [acb(x, y) for x in points(z.real, i, 3) for y in points(z.imag, i, 3)]


def assert_holds(found, i, values, is_point):
    for value in values:
        assert holds(found.real, i, value.real) and holds(found.imag, i, value.imag)
        assert abs(value) <= float(found.magnitude()[i])
    if is_point:
        assert found.magnitude()[i] <= 1.12 * float(abs(values[0]))
        assert all(
            x.high[i] - x.low[i] < 1e-13 * (1 + float(abs(values[0]))) for x in (found.real, found.imag)
        )


@pytest.mark.parametrize("name", ["exp", "sin", "cos", "log", "square", "reciprocal"])
@pytest.mark.parametrize("width", [0, 0.3, 4])
def test_a_function_of_a_rectangle_holds_its_values(name, width):
    random = np.random.default_rng(2)
    z = Rectangle(intervals(random, name, width), intervals(random, "", width))
    found = getattr(z, name)()
    for i in range(6):
        assert_holds(found, i, [in_arb(name, w) for w in corners(z, i)], not width)


@pytest.mark.parametrize("width", [0, 2])
def test_operations_on_rectangles_hold_their_values(width):
    random = np.random.default_rng(3)
    z, w = (Rectangle(intervals(random, "", width), intervals(random, "", width)) for _ in "zw")
    found = -z * w.times_i() + Rectangle.of(arb(1), 2)
    for i in range(6):
        values = [-a * b * 1j + acb(1, 2) for a in corners(z, i) for b in corners(w, i)]
        assert_holds(found, i, values, not width)


def test_the_logarithm_of_a_rectangle_needs_the_right_half_plane():
    x = Interval(np.array([1.0, -2]), np.array([1.0, -1]))
    with pytest.raises(OutOfRange):
        Rectangle(x, x).log()
