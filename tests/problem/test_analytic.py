"""Analytic expressions: their values, derivatives, domains and constants, against mpmath."""

import operator
import pickle
import random
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
from equations import function, parse
from flint import arb, ctx

from bridgewaves.problem.analytic.atoms import Atom
from bridgewaves.problem.analytic.constant import as_real
from bridgewaves.problem.analytic.evaluation import OutsideDomain, RealBalls
from bridgewaves.problem.analytic.expression import Expression
from bridgewaves.problem.exact import fraction_of, rational_below, to_arb, to_text
from bridgewaves.problem.nonlinearity import Nonlinearity, approximate_all, evaluate_all
from bridgewaves.problem.pi import PI
from bridgewaves.runtime.errors import InputError

UV = ("u", "v")


class Outside(Exception):
    pass


def positive(x):
    if not x > 1e-3:
        raise Outside
    return x


def nonzero(x):
    return mp.sign(x) * positive(abs(x))


CALLS = {name: getattr(mp, name) for name in ("exp", "sin", "cos", "sinh", "cosh", "tanh", "sech", "atan")}
CALLS |= {"log": lambda x: mp.log(positive(x)), "sqrt": lambda x: mp.sqrt(positive(x))}
CALLS |= {"tan": lambda x: mp.sin(x) / nonzero(mp.cos(x)), "ln": CALLS["log"], "arctan": mp.atan}
POWERS = {
    "^2": lambda x: x * x,
    "^-2": lambda x: nonzero(x) ** -2,
    "^(3/2)": lambda x: positive(x) ** 1.5,
    "^(-1/3)": lambda x: 1 / mp.cbrt(positive(x)),
    "^pi": lambda x: positive(x) ** mp.pi,
}
SIGNS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": lambda x, y: x / nonzero(y)}
SIGNS["^"] = lambda x, y: positive(x) ** y
LEAVES = {
    "u": lambda u, v: u,
    "v": lambda u, v: v,
    "(2 u)": lambda u, v: 2 * u,
    "(1 - u)": lambda u, v: 1 - u,
}
LEAVES |= {"1.5": lambda u, v: mp.mpf(1.5), "pi": lambda u, v: +mp.pi}


def expression(rng, depth):
    """A random text, and the function that it states."""
    if not depth:
        return rng.choice(list(LEAVES.items()))
    (a, f), table = expression(rng, depth - 1), rng.choice([CALLS, POWERS, SIGNS, SIGNS])
    word, act = rng.choice(list(table.items()))
    if table is not SIGNS:
        return f"{word}({a})" if table is CALLS else f"(({a}){word})", lambda u, v: act(f(u, v))
    b, g = expression(rng, rng.randrange(depth))
    return f"(({a}) {word} ({b}))", lambda u, v: act(f(u, v), g(u, v))


def is_close(ball, value):
    return abs(ball - arb(mp.nstr(value, 35))) < 1e-22 * (1 + abs(ball))


@pytest.mark.parametrize("seed", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in range(1, 3))])
@mp.workdps(40)
def test_random_expressions_have_the_values_and_derivatives_that_their_text_says(seed):
    rng, compared = random.Random(seed), 0
    for _ in range(120):
        (text, exact), (u, v) = expression(rng, 3), (rng.randrange(-8, 24) / 16, rng.randrange(1, 24) / 16)
        try:
            f, value = function(text, UV), exact(mp.mpf(u), mp.mpf(v))
        except (InputError, Outside):
            continue
        compared += 1
        assert is_close(f(arb(u), arb(v)), value), text
        assert is_close(f.partial(0)(arb(u), arb(v)), mp.diff(exact, (u, v), (1, 0))), text
        assert is_close(f.partial(0).partial(1)(arb(u), arb(v)), mp.diff(exact, (u, v), (1, 1))), text
        assert is_close(f.fixed({0: Fraction(u)})(None, arb(v)), value), text
        assert f.approximately(np.array([u]), v) == pytest.approx([float(value)], rel=1e-8, abs=1e-9), text
        if len(again := f.text(UV)) < 150:
            assert is_close(function(again, UV)(arb(u), arb(v)), value), (text, again)
    assert compared > 70


