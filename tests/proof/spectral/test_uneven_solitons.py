"""Theorem N against closed forms: the exact solution, at the translate that the slice picks, is in every enclosure."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from any_class import circle, coefficients
from flint import arb
from proof.spectral.closed_forms import SECH, SECH2, SECH4, TROUGH
from proof.spectral.off_centre import on_the_slice, patch_at, with_coefficients
from scipy.optimize import brentq
from scipy.special import ellipj, ellipk

from bridgewaves import NotProved, Problem
from bridgewaves.balls.basis import EVEN, NONE, ODD, shape_in
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.patch import NoGap, Patch
from bridgewaves.proof.spectral.solution import WholeSolution, value
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.proof.stability.index import counts
from bridgewaves.proof.stability.theta import theta_by_span

F = Fraction


def assert_encloses(patch, radii, f, points):
    """f is exact to 1e-13, and every radius here is far larger."""
    for x in points:
        assert value(patch, radii, patch.u.series, [arb(x)]).contains(f(x)), x


def assert_on_slice(patch, soliton, centre):
    radii, length = patch.conclude(), float(patch.window[0])
    s, solution = on_the_slice(patch, soliton.sampled, centre), WholeSolution.of([patch], radii)
    points = np.r_[np.linspace(-1.5, 1.5, 25) * length, s + np.linspace(-3, 3, 13)]
    assert_encloses(patch, radii, lambda x: soliton.sampled(x - s), points)
    for (low, high), true in zip((solution.minimum(), solution.maximum()), soliton.ends):
        assert low <= float(true) <= high
    low, high = solution.values({0: F(-1, 10)})
    assert low < soliton.sampled(-length / 10 - s) < high
    assert not solution.is_asymmetric(0, (F(0),))
    return radii, s


@pytest.mark.parametrize(
    ("soliton", "centre", "length", "gal"),
    [(SECH2, 3.3, 20, 24), (TROUGH, -2.1, 14, 18), (SECH, 1.7, 16, 44), (SECH4, -0.9, 10, 18)],
    ids=["sech2", "-sech2", "sech", "sech4"],
)
def test_a_coarse_truncation(soliton, centre, length, gal):
    radii, _ = assert_on_slice(patch_at(soliton, centre, length, gal), soliton, centre)
    assert 1e-5 < radii.r_min < 0.03


@pytest.mark.parametrize("centre", [-4.0, 2.5])
def test_a_lopsided_error_moves_the_slice(centre):
    def error(x):
        return 3e-4 * (x - centre) * np.exp(-((x - centre - 0.5) ** 2))

    patch = patch_at(SECH2, centre, 22, 70, error)
    radii, s = assert_on_slice(patch, SECH2, centre)
    assert abs(s - centre) > 1e-4 and radii.r_min < 5e-3


def test_another_translate_is_outside_the_enclosure():
    patch = patch_at(SECH2, 2.5, 24, 60)
    radii, s = assert_on_slice(patch, SECH2, 2.5)
    flank = value(patch, radii, patch.u.series, [arb(s + 1.3)])
    assert radii.r_min < 1e-6 and not flank.contains(SECH2.sampled(1.3 + 2e-6))


@pytest.mark.parametrize(("soliton", "flow", "exact"), [(SECH2, "kdv", 4.5), (SECH, "nls", 0.5)])
def test_the_index_and_theta(soliton, flow, exact):
    """θ is the derivative of ‖u‖²/2 by the constant term ω of the symbol: of 3 ω^1.5, and of ω^0.5."""
    patch = patch_at(soliton, -1.9, 18, 60)
    radii = patch.conclude()
    assert counts(patch, radii, [(NONE,)]) == {(NONE,): (1, 2)}
    found = theta_by_span(patch, radii, Flow.of(flow, patch.problem))(())
    assert found.contains(exact) and found.rad() < 0.01


def test_the_lift_does_not_hide_another_eigenvalue():
    """The soliton's next eigenvalue is 3/4."""
    with pytest.raises(NoGap):
        replace(patch_at(SECH2, 1.0), gap=F(4, 5)).conclude()


def cnoidal(x):
    """The odd solution of −u″ + u = 2u³ that has the half period 4."""
    m = brentq(lambda m: 2 * ellipk(m) * np.sqrt(2 * m - 1) - 4, 0.5, 1 - 1e-9, xtol=1e-16)
    b = 1 / np.sqrt(2 * m - 1)
    return np.sqrt(m) * b * ellipj(b * (x - 2), m)[1]


def on_a_circle(kind, centre, gal):
    problem = Problem.of(equation=SECH.equation, L=4, symmetry=kind)
    a = coefficients(
        cnoidal(circle(128) * 4 / np.pi - centre), shape_in([gal], problem.symmetry), problem.symmetry
    )
    u = Approximation(problem, a, Sampling((60,), (70,), (F(3, 2),)))
    return Patch(problem, u, (F(0),), (30,), F(10**6), F(1, 5))


@pytest.mark.parametrize(("kind", "centre"), [("odd", 0), ("none", 0), ("none", 1.234)])
def test_a_cnoidal_wave(kind, centre):
    patch = on_a_circle(kind, centre, 13)
    radii = patch.conclude()
    assert 1e-6 < radii.r_min < 0.01
    assert_encloses(patch, radii, lambda x: cnoidal(x - centre), np.linspace(-9, 9, 37))
    solution = WholeSolution.of([patch], radii)
    assert solution.minimum()[0] < -cnoidal(2) < solution.minimum()[1]
    assert solution.maximum()[0] < cnoidal(2) < solution.maximum()[1]


def test_the_counts_of_an_odd_wave_add_up_to_those_without_symmetry():
    """By Sturm's theorem ∂u, with its two zeros, is the second or third eigenfunction. It is even."""
    odd, free = on_a_circle("odd", 0, 25), on_a_circle("none", 0.7, 25)
    assert counts(odd, odd.conclude(), [(EVEN,), (ODD,)]) == {(EVEN,): (1, 2), (ODD,): (1, 1)}
    assert counts(free, free.conclude(), [(NONE,)]) == {(NONE,): (2, 3)}


def test_coefficients_that_do_not_fit_the_class():
    odd, free = on_a_circle("odd", 0, 13), on_a_circle("none", 0, 13)
    with pytest.raises(NotProved, match="n = 0 along an odd axis"):
        with_coefficients(odd, odd.coefficients + 1e-30)
    with pytest.raises(NotProved, match="fill a box"):
        with_coefficients(free, free.coefficients[:-1])
