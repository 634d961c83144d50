"""The command on systems, speeds and folds that are known in closed form, and on forgeries of them.

All are built on KdV's soliton s, which solves s″ − s + s² = 0.
"""

import numpy as np
import pytest
from checker.systems import confirm
from checker.systems.claim import Reading
from checker.systems.wording import described
from second import changed, decoded, encoded, kdv, made_system

slow = pytest.mark.slow
SIZES = {"window": 19, "modes": 40, "radius": "1e-5"}
BACKGROUND = [["0", "0"], ["1.41421356", "1.41421357"]]
FOLDED = "u'' - u + u v; v'' - v + mu v^2 + u^2 - 2 u v"
"""It has the solutions (λs, s) with mu = 1 + 2λ − λ², which turn at mu = 2."""

SYSTEM = made_system(
    "u'' - u + 4 u (v - sqrt(2)); 2 (v - sqrt(2)) - 2 v'' - u^2/2",
    [kdv, lambda x: kdv(x) / 4],
    scales=["1", "1/4"],
    background=BACKGROUND,
    top={"statement": "sup|(u - u_bar, 4 (v - v_bar))| <= 1e-5"},
    **SIZES,
)
PULSE = made_system(
    "u'' + (c^2 - 1) u' - u + u^2",
    [lambda x: kdv(x - 0.5)],
    symmetry="n",
    c="1.0000001",
    solve_for=["c"],
    top={"solved": {"c": ["0.999999", "1.000001"]}},
    **SIZES,
)
FOLD_WORDS = (
    "sup|(u - u_bar, v - v_bar, u_dot - u_dot_bar, {} (v_dot - v_dot_bar))| <= 1 and |{} (mu - 2)| <= 1"
)
FOLD_KEYS = {"set": {"mu": "2"}, "fold": "mu", "gap": "0.02"} | SIZES
FOLD = made_system(
    FOLDED, [kdv, kdv, kdv, lambda x: 0 * x], top={"solved": {"mu": ["1.999999", "2.000001"]}}, **FOLD_KEYS
)
MOVING_FOLD = made_system(
    FOLDED + " + (c - 1) v'",
    [kdv, kdv, kdv, lambda x: 0 * x],
    symmetry="n",
    c="1",
    solve_for=["c"],
    directions=["0"],
    top={"solved": {"mu": ["1.999999", "2.000001"], "c": ["0.999999", "1.000001"]}},
    **FOLD_KEYS,
)


@pytest.fixture
def one_stage(monkeypatch):
    monkeypatch.setattr(confirm, "STAGES", confirm.STAGES[:1])


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (SYSTEM, ["D1^2 * v", "the background of v in [1.41421356, 1.41421357]", "divided by (1, 1/4)"]),
        (PULSE, ["under the conditions", "c is in [0.999999, 1.000001]"]),
        (FOLD, ["extended system", "turns quadratically in mu"]),
        pytest.param(MOVING_FOLD, ["c is in", "turns quadratically in mu"], marks=slow),
    ],
)
def test_everything_is_confirmed(data, words, run):
    status, text = run(data, "--strict")
    assert status == 0 and all(x in text for x in words), text


def swapped(text):
    return encoded(decoded(text).reshape(2, -1)[::-1])


