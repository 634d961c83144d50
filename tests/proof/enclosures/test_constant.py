"""Appendix B: the bound on C."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from flint import arb
from hypothesis import given
from strategies import (
    apply_complex,
    box,
    each_dimension,
    float_weights,
    generators,
    nonlinearities,
    on_torus,
    rates,
    series,
)

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.nonlinearity import Atom, Nonlinearity
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.enclosures.contour import contour_constants


def documented(f, a, nu_bar, mesh):
    """The formula of docs/mathematics/periodic.md, on the whole torus in complex floating point."""
    d, z = a.ndim, on_torus(a, mesh, np.log(np.array(nu_bar, float)))
    bending = sum((np.pi * n / m) ** 2 / 8 for n, m in zip(np.indices(a.shape), mesh))
    delta = (abs(a) * float_weights(nu_bar, a.shape) * bending).sum()
    corners = np.array([np.roll(z, shift, range(d)) for shift in product((0, -1), repeat=d)])
    high, low, imag = (
        corners.real.max(0) + delta,
        corners.real.min(0) - delta,
        abs(corners.imag).max(0) + delta,
    )
    modulus = np.maximum(abs(high), abs(low)) + imag

    def termwise(g, high, low):
        def exp(rate, x):
            return np.exp(np.ceil(32 * float(rate) * x) / 32)

        return sum(
            abs(float(k)) * modulus**t.power * exp(t.rate, high if t.rate > 0 else low) * exp(t.turn, imag)
            for t, k in g.exponential_sum
        )

    second = termwise(f.derivative.derivative, np.maximum(high, 0), np.minimum(low, 0))
    taylor = abs(float(f.at_zero)) + abs(float(f.derivative.at_zero)) * modulus + modulus**2 / 2 * second
    return np.minimum(termwise(f, high, low), taylor).mean()


@each_dimension
@given(generators, nonlinearities)
def test_the_bound_exceeds_the_integral_and_is_the_documented_one(d, random, G):
    a, nu_bar = series(random, box(random, d, 1, 3), random.choice([0.1, 1.5])), rates(random, d)
    mesh, functions = box(random, d, 2, 9), [G, G.derivative]
    bounds = contour_constants(functions, [Ball.exact(a)], Sampling((0,) * d, mesh, nu_bar))
    z = on_torus(a, [48 // d] * d, np.log(np.array(nu_bar, float)))
    for f, bound in zip(functions, bounds):
        assert abs(apply_complex(f, z)).mean() <= float(bound)
        formula = documented(f, a, nu_bar, mesh)  # a rate times 0 may step to the next table entry, 1/32 on
        assert formula * (1 - 1e-9) <= float(bound) <= formula * 1.04


def test_a_fine_mesh_nearly_gives_the_integral():
    exp = Nonlinearity.of([(Atom(rate=Fraction(1)), Fraction(1))])
    (bound,) = contour_constants(
        [exp], [Ball.exact(np.array([0, 1.0]))], Sampling((0,), (400,), (Fraction(2),))
    )
    assert float(bound) == pytest.approx(1.025 * float(arb(2.5).bessel_i(0)), rel=0.02)


@pytest.mark.parametrize(("rate", "mid"), [(1, -0.5), (-1, 0.5)])
def test_taylors_formula_takes_the_second_derivative_all_the_way_to_zero(rate, mid):
    """For u > 0, exp(−u) − 1 + u exceeds u²/2 · exp(−u)."""
    terms = {Atom(rate=Fraction(rate)): 1, Atom(): -1, Atom(power=1): -rate}
    f, sampling = Nonlinearity.of(terms.items()), Sampling((0,), (1,), (Fraction(2),))
    (bound,) = contour_constants([f], [Ball.exact(np.array([mid]))], sampling)
    assert f(arb(mid)) <= bound < 0.13


@pytest.mark.parametrize("rate", [1, -1])
def test_the_bound_holds_for_every_series_in_a_ball(rate):
    f = Nonlinearity.of([(Atom(rate=Fraction(rate)), Fraction(1))])
    (bound,) = contour_constants([f], [Ball.within(np.ones(1))], Sampling((0,), (1,), (Fraction(2),)))
    assert arb(1).exp() <= bound < 2.9


def test_the_radius_counts_in_the_imaginary_part():
    f, a = Nonlinearity.of([(Atom(turn=Fraction(1)), Fraction(1))]), np.array([0, 1.0])
    (bound,) = contour_constants([f], [Ball.within(a)], Sampling((0,), (50,), (Fraction(2),)))
    assert abs(np.cos(on_torus(a, [50], [np.log(2)]))).mean() <= float(bound) < 5
