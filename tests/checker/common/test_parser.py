"""The parser against the grammar of docs/using/equations.md: what it expands, and why it refuses the rest."""

import re
from fractions import Fraction

import pytest
from checker.common import algebra, parser
from checker.common.algebra import Monomial, collected, single
from checker.common.outcomes import Unusable
from checker.common.parser import Parser, is_name, spelled

NAMES = {"c": single(c=1), "mu": single(3), "nu1": single(p=1)}
ONE, HALF = Fraction(1), Fraction(1, 2)


def parsed(text, dimension=1):
    return Parser(text, dimension, NAMES).equation()


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("2.5e1 u^16 - .5", {Monomial(m=16): 25, Monomial(): -HALF}),
        ("mu c^2 nu1 u / pi", {Monomial(pi=-1, c=2, p=1, m=1): 3}),
        ("u_xzzy = D2^2 u", {Monomial(d1=1, d2=1, d3=2, m=1): 1, Monomial(d2=2, m=1): -1}),
        ("Laplacian u", {Monomial(m=1, **{d: 2}): 1 for d in ("d1", "d2", "d3")}),
        ("exp(u/2)", {Monomial(alpha=HALF): 1}),
        ("cosh u", {Monomial(alpha=ONE): HALF, Monomial(alpha=-ONE): HALF}),
        ("sinh u", {Monomial(alpha=ONE): HALF, Monomial(alpha=-ONE): -HALF}),
        ("cos u", {Monomial(beta=ONE): HALF, Monomial(beta=-ONE): HALF}),
        ("sin u", {Monomial(i=1, beta=ONE): -HALF, Monomial(i=1, beta=-ONE): HALF}),
    ],
)
def test_the_terms_of_a_text(text, terms):
    assert parsed(text, 3) == terms


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("u**2 − μ·u³ + π ν1 u⁴", "u^2 - mu * u^3 + pi * nu1 * u^4"),
        ("u′′ + u’’ + u″ + u‴ + u⁗", "3 u_xx + u_xxx + u_xxxx"),
        ("Δ²u + ∆u + u_{xx} + u''", "D1^4 u + 3 D1^2 u"),
        ("+e^u + e^(2u)", "exp(u) + exp(u)^2"),
        ("sin(u)^2 + cos(u)^2 + u", "1 + u"),
        ("-2^2 u/2/4 + 1/2 * u^2", "0.5 u^2 - 0.5 u"),
        ("2 * 3 * u + 2(3) u + 2(u)", "14 u"),
        ("mu(1 - u) + pi(1 + u) + u(u)", "3 - 3 u + pi + pi u + u^2"),
        ("D1^2 c u + D1^2 u * c + D1^2 u/2", "2 c u_xx + 0.5 u_xx"),
        ("(c D1^2 + 1) u + (D1 D1) (2 u)", "c u_xx + u + 2 u_xx"),
        ("(1 + Δ)(u + 1)", "u + u_xx + 1"),
        ("(Δ + 1 - u^2) u + (u + Δ) u", "2 u_xx + u - u^3 + u^2"),
        ("(1 + Δ)^2 u''", "u_xx + 2 u_xxxx + u_xxxxxx"),
        ("u".ljust(parser.MAX_TEXT), "u"),
        ("u^1/2 + u^(4/2) + 0 * u^(16/1) + 0 * u^(2.5) + 0 * u^(mu) + sqrt(9/4) * u", "2 u + u^2"),
        ("sqrt(1 + u) + (1 + u)^0.5", "2 (1 + u)^(1/2)"),
        ("1/(2 + 2 u) + (1 + u)^(-1) + 1/exp(u)", "1.5/(1 + u) + exp(-u)"),
        ("sin(u + pi) + cos(u - pi/2) + 2 sin(3 * pi/2 + u) + cos(2 pi)", "1 - 2 cos(u)"),
        ("u^-1/pi + u^2.0/4 + u^(1.0)", "1/u/pi + 0.25 u^2 + u"),
        ("u^mu + (1 + u)^(2) + u^-2", "u^3 + 1 + 2 u + u^2 + (1/u)^2"),
        ("2^(u) + tanh(-u) + sech(-u)", "exp(u log(2)) - tanh(u) + sech(u)"),
    ],
)
def test_two_spellings_of_one_expansion(text, plain):
    assert parsed(text) == parsed(plain)


