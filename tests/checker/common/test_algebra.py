"""Exact derivatives and substitutions, against difference quotients and values in numpy."""

from fractions import Fraction

import numpy as np
import pytest
from checker.common.algebra import (
    PARAMETER,
    added,
    derivative,
    multiplied,
    raised,
    single,
    substituted,
    variable,
)
from checker.common.functions import Function, Values
from checker.common.outcomes import Unusable
from checker.common.parser import Parser
from checker.solitary.newton import estimate
from flint import acb, arb
from second import close, exact

POINT = np.array([0.7, 0.4, 1.3])
CASES = {
    "u^3 exp(u/2) sin(2 u) v^2 k": lambda u, v, k: u**3 * np.exp(u / 2) * np.sin(2 * u) * v**2 * k,
    "exp(u v) + sin(k - u) - cos(v^2)": lambda u, v, k: np.exp(u * v) + np.sin(k - u) - np.cos(v * v),
    "sinh(1 - v) cosh(k u)": lambda u, v, k: np.sinh(1 - v) * np.cosh(k * u),
    "tan(u) + tanh(-v) sech(2 k)": lambda u, v, k: np.tan(u) - np.tanh(v) / np.cosh(2 * k),
    "atan(u - k) log(v + exp(u))": lambda u, v, k: np.arctan(u - k) * np.log(v + np.exp(u)),
    "u/(-2 - 3 v)^2 + (u + k)^(-3/2)": lambda u, v, k: u / (2 + 3 * v) ** 2 + (u + k) ** -1.5,
    "v^k + sqrt(6) u/pi + 1/exp(2 u)": lambda u, v, k: v**k + 6**0.5 * u / np.pi + np.exp(-2 * u),
    "(8/27)^(2/3) u + sqrt(8) * v + log(1) + sech(0) + atan(0)": lambda u, v, k: 4 * u / 9 + 8**0.5 * v + 1,
    "u^2 v/u^3 + u^3/u + v^2/v": lambda u, v, k: v / u + u * u + v,
    "sin(u + pi/3) + cos(v + 3 * pi/2)": lambda u, v, k: np.sin(u + np.pi / 3) + np.sin(v),
}


def parsed(text):
    return Parser(text, 1, {"k": variable(2, PARAMETER)}, ["u", "v"]).equation()


def value(terms, point=POINT):
    return float(Function.of(terms).at([arb(x) for x in point]))


@pytest.mark.parametrize("text", CASES)
def test_values_and_derivatives(text):
    f, terms = CASES[text], parsed(text)
    assert close([value(terms), estimate(Function.of(terms), list(POINT[:, None]))[0]], f(*POINT))
    for j, h in enumerate(1e-6 * np.eye(3)):
        slope = (f(*(POINT + h)) - f(*(POINT - h))) / 2e-6
        found = value(derivative(terms, j)), Function.of(terms).partial(j).at([arb(x) for x in POINT])
        assert np.allclose(np.array(found, float), slope, atol=1e-7)
        assert j in Function.of(terms).variables or slope == 0


@pytest.mark.parametrize("text", CASES)
def test_a_substitution_is_a_composition(text):
    values = [added(single(Fraction(1, 8)), variable(1)), multiplied(single(2), variable(0)), single(3)]
    assert close(value(substituted(parsed(text), values)), CASES[text](0.525, 1.4, 3))


def test_a_product_of_functions_multiplies_their_atoms():
    f, g = (Function.of(parsed(text)) for text in ("v log(u) + 1", "log(u)/v"))
    assert close((f * g).at([arb(2), arb(3)]), (3 * np.log(2) + 1) * np.log(2) / 3)


@pytest.mark.parametrize(
    ("text", "unknown"),
    [
        ("k u", 0),
        ("k v", 1),
        ("u v", None),
        ("v^2", None),
        ("k", None),
        ("exp(v)", None),
        ("v exp(u)", None),
        ("v cos(u)", None),
    ],
)
def test_which_unknown_a_term_is_linear_in(text, unknown):
    assert {key.unknown for key in parsed(text)} == {unknown}


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("log(u)", [acb(1), acb(-1, 1)], [acb(-1), acb(0), acb(-1, arb(0, 0.1))]),
        ("u^(1/3)", [acb(1), acb(-1, -1)], [acb(-1), acb(0)]),
        ("1/u", [acb(-1)], [acb(arb(0, 0.1))]),
        ("atan(u)", [acb(0, 0.9), acb(0.1, 2), acb(-0.1, 2)], [acb(0, 2), acb(0, -2), acb(0, 1)]),
        ("tanh(u)", [acb(0, 1.5)], [acb(0, arb(1.5, 0.1))]),
        ("sech(u)", [acb(0, 1.5)], [acb(0, arb(1.5, 0.1))]),
        ("tan(u)", [acb(1.5)], [acb(arb(1.5, 0.1))]),
        ("sin(1/u)", [arb(1)], [arb(0, 1)]),
        ("atan(log(u))", [arb(1)], [arb(-1)]),
        ("tanh(log(u))", [arb(1)], [arb(-1)]),
        ("cos(exp(u))", [arb(1)], [arb("inf")]),
    ],
)
def test_a_value_is_finite_only_where_the_function_is_analytic(text, inside, outside):
    values = Values([exact.vector([*inside, *outside])]).of(Function.of(parsed(text)))
    assert [x.is_finite() for x in values] == [True] * len(inside) + [False] * len(outside)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("exp(1) + tanh(1)", np.e + np.tanh(1)),
        ("exp(pi) + tan(pi)", np.exp(np.pi)),
        ("(-8)^(1/3)", np.nan),
        ("log(0)", np.nan),
        ("sqrt(0)", np.nan),
    ],
)
def test_constants_that_no_rule_simplifies(text, expected):
    assert np.allclose(value(parsed(text)), expected, equal_nan=True)


def test_the_coefficient_of_a_term_has_its_constants_and_its_parameters():
    ((key, _),), ((coefficient, _),) = (
        parsed(text).items() for text in ("pi k sqrt(2) v exp(u v)", "pi k sqrt(2)")
    )
    assert key.coefficient == coefficient


def test_the_power_0_is_1_and_a_huge_one_is_refused():
    assert raised({}, Fraction(0)) == single() and raised(single(2), Fraction(-64)) == single(
        Fraction(1, 2**64)
    )
    for exponent in (65, -65):
        with pytest.raises(Unusable, match="too large"):
            raised(single(2), Fraction(exponent))
