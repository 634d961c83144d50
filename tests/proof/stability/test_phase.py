"""Lemma 5 of the criteria: the quotient G(u)/u, and which waves are ground states."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from proof.spectral.proved import proved

import bridgewaves as bw
from bridgewaves.numerics.series import Series
from bridgewaves.problem.nonlinearity import Atom
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.stability.phase import is_ground_state, quotient


def approximation(equation, height):
    """It takes every value from 0 to the height."""
    cell = bw.Problem.of(equation=equation, q=[1])
    return Approximation(cell, np.array([height / 2, height / 4]), Sampling((2,), (4,), (Fraction(2),)))


def test_the_quotient_of_a_polynomial_is_exact():
    polynomial, error = quotient(approximation("u - u'' - u^3 + u^7/10", 2), arb(1e-30))
    assert polynomial.terms == ((Atom(power=2), -1), (Atom(power=6), Fraction(1, 10))) and error == 0


@pytest.mark.parametrize("height", [2, -2])
@pytest.mark.parametrize("loss", [0.3, 1e-3, 1e-9])
def test_the_error_of_the_taylor_polynomial_holds_and_is_sharp(height, loss):
    polynomial, error = quotient(approximation("u - u'' + sin(u)", height), arb(loss))
    worst = abs(polynomial(arb(height)) - (arb(height).sin() / height - 1))
    assert worst < error <= loss and error < 8 * worst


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
