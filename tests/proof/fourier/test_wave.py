from dataclasses import replace
from fractions import Fraction

import naive
import numpy as np
import pytest
from flint import arb
from proof.scenes import LINE, Scene
from proof.sections import Section, bridge

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures import aliasing, expansion
from bridgewaves.proof.fourier import power_series
from bridgewaves.proof.fourier.wave import Wave, approximate_inverse
from bridgewaves.proof.terms import Term, total
from bridgewaves.runtime.errors import NotProved

cases = pytest.mark.parametrize(
    ("seed", "order"), [*((seed, None) for seed in range(6)), (6, 2), (7, 3), (8, 2)]
)


def wave_with_parts(seed, order):
    """A wave by aliasing or by a power series, with the expansion and the inverse that its bounds use."""
    scene = Scene(seed)
    t, problem = scene.t, scene.problem
    a = scene.decaying(t.gal, 2.0 + 2 * scene.dimension) / 2
    if order:
        t = replace(t, order=order, fft=tuple(order * g + n + 1 for g, n in zip(t.gal, t.alias)))
        b = power_series.expand(Ball.exact(a), t)
    else:
        b = expansion.expand(problem.nonlinearity, Ball.exact(a), t.sampling, t.nu)
    return Wave(problem, a, t), b, approximate_inverse(problem.symbol, b.potential, scene.block, t)


@cases
def test_each_term_is_the_naive_one(seed, order):
    wave, b, inverse = wave_with_parts(seed, order)
    t, bounds, A = wave.truncation, wave.bounds(), naive.Operator(inverse)
    F = naive.Sequence(b.value, t.nu)
    for n in naive.modes(t.gal):
        F.mids[n] += naive.eigenvalue(A.symbol, n) * wave.coefficients[n]
    naive.assert_terms_tight(bounds.Y, naive.y_terms(A, F), slack=1e-10)
    naive.assert_terms_tight(bounds.Z, naive.z_terms(A, naive.Sequence(b.potential, t.nu), t), slack=1e-10)
    assert (bounds.Y[Term.REMAINDER] > 1e-5) == (bounds.Z[Term.REMAINDER] > 1e-5) == bool(order)

    if order:
        size = sum(naive.weight(t.nu, n) * abs(wave.coefficients[n]) for n in naive.modes(t.gal)).exp()
    else:
        exp = wave.problem.nonlinearity.derivative.derivative
        size = naive.Sequence(
            aliasing.enclose([exp], Ball.exact(wave.coefficients), t.sampling)[0], t.nu
        ).norm()
    for r in (arb(0), arb(1) / 2):
        naive.assert_tight(bounds.W(r), A.norm() * size * r.exp())


@cases
def test_the_bounds_exceed_the_norms_of_a_large_section(seed, order):
    wave, _, inverse = wave_with_parts(seed, order)
    bounds, section, symbol = wave.bounds(), Section(inverse.nu), inverse.symbol
    A, a = section.A(inverse), section.vector(wave.coefficients)
    DF = section.DF(symbol, np.expm1, a)
    assert section.norm(A @ section.F(symbol, bridge, a)) <= total(bounds.Y)
    assert section.defect(A, DF) <= total(bounds.Z)
    for mode in (0, 1):
        w = (np.arange(a.size) == mode) / section.weights / 2
        assert section.operator_norm(A @ (section.DF(symbol, np.expm1, a + w) - DF)) <= bounds.W(arb(0.5)) / 2


BRIDGE = Problem.of(c="1.1", q=["0.45"])
A_BAR = np.full(5, 0.01)


@pytest.mark.parametrize(
    ("problem", "a", "hypothesis"),
    [
        (BRIDGE.at(Fraction(1), Fraction(2)), A_BAR, "range of c comes with pieces"),
        (Problem.of(c=1, q=[1, 1]), A_BAR, "dimension of q"),
        (BRIDGE, A_BAR[:4], "fill the box gal"),
        (BRIDGE, A_BAR[:, None], "fill the box gal"),
        (BRIDGE, A_BAR * np.nan, "finite"),
        (BRIDGE, A_BAR * np.inf, "finite"),
    ],
)
def test_a_malformed_wave_is_refused(problem, a, hypothesis):
    with pytest.raises(NotProved, match=hypothesis):
        Wave(problem, a, LINE)


@pytest.mark.parametrize("step", [Wave.check_hypotheses, Wave.bounds])
@pytest.mark.parametrize(
    ("problem", "t", "hypothesis"),
    [
        (Problem.of(c="1.5", q=["0.05"]), LINE, "λ is positive outside the box"),
        (
            Problem.of(equation="D1^2 u + sin(u)", q=["0.6"]),
            replace(LINE, order=3),
            "series proof is about exp",
        ),
    ],
)
def test_a_hypothesis_on_the_equation_is_checked(step, problem, t, hypothesis):
    with pytest.raises(NotProved, match=hypothesis):
        step(Wave(problem, A_BAR, t))


def test_an_empty_block_is_refused():
    with pytest.raises(NotProved, match="block has a mode"):
        Wave(BRIDGE, A_BAR, replace(LINE, cutoff=Fraction(0))).bounds()


def test_an_overflow_is_refused():
    with pytest.raises(NotProved, match="overflowed"):
        Wave(BRIDGE, A_BAR * 1e5, LINE).bounds()
