"""Certificates that the stored series alone do not confirm. The samples are as `bridgewaves prove` wrote them."""

import re
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace as Given

import numpy as np
import pytest
from checker.common.attempts import best_report
from checker.common.outcomes import Inconsistent, Refused, Refuted, Report, Unusable
from checker.solitary import existence, refutation
from checker.solitary.improvement import Stage, modulus
from checker.solitary.profile import Profile
from checker.solitary.residual import Row
from flint import arb
from second import (
    changed,
    circle,
    kdv,
    made,
    random_series,
    sample,
    sampled,
    solution_of,
    typed,
    wave_of,
    wave_with,
)

EQUATION = "u'' - u + u^2"


@pytest.mark.parametrize("kind", ["cnoidal", "odd-circle", pytest.param("pair", marks=pytest.mark.slow)])
def test_a_fresh_certificate_is_confirmed_with_room_to_spare(kind, run):
    """The residual of the first two exceeds the radius, and the edge of the third blurs θ."""
    status, text = run(data := sample(kind), "--strict")
    assert status == 0 and float(re.search(r"radius = (\S+),", text)[1]) < float(data["radius"]["min"]) / 5


def true_error(data, shift=0):
    """The distance of the soliton from the stored series, which is 0 outside its window."""
    wave, x = wave_of(data), circle(4000)
    L = float(wave.window[0])
    return max(abs(sampled(wave.a, [x, [0]])[:, 0] - kdv(x * L / np.pi - shift)).max(), kdv(L - shift))


@pytest.mark.parametrize(("window", "modes", "symmetry"), [(18, 22, "e"), (11, 30, "e"), (11, 30, "n")])
def test_a_radius_is_confirmed_a_little_above_the_true_error_and_false_below_it(window, modes, symmetry, run):
    """The first series errs by its truncation, and the others at the edge of a window that must be widened."""
    data = made(EQUATION, kdv, window, modes, symmetry)
    error = true_error(data)
    for factor, start in ((2.5, "confirmed"), (0.8, "not confirmed: shown to be false")):
        text = run(changed(data, {"radius.min": f"{factor * error:.3g}", "radius.max": "0.01"}), "--strict")[
            1
        ]
        assert text.startswith(start), text


@pytest.mark.parametrize("stage", [Stage(0.01, False), Stage(0.01, True)])
def test_the_offset_holds_the_distance_of_a_better_series(stage):
    data = made(EQUATION, kdv, 11, 14, radius="1e-3")
    better = Profile(wave := wave_of(data)).improved(stage)
    L, x = float(better.wave.window[0]), circle(4000)
    stored = sampled(wave.a, [x * L / 11, [0]])[:, 0] * (abs(x) * L < 11 * np.pi)
    true = abs(sampled(better.a, [x, [0]])[:, 0] - stored).max()
    assert true <= better.offset <= 3 * true and (L > 11) == stage.widens


def test_the_offset_of_a_wider_window_has_both_steps():
    """This series has no error of truncation, so nearly all of its error is at the edge."""
    data = made(EQUATION, kdv, 11, 40, radius="1e-3")
    assert Profile(wave_of(data)).improved(Stage(0.001, True)).offset >= true_error(data)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_modulus_of_a_series_is_sharper_than_the_sum_of_its_terms(sign):
    f = typed([[sign * 0.25], [sign * 0.5], [-sign * 0.25]], "ee")
    true = abs(sampled(f, [circle(999), [0]])).max()
    assert true <= modulus(f) <= 1.1 * true < f.size and modulus(f * 0) == 0


def test_the_least_distance_is_just_below_the_true_one():
    data = made(EQUATION, kdv, 18, 22, radius="2e-3")
    u = existence.solution(Profile(wave_of(data)).improved(Stage(0.001, False)))
    assert 0.8 * true_error(data) <= refutation.least_distance(u) <= true_error(data) - 0.9 * u.r_inf


def test_nothing_is_called_false_without_uniqueness_or_without_the_inverse():
    def no_inverse():
        raise Refused("no count")

    u = existence.solution(
        Profile(wave_of(made(EQUATION, kdv, 18, 22, radius="1e-5"))).improved(Stage(0.1, False))
    )
    with pytest.raises(Refused, match="no count"):
        refutation.check_radius(u, no_inverse)
    u.known.profile.g = lambda _: arb(1e9)
    with pytest.raises(Refused, match="its own is") as caught:
        refutation.check_radius(u, lambda: None)
    assert caught.type is Refused


