"""Lemma 6 of the criteria: tails against values in high precision, and which equations are tame."""

from fractions import Fraction

import pytest
from equations import function
from flint import arb

import bridgewaves as bw
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.stability.tameness import FAR, Tail, Tails, growth_of, is_tame, tails_of


@pytest.mark.parametrize(
    "text",
    [
        "u^3 - 100 u^2 + 7",
        "u^3/(1 + 0.3 u^2)",
        "(u - 100)/(u^2 - 200 u + 10001)",
        "u^2 tanh(u/100)",
        "u^2 + exp(u/128) + exp(-u/64)",
        "u sech(pi u/200)",
        "log(1 + u^2)",
        "log(1/(9 + u^4))",
        "log(3 + 3 exp(u/100))",
        "log(5 + cos(u))",
        "(1 + u^2)^(1/3)",
        "(1 + exp(u/100))^(3/2)",
        "exp(100/u)",
        "exp(-u^2/100000)",
        "u atan(u)",
        "u sin(u)",
    ],
)
def test_a_tail_holds_the_values(text):
    f = function(text)
    for sign, tail in zip((-1, 1), tails_of(f), strict=True):
        assert tail.factor.is_finite() and tail.factor.rad() < 10**4
        for t in map(arb, (FAR, FAR + 1, FAR + 2, 2 * FAR, 10**4, 10**7)):
            scaled = f(sign * t) / ((to_arb(tail.rate) * t).exp() * t ** to_arb(tail.power))
            assert (tail.factor + arb(0, 1e-20)).contains(scaled)


@pytest.mark.parametrize(
    ("rate", "power", "holds"), [(0, 1, False), ("-1/256", 9, False), ("1/256", 1, True), ("1/257", 1, False)]
)
def test_a_tail_is_raised_only_to_an_order_that_outgrows_it_from_the_start(rate, power, holds):
    assert Tail(arb(1), power=Fraction(2)).at_order(Fraction(rate), Fraction(power)).is_finite() == holds


@pytest.mark.parametrize(
    ("text", "power"),
    [
        ("u^3/(1 + u^2)", 1),
        ("u^5 sech(u)", 0),
        ("u^3/(1 + exp(u))", 3),
        ("u^3/(1 + exp(-u))", 3),
        ("(1 + u^2)^(3/4)", Fraction(3, 2)),
        ("exp(u)", None),
        ("exp(-u/1000)", None),
        ("exp(u^2)", None),
        ("exp(sqrt(1 + u^2))", None),
    ],
)
def test_the_growth(text, power):
    assert growth_of(function(text)) == power


@pytest.mark.parametrize(
    ("term", "dimensions"),
    [
        ("u^3/(1 + 0.3 u^2)", 3),
        ("u^2/(1 + u + u^2)", 3),
        ("u^2/((u - 3)^2 + 1/100)", 3),
        ("u - tanh(u)", 3),
        ("u log(1 + u^2)", 3),
        ("u^2 (1 + u^2)^(1/4)", 3),
        ("u^2 sqrt(1 + u^2)", 2),
        ("u sin(u^2) / (1 + u^2)^(3/4)", 3),
        ("sin(u^2)", 2),  # G′ grows slowly enough, and G″ does not
        ("u^2 exp(u^2)", 1),
        ("u^2/(1 + u)", 0),
        ("u^2/(1 - u)", 0),
        ("u^2/(255 - u)", 0),
        ("u^2/(255 + u)", 0),
        ("u^2/(100000 - u)", 0),
        ("u^2/(100000 + u)", 0),
        ("u^2/(9 u^2 - 6 u + 1)", 0),
        ("u^2 (1 + u)/(1 + u)", 0),
        ("u^2 sqrt(1 + u)", 0),
        ("u^2 log(2 - cos(u) - cos(u - 1) - 1/4)", 0),
        ("u^2 tan(u)", 0),
    ],
)
def test_up_to_which_dimension_a_laplacian_is_tame(term, dimensions):
    problems = (bw.Problem.of(equation=f"Laplacian u - u + {term}", L=["inf"] * d) for d in (1, 2, 3))
    assert list(map(is_tame, problems)) == [d <= dimensions for d in (1, 2, 3)]


@pytest.mark.parametrize("order", [1, -1])
def test_a_product_is_exact_only_if_both_factors_are(order):
    assert Tails().multiply(*[Tail(arb(1, 1)), Tails().constant(Fraction(2))][::order]).exact is None