@pytest.mark.parametrize(
    ("text", "inside", "outside", "needs"),
    [
        ("u^3/u", -1, 0, "u != 0"),
        ("1/(1/u)", -1, 0, "u != 0"),
        ("u^0", -1, 0, "u != 0"),
        ("0 * log(1 + u)", 0, -1, "u + 1 > 0"),
        ("exp(log(u))", 1, -1, "u > 0"),
        ("sqrt(u)^2", 1, -1, "u > 0"),
        ("sqrt(u^2)", -1, 0, "u^2 > 0"),
        ("(1 - u)^0.5 - sqrt(1 - u)", 0, 1, "-u + 1 > 0"),
        ("u^u", 1, -2, "u > 0"),
        ("1/(1 - u) + 1/(u - 1) + 1/(2 + u)", 0, -2, "u + 2 != 0"),
        ("tan(pi u) cos(pi u)", 1, Fraction(1, 2), "cos(pi u) != 0"),
    ],
)
def test_no_simplification_and_no_derivative_widens_the_domain(text, inside, outside, needs):
    f = function(text)
    for g in (f, f.derivative, f.derivative.derivative.derivative):
        assert g(arb(inside)).is_finite() and np.isfinite(g.approximately(float(inside)))
        assert g.exponential_sum is None and g.variables == {0}
        for evaluate in (lambda g=g: g(to_arb(Fraction(outside))), lambda g=g: g.fixed({0: outside})):
            with pytest.raises(OutsideDomain) as failure:
                evaluate()
            assert needs in str(failure.value)
        assert "tan" in text or np.isnan(g.approximately(np.array([outside, inside], float))).tolist() == [
            1,
            0,
        ]


def test_a_ball_that_reaches_a_pole_or_a_branch_point_is_refused():
    for text in ("1/(1 + u)", "log(1 + u)", "(1 + u)^(5/2)"):
        assert function(text)(arb(0, 0.99)).is_finite() and function(text).is_analytic_at_zero
        with pytest.raises(OutsideDomain):
            function(text)(arb(0, 1))
    assert function("1/u")(arb(-2)) == -0.5 and not function("1/u").is_analytic_at_zero


def test_every_function_of_a_list_has_its_domain_tested():
    whole, cut = function("u^2"), function("0/u")
    for functions in ([whole, cut], [cut, whole]):
        with pytest.raises(OutsideDomain):
            evaluate_all(functions, RealBalls(), [arb(0)])
    assert [x.tolist() for x in approximate_all([whole, function("3")], np.array([1j, 2]))] == [
        [-1, 4],
        [3, 3],
    ]
    assert function("log(u)").approximately(np.array([-1 + 0j])) == pytest.approx([np.pi * 1j])


@pytest.mark.parametrize(
    ("text", "parity"),
    [
        *(
            (text, -1)
            for text in ("u^3/(1 + u^2)", "tanh(2u) + tan(u)", "atan(u) + sin(u^3)", "u sqrt(1 + u^2)")
        ),
        *((text, -1) for text in ("log(1 + u) - log(1 - u)", "1/(u - 1) + 1/(u + 1)", "sqrt(6) u exp(-u^2)")),
        *((text, 1) for text in ("sech(u)", "log(cosh(u))", "u atan(u)", "cos(u^3)")),
        *((text, 0) for text in ("u/(1 + u)", "sqrt(u)^2", "u + 0 log(1 + u)", "exp(sin(u))", "sin(u + 1)")),
    ],
)
def test_a_parity_holds_for_the_domain_too(text, parity):
    assert (function(text).is_odd, function(text).is_even) == (parity == -1, parity == 1)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("sqrt(6)^2 + sqrt(9/4) + 8^(-2/3)", Fraction(31, 4)),
        ("6^(3/2) - 36/sqrt(6)", 0),
        ("log(1) + atan(0) + sin(pi) + cos(0) + sin(3 pi/2) + 2 cos(-3 pi) + 4 sin(pi/2) + cos(pi/2)", 2),
        ("exp(1) exp(-1) + sqrt(pi)^2 + atan(2) + atan(-2) + sin(2)/sin(-2) * 0", 1 + PI),
    ],
)
def test_a_constant_that_is_rational_is_a_fraction_again(text, value):
    assert as_real(parse(text)) == value


