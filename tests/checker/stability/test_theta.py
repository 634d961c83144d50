"""Lemma 13: θ against solitons in closed form, and each term of its error against quadrature."""

import json
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import toys
from checker.common.outcomes import Refused
from checker.solitary.series import Series
from checker.stability import theta
from flint import arb
from second import close, exact, kdv, made, sampled, solution_of, solved, wave_of


@pytest.mark.parametrize("kind", ["even", "free"])
@pytest.mark.parametrize(("factor", "width"), [(1, 1e-3), (1.01, 0.5), (0, 40)])
def test_theta_holds_the_exact_slope_with_any_psi(kind, factor, width):
    """The mass is 3 ω^(3/2)."""
    u = solved(kind)
    psi, allowed = theta.propose(u, "kdv", lambda _: 1e-4)
    low, high = theta.Theta(u, "kdv", psi * arb(factor), allowed).on(None, lambda _: True)
    assert low <= 4.5 <= high and high - low < 2 * width


def test_the_theta_of_a_beam_is_the_exact_slope():
    """For Klein–Gordon, c ‖u′‖² is 1.2 c/√(1 − c²)."""
    u = solution_of(
        wave_of(made("2 ((1 - c^2) u'' - u + u^2)", lambda x: kdv(x / 0.8), 16, 44, c="0.6", rate="1.1"))
    )
    low, high = theta.Theta(u, "beam", *theta.propose(u, "beam", lambda _: 1e-4)).on(None, lambda _: True)
    assert low <= -1.2 / 0.8**3 <= high and high - low < 1e-3


def test_a_product_of_two_chebyshev_series():
    f, g = np.array([1.0, 2, 3]), np.array([4.0, -5])
    found = theta.chebyshev(np.outer(f, g).astype(object))
    assert close([theta.on_cell(found, arb(1))], float(theta.on_cell(f, arb(1)) * theta.on_cell(g, arb(1))))


def test_the_square_of_a_chebyshev_series_has_its_highest_term():
    """(2 T₂)² is 2 + 2 T₄."""
    assert theta.chebyshev(np.diag([0, 0, 1]).astype(object)).tolist() == [2, 0, 0, 0, 1]


BEAM = "Δ² u + 3 c^2 D1^2 u + 9 u - u^2"
ODD = "Δ² u + 3 c^2 D1^2 u + 9 u - u^3"
ODD_WAVE = Path(__file__).parents[3] / "certificates" / "line-odd-cubic-beam.json"


def test_the_factor_of_a_beam_is_4_k_c_squared_at_each_end():
    u = toys.solution(toys.wave(BEAM, "e", c=["0.5", "1"]))
    assert theta.factors(u, "beam") == [3, 12] and theta.factors(u, "kdv") == [1]


@pytest.mark.parametrize("ends", [(2, 1), (1, 2)])
def test_the_distances_are_those_of_lemma_13(ends):
    def symbol(omega):
        return SimpleNamespace(shifted=lambda axis, _: SimpleNamespace(omega=lambda *_: arb(omega + axis)))

    lines = [
        SimpleNamespace(axis=0, rate=0.5, least=0.3, epsilon=0.02, N=7),
        SimpleNamespace(axis=1, rate=0.7, least=0.2, epsilon=0.03, N=5),
    ]
    profile = {"l_min": 0.4, "omega": lambda _: 1.5, "z_second": lambda _: 0.06}
    wave = SimpleNamespace(symbols=list(map(symbol, ends)), a=None, equation=SimpleNamespace(G=None))
    u = toys.solution(wave, profile, {"lines": lines, "eta_2": 0.09}, r=0.11)
    omegas = [2 + x.axis + x.rate**2 / x.least for x in lines]  # at least (ξ₁² + a²)/l_i
    e_u = 0.11 / 0.4 + 2**0.5 * 0.09
    e_v = (
        1.5 * 0.11 + 0.06 + 2**0.5 * sum(x.least * omega * x.epsilon * x.N for x, omega in zip(lines, omegas))
    )
    assert close(theta.distances(u, "beam"), [e_u, e_v]) and close(theta.distances(u, "nls"), [e_u, e_u])


