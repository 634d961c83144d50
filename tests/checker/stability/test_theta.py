"""Lemma 13: θ against solitons in closed form, and each term of its error against quadrature."""

import numpy as np
import pytest
from checker.solitary import existence
from checker.stability import theta
from flint import arb
from second import close, kdv, made, solved, wave_of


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
    u = existence.solution(
        wave_of(made("2 ((1 - c^2) u'' - u + u^2)", lambda x: kdv(x / 0.8), 16, 44, c="0.6", rate="1.1"))
    )
    low, high = theta.Theta(u, "beam", *theta.propose(u, "beam", lambda _: 1e-4)).on(None, lambda _: True)
    assert low <= -1.2 / 0.8**3 <= high and high - low < 1e-3


def test_a_product_of_two_chebyshev_series():
    f, g = np.array([1.0, 2, 3]), np.array([4.0, -5])
    found = theta.chebyshev(np.outer(f, g).astype(object))
    assert close([theta.on_cell(found, arb(1))], float(theta.on_cell(f, arb(1)) * theta.on_cell(g, arb(1))))
