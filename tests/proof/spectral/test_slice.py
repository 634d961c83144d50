"""Lemmas N1 and N2, against quadrature."""

from fractions import Fraction

import numpy as np
import pytest
from any_class import circle, random_series, values
from proof.spectral.closed_forms import SECH2
from proof.spectral.off_centre import patch_at

from bridgewaves import NotProved, Problem
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE
from bridgewaves.proof.spectral.slice import Slice

CELL = Problem.of(c=1, L=[3, 2], symmetry="none none")
A, FREE, X = random_series((2, 3), CELL.symmetry), CELL.symmetry, circle(40)
SLICE = Slice.through(Ball.exact(A), CELL)


def sampled(a):
    """Values whose dot product is the inner product on the cell."""
    return values(a, FREE, [X, X]).ravel() * np.sqrt(24) / X.size


def tangents():
    steps = ([X + 1e-20j * np.pi / 3, X], [X, X + 1e-20j * np.pi / 2])
    return np.column_stack([values(A, FREE, x).imag.ravel() * 1e20 * np.sqrt(24) / X.size for x in steps])


def test_the_lift_is_sigma_times_the_projection_on_the_tangents():
    W, T = np.column_stack([sampled(w.mid) for w in SLICE.lift(Fraction(1, 8))]), tangents()
    assert pytest.approx(np.eye(2) / 2, abs=1e-13) == W.T @ W and pytest.approx(T / 2) == W @ (W.T @ T)
    assert SLICE.strength(Fraction(1, 8)) == 0.5 and max(w.rad.max() for w in SLICE.basis) < 1e-13


def test_the_norm_of_a_projection():
    f, Q = random_series((4, 1), FREE, 1), np.linalg.qr(tangents())[0]
    assert float(SLICE.projected(Ball.exact(f))) == pytest.approx(np.linalg.norm(Q.T @ sampled(f)))
    assert SLICE.projected(Ball.exact(A)) < 1e-12


@pytest.mark.parametrize(("axis", "length"), [(0, 3), (1, 2)])
def test_the_weighted_norm(axis, length):
    weight = np.exp(abs(np.meshgrid(X, X, indexing="ij")[axis]).ravel() * length / np.pi / 2)
    true = np.linalg.norm(weight[:, None] * np.linalg.qr(tangents())[0])
    assert true < SLICE.weighted(axis, Fraction(1, 2)) < 2 * true


def test_a_wave_with_a_symmetry_has_no_lift():
    none = Slice.through(Ball.exact(A), CELL.as_even())
    assert not none.lift(Fraction(1)) and none.strength(Fraction(1)) == none.weighted(0, Fraction(1)) == 0
    assert none.projected(Ball.exact(A)) == 0
    none.check_crossing((0, 1), Fraction(10))


@pytest.mark.parametrize("terms", [{(1, 0): 1}, {(2, 2): 1, (1, 1): -1}], ids=["sin x", "cos(x + y)"])
def test_dependent_tangents_are_refused(terms):
    a = np.zeros((3, 3))
    for index, size in terms.items():
        a[index] = size
    with pytest.raises(NotProved, match="constant in some direction"):
        Slice.through(Ball.exact(a), CELL)


def test_the_crossing_fails_where_the_lemma_says():
    """ū = sin(πx/3) has e = cos(πx/3)/√3. The ball of radius 1 holds u = 0, so no larger radius may pass."""
    found = Slice.through(Ball.exact(np.array([0, 0.5, 0])), Problem.of(c=1, L=3, symmetry="none"))
    slope, inside = np.pi / np.sqrt(3), np.sqrt(6) * np.pi / 3
    faces = 2 * found.across(0)[0].sup[-1]
    assert 2 / np.sqrt(3) < faces < 1.3
    for lines, limit in (((), slope / inside), ((0,), slope / (inside + faces))):
        found.check_crossing(lines, Fraction(0.999 * limit))
        with pytest.raises(NotProved, match="cross the slice"):
            found.check_crossing(lines, Fraction(1.001 * limit))


def test_the_bounds_of_a_patch_hold_the_lift():
    patch = patch_at(SECH2, 1.5)
    e, u, (rate,), sigma = patch.estimates, patch.u, patch.rates, 4 * float(patch.gap)
    assert float(e.S) == pytest.approx(u.potential_bound + sigma)
    assert float(e.P[0]) == pytest.approx(
        float(u.weighted_bounds(0, rate)[0] + sigma * u.slice.weighted(0, rate))
    )
    assert e.beta > 1 + (u.potential_bound + sigma) / float(patch.gap) and u.symmetry == (NONE,)


def test_a_proof_and_its_audit_both_check_the_crossing(monkeypatch):
    patch, asked = patch_at(SECH2, 1.5), []
    monkeypatch.setattr(Slice, "check_crossing", lambda self, *x: asked.append(x))
    patch.confirm(radii := patch.conclude())
    assert asked == [((0,), radii.r_min)] * 2
