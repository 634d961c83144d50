"""Every rounding of the ℓ¹ bounds is allowed for, and goes the safe way. tests/ledger.py has the two checks."""

from dataclasses import replace

import pytest
from flint import arb
from ledger import accounted, assert_directed, given, settled
from proof.scenes import Scene

from bridgewaves.proof.branch.segment import Difference
from bridgewaves.proof.fourier import columns, inverse
from bridgewaves.proof.fourier.wave import Wave


@pytest.mark.parametrize("order", [None, 2])
def test_a_wave(order):
    scene = Scene(1)
    t = replace(scene.t, order=order, fft=tuple(n + 4 for n in scene.t.alias))
    with accounted():
        Wave(scene.problem, scene.decaying(t.gal, 6.0) / 2, t).bounds().W(arb(1))


def test_a_segment():
    scene = Scene(1, c=("1", "1.04"))
    with accounted():
        b, ends = scene.enclosure(), [scene.inverse(scene.enclosure(), x) for x in scene.problem.symbols]
        change = Difference(*(replace(A, columns=given(A.columns)) for A in ends))
        change.times_step(scene.t.row)
        columns.product_norm(change, b, scene.t)
        settled(change.column_norms(scene.t.row), columns.row_tail(change, b, scene.t))


@pytest.mark.parametrize("seed", [0, 3])
def test_the_directions(seed):
    scene = Scene(seed)
    b = scene.enclosure()
    A, t = scene.inverse(b), scene.t
    assert_directed(
        lambda: [A.column_norms(t.row), columns.row_tail(A, b, t), columns.mu_hat((9,), t)], columns, inverse
    )


def test_the_directions_in_two_dimensions():
    assert_directed(lambda: columns.mu_hat((1, 1), Scene(1).t), columns)
