"""Theorem A's constants, on made-up data for which each one shows."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb
from ledger import assert_directed
from proof.spectral.systems import SOLITON, approximation

from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.spectral import solution
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.estimates import SmallWindow, inverse_bound
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.runtime.errors import NotProved

ONE = Fraction(1)
LINE, CELL = Problem.of(c=1, L=["inf"]), Problem.of(c=1, L=[4])
U = Approximation(CELL, np.array([0.1, 0.05]), Sampling((3,), (4,), (Fraction(2),)))
PATCH = Patch(LINE, U, (ONE / 4,), (3,), Fraction(9), ONE)


def test_the_limits_of_a_patch():
    replace(PATCH, rates=(Fraction(10**7),))
    with pytest.raises(NotProved, match="dimension of q"):
        replace(PATCH, rates=(ONE, ONE), jac=(3, 3))


def test_the_bound_on_the_inverse():
    """β₀ = 4 and δ = 7/32 give 4 · 39/32 / (1/8)."""
    assert inverse_bound(arb(4), arb(7) / 32) == 39
    with pytest.raises(SmallWindow):
        inverse_bound(arb(4), arb(1) / 4)


@pytest.mark.parametrize(
    ("options", "cutoff", "hypothesis"),
    [
        ({"c": (1, 1.1)}, None, "a branch or"),
        ({"c": 1, "symmetry": "none"}, None, "on a slice has a cutoff"),
        ({"equation": "u'' - u + u v; v'' - v + u^2", "unknowns": ["u", "v"]}, ONE, "only one self-adjoint"),
    ],
)
def test_each_way_to_bound_the_inverse_has_its_problems(options, cutoff, hypothesis):
    problem = Problem.of(L=[4], **options)
    axes = 1 + problem.is_branch
    sampling = Sampling((4,) * axes, (5,) * axes, (Fraction(2),) * axes)
    u = Approximation.of(problem, np.ones((problem.components, *[3] * axes)), sampling)
    with pytest.raises(NotProved, match=hypothesis):
        Patch(problem, u, (Fraction(0),), (3,), cutoff, ONE)


def test_a_value_beyond_the_window_takes_the_upper_end_of_its_tail():
    radii = SimpleNamespace(edge=(Fraction(2),), kappa=ONE, r=Fraction(0))
    assert solution.value(PATCH, radii, U.series, [arb(8, 4)]).contains(1)


def whole(*amplitudes):
    """Made-up solutions within 1/4 of constants, and within 1/8 of them at the centre of the window."""
    patches = [replace(PATCH, u=replace(U, coefficients=np.array([x, 0]))) for x in amplitudes]
    bounds = SimpleNamespace(interior_error=ONE / 8, edge=(Fraction(0),))
    return solution.WholeSolution.of(patches, SimpleNamespace(r_min=ONE / 4, of_piece=lambda _: bounds))


def test_the_values_of_all_pieces_are_enclosed():
    low, high = whole(1.0, 3.0).values({0: Fraction(0)})
    assert 0.874 < low <= 0.875 and 3.125 <= high < 3.126


def test_the_error_at_a_point_is_rounded_up():
    assert_directed(lambda: whole(1.0).values({0: Fraction(0)})[1], solution)


def test_the_count_on_a_slice_allows_for_the_translation():
    """𝓛 + V of the soliton has one negative eigenvalue, and the lift hides that of its translation."""
    problem = Problem.of(equation="u'' - u + u^3", L=[8], symmetry="none")
    u = approximation(problem, SOLITON[:1], 24)
    assert Patch(problem, u, (Fraction(0),), (24,), Fraction(90), ONE / 4).estimates.count == (1, 2)
