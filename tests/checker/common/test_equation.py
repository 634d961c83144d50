"""Equations against expansions by hand."""

from contextlib import nullcontext
from fractions import Fraction

import numpy as np
import pytest
from checker.common.equation import Equation, part
from checker.common.outcomes import Refused, Refuted, Unusable
from flint import arb
from second import close, exact

VALUES = {"c": Fraction(3, 2), "mu": Fraction(-1, 4)}
Y = np.array([-1.5, 0.25, 2])


def equation(text, dimension=1, **values):
    return Equation.of(text, dimension, VALUES | values)


def span(low, high):
    return Fraction(low), Fraction(high)


@pytest.mark.parametrize(
    ("text", "symbol", "G"),
    [
        ("suspension-bridge", [1, -2.25, 1], np.expm1(Y) - Y),
        ("-3 u'''' = 3 (c^2 u'' + e^u - 1)", [1, -2.25, 1], np.expm1(Y) - Y),
        ("u_xx - u + u^2", [1, 1], -(Y**2)),
        ("(1 + Δ)² u + μ u - 1.6 u**2 + u³", [0.75, -2, 1], Y**3 - 1.6 * Y**2),
        ("(1 - D1^2)(u + 1) - 1 + u(1 - u)", [2, 1], -(Y**2)),
        ("(1 - u^2 - D1 D1) u + 2", [1, 1], 2 - Y**3),
        ("-D1^2 c^2 u + sin(2u)/2", [1, 2.25], np.sin(2 * Y) / 2 - Y),
        ("-u''/mu^2 + 1/3 * u^3 - 2^2 u/2/4", [-0.5, 16], Y**3 / 3),
        (
            "-pi u_{xx} + u cos(u) + sinh(mu u)^2 / pi",
            [1, np.pi],
            Y * np.cos(Y) - Y + np.sinh(Y / 4) ** 2 / np.pi,
        ),
        ("2e1u - D1^2u + sin(u) cos(u) cosh(u)", [21, 1], np.sin(Y) * np.cos(Y) * np.cosh(Y) - Y),
    ],
)
def test_the_expansion(text, symbol, G):
    found = equation(text)
    assert close(found.symbol().table, symbol) and close(found.G.values(exact.each(arb, Y)), G)


@pytest.mark.parametrize(
    ("text", "is_bridge"),
    [
        ("suspension-bridge", True),
        ("(1 - pi) (u'''' + c^2 u'' + e^u - 1)", True),
        ("u'''' + 2.25 u'' + e^u - 1", False),
        ("u'''' + c^2 u'' + 2 (e^u - 1)", False),
        ("-u'' + e^u - 1", False),
    ],
)
def test_the_bridge_is_known_up_to_a_factor_with_c_as_a_symbol(text, is_bridge):
    assert equation(text).is_bridge == is_bridge


@pytest.mark.parametrize(
    ("text", "values", "cause"),
    [
        ("u' + u'' + u^2", {}, "a derivative is odd"),
        ("u^2 + u'' + u'''", {}, "a derivative is odd"),
        ("u = u", {}, "no linear part"),
        ("u^2 + 1", {}, "no linear part"),
        ("u + u^2", {}, "does not grow"),
        ("u'' + k u + mu u", {"k": span(1, 2), "mu": span(1, 2)}, "only one parameter may have a range"),
    ],
)
def test_what_is_no_equation_of_the_class_is_refused(text, values, cause):
    with pytest.raises(Unusable, match=cause):
        Equation.of(text, 1, values)


@pytest.mark.parametrize(
    ("G", "is_odd"), [("u^3 + sinh(u)", True), ("u^2 sin(u)", True), ("u^2", False), ("u sin(u)", False)]
)
def test_whether_the_nonlinearity_is_odd(G, is_odd):
    assert equation(f"u'' - u + {G}").is_odd == is_odd


