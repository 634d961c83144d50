"""Lemma 4 of the criteria: where an equation is isotropic, and when a wave is proved not to be."""

from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.fft
from flint import arb

import bridgewaves as bw
from bridgewaves.balls.ball import Ball
from bridgewaves.proof.stability import rotations
from bridgewaves.proof.stability.rotations import isotropic_planes, turns

INF = "inf"


@pytest.mark.parametrize(
    ("operator", "options", "planes"),
    [
        ("(1 + Laplacian)^2", {"L": [INF, INF]}, [(0, 1)]),
        ("Laplacian", {"L": [INF, INF, INF]}, [(0, 1), (0, 2), (1, 2)]),
        ("Laplacian", {"L": [INF, 9, INF]}, [(0, 2)]),
        ("Laplacian", {"L": [9, 9]}, []),
        ("Laplacian", {"L": [INF, INF, INF], "symmetry": "odd none even"}, [(0, 2)]),
        ("Laplacian^2 + c^2 D1^2", {"L": [INF, INF, INF], "c": 1}, [(1, 2)]),
        ("D1^4 + D2^4", {"L": [INF, INF]}, []),
        ("D1^4 + 3 D1^2 D2^2 + D2^4", {"L": [INF, INF]}, []),
        ("D1^2 + 2 D2^2", {"L": [INF, INF]}, []),
        ("Laplacian^2 + D1^2 D3^2", {"L": [INF, INF, INF]}, []),
        ("mu D1^2 + D2^2", {"L": [INF, INF], "set": {"mu": (1, 2)}}, []),
        ("mu D1^2 + D2^2", {"L": [INF, INF], "set": {"mu": (0.5, 1)}}, []),
    ],
)
def test_the_isotropic_planes(operator, options, planes):
    assert isotropic_planes(bw.Problem.of(equation=f"({operator}) u + u^3", **options)) == planes


def coefficients(f):
    """On the window 8 × 10."""
    x, y = np.ix_(np.linspace(0, 8, 49), np.linspace(0, 10, 61))
    return scipy.fft.idctn(f(x, y) * np.exp(-(x * x + y * y)), 1)[:32, :40]


def patch_of(*family, equation="Laplacian u - u + u^3"):
    problem = bw.Problem.of(equation=equation, L=[INF, INF])
    cell = bw.Problem.of(equation=equation, L=[8, 10])
    u = SimpleNamespace(cell=cell, symmetry=cell.symmetry)
    window = [q.dual() for q in cell.q]
    return SimpleNamespace(problem=problem, u=u, window=window, families=[Ball.exact(np.stack(family, -1))])


def passes(patch, radius):
    return turns(patch, SimpleNamespace(r_min=Fraction(radius)), (0, 1))


ROUND, SQUARE = coefficients(lambda x, y: 1 + x * x + y * y), coefficients(lambda x, y: (x * y) ** 2)
RADII = 8 * np.arange(1, 33) / 33
DIFFERENCE = ((12 / 25) ** 2 * RADII**4 * np.exp(-(RADII**2))).max()


def test_a_radial_wave_never_turns():
    assert not passes(patch_of(ROUND), 1e-12)


def test_two_values_must_differ_by_twice_the_radius():
    for patch in (patch_of(ROUND + SQUARE), patch_of(ROUND - SQUARE)):
        assert passes(patch, 0.499 * DIFFERENCE) and not passes(patch, 0.501 * DIFFERENCE)


def test_on_a_piece_they_differ_at_every_value():
    """With the factor γ = 2, the square part is 1 − τ/2, or 1 − τ."""
    shrinking = patch_of(ROUND + SQUARE, -SQUARE / 4)
    assert passes(shrinking, 0.249 * DIFFERENCE) and not passes(shrinking, 0.251 * DIFFERENCE)
    assert not passes(patch_of(ROUND + SQUARE, -SQUARE / 2), 1e-12)


def test_no_wave_turns_unless_its_equation_is_isotropic():
    assert not passes(patch_of(SQUARE, equation="u_xx + 2 u_yy - u + u^3"), 1e-12)


def test_balls_that_touch_may_hold_one_value(monkeypatch):
    monkeypatch.setattr(rotations, "difference_at", lambda *_: arb(1))
    assert passes(patch_of(ROUND), 0.49) and not passes(patch_of(ROUND), 0.5)
