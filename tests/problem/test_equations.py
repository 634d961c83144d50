import operator
from fractions import Fraction

import pytest
from equations import function, parse
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from bridgewaves.problem.nonlinearity import EXPONENTIAL
from bridgewaves.problem.parser import reading_of
from bridgewaves.problem.problem import Problem
from bridgewaves.report.formulas import written
from bridgewaves.report.words import equation_name
from bridgewaves.runtime.errors import InputError

FUNCTIONS = {
    "(-u^2) + 2/3 * u**3 + 1": lambda u: -u * u + 2 * u * u * u / 3 + 1,
    "sin(u) cos(3u) - cos(u) sin(2u) + sin(-u)^2": lambda u: (
        u.sin() * (3 * u).cos() - u.cos() * (2 * u).sin() + u.sin() * u.sin()
    ),
    "sin(u) sin(2u) cos(u/2) + cos(u) cos(-3u)": lambda u: (
        u.sin() * (2 * u).sin() * (u / 2).cos() + u.cos() * (3 * u).cos()
    ),
    "(u - 1)^2 exp(-0.5 u) sinh(2u) − cosh u": lambda u: (
        (u - 1) * (u - 1) * (-u / 2).exp() * (2 * u).sinh() - u.cosh()
    ),
}


@pytest.mark.parametrize("text", FUNCTIONS)
@given(st.floats(-3, 3))
def test_the_nonlinearity_and_its_derivative_against_direct_evaluation(text, x):
    problem, u, h = Problem.of(equation=f"D1^4 u + {text}", q=[1]), arb(x), arb(2) ** -40
    G, slope = problem.nonlinearity, dict(problem.symbol.terms).get((0,), Fraction(0))
    assert abs(G(u) + u * slope.numerator / slope.denominator - FUNCTIONS[text](u)) < 1e-30
    assert abs((G(u + h) - G(u - h)) / (2 * h) - G.derivative(u)) < 1e-18
    assert G.derivative.at_zero == 0


def test_the_bridge_is_the_papers_problem():
    problem = Problem.of(c=1.1, L=[50, 40])
    assert problem.speeds == (Fraction(11, 10),) and list(map(str, problem.q)) == ["pi/50", "pi/40"]
    assert dict(problem.symbol.terms) == {
        (2, 0): 1,
        (1, 1): 2,
        (0, 2): 1,
        (1, 0): Fraction(-121, 100),
        (0, 0): 1,
    }
    assert problem.nonlinearity == EXPONENTIAL
    assert Problem.of(equation="Δ²u + c² D1² u = 1 − exp(u)", c=1.1, L=[50, 40]).symbol == problem.symbol


def test_the_sign_is_chosen_so_that_the_symbol_grows_upward():
    problem = Problem.of(equation="Laplacian u + sin(u)", q=[1, 1])
    assert dict(problem.symbol.terms) == {(1, 0): 1, (0, 1): 1, (0, 0): -1}
    assert abs(problem.nonlinearity(arb(1)) - (1 - arb(1).sin())) < 1e-30


