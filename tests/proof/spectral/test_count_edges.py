"""The count: cases in which one radius, one end of a segment or one lift decides."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from ledger import assert_directed
from proof.spectral.linearizations import whole_box

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD
from bridgewaves.balls.matrix import Matrix
from bridgewaves.numerics import columns
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.spectral import counts, section
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.block import Lift, TorusOperator
from bridgewaves.proof.spectral.section import Section
from bridgewaves.proof.spectral.subspace import Subspace
from bridgewaves.runtime.errors import NotProved

CELL = Problem.of(equation="D1^2 u - u + u^3", q=[1])
ZERO = Ball.exact(np.zeros(1))
H = TorusOperator(CELL.symbol, ZERO, ZERO, arb(0), (EVEN,))
"""λ_n = n² + 1, with no potential."""


def section_of(splitting=EVEN, **changes):
    return Section(replace(H, **changes), whole_box(3), (splitting,), 0, 0)


def test_a_lift_is_scaled_to_the_mean_and_keeps_its_radii_outside_the_block():
    lift = Lift.of([Ball.within(np.array([5.0, 1]))], CELL)
    assert float(lift.outside(whole_box(1))) == pytest.approx(2 * 2 * np.pi)


def test_the_potential_must_keep_the_class_on_every_axis():
    with pytest.raises(ValueError, match="does not keep"):
        replace(H, parity=(EVEN, NONE)).splitting((EVEN, EVEN))


def test_a_sum_over_the_lattice_keeps_its_radius():
    assert float(section.lattice_sum(Ball.within(np.ones((2, 2)))).rad()) == pytest.approx(3)


@pytest.mark.parametrize(("counted", "lifted"), [(NONE, EVEN), (NONE, ODD), (EVEN, NONE)])
def test_a_lift_of_a_narrower_or_a_wider_class_is_refused(counted, lifted):
    with pytest.raises(ValueError, match="the lift does not lie"):
        section_of(counted, lift=Lift([Ball.exact(np.array([0, 1.0, 0]))], (lifted,)))


def test_a_proposal_cannot_change_what_a_bound_rests_on(monkeypatch):
    def capturing(parts, *_):
        parts[EVEN,].excess[:] = 0

    monkeypatch.setattr(columns, "capturing", capturing)
    with pytest.raises(ValueError, match="read-only"):
        counts.Spectrum([H], whole_box(3), 0, 0).count((EVEN,))


@pytest.mark.parametrize(("tilt", "expected"), [(0, [1, 2, 2, 5, 5]), (Fraction(1, 2), [1, 1.5, 2.5, 4, 6])])
def test_the_diagonal_of_a_class_without_symmetry(tilt, expected):
    view = section_of(NONE, tilt=tilt).by_class[(NONE,)]
    assert view.diagonal.mid / view.scale.mid**2 == pytest.approx(expected)
    assert (view.diagonal.rad > 0).all()


def test_the_inverse_of_the_scaling_is_enclosed():
    view = section_of().by_class[(EVEN,)]
    assert view.inverse_scale.mid * view.scale.mid == pytest.approx(1)
    assert (view.inverse_scale.rad >= 2.0**-53 * view.inverse_scale.mid).all()


def test_the_norm_of_a_section_allows_for_the_radii(monkeypatch):
    wide = Ball.within(np.array([0, 0.5]))
    assert (
        section_of(potential=wide).squared_norm
        >= section_of(potential=Ball.exact(wide.rad)).squared_norm / 1.01
    )
    monkeypatch.setattr(section, "convolve", lambda *_: Ball.within(np.ones(5)))
    assert section_of(potential=Ball.exact(wide.rad)).squared_norm >= 0.5


def test_the_norm_and_the_remainder_round_up():
    whole = section_of(potential=Ball.exact(np.array([0.3, 0.2])))
    assert_directed(lambda: [Section.squared_norm.func(whole), whole.remainder({})], section)


def test_each_lift_acts_in_its_own_class_and_counts_half_from_below():
    series = [Ball.exact(np.array(w)) for w in ([1.0, 0, 0], [0, 1.0, 0])]
    views = section_of(lift=Lift(series, (EVEN,))).by_class
    view, one = views[(EVEN,)], Matrix(np.eye(3))
    lower, upper = view.lower_and_upper(one, view.compact(one))
    assert lower.mid == pytest.approx(np.diag([1.5, 1.5, 1])) and upper.mid == pytest.approx(
        np.diag([2, 2, 1])
    )
    assert not views[(ODD,)].lifts


def test_the_residual_is_weighed_at_the_upper_end_of_tau():
    Q, image = Matrix(np.array([[1.0], [0], [0]])), Matrix(np.array([[1], [0.5], [0]]))
    space = Subspace(section_of().by_class[(EVEN,)], Q, image, image, arb(0.7, 0.1))
    assert not space.is_positive_with(np.zeros((3, 0)))


@pytest.mark.parametrize("order", [1, -1])
def test_a_count_on_a_segment_needs_both_ends(order):
    """With the constant potential −3/2 the lowest eigenvalue is −1/2, and with −9/10 it is 1/10."""

    def counted(*potentials):
        constants = [Ball.exact(np.array([v])) for v in potentials[::order]]
        operators = [replace(H, potential=V, square=V * V, floor=arb(-2)) for V in constants]
        return counts.Spectrum(operators, whole_box(4), 0, 0).count((EVEN,))

    assert [counted(-1.5, -1.4), counted(-1.5, -0.9), counted(-0.9, -0.8)] == [(1, 1), (0, 1), (0, 0)]


def test_an_odd_potential_is_refused():
    cell = Problem.of(equation="D1^2 u - u + u^3", q=[1], symmetry="odd")
    u = Approximation(cell, np.array([0, 0.1]), Sampling((3,), (4,), (Fraction(2),)))
    with pytest.raises(NotProved, match="potential is even"):
        counts.Spectrum.of(u, whole_box(2), 1, arb(1), potential=cell.nonlinearity)


def test_the_square_has_twice_the_degree_in_tau():
    assert counts.squared(Ball.exact(np.array([[0, 0, 1.0]])), (EVEN,), (0,)).mid[0] == pytest.approx(
        [2, 0, 0, 0, 1]
    )


def test_the_operators_and_the_levels_of_a_piece():
    """ū = τ and V = 3τ², which is 3/4 from its chords on two segments."""
    cell = Problem.of(equation="c u - D1^2 u + u^3", c=(1, 2), q=[1])
    u = Approximation(cell, np.array([[0, 0.5]]), Sampling((9, 9), (12, 12), (Fraction(9),) * 2))
    spectrum = counts.Spectrum.of(u, whole_box(1), 2, arb(0.5, 0.5), centre=Fraction(7))
    found = [[H.potential.mid[0], H.square.mid[0]] for H in spectrum.operators]
    assert np.allclose(found, [[3, 9], [0, 0], [3, 9]]) and -0.01 < spectrum.operators[0].floor <= 0
    assert 0 <= spectrum.high - 8.75 < 0.01 and 0 <= 5.25 - spectrum.low < 0.01


def test_columns_of_another_length_are_refused():
    with pytest.raises(ValueError, match="do not fit"):
        section_of().by_class[(EVEN,)].frame.columns(np.ones((1, 3)))


@pytest.mark.parametrize("order", [1, -1])
def test_columns_that_pass_at_one_end_alone_prove_nothing(order):
    """The constant function is negative for the potential −3/2, and nothing is for −1/2."""
    found = columns.Directions(np.eye(3, 1), np.zeros((3, 0)), None, None)

    def end(v):
        V, Q = Ball.exact(np.array([v])), Matrix(np.eye(3))
        view = section_of(potential=V, square=V * V, floor=arb(v)).by_class[EVEN,]
        return Subspace(view, Q, *view.lower_and_upper(Q, view.compact(Q)), arb(0)), found

    assert counts.count_between([end(-1.5)]) == (1, None) and counts.count_between([end(-0.5)]) == (0, 0)
    assert counts.count_between([end(-1.5), end(-0.5)][::order]) == (0, None)