def test_constants_mix_with_fractions_floats_and_pi():
    root = as_real(parse("sqrt(6)"))
    assert root * root == 6 and 1 / root == root / 6 == root**-1 and (PI + root) - root == PI == 3 * PI / 3
    assert 2.449 < root < Fraction(245, 100) < PI - root / 4 and root >= root and abs(1 - root) == root - 1
    assert float(root) == 6**0.5 == root * 1.0 == 0.0 + root and pickle.loads(pickle.dumps(root)) == root
    assert as_real(parse(to_text(PI / (1 + root)))) == PI / (1 + root)
    assert 0 < root - rational_below(root) < 1e-35 and fraction_of(arb(-0.375, 1)) == Fraction(-3, 8)
    with ctx.workprec(300):
        assert (root - Fraction(6**0.5)).enclosure().rel_accuracy_bits() >= 300
    for wrong in (lambda: root + "1", lambda: root * None, lambda: root < "1"):
        with pytest.raises(TypeError):
            wrong()


def test_a_zero_in_disguise_is_never_given_a_sign():
    text = "(sqrt(2) sqrt(3) - sqrt(6))"
    zero = as_real(parse(text))
    assert zero != 0 and abs(to_arb(zero)) < 1e-100 and zero + Fraction(1, 10**300) > 0
    with pytest.raises(InputError, match="cannot be told from 0"):
        abs(zero)
    with pytest.raises(OutsideDomain):
        1 / zero
    for part in (
        f"u/{text}",
        f"log{text}",
        f"sqrt{text}",
        "log(-1)",
        "(-8)^(1/3)",
        "0^-1",
        "tan(pi/2)",
        "0^0.5",
    ):
        with pytest.raises(InputError, match="the equation needs"):
            parse(part)


def test_a_sum_of_exponentials_stays_one_when_it_is_shifted():
    f = function("u exp(2 u) + sin(3 u + 1) + cos(1 - u) + sqrt(6) u^2")
    atoms = [atom for atom, _ in f.exponential_sum]
    assert atoms == sorted(atoms) and {Atom(1, 2), Atom(2), Atom(turn=3, sine=True), Atom(turn=1)} < set(
        atoms
    )
    assert Nonlinearity.of(f.exponential_sum) == f and f.steepness == 3
    for text in (
        "exp(u^2)",
        "sin(u^2)",
        "sech(u)",
        "atan(u)",
        "sin(u + v)",
        "u v",
        "exp(v)",
        "cos(sqrt(2) u)",
    ):
        assert function(text, UV).exponential_sum is None and function(text, UV).steepness == 1
    for text in ("1/u", "sqrt(u)"):
        assert Nonlinearity(function(text).expression).exponential_sum is None


def test_a_factor_u_is_divided_out_exactly():
    assert function("u^3/(1 + u^2) + u").over_variable() == function("u^2/(1 + u^2) + 1")
    assert function("u + sin(u)").over_variable() is None is function("u^2 + sqrt(u)").over_variable()


@pytest.mark.parametrize(
    "text",
    [
        "exp(u) - u - 1",
        "-(1/3) u^3/(0.3 u^2 + 1) + sqrt(6) u^(3/2)",
        "2/sqrt(u + 1)^3",
        "log(u)^2 atan(u)",
        "(u + 1)^(1/3) - 1/u",
        "0",
    ],
)
def test_a_function_is_written_as_it_would_be_typed(text):
    assert function(text).text() == text


def test_a_divisor_is_inverted_factor_by_factor():
    assert function("u/((1 - u)^2 (2 + u))") == function("u * (1 - u)^-2/(2 + u)")
    assert function("1/(1 - u)^2")(arb(0.5, 0.4)).is_finite() and function("u/exp(u)") == function(
        "u exp(-u)"
    )
    assert function("1/((1 + u)/u)")(arb(1)) == function("1/(u^-1 (1 + u))")(arb(1)) == 0.5
    assert function("1/((D1^2 + 2) (1 + 0 u) + u)")(arb(2)) == function("1/((0 D1 + 2) u)")(arb(2)) == 0.25
    assert not function("u/((1 + u)^0.5 (1 + u)^-0.5)").expression - function("u").expression
    for text in ("1/(u exp(u))", "1/(exp(u) - 1)", "1/(exp(u) log(1 + u))", "1/(u exp(u) + 0)"):
        assert not function(text).is_analytic_at_zero


def test_a_product_that_would_take_too_long_is_refused():
    with pytest.raises(InputError, match="too large"):
        Expression.sum(map(Expression.variable, range(250))) ** 2
