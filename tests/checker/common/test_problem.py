"""The checker's own words for a problem say what it parsed."""

import pytest
from checker.common.parser import Parser
from checker.common.problem import described, setting, written
from second import periodic, reading


@pytest.mark.parametrize(
    "text",
    ["1 + exp(u) - u", "- 2.5 * exp(-2 * u) * cos(u) + pi^2 * u^3", "sin(3 * u) - 1/3 * u * cos(u)", "0"],
)
def test_a_function_is_written_as_it_is_read(text):
    assert written(Parser(text, 1, {}).equation(), "") == text


def test_each_axis_and_each_parameter_is_named():
    problem = {"equation": "c^2 u_xx + k u_yy = u - u^3", "c": "2", "set": {"k": "3"}}
    problem |= {"q": ["0", "pi/5"], "symmetry": ["odd", "none"]}
    assert described(periodic(problem=problem, method="spectral"), reading.equation_of(problem)) == (
        "𝓛u + G(u) = 0, where 𝓛 has the symbol 1 + 3 * ξ2^2 + c^2 * ξ1^2; G(u) = - u^3; c = 2; k = 3;"
        " x1 in ℝ, symmetry odd; x2 of period 2 pi/(pi/5), symmetry none; radius.min = 1e-9; radius.max = 1e-3"
    )


def test_a_parameter_is_not_printed_as_a_wave_number():
    problem = {"equation": "-u'' + ξ1 u + ξ2 u^2", "q": ["0"], "set": {"ξ1": ["1", "2"], "ξ2": "3"}}
    text = described(periodic(problem=problem, method="spectral"), reading.equation_of(problem))
    assert "symbol xi1 + ξ1^2; G(u) = 3 * u^2; xi1 in [1, 2]; xi2 = 3;" in text


def test_sines_and_a_named_range_are_named():
    problem = {"equation": "-u'' + mu u + sin(2 u) + u cos(u)/3", "q": ["0"], "set": {"mu": ["1", "2"]}}
    text = described(periodic(problem=problem, method="spectral"), reading.equation_of(problem))
    assert "symbol mu + 7/3 + ξ1^2; G(u) = sin(2 * u) - 7/3 * u + 1/3 * u * cos(u); mu in [1, 2]" in text


def test_atoms_and_a_background_are_written_out():
    terms = Parser("sqrt(2) v_xx + u tanh(v)^2/(1 + u)", 1, {}, ["u", "v"]).equation()
    assert written(terms, "", ["u", "v"], "D") == "u * ((1 + u)^(-1)) * tanh(v)^2 + ((2)^(1/2)) * D1^2 * v"
    data = {
        "problem": {"q": ["0"], "background": [["1", "2"]]},
        "method": "spectral",
        "radius": {"min": "1", "max": "2"},
    }
    assert setting(data)[0] == "the background of u in [1, 2]"