@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        ("Laplacian u^2 + u", "only on u itself"),
        ("u Laplacian u + u^2", "only on u itself"),
        ("Laplacian u + (D1 u)^2", "only on u itself"),
        ("exp(-u) Laplacian (u exp(u)) + u^2", "only on u itself"),
        ("Laplacian + u^2", "acts on nothing"),
        ("Laplacian u + exp(u_xx)", "linear in its derivatives"),
        ("Laplacian u + sin u^2", "in brackets"),
        ("Laplacian u + u^3 + 2u(0)", "value of a function"),
        ("Laplacian u + u^3 + (Laplacian u)(pi/2)", "value of a function"),
        ("(Laplacian/(u + 1)) u + sin(u)", "only on u itself"),
        ("Laplacian u + c (u) u^2", "value of a function"),
        ("Laplacian u + u^3 + u(pi/2)", "value of a function"),
        ("u_xx (0) + Laplacian u + u^2", "value of a function"),
        ("Laplacian exp(-u) (u exp(u)) + u^2", "only on u itself"),
        ("(Laplacian + u)^2 u", "only on u itself"),
        ("(Laplacian (Laplacian + u) - Laplacian u) u + u^2", "only on u itself"),
        ("(Laplacian + u_xx) u", "only on u itself"),
        ("(Laplacian + u^2) + u", "acts on nothing"),
        *(
            (f"{x} + Laplacian u + u^2", "in time.*--flow")
            for x in ("u_tt", "i u_t", "u_{tt}", "u_xxt", "∂_t u", "Dt^2 u")
        ),
        *((f"Laplacian u - u + {x}", r"write u\^3") for x in ("|u|^2 u", "abs(u)^2 u", "u^2 conj(u)")),
        *(
            (f"Laplacian u + u^2 + {x}", "v seems to be a further unknown")
            for x in ("v''", "v_xx", "D1^2 v", "Δv = 0")
        ),
        ("Laplacian u + u v", "set it: v=VALUE. If it is an unknown, name all unknowns"),
        ("Laplacian u + u^2 = 0; u = 1", "the equations number 2, and the unknowns 1"),
        ("Laplacian phi + phi^3", "write u for phi, or give --unknowns phi"),
        ("Laplacian u + cos(x) u + u^2", "coefficients must be constant"),
        ("Laplacian u + u(x)^2", "without its argument"),
        ("Laplacian u + e^u u", "in brackets"),
        ("Laplacian u + e^(u)^2", "two readings"),
        ("u'' + u^2", "names no axis"),
        ("u_xx + u_zz + u^2", "does not have"),
        ("Laplacian u + u_xy + u^2", "odd order along some axis"),
        ("Laplacian u + pi^16 pi u^2", "too large"),
        ("Laplacian u + 1/u_xx", "in a divisor"),
        ("Laplacian u + 1/2 u^2", r"write \*"),
        ("Laplacian^0.5 u + u^2", "nonlocal"),
        ("Laplacian u + cot(u)", r"write cos\(u\)/sin\(u\)"),
        ("Laplacian u + D3^2 u + u^2", "found D3"),
        ("Laplacian u + (u^2", r"expected \)"),
        ("Laplacian u + (u^16)^16", "too large"),
        ("__import__('os').getcwd()", "found __import__"),
        ("(" * 100 + "u" + ")" * 100, "at most"),
        ("u + " * 100 + "u", "at most"),
        ("Laplacian u + sin(65 u)", "too large"),
        ("Laplacian u + 1e999 u^2", "too large"),
        ("Laplacian u + (u + exp(u) + sin(u))^16", "too large"),
        ("Laplacian u + u^17", "at most 16"),
        ("Laplacian u + u^2/(1 - 1)", "division"),
        ("Laplacian u + u 2", r"write \*"),
        ("Laplacian u + exp(c u)", "needs c"),
        ("exp(Laplacian) u + u^2", "nonlocal"),
        ("Laplacian u = u^2 = 0", "expected the end"),
        ("", "found the end"),
        ("Laplacian u + sin(u)^2 + cos(u)^2", "linear"),
        ("Laplacian u + u", "linear"),
        ("D1^2 u + u^2", "along x2"),
        ("D1^2 u - D2^2 u + u^2", "every direction"),
        ("(D1^2 - D2^2)^2 u + u^2", "every direction"),
        ("Laplacian u + D1^2 D2^2 u + u^2", "wrong sign"),
        ("c Laplacian u + u^2", "needs c"),
    ],
)
def test_an_equation_outside_the_class_is_refused_with_the_reason(equation, cause):
    with pytest.raises(InputError, match=cause):
        Problem.of(equation=equation, q=[1, 1])


@pytest.mark.parametrize("equation", ["(c + c^2) D1^2 u + u^2", "D1^2 u + c^2 u^2", "(c^2 - 2) D1^2 u + u^2"])
def test_a_range_needs_a_symbol_that_is_affine_in_one_power_and_keeps_its_sign(equation):
    with pytest.raises(InputError, match="range of c"):
        Problem.of(equation=equation, c=(1, 2), q=[1])


@st.composite
def expressions(draw, depth=2):
    """A random text, and its value at u = 0.75, built side by side."""
    if not depth:
        name, k = draw(st.sampled_from(["", "exp", "sin", "cos", "sinh", "cosh"])), draw(st.integers(-6, 5))
        x = arb(k + 0.5) * 0.75
        return f"{name}({k + 0.5} u)", getattr(x, name)() if name else x
    (left, x), (right, y) = draw(expressions(depth - 1)), draw(expressions(depth - 1))
    signs = {"+": operator.add, "-": operator.sub, "*": operator.mul, " ": operator.mul}
    sign = draw(st.sampled_from(list(signs)))
    return f"({left}{sign}{right})", signs[sign](x, y)


@given(st.lists(expressions(), min_size=4, max_size=4))
def test_random_expressions_against_direct_evaluation(cases):
    for text, value in cases:
        assert abs(function(text)(arb(0.75)) - value) < 1e-25


