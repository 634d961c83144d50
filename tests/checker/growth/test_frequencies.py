"""Lemma G2: the decay with a tilt, and the levels at which the torus is counted."""

import json
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import toys
from checker.common.outcomes import Refused
from checker.counts.subspace import Plan
from checker.growth import frequencies
from checker.solitary.images import Line
from checker.stability import claims
from flint import arb
from second import circle, close, sampled, solution_of, solved, wave_of

X = circle(2000)


@pytest.mark.parametrize("exponent", [25, 14, 5])
def test_a_tilt_lowers_the_symbol_and_the_weight(exponent, monkeypatch):
    monkeypatch.setattr(frequencies, "MAX_EXPONENT", exponent)
    u, (line,) = solved("line"), solved("line").known.lines
    found = frequencies.tilted(
        u, line, claims.Frequency("n", arb(0.06), Fraction(0.06), 1, [arb(0.125)], arb(1))
    )
    xi = np.linspace(-2, 2, 2001) + 0.125j
    true = (xi**4 - 1.69 * xi**2 + 1 + 2 * 1.3 * 0.06 * xi - 0.06**2).real.min()
    V = np.expm1(sampled(u.known.profile.a, [X, [0]])[:, 0])
    assert 0.9 * true <= found.least <= true and abs(V * np.exp(0.125 * 76 * abs(X) / np.pi)).max() <= found.P


BEAM = "Δ² u + 3 c^2 D1^2 u + 9 u - u^2"
"""k is 3, and c will be 1/2."""


def frequency(omega=0.25, rate=0.25):
    return claims.Frequency("no", arb(omega), Fraction(omega), 4, [arb(rate)], arb(2))


def decay(claim, rate=0.5, window=4):
    """g, η and S are 2, 0.01 and 3. κ is 0.7, and N is 5 at most."""
    wave = toys.wave(BEAM, "e", [0], window=[window], c="0.5")
    u = toys.solution(wave, {"g": lambda _: arb(2), "S": arb(3)}, {"eta": 0.01})
    return frequencies.tilted(u, Line(0, arb(rate), None, None, arb(0.7), arb(4.999, 0.001)), claim)


@pytest.mark.parametrize("omega", [0.25, -0.25])
def test_the_tilted_symbol_is_bounded_through_the_pivot(omega):
    xi = np.linspace(0, 2, 2001)
    shifted = ((xi + 0.25j) ** 4 - 0.75 * (xi + 0.25j) ** 2 + 9).real
    least = (shifted - 0.75 / 2 * (2 + xi * xi / 2) - 3 * 0.25**2).min()
    assert least - 0.03 < decay(frequency(omega)).least <= least


@pytest.mark.parametrize(("stored", "rate"), [(0.125, 0.125), (0.5, 0.5), (0.75, 0.5)])
def test_the_weighted_potential_is_bounded_at_the_lower_of_the_two_rates(stored, rate):
    """|V| is at most g η, plus the lesser of S and g κ N exp(−|x|/2)."""
    found, x = decay(frequency(rate=stored)), np.append(np.linspace(0, 4), 2 * np.log(7 / 3))
    P = 0.02 * np.exp(4 * rate) + (np.minimum(3, 7 * np.exp(-x / 2)) * np.exp(rate * x)).max()
    assert close(found.E, np.exp(-4 * rate)) and P - 1e-12 <= found.P < P + 1e-3


@pytest.mark.parametrize(
    ("window", "stored", "rates"),
    [(100, 0.125, [0.25]), (100, 0.375, [0.375]), (60, 0.125, [25 / 60]), (40, 0.125, [])],
)
def test_a_wide_window_takes_the_line_at_a_lower_rate_but_not_below_the_claim(
    window, stored, rates, monkeypatch
):
    calls = toys.spy(monkeypatch, frequencies, "line_of", Line(0, arb(0.5), None, None, arb(1), arb(1)))
    decay(frequency(rate=stored), window=window)
    assert [float(rate) for *_, rate in calls] == pytest.approx(rates)


def test_a_rate_of_0_is_refused():
    with pytest.raises(Refused, match="not positive"):
        decay(frequency(rate=0))


def test_a_frequency_is_counted_with_its_tilt_up_to_its_centre_and_the_drift(monkeypatch):
    toys.spy(monkeypatch, frequencies, "tilted", "a tilted line")
    drifts, counts = (
        toys.spy(monkeypatch, frequencies, "drift", 2),
        toys.spy(monkeypatch, frequencies, "count"),
    )
    u = toys.solution(toys.wave(BEAM, "ee", c="0.5"), known={"lines": [0, 1]})
    assert frequencies.confirm_frequency(u, frequency()) == "in the class no, ν(P(iω)) ≤ 4 at ω = 0.25."
    [(operator, levels, aim)] = counts
    assert (operator.tilt, levels, aim({})) == (0.75, {"no": 3 / 16 + 2}, {"no": (0, 4)})
    assert drifts == [(u, 2 * ["a tilted line"], 5)]


@pytest.mark.parametrize(("expected", "shares"), [(0, (3, 0)), (1, (2, 1)), (5, (0, 3))])
def test_the_parity_classes_share_the_count_of_a_transverse_class(expected, shares, monkeypatch):
    drifts, counts = (
        toys.spy(monkeypatch, frequencies, "drift", 2),
        toys.spy(monkeypatch, frequencies, "count", {}),
    )
    known = {"lines": [SimpleNamespace(axis=0, E=1, least=7)], "P": [5]}
    u = toys.solution(toys.wave(BEAM, "ee", c="0.5"), known=known)
    frequencies.confirm_below(u, "no", 0.5, 3)
    [(operator, levels, aim)] = counts
    assert (operator.tilt, levels, drifts) == (None, {"eo": 2.5, "oo": 2.5}, [(u, [(1, 6.5, 5)], 4)])
    assert aim({"eo": (0, 9), "oo": (0, expected)}) == {"eo": (0, shares[0]), "oo": (0, shares[1])}


def test_a_negative_count_that_is_proposed_for_one_class_is_refused(monkeypatch):
    """More than two eigenvalues are below the level, but the even class alone has no more than two."""
    path = Path(__file__).parents[3] / "certificates" / "line-odd-cubic-beam.json"
    u, honest = solution_of(wave_of(json.loads(path.read_text()))), Plan.counts
    with pytest.raises(Refused, match="seems to be"):
        frequencies.confirm_below(u, "n", arb(0.01), 2)
    monkeypatch.setattr(Plan, "counts", lambda plan: honest(plan) | {"o": (0, -1)})
    with pytest.raises(Refused, match="whole numbers"):
        frequencies.confirm_below(u, "n", arb(0.01), 2)
