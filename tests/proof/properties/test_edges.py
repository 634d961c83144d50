"""Cases in which one end of a ball, one axis or an exact tie decides."""

from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb
from ledger import assert_directed

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD
from bridgewaves.proof.properties import asymmetry, compare, extrema
from bridgewaves.proof.properties.solution import Solution

ONE, TWO = Fraction(1), Fraction(2)


def proved(mid, nu=(ONE,), r_min=0, r_max=1):
    return Ball.exact(np.array(mid, float)), nu, SimpleNamespace(r_min=Fraction(r_min), r_max=Fraction(r_max))


def test_containment_takes_the_upper_end_of_the_distance():
    wide = Ball.within(np.array([1.001])), *proved([0])[1:]
    assert compare.contains(proved([0]), proved([0.999])) and not compare.contains(proved([0]), wide)


def test_containment_needs_a_finer_weight_on_every_axis():
    assert not compare.contains(proved([[0]], (ONE, TWO)), proved([[0]], (TWO, ONE)))


def test_balls_that_touch_are_not_apart():
    many = np.r_[1, np.full(999, 0.5)]
    assert compare.are_apart(proved([0], r_min=999), proved(many, r_min=0.999))
    assert not compare.are_apart(proved([0], r_min=999), proved(many, r_min=1 - 1e-11))


def test_a_restriction_keeps_the_radii():
    assert extrema.restrict(Ball.within(np.ones((1, 1))), {0: ONE}).rad[0] >= 1


def test_the_finer_mesh_holds_both_cells_of_a_point():
    assert extrema.finer_points(np.array([2]), 5, EVEN).tolist() == list(range(4, 13))
    assert extrema.finer_points(np.array([-1, 0, 1]), 1, NONE).tolist() == list(range(-4, 5))
    assert extrema.finer_points(np.array([0]), 2, EVEN).tolist() == list(range(5))


def test_every_point_that_may_be_next_to_the_minimum_is_a_candidate():
    """The least upper end is 1 and the error at most 1, so the lower ends 0 and 2 count, and 2.1 does not."""
    values = Ball(np.array([[0.5, 9, 2.6], [9, 2.5, 9], [9, 9, 9]]), np.full((3, 3), 0.5))
    assert [x.tolist() for x in extrema.candidates(values, arb(0.5, 0.5))] == [[0, 1], [0, 1]]


def test_the_least_value_of_a_series_that_is_not_even():
    low, (x,) = extrema.least(Ball.exact(np.array([0, 0.5])), 12, (ODD,))
    assert -1.001 < low <= -1 and x == pytest.approx(-0.5, abs=0.02)


def test_the_value_of_a_sine():
    value = extrema.value_at_point(Ball.exact(np.array([0, 0.5, 0])), [arb(1)], (NONE,))
    assert value.contains(arb(1).sin()) and value.rad() < 1e-14


def test_a_slice_keeps_the_class_of_the_axes_that_are_left():
    """u = 2 sin y · 2 cos x + 2 sin 2y is least where sin y < 0."""
    a = np.zeros((2, 3, 1))
    a[1, 1] = a[0, 2] = 1
    low, high = Solution([Ball.exact(a)], Fraction(0), symmetry=(EVEN, ODD)).values({0: Fraction(0)})
    assert (float(low), float(high)) == pytest.approx((-3 * 3**0.5, 3 * 3**0.5), abs=0.01)


@pytest.mark.parametrize(
    "a",
    [
        Ball(np.array([[0.0, 0], [1, 0]]), np.array([[0.0, 0], [0, 0.5]])),
        Ball(np.array([[0.0], [-1]]), np.array([[0.0], [1]])),
    ],
    ids=["by the radius along τ", "by its own radius"],
)
def test_a_mode_that_may_vanish_shows_no_dependence(a):
    assert not Solution([a], Fraction(1, 10)).depends_on(0)


def test_a_constant_depends_on_nothing_even_at_the_radius_zero():
    assert not Solution([Ball.exact(np.array([[1.0], [0]]))], Fraction(0)).depends_on(0)


def test_a_value_that_may_equal_the_level_is_neither_a_well_nor_a_wall():
    """ū = −cos 2x, with wells at 0 and π, and walls at ±π/2."""
    family, wells, walls = [Ball.exact(np.array([[0.0], [0], [-0.5]]))], [0 * ONE, ONE], [ONE / 2]
    u = Solution(family, ONE / 10)
    assert u.regions_below(0 * ONE, wells, walls) == 2
    assert u.regions_below(u.values({0: walls[0]})[0], wells, walls) == 1
    assert u.regions_below(u.values({0: wells[0]})[1], wells[:1], walls) == 0


def test_a_high_mode_alone_shows_dependence():
    assert Solution([Ball.exact(np.eye(500)[:, -1:])], Fraction(1, 10)).depends_on(0)


LOPSIDED = Ball.exact(np.array([0, 0.5, 0, 0, 0.3, 0.2, 0.2, *[0] * 20]))


def test_asymmetry_is_judged_with_the_radius_and_the_error_of_interpolation():
    assert asymmetry.is_asymmetric(LOPSIDED, Fraction(0), True)
    assert not asymmetry.is_asymmetric(LOPSIDED, ONE, True)
    assert_directed(lambda: -1.0 * asymmetry.is_asymmetric(LOPSIDED, ONE, True), asymmetry, push=10**6)


def test_asymmetry_is_asked_only_of_one_wave_along_a_free_axis():
    a, point = LOPSIDED[None, :, None], (ONE, ONE)
    u = Solution([a], 0 * ONE, symmetry=(EVEN, NONE))
    assert u.is_asymmetric(1, point)
    assert not Solution([a, a], 0 * ONE, symmetry=u.symmetry).is_asymmetric(1, point)
    assert not Solution([a], 0 * ONE).is_asymmetric(1, point)


def test_a_wave_on_a_circle_may_be_even_about_any_point():
    """On the line the same series, cut off at the edge of its window, has no mirror."""
    shifted = Ball.exact(np.array([0, 0.3, 0.4, *[0] * 20]))
    assert not Solution([shifted[:, None]], 0 * ONE, symmetry=(NONE,)).is_asymmetric(0, (ONE,))
    assert asymmetry.is_asymmetric(shifted, 0 * ONE, False)
