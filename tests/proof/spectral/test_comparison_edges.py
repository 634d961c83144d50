"""Distances, slices and translates: cases in which one axis, one end of a ball or one check decides."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb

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
    ("lengths", "limits", "cause"),
    [
        ((3, "pi"), {}, "rational ratios"),
        ((3, 4), {"_MAX_SIDE": 3}, "moderate size"),
        ((3, 4), {"_MAX_POINTS": 7}, "moderate size"),
        ((3, f"{2**28}/{(2**28 - 1) // 3}"), {}, "simple ratios"),
    ],
)
def test_one_axis_can_make_two_windows_incomparable(monkeypatch, lengths, limits, cause):
    """The mesh has 2 × 4 points."""
    for name, limit in limits.items():
        monkeypatch.setattr(distance, name, limit)
    with pytest.raises(NotProved, match=cause):
        distance.distance(placed([[1, 1]], 3, 3), placed([[1, 1]], *lengths))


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


def reach(monkeypatch, lengths):
    """On a window of volume 1 with tangents of norm 1 and no bend, the gap is 1 and the edges are 1 and 2."""
    edges = [
        SimpleNamespace(near_edge=lambda _, x=x: arb(x), sup=np.zeros(2), length=arb(length))
        for x, length in zip((1, 2), lengths)
    ]
    stand_ins = {
        "slabs": lambda a, cell, axis, parity: edges[axis],
        "inner": lambda x, y, cell: arb(int(x is y)),
        "volume": lambda _: arb(1),
        "l2": lambda *_: arb(0),
        "l1": lambda _: arb(10),
    }
    for name, value in stand_ins.items():
        monkeypatch.setattr(translates, name, value)
    return translates.distance_on_slice(
        placed(np.diag([1, 2, 3]), 3, 3, symmetry="none none"), arb(1), (0, 1)
    )


def test_the_reach_is_the_formula_of_the_lemma(monkeypatch):
    assert reach(monkeypatch, (9, 9)) == 4 + 2 * 10 * 4.5


@pytest.mark.parametrize("lengths", [(8.9, 9), (9, 8.9)])
def test_each_step_must_stay_in_the_last_slab(monkeypatch, lengths):
    assert reach(monkeypatch, lengths) is None


def test_one_flip_makes_a_mirror_image():
    found = [kind for kind, _ in translates._images(Ball.exact(np.ones((3, 3))), (0, 1), ())]
    assert found == [Relation.TRANSLATED, *[Relation.MIRRORED] * 3]


def test_what_is_surely_on_the_slice():
    assert translates._is_on_slice(FREE, COSINE) and translates._is_on_slice(FREE, FREE)
    assert not translates._is_on_slice(FREE, placed([0, 0, 1], 4, symmetry="none"))
    assert not translates._is_on_slice(placed([0, 1, 1, 0, 0], 3, symmetry="none"), COSINE)


def test_a_relation_needs_a_free_axis_and_the_own_class_on_every_axis(monkeypatch):
    monkeypatch.setattr(translates, "distance", lambda *_: (0, 0))
    own, other = (placed([[0, 0, 0], [0, 0, 1]], 3, 3, symmetry=f"{kind} none") for kind in ("even", "odd"))
    monkeypatch.setattr(translates, "_is_on_slice", lambda *_: True)
    assert translates.relation(own, ONE, own, ONE, ()) is Relation.SAME
    assert translates.relation(own, ONE, other, ONE, ()) is Relation.UNDECIDED
    assert translates.relation(COSINE, ONE, COSINE, ONE, ()) is Relation.UNDECIDED


def test_only_circles_are_shifted_and_the_error_of_a_move_counts(monkeypatch):
    asked, own = [], placed([[0, 0, 0], [0, 0, 1]], 3, 3, symmetry="even none")
    stand_ins = {
        "_is_on_slice": lambda *_: False,
        "_images": lambda b, free, circles: asked.append(circles) or [(Relation.TRANSLATED, b)],
        "propose": lambda *_: None,
        "translated": lambda wave, *_: (wave[0], arb(4)),
        "distance": lambda *_: (0, Fraction(2)),
        "distance_on_slice": lambda wave, gap, lines: gap,
    }
    for name, value in stand_ins.items():
        monkeypatch.setattr(translates, name, value)
    assert translates.relation(own, Fraction(7), own, ONE, (0,)) is Relation.TRANSLATED and asked == [[1]]
    assert translates.relation(own, Fraction(6), own, ONE, (0,)) is Relation.UNDECIDED


def test_solutions_whose_balls_touch_may_be_the_same(monkeypatch):
    monkeypatch.setattr(distance, "distance", lambda *_: (ONE, ONE))
    assert distance.relation(COSINE, COSINE, (), ONE, ONE / 2) is Relation.UNDECIDED


@pytest.mark.parametrize("symmetry", ["odd even", "even odd"])
def test_nothing_is_said_of_an_even_and_an_odd_wave_on_any_circle(symmetry):
    first, second = placed([[0, 0], [0, 1]], 3, 3), placed([[0, 0], [0, 9]], 3, 3, symmetry=symmetry)
    assert distance.relation(first, second, (0, 1), ONE, ONE) is Relation.UNDECIDED
