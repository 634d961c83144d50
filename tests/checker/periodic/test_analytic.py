"""Terms with poles in ℓ¹, against dense samples; and a wave of such an equation."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from checker.common.equation import Equation
from checker.common.functions import Term
from checker.common.outcomes import Refused, Refuted
from checker.periodic import analytic, ell1
from checker.periodic.claim import Claim
from checker.periodic.enclosures import Enclosures
from flint import arb
from second import circle, close, exact

X = circle(4096)


def claim(text, a, nu_bar=2, radius=1e-3, nu=1, size=12):
    equation, a = Equation.of(text, np.ndim(a), {}), exact.each(arb, np.array(a, float))
    boxes = {
        name: (n,) * a.ndim
        for name, n in {"jac": size, "alias": 2 * size, "fft": 3 * size, "row": 2 * size}.items()
    }
    nu, nu_bar, q = ([arb(x)] * a.ndim for x in (nu, nu_bar, 1))
    return Claim(
        equation.symbol(),
        equation.G,
        q,
        nu,
        arb(radius),
        arb(radius),
        a,
        nu_bar,
        np.inf,
        boxes,
        equation.calls,
    )


def coefficients(values):
    return abs(np.fft.rfft(values)) / len(values)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_region_holds_the_wave_on_the_whole_polystrip(sign):
    wave = claim("u - Δ u + u^2", sign * np.array([[1, 0.25], [0.5, 0.125]]))
    low, high, imaginary = analytic.strip_range(wave, analytic.real_range(wave))
    x, y = np.meshgrid(*[np.linspace(-np.pi, np.pi, 41) + 1j * np.log(2)] * 2)
    u = sign * (1 + np.cos(x) + 0.5 * np.cos(y) + 0.5 * np.cos(x) * np.cos(y))
    assert low <= u.real.min() and u.real.max() <= high and abs(u.imag).max() <= imaginary
    assert close([imaginary, high.max(-low)], [1.5 * 0.75 + 0.5 * 1.875, 3 + 1.5 * 0.25 + 0.5 * 1.125], 2e-3)


@pytest.mark.parametrize("pole", [0.1, 0.5])
def test_the_strip_is_narrowed_until_no_pole_lies_between_its_edges(pole):
    """cos z = ±i · pole lies at |Im z| = asinh(pole), well inside the stored strip."""
    narrow = analytic.narrowed(claim(f"u - u'' + 1/(u^2 + {pole}^2)", [0, 0.5], nu_bar=3))
    assert 0.6 < narrow.nu_bar[0].log() / np.arcsinh(pole) < 0.86 and narrow.boxes["alias"][0] > 48
    ((term, _),) = narrow.G.terms()
    known, true = Enclosures(narrow, (20,), (400,), [term]), coefficients(1 / (1 + (np.cos(X) / pole) ** 2))
    assert all(abs(abs(x) - y).lower() < 1e-14 for x, y in zip(known.term(term), true))
    assert all(true[n] <= known.constants[term] * narrow.nu_bar[0] ** -n for n in range(50))


@pytest.mark.parametrize(("radius", "nu", "cause"), [(0.11, 1, "may leave"), (0.01, 1.9, "no strip")])
def test_a_wave_too_near_a_pole_is_refused(radius, nu, cause):
    with pytest.raises(Refused, match=cause):
        analytic.narrowed(claim("u - u'' + 1/(1.1 + u)", [0, 0.5], radius=radius, nu=nu))


def test_the_remainder_of_a_term_is_cauchys_estimate():
    """For ū = 0, |1/(1 + w)| is at most 1/(1 − R), and R = 8 r is the best of the radii."""
    wave = claim("u - u'' + 1/(1 + u)", [0, 1e-9], nu_bar=3, nu=1.5)
    ((term, _),) = wave.G.terms()
    assert 1 <= analytic.remainder(wave, term, arb(1 / 16)) / (3 * 2 / 56) < 2.1
    assert not analytic.remainder(wave, term, arb(0.7)).is_finite()


@pytest.mark.parametrize("sign", "+-")
def test_the_curvature_holds_the_norm_at_a_moved_series(sign):
    wave = analytic.narrowed(claim(f"u - u'' {sign} log(2 + u)", [0, 0.5]))
    second = wave.G.derivative.derivative
    terms = [x for f in (second, second.derivative) for x, _ in f.terms()]
    known = Enclosures(wave, (60,), (90,), terms)
    for r in (1e-6, 1e-4, 0.05):
        true = 2 * (c := coefficients((2 - r + np.cos(X)) ** -2)).sum() - c[0]
        assert true <= ell1.curvature(wave, known, arb(r)) <= (1.01 if r < 0.01 else 99) * true


def test_a_wave_of_an_equation_with_a_pole_is_confirmed_and_a_moved_one_is_not():
    """1/(2 + cos x) solves it: its square slope is a quartic in u. The cubic is written as a quotient."""
    ratio = 3**0.5 - 2
    a = ratio ** np.arange(24) / 3**0.5
    wave = claim("u'' + u - 6 u^2 + 6 u^3 (1 + u)/(1 + u)", a, nu_bar=1.5, radius=1e-8, size=24)
    assert len(ell1.confirm(wave).verified) == 2
    with pytest.raises(Refuted):
        ell1.confirm(replace(wave, a=exact.each(arb, a * 1.001)))


@pytest.mark.parametrize("sign", [1, -1])
def test_the_residual_refutes_a_radius_up_to_its_quotient(sign):
    """λ₁ = −2, and the mode 1 has the weight 2ν = 3."""
    wave = claim("-3 u - u''", [0, 1], nu=1.5, radius=1)
    ell1.refute_by_residual(wave, exact.vector([arb(0), arb(sign * 1.99)]), (1,), arb(4))
    with pytest.raises(Refuted):
        ell1.refute_by_residual(wave, exact.vector([arb(0), arb(sign * 2.01)]), (1,), arb(4))


def test_cauchys_estimate_takes_the_term_on_the_strip_widened_in_every_direction(monkeypatch):
    """With R = 2 r = 1, and ū = cos x on the strip of ν̄ = 3, the term is at most exp(Im ū + 1), and Im ū ≤ 4/3."""
    monkeypatch.setattr(analytic, "CAUCHY_SHARES", (1,))
    monkeypatch.setattr(analytic, "RATIOS", (2,))
    term, wave = Term(0, Fraction(0), Fraction(1)), claim("u - u''", [0, 0.5], nu_bar=3)
    assert close(analytic.remainder(wave, term, arb(0.5)), np.exp(4 / 3 + 1) * 2 / 2, 1e-6)


@pytest.mark.parametrize("axis", [0, 1])
def test_a_rate_of_decay_must_exceed_the_weight_on_each_axis(axis):
    wave = claim("u - Δ u", [[0]])
    with pytest.raises(Refused, match="too close"):
        analytic.with_share(replace(wave, nu_bar=[arb(1 + (i != axis)) for i in (0, 1)]), 0.5)


def test_the_constant_of_a_refutation_holds_the_slope_on_the_whole_ball(monkeypatch):
    """For ū = cos x, G′ = −2ū has the norm 2, and G″ the norm 2."""
    constants = []
    monkeypatch.setattr(ell1, "refute_by_residual", lambda *given: constants.append(given[-1]))
    ell1.bounds(claim("9 u - u'' - u^2", [0, 0.5], radius=0.25, size=6))
    assert close(constants, [2 + 2 * 0.25], 0.01)


def test_the_residual_of_the_constant_mode_refutes_too():
    with pytest.raises(Refuted):
        ell1.refute_by_residual(claim("u - u''", [0, 1]), exact.vector([arb(1), arb(0)]), (1,), arb(1))
