"""The quotient G(s)/s against numpy, and the count that makes a ground state."""

from dataclasses import replace

import numpy as np
import pytest
import toys
from checker.common.outcomes import Refused
from checker.common.parser import Parser
from checker.stability import ground_state
from flint import arb
from second import close, exact


@pytest.mark.parametrize(("low", "high"), [(-2, 1), (-1, 2)])
@pytest.mark.parametrize(
    ("G", "exactly", "tolerance", "loss"),
    [
        ("sin(u)", np.sin, 0.005, 5),
        ("sin(u)", np.sin, 1e-7, 5),
        ("tanh(u) + u^3", lambda s: np.tanh(s) + s**3, 1e-2, 1e4),
    ],
)
def test_the_quotient_is_within_its_error(G, exactly, tolerance, loss, low, high):
    f, error = ground_state.quotient(Parser(G, 1, {}).equation(), arb(low), arb(high), arb(tolerance))
    s = np.linspace(low, high, 8)
    true = abs(f.values(exact.each(arb, s)).astype(float) - exactly(s) / s).max()
    assert true <= error < min(loss * true, tolerance)


def test_terms_with_the_factor_u_are_divided_exactly():
    f, error = ground_state.quotient(Parser("u^3/(1 + u^2)", 1, {}).equation(), arb(-9), arb(9), arb(0))
    assert error == 0 and close(f.at([arb(2)]), 0.8)


def test_the_error_of_simpsons_rule_is_its_textbook_bound():
    """The fifth derivative of sinh is largest at the far end."""
    _, error = ground_state.quotient(Parser("sinh(u)", 1, {}).equation(), arb(-1), arb(2), arb(1))
    assert close(error, np.cosh(2) * 2**4 / 180 / 2**4, 1e-2)


@pytest.mark.parametrize(("lines", "level"), [([None], 2), ([], 2 + 6 * 2.5 * 0.5)])
def test_a_ground_state_is_the_only_eigenfunction_up_to_the_drift_and_the_change(lines, level, monkeypatch):
    """On a torus the quotient changes by at most sup |G″| r_∞, on a range that is widened by r_∞ and holds 0."""
    toys.spy(monkeypatch, ground_state, "decays")
    drifts, counts = (
        toys.spy(monkeypatch, ground_state, "drift", 2),
        toys.spy(monkeypatch, ground_state, "count"),
    )
    wave = toys.wave("Δ u - u + u^3", "on")
    wave = replace(wave, equation=replace(wave.equation, shift=arb(7)))
    ranges = {"low": arb(1), "high": arb(2)}
    ground_state.confirm_ground_state(
        toys.solution(wave, ranges, {"lines": lines}, r_inf=arb(0.5), mu=arb(1))
    )
    [(operator, levels, aim)], [(_, _, moved)] = counts, drifts
    assert operator.potential.at([arb(3)]) == -9 - 7 and moved == 2
    assert list(levels) == ["en", "on"] and close(list(levels.values()), level, 1e-2)
    assert aim({}) == {"en": (0, 0), "on": (0, 1)}


@pytest.mark.parametrize(
    ("low", "high", "G"), [(1, 2, "1/u"), (-2, -1, "1/u"), (-1.8, 1, "u/(4 - u^2)"), (-1, 1.8, "u/(4 - u^2)")]
)
def test_the_equation_must_be_analytic_between_the_wave_and_0(low, high, G):
    u = toys.solution(toys.wave(f"u'' - u + {G}", "e"), {"low": arb(low), "high": arb(high)}, r_inf=arb(0.3))
    with pytest.raises(Refused, match="analytic"):
        ground_state.confirm_ground_state(u)