@pytest.mark.parametrize(
    ("data", "changes", "cause"),
    [
        (
            SYSTEM,
            {"problem.background.1": ["1.4143", "1.4144"]},
            "shown to be false: the box of the background",
        ),
        (SYSTEM, {"problem.unknowns": ["v", "u"]}, "inconsistent: equation 1 lacks"),
        (SYSTEM, {"coefficients.data": swapped}, "shown to be false"),
        (SYSTEM, {"scaling.unknowns": ["1", "1/2"]}, "inconsistent: the scales"),
        pytest.param(
            SYSTEM, {"scaling.unknowns": ["1", "1/1048576"], "statement": ""}, "not confirmed", marks=slow
        ),
        (SYSTEM, {"scaling.unknowns": ["2", "1/2"]}, "inconsistent: the largest scale"),
        (
            SYSTEM,
            {"statement": "sup|(u - u_bar, 8 (v - v_bar))| <= 1"},
            "inconsistent: the scales of the unknowns",
        ),
        (SYSTEM, {"statement": "sup|(2 (u - u_bar), 4 (v - v_bar))| <= 1"}, "the scales of the unknowns"),
        (PULSE, {"statement": "No other pair has |8 (c - 1.0000001)| <= 1"}, "the scales of the parameters"),
        (FOLD, {"statement": FOLD_WORDS.format(0.5, 1)}, "the scales of the unknowns"),
        (FOLD, {"statement": FOLD_WORDS.format(1, 2)}, "the scales of the parameters"),
        (SYSTEM, {"truncation.rates": ["1.1"]}, "not admissible"),
        (SYSTEM, {"truncation.gap": "1", "radius.max": "0.5"}, "least singular value"),
        (PULSE, {"solved.c": ["1.0000001", "1.000001"]}, "shown to be false: c is not in"),
        (PULSE, {"problem.symmetry": ["even"]}, "inconsistent: an axis with an odd derivative"),
        (FOLD, {"problem.set.mu": "2.001", "solved.mu": ["2.000999", "2.001001"]}, "shown to be false"),
        pytest.param(
            FOLD,
            {"problem.set.mu": "2.000002", "solved.mu": ["2.000001", "2.000003"]},
            "false: mu is not in",
            marks=slow,
        ),
    ],
)
def test_a_forgery_is_refused(data, changes, cause, run, one_stage):
    status, text = run(changed(data, changes))
    assert status == 1 and cause in text, text


def test_a_regular_point_is_no_fold(run, one_stage):
    """At λ = 2 the equations hold, but the linearization has no kernel."""
    functions = [lambda x: 2 * kdv(x), kdv, kdv, lambda x: 0 * x]
    solved = {"solved": {"mu": ["0.999999", "1.000001"]}}
    status, text = run(made_system(FOLDED, functions, top=solved, **FOLD_KEYS | {"set": {"mu": "1"}}))
    assert status == 1 and "shown to be false" in text, text


@slow
def test_a_narrow_window_is_widened_under_the_stored_conditions(run):
    """At the edge the pulse is 10⁻⁴, which is a third of the stated radius."""
    data = made_system(
        PULSE["problem"]["equation"],
        [kdv],
        11,
        30,
        symmetry="n",
        radius="3e-4",
        c="1",
        solve_for=["c"],
        top={"solved": PULSE["solved"]},
    )
    status, text = run(data, "--strict")
    assert status == 0, text


def circle_system(u, **more):
    """Two copies of one wave, on a circle so long that the soliton solves it to 10⁻⁵."""
    return made_system("u'' - u + u v; v'' - v + u^2", [u, u], 14, 36, rate="0", **more)


def test_a_series_that_is_further_off_than_its_radius_is_refused(run, one_stage):
    status, text = run(circle_system(lambda x: kdv(x) + 2e-3 * np.cos(np.pi * x / 14), radius="1e-3"))
    assert status == 1 and "no such solution lies within radius.min" in text, text


def test_a_constant_solution_of_a_system_is_not_a_wave(run, one_stage):
    assert "not a wave" in run(circle_system(np.ones_like, gap="0.01"))[1]


@pytest.mark.parametrize("name", ["u", "v", None])
def test_the_asymmetry_of_each_unknown_is_checked(name, run, monkeypatch):
    monkeypatch.setattr(confirm, "confirm_gap", lambda *_: None)
    monkeypatch.setattr(confirm, "confirm_asymmetry", lambda *given: f"no mirror of {given[-2:]}")
    claim = {"asymmetric": [{"axis": 1, "through": ["0"]}]}
    data = (
        circle_system(kdv, radius="1e-3") | {"properties": {name: claim}}
        if name
        else PULSE | {"properties": claim}
    )
    assert f"no mirror of {(int(name == 'v'), name or 'u')}" in run(data)[1]


def test_the_equations_are_written_with_the_names_of_their_parameters():
    words = described(MOVING_FOLD, Reading(MOVING_FOLD["problem"]))
    assert "mu * v^2" in words and "c * D1 * v" in words and "solved for c, mu, near" in words
