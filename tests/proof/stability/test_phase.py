"""Lemma 5 of the criteria: the quotient G(u)/u, and which waves are ground states."""

from fractions import Fraction

import numpy as np
import pytest
from equations import function
from flint import arb
from proof.spectral.proved import proved

import bridgewaves as bw
from bridgewaves.numerics.series import Series
from bridgewaves.problem.analytic.evaluation import OutsideDomain
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.stability.phase import height, is_ground_state, quotient, simpson_mean


@pytest.mark.parametrize(
    ("G", "expected"), [("u^7/10 - u^3", "u^6/10 - u^2"), ("u^3/(1 + u^2)", "u^2/(1 + u^2)")]
)
def test_a_factor_is_cancelled_exactly(G, expected):
    assert quotient(function(G), Fraction(2), arb(1e-30)) == (function(expected), 0)


@pytest.mark.parametrize(
    ("G", "excess"), [("sin(u)", 2), ("sinh(u) - u", 2.5), ("tanh(u)", 1e5), ("atan(u)", 1e5)]
)
@pytest.mark.parametrize("loss", [0.3, 1e-3, 1e-30])
def test_the_error_of_the_quadrature_holds(G, excess, loss):
    """On a torus G′(0) need not be 0."""
    G, s = function(G), arb(1.5)
    mean, error = quotient(G, Fraction(3, 2), arb(loss))
    worst = abs(mean(s) - G(s) / s)
    assert worst < error < excess * worst and error < max(loss, 1e-5) and mean.is_even


def test_the_quadrature_keeps_the_domain_between_zero_and_its_argument():
    with pytest.raises(OutsideDomain):
        simpson_mean(function("(u - 1)/(u - 1)"), 1)(arb(2))


@pytest.mark.parametrize("sign", [1, -1])
def test_the_height_is_that_of_the_further_end(sign):
    cell = bw.Problem.of(equation="u - u'' + u^3", q=[1])
    u = Approximation(cell, np.array([sign, 1.0]), Sampling((2,), (4,), (Fraction(2),)))
    assert 3 <= height(u) < 3.01


def test_a_positive_soliton_is_a_ground_state():
    (patch,) = proved("cubic").proof.parts
    assert is_ground_state(patch, proved("cubic").radii)


@pytest.mark.parametrize(
    ("equation", "options", "guess", "negative"),
    [
        ("u'' - u + u^3", {"L": [3]}, "2*cos(pi*x/3)", 1),
        ("u'''' + 1.69 u'' + u - u^3", {"L": [20], "symmetry": "odd"}, "0.8*sin(0.92*x)*sech(0.3*x)", 0),
    ],
)
def test_a_wave_that_changes_sign_against_a_dense_matrix(equation, options, guess, negative):
    certificate = bw.prove(bw.Problem.of(equation=equation, **options), guess=guess, flow="nls")
    wave, n = Series.stored(certificate), 128
    x, xi = wave.lengths[0] * np.arange(n) * 2 / n, np.fft.fftfreq(n, 1 / n) * np.pi / wave.lengths[0]
    symbol = sum(float(k) * xi ** (2 * e) for (e,), k in wave.cell.symbol.terms)
    linear = np.fft.ifft(symbol[:, None] * np.fft.fft(np.eye(n), axis=0), axis=0).real
    assert (np.linalg.eigvalsh(linear - np.diag(wave.along(x) ** 2)) < -1e-4).sum() == negative
    claims = certificate.stability
    assert claims.facts.ground == (not negative) and claims.verdict == (
        "undecided" if negative else "unstable"
    )
    assert not negative or "ground state" in claims.reason