@pytest.mark.parametrize(("flow", "factors"), [("beam", [3, 4]), ("beam", [4, 3]), ("kdv", [1])])
def test_each_term_of_the_error_is_that_of_lemma_13(flow, factors, monkeypatch):
    """Nothing is small here. With so much room, ψ̄ and V are rounded to whole numbers, and V moves by 1/8."""
    a = Series(exact.each(arb, np.array([[[9.0], [-7]], [[8], [5]]])), "eee")
    wave, e_u, e_v, P = toys.wave(BEAM, "ee", [0, 1], a, c="0.5"), 3, 50, {0: 2, 1: 3}
    psi, V = (
        Series(exact.each(arb, np.array(x)[..., None]), "eee") for x in ([[1.0, 0], [-1, 1]], [[-2.125], [1]])
    )
    lines = [SimpleNamespace(axis=0, E=0.3, epsilon=0.02), SimpleNamespace(axis=1, E=0.4, epsilon=0.05)]
    profile = {"V": SimpleNamespace(trimmed=lambda _: (V, arb(0.3))), "rho": 0.2}
    known = {"lines": lines, "slice": SimpleNamespace(projected=lambda _: 7)}
    toys.spy(monkeypatch, theta, "distances", (e_u, e_v))
    toys.spy(monkeypatch, theta, "factors", list(map(arb, factors)))
    found = theta.Theta(
        toys.solution(wave, profile, known, sigma=0.6, mu=0.7, inverse=0.01, P=P), flow, psi, 1e9
    )

    nodes, weights = np.polynomial.legendre.leggauss(20)
    x, volume = np.pi * (nodes + 1) / 2, 8 * 6
    xi = np.meshgrid([0, np.pi / 4], [0, np.pi / 3], [0], indexing="ij")
    symbol = (xi[0] ** 2 + xi[1] ** 2) ** 2 - 0.75 * xi[0] ** 2 + 9
    series = a, a * (-(xi[0] ** 2) if flow == "beam" else 1), psi, psi * symbol, V
    u, v, psi, f_psi, V = (sampled(f, [x, x, [0]])[..., 0] for f in series)

    def integral(f):
        return volume * weights @ f @ weights / 4

    def norm(f):
        return integral(f * f) ** 0.5

    N = norm(np.exp(0.5 * 4 * x / np.pi)[:, None] * f_psi), norm(np.exp(0.5 * 3 * x / np.pi) * f_psi)
    e_psi = 2**0.5 * sum(line.epsilon * N[line.axis] for line in lines)
    Psi = norm(psi) + e_psi
    defect = norm(v - f_psi - (V + 0.125) * psi) + (0.2 + 0.3 + 0.125) * norm(psi) + 0.6 * 7
    e_res = (
        e_v + defect + sum(line.epsilon * line.E * P[line.axis] * N[line.axis] for line in lines) + 0.7 * Psi
    )
    value, error = -integral(v * psi), e_v * Psi + norm(v) * e_psi + Psi * e_res + 0.01 * e_res**2
    if flow == "beam":
        value, error = integral(u * v) + factors[0] * value, e_u * norm(v) + (norm(u) + e_u) * e_v + 4 * error
    assert close(found.on(None, None), [value - error, value + error], 1e-6)


def on_a_piece():
    """θ = 1 + 2τ + (2τ² − 1) − (2 + τ)(3 − τ) ± ¼ = 3τ² + τ − 6 ± ¼, where τ = 2p − 1."""
    found = object.__new__(theta.Theta)
    found.wave, found.error = toys.wave("u'' - u - p u + u^2", "e", p=["0", "1"]), arb(0.25)
    found.first, found.second, found.factors = (list(map(arb, x)) for x in ([1, 1, 0.5], [3, -0.5], [1, 3]))
    return found


@pytest.mark.parametrize("span", [(0, 1), (0.125, 0.5), (0.5, 0.75), None])
def test_theta_is_bounded_sharply_on_a_part_of_a_piece(span):
    tau = 2 * np.linspace(*span or (0, 1), 601) - 1
    least, most = (f(3 * tau**2 + tau - 6) + error for f, error in ((min, -0.25), (max, 0.25)))
    low, high = on_a_piece().on(span and tuple(map(Fraction, span)), lambda x: least - 0.05 < x < most + 0.05)
    assert least - 0.05 < low <= least and most <= high < most + 0.05


def test_the_halving_of_cells_is_limited(monkeypatch):
    """It stops at once where θ is fine, soon where it cannot become so, and at the last depth otherwise."""
    monkeypatch.setattr(theta, "MAX_HALVINGS", 8)

    def cells(is_fine):
        found, asked = on_a_piece(), []
        found.on(found.wave.span, lambda x: asked.append(x) or is_fine(x))
        return len(asked)

    assert cells(lambda _: True) == 1 and 64 < cells(lambda _: False) < 256
    assert 511 <= cells(lambda x: x.rad() < 0.2501) < 1024


def test_a_psi_of_another_class_is_refused():
    u = solved("even")
    psi, allowed = theta.propose(u, "kdv", lambda _: 1e-4)
    with pytest.raises(Refused, match="not in the class"):
        theta.Theta(u, "kdv", psi.freed(0), allowed)


@pytest.mark.parametrize(
    ("symmetry", "place"), [("oe", (0, 0, 0)), ("oe", (0, 1, 1)), ("eo", (1, 0, 0)), ("oo", (1, 0, 1))]
)
def test_a_psi_with_a_sine_of_0_is_refused(symmetry, place):
    c = np.zeros((2, 2, 2))
    c[1, 1] = 1
    a = Series(exact.each(arb, c), symmetry + "e")
    c[place] = -1e-30
    u = toys.solution(toys.wave(ODD, symmetry, [0, 1], a, c="0.5"), {}, {"lines": []})
    with pytest.raises(Refused, match="sine of 0"):
        theta.Theta(u, "kdv", Series(exact.each(arb, c), a.parity), 1e-4)


def test_the_sine_of_0_is_refused_if_the_proposal_does_not_clear_it(monkeypatch):
    u = solution_of(wave_of(json.loads(ODD_WAVE.read_text())))
    low, high = theta.Theta(u, "beam", *theta.propose(u, "beam", lambda _: 1e-2)).on(None, lambda _: True)
    assert 0 < high - low < 0.1
    monkeypatch.setattr(Series, "near", lambda c, parity: Series(exact.each(arb, c + 1e-9), parity))
    with pytest.raises(Refused, match="sine of 0"):
        theta.Theta(u, "beam", *theta.propose(u, "beam", lambda _: 1e-2))
