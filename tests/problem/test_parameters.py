"""Named parameters, ranges over them, and when two equations are one."""

from fractions import Fraction

import pytest

from bridgewaves.problem.exact import Frequency
from bridgewaves.problem.problem import BRIDGE, Problem
from bridgewaves.runtime.errors import InputError

PATTERN = "(c^2 + Laplacian)^2 u - mu u + nu1 u^2 + u^3"


def pattern(**changes):
    return Problem.of(equation=PATTERN, c=1, q=[1], set={"mu": 0.28, "nu1": "-8/5"} | changes)


def test_a_parameter_is_the_number_that_it_is_set_to():
    given = Problem.of(equation="u''/ε^2 + sin(k u)", q=[1], set={"k": -3, "ε": 0.5})
    plain = Problem.of(equation="4 D1^2 u - sin(3 u)", q=[1])
    assert (given.symbol, given.nonlinearity, plain.settings) == (plain.symbol, plain.nonlinearity, {})


def test_settings_are_kept_shown_and_can_be_passed_back():
    problem = pattern(mu=(-0.1, "1/3"))
    assert problem.settings == {"mu": ("-0.1", "1/3"), "nu1": "-1.6"}
    assert problem == pattern(**problem.settings) != pattern()
    assert problem.on([Frequency.parse("3")]).settings == problem.settings
    assert pattern().at(Fraction(2)).settings == pattern().settings
    assert str(problem) == f'"{PATTERN}", c = 1, mu = -0.1 to 1/3, nu1 = -1.6, q = (1)'
    assert Problem.of(q=[1], set={"c": 1.3}) == Problem.of(c=1.3, q=[1])


def test_at_moves_the_parameter_that_has_or_had_the_range():
    branch, value = pattern(mu=(-1, 1)), Fraction("0.28")
    assert (branch.parameter, branch.values, branch.speeds, branch.is_branch) == ("mu", (-1, 1), (1,), True)
    assert branch.at(value) == branch.at(Fraction(0)).at(value) == pattern()
    assert pattern().along("mu").at(*branch.values) == branch


@pytest.mark.parametrize(
    ("name", "power", "ends"),
    [("c", 1, (1, 2)), ("c", 2, (1, 2)), ("k", 1, (-1, 2)), ("k", 2, (-2, 0)), ("k", 3, (-1, 2))],
)
def test_the_symbol_is_affine_in_the_share(name, power, ends):
    branch = Problem.of(equation=f"u'''' + {name}^{power} (u'' - pi u) + u^2", q=[1], set={name: ends})
    value, (first, last) = ends[0] + Fraction(3, 7), branch.symbols
    assert dict(first.blend(last, branch.share(value)).terms) == dict(branch.at(value).symbol.terms)


@pytest.mark.parametrize(
    ("equation", "settings", "cause"),
    [
        ("u'' + mu u^2", None, "set it: mu=VALUE"),
        ("u'' + u^2", {"mu": 1}, "has no mu"),
        ("u'' + mu u^2", {"mu": 1, "μ": 2}, "set twice"),
        ("u'' + mu u^2", {"mu": "many"}, "value of mu"),
        ("u'' + mu u^2", {"mu": []}, "needs a value"),
        ("u'' + mu u^2", {"mu": "1e99"}, "needs a value"),
        ("u'' + mu u^2", "mu=1", "maps the names"),
        ("u'' + mu u^2", {"mu": (1, 2)}, "linear terms"),
        ("u'' + mu + u^2", {"mu": (1, 2)}, "linear terms"),
        ("u'' + (mu - mu) u + u^2", {"mu": (1, 2)}, "linear terms"),
        ("u'' + sin(mu u)", {"mu": (1, 2)}, "linear terms"),
        ("u''/mu + u^2", {"mu": (1, 2)}, "linear terms"),
        ("u''/mu + u^2", {"mu": 0}, "division"),
        ("u'' + mu^2 u + u^2", {"mu": (-1, 2)}, "cannot cross 0"),
        ("mu u'' + u^2", {"mu": (-1, 2)}, "changes sign"),
        ("u'' + mu u + u^2", {"mu": (2, 1)}, "smaller first"),
        ("c u'' + mu u + u^2", {"mu": (1, 2), "c": (1, 2)}, "only one parameter"),
        ("u'' + f(u^2)", {"f": 1}, "value of a function"),
        ("(D1^2 v + 1) u + u^2", {"v": 1}, "act on a number"),
        *(
            (f"u'' + {name} * u^2", {name: 1}, "cannot name")
            for name in ("tan", "log", "x", "uxx", "pi", "e", "$")
        ),
    ],
)
def test_a_wrong_setting_is_refused_with_the_reason(equation, settings, cause):
    with pytest.raises(InputError, match=cause):
        Problem.of(equation=equation, q=[1], set=settings)


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("u_xxxx + 2 u_xxyy + u_yyyy + c^2 u_xx + e^u - 1", True),
        ("-Δ²u = c c D1 D1 u + cosh u + sinh u - 1", True),
        ("(Δ²u + c^2 u_xx + exp(u) - 1)/pi", True),
        ("Δ²u + c u_xx + exp(u) - 1", False),
        ("Δ²u + c^2 u_yy + exp(u) - 1", False),
        ("Δ²u + c^2 u_xx + 2 (exp(u) - 1)", False),
    ],
)
def test_the_bridge_is_known_however_it_is_written(equation, expected):
    problem, bridge = (Problem.of(equation=text, c=1, q=[1, 1]) for text in (equation, BRIDGE))
    assert problem.is_bridge == expected
    assert not expected or (problem.symbol, problem.nonlinearity) == (bridge.symbol, bridge.nonlinearity)


def test_a_parameter_that_varies_stays_a_symbol():
    beam = Problem.of(equation="k u'''' + c^2 u'' + exp(u) - 1", c=1, q=[1], set={"k": 1})
    assert beam.is_bridge and not beam.along("k").is_bridge


def test_parameters_cannot_write_sentences_or_take_the_symbols_of_a_theorem():
    words = dict.fromkeys(("has", "no", "solution"), 1)
    problem = Problem.of(q=1, equation="u'' + sin(u) = 0 has no solution u^3", set=words)
    assert str(problem).startswith(f'"{problem.equation}", ')
    with pytest.raises(InputError, match="theta has a meaning of its own"):
        Problem.of(c=1, q=1, equation="theta D1^4 u + c^2 D1^2 u + exp(u) - 1", set={"theta": 1})
    with pytest.raises(InputError, match=r"\bt\b"):
        Problem.of(q=1, equation="u'' + t sin(u)", set={"t": 1})
