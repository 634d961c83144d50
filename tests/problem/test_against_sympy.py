"""Random equations, odd ones included: each is refused, or means what it says. SymPy gives the meaning."""

import random
from contextlib import suppress

import pytest
import sympy as sp
from equations import parse
from symbolic import meaning

from bridgewaves.problem.parser import read
from bridgewaves.problem.problem import Problem
from bridgewaves.report.formulas import written
from bridgewaves.runtime.errors import InputError

x, y, c, mu = sp.symbols("x y c mu")
u = sp.Function("u")(x, y)
SYMBOLS = (("mu", None),)
NUMBERS = {"1": 1, "2": 2, "9e−1": sp.Rational(9, 10), "c": c, "mu": mu, "pi": sp.pi}
FUNCTIONS = {"u": u, "u_xx": u.diff(x, 2), "u_xxyy": u.diff(x, 2, y, 2), "sin(pi u)": sp.sin(sp.pi * u)}
FUNCTIONS |= {"exp(u)": sp.exp(u), "exp(-u)": sp.exp(-u), "(u + 1)": u + 1, "(u - u + 1)": sp.Integer(1)}
OPERATORS = {
    "D1": lambda f: f.diff(x),
    "D2^2": lambda f: f.diff(y, 2),
    "Δ": lambda f: f.diff(x, 2) + f.diff(y, 2),
}


def leaf(rng, kind):
    """Text, and its meaning as a map that acts on all that stands to its right."""
    text, value = rng.choice(list({"n": NUMBERS, "f": FUNCTIONS, "o": OPERATORS}[kind].items()))
    return text, value if kind == "o" else lambda f: value * f


def expression(rng, kind, depth):
    """A number, a function or an operator. Now and then a part has the wrong kind."""
    if rng.random() < 0.04:
        kind = rng.choice("nfo")
    if not depth or rng.random() < 0.2:
        return *leaf(rng, kind), kind == "o"
    sign = rng.choice(["+", "-", " ", " * ", "^"])
    pairs = {
        "n": ["nn"],
        "o": ["oo", "no", "on"] + ["of"] * (sign in "+-"),
        "f": ["ff", "nf", "fn"] + ["of"] * 4 * (sign not in "+-"),
    }
    (a, f, f_open), (b, g, g_open) = (expression(rng, k, depth - 1) for k in rng.choice(pairs[kind]))
    if sign in "+-":
        text, act = f"({a} {sign} {b})", lambda h: f(h) + (g(h) if sign == "+" else -g(h))
        is_open = f_open or g_open
    elif sign == "^":
        text, act, is_open = f"(({a})^2)", lambda h: f(f(h)), f_open
    else:
        text, act = f"({a}{sign}{b})", lambda h: f(g(h))
        is_open = g_open or (f_open and not g(sp.Integer(1)).has(u) and "u" not in b.replace("mu", ""))
    if is_open:
        return text, act, True
    value = act(sp.Integer(1))  # a bracket that holds a function ends the reach of its operators
    return text, lambda h: value * h, False


def at_a_point(value):
    """Give u and each of its derivatives a value of its own."""
    jet = {
        d: sp.Rational(3 + 2 * d.variables.count(x), 7 + d.variables.count(y) ** 2)
        for d in value.atoms(sp.Derivative)
    }
    return value.xreplace(jet | {u: sp.Rational(5, 11), c: sp.Rational(13, 9), mu: sp.Rational(-4, 7)}).evalf(
        40, maxn=60
    )


@pytest.mark.parametrize("seed", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in range(1, 6))])
def test_an_equation_is_refused_or_means_what_it_says(seed):
    rng, accepted = random.Random(seed), 0
    for _ in range(120):
        text, act, _ = expression(rng, "f", 3)
        with suppress(InputError):
            tree = read(text, 2, SYMBOLS)
            accepted += 1
            assert abs(at_a_point(meaning(tree.expansion)) - at_a_point(act(sp.Integer(1)))) < 1e-20, text
            assert parse(written(tree), 2, SYMBOLS) == tree.expansion, text
    assert 30 < accepted < 110


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(D1^2 (u + 1) - D1^2 u) * u + sin(u)", sp.sin(u)),
        ("u^3 (1/3) + sin(u) (2) + (u - 1) (c^2)", u**3 / 3 + 2 * sp.sin(u) + (u - 1) * c**2),
        ("(1 + Δ)(u + 1)", u + 1 + u.diff(x, 2) + u.diff(y, 2)),
        ("-2^2 u^3/3*2 = -e^u + 2e^(-u)", -8 * u**3 / 3 + sp.exp(u) - 2 * sp.exp(-u)),
        ("D1^2 c^2 u/2 + u(1 - c) + mu(u - u³)", c**2 * u.diff(x, 2) / 2 + u * (1 - c) + mu * (u - u**3)),
        (
            "u_{yxxy}/(1 + π²) − sin u + 9e−1",
            u.diff(x, 2, y, 2) / (1 + sp.pi**2) - sp.sin(u) + NUMBERS["9e−1"],
        ),
    ],
)
def test_the_usual_reading_is_taken(text, expected):
    assert sp.expand(sp.together(meaning(parse(text, 2, SYMBOLS)) - expected)) == 0


def test_the_equation_that_was_once_proved_falsely_is_refused():
    with pytest.raises(InputError, match="does not grow"):
        Problem.of(equation="(D1^2 (u + 1) - D1^2 u) * u + sin(u)", q=[0.8])


def test_a_quotient_is_refused_or_means_what_it_says():
    """A divisor may be constant without being written as a number."""
    divisors = {"2": 2, "pi": sp.pi, "cos(0 u)": 1, "(u - u + 2)": 2, "(D1^2 - D1^2 + 2)": 2, "exp(0 u)": 1}
    rng, accepted = random.Random(0), 0
    for _ in range(60):
        (text, act, _), divisor = expression(rng, "o", 1), rng.choice(list(divisors))
        with suppress(InputError):
            tree = read(f"({text}/{divisor}) u", 2, SYMBOLS)
            accepted += 1
            assert (
                abs(at_a_point(meaning(tree.expansion)) - at_a_point(act(u) / divisors[divisor])) < 1e-20
            ), (
                text,
                divisor,
            )
    assert accepted > 40
