"""The numbers of Theorem P and of a system's profile, on series for which they are known in closed form."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace as Given

import numpy as np
import pytest
from checker.common.algebra import PARAMETER, Monomial, variable
from checker.common.background import without_derivatives
from checker.common.functions import Function
from checker.common.outcomes import Inconsistent, Refused, Unusable
from checker.common.parser import Parser
from checker.solitary.improvement import Stage
from checker.systems import confirm
from checker.systems.border import Border
from checker.systems.claim import Enclosure, Reading
from checker.systems.profile import Profile
from checker.systems.system import System, with_kernel
from flint import arb
from second import changed, circle, close, kdv, made_system, pattern, sampled, typed

X = circle(2000)
SPEED = {"symmetry": "n", "c": "2", "solve_for": ["c"], "top": {"solved": {"c": ["1.5", "2.25"]}}}


def wave(text, functions=(np.cos, np.sin), changes=(), **more):
    """On the window |x| ≤ π."""
    data = made_system(text, functions, np.pi, 2, **more)
    circles = {"problem.q": ["1"]} if more.get("rate") == "0" else {}
    return pattern(changed(data, {"truncation.window": ["pi"]} | circles | dict(changes)))


def mean_norm(*functions):
    return np.sqrt(2 * np.pi * sum((f * f).mean() for f in functions))


@cache
def border():
    """On a line, with ū = (cos x, sin x) and c̄ = 2."""
    return Border(Profile(wave("-u'' + u + c^2 u' + c^3 u^2/48; -v'' + 2 v + u v", rate="0.1", **SPEED)))


def test_the_condition_is_the_normalized_tangent():
    known = border()
    ((e, value),) = known.conditions
    assert np.allclose(
        [sampled(f, [X, [0]])[:, 0] for f in e], np.array([-np.sin(X), np.cos(X)]) / np.sqrt(2 * np.pi)
    )
    assert close([known.e_norm, known.e_weighted(0)], [1, np.sqrt(np.exp(0.2 * abs(X)).mean())], 1e-5)
    assert value == 0 and known.missed < 1e-12


def test_the_columns_are_the_derivatives_by_the_parameter():
    (b,), error = border().columns()
    true = [-4 * np.sin(X) + np.cos(X) ** 2 / 4, 0 * X]
    assert np.allclose([sampled(f, [X, [0]])[:, 0] for f in b], true) and error < 1e-4


def test_the_derivatives_by_the_parameter_hold_within_the_reach():
    """Within 1, c is at most 3 and |u| at most 2."""
    known, t = border(), border().profile.t
    row = float(t.weighted(0, (1,)))
    assert close([known.omega(1, arb(1)), known.omega(2, arb(1))], [6 * row, 2 * row], 1e-6)
    assert close(known.omega(1, arb(0), 0), 4 * float(known.profile.symbols[0].weighted(0, (1,))), 1e-6)
    assert close([known.g_1(arb(1)), known.g_2(arb(1))], [6 * 9 * 2 / 48, 6 * 3 * 4 / 48], 0.05)


def test_the_variation_has_each_term_of_theorem_p():
    known = object.__new__(Border)
    known.numbers, known.wave, known.eta_2 = [0], Given(volume=arb(4)), 3
    known.lines = [Given(axis=0, images=5, N=7), Given(axis=1, images=0.5, N=9)]
    known.profile = Given(length=lambda x: x[0], F=[11], lost=13, sources=[(17, 0)], l_min=0.25)
    known.omega = lambda order, reach, axis=None: {None: 19 * order * reach, 0: 23, 1: 29}[axis]
    known.g_1, known.g_2 = (lambda reach: 31 * reach), (lambda reach: 37 * reach)
    e_b = 38 * (11 + 13) + 2**0.5 * (23 * 35 + 29 * 4.5 + 62 * 3)
    assert close(
        known.variation(arb(0.5), arb(2)), e_b + (2 * (38 + 62 / 0.25) + 76 * (17 + 13) + 74 * 2) / 2
    )


def test_the_solution_takes_the_border_into_its_bounds():
    known = Given(profile=Given(S=2, l_min=0.5, wave=Given(parameters=[0, 9])), e_norm=3, P={1: 5}, missed=7)
    known.e_weighted, known.g_within, known.variation = (
        (lambda axis: 10 * axis),
        (lambda s: 4 * s),
        lambda x, s: x + s,
    )
    u = confirm.Solution(known, arb(0.25))
    assert (u.beta_0, u.S, u.P, u.missed, u.variation(3, 2)) == (4, 5, {1: 15}, 7, 8 * 3 / 0.5 + 5)
    known.lines = []
    assert u.separation(3, 2) == 4 * 53
    u.__dict__["r"] = arb(1)
    inside = [
        u.is_inside(Enclosure("c", 1, arb(x), arb(y), None)) for x, y in ((7.9, 10.1), (8.1, 11), (7, 9.9))
    ]
    assert inside == [True, False, False]


@pytest.mark.parametrize(
    ("ends", "unique", "cause"),
    [
        ((11, 12), True, "no inverse"),
        ((5, 6), True, "no inverse"),
        ((9.5, 8.5), True, "no inverse"),
        ((11, 12), False, "cannot be shown"),
        ((9.5, 12), True, "cannot be shown"),
        ((5, 8.5), True, "cannot be shown"),
        ((9, 9), True, "cannot be shown"),
    ],
)
def test_an_enclosure_is_false_only_if_the_only_candidate_misses_it_and_the_inverse_is_bounded(
    ends, unique, cause, monkeypatch
):
    def no_inverse(*_):
        raise Refused("no inverse")

    monkeypatch.setattr(confirm, "confirm_gap", no_inverse)
    u = Given(
        is_inside=lambda _: False, value=lambda _: arb(9, 1), is_unique_within=lambda _: unique, sigma=1
    )
    u.known = Given(profile=Given(stored=Given(claimed_distance=1)))
    with pytest.raises(Refused, match=cause):
        confirm.check_enclosure(u, Enclosure("c", 0, *map(arb, ends), (1, 2)))


def test_the_residual_of_a_system_is_that_of_the_scaled_equations():
    """v is divided by 1/2, and the second equation is multiplied by 4. Then 𝓛 = diag(1 + ξ², 2 (2 + ξ²))."""
    scaling = {"scaling": {"unknowns": ["1", "1/2"], "equations": ["1", "4"]}}
    profile = Profile(wave("u'' - u + u v; -v'' + 2 v + u^2", (np.cos, np.cos), scaling, rate="0"))
    cos, cos_2 = np.cos(X), np.cos(2 * X)
    z = [cos - 1 / 2 - cos_2 / 10, 2 * cos + 1 / 2 + cos_2 / 6]
    assert np.allclose([sampled(f, [X, [0]])[:, 0] for f in profile.residual], z)
    assert close([profile.z, profile.zeta], [mean_norm(*z), np.hypot(1.6, 2.5 + 1 / 6)], 1e-4)
    assert close(
        [profile.S, profile.g(arb(0))], [np.linalg.norm([1, 0.5, 8]), np.linalg.norm([0.5, 0.5, 8])], 0.05
    )
    assert 0.9 < profile.l_min <= 1 and profile.spread == 1


def test_what_a_coarse_mesh_loses_is_in_the_residual():
    profile = Profile(wave("-u'' + 4 u + u v; -v'' + 4 v + u^2", (np.cos, np.cos), rate="0"))
    known = float(profile.z), float(profile.zeta)
    coarse = Profile(profile.wave)
    coarse.sampling.error = lambda _: arb(3)
    lost = 3 * 2**0.5 * np.sqrt(2 * np.pi)
    assert close(
        [coarse.z, coarse.zeta],
        [known[0] + lost / float(profile.l_min), known[1] + lost * float(profile.kappa)],
        1e-4,
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_with_a_line_the_box_holds_the_background_and_the_far_field_lies_around_it(sign):
    """v − 2 runs from ±1 to ±3."""
    box = {"background": [["0", "0"], ["2", "2"]]}
    profile = Profile(
        wave("-u'' + u; -v'' + v^3 - 8", (np.cos, lambda x: sign * (2 + np.cos(x))), rate="0.5", **box)
    )
    assert close(profile.ranges[1][:2], sorted([2, 2 + 3 * sign]), 0.02)
    assert close(
        [profile.far_curvature(arb(0.5)), profile.g(arb(1))], [15, 36] if sign > 0 else [12, 18], 0.05
    )


def test_kappa_of_a_line_holds_on_the_half_open_domain_too():
    t = Given(size=arb(4), kappa=lambda steps: arb({(0, 1): 5, (0, 0): 3}[tuple(map(float, steps))]))
    profile = object.__new__(Profile)
    profile.symbols, profile.wave = {0: t}, Given(rates={0: t, 1: t}, q=[arb(1)] * 2)
    assert profile.shifted(0, t) == (0.25, 5)
    t.kappa = lambda steps: arb(7 - float(steps[1]))
    assert profile.shifted(0, t) == (0.25, 7)


def test_a_wave_may_not_leave_the_domain_of_a_term_that_cancels():
    text = "-u'' + u; -v'' + v + v^2 + log(v + {0}) - log(v + {0})"
    scaled = {"scaling": {"unknowns": ["1", "1/4"]}}
    profile = Profile(wave(text.format(1.5), (np.cos, np.cos), scaled, rate="0"))
    assert profile.g(arb(1.9)) > 0
    with pytest.raises(Refused, match="analytic"):
        profile.g(arb(2.1))
    with pytest.raises(Refused, match="analytic"):
        Profile(wave(text.format(0.9), (np.cos, np.cos), scaled, rate="0"))


def test_a_row_allows_for_the_change_of_the_parameter():
    """Within 1/2, c is at most 5/2, and |u| at most 3/2."""
    first, second = border().profile.rows(arb(0.5))
    assert 1 <= first.error / (0.5 * (5 * 2**0.5 + 3 * 2.5**2 * 1.5**2 / 48)) <= 1.5 and second.error < 1e-4
    assert close([first.slope, second.slope], [2.5**3 * 3 / 48, 1.5 * 2**0.5], 0.05)
    assert close([dict(first.operator)[(n,)] for n in range(3)], [1, 6.25, 1], 1e-3)
    assert border().profile.rows(arb("inf")) == []


def test_the_offset_of_a_better_pulse_holds_the_change_of_its_speed():
    keys = SPEED | {"c": "1.01", "radius": "0.05"}
    better = Profile(pattern(made_system("u'' + (c - 1) u' - u + u^2", [kdv], 16, 30, **keys))).improved(
        Stage(0.01, False)
    )
    assert close([better.offset, *better.wave.parameters], [0.01, 1], 1e-4) and better.kappa >= 1


FOLD = {
    "set": {"mu": "3"},
    "fold": "mu",
    "directions": ["5"],
    "top": {"solved": {"c": ["1", "3"], "mu": ["2", "4"]}},
}


def fold(changes=()):
    scaling = {"scaling": {"unknowns": ["1", "1/2", "4", "8"], "parameters": ["2", "4", "8"]}}
    functions = (np.cos, np.sin, lambda x: np.sin(x) + 1, np.cos)
    return wave(
        "-u'' + c^2 u' + mu u v; -v'' + v^3", functions, scaling | dict(changes), rate="0", **SPEED | FOLD
    )


def test_the_extended_system_is_the_linearization_in_the_unknowns_and_the_speed():
    """At u = 1, v = 2, φ = (3, 4), with c = 2, ψ = 5 and mu = 3."""
    found = fold()
    assert found.parameters == [1, 1.25, 0.375] and [x.number for x in found.solved] == [0, 2]
    form, point = (
        found.system.normal_form(found.parameters),
        [*map(arb, (1, 4, 0.75, 0.5)), *found.parameters],
    )
    assert close([f.at(point) for f in form.G], [6, 8, 3 * (3 * 2 + 4), 3 * 4 * 4])
    entries = {x[:3]: x.coefficient for x in form.operator(found.parameters).entries if x.orders == (1,)}
    assert entries == {(0, 0, (1,)): 4, (2, 2, (1,)): 4 * 4, (2, 0, (1,)): 2 * 2 * 5}


def test_the_conditions_of_a_fold_are_those_of_the_format():
    found, cos, sin, zero = fold(), np.cos(X), np.sin(X), 0 * X
    true = [
        [-sin, 2 * cos, zero, zero],
        [zero, zero, -4 * sin, 8 * cos / 0.25],
        [zero, zero, (sin + 1) / 4, cos / 8],
    ]
    conditions = found.conditions()
    assert np.allclose([[sampled(f, [X, [0]])[:, 0] for f in e] for e, _ in conditions], true)
    assert close([value for _, value in conditions], [0, 0, mean_norm(*true[2]) ** 2])
    assert len(found.shown) == 2 and not found.claimed_distance.is_finite()


def test_the_claimed_distance_holds_the_radius_and_the_enclosures():
    stored = border().profile.stored
    assert close([stored.claimed_distance, replace(stored, radius=arb(3)).claimed_distance], [0.5, 3], 1e-6)


def test_a_better_series_misses_the_stored_condition_by_its_product_with_it():
    known = Border(Profile(border().profile.wave))
    known.profile.wave = replace(known.wave, series=[f * 3 for f in known.conditions[0].e])
    known.conditions[0] = known.conditions[0]._replace(value=arb(1))
    assert close(known.missed, 2, 1e-6)


def test_a_condition_that_is_0_is_refused():
    with pytest.raises(Refused, match="condition is 0"):
        Border(Profile(wave("-u'' + u + c u'; -v'' + v + u v", (np.zeros_like,) * 2, rate="0", **SPEED)))


@pytest.mark.parametrize(
    ("changes", "kind", "cause"),
    [
        ({"problem.solve_for": ["c", "c"]}, Unusable, "solve_for must be"),
        ({"problem.solve_for": ["mu"]}, Unusable, "solve_for must be"),
        ({"problem.directions": []}, Unusable, "directions must be"),
        ({"problem.set.mu": ["1", "2"]}, Unusable, "cannot have a range"),
        ({"problem.background": [["0", "0"]] * 2}, Inconsistent, "torus has no background"),
        ({"problem.solve_for": [], "problem.directions": []}, Inconsistent, "needs one parameter"),
        ({"method": "aliasing"}, Unusable, "needs the spectral method"),
        ({"stability": {}}, Unusable, "stability of a system"),
        ({"solved": {"c": ["1", "3"]}}, Unusable, "must name"),
        ({"scaling.parameters.1": "3"}, Unusable, "power of two"),
        ({"scaling.unknowns.0": "1/2"}, Inconsistent, "largest scale"),
        ({"scaling.shift": [["1"] * 4] * 3}, Unusable, "the shift must be"),
        ({"scaling.shift": [["1"] * 3] * 4}, Unusable, "the shift must be"),
        ({"coefficients.shape": [5, 4]}, Unusable, "dimensions disagree"),
        ({"coefficients.shape": [4, 5, 1]}, Unusable, "dimensions disagree"),
        ({"problem.q": ["0"], "truncation.rates": ["1"], "scaling.shift": []}, Inconsistent, "only a torus"),
    ],
)
def test_keys_that_do_not_fit_are_refused(changes, kind, cause):
    with pytest.raises(kind, match=cause):
        fold(changes)


def test_an_odd_wave_needs_odd_equations():
    with pytest.raises(Inconsistent, match="only if G is odd"):
        wave("-u'' + u; -v'' + v + u v", (np.sin, np.sin), symmetry="o")


def test_a_shift_is_given_in_the_units_of_the_equations_with_their_signs():
    scaling = {
        "scaling": {"unknowns": ["1", "1/2"], "equations": ["4", "1"], "shift": [["1", "3"], ["5", "7"]]}
    }
    form = wave("u'' - u v; -v'' + u", (np.cos, np.cos), scaling, rate="0").system.normal_form([])
    assert [x.coefficient for x in form.A] == [4, 6, 5, 3.5]
    assert [f.at([arb(1), arb(2)]) for f in form.G] == [4 * (1 - 1 - 3), 1 - 5 - 7]


def test_without_a_derivative_at_0_the_shift_holds_the_linear_terms():
    form = wave("-u'' + 2 u + v^2; -v'' + 3 v + log(u)", rate="0").system.normal_form([])
    assert [(x.row, x.column, x.coefficient) for x in form.A] == [(0, 0, 2), (1, 1, 3)]


def test_the_error_of_the_columns_and_of_a_row_has_that_of_the_interpolants():
    known = Border(profile := Profile(border().profile.wave))
    profile.sampling.error = lambda _: arb(3)
    assert close(known.columns()[1], 3 * (2 * 2 * np.pi) ** 0.5)
    profile.__dict__.pop("sources")
    assert close(profile.rows(arb(0))[1].error, 3)


def test_a_row_allows_for_a_parameter_in_g_alone():
    (row,) = Profile(wave("-u'' + u + c u^2", (lambda x: 1 + np.cos(x),), rate="0", **SPEED)).rows(arb(0.5))
    assert close(row.error, 0.5 * 2.5**2, 0.05)


def test_the_value_of_a_condition_is_normalized_with_it():
    *_, (e, value) = Border(
        Profile(fold({"scaling.shift": np.eye(4, dtype=int).astype(str).tolist()}))
    ).conditions
    assert close(value, mean_norm((np.sin(X) + 1) / 4, np.cos(X) / 8), 1e-6)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_far_field_reaches_below_the_background(sign):
    profile = Profile(wave(f"-u'' + u + u^3 + ({sign}) * u^2; -v'' + v", rate="0.5"))
    assert close(profile.far_curvature(arb(0.5)), 5, 0.05)


def test_each_speed_of_a_fold_has_its_own_direction():
    """The variables are u and φ, then c₁, c₂, ψ₁ and ψ₂."""
    names = {"a": variable(2, PARAMETER), "b": variable(3, PARAMETER)}
    F = Parser("a u + b^2 u^2 + b u''", 1, names).equation()
    system = System(with_kernel([F], 2), 1, [], [arb(0)] * 2, None)
    point = list(map(arb, (2, 3, 5, 7, 11, 13)))
    assert Function.of(without_derivatives(system.equations[1])).at(point) == 15 + 49 * 12 + 22 + 14 * 4 * 13
    assert [x.coefficient for x in system.derivatives(point[2:], [1]).entries] == [1, 1]


def test_g_vanishes_at_the_background():
    found = wave("-u'' + u; -v'' + v^3 - 8", rate="0.5", background=[["0", "0"], ["2", "2"]]).system
    assert [f.at(found.background) for f in found.normal_form([]).G] == [0, 0]


def test_the_sign_of_an_equation_is_that_of_its_pure_derivative_at_the_stored_parameters():
    problem = {
        "equation": "(mu - 4) * u_xx + u_yy + u_xxy/9 + u^2",
        "q": ["1", "1"],
        "set": {"mu": "3"},
        "fold": "mu",
    }
    assert Reading(problem).equations[0][Monomial(m=2)] == 1
    assert Reading(problem | {"set": {"mu": "5"}}).equations[0][Monomial(m=2)] == -1


def test_an_odd_wave_of_odd_equations_is_read():
    assert wave("-u'' + u + v^3; -v'' + v", (np.sin, np.sin), symmetry="o").symmetry == "o"


def test_the_enclosures_are_divided_by_their_scales():
    assert [(x.low, x.high) for x in fold().solved] == [(0.5, 1.5), (0.25, 0.5)]
    assert fold({"scaling.parameters.0": str(2**64)}).parameters[0] == 2.0**-63


def test_a_better_profile_keeps_the_stored_wave_and_shifts_only_the_axis_of_a_rate():
    profile = border().profile
    assert Profile(replace(profile.wave), profile.wave, symbols=profile.symbols).stored is profile.wave
    assert close(Profile(profile.wave).symbol(0, arb(0.1), "").rates, [0.1])
    assert profile.t.rates == [0]


def test_a_rate_shifts_its_own_axis_alone(monkeypatch):
    monkeypatch.setattr("checker.systems.profile.InverseSymbol", lambda operator, rates, *_: rates)
    profile = Given(symbols={}, wave=Given(dimension=2), operator=None, parameters=[])
    assert Profile.symbol(profile, 1, arb(3), "") == [0, 3]


def test_the_first_equation_may_be_the_singular_one():
    form = wave("-u'' + 2 u + log(v); -v'' + 3 v", rate="0").system.normal_form([])
    assert [x.coefficient for x in form.A] == [2, 3]


def test_a_condition_is_divided_by_its_length_with_its_value():
    stored = Given(
        radius=arb(1), rates={}, volume=arb(4), conditions=lambda: [([typed([[3]], "ee")], arb(12))]
    )
    ((e, value),) = Border(Given(wave=stored, stored=stored, zeta=0, z=0, g=abs, parameters=[0])).conditions
    assert close([e[0].c.item(), value], [0.5, 2])
