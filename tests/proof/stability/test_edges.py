"""Cases in which one term, one end or one check decides."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from flint import acb, acb_mat, arb, arb_mat
from ledger import accounted
from proof.spectral.linearizations import rough

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD
from bridgewaves.balls.rounding import gamma
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.spectral.images import UnboundedAxis
from bridgewaves.proof.spectral.residual import Residual
from bridgewaves.proof.spectral.symbols import LowerBound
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


def drift(floors, P):
    """With E = 1/2 and μ = 1, a line has ε = 4/3 (ℓ − 1), and δ = Σ ε P must be below 1/32."""
    axes = [UnboundedAxis(i, ONE, arb(least), arb(1), arb(0.5)) for i, least in enumerate(floors)]
    return index.drift_bound(axes, [arb(P)] * len(axes), arb(1), 0 * ONE)


def test_the_drift_needs_every_line_above_the_level_and_small_images():
    assert drift((2, 2), 0) == 1 and drift((2, 1), 0) is None and drift((1, 2), 0) is None
    assert drift((2,), 3 / 128) is None and float(drift((2,), 1 / 64)) == pytest.approx(
        1 + 16 * 2 / 3 / 64**2
    )


def test_one_trial_coefficient_that_is_not_finite_is_refused():
    gram = np.kron([[1, 0, -2], [0, 0, 0], [-2, 0, 4]], np.eye(2))
    found = Pencil(arb_mat(gram.tolist()), arb(0), ONE, ONE, 0 * ONE, 2)
    side = Side(np.array([[1, np.nan], [0, 1]]), [np.eye(2)])
    with pytest.raises(NotProved, match="finite"):
        found.mismatch(Disc(ONE, 0 * ONE, ONE / 8, 1), side, side)


def test_the_size_of_a_polynomial_takes_the_upper_end():
    assert pencil.norm_sum([acb_mat([[1]])], acb_mat([[acb(arb(3, 1))]])) >= 2


@pytest.mark.parametrize("M", [[[9, 2], [2, 2]], [[2, 2], [2, 9]]], ids=["last row", "first row"])
def test_every_row_of_the_lift_must_dominate(M):
    products, zero = -np.array(M, float), np.zeros((2, 2))
    gram = np.block([[np.eye(2), zero, products], [zero, zero, zero], [products, zero, products @ products]])
    found, side = Pencil(arb_mat(gram.tolist()), arb(0), ONE, ONE, 0 * ONE, 2), Side(np.eye(2), [np.eye(2)])
    with pytest.raises(NotProved, match="below the level on the lifted"):
        found.mismatch(Disc(ONE, 0 * ONE, ONE / 8, 1), side, side)


@pytest.mark.parametrize(("odd", "expected"), [(0, True), (1, False)])
@pytest.mark.parametrize(("drift", "level"), [(1, 1), (0, 6 / 16 / 2)])
def test_a_ground_state_is_counted_in_every_class_at_the_level_of_the_lemma(
    monkeypatch, odd, expected, drift, level
):
    """G = u³, and u is at most 15/16 + 1/16, so |G″| ≤ 6. The quotient is given the error 2."""
    levels, cell = [], Problem.of(equation="u - u'' + u^3", q=[1])
    spectrum = SimpleNamespace(counts=lambda _: {(EVEN,): Count(0, 1), (ODD,): Count(0, odd)})
    monkeypatch.setattr(phase, "drift", lambda *_: arb(drift))
    monkeypatch.setattr(phase, "quotient", lambda *_: (None, arb(2)))
    monkeypatch.setattr(phase.Spectrum, "of", lambda *x, potential: levels.append(float(x[3])) or spectrum)
    u = replace(rough(1.2, (1,)), cell=cell, coefficients=np.array([15 / 16]))
    patch = SimpleNamespace(u=u, block=None, segments=1, problem=cell)
    assert phase.is_ground_state(patch, RADII) is expected and levels == [pytest.approx(level + 2)]


def test_two_values_are_compared_at_their_own_points():
    """ū = (2 + τ) cos 2x, whose values at 0 and at π/2 differ by at least 2."""
    family, cell = Ball.exact(np.array([[0, 0], [1, 0.25]])), Problem.of(c=1, q=[2])
    assert float(rotations.difference_at(family, cell, [arb(0)], [arb.pi() / 2])) == pytest.approx(2)


def test_the_second_derivative_of_the_residual():
    """On a window of volume 2π, z is at most 2 cos 2x, and a tail of mean square 1 that is divided by λ."""
    z = Residual(Problem.of(c=1, q=[1]), [np.array([5.0, 0, 1])], arb(0), arb(1), arb(7))
    assert 0 <= theta.second_derivative_norm(z, arb(3)).upper() ** 2 - 2 * arb.pi() * (2 * 16 + 9) < 1e-11


def test_the_quotient_beyond_the_horizon():
    floor = LowerBound(Problem.of(c=1, q=[1]).symbol, [np.zeros(2)], np.array([1e9]), arb(16))
    assert theta.greatest_quotient(floor, ONE) == 2 * (4 + 1) / 16


@pytest.mark.parametrize("factor", ["mu", "(5 - mu)"])
def test_omega_holds_at_both_ends_of_a_range(factor):
    """At the softer end l = ξ⁴ + 1, and with the rate 1/2 its shift is ξ⁴ − 3ξ²/2 + 17/16."""
    problem = Problem.of(equation=f"{factor} * (D1^4 u + u) + u^2", L=["inf"], set={"mu": (1, 4)})
    omega, (on_line,) = theta.omegas(problem, [UnboundedAxis(0, ONE / 2, arb(1), arb(1), arb(0))])
    s = np.linspace(0, 3, 301)
    assert 1 < omega / 0.5 < 1.2 and 1 < on_line / ((s + 0.25) / (s * s - 1.5 * s + 17 / 16)).max() < 1.2


def test_omega_on_a_line_holds_the_square_of_the_rate():
    """l = ξ² + 1, so (ξ² + a²)/(ξ² + 1 − a²) is 225/31 at 0, for a = 15/16."""
    problem, axis = (
        Problem.of(equation="u - u'' + u^2", L=["inf"]),
        UnboundedAxis(0, ONE * 15 / 16, *[arb(1)] * 3),
    )
    assert 1 < theta.omegas(problem, [axis])[1][0] / (225 / 31) < 1.1


@pytest.mark.parametrize(("c", "shift", "greatest"), [(1, "9/25", 5), (2, 9, 1 / 2)])
def test_omega_of_the_bridge_follows_a_constant_that_is_added_to_its_symbol(c, shift, greatest):
    """ξ²/(ξ⁴ − c²ξ² + A) is at most 1/(2√A − c²)."""
    problem = Problem.of(c=c, L=[9]).normalized(shift=[[Fraction(shift)]])
    assert 1 < theta.omegas(problem, [])[0] / greatest < 1.3


def test_the_lift_adds_to_the_residual_of_psi():
    """With ū = 0 and constants that vanish, the second error is e², where e = σ ‖Πψ̄‖ = 2 · 3."""
    u, zero = replace(rough(1.2, (1,)), coefficients=np.zeros(1)), Ball.exact(np.zeros(1))
    vars(u)["slice"] = SimpleNamespace(strength=lambda _: arb(2), projected=lambda _: arb(3))
    estimates = SimpleNamespace(axes=[], P=[], N=[], least=arb(1), eta_2=arb(0), beta=arb(1))
    radii = SimpleNamespace(r=0 * ONE, r_min=0 * ONE, r_max=ONE, Q=ONE)
    patch = SimpleNamespace(u=u, gap=ONE, estimates=estimates)
    assert float(theta.errors(patch, radii, Flow("kdv"), zero, zero, arb(0))[1]) == pytest.approx(36)


@pytest.mark.parametrize(("span", "ends"), [((), (-1, 1)), ((ONE * 5 / 4, ONE * 3 / 2), (-0.5, 0))])
def test_a_span_is_covered_from_end_to_end(span, ends):
    balls = theta.angles(Problem.of(equation="u'' - c u + u^2", c=(1, 2), L=[3]), span)
    first, last = (arb(tau).acos() for tau in ends)
    assert balls[0].contains(first) and balls[-1].contains(last)
    assert all(x.overlaps(y) and x.rad() < abs(last - first) / 200 for x, y in pairwise(balls))


def test_theta_is_the_formula_of_its_flow():
    """At τ = 1/2, c² is three quarters of the way from 1 to 9."""
    cell, angle = Problem.of(c=(1, 3), L=[3]), arb.pi() / 3
    assert theta.theta_from(Flow("beam", 2 * ONE), cell, angle, arb(5), arb(3)).contains(5 - 4 * 2 * 7 * 3)
    assert theta.theta_from(Flow("kdv"), cell, angle, arb(5), arb(3)) == -3


def test_theorem_u_needs_a_symmetry_across():
    counts = {(EVEN, NONE): Count(2, 3), (ODD, NONE): Count(0, 1)}
    assert Facts(counts, [0, 1], (ONE, ONE), Flow("beam"), symmetry=(EVEN, NONE)).lengthwise is None


def test_nothing_is_a_minimum_without_a_flow():
    assert not Facts({(EVEN,): Count(0, 0)}, [], None, None).is_minimum


def test_the_products_of_trial_functions_hold_the_exact_ones():
    """The weights are 1 and 2."""
    rows = [Ball(np.array([-3.0, 1]), np.array([0.5, 0.25]))]
    products = trials.mean_products(rows)
    assert products.mid == 11 and 0 <= products.upper() - (3.5**2 + 2 * 1.25**2) < 1e-13


def test_the_products_of_trial_functions_allow_for_their_roundings():
    a = np.array([-3.0, 0.1, 0.7])
    products = trials.mean_products([Ball.exact(a)])
    assert 1 <= products.rad / (gamma(3) * (9 + 2 * 0.01 + 2 * 0.49)) < 1.01
    with accounted():
        trials.mean_products([Ball(a, abs(a) / 3)])


def test_a_gram_matrix_holds_every_potential_in_its_ball():
    """f = 1 and 𝓛 f = 1, so the image is 1 + V, for V = v₀ + 2 v₁ cos x with |v₀| ≤ 1/2 and |v₁| ≤ 2."""
    cell, V = Problem.of(c=1, q=[1]), Ball.within(np.array([0.5, 2]))
    gram = trials.gram(cell, cell, V, ((EVEN,), (NONE,)), [np.ones(1)])
    assert (
        1.5**2 + 8 <= gram[2, 2].upper() < 200 and 1.5 <= gram[0, 2].upper() < 10 and gram[0, 0].rad() < 1e-12
    )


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


def test_the_images_must_be_strictly_small():
    axis = SimpleNamespace(least=arb(2), E=arb(0), image_sum=arb(1), resolvent_bound=lambda _: arb(1))
    assert [index.drift_bound([axis], [arb(P)], arb(1), 0 * ONE) for P in (1 / 33, 1 / 32)] == [1, None]


def test_the_second_derivative_of_the_residual_keeps_its_radius(monkeypatch):
    monkeypatch.setattr(theta, "second_derivative", lambda *_: Ball.within(np.ones(1)))
    z = Residual(Problem.of(c=1, L=[2]), [np.zeros(1)], arb(0), arb(0), arb(1))
    assert theta.second_derivative_norm(z, arb(1)) >= 2


def test_a_gram_matrix_holds_the_radii_of_its_products_and_of_the_tails(monkeypatch):
    """The product with V is made to have a radius of 2 beyond the box, where γ = 2."""
    answers = iter([Ball.exact(np.ones(1)), Ball.within(np.array([0, 2.0]))])
    monkeypatch.setattr(trials, "convolve_each", lambda *_: [next(answers)])
    monkeypatch.setattr(trials, "mean_products", lambda _: Ball.within(np.ones((3, 3))))
    cell = Problem.of(c=1, q=[1])
    gram = trials.gram(cell, cell, Ball.exact(np.ones(2)), ((EVEN,), (NONE,)), [np.ones(1)])
    assert [float(gram[i, i].rad()) for i in range(3)] == pytest.approx([1, 1, 9])