@pytest.mark.parametrize("a", range(-2, 3))
@pytest.mark.parametrize("b", [-2, -1, 1, 2])
def test_the_addition_theorems_hold_exactly(a, b):
    x, y, z = (f"({k} u)" for k in (a + 0.5, b, a + b + 0.5))
    assert not parse(f"sin{x} cos{y} + cos{x} sin{y} = sin{z}")
    assert not parse(f"cos{x} cos{y} - sin{x} sin{y} = cos{z}")


@pytest.mark.parametrize(
    "text", ["u'''' + u''", "u⁗ + u″", "u_xxxx + u_{xx}", "D1⁴ u + D1 u′", "-(-Δ - 1) u''"]
)
def test_derivatives_are_read_as_people_write_them(text):
    assert parse(text, 1) == parse("D1^4 u + D1^2 u", 1)


@pytest.mark.parametrize(
    ("text", "meaning", "warning"),
    [
        ("(u - u^3)(2)", "2 u - 2 u^3", "taken for a factor"),
        ("(D1^2 u)(2)", "2 u''", "taken for a factor"),
        ("u(c) + u((1 + 2)/3)", "c u + u", "taken for a factor"),
        ("D1^2 (3) u", "3 u''", "taken for a factor"),
        ("D1^2 c^2 * u", "c^2 u''", "seems to act on a number"),
        ("(D1^2 c + 1) u", "c u'' + u", "seems to act on a number"),
        ("D1^2 c/2 * u", "c u''/2", "seems to act on a number"),
        ("D1^2 c^2 u + u(1 - u)", "c^2 u'' + u - u^2", ""),
        ("2 (D1^2 + 1 - u^2) u", "2 u'' + 2 u - 2 u^3", ""),
        ("(D1^2 + exp(u))(u + 1)", "u'' + u exp(u) + exp(u)", ""),
        ("(D1^2 + u - u) u", "u''", ""),
        ("(D1^2/cos(0 u)) u + u/(sin(u)^2 + cos(u)^2)", "u'' + u", ""),
        ("exp(u) exp(-u) D1^2 u + (D1^2 u) exp(u) exp(-u)", "2 u''", ""),
        ("u + 0 u D1^2 u + 0.0 * D1^2 u^2", "u", ""),
        ("(D1^2 * (0 D1^2 + 1 + 0 u)) u", "u''", ""),
        ("u (1 + 0 D1)", "u", ""),
    ],
)
def test_unusual_spellings(text, meaning, warning):
    doubts = " ".join(reading_of(text, 1).doubts)
    assert parse(text) == parse(meaning) and warning in doubts and bool(doubts) == bool(warning)


def test_nothing_is_evaluated(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="it has a comma"):
        Problem.of(equation="open('marker', 'w')", q=[1])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("term", "printed"),
    [
        ("u^2(1/2)", "u^2 * (1/2)"),
        ("sin(u)(1/2)", "sin(u) * (1/2)"),
        ("exp(u)(0)", "exp(u) * (0)"),
        ("u^2 (pi)", "u^2 * (pi)"),
        ("(1 + u)(u^2(-1) + u^3(mu)^2)", "(1 + u)(u^2 * (-1) + u^3 * (mu)^2)"),
        ("u(1 - mu)", "u * (1 - mu)"),
        ("2(1 - mu) u(1 - u)", "2(1 - mu) u(1 - u)"),
    ],
)
def test_a_theorem_never_prints_a_product_as_a_value(term, printed):
    problem = Problem.of(equation=f"u'' - mu u + u^3 + {term}", L=[5], set={"mu": 3})
    assert problem.equation.endswith(term) and problem.wording.endswith(printed) and printed in str(problem)
    assert equation_name(problem).endswith(printed)
    assert ("*" in written(problem.tree)) == ("*" in printed)


@pytest.mark.parametrize(
    "text",
    [
        "u'' - mu u + u^3 + u^2(0)",
        "u'' - mu u + u^3 + (D1^2 u)(0)",
        "u'' - mu u + u^3 + u((0))",
        "(D1^4 - D1^2 * (1 + mu u^2) + 1 - u^2) u",
        "(D1^4 - D1^2 * (1 + mu u D1^2) + 1 - u^2) u",
        "(D1^4 - D1^2 exp(mu u) + 1 - u^2) u",
        "u'' + u^2 + (D1^2 (u - u + 1)) u",
        "u'' + u^2 + (D1^2 * (1 + mu u)) u",
        "(1 - D1^2 * (1 + mu u))^2 D1^2 u + u^2",
    ],
)
def test_a_term_that_would_vanish_against_its_plain_reading_is_refused(text):
    with pytest.raises(InputError, match="reads like the value|acts on a constant function"):
        Problem.of(equation=text, L=[5], set={"mu": 0})
