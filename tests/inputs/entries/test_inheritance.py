"""What a certificate with a background, a second unknown or an unknown parameter lends to an entry."""

from fractions import Fraction

import pytest

import bridgewaves as bw
from bridgewaves.inputs.entries.entry import Entry

pytestmark = pytest.mark.slow


def saved(folder, problem, **options):
    bw.save(bw.prove(problem, **options), folder / "wave.json")
    return lambda **fields: Entry.of({"from": folder / "wave.json", **fields}).problem


def test_a_background_follows_the_parameters_and_stays_off_a_torus(tmp_path):
    problem = bw.Problem.of(equation="v'' + v^2 - mu", unknowns="v", set={"mu": 1}, L=["inf"])
    started = saved(tmp_path, problem, guess="3*sech(0.7*x)^2 - 1")
    assert started() == problem.with_background([-1])
    assert started(set={"mu": 9}).background == (-3,) and started(background=1).background == (1,)
    assert started(L=[4]).background == (0,)
    assert started(equation="v'' + v^2 - 1.21").background == (Fraction(-11, 10),)
    assert started(equation="u'' - u + u v; v'' - v + u^2", unknowns="u v").background == (0, 0)


def test_a_fold_is_lent_unless_its_parameter_is_set_or_stability_is_asked(tmp_path):
    problem = bw.Problem.of(equation="(1 + D1^2)^2 u + mu u - 1.6 u^2 + u^3", set={"mu": 0.207}, L=["inf"])
    started = saved(tmp_path, problem, guess="1.2*cos(x)*(1 - tanh(r - 9))/2", fold="mu")
    assert started().fold == started(L=[30]).fold == "mu"
    assert started(set={"mu": 0.2}).fold is started(stability=True).fold is None


def test_a_parameter_to_solve_for_is_lent_while_its_axis_is_free(tmp_path):
    problem = bw.Problem.of(equation="u'' + s u' - u + u^2", set={"s": 0}, L=["inf"], symmetry="none")
    started = saved(tmp_path, problem, guess="1.5*sech(x/2)^2", solve_for="s")
    assert started().solve_for == started(symmetry=("None",), set={"s": 0.1}).solve_for == ("s",)
    assert started(equation="u'' - u + u^2").is_self_adjoint
    assert started(symmetry="even", set={"s": 0}).is_self_adjoint
