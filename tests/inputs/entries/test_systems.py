"""The keys that state systems, backgrounds, unknown parameters and folds."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest

from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.formula import Formula
from bridgewaves.inputs.entries.inheritance import keys_of
from bridgewaves.inputs.entries.reading import read_entries
from bridgewaves.runtime.errors import InputError

PAIR = {
    "equation": "u'' - u + u v; v'' - v + u^2",
    "unknowns": ["u", "v"],
    "L": ["inf"],
    "guess": "sech(x); 1/2",
}
PULSE = {
    "equation": "u'' + c u' + u (u - a) (1 - u) - w; w' + (u - 5 w)/(100 c)",
    **{"unknowns": ["u", "w"], "L": ["inf"], "c": "0.47", "set": {"a": "0.1"}, "guess": "sech(x); sech(x)/9"},
}
LIFTED = {"equation": "u'' + u^2 - 2", "L": ["inf"]}
CUBIC = {"equation": "u'' + mu u - u^3", "set": {"mu": 1}, "L": ["inf"]}


def test_a_file_states_a_system_by_lists_or_by_semicolons(tmp_path):
    (path := tmp_path / "waves.yaml").write_text(
        """entries:
  lists:
    equation: [u'' + c u' + u (u - a) (1 - u) - w, w' + (u - 5 w)/(100 c)]
    unknowns: [u, w]
    guess: [sech(x), sech(x)/9]
    solve_for: [c]
    <<: &common {L: [inf], c: 0.47, set: {a: 0.1}, fold: a}
  texts:
    equation: u'' + c u' + u (u - a) (1 - u) - w; w' + (u - 5 w)/(100 c)
    unknowns: u, w
    guess: sech(x); sech(x)/9
    solve_for: c
    <<: *common
"""
    )
    lists, texts = read_entries(path).values()
    assert lists.problem == texts.problem == Entry.of(PULSE | {"solve_for": ["c"], "fold": "a"}).problem
    assert (lists.guess, lists.problem.free, lists.problem.components) == (PULSE["guess"], (0,), 4)


@pytest.mark.parametrize(
    "fields",
    [
        PAIR,
        PULSE | {"solve_for": "c", "fold": "a"},
        LIFTED | {"background": -1},
        {"c_range": (1, 1.1), "q": [1]},
    ],
)
def test_the_keys_of_a_problem_state_it_again(fields):
    entry = Entry.of(fields)
    assert (
        Entry.of(keys_of(entry.problem)).problem == pickle.loads(pickle.dumps(entry)).problem == entry.problem
    )


def test_the_guess_of_a_system_gives_one_array_for_each_unknown():
    x, problem = np.array([0.0, 1.0]), Entry.of(PAIR).problem
    for guess in (Formula.of(PAIR["guess"], problem), Entry.of(PAIR | {"guess": [np.cosh, np.sinh]}).guess):
        assert np.shape(guess(x)) == (2, 2)
    assert np.array(Formula.of("x; 1/2", problem)(x)).tolist() == [[0, 1], [0.5, 0.5]]


@pytest.mark.parametrize(
    "guess",
    [
        "-1.4 + 4*sech(x)^2",
        "-1.4 + 16*exp(x)/(1 + exp(x))^2",
        lambda x: -1.5 + 4 / math.cosh(x),
        np.array([-1.3, 0, 3, 0, -1.3]),
    ],
)
def test_the_background_is_the_far_value_of_the_guess_if_zero_is_no_solution(guess):
    (background,) = Entry.of(LIFTED | {"guess": guess}).problem.background
    assert float(background) == -math.sqrt(2)


def test_zero_is_the_background_if_it_is_a_solution_and_the_advice_gives_the_other(caplog):
    fields = CUBIC | {"guess": "0.9 - sech(x)"}
    assert Entry.of(fields).problem.background == (0,) and "give --background 1" in caplog.text
    assert Entry.of(fields | {"background": "1"}).problem.background == (1,)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        (PAIR | {"guess": "sech(x)"}, "one formula for each of u, v"),
        (PAIR | {"guess": "sech(x), sech(x)"}, "one formula for each of u, v"),
        (CUBIC | {"guess": "sech(x); 0"}, "needs one formula, but it has 2"),
        (PAIR | {"unknowns": None}, "as in --unknowns u v"),
        (PAIR | {"unknowns": 3}, "list of names"),
        (PAIR | {"stability": True}, "self-adjoint linearization; this is a system"),
        (PAIR | {"flow": "gradient"}, "this is a system"),
        (PAIR | {"L": [5], "method": "aliasing"}, "need the method spectral"),
        (PAIR | {"truncation": {"cutoff": 5}}, "cutoff belongs"),
        (PAIR | {"family": "one-peak"}, "describe one unknown"),
        (PAIR | {"background": [1]}, "one number for each unknown"),
        (PAIR | {"L": [5], "background": [1, 1]}, "a torus has none"),
        (PAIR | {"symmetry": "none"}, "add a drift such as s D1 u"),
        (PULSE, "axes number 1, and those parameters 0: give --solve-for c"),
        (PULSE | {"solve_for": ["c", "a"]}, "leave a name out"),
        (PULSE | {"solve_for": ["b"]}, "b is to be solved for"),
        (PULSE | {"solve_for": ["c"], "set": {"a": (0.1, 0.2)}}, "a range is proved only for one equation"),
        (CUBIC | {"fold": "mu", "stability": True}, "as it is at a fold"),
        (CUBIC | {"solve_for": "mu", "symmetry": "none", "stability": True}, "a parameter is unknown"),
        (CUBIC | {"guess": "tanh(x)", "symmetry": "odd"}, "it is a front"),
        (CUBIC | {"guess": "(1 + tanh(x))/2", "symmetry": "none"}, "it is a front"),
        (LIFTED, "give its limit at infinity as the background"),
        (LIFTED | {"guess": "cos(x)"}, "give its limit at infinity as the background"),
        (LIFTED | {"guess": "0.1 + sech(x)"}, "There is one near 1.41421"),
    ],
)
def test_keys_that_do_not_fit_are_refused_with_the_reason(fields, cause):
    with pytest.raises(InputError, match=cause):
        Entry.of(fields)


def test_the_advice_for_a_free_axis_works():
    drifting = {
        "equation": "u'' + s D1 u - u + u v; v'' + s D1 v - v + u^2",
        "set": {"s": 0},
        "solve_for": "s",
    }
    assert Entry.of(PAIR | drifting).problem.free == (0,)
    assert Entry.of(PAIR | drifting | {"symmetry": "none"}).problem.parameters.guesses == {"s": Fraction(0)}


def test_a_new_equation_or_a_torus_drops_the_keys_that_lose_their_meaning():
    entry = Entry.of(CUBIC | {"background": 1})
    assert entry.changed({"L": [5]}, {}).problem.background == (0,)
    assert entry.changed({"set": {"mu": 1.21}}, {}).problem.background == (Fraction(11, 10),)
    assert Entry.of(CUBIC | {"fold": "mu"}).changed({"equation": "u'' - u + u^2"}, {}).problem.is_self_adjoint
