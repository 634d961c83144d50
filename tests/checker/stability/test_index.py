"""Lemma 12, the generators of the kernel, and ground states."""

import numpy as np
import pytest
from checker.common.outcomes import Refused
from checker.stability import index
from flint import arb
from second import close, made, solved, wave_of


def test_the_drift_and_its_hypotheses():
    u, line = solved("even"), index.Decay(arb(0.1), arb(0.5), arb(0.25))
    delta = 2 * 0.1 * 0.25 / (0.99 * (0.5 - float(u.mu)))
    assert close(index.drift(u, [line], 4), float(u.mu) + 1.001 * 2 * delta * 0.025 / (1 - 4 * delta), 1e-7)
    for m, lowest, cause in ((25, line.least, "too narrow"), (1, u.mu, "μ < ℓ")):
        with pytest.raises(Refused, match=cause):
            index.drift(u, [line._replace(least=lowest)], m)
    assert index.needed([(3, None), (1, 1)]) == 3 and index.needed([(1, 3)]) == 4


def test_a_rotation_needs_a_wave_that_is_not_radial_in_an_isotropic_plane():
    def turns(text, stretch):
        wave = wave_of(made(text, lambda x, y: np.exp(-x * x - stretch * y * y), 5, 12, "ee"))
        known = type("Known", (), {"wave": wave, "profile": wave})
        return index.turns(type("Solution", (), {"known": known, "r_inf": arb(1e-3)}), 0, 1)

    assert (
        turns("Δ u - u + u^3", 1.1)
        and not turns("Δ u - u + u^3", 1)
        and not turns("Δ u + u_xx - u + u^3", 1.1)
    )
