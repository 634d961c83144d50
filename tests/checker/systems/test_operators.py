"""Multipliers on the functions cas, against derivatives of the values."""

import numpy as np
import pytest
from checker.common.outcomes import Refused, Unusable
from checker.solitary.norms import inner
from checker.systems.operators import Entry, Multiplier, Operator
from flint import acb, arb
from second import circle, close, exact, random_series, sampled, wave_with

ENTRIES = [(0, 0, (0, 0), 3), (0, 0, (2, 0), -1), (0, 1, (1, 1), 0.5), (1, 1, (0, 1), 1), (1, 1, (0, 0), 2)]
OPERATOR = Operator(2, [Entry(*x[:3], arb(x[3])) for x in ENTRIES])
F = [random_series("nne", (2, 1, 0)), random_series("nne", (1, 2, 0), 1)]
X = [circle(8), circle(8), [0]]


def domain():
    return wave_with("u - Δ u", F[0], [np.pi, np.pi / 2])


def test_an_operator_differentiates_along_two_free_axes():
    u, v = (np.fft.fft2(sampled(f, X)[..., 0]) for f in F)
    x, y = np.meshgrid(*(1j * q * np.fft.fftfreq(8, 1 / 8) for q in (1, 2)), indexing="ij")
    found = OPERATOR.multiplier(domain(), (3, 3)).times(F)
    true = np.fft.ifft2([(3 - x * x) * u + 0.5 * x * y * v, (y + 2) * v]).real
    assert np.allclose([sampled(f, X)[..., 0] for f in found], true)


def test_the_inverse_undoes_it_and_the_adjoint_moves_it_across_a_product():
    T, G = OPERATOR.inverse(domain(), (2, 2)), F[::-1]
    back = T.times(OPERATOR.multiplier(domain(), (2, 2)).times(F))
    assert np.allclose([sampled(f, X) for f in back], [sampled(f, X) for f in F])
    left, right = (
        sum(inner(domain(), f, g) for f, g in pairs)
        for pairs in (zip(T.times(F), G), zip(F, T.times(G, True)))
    )
    assert close(left, float(right))


@pytest.mark.parametrize("place", [0, 1])
def test_an_entry_that_is_0_at_all_modes_but_one_is_kept(place):
    symbol = np.full((2, 1, 1), acb(0))
    symbol[place] = acb(1)
    assert Multiplier.of(symbol, "e").factors[(), 0, 0][place] == 1


def test_a_multiplier_is_not_applied_beyond_its_box():
    with pytest.raises(AssertionError):
        Multiplier("e", {((), 0, 0): exact.vector([arb(1)])}).on((1,))


def test_a_singular_mode_and_a_huge_table_are_refused(monkeypatch):
    with pytest.raises(Refused, match="singular at a mode"):
        Operator(1, [Entry(0, 0, (2, 0), arb(1))]).inverse(domain(), (1, 1))
    monkeypatch.setattr(exact, "MAX_POINTS", 30)
    with pytest.raises(Unusable, match="too large"):
        OPERATOR.inverse(domain(), (2, 2))
