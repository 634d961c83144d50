from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st
from naive import real
from strategies import U, assert_contains, assert_formula, fractions, generators, member

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import OutOfRange

shapes = st.lists(st.integers(1, 5), min_size=1, max_size=3).map(tuple)
scales = st.sampled_from([1.0, 1e-160, 1e-318, 1e150])


def ball(random, shape, scale=1.0):
    """Some radii are 0, some at the level of rounding, and some as large as the midpoint."""
    mid = scale * random.standard_normal(shape)
    return Ball(mid, abs(mid) * random.choice([0, 1e-16, 1], shape) * random.random(shape))


@given(generators, shapes, scales, st.booleans())
def test_sum_and_difference(random, shape, scale, cancel):
    x, y = ball(random, shape, scale), ball(random, shape, scale)
    y = Ball(-x.mid * (1 + 1e-15), y.rad) if cancel else y
    assert_contains(x + y, member(random, x) + member(random, y))
    assert_contains(x - y, member(random, x) - member(random, y))
    assert_formula((x + y).rad, fractions(x.rad) + fractions(y.rad) + U * abs(fractions((x + y).mid)))


@given(generators, shapes, scales, scales)
def test_product(random, shape, first, second):
    x, y = ball(random, shape, first), ball(random, shape, second)
    assert_contains(x * y, member(random, x) * member(random, y))
    a, r, b, s = (abs(fractions(v)) for v in (x.mid, x.rad, y.mid, y.rad))
    assert_formula((x * y).rad, a * s + r * b + r * s + U * abs(fractions((x * y).mid)))


@given(generators, shapes, scales)
def test_sum_along_an_axis(random, shape, scale):
    x = ball(random, (2, *shape), scale)
    assert_contains(x.sum(), member(random, x).sum(-1))
    assert_formula(x.sum().rad, (fractions(x.rad) + (shape[-1] + 1) * U * abs(fractions(x.mid))).sum(-1))


@given(generators, shapes, scales)
def test_ends_magnitude_and_widening(random, shape, scale):
    x = ball(random, shape, scale)
    mid, rad = fractions(x.mid), fractions(x.rad)
    assert (fractions(x.lower()) <= mid - rad).all() and (mid + rad <= fractions(x.upper())).all()
    assert (x.upper() - x.lower() <= 2.001 * x.rad + 1e-15 * abs(x.mid) + 1e-322).all()
    assert_formula(x.magnitude(), abs(mid) + rad)
    assert_formula(x.widened(abs(x.mid)).rad, abs(mid) + rad)


@given(st.lists(st.fractions(-1000, 1000), min_size=1, max_size=5), st.sampled_from([0, -1100, 900]))
def test_enclosing_arb_values(values, exponent):
    values = np.array([x * Fraction(2) ** exponent for x in values])
    enclosure = Ball.enclosing(map(real, values))
    assert_contains(enclosure, values)
    assert (enclosure.rad <= 2e-16 * abs(enclosure.mid) + 1e-323).all()
    assert Ball.enclosing([arb(1, 0.25)]).rad[0] >= 0.25


@pytest.mark.parametrize(
    "operation",
    [
        lambda x: x + x,
        lambda x: x * x,
        Ball.sum,
        lambda x: Ball.exact(np.array([np.nan])),
        lambda x: x.widened(np.inf),
    ],
)
def test_overflow_and_nan_are_refused(operation):
    with pytest.raises(OutOfRange):
        operation(Ball.exact(np.array([1.7e308, 1.7e308])))


def test_a_plain_array_does_not_mix_with_a_ball():
    with pytest.raises(TypeError):
        np.ones(2) * Ball.exact(np.ones(2))


@given(generators, shapes)
def test_resizing_cuts_or_pads_with_exact_zeros(random, shape):
    x = ball(random, shape)
    result = x.resized(tuple(random.integers(1, 7, len(shape))))
    for n in np.ndindex(result.shape):
        expected = (x.mid[n], x.rad[n]) if np.less(n, shape).all() else (0, 0)
        assert (result.mid[n], result.rad[n]) == expected


@given(generators)
def test_vectors_along_different_axes_multiply_to_their_outer_product(random):
    x, y = ball(random, (3,)), ball(random, (2,))
    assert_contains(x.along(0, 2) * y.along(1, 2), np.multiply.outer(member(random, x), member(random, y)))