@pytest.mark.parametrize(("rates", "limit"), [({}, 1), ({0: 0.5}, 2 / 5)])
def test_the_residual_of_a_constant_refutes_a_radius_up_to_its_quotient(rates, limit):
    """For ū = 1 the residual of 4 u − u″ is 4. On a line the taper halves it, and has the frequency 1."""

    def refute(radius):
        refutation.refute_by_residual(
            Profile(wave_with("4 u - u''", typed([[1]], "ee"), [np.pi], rates, radius=radius))
        )

    refute(1.001 * limit)
    with pytest.raises(Refuted, match="residual"):
        refute(0.999 * limit)


@pytest.mark.parametrize("rate", ["0.9", "0"])
@pytest.mark.parametrize("symmetry", ["e", "n"])
@pytest.mark.parametrize(
    "change", [np.ones_like, np.cos, lambda x: -kdv(x), lambda x: np.cos(4 * x) * kdv(x)]
)
def test_the_residual_refutes_no_true_radius(rate, symmetry, change):
    data = made(EQUATION, lambda x: kdv(x) + 0.1 * change(x), 12, 30, symmetry, rate)
    radius = f"{1.01 * true_error(data) + 1e-3:.4g}"
    assert refutation.refute_by_residual(Profile(wave_of(changed(data, {"radius.min": radius})))) is None


def test_a_piece_gets_a_better_series_at_every_tau():
    """mu s(√mu x) solves u″ − mu u + u² = 0."""
    mu, x = 1.02 + 0.02 * np.cos(angles := np.pi * np.array([0.25, 0.75])), circle(64)
    values = mu * kdv(np.sqrt(mu) * x[:, None] * 18 / np.pi)
    c = np.cos(np.outer(range(25), x)) @ values @ np.cos(np.outer(angles, range(2))) / values.size
    span = Fraction(1), Fraction(104, 100)
    first = Profile(wave_with("u'' - p u + u^2", typed(c, "ee"), [18], {0: 0.9}, span, radius=1e-3))
    better = first.improved(Stage(0.01, True))
    assert better.z < first.z / 100 and solution_of(better.wave).radius < 1e-5 and better.offset < 1e-3


def attempts(*outcomes):
    def attempt(outcome):
        if isinstance(outcome, Exception):
            raise outcome
        return Report(unverified=list(outcome))

    return [lambda x=x: attempt(x) for x in outcomes]


def test_the_report_that_leaves_the_least_is_kept_and_a_whole_one_ends_the_search():
    assert best_report(attempts("ab", Refused(), "c", "de", Unusable(), "")).unverified == ["c"]
    assert best_report(attempts(Refused(), "", Refuted())).unverified == []


@pytest.mark.parametrize(
    ("outcomes", "raised"),
    [
        ([Refused("a"), Refused("b")], 1),
        ([Refused("a"), Unusable("b"), ""], 0),
        ([Unusable("a"), ""], 0),
        (["x", Refuted("b"), ""], 1),
        ([Inconsistent("a"), ""], 0),
    ],
)
def test_which_failure_is_reported(outcomes, raised):
    with pytest.raises((Refused, Unusable)) as caught:
        best_report(attempts(*outcomes))
    assert caught.value is outcomes[raised]


@pytest.mark.parametrize("letter", "eon")
def test_the_taper_is_the_squared_cosine_of_half_the_angle(letter):
    f, x = random_series(letter + "e", (3, 0)), [circle(9), [0]]
    assert np.allclose(sampled(refutation.tapered(f, 0), x), sampled(f, x) * np.cos(x[0][:, None] / 2) ** 2)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_bound_on_a_coefficient_has_the_operator_the_slope_and_the_error(sign, step):
    """The order 3 needs two tapers, which leave 3/8 of the mode −2, and reach to the frequency 4."""
    F, operator = (
        typed([[sign * 8], [0], [0], [0], [0]], "ne"),
        [((3,), arb(1 / 64)), ((0,), arb(99))][::step],
    )

    def refute(radius):
        wave = wave_with("u - u''", F, [np.pi], {0: 0.5}, radius=radius)
        refutation.refute_by_residual(Given(wave=wave, rows=lambda _: [Row(F, arb(1), operator, arb(100))]))

    refute(0.01001)
    with pytest.raises(Refuted):
        refute(0.00999)


@pytest.mark.parametrize("slope", [1, -1])
def test_the_least_distance_of_a_piece_is_taken_at_its_worse_end_and_allows_for_the_radius(slope):
    """The difference is 3 ± 2τ, known to within 1/2."""
    own = wave_with("u - u''", typed([[arb(3, 0.5), slope]], "ee"), [1])
    u = Given(known=Given(wave=own, profile=Given(stored=replace(own, a=typed([[0]], "ee")))), r_inf=arb(1))
    assert 3.49 < refutation.least_distance(u) <= 3.5
