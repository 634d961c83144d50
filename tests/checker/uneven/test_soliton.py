"""The slice and the test for a mirror, on a moved soliton that is known in closed form."""

from fractions import Fraction

import pytest
from checker.common.outcomes import Refused
from checker.uneven.asymmetry import confirm_asymmetry
from flint import arb
from second import close, kdv, made, solved, wave_of


def test_the_slice():
    u = solved("free")
    (w,), cut = u.known.slice.tangents, u.known.slice
    assert close(cut.projected(w * arb(3)), 3, 1e-6) and cut.projected(u.known.wave.a) < 1e-12
    assert 0.99 * u.level < u.gap < u.level and u.P[0] > u.known.P[0] + u.sigma
    with pytest.raises(Refused, match="may not cross"):
        cut.check_crossing(arb(0.5))


def test_a_moved_even_wave_is_not_called_asymmetric():
    with pytest.raises(Refused, match="may have a mirror"):
        confirm_asymmetry(solved("free").known.wave, arb(1e-4), 0, [Fraction(0)])
    for rate in ("0.9", "0"):
        odd, uneven = (
            wave_of(made("u'' - u + u^3", lambda x, k=k: kdv(x - 3) - k * kdv(x + 1), 20, 30, "n", rate))
            for k in (1, 0.8)
        )
        assert "neither" in confirm_asymmetry(uneven, arb(1e-3), 0, [Fraction(0)])
        with pytest.raises(Refused, match="may have a mirror"):
            confirm_asymmetry(odd, arb(1e-3), 0, [Fraction(0)])
