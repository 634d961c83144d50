"""Lemma N3: when another certificate's solution is a translate of the one on the slice."""

from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from any_class import circle, coefficients, random_series, values
from flint import arb
from proof.spectral.closed_forms import SECH2, TROUGH
from proof.spectral.off_centre import on_the_slice, patch_at

from bridgewaves import NotProved, Problem
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE
from bridgewaves.numerics.alignment import alignment
from bridgewaves.proof.properties.compare import Relation
from bridgewaves.proof.spectral import distance
from bridgewaves.proof.spectral.translates import distance_on_slice, relation, translated

F = Fraction
TORUS = Problem.of(c=1, L=[3, 2], symmetry="none none")
WIDE, TINY = F(1, 100), F(1, 10**9)


@cache
def placed(centre, length=24, soliton=SECH2):
    patch = patch_at(soliton, centre, length, 60) if centre is not None else soliton.patch(length, 60)
    return patch.u.series, patch.u.cell


def whole(wave, x):
    """ū on the line."""
    a, cell = wave
    return values(a.mid, cell.symmetry, [x * float(cell.q[0])]) * (abs(x) * float(cell.q[0]) <= np.pi)


def test_a_series_moves_on_the_torus_and_is_found_again():
    a, x = random_series((3, 4), TORUS.symmetry), circle(8)
    moved, error = translated((Ball.exact(a), TORUS), [0.7, -1.1], ())
    expected = values(a, TORUS.symmetry, [x + 0.7 * np.pi / 3, x - 1.1 * np.pi / 2])
    assert error == 0 and values(moved.mid, TORUS.symmetry, [x, x]) == pytest.approx(expected)
    assert alignment((moved.mid, TORUS), (a, TORUS), ()) == pytest.approx([0.7, -1.1])


@pytest.mark.parametrize("step", [0.01, -3, 7.5, 30])
def test_along_a_line_the_window_moves_too(step):
    wave, x = placed(2.0, 10), np.linspace(-45, 45, 1801)
    moved, error = translated(wave, [step], (0,))
    true = abs(whole(wave, x + step) - whole((moved, wave[1]), x)).max()
    assert true <= error and (abs(step) > 3 or error < 60 * true)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_translate_on_the_slice_is_within_the_reach(sign):
    """v differs from ū by a multiple of the sign of ū′, smoothed, which moves the slice the most."""
    patch, x, size = patch_at(SECH2, 2.0, 24, 60), np.linspace(-30, 30, 2001), 1e-3
    wave = patch.u.series, patch.u.cell

    def v(x):
        return SECH2.sampled(x) + sign * size * np.tanh(2 * x)

    s, reach = on_the_slice(patch, v, 2.0), distance_on_slice(wave, arb(1.001 * size), (0,))
    assert abs(s - 2) > size and abs(v(x - s) - whole(wave, x)).max() < reach < 10 * size


def test_the_lemma_does_not_apply_far_away():
    assert distance_on_slice(placed(2.0), arb(0.05), (0,)) is None  # the step leaves the last slab
    assert (
        distance_on_slice(placed(2.0), arb(0.02), ())
        and distance_on_slice(placed(2.0), arb(0.05), ()) is None
    )


@pytest.mark.parametrize("other", [(-1.3,), (2.0, 20), (None,)], ids=["moved", "another window", "even"])
def test_translates_of_a_soliton(other):
    assert relation(placed(2.0), WIDE, placed(*other), TINY, (0,)) is Relation.TRANSLATED
    assert relation(placed(2.0), WIDE, placed(*other), WIDE / 2, (0,)) is Relation.UNDECIDED
    assert relation(placed(2.0), TINY, placed(*other), TINY, (0,)) is Relation.UNDECIDED


def test_a_solution_that_is_on_the_slice_needs_no_translation():
    a, cell = placed(0.0)
    exactly_even = Ball.exact(a.mid * (np.arange(a.shape[0]) % 2 == 0)), cell
    assert relation(exactly_even, WIDE, placed(None), WIDE / 2, (0,)) is Relation.SAME
    assert relation(exactly_even, WIDE, placed(None), WIDE, (0,)) is Relation.UNDECIDED
    assert relation(placed(2.0), WIDE, placed(2.0), WIDE / 2, (0,)) is Relation.SAME
    assert relation(placed(1e-6), WIDE, placed(None), TINY, (0,)) is Relation.TRANSLATED
    assert relation(placed(1e-6), WIDE, placed(2e-6), TINY, (0,)) is Relation.TRANSLATED


def test_mirror_images_and_other_waves():
    x, cell = circle(64), Problem.of(c=1, L=5, symmetry="none")
    one, other = (np.exp(np.cos(y)) + np.sin(2 * y) / 3 for y in (x, 1 - x))
    first, second = ((Ball.exact(coefficients(u, (41,), (NONE,))), cell) for u in (one, other))
    assert relation(first, WIDE, second, TINY, ()) is Relation.MIRRORED
    assert relation(placed(2.0), WIDE, placed(2.0, 24, TROUGH), TINY, (0,)) is Relation.UNDECIDED


def test_uniqueness_speaks_only_of_the_own_class():
    a = Ball.exact(np.outer([0, 1, 0.5], [1, 0, 0]))
    narrow = a[:, :1], replace(TORUS, symmetry=(NONE, 0))
    assert relation(narrow, WIDE, (a, TORUS), TINY, ()) is Relation.UNDECIDED
    assert relation(placed(None), WIDE, placed(0.0), TINY, (0,)) is Relation.UNDECIDED
    with pytest.raises(NotProved, match="cannot be translated"):
        distance.relation(placed(2.0), placed(-1.3), (), TINY, WIDE)


@pytest.mark.parametrize("other", [(-1.3, 12), (None, 14), (None, 10)])
def test_the_distance_of_series_of_different_classes(other):
    first, second, x = placed(2.0, 10), placed(*other), np.linspace(-15, 15, 3001)
    (low, high), true = distance.distance(first, second), abs(whole(first, x) - whole(second, x)).max()
    assert 0 < low <= true * 1.001 and true <= high < 2.5 * true
