"""Lemma G2: the decay with a tilt, and the levels at which the torus is counted."""

from fractions import Fraction

import numpy as np
import pytest
from checker.growth import frequencies
from checker.stability import claims
from flint import arb
from second import circle, sampled, solved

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
