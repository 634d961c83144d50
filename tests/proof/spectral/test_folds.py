"""Theorem F, against a fold that is known in closed form. A regular point is never called one."""

from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest
from proof.spectral.systems import FOLD, approximation, assert_encloses, sech, stated

from bridgewaves.proof.spectral.conditions import conditions_of
from bridgewaves.proof.spectral.series import inner
from bridgewaves.runtime.errors import NotProved


@pytest.mark.parametrize("start", ["2", "2.0000000001"])
def test_the_true_fold_is_enclosed(start):
    patch = FOLD.patch(30, 220, set={"mu": start})
    radii = patch.conclude()
    patch.confirm(radii)
    assert abs(F(start) - 2) <= radii.r < 1e-5
    assert_encloses(patch, radii, FOLD.functions)


@pytest.mark.parametrize("square", [F(3), F("2.01")])
def test_a_regular_point_of_the_curve_is_not_called_a_fold(square):
    functions = [lambda x: float(square) ** 0.5 * sech(x), *FOLD.functions[1:]]
    with pytest.raises(NotProved):
        FOLD.patch(24, 130, functions, set={"mu": 3 - square + square**2 / 4}).conclude()


def test_a_degenerate_point_is_not_called_a_fold():
    """Here (mu − 1)³ = (A² − 2)²/4 on the curve, which has a cusp. The extended system is solved, but singular."""
    equation = "u'' - u + u v; v'' - 4 v + (mu - 1)^3 v^2 + 2 v^2 + 2 u^2 v - u^4"
    patch = FOLD.patch(24, 130, equation=equation, set={"mu": 1})
    with pytest.raises(NotProved, match="singular values"):
        replace(patch, gap=F(1, 10**5)).conclude()


def test_a_kernel_of_zero_is_refused():
    with pytest.raises(NotProved, match="kernel of a fold"):
        FOLD.patch(16, 70, [*FOLD.functions[:2], np.zeros_like, np.zeros_like]).conclude()


def test_the_conditions_of_a_travelling_fold():
    """φ must be orthogonal to the tangent in the scales of u, and the defect says how far φ̄ is from that."""
    cell = stated(
        equation="u'' + s u' - mu u + u v; v'' - v + u^2",
        unknowns=["u", "v"],
        L=[3],
        symmetry="none",
        set={"s": 1, "mu": 1},
        solve_for=["s"],
        fold="mu",
    ).normalized(scales=(F(1), F(1, 2), F(1), F(4)))
    q = np.pi / 3
    waves = [lambda x: np.cos(q * x)] * 2 + [lambda x: np.sin(q * x), lambda x: 2 * np.sin(q * x)]
    components = approximation(cell, waves, 2).components
    phase, kernel_phase, normalization = conditions_of(components, cell)
    sines = [[float(inner(e, components[2], cell)) / 3**0.5 for e in x.series] for x in (phase, kernel_phase)]
    assert sines[0] == pytest.approx([-(0.5**0.5), -(0.5**0.5), 0, 0])
    assert sines[1] == pytest.approx([0, 0, -(65**-0.5), -8 * 65**-0.5])
    assert float(kernel_phase.defect) == pytest.approx(17 * (3 / 65) ** 0.5)
    assert phase.defect == normalization.defect == 0
    assert normalization.series[3].mid == pytest.approx(components[3].mid / 15**0.5)
