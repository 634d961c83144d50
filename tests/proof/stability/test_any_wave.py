"""Indices and verdicts on a background, for analytic terms, and on a torus whose symbol is not positive."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

import bridgewaves as bw
from bridgewaves.numerics.series import Series

slow = pytest.mark.slow


def proved(equation, guess, flow, **problem):
    wave = bw.prove(bw.Problem.of(equation=equation, **problem), guess=guess, flow=flow)
    assert bw.audit(wave)
    return wave


def on_a_circle(wave, symbol, potential, n=96):
    """Dense matrices of symbol(ξ) + potential(u) and of ∂₁, and the values of u."""
    length = float(wave.problem.window[0])
    x, xi = length * (np.arange(n) * 2 / n - 1), np.fft.fftfreq(n, 1 / n) * np.pi / length
    u = Series.stored(wave).along(x)
    H, D = (
        np.fft.ifft(s[:, None] * np.fft.fft(np.eye(n), axis=0), axis=0).real for s in (symbol(xi), 1j * xi)
    )
    return H + np.diag(potential(u)), D, u


def negative(H):
    return int((np.linalg.eigvalsh(H) < -1e-4).sum())


def test_theta_on_a_background_is_that_of_the_difference():
    """u = 1 − (3/2) sech²(x/2), and with the speed c the mass of u − 1 is 6 c^(3/2)."""
    claims = proved("u'' + u - u^2", "1 - 1.5*sech(x/2)^2", "kdv", L=["inf"], background=1).stability
    assert (claims.verdict, claims.morse_index) == ("stable", 1) and claims.theta[0] < 4.5 < claims.theta[1]


def test_a_pole_that_the_wave_never_meets_leaves_only_spectral_stability():
    wave = proved("u'' - u + 2 u^2/(1 + u)", "2*sech(x/2)^2", "kdv", L=["inf"])
    assert wave.stability.verdict == "spectrally stable" and "orbitally" not in wave.statement


@pytest.mark.parametrize(
    ("term", "primitive"),
    [
        ("u^3/(1 + 0.3 u^2)", lambda u: u * u / 0.6 - np.log1p(0.3 * u * u) / 0.18),
        pytest.param("3 (u - tanh(u))", lambda u: 1.5 * u * u - 3 * np.log(np.cosh(u)), marks=slow),
    ],
)
def test_a_saturable_soliton_against_its_first_integral(term, primitive):
    """Its height exceeds the radius of convergence of the term at 0, or is near it."""

    def half_mass(mu):
        top = brentq(lambda u: mu * u * u - 2 * primitive(u), 0.5, 9, xtol=1e-14)

        def integrand(t):
            u = top * np.sin(t)
            return u * u * top * np.cos(t) / np.sqrt(mu * u * u - 2 * primitive(u))

        return quad(integrand, 0, np.pi / 2)[0]

    claims = proved(f"u'' - u + {term}", "2*sech(x)", "nls", L=["inf"]).stability
    assert claims.verdict == "stable"
    assert claims.theta == pytest.approx([(half_mass(1.001) - half_mass(0.999)) / 0.002] * 2, rel=1e-4)


def test_the_cell_of_allen_cahn_is_unstable_on_its_torus():
    guess = "0.6*sin(pi*x/5)*sin(pi*y/5)"
    claims = proved("Laplacian u + u - u^3", guess, "gradient", L=[5, 5], symmetry="odd odd").stability
    assert (claims.morse_index, claims.verdict) == (6, "unstable")


@pytest.mark.parametrize(("periods", "k", "verdict"), [(1, 1, "stable"), (5, 1.25, "unstable")])
def test_rolls_of_swift_hohenberg_above_the_threshold(periods, k, verdict):
    """Far from the wave number 1, several rolls have the Eckhaus instability."""
    wave = proved("(1 + D1^2)^2 u - 0.5 u + u^3", f"0.6*cos({k}*x)", "gradient", q=[k / periods])
    H = on_a_circle(wave, lambda xi: (1 - xi**2) ** 2 - 0.5, lambda u: 3 * u * u)[0]
    assert (wave.stability.morse_index, wave.stability.verdict) == (negative(H), verdict)


@slow
@pytest.mark.parametrize(
    ("equation", "guess", "length", "quotient", "is_ground"),
    [
        ("u'' + u - u^3", "0.8*cos(pi*x/5)", 5, lambda u: u * u - 1, False),
        ("u'''' + 2 u'' + 1/2 * u + u^3", "0.8*cos(x)", "pi", lambda u: 0.5 + u * u, None),
        (
            "u'' - u + u^3/(1 + 0.1 u^2)",
            "1 + 0.5*cos(pi*x/3)",
            3,
            lambda u: 1 - u * u / (1 + 0.1 * u * u),
            True,
        ),
    ],
)
def test_a_ground_state_on_a_circle_against_a_dense_matrix(equation, guess, length, quotient, is_ground):
    wave = proved(equation, guess, "nls", L=[length])
    symbol = (lambda xi: xi**4 - 2 * xi**2) if is_ground is None else np.square
    assert wave.stability.facts.ground == (negative(on_a_circle(wave, symbol, quotient)[0]) == 0)
    assert wave.stability.facts.ground == bool(is_ground)


@slow
@pytest.mark.parametrize("length", [5, 10])
def test_the_bridge_on_a_circle_beyond_the_speed_of_its_solitary_waves(length, c=1.5):
    wave = proved("suspension-bridge", "-1 + 1.5*cos(pi*x/5)", "beam", c=c, L=[length])
    H, D, u = on_a_circle(wave, lambda xi: xi**4 - c * c * xi**2, np.exp)
    v, step = D @ D @ u, 2 * length / len(u)
    theta = step * (u @ v - 4 * c * c * v @ np.linalg.lstsq(H, v, 1e-9)[0])
    growth = np.linalg.eigvals(np.block([[0 * H, np.eye(len(H))], [-H, 2 * c * D]])).real.max()
    claims = wave.stability
    assert claims.morse_index == negative(H) and claims.theta[0] < theta < claims.theta[1]
    assert claims.verdict == "unstable" and claims.eigenvalue[0][0] < growth < claims.eigenvalue[0][1]


@slow
def test_a_wave_on_which_the_term_is_not_analytic_down_to_zero_is_no_ground_state():
    claims = proved("u'' + u log(u^2)", "1 + 0.5*cos(pi*x/2.5)", "nls", L=[2.5]).stability
    assert (claims.morse_index, claims.verdict) == (1, "undecided") and "ground state" in claims.reason
