"""Cases in which one rounding, one term or one condition decides, for the keys and claims of format 4."""

import json
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from samples import changed, with_proof

import bridgewaves as bw
from bridgewaves.certificate.claims import establish_all
from bridgewaves.certificate.comparison import compare
from bridgewaves.certificate.problem_record import (
    problem_fields,
    problem_format,
    read_problem,
    scaling_fields,
)
from bridgewaves.certificate.schema import ProblemRecord, ScalingRecord
from bridgewaves.certificate.storage import dumps, loads
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.certificate.unknowns import solved_parameters
from bridgewaves.proof.properties.compare import Relation

HERE, ONE = Path(__file__).parent, Fraction(1)


def stored(name):
    return json.loads((HERE / f"{name}.json").read_bytes())


def opened(name):
    return bw.load(HERE / f"{name}.json")


@pytest.mark.parametrize("name", ["format-4/fold", "format-4/speed", "released/f46ac59/frequencies"])
def test_a_file_is_written_as_it_was_read(name):
    assert json.loads(dumps(opened(name))) == stored(name)


def test_a_fold_of_a_travelling_wave_keeps_its_direction_and_its_scales():
    problem = bw.Problem.of(equation="u'' + c u' - u + mu u^2", c=0.5, set={"mu": 1}, L=[9]).solving(
        ["c"], "mu"
    )
    problem = problem.with_values({"d[c]": ONE / 3}).normalized(parameter_scales=[ONE, 2 * ONE, 4 * ONE])
    fields = json.loads(json.dumps([problem_fields(problem), scaling_fields(problem)], default=str))
    assert fields[0]["directions"] == ["1/3"] and fields[1] == {"parameters": ["1", "2", "4"]}
    assert read_problem(ProblemRecord(**fields[0]), ScalingRecord(**fields[1])) == problem
    assert [p.enclosure for p in solved_parameters(problem, ONE / 8)] == [(0.375, 0.625), (0.5, 1.5)]


def test_each_new_thing_alone_needs_format_4():
    plain = bw.Problem.of(equation="u'' - u + c u^2", c=1, L=[4])
    others = [plain.normalized(shift=[[ONE]]), plain.solving(fold="c")]
    others += [
        bw.Problem.of(equation="u'' + tanh(u)", L=[4]),
        bw.Problem.of(equation="u'' + u - u^2", L=["inf"], background=1),
    ]
    assert list(map(problem_format, [plain, *others])) == [1, 4, 4, 4, 4]


def test_bounds_for_each_piece_need_format_3_whatever_the_stability_needs():
    branch = opened("format-2/branch")
    pieces = type(branch.proof).piecewise([branch.proof])
    assert (pieces.format, replace(pieces, stability=branch.stability).format) == (3, 3)


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("format-4/speed", {"problem.symmetry": None}, "odd"),
        ("format-2/wave", {"format": 4, "problem.background": [["-0.1", "0.1"]]}, "left out if it is 0"),
        ("format-1/wave", {"problem.set": {}}, "would need format 2"),
        (
            "format-1/wave",
            {"format": 4, "problem.fold": "c", "coefficients": stored("format-4/system")["coefficients"]},
            "method spectral",
        ),
    ],
)
def test_a_key_that_does_not_fit_the_others(name, changes, cause):
    data = changed(stored(name), changes)
    with pytest.raises((bw.InputError, bw.NotProved), match=cause):
        loads(json.dumps(data))


def test_a_branch_has_the_properties_of_one_unknown():
    data = stored("format-2/branch") | {"problem": stored("format-4/system")["problem"]}
    with pytest.raises(bw.NotProved, match="each unknown has its properties"):
        loads(json.dumps(data))


def test_one_unknown_that_varies_makes_a_wave():
    first, (second,) = establish_all(opened("format-4/fold").proof.solutions, [], None)
    assert (first.depends_on, second.depends_on) == ((1,), ())
    first, (second,) = establish_all(opened("format-4/fold").proof.solutions[::-1], [], None)
    assert (first.depends_on, second.depends_on) == ((), (1,))


