"""Distances, slices and translates: cases in which one axis, one end of a ball or one check decides."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb, arb_mat

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.properties.compare import Relation
from bridgewaves.proof.spectral import distance, translates
from bridgewaves.proof.spectral import slice as slices
from bridgewaves.proof.spectral.slice import Slice
from bridgewaves.runtime.errors import NotProved

ONE = Fraction(1)


def placed(a, *L, symmetry=None):
    return Ball.exact(np.array(a, float)), Problem.of(
        equation="Laplacian u - u + u^3", L=L, symmetry=symmetry
    )


COSINE, SINE = placed([0, 1], 3), placed([0, 1], 3, symmetry="odd")
FREE = placed([0, 0, 1], 3, symmetry="none")


@pytest.mark.parametrize(
    ("shape", "lengths", "cause"),
    [
        ((1, 2), (3, "pi"), "rational ratios"),
        ((1, 65537), (3, 4), "moderate size"),
        ((2048, 2049), (3, 4), "moderate size"),
        ((1, 2), (3, f"{2**28}/{(2**28 - 1) // 3}"), "simple ratios"),
    ],
)
def test_one_axis_can_make_two_windows_incomparable(shape, lengths, cause):
    """The mesh has twice as many points along each axis as the first series has modes."""
    with pytest.raises(NotProved, match=cause):
        distance.distance(placed(np.zeros(shape), 3, 3), placed([[1, 1]], *lengths))


def test_a_sine_is_not_its_cosine(monkeypatch):
    assert distance.distance(COSINE, SINE)[0] > 0.9
    monkeypatch.setattr(distance, "distance", lambda *_: (Fraction(0), Fraction(0)))
    assert distance.relation(COSINE, SINE, (), Fraction(0), ONE) is Relation.UNDECIDED


@pytest.mark.parametrize("length", [3, 4])
def test_a_distance_takes_the_upper_end_of_each_norm(monkeypatch, length):
    monkeypatch.setattr(distance, "l1", lambda _: arb(100, 99))
    assert distance.distance(COSINE, placed([0, 1], length))[1] >= 199


def test_a_distance_includes_the_radii():
    first, second = placed([0], 3), placed([0], 4)
    assert distance.distance((Ball.within(np.ones(1)), first[1]), second)[1] >= 1


@pytest.mark.parametrize("order", [1, -1])
def test_one_free_wave_is_enough_to_need_a_translation(order):
    with pytest.raises(NotProved, match="cannot be translated"):
        distance.relation(*(COSINE, FREE)[::order], (), ONE, ONE)


def test_a_tangent_of_norm_zero_exactly_is_refused(monkeypatch):
    monkeypatch.setattr(slices, "inner", lambda *_: arb(0))
    with pytest.raises(NotProved, match="no slice"):
        Slice.through(*FREE)


def test_the_norms_of_the_projection_add_up_over_the_basis(monkeypatch):
    across = [SimpleNamespace(weighted_norm=lambda _, x=x: arb(x)) for x in (3, 4)]
    monkeypatch.setattr(Slice, "across", lambda *_: across)
    monkeypatch.setattr(slices, "inner", lambda *_: arb(-2, 1))
    fixed = Slice(FREE[1], [FREE[0]], [FREE[0]])
    assert fixed.weighted(0, ONE) == 5 and fixed.projected(FREE[0]) > 2.999


def test_the_crossing_needs_a_determinant_that_is_not_zero(monkeypatch):
    fixed = Slice.through(*FREE)
    replace(fixed, basis=[-fixed.basis[0]]).check_crossing((), Fraction(0))
    monkeypatch.setattr(slices, "inner", lambda *_: arb(0))
    with pytest.raises(NotProved, match="cross the slice"):
        fixed.check_crossing((), Fraction(0))


def test_a_moved_window_loses_at_least_its_step(monkeypatch):
    shares = []
    edge = SimpleNamespace(near_edge=lambda share: shares.append(share) or arb(0))
    monkeypatch.setattr(translates, "slabs", lambda *_: edge)
    translates.translated(FREE, [1.0], (0,))
    assert 0.666 < shares[0] <= Fraction(2, 3)


def test_the_steps_to_the_slice_are_those_of_the_lemma():
    """With the error 8, t = 9. The tangents have the norms 1 and 1/2, so the steps are 9 and 18."""
    gram = arb_mat([[1, 0], [0, 0.25]])
    for i, j in np.ndindex(2, 2):
        hessian = arb_mat(2, 2)
        hessian[i, j] = arb(2) / (81 << i + j)
        assert translates.steps_to_slice(arb(8), gram, hessian * 0.999) == [9, 18]
        assert translates.steps_to_slice(arb(8), gram, hessian * 1.001) is None


def test_the_distance_on_the_slice_is_that_of_the_lemma():
    """ū = 2 cos(πx/3) on a circle. Its tangent has the norm √6 · √2 π/3, and the ℓ¹ norm 2π/3."""
    found = translates.distance_on_slice(FREE, arb(0.01), ())
    assert float(found) == pytest.approx(0.01 * (1 + 9 / 8 * 2**0.5))
    assert translates.distance_on_slice(FREE, arb(0.3), ()) is None


@pytest.mark.parametrize("axis", [0, 1])
def test_each_step_must_stay_in_the_last_slab_whose_bound_adds_to_the_error(axis):
    """ū = (1 + cos(πx/3))² (1 + cos(πy/3))². Padding one axis with zeros makes its slabs thin."""

    def found(gap, lines, size):
        factor = np.array([1.5, 0, 1, 0, 0.25])
        a = np.outer(*(np.pad(factor, (0, size if i == axis else 16)) for i in range(2)))
        return translates.distance_on_slice(placed(a, 3, 3, symmetry="none none"), arb(gap), lines)

    assert found(0.05, (0, 1), 16) is not None and found(0.05, (0, 1), 196) is None
    assert found(0, (), 16) == 0 < found(0, (axis,), 16) < found(0, (0, 1), 16)


def test_one_flip_makes_a_mirror_image():
    found = [kind for kind, _ in translates.mirror_images(Ball.exact(np.ones((3, 3))), (0, 1), ())]
    assert found == [Relation.TRANSLATED, *[Relation.MIRRORED] * 3]


def test_what_is_surely_on_the_slice():
    assert translates.is_on_slice(FREE, COSINE) and translates.is_on_slice(FREE, FREE)
    assert not translates.is_on_slice(FREE, placed([0, 0, 1], 4, symmetry="none"))
    assert not translates.is_on_slice(placed([0, 1, 1, 0, 0], 3, symmetry="none"), COSINE)


def test_a_relation_needs_a_free_axis_and_the_own_class_on_every_axis():
    own = placed([[0, 0, 0], [0, 0, 1]], 3, 3, symmetry="even none")
    other, far = placed([[0, 0], [0, 1]], 3, 3, symmetry="odd even"), 100 * ONE
    assert translates.relation(own, far, own, ONE, ()) is Relation.SAME
    assert translates.relation(own, far, other, ONE, ()) is Relation.UNDECIDED
    assert translates.relation(COSINE, far, COSINE, ONE, ()) is Relation.UNDECIDED


def test_only_a_circle_is_shifted_by_half_a_period():
    a = np.array([[0, 0, 1, 0, 0], [0, 0, 1, 0, 1.0]])
    own, other = (placed(a * [[1], [sign]], 3, 3, symmetry="even none") for sign in (1, -1))
    found = [translates.relation(own, ONE / 100, other, ONE / 10**6, lines) for lines in ((), (0,))]
    assert found == [Relation.TRANSLATED, Relation.UNDECIDED]


def test_the_radius_and_the_error_of_a_move_count(monkeypatch):
    """A translate within 0.01 reaches the slice within 0.0259."""
    sine = placed([0, 1, 0], 3, symmetry="none")
    monkeypatch.setattr(translates, "translated", lambda *_: (FREE[0], arb(0.004)))
    found = [translates.relation(FREE, Fraction(x), sine, Fraction("0.006"), ()) for x in ("0.026", "0.025")]
    assert found == [Relation.TRANSLATED, Relation.UNDECIDED]


def test_solutions_whose_balls_touch_may_be_the_same(monkeypatch):
    monkeypatch.setattr(distance, "distance", lambda *_: (ONE, ONE))
    assert distance.relation(COSINE, COSINE, (), ONE, ONE / 2) is Relation.UNDECIDED


@pytest.mark.parametrize("symmetry", ["odd even", "even odd"])
def test_nothing_is_said_of_an_even_and_an_odd_wave_on_any_circle(symmetry):
    first, second = placed([[0, 0], [0, 1]], 3, 3), placed([[0, 0], [0, 9]], 3, 3, symmetry=symmetry)
    assert distance.relation(first, second, (0, 1), ONE, ONE) is Relation.UNDECIDED


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("symmetry", ["even", "none"])
def test_series_on_other_backgrounds_or_of_other_kinds_are_not_compared(order, symmetry):
    """About π and about −π the equation has one normal form, and the waves differ by 2π."""

    def cell(equation="u'' + mu sin(u)", **options):
        return Problem.of(equation=equation, L=["inf"], symmetry=symmetry, set={"mu": 1}, **options).on(
            FREE[1].window
        )

    def found(*cells):
        one, other = ((FREE[0], x) for x in cells[::order])
        if symmetry == "none":
            return translates.relation(one, ONE, other, ONE / 9, (0,))
        return distance.relation(one, other, (), ONE, ONE)

    assert found(cell(background=3), cell(background=3)) is Relation.SAME
    assert found(cell(background=3), cell(background=-3)) is Relation.UNDECIDED
    plain = cell("u'' - mu u + u^2")
    assert found(plain, plain.solving(fold="mu")) is Relation.UNDECIDED
