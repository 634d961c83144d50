"""Newton's method on systems, backgrounds, unknown parameters and folds, against closed forms."""

from fractions import Fraction

import numpy as np
import pytest

import bridgewaves as bw
from bridgewaves.numerics.curve import Point
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import Frequency
from bridgewaves.search.curves import trace
from bridgewaves.search.folds import beside_fold, guess_at_fold, nearest_fold
from bridgewaves.search.guesses import from_function
from bridgewaves.search.newton import NotFound, resolved

X = np.linspace(0, 4, 9)


def sech(x):
    return 1 / np.cosh(x)


def solution(problem, guess, window=25):
    cell = problem.on([Frequency.parse(str(window))]) if problem.unbounded else problem
    return resolved(from_function(cell, guess), 1e-9, deflate=False)


def pair():
    """u = b + √(2μ) sech(√μ x), on the background b = μ, and v = 3 (u − b)."""
    equations = ["u'' - mu (u - mu) + (u - mu)^2 v/3", "v'' - 3 mu (u - mu) - v + 3 (u - mu) + v^3/9"]
    problem = bw.Problem.of(equation=equations, unknowns="u v", set={"mu": 1}, L="inf", background=[1, 0])
    return solution(problem.along("mu"), lambda x: (1 + 1.3 * sech(x), 4 * sech(x)))


def test_a_system_on_a_background_in_any_scales():
    wave = pair()
    scaled = wave.cell.normalized(scales=[Fraction(1, 8), 4], equation_scales=[64, Fraction(1, 2)])
    for each in (wave, resolved(wave.normalized(scaled).resized((40,)), 1e-9)):
        assert each.unknown(0).along(X) == pytest.approx(1 + 2**0.5 * sech(X), abs=1e-7)
        assert each.unknown(1).along(X) == pytest.approx(3 * 2**0.5 * sech(X), abs=1e-7)


def test_the_background_moves_along_a_curve():
    curve = trace(Point(pair(), (0,)), 1.05)
    assert curve.end.value == 1.05 and curve.end.problem.unbounded == (0,)
    for point in curve.points:
        height = np.sqrt(2 * point.value)
        assert point.origin == pytest.approx([point.value + height, 3 * height], rel=1e-6)


def pulse(**parameters):
    """The energy falls at the rate (c − a) u′², so a pulse needs c = a. It is then the soliton."""
    problem = bw.Problem.of(equation="u'' + (c - a) u' - u + u^3", L="inf", **parameters).solving(["c"])
    return solution(problem.along("a"), lambda x: 1.5 * sech(x - 0.3))


def test_an_unknown_speed_is_found_and_follows_another_parameter():
    wave = pulse(c=0.4, set={"a": 0.5})
    assert float(wave.cell.speeds[0]) == pytest.approx(0.5, abs=1e-9)
    assert wave.energies.sum() == pytest.approx(4, abs=1e-7)
    assert float(trace(Point(wave, (0,)), 0.52).end.problem.speeds[0]) == pytest.approx(0.52, abs=1e-7)


def test_a_symbol_that_is_singular_on_a_mode_of_a_torus():
    """v″ has no inverse on constants. The wave has v = −u and u″ + u − u³ = 0, whose energy gives its period."""
    problem = bw.Problem.of(
        equation="u'' + u + v^3; v'' - u + u^3 - (u + v)^2 u^2 + u^2 (u + v)", unknowns="u v", q=0.9
    )
    wave = solution(problem, lambda x: (0.5 * np.cos(0.9 * x), -0.45 * np.cos(0.9 * x)))
    height, angles = wave.unknown(0).origin, (np.arange(50) + 0.5) * np.pi / 50
    assert np.mean((1 - height**2 * (1 + np.cos(angles) ** 2) / 2) ** -0.5) == pytest.approx(1 / 0.9)


def test_a_wave_that_leaves_the_domain_is_refused_with_the_reason():
    for term, needs in (("u^2/(1 + u)", "!= 0"), ("u log(1 + u)", "> 0")):
        with pytest.raises(NotFound, match=f"leaves the domain.*u \\+ 1 {needs}"):
            solution(bw.Problem.of(equation=f"u'' - u - {term}", L=10), lambda x: -2 * sech(x))


def constant(mu, u=2.2):
    """The constants u = 2 ± √(μ − 1) meet in a fold at μ = 1."""
    problem = bw.Problem.of(equation="-u'' + (u - 2)^2 - mu + 1", set={"mu": mu}, q=5).along("mu")
    return solution(problem, lambda x: u + 0 * x)


@pytest.mark.parametrize("start", [1.02, 0.9])
def test_a_fold_is_found_from_either_side(start):
    fold = nearest_fold(constant(1.02), start, ())
    assert fold.cell.fold == "mu" and len(fold.components) == 2
    assert (float(fold.cell.values[0]), fold.unknown(0).origin) == pytest.approx((1, 2), abs=1e-9)


def test_a_start_that_all_but_lies_at_the_fold_finds_that_fold():
    offset = 1e-10
    wave = constant(1 + offset, 2 + offset**0.5)
    assert float(nearest_fold(wave, 1 + offset, ()).cell.values[0]) == pytest.approx(1, abs=1e-8)


def test_a_wave_just_beyond_a_fold_is_a_guess_at_it():
    wave = constant(1.0001, 2.01)
    beyond = Series(wave.components, wave.cell.at(Fraction("0.9999")))
    fold = resolved(guess_at_fold(beyond, "mu"), 1e-10, deflate=False)
    assert (float(fold.cell.values[0]), fold.unknown(0).origin) == pytest.approx((1, 2), abs=1e-9)


def test_beside_a_fold_the_waves_lie_on_one_side():
    fold = Point.of(nearest_fold(constant(1.02), 0.9, ()), ())
    assert beside_fold(fold, 1.01).origin == pytest.approx(2.1)
    with pytest.raises(NotFound, match="have larger mu, not 0.99"):
        beside_fold(fold, 0.99)


@pytest.mark.slow
def test_a_pitchfork_is_not_taken_for_a_fold():
    problem = bw.Problem.of(equation="u'' + mu u - u^3", set={"mu": 1.05}, q=1, symmetry="odd").along("mu")
    with pytest.raises(bw.NotProved, match="no fold was found.*bifurcation.*without --fold"):
        nearest_fold(solution(problem, lambda x: 0.3 * np.sin(x)), 1.05, ())


@pytest.mark.slow
def test_a_fold_with_an_unknown_speed():
    """A pulse needs (c − 1)² = a − 1, so its speed has a fold at a = c = 1."""
    problem = bw.Problem.of(
        equation="u'' + ((c - 1)^2 - a + 1) u' - c u + u^3", c=1.2, set={"a": 1.04}, L="inf"
    )
    fold = nearest_fold(solution(problem.solving(["c"]).along("a"), lambda x: 1.5 * sech(x)), 1.04, (0,))
    assert [float(fold.cell.parameters[name][0]) for name in "ac"] == pytest.approx([1, 1], abs=1e-6)
