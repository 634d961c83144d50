"""Cases in which one term, one end or one check decides."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from flint import acb, acb_mat, arb, arb_mat
from proof.spectral.linearizations import rough
from strategies import COARSE, coarse, margin

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.spectral.images import UnboundedAxis
from bridgewaves.proof.spectral.residual import Residual
from bridgewaves.proof.stability import growth, imaginary, index, pencil, phase, rotations, theta, trials
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.proof.stability.pencil import Disc, Pencil, Side
from bridgewaves.proof.stability.verdict import Facts
from bridgewaves.runtime.errors import NotProved

ONE = Fraction(1)
RADII = SimpleNamespace(r=ONE / 7, r_min=ONE / 16, r_max=ONE / 2, Q=ONE)


@pytest.mark.parametrize(
    ("equation", "settings"),
    [("mu Laplacian^2 u - Laplacian u + exp(u) - 1", {"mu": (0, 1)}), ("-Laplacian u + 1 - exp(-u)", {})],
)
def test_one_end_of_a_range_or_one_exponential_makes_a_flow_wild(equation, settings):
    assert not Flow.of("gradient", Problem.of(equation=equation, q=[1, 1], set=settings)).tame


def test_another_beam_is_not_the_bridge():
    assert not Flow.of("beam", Problem.of(equation="u'''' + c^2 u'' + u + u^3", c=1, q=[1])).is_bridge


def drift(monkeypatch, floors, spill):
    monkeypatch.setattr(index, "potential_error", lambda *_: arb(1))
    monkeypatch.setattr(index, "image_bound", lambda *_: arb(spill))
    monkeypatch.setattr(index, "weighted_image_bound", lambda *_: arb(0))
    axes = [SimpleNamespace(least=arb(x)) for x in floors]
    return index.drift(SimpleNamespace(estimates=SimpleNamespace(axes=axes, P=[])), RADII)


def test_the_drift_needs_every_line_above_the_level_and_a_small_spill(monkeypatch):
    assert drift(monkeypatch, (2, 2), 0.03) == 1
    assert drift(monkeypatch, (2, 1), 0) is None and drift(monkeypatch, (2, 2), 1 / 32) is None


def test_one_trial_coefficient_that_is_not_finite_is_refused():
    with pytest.raises(NotProved, match="finite"):
        pencil._exactly(np.array([[1, np.nan]]))


def test_the_size_of_a_polynomial_takes_the_upper_end():
    assert pencil._size([acb_mat([[1]])], acb_mat([[acb(arb(3, 1))]])) >= 2


@pytest.mark.parametrize("M", [[[9, 2], [2, 2]], [[2, 2], [2, 9]]], ids=["last row", "first row"])
def test_every_row_of_the_lift_must_dominate(M):
    products, zero = -np.array(M, float), np.zeros((2, 2))
    gram = np.block([[np.eye(2), zero, products], [zero, zero, zero], [products, zero, products @ products]])
    found, side = Pencil(arb_mat(gram.tolist()), arb(0), ONE, ONE, 0 * ONE, 2), Side(np.eye(2), [np.eye(2)])
    with pytest.raises(NotProved, match="below the level on the lifted"):
        found.mismatch(Disc(ONE, 0 * ONE, ONE / 8, 1), side, side)


@pytest.mark.parametrize(("odd", "expected"), [(0, True), (1, False)])
def test_a_ground_state_is_counted_in_every_class_at_the_drift_plus_the_error(monkeypatch, odd, expected):
    levels = []
    spectrum = SimpleNamespace(counts=lambda _: {(EVEN,): Count(0, 1), (ODD,): Count(0, odd)})
    monkeypatch.setattr(phase, "drift", lambda *_: arb(1))
    monkeypatch.setattr(phase, "quotient", lambda *_: (None, arb(2)))
    monkeypatch.setattr(phase.Spectrum, "of", lambda *x, potential: levels.append(x[3]) or spectrum)
    patch = SimpleNamespace(u=None, block=None, segments=1, problem=SimpleNamespace(symmetry=(EVEN,)))
    assert phase.is_ground_state(patch, RADII) is expected and levels == [3]


def test_two_values_are_compared_at_their_own_points_and_strictly(monkeypatch):
    monkeypatch.setattr(rotations, "value_at_point", lambda a, angles, parity: angles[0])
    u = SimpleNamespace(cell=Problem.of(c=1, q=[2]), symmetry=())
    patch = SimpleNamespace(u=u, family=Ball.exact(np.zeros((1, 1))))
    differs = [
        rotations._differs(patch, SimpleNamespace(r_min=r), [arb(1)], [arb(0)]) for r in (ONE * 3 / 4, ONE)
    ]
    assert differs == [True, False]


def test_the_curved_residual_keeps_its_radius(monkeypatch):
    monkeypatch.setattr(theta, "second_derivative", lambda *_: Ball.within(np.ones(1)))
    profile = Residual(Problem.of(c=1, L=[2]), np.zeros(1), arb(0), arb(0), arb(1))
    assert theta._curved_residual(profile, arb(1)) >= 2


def test_the_quotient_beyond_the_horizon(monkeypatch):
    floor = SimpleNamespace(nodes=[np.zeros(2)], cells=np.array([1e9]), horizon=arb(16))
    monkeypatch.setattr(theta, "lower_bound_of", lambda _: floor)
    assert theta.greatest_quotient(Problem.of(c=1, q=[1]).symbol, ONE) == 2 * (4 + 1) / 16


def test_a_damping_is_the_greater_of_the_two_ends(monkeypatch):
    monkeypatch.setattr(theta, "shifted", lambda symbol, *_: symbol)
    monkeypatch.setattr(theta, "greatest_quotient", lambda symbol, offset: arb(symbol + float(offset)))
    patch = SimpleNamespace(
        estimates=SimpleNamespace(axes=[UnboundedAxis(0, ONE / 2, arb(1), arb(1), arb(0))]),
        u=SimpleNamespace(cell=SimpleNamespace(is_bridge=False)),
        problem=SimpleNamespace(symbols=(1, 2)),
    )
    assert theta._dampings(patch) == (2, [2.25])


def test_the_lift_adds_to_the_residual_of_psi():
    """With ū = 0 and constants that vanish, the second error is e², where e = σ ‖Πψ̄‖ = 2 · 3."""
    u, zero = replace(rough(1.2, (1,)), coefficients=np.zeros(1)), Ball.exact(np.zeros(1))
    vars(u)["slice"] = SimpleNamespace(strength=lambda _: arb(2), projected=lambda _: arb(3))
    estimates = SimpleNamespace(axes=[], P=[], N=[], least=arb(1), eta_2=arb(0), beta=arb(1))
    radii = SimpleNamespace(r=0 * ONE, r_min=0 * ONE, r_max=ONE, Q=ONE)
    patch = SimpleNamespace(u=u, gap=ONE, estimates=estimates)
    assert float(theta.errors(patch, radii, Flow("kdv"), zero, zero, arb(0))[1]) == pytest.approx(36)


@pytest.mark.parametrize(("span", "ends"), [((), (-1, 1)), ((ONE * 5 / 4, ONE * 3 / 2), (-0.5, 0))])
def test_a_span_is_covered_from_end_to_end(monkeypatch, span, ends):
    """θ is made to be τ, on so few cells that one that is missed shows."""
    u = rough((1, 2), (1, 2))
    u = replace(u, cell=Problem.of(equation="u'' - c u + u^2", c=(1, 2), L=[3]))
    stand_ins = {
        "_CELLS": 8,
        "_approximate_solution": lambda *_: None,
        "errors": lambda *_: (arb(0), arb(0)),
        "_inner": lambda *_: lambda angle: -angle.cos(),
    }
    for name, value in stand_ins.items():
        monkeypatch.setattr(theta, name, value)
    found = theta.theta(SimpleNamespace(u=u), RADII, Flow("kdv"), span)
    assert all(map(found.contains, ends)) and found.rad() < 0.6 * (ends[1] - ends[0])


def test_theorem_u_needs_a_symmetry_across():
    counts = {(EVEN, NONE): Count(2, 3), (ODD, NONE): Count(0, 1)}
    assert Facts(counts, [0, 1], (ONE, ONE), Flow("beam"), symmetry=(EVEN, NONE)).lengthwise is None


def test_nothing_is_a_minimum_without_a_flow():
    assert not Facts({(EVEN,): Count(0, 0)}, [], None, None).is_minimum


def test_the_products_of_trial_functions_have_the_documented_radius():
    """The weights are 1 and 2."""
    rows = [Ball(np.array([-3.0, 1]), np.array([0.5, 0.25]))]
    with coarse():
        products = trials._products(rows)
    spoilt = (0.5 + 9 * COARSE) * 3 + (0.25 + 3 * COARSE) * 2
    assert products.mid == 11
    assert products.rad == pytest.approx((spoilt + 3.5 * 0.5 + 1.25 * 0.5) * margin(2, 2, 2), rel=1e-12)


def test_a_gram_matrix_holds_its_radii_and_the_tails_of_the_images(monkeypatch):
    """The product with V is made to have a radius of 2 beyond the box, where γ = 2."""
    answers = iter([Ball.exact(np.ones(1)), Ball.within(np.array([0, 2.0]))])
    monkeypatch.setattr(trials, "convolve", lambda *_: next(answers))
    monkeypatch.setattr(trials, "_products", lambda _: Ball.within(np.ones((3, 3))))
    cell = Problem.of(c=1, q=[1])
    gram = trials.gram(cell, cell, Ball.exact(np.ones(2)), ((EVEN,), (NONE,)), [np.ones(1)])
    assert [float(gram[i, i].rad()) for i in range(3)] == pytest.approx([1, 1, 9])


def test_a_mismatch_of_one_is_refused():
    with pytest.raises(NotProved, match="Theorem E fails"):
        growth.Candidate.confirmed(SimpleNamespace(mismatch=lambda _: arb(1)), ONE)


def test_the_trial_box_is_checked_on_every_axis_and_the_level_of_the_count_rounds_up(monkeypatch):
    levels = []
    stand_ins = {
        "potential_of": lambda _: None,
        "potential_error": lambda *_: arb(2, 1),
        "polynomial": lambda *_: (None, arb(0)),
        "at_most": lambda *x: levels.append(x[3]),
    }
    for name, value in stand_ins.items():
        monkeypatch.setattr(growth, name, value)
    patch = SimpleNamespace(problem=Problem.of(c=1, L=["inf", "inf"]), u=SimpleNamespace(potential_bound=1.0))
    for box, cause in [((2, 3), "larger than the taper"), ((3, 3), "could not be shown")]:
        with pytest.raises(NotProved, match=cause):
            growth.candidate(patch, RADII, ONE, growth.Growth((NONE, EVEN), None, ONE, 1, box))
    assert levels[0] >= 4


def test_a_probe_needs_a_pivot_a_rate_and_a_count(monkeypatch):
    probe = imaginary.Probe((NONE,), ONE, 1, (0 * ONE,), ONE)
    patch = SimpleNamespace(estimates=SimpleNamespace(axes=[SimpleNamespace(index=0)]))
    monkeypatch.setattr(imaginary, "counted", lambda *_: None)
    with pytest.raises(NotProved, match="pivot are positive"):
        replace(probe, pivot=0 * ONE)
    with pytest.raises(NotProved, match="rate is positive"):
        imaginary.tilted_axes(patch, probe, ONE, ONE)
    with pytest.raises(NotProved, match="any number"):
        imaginary.confirm(patch, RADII, ONE, probe)


def test_the_taper_has_the_highest_power_even_if_that_is_the_first_term():
    assert trials.taper_powers(Problem.of(equation="u_xx + u_yy + u^2", L=[3, "inf"])) == (0, 1)
