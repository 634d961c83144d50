"""Each flow on both sides of a threshold that is known in closed form, and at it."""

from functools import cache
from math import gamma, pi, sqrt

import pytest

import bridgewaves as bw

slow = pytest.mark.slow


@cache
def soliton(power, flow):
    guess = f"({power + 1}/2)^(1/{power - 1}) * sech({power - 1}*x/2)^(2/{power - 1})"
    return bw.prove(bw.Problem.of(equation=f"u'' - u + u^{power}", L=["inf"]), guess=guess, flow=flow)


def slope(power):
    """With μu in place of u, the mass grows like μ^(2/(p − 1) − 1/2)."""
    a = 2 / (power - 1)
    mass = ((power + 1) / 2) ** a * a * sqrt(pi) * gamma(a) / gamma(a + 0.5)
    return (a / 2 - 1 / 4) * mass


@pytest.mark.parametrize(
    ("flow", "power", "verdict"),
    [
        ("kdv", 4, "stable"),
        ("kdv", 5, "undecided"),
        ("kdv", 6, "unstable"),
        ("nls", 3, "stable"),
        ("nls", 5, "undecided"),
        ("nls", 7, "unstable"),
    ],
)
def test_the_critical_power_on_the_line(flow, power, verdict):
    claims = soliton(power, flow).stability
    (low, high), reason = claims.theta, "theta may be 0" if verdict == "undecided" else None
    assert (claims.flow, claims.verdict, claims.morse_index, claims.reason) == (flow, verdict, 1, reason)
    assert low < slope(power) < high < low + 1e-3


@slow
@pytest.mark.parametrize("flow", ["kdv", "nls"])
def test_the_townes_soliton_is_undecided(flow):
    problem = bw.Problem.of(equation="Laplacian u - u + u^3", L=["inf", "inf"])
    claims = bw.prove(problem, guess="2.2*sech(1.2*r)", flow=flow).stability
    assert (claims.verdict, claims.reason) == ("undecided", "theta may be 0")
    assert -1e-3 < claims.theta[0] < 0 < claims.theta[1] < 1e-3


@slow
@pytest.mark.parametrize(("flow", "power", "threshold"), [("kdv", 2, "5/4"), ("nls", 3, "3")])
@pytest.mark.parametrize(("q", "verdict"), [(0.9, "unstable"), (1.1, "stable")])
def test_a_line_soliton_breaks_on_a_wide_strip(flow, power, threshold, q, verdict):
    """The lowest eigenvalue of H on the line is −threshold, so a mode across the strip is negative for q < 1."""
    problem = bw.Problem.of(equation=f"u_xx + {threshold} * u_yy - u + u^{power}", q=[0, q])
    guess = "1.5*sech(x/2)^2" if power == 2 else "sqrt(2)*sech(x)"
    assert bw.prove(problem, guess=guess, flow=flow).stability.verdict == verdict


@slow
@pytest.mark.parametrize(("a", "verdict"), [(0.1, "stable"), (0.25, "undecided"), (0.26, "unstable")])
def test_stripes_of_a_gradient_flow_begin_to_bend(a, verdict):
    """The wave does not depend on x₂, so ∂₁u · cos(x₂/2) has the eigenvalue (1/4 − a)/4."""
    equation = f"(1 + D1^2)^2 u + (D2^4 + {a} D2^2) u + 0.2 u - 1.6 u^2 + u^3"
    problem = bw.Problem.of(equation=equation, q=[0, 0.5])
    claims = bw.prove(problem, guess="exp(-(x/9)^4)*(0.3 + cos(x))", flow="gradient").stability
    assert (claims.verdict, claims.theta) == (verdict, None)


@pytest.mark.parametrize(("factor", "k"), [(1, 1), (-3, 1), (1, 2)])
def test_theta_of_a_klein_gordon_wave_ignores_a_factor_and_not_the_inertia(factor, k):
    """The wave is √2 sech(x/s), with s² = 1 − kc², and its momentum is a multiple of c/s."""
    problem = bw.Problem.of(equation=f"({factor}) * (({k} c^2 - 1) u'' + u - u^3)", c=0.5, L=["inf"])
    claims = bw.prove(problem, guess="1.4*sech(1.2*x)", flow="beam").stability
    low, high = claims.theta
    assert low < -4 / 3 * (1 - k / 4) ** -1.5 < high < low + 1e-2 and claims.verdict == "unstable"


@slow
def test_a_range_across_the_threshold_of_a_beam_leaves_it_open():
    problem = bw.Problem.of(equation="u'''' + c^2 u'' + u - u^3", c=(1.345, 1.355), L=["inf"])
    spans = bw.prove(problem, guess="0.6*cos(0.95*x)*sech(0.25*x)", flow="beam").stability.spans
    (_, end, first), (start, _, second) = spans
    assert (first, second) == ("unstable", "stable") and 1.35 < end < start < 1.352


@slow
def test_an_exponential_with_a_laplacian_is_only_spectrally_stable():
    problem = bw.Problem.of(equation="Laplacian u - 11 u + 100 (exp(u/10) - 1)", L=["inf", "inf"])
    wave = bw.prove(problem, guess="4.2*sech(r)", flow="kdv", radius="1e-4")
    assert wave.stability.verdict == "spectrally stable" and bw.audit(wave).recomputed
    assert "nothing is claimed of the nonlinear flow" in wave.statement and "orbitally" not in wave.statement


def test_a_beam_at_a_minimum_of_its_energy_is_stable_though_theta_is_zero():
    """The wave is constant along x₁."""
    equation = "u_xxxx + c^2 u_xx + (1 + D2^2)^2 u + 0.67 u - 2 u^3 + u^5"
    problem = bw.Problem.of(equation=equation, c=0.5, L=[1, "inf"], symmetry="even odd")
    wave = bw.prove(problem, guess="1.3*sin(y)*sech(y/6)", flow="beam")
    claims = wave.stability
    assert (claims.verdict, claims.morse_index, claims.theta) == ("stable", 0, None) and bw.audit(wave)


@slow
def test_a_free_axis_is_named_as_the_cause_and_the_advice_works():
    def claims(symmetry):
        problem = bw.Problem.of(equation="Laplacian u - u + u^4", L=["inf", 3], symmetry=symmetry)
        return bw.prove(problem, guess="2*sech(2*r)", flow="kdv").stability

    assert (
        "needs a symmetry in x2" in claims("even none").reason and claims("even even").verdict == "unstable"
    )
