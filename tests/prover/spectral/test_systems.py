"""The prover chooses shifts, scales, rates and strips by itself, for equations whose waves are known."""

import logging
from fractions import Fraction
from math import cosh, log, sqrt

import numpy as np
import pytest

import bridgewaves as bw
from bridgewaves.balls.rounding import rigorous
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.request import Request
from bridgewaves.proof.spectral.patch import NoGap
from bridgewaves.proof.spectral.symbols import lower_bound_of
from bridgewaves.prover.failures import Futile
from bridgewaves.prover.refinement import with_all_harmonics
from bridgewaves.prover.spectral import foresight
from bridgewaves.prover.spectral.diagnoses import InverseFailed
from bridgewaves.prover.spectral.gaps import LargeCount
from bridgewaves.prover.spectral.matrices import slowest_decay
from bridgewaves.prover.spectral.plan import next_inverse
from bridgewaves.prover.spectral.shifts import with_positive_symbol
from bridgewaves.prover.start import find_wave

SOLITON = bw.Problem.of(equation="u'' - u + u^3", L=["inf"])


def holds(wave, point, values):
    low, high = wave.evaluate(point)
    return np.all((low <= values) & (values <= high))


@pytest.mark.parametrize(
    ("equation", "L", "rates"),
    [
        ("u'' - 4 u + u v; v'' - 9 v + u^2", ["inf"], [2]),
        ("u'' + v + u^2; v'' - 4 u", ["inf"], [1]),  # s⁴ = −4
        ("u_xx + 4 u_yy - u + v^2; Laplacian v - 9 v + u", ["inf", "inf"], [1, 0.5]),
        ("u'' + u' - 2 u + u^2; v' + 5 v + u", ["inf"], [1]),
    ],
)
def test_the_slowest_decay_is_the_nearest_root(equation, L, rates):
    symbol = bw.Problem.of(equation=equation, unknowns=["u", "v"], L=L).operator
    assert [slowest_decay(symbol, axis) for axis in range(len(L))] == pytest.approx(rates, rel=1e-6)


@rigorous()
def test_a_torus_gets_a_shift_only_if_it_needs_one_and_then_for_its_whole_range():
    positive = bw.Problem.of(equation="u'' - u + u^3", L=[5])
    assert with_positive_symbol(positive) is positive
    above = bw.Problem.of(equation="(1 + D1^2)^2 u - mu u + u^3", set={"mu": ("0.1", "3")}, L=[10])
    assert all(lower_bound_of(symbol).least > 0.5 for symbol in with_positive_symbol(above).symbols)


def test_unknowns_of_very_different_sizes_get_scales_to_match():
    """u is the soliton, and v = u/10⁶."""
    equation = "u'' - u + 1000000 u^2 v; v'' - 4 v + 3 u/1000000 + u^3/1000000"
    problem = bw.Problem.of(equation=equation, unknowns=["u", "v"], L=["inf"])
    wave = bw.prove(problem, guess="1.4*sech(x); 0.0000014*sech(x)", radius="1e-6")
    assert holds(wave, [1], sqrt(2) / cosh(1) * np.array([1, 1e-6]))
    assert wave.problem.scales[0] == 1 and 1e-7 < wave.problem.scales[1] < 1e-5


@pytest.mark.parametrize("options", [{"L": ["inf"]}, {"L": [12]}])
def test_a_pole_near_the_values_of_the_wave_gets_a_narrow_strip(options):
    """By the first integral, the height h of the solitary wave has h² = 2 (h² − log(1 + 25 h²)/25)."""
    wave = bw.prove(bw.Problem.of(equation="u'' - u + 50 u^3/(1 + 25 u^2)", **options), guess="0.3*sech(x)")
    low, high = (h * h - 2 * log(1 + 25 * h * h) / 25 for h in wave.evaluate([0]))
    assert low - 1e-9 < 0 < high + 1e-9


def test_the_singular_value_takes_over_from_a_count_that_fails(monkeypatch, caplog):
    def too_large(*_):
        raise LargeCount("the count is too large")

    monkeypatch.setattr(foresight, "block_and_gap", too_large)
    with caplog.at_level(logging.INFO, "bridgewaves"):
        wave = bw.prove(SOLITON, guess="1.4*sech(x)")
    assert wave.proof.parts[0].cutoff is None and holds(wave, [0], sqrt(2)) and "too large" in caplog.text
    with pytest.raises(LargeCount):
        bw.prove(SOLITON, guess="1.4*sech(x)", stability=True)


def test_the_singular_value_is_tried_once_and_not_in_vain():
    request = Request.outline(Entry.of({"c": "1.3", "L": ["inf"], "family": "one-peak", "radius": "1e-9"}))
    gap, near, far = map(InverseFailed, (NoGap("no gap"), Futile("", 2e-9), Futile("", 1e-6)))
    assert next_inverse(request, True, [gap]) is False and next_inverse(request, True, [near]) is False
    assert next_inverse(request, True, [far]) is far.error
    assert next_inverse(request, False, [gap, near]) is gap.error


@rigorous()
def test_a_series_that_ends_between_two_harmonics_is_lengthened():
    rough = find_wave(Request.of(Entry.of({"c": "1.4139", "L": ["inf"], "family": "one-peak"})))
    between = rough.resized((int(2.7 * rough.lengths[0] / np.pi),))
    wave = with_all_harmonics(between, 3e-8)
    assert abs(wave.coefficients[wave.wave_numbers[0] > 2.7]).sum() > 2e-7


@pytest.mark.slow
def test_a_range_on_a_torus_keeps_one_shift():
    problem = bw.Problem.of(equation="u'' + mu u - u^3", set={"mu": ("1.5", "1.6")}, q=[1])
    branch = bw.prove(problem, guess="0.8*cos(x)", flow="gradient")
    assert branch.problem.values == (Fraction("1.5"), Fraction("1.6")) and bw.audit(branch)
    assert branch.stability.morse_index == 1


def test_a_pulse_on_a_long_circle_gets_the_linearization_at_rest():
    problem = bw.Problem.of(equation="u'' - u + u^3 - v; v'' - 4 v + u", unknowns=["u", "v"], L=[200])
    wave = bw.prove(problem, guess="1.6*sech(x); 0.3*sech(x)")
    assert np.array(wave.problem.shift, float) == pytest.approx(np.array([[1, 1], [-1, 4]]), abs=1e-3)