def test_backgrounds_and_parameters_are_rounded_outward():
    low, high = opened("format-4/background").proof.solutions[0].background
    assert low**2 < 2 < high**2
    wave = opened("format-4/speed")
    ((low, high),), (stated,) = wave.solved.values(), wave.theorem.solved
    assert low < stated.enclosure[0] and stated.enclosure[1] < high
    guess, (scale,), r = wave.problem.speeds[0], wave.problem.parameter_scales, ONE / 7000
    ((low, high),) = (p.enclosure for p in solved_parameters(wave.problem, r))
    assert (
        guess - 1.01 * scale * r < low < guess - scale * r
        and guess + scale * r < high < guess + 1.01 * scale * r
    )


def test_only_a_full_audit_that_accepts_has_recomputed(monkeypatch):
    monkeypatch.setattr("bridgewaves.certificate.audit.perf_counter", iter(range(10, 99)).__next__)
    quick = bw.audit(HERE / "format-1" / "wave.json", quick=True)
    assert quick and (quick.recomputed, quick.seconds) == (False, 1)
    assert not bw.audit(HERE / "missing.json").recomputed


def test_values_are_not_enclosed_on_a_machine_that_fails_its_self_test(monkeypatch):
    def fail():
        raise bw.NotProved("the arithmetic is faulty")

    monkeypatch.setattr("bridgewaves.certificate.certificate.self_test", fail)
    with pytest.raises(bw.NotProved, match="faulty"):
        opened("format-1/wave").evaluate(0)


def test_on_a_plane_an_array_of_points_needs_its_last_axis():
    wave = bw.load(HERE.parents[1] / "certificates" / "strip-one-peak-c1.2.json")
    assert all(isinstance(end, float) for end in wave.evaluate([0, 0]))


@pytest.mark.parametrize(
    ("L", "symmetry", "expected"),
    [
        (["inf"], "none", True),
        (["inf", "inf"], "none even", True),
        (["inf", "inf"], "none none", False),
        (["inf", 5], "none even", False),
    ],
)
def test_when_no_mirror_means_no_symmetry_about_a_point(L, symmetry, expected):
    theorem = Theorem(bw.Problem.of(c=1, L=L, symmetry=symmetry), ONE, ONE)
    assert theorem.point_symmetry_needs_mirror(0) is expected


def moved(wave, component, amount, **radii):
    """A made-up certificate, with a constant added to one series in the variables of the proof."""
    patch, series = wave.proof.parts[0], wave.components()
    series[component, 0] += float(amount)
    u = replace(patch.u, coefficients=series.reshape(patch.coefficients.shape))
    return with_proof(wave, parts=[replace(patch, u=u)], radii=replace(wave.radii, **radii))


@pytest.mark.parametrize("component", [0, 1])
@pytest.mark.parametrize(("share", "expected"), [(0.86, Relation.SAME), (0.91, Relation.UNDECIDED)])
def test_every_unknown_and_the_whole_radius_count_in_the_distance_between_solutions(
    component, share, expected
):
    """With r_min = r_max/10 the bound is r_max ((share + 0.1)² + 0.1²)^½, which is r_max at share = 0.895."""
    wave = opened("format-4/system")
    r_max = wave.radii.r_max
    first, second = (moved(wave, component, x * r_max, r_min=r_max / 10) for x in (0, share))
    assert compare(first, second) is expected


def test_with_an_unknown_parameter_only_equal_approximations_are_known_to_be_the_same():
    wave = opened("format-4/speed")
    assert compare(wave, moved(wave, 0, 1e-12)) is Relation.UNDECIDED


@pytest.mark.parametrize(("share", "expected"), [(1.5, Relation.UNDECIDED), (2.1, Relation.DIFFERENT)])
def test_two_waves_differ_only_beyond_both_radii(share, expected):
    wave = opened("format-2/wave")
    r = wave.radii.r_max * Fraction(9, 10)
    assert compare(moved(wave, 0, 0, r_min=r), moved(wave, 0, share * r, r_min=r)) is expected
