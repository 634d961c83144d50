"""The stored waves that are not even agree with floating-point values that are independent of this package."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import bridgewaves as bw
from bridgewaves.bridge.peaks import troughs_of
from bridgewaves.numerics.series import Series

ARCHIVE = Path(__file__).parent.parent / "certificates"
# The radius asked for, the integral of u² along x₁, the gaps between the troughs, the Morse index and the growth rate.
WAVES = {
    "line-uneven-unstable-c1.3": ("1e-6", 69.388963, (6.81, 10.11), 4, 0.10714),
    "line-uneven-stable-c1.3": ("1e-6", 82.197144, (10.12, 16.68), 5, 0),
    "plane-uneven-c1.3": ("1e-4", 180.0598, (6.98, 10.23), None, None),
    "line-odd-cubic-beam": ("1e-6", 2.549847, (), 2, 0.1908),
}


@pytest.mark.parametrize("name", WAVES)
def test_a_wave(name):
    (radius, square, gaps, index, growth), wave = WAVES[name], bw.load(ARCHIVE / f"{name}.json")
    u = Series.stored(wave)
    x = np.linspace(-1, 1, 2001) * u.lengths[0]
    assert wave.radius <= Fraction(radius)
    assert np.trapezoid(u.along(x) ** 2, x) == pytest.approx(square, rel=1e-6)
    if gaps:
        assert np.diff(np.sort(troughs_of(u)[0][:3])) == pytest.approx(gaps, abs=0.015)
        assert [x.axis for x in wave.properties.asymmetric] == [1] and wave.properties.peaks.count == 3
    else:
        assert float(wave.properties.maximum[0]) == pytest.approx(0.772731, abs=2e-6)
    assert index in (None, wave.stability.morse_index)
    if growth:
        assert wave.stability.eigenvalue[0][0] < growth < wave.stability.eigenvalue[0][1]
    assert wave.stability.verdict == ("spectrally stable" if growth == 0 else "unstable")


def test_the_files_are_small():
    assert sum((ARCHIVE / f"{name}.json").stat().st_size for name in WAVES) <= 2 * 10**6