@pytest.mark.parametrize(
    ("G", "vanishes"), [("u^2", True), ("cos(u) - 1", True), ("cos(u)", False), ("pi exp(u) - 3", False)]
)
def test_whether_the_nonlinearity_vanishes_at_0(G, vanishes):
    with nullcontext() if vanishes else pytest.raises(Refuted, match=r"G\(0\) = 0"):
        assert equation(f"u'' - u + {G}").tending_to(None).background == 0


@pytest.mark.parametrize(
    ("text", "inertia"),
    [
        ("-2 u_xxxx - 3 c^2 u_xx - u", 3),
        ("u_xxxx - c^2 u_xx + u", None),
        ("u_xxxx + c^2 u_xx + c^2 u", None),
        ("u_xxxx + c u_xx", None),
        ("u_xxxx + u", None),
    ],
)
def test_the_inertia_is_the_positive_factor_of_the_one_term_with_c(text, inertia):
    assert equation(text + " + u^2").inertia == inertia


@pytest.mark.parametrize(
    ("text", "planes"),
    [
        ("Δ² u + Δ u + u^2", [True, True]),
        ("suspension-bridge", [False, True]),
        ("u_xxxx + u_yyyy + u_zzzz + u^2", [False, False]),
        ("u_xxxx + u_xxzz + u_zzzz - u_yy + u^2", [False, False]),
    ],
)
def test_which_planes_through_the_last_axis_are_isotropic(text, planes):
    assert [equation(text, 3).is_isotropic(i, 2, None) for i in (0, 1)] == planes


@pytest.mark.parametrize("name", ["c", "mu"])
@pytest.mark.parametrize("text", ["k^2 u'' + u'''' + u^2", "-u'''' - u^2 - k^2 u''"])
def test_a_range_makes_the_symbol_affine_in_tau(name, text):
    """Here τ is affine in the square of the parameter, which runs from 4 to 16."""
    found = equation(text.replace("k", name), **{name: span(2, 4)})
    assert [found.tau(Fraction(x), found.span) for x in (2, 3, 4)] == [-1, Fraction(-1, 6), 1]
    assert close(found.symbol(Fraction(3)).table, [0, -9, 1])
    assert found.speed(Fraction(3)) == (3 if name == "c" else VALUES["c"])


def test_without_c_and_without_a_range_the_speed_and_the_power_are_0():
    found = Equation.of("u'' - u + u^2", 1, {})
    assert (found.speed(None), found.power, found.span) == (0, 0, None)


@pytest.mark.parametrize(("power", "ends"), [(1, (-1, 2)), (3, (-1, 2)), (2, (0, 2)), (2, (-2, -1))])
def test_a_range_on_which_the_power_is_monotone_is_covered(power, ends):
    assert equation(f"-u'' + mu^{power} u + u^2", mu=span(*ends)).power == power


@pytest.mark.parametrize(
    ("terms", "ends", "cause"),
    [
        ("mu u + mu^3 u''", (1, 2), "in one power"),
        ("u", (1, 2), "in one power"),
        ("mu sin(u)", (1, 2), "only before linear terms"),
        ("mu u^2 + mu u", (1, 2), "only before linear terms"),
        ("mu u + mu u^2", (1, 2), "only before linear terms"),
        ("mu^2 u", (-1, 2), "passes through 0"),
    ],
)
def test_any_other_range_is_not_covered(terms, ends, cause):
    with pytest.raises(Unusable, match=f"not covered.*{cause}"):
        equation("u'''' + u^3 + " + terms, mu=span(*ends))


@pytest.mark.parametrize("ends", [(1, 1), (2, 1)])
def test_an_empty_range_is_refused(ends):
    with pytest.raises(Refused, match="is empty"):
        equation("-u'' + mu u + u^2", mu=span(*ends))


def test_a_part_has_every_wanted_power():
    terms = Equation.of("-u'' + c^2 u + c^2 u^2 + u^2", 1, {"c": Fraction(1)}).terms
    assert [(key.c, key.m) for key in part(terms, c=2, m=2)] == [(2, 2)]
