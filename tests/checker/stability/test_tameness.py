"""Tails against values, and which analytic equations are tame."""

from fractions import Fraction

import pytest
import toys
from checker.common.exact import ball
from checker.common.functions import Function
from checker.common.parser import Parser
from checker.stability.tameness import START, Tail, is_tame, tail_of
from flint import arb

KNOWN = [
    "u^3 - 300 u^2 + 7",
    "u^2 exp(-u/200) + u^3 sin(u) + 1",
    "(1 + u^2)^(3/4) - 1/(2 + cos(u))",
    "log(2 + u^2) - log(3 + exp(u)) + log(1/(5 + u^4))",
    "exp(2 u + 1/u) + exp(-u^2)",
    "u tanh(u) + sech(u + 1)",
    "sinh(u + 1) - 3 cosh(u - 1)",
    "atan(u) + sin(u^2) + cos(u^2) + tanh(u^2) + sech(u^2)",
    "tan(1/u) + sinh(100/u)",
    "atan(u)",
    "sech(u + 1)",
    "tanh(u^2)",
    "log(1 + u^2)",
]


@pytest.mark.parametrize("text", KNOWN)
@pytest.mark.parametrize("sign", [1, -1])
def test_a_tail_holds_the_values(text, sign):
    f = Function.of(Parser(text, 1, {}).equation())
    tail = tail_of(f, sign)
    assert tail.size.is_finite()
    for t in map(arb, (START, 300, 1000, 10**5, 10**7)):
        assert tail.size.overlaps(f.at([sign * t]) / (ball(tail.a) * t).exp() / t ** ball(tail.b))


@pytest.mark.parametrize(
    "text", ["exp(u^2)", "cosh(u^2)", "sinh(u^2)", "tan(u)", "1/sin(u)", "log(-u)", "sqrt(-u)"]
)
def test_where_no_rule_applies_nothing_is_known(text):
    assert not tail_of(Function.of(Parser(text, 1, {}).equation()), 1).size.is_finite()


@pytest.mark.parametrize(("a", "b"), [(-1, 999), (0, 2), (Fraction(1, 256), 1)])
def test_a_tail_is_not_rewritten_with_slower_growth(a, b):
    assert not Tail(arb(1), Fraction(0), Fraction(3)).rewritten(Fraction(a), Fraction(b)).is_finite()


@pytest.mark.parametrize(
    ("G", "dimensions"),
    [
        ("u^3/(1 + 0.3 u^2)", 3),
        ("tanh(u) + atan(u) + log(1 + u^2) + 1/(1 + exp(u))", 3),
        ("u (1 + u^2)^(3/4)", 3),
        ("u^2 sqrt(1 + u^2)", 2),
        ("sin(u^3)", 2),
        ("sin(u^2)", 2),
        ("u exp(u^2)", 1),
        ("u^3/(1 + exp(-u))", 2),
        ("sin(u^2)/(1 + exp(u))", 2),
        ("u^3 (1 + u/sqrt(1 + u^2))", 2),
        ("u^3 (1 + tanh(u)) + sqrt(2) u^2", 2),
        ("u^3 (1 - tanh(u))", 2),
        ("exp(u + 1)", 1),
        ("exp(1 - u)", 1),
        ("u^2/(1 + u)", 0),
        ("u^2 + sin(exp(-u))/(1 + exp(-u))", 1),
        ("u^3/(1 + exp(-u))", 2),
        ("u^2/(1000 + u)", 0),
        ("u^2/(1000 - u)", 0),
        ("u^2 + log(2 + u) - log(2 + u)", 0),
        ("u^2/(1 + u^2) + tan(u/1000)", 0),
    ],
)
def test_up_to_which_dimension_an_equation_with_a_laplacian_is_tame(G, dimensions):
    """σ is half the dimension, so r must be below 2 in three."""
    assert [is_tame(toys.wave(f"Δ u - u + {G}", "e" * d)) for d in (1, 2, 3)] == [
        d <= dimensions for d in (1, 2, 3)
    ]


def test_a_tail_that_is_rewritten_gains_the_factor_at_the_start():
    """t³ exp(t/256) over t² exp(2t/256) falls from 256/e on. With one more power it would rise."""
    tail, a = Tail(arb(1), Fraction(1, 256), Fraction(3)), Fraction(2, 256)
    size = tail.rewritten(a, Fraction(2))
    assert size.contains(0) and abs(size.upper() - 256 / arb(1).exp()) < 1e-4
    assert not tail.rewritten(a, Fraction(1)).is_finite()


def test_a_logarithm_is_below_16_times_the_16th_root():
    tail = tail_of(Function.of(Parser("log(u)", 1, {}).equation()), 1)
    assert tail.b == Fraction(1, 16) and abs(tail.size.upper() - 16) < 1e-4


def test_a_bounded_function_of_a_fast_one_is_bounded():
    assert tail_of(Function.of(Parser("sech(u^2) + tanh(u^2)", 1, {}).equation()), 1).size.is_finite()
    assert tail_of(Function.of(Parser("sech(u + 1)", 1, {}).equation()), 1).a == -1
