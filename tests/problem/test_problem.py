import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from flint import ctx

from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import InputError


@pytest.mark.parametrize("c", [1.3, "13/10", Fraction(13, 10), Decimal("1.3"), np.float32(1.3), [1.3]])
def test_every_spelling_of_a_number_gives_one_problem(c):
    problem = Problem.of(c=c, L=np.array([50, 40]))
    assert {problem} == {Problem.of(c="1.3", q=["pi/50", "pi/40"])}
    assert str(problem) == "suspension-bridge, c = 1.3, q = (pi/50, pi/40)"


def test_a_range_has_the_symbols_of_its_ends():
    branch = Problem.of(c=(1.1, 1.3), q=[0.1, 0.1, 0.2])
    ends = [branch.at(c) for c in branch.speeds]
    assert branch.is_branch and branch.dimension == 3 and not ends[0].is_branch
    assert branch.symbols == tuple(end.symbol for end in ends)
    assert branch.nonlinearity == ends[0].nonlinearity


@pytest.mark.parametrize(
    "domain", [*({"L": [L, "pi"]} for L in ("inf", ".inf", "∞", math.inf)), {"q": [0, 1]}]
)
def test_an_unbounded_axis_has_q_zero(domain):
    problem = Problem.of(c=1, **domain)
    assert (problem.unbounded, problem.half_periods, float(problem.q[0])) == ((0,), ("inf", "pi"), 0)


def test_a_frequency_is_rounded_whatever_the_ambient_precision():
    with ctx.workprec(4):
        assert list(map(float, Problem.of(c=1, q=["pi/2", "0.1"]).q)) == [math.pi / 2, 0.1]


def test_one_speed_may_enter_anywhere():
    given = Problem.of(equation="c D1^2 u + c^3 sin(u)", c=2, q=[1])
    plain = Problem.of(equation="2 D1^2 u + 8 sin(u)", q=[1])
    assert (given.symbol, given.nonlinearity) == (plain.symbol, plain.nonlinearity)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"q": None}, "either as q or as L"),
        ({"L": [10]}, "either as q or as L"),
        ({"q": []}, "not 0"),
        ({"q": [1] * 4}, "not 4"),
        ({"c": None}, "needs c"),
        ({"c": 0}, "must be positive"),
        ({"c": 1001}, "at most 1000"),
        ({"c": "pi/3"}, "not rational"),
        ({"c": float("nan")}, "not a finite number"),
        ({"c": {1.2: 1}}, "not a finite number"),
        ({"c": (1.3, 1.2)}, "the smaller first"),
        ({"c": (1.2, 1.2)}, "the smaller first"),
        ({"c": (1, 2, 3)}, "two numbers"),
        ({"equation": None}, "as text"),
        ({"equation": "D1^2 u + u^2"}, "has no c"),
    ],
)
def test_what_is_no_problem_is_refused_with_the_reason(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Problem.of(**{"c": 1, "q": [1], **arguments})
