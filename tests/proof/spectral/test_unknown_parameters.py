"""Theorem P, against speeds that are known in closed form, and its terms against their formulas."""

from fractions import Fraction as F

import numpy as np
import pytest
from flint import arb
from naive import assert_tight
from proof.spectral.systems import PULSE, SOLITON, Case, assert_encloses, sech

from bridgewaves.balls.ball import Ball
from bridgewaves.proof.spectral.conditions import conditions_of
from bridgewaves.proof.spectral.images import image_bound
from bridgewaves.proof.spectral.matrix_symbols import inverse_bound_of
from bridgewaves.proof.spectral.residual import undivided_residual
from bridgewaves.runtime.errors import NotProved


def pulse(equation):
    return Case(PULSE.options | {"equation": equation}, SOLITON, PULSE.solved, PULSE.gap)


CURVED = pulse("(3/4 + 4 s^2) u'' + s u' - u + (15/16 + s^2) u^3 - v'/4; v'' - v + u^3")
"""The parameter also multiplies the leading term and the nonlinearity. At s = 1/4 it is the same system."""


@pytest.mark.parametrize("case", [PULSE, CURVED])
@pytest.mark.parametrize("start", ["0.25", "0.25000002", "0.24999999"])
def test_the_true_speed_is_enclosed(case, start):
    patch = case.patch(set={"s": start})
    radii = patch.conclude()
    patch.confirm(radii)
    assert abs(F(start) - F(1, 4)) <= radii.r < 1e-4 and radii.kappa >= 1 and radii.Z0 > 0
    assert_encloses(patch, radii, SOLITON)


def test_a_speed_at_which_there_is_no_pulse_nearby_is_refused():
    with pytest.raises(NotProved):
        PULSE.patch(16, 70, set={"s": "0.3"}).conclude()


def test_the_phase_condition_is_the_normalized_tangent():
    patch = PULSE.patch(16, 70)
    (condition,), x = patch.border.conditions, np.linspace(-16, 16, 8001)
    assert float(patch.border.norm) == pytest.approx(1) and patch.border.defect == 0
    assert (condition.series[0].mid[1::2][:9] < 0).all() and abs(condition.series[0].mid[::2]).max() < 1e-12
    (axis,) = patch.check_hypotheses()
    true = np.sqrt(np.trapezoid(1.5 * (np.exp(0.85 * abs(x)) * sech(x) * np.tanh(x)) ** 2, x))
    assert 1 < float(patch.border.weighted(axis)) / true < 2


def test_a_constant_has_no_phase_condition():
    with pytest.raises(NotProved, match="constant along x1"):
        conditions_of([Ball.exact(np.array([1.0, 0, 0]))] * 2, PULSE.patch(4, 4).u.cell)


def test_the_bounds_are_the_formulas_of_the_theorem():
    """In the first equation, the coefficients 4 s² and s of the derivatives and s² u³ depend on s."""
    patch, r = CURVED.patch(16, 70), F(1, 100)
    e, u, symbol = patch.estimates, patch.u, patch.problem.operator
    (axis,), t = e.axes, inverse_bound_of(symbol)
    s, top = 0.25 + float(r), 2**0.5 + float(r)

    def omega(bound, s):
        return 8 * s * bound.derivative_norm(0, (2,)) + bound.derivative_norm(0, (1,))

    g_1, g_2, f_0 = 6 * s * top**2, 2 * top**3, np.sqrt(2 * 8 * 16 / 15)
    lipschitz = 2 * omega(t, s) + 8 * t.derivative_norm(0, (2,)) * f_0 + 2 * g_1 / e.least + g_2 * 32**0.5
    assert 1 - 1e-4 < patch.border.lipschitz_constant(r) / lipschitz < 1.05
    on_edges = omega(inverse_bound_of(symbol, 0, axis.rate), 0.25) * axis.least * image_bound([axis], e.N)
    e_b = omega(t, 0.25) * undivided_residual(u) + 2**0.5 * (on_edges + g_1 * e.eta_2)
    assert 1 - 1e-4 < patch.border.error(e.axes, e.N, e.eta_2, r) / e_b < 1.05

    found, (P, _) = patch.bounds(r), u.weighted_bounds(0, axis.rate)
    assert_tight(e.S, u.potential_bound + patch.border.norm)
    assert_tight(e.P[0], P + patch.border.weighted(axis))
    delta = image_bound(e.axes, e.P)
    assert_tight(e.beta, 100 * (1 + delta) / (1 - 100 * delta))
    assert_tight(found["Q"][0], e.beta * (arb(u.curvature(r)) / e.least + patch.border.lipschitz_constant(r)))
    assert_tight(found["Z0"][0], e.beta * patch.border.error(e.axes, e.N, e.eta_2, r))