REFUSED = {
    "it is too long": ["u".ljust(parser.MAX_TEXT + 1)],
    "it is too large": ["((((9e999)^16)^16)^16) u", "((u^16)^16)^16"],
    "it ends too early": ["", "u +"],
    "is out of place": ["u)", "u = 1 = u"],
    "is unknown": ["abs(u)", "cu", "nu u", "- -u", "u^2^2", "e^(u)^2", "e u", "x^u"],
    "a bracket is not closed": ["(u"],
    "a * is missing": ["u 2", "1/2 u"],
    "a bracket may hold an argument": ["u(0)", "(u - u^3)(2)", "mu(2 u)", "c(u)", "pi(u)"],
    "an argument has no clear end": ["sin u^2", "e^u u", "sin + u", "sin c", "2^u u"],
    "not a small whole power": ["u^0", "u^17"],
    "an exponent is 0, or too large": ["u^(0)", "u^(-17)", "u^16.5"],
    "a power has no clear exponent": ["u^", "u^0.5^2", "u^D1", "u^-1/2", "u^exp(u)", "u^(D1)"],
    "a power may mean a derivative": ["u^(4)"],
    "it divides by 0": ["u/0"],
    "a parameter that varies stands in": ["u/c", "u/nu1", "sin(c u)", "u^nu1", "sin(1 + c u)"],
    "an operator stands in": ["exp(D1) u", "u/D1", "D1^0.5 u"],
    "a derivative stands in": ["exp(u'')", "u/(1 + u'')"],
    "a derivative has no axis": ["D2^2 u", "D0 u", "u_xy", "u_yx"],
    "a derivative has nothing to act on": ["D1^2", "D1^2 = u", "u = D1^2"],
    "a derivative may act on a number": ["(D1^2 c + 1) u", "D1^2 c * u", "D1^2 c / 2 * u"],
    "how far a derivative acts": ["D1^2 u u", "D1^2 exp(u) exp(-u) u"],
    "an operator follows a function": ["u D1^2"],
    "a derivative is multiplied by a function": [
        "u D1^2 u",
        "u'' u",
        "u''^2",
        "(D1^2 + u)^2 u",
        "(Δ (Δ + u)) u",
    ],
    "a derivative is added to an operator": ["(D1^2 + u'') u", "(u'' + u + D1^2) u", "(u + u'' + D1^2) u"],
    "acts on what is not linear": ["D1^2 u^2", "(D1^2 - u)(u^2 + u'')", "(D1^2 - u)(u'' + u^2)"],
    "a derivative times a function": ["(D1^2 + u) u''"],
    "derivatives cancel": ["(Δ - Δ + 1) u"],
    "u cancels": ["Δ (u - u + 1)"],
}


@pytest.mark.parametrize("reason", REFUSED)
def test_what_may_have_two_readings_is_not_read(reason):
    for text in REFUSED[reason]:
        with pytest.raises(Unusable, match=f"cannot be read with certainty: .*{re.escape(reason)}"):
            parsed(text)


def test_a_prime_needs_a_domain_with_one_axis():
    with pytest.raises(Unusable, match="a prime names no axis"):
        parsed("u''", 2)


def many(excess):
    return [(Monomial(alpha=Fraction(n)), ONE) for n in range(1, 60 + excess)]


def long_numerator(excess):
    return [(Monomial(m=1), Fraction(2) ** (algebra.MAX_BITS - 2 + excess))]


def long_denominator(excess):
    return [(Monomial(m=1), HALF ** (algebra.MAX_BITS - 2 + excess))]


def high_power(excess):
    return [(Monomial(pi=-algebra.MAX_DEGREE - excess), ONE)]


@pytest.mark.parametrize("terms", [many, long_numerator, long_denominator, high_power])
def test_an_expansion_may_reach_each_limit_and_not_pass_it(terms, monkeypatch):
    monkeypatch.setattr(algebra, "MAX_TERMS", 60)
    constant = (Monomial(), ONE)
    assert collected([constant, *terms(0)]) == dict([constant, *terms(0)])
    for parts in ([constant, *terms(1)], [*terms(1), constant]):
        with pytest.raises(Unusable, match="too large"):
            collected(parts)


def test_a_greek_letter_is_spelled_out():
    assert [spelled(x) for x in ("μ", "λ", "ν_12", "ξ1", "k1")] == ["mu", "lambda", "nu_12", "xi1", "k1"]


def test_a_name_is_one_word_with_no_other_meaning():
    assert all(map(is_name, ["k", "mu", "μ1", "eps_x", "ux"]))
    assert not any(map(is_name, ["2", "+", "a+b", "a1b", "μν", "Δ", "π", "u", "e", "D1", "u_xx", "cosh"]))


def test_each_unknown_of_a_system_has_its_own_derivatives():
    first, second = Parser("v'' + u w1; μ_xx = D1 w1 + u''; u; u", 1, {}, ["u", "v", "w1", "mu"]).equations()[
        :2
    ]
    assert [(key.unknown, key.d1) for key in first] == [(1, 2), (None, 0)]
    assert {(key.unknown, key.d1): k for key, k in second.items()} == {(3, 2): 1, (2, 1): -1, (0, 2): -1}


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("u''", "one equation for each"),
        ("u; v; u", "one equation for each"),
        ("u v''; v", "multiplied by a function"),
    ],
)
def test_what_is_no_system_is_refused(text, reason):
    with pytest.raises(Unusable, match=reason):
        Parser(text, 1, {}, ["u", "v"]).equations()


def test_a_function_that_cancels_is_still_among_the_calls():
    reader = Parser("u + log(u) - log(u) + exp(u) + 1/(1 + u)", 1, {})
    reader.equation()
    assert [x.name for x in reader.calls] == ["log", "log", "power"]


def test_a_parameter_hides_a_function_that_a_release_did_not_know():
    assert Parser("sech u", 1, {"sech": single(2)}).equation() == single(2, m=1)


def test_a_power_with_c_needs_a_positive_base_whatever_its_value():
    reader = Parser("u^c", 1, {"c": single(2)})
    assert reader.equation() != single(m=2) and reader.calls[0].name == "log"
