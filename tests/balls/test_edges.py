"""Cases in which one entry, one axis or one last term decides."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from ledger import assert_directed
from naive import assert_tight, roundings

from bridgewaves.balls import elementwise, matrix, tables, transform
from bridgewaves.balls.ball import CACHED, Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD, derivative, product_parity, unfolded
from bridgewaves.balls.intervals import Interval
from bridgewaves.balls.rounding import TINY, OutOfRange, upper, weighted_sum
from bridgewaves.balls.taylor import by_taylor
from bridgewaves.problem.nonlinearity import Atom, Nonlinearity


def power(n):
    return Nonlinearity.of([(Atom(power=n), Fraction(1))])


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_one_entry_that_is_not_finite_is_refused(bad):
    for parts in ([[0, bad], [0, 0]], [[0, 0], [0, bad]]):
        with pytest.raises(OutOfRange):
            Ball(*np.array(parts))


def test_a_double_is_its_own_upper_bound():
    assert upper(arb(0.3)) == 0.3


@pytest.mark.parametrize(("mid", "rad"), [([0, -4e4], [0, 0]), ([0, 4e4], [0, 0]), ([0, 0], [0, 0.07])])
def test_one_ball_that_is_too_far_or_too_wide_is_refused(mid, rad):
    with pytest.raises(OutOfRange):
        elementwise.apply(power(1), Ball(np.array(mid, float), np.array(rad, float)))


def test_the_last_taylor_coefficient_counts():
    result = elementwise.apply(power(11), Ball.exact(np.array([1 / 32])))
    assert result.mid[0] == 2.0**-55
    assert_tight(result.rad[0], roundings(22) / arb(16) ** 11 + arb(2) ** (-55 - 53))


def test_exp_above_reaches_700():
    assert arb(700).exp() < elementwise.exp_above(np.array([700.0]))[0]


@pytest.mark.parametrize("bad", [arb(1.5), arb(-1.5), arb(0.5, 1e-20)], ids=str)
def test_a_table_entry_that_cannot_be_split_is_refused(bad):
    for values in ([arb(1), bad], [bad, arb(1)]):
        with pytest.raises(OutOfRange):
            tables.split(values)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_table_entry_is_checked_from_both_sides(sign):
    """The ball is narrow enough, but its midpoint is off the nearest head + tail."""
    with pytest.raises(OutOfRange):
        tables.split([arb(3 * 2.0**-23, 0.95 * 2.0**-73) + sign * 0.45 * 2.0**-74])


def test_a_long_vector_is_combined_whole():
    assert transform.combine(Ball.exact(np.ones(CACHED + 1)), [arb(1)] * (CACHED + 1)).mid == 2 * CACHED + 1


def test_the_norm_of_a_matrix_rounds_outwards():
    def bounds():
        x = matrix.Matrix(np.array([[0.3, 0.7]]), 0.1)
        return [x.norm_above, -x.norm_below]

    assert_directed(bounds, matrix)


def test_the_lower_bound_on_a_norm_is_the_documented_one():
    x = matrix.Matrix(np.ones((200, 300)))
    loss = 1 - x.norm_below**2 / x.squares
    assert float(loss * 2**53) == pytest.approx(4 * 500 + 17, abs=5)


def test_the_lower_bound_on_a_norm_allows_for_underflow():
    x = matrix.Matrix(np.full((2, 3), 10 * TINY**0.5))
    assert float((x.squares - x.norm_below**2) / TINY) == pytest.approx(12)


def test_a_matrix_is_positive_only_beyond_its_whole_error():
    assert matrix.Matrix(np.eye(1), 0.4).is_positive() and not matrix.Matrix(np.eye(1), 0.6).is_positive()


@pytest.mark.parametrize("numerator", [2**30, -(2**30)])
def test_one_angle_that_could_overflow_is_refused(numerator):
    with pytest.raises(OutOfRange):
        tables.basis_table(2, EVEN, np.array([0, numerator]), 3)


def test_multiplicities():
    assert transform.multiplicities((2, 3)).tolist() == [[1, 2, 2], [2, 4, 4]]


def test_one_array_may_stand_for_two_series():
    x = Ball.exact(np.array([0.0, 1]))  # 2 cos x times 2 sin x is 2 sin 2x
    assert transform.convolve(x, x, (2,), ((EVEN,), (ODD,))).mid == pytest.approx([0, 0, 1], abs=1e-15)


def test_a_short_parity_is_even_on_the_other_axes():
    assert product_parity((ODD,), (ODD, NONE)) == (EVEN, NONE)
    assert derivative(Ball.exact(np.ones((2, 2))), (), 1)[1] == (EVEN, ODD)
    assert derivative(Ball.exact(np.ones((2, 2, 3))), (ODD, ODD, NONE), 1)[1] == (ODD, EVEN, NONE)


def test_unfolding_keeps_the_radii_and_the_other_axes():
    wide = unfolded(Ball.within(np.array([[1.0, 2], [3, 4]])), (), (NONE, EVEN))
    assert wide.rad.tolist() == [[1, 2], [0, 0], [3, 4]]


def test_the_radius_of_a_contraction_with_a_low_part():
    """The quantum is 2^-30, so the second midpoint is all low."""
    low = 2.0**-32
    result = tables.contract(Ball.exact(np.array([1, low])), (np.zeros((2, 1)), np.zeros((2, 1))))
    assert_tight(result.rad[0], roundings(3) * (low + (1 + arb(low)) / 2**20) + (1 + arb(low)) / 2**73)


def test_rearranging_and_adding_up_keep_the_radii():
    x = Ball(np.array([2.0, 3]), np.array([0.5, 0.25]))
    assert x.reshaped((2, 1)).rad.tolist() == [[0.5], [0.25]] and x.broadcast_to((3, 2)).rad[2, 1] == 0.25
    assert x.total().contains(arb(5, 0.75)) and x[0].to_arb().contains(arb(2.5))
    assert x.square().mid.tolist() == [4, 9]


def test_a_weighted_sum():
    assert float(weighted_sum(np.ones((2, 3)), [np.array([1.0, 2]), np.array([1.0, 2, 4])])) == pytest.approx(
        21
    )


def test_the_magnitude_of_an_interval_is_that_of_either_end():
    assert Interval(np.array([-3.0, -3, 1]), np.array([-1.0, 4, 2])).magnitude().tolist() == [3, 4, 2]


def test_an_empty_matrix_is_positive():
    assert matrix.Matrix(np.zeros((0, 0))).is_positive()


@pytest.mark.parametrize("axis", [0, 1, 2])
def test_a_matrix_multiplies_any_axis(axis):
    x, table = np.arange(8.0).reshape(2, 2, 2), np.array([[1.0, 2], [3, 5], [7, 11]])
    assert (transform.along(table, x, axis) == np.moveaxis(np.tensordot(table, x, (1, axis)), 0, axis)).all()


def test_a_mesh_is_rounded_up_only_where_that_pays_and_changes_no_stored_claim():
    assert [transform.convenient(n) for n in (1021, 1025)] == [1021, 1080]
    assert [transform.sampling_mesh(n) for n in (32_767, 32_769)] == [32_767, 32_805]


@pytest.mark.parametrize("width", [0, 1 / 16])
def test_the_radius_of_a_taylor_polynomial_has_that_of_each_coefficient(width):
    """The coefficient of order 2 is ±1, and that of order 12 is −16^12 z."""

    def coefficient(z, j):
        return {2: arb(0, 1), 12: -(16**12) * z}.get(j, arb(0))

    found = by_taylor(coefficient, 1 / 8, Ball(np.array([1.0]), np.array([float(width)])))
    assert found.rad[0] == pytest.approx(
        1 / 256 + 9 / 8 + width * (2 / 8 + 12 * 9 / 8 * 16 * 2**11), rel=1e-8
    )


def test_a_taylor_coefficient_that_vanishes_at_one_node_still_counts():
    found = by_taylor(lambda z, j: z * (j == 1), 1 / 8, Ball.exact(np.array([0, 1.03125])))
    assert found.mid[1] == 1 / 32
