"""Cases in which one term, one limit or one part of a condition decides."""

import math
from dataclasses import replace
from fractions import Fraction

import pytest
from equations import function, parse
from flint import arb, ctx

from bridgewaves.balls.basis import EVEN, NONE, ODD
from bridgewaves.problem.analytic.text import power_of, sum_of
from bridgewaves.problem.exact import to_text
from bridgewaves.problem.names import can_name
from bridgewaves.problem.nonlinearity import taylor_polynomial
from bridgewaves.problem.parser import read, reading_of
from bridgewaves.problem.pi import PI
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symbol import Symbol
from bridgewaves.runtime.errors import InputError

K = Fraction(1)


READINGS = {
    "plain": ["2 (0) u", "D1^2 (u)", "mu (c) u", "c (u^2)", "sin(u) (u)", "2 (3) u", "u (u)"],
    "doubtful": [
        *("u (c - c)", "sin(u) (2)", "sin(u) (0)"),
        *("D1^2 (-c) u", "D1^2 (c) u", "u (c)", "u ((2))", "D1^2 c * c u", "u (c + 1)", "u^1 (pi/2)"),
        *("(u + u^2) (pi/2)", "(u^2 + u) (pi/2)", "(2 u) (1/2)", "(2 u) (pi c)"),
    ],
    "refused": ["(mu u) (2)", "mu (u^2)", "c (2) u", "u (1 + 2)", "(2 u) (pi/2)", "(2 u) (1 - 1)"],
}


@pytest.mark.parametrize("expected", READINGS)
def test_a_bracket_that_could_be_a_value(expected):
    def reading(text):
        try:
            doubts = reading_of(text, 1, (("mu", None),)).doubts
        except InputError:
            return "refused"
        return "doubtful" if doubts else "plain"

    assert [text for text in READINGS[expected] if reading(text) != expected] == []


def test_numbers_are_written_with_an_exponent_only_if_they_are_very_small_or_large():
    texts = ["1e-5", "0.0001", "100000000000", "1e+12"]
    assert [to_text(Fraction(text)) for text in texts] == texts


LONG = "(2^16)^16 * (2^16)^16 * (2^16)^16 * (2^16)^14 * 2^7"
"""2^999, the longest coefficient."""


@pytest.mark.parametrize(
    "term",
    [
        *(f"{LONG} * 2", f"1/({LONG})/2", f"pi + {LONG} + {LONG}", f"1/(pi + {LONG})/(pi + 2)"),
        *("pi^16 pi", "1/pi^16/pi", "u^16 u", "D1^9 D2^8 u", "c^16 c", "u^-16/u", "log(u)^16 log(u)"),
        *(
            "exp(-65 u)",
            "exp(33 u) cos(32 u)",
            "exp(u/pi^16) exp(u/(1 + pi))",
            "cos(u/pi^16) cos(u/(1 + pi))",
        ),
        *("(1 + u)^10 (1 + exp(u))^10", "exp(700)", "exp(exp(exp(600)))", "u^(17/2) u^8"),
    ],
)
def test_each_limit_on_the_size_of_an_equation(term):
    for text in (f"{term} + sin(u)", f"sin(u) + {term}"):
        with pytest.raises(InputError, match="too large"):
            parse(text, 2)


def test_what_is_just_within_the_limits_is_read():
    assert len(parse(f"pi^16 + {LONG} u + c^16 u^16 + exp(32 u) cos(32 u) + exp(690) D1^16 u").terms) == 5
    assert len(parse("(1 + u)^9 (1 + exp(u))^11").terms) == 120


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("exp(2u) exp(3u)", "exp(5u)"),
        ("sin(0 u) + 2 sin(u) cos(u)", "sin(2u)"),
        ("(D1^2 + u) u", "u'' + u^2"),
        ("(0 D1^2 + u) + u", "2 u"),
        ("D1^2 (0 D1^2 + u) + sin(0 D1 + u)", "u'' + sin(u)"),
        ("(D1^2 + (1 + 0 u)) u + (2 (1 + 0 u)) u", "u'' + 3 u"),
        ("(0 D1^2 (1 + 0 u)) u + (D1^2 (0 u)) u + (D1^2 (1 + 0 u)) * 2", "0"),
        ("(D1^2 c u) (1 + 0 u)", "c u''"),
        ("u**16", "(u^4)^4"),
        ("0 u D1^2 u u + u D1^2 u u * 0", "0"),
        ("(D1^2 * (0 D1^2 + 1 + 0 u)) u", "u''"),
        ("(D1^2 * (1 + 0 u + 0 D1^2)) u", "u''"),
        ("(D1^2 * (1 + 0 u + (0 D1^2) * 2)) u", "u''"),
        ("(D1^2 * (1 + 1)) u", "2 u''"),
        ("D1^2 (0 D1 + u)", "u''"),
    ],
)
def test_two_spellings_of_one_function(text, meaning):
    assert parse(text, 1) == parse(meaning, 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("u'' * u", "only on u itself"),
        ("u * u''", "only on u itself"),
        ("((D1^2 + u) * D1^2) u", "only on u itself"),
        ("(D1^2 * (D1^2 + u)) u", "only on u itself"),
        ("D1^2 u exp(u) exp(-u)", "only on u itself"),
        ("((D1^2 + u) * (D1^2 + 1)) (1 + 0 u)", "only on u itself"),
        ("D1^2 * (u + 1) * (D1^2 + 1) u", "only on u itself"),
        ("(D1^2 (1 + 0 u)) * 2 * u", "acts on a constant function"),
        ("D1^2 (0 D1^2 + u^2)", "only on u itself"),
        ("u/2 u", r"write \*"),
        ("u_y + u_x", "does not have"),
    ],
)
def test_one_wrong_part_is_enough(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text, 1)


def test_a_function_at_zero_its_parity_and_its_steepness():
    assert function("2 u + 3 sin(u) + 5 cos(u) + 7").at_zero == 12
    assert function("sin(u) + u cos(u) + sinh(u)").is_odd and not function("u sin(u)").is_odd
    assert [function(text).steepness for text in ("u + exp(-2u) cos(3u)", "1 + sin(2u)")] == [5, 2]
    assert taylor_polynomial(3) == function("u^2/2 + u^3/6")


def test_the_limits_of_a_parameter():
    assert can_name("a" * 20) and not can_name("a" * 21)
    with pytest.raises(InputError, match="between"):
        Problem.of(equation="D1^4 u + mu u + u^2", q=[1], set={"mu": (-2e9, 0)})


def test_pi_with_a_float_or_with_no_number():
    assert PI * 2.0 == 2.0 * PI == math.tau
    for wrong in (lambda: PI + None, lambda: None + PI):
        with pytest.raises(TypeError):
            wrong()


def test_pi_in_powers_comparisons_and_floors():
    assert (1 / PI) ** -2 == PI * PI and PI**-2 * PI * PI == 1 and 3 < PI < 4
    with ctx.workprec(200):
        assert PI.enclosure().rel_accuracy_bits() >= 200
        whole = (arb.pi() * 10**50).floor().unique_fmpz()
    assert math.floor(PI * 10**50) == whole
    assert [str(PI), str(PI + 1)] == ["pi", "(pi + 1)"]


def test_the_sign_and_the_factor_of_an_equation():
    negated = Problem.of(equation="-2 (Laplacian^2 u + c^2 D1^2 u + exp(u) - 1)", c=1, q=[1])
    assert negated.divisor == 2
    assert Problem.of(equation="u'' + u^2", q=[1]).expansion == parse("-u'' - u^2", 1)
    vanishing = Problem.of(equation="u^2 + u + (c - 1) u'''' + u''", c=1, q=[1])
    assert dict(vanishing.symbol.terms) == {(0,): -1, (1,): 1}


CUBIC = {"equation": "Laplacian^2 u + c u + u^3", "c": 1, "q": [1, 1]}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"set": {"c": 1}}, "given twice"),
        ({"c": None, "equation": "c u + Laplacian u + u^2"}, "needs c"),
        ({"c": None, "equation": "Laplacian u + u^2 + c u"}, "needs c"),
        ({"c": (1, 2), "equation": "Laplacian u + c u + c u^2"}, "only times linear terms"),
        ({"symmetry": ["bent", "even"]}, "not 'bent'"),
        ({"symmetry": ["even", 1]}, "not 1"),
        ({"symmetry": ["even"]}, "one word for each axis"),
        ({"symmetry": "odd even", "equation": "Laplacian u + c u + u^2"}, "odd in u"),
        ({"symmetry": "none even", "c": (1, 2)}, "only for even waves"),
    ],
)
def test_a_problem_with_one_fault_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        Problem.of(**CUBIC | change)


def test_the_symmetry_of_a_problem():
    problem = Problem.of(**CUBIC, symmetry="Odd, none")
    assert (problem.symmetry, problem.free) == ((ODD, NONE), (1,))
    assert problem.as_even().symmetry == (EVEN, EVEN)
    for symmetry in [(EVEN,), (EVEN, 3)]:
        with pytest.raises(InputError, match="along each axis"):
            replace(problem, symmetry=symmetry)


def test_only_a_parameter_of_the_equation_moves_and_only_that_with_the_range():
    with pytest.raises(InputError, match="no parameter mu"):
        Problem.of(**CUBIC).along("mu")
    with pytest.raises(InputError, match="mu is fixed"):
        Problem.of(equation="u'' + c u + mu u^2", c=(1, 2), q=[1], set={"mu": 1}).along("mu")


def test_the_growth_of_a_symbol():
    q = Problem.of(**CUBIC).q
    assert Symbol((((2,), 0 * K), ((1,), 3 * K)), q[:1]).growth == 3
    with pytest.raises(InputError, match="wrong sign"):
        Symbol((((1, 1), -K), ((1, 0), K), ((0, 1), K)), q)


def test_a_symbol_that_vanishes_between_the_corners_in_three_dimensions_is_refused():
    for square in ("(D1^2 - 3 D2^2)^2 + (D1^2 - 3 D3^2)^2", "(D3^2 - 3 D2^2)^2 + (D3^2 - 3 D1^2)^2"):
        with pytest.raises(InputError, match="every direction"):
            Problem.of(equation=f"({square} - Laplacian^2/20) u + u^2", q=[1, 1, 1])


def test_a_sum_is_written_exactly():
    terms = [
        (-K, []),
        (K, power_of("u", 1)),
        (K / 3, power_of("u", 2)),
        (-2 * K, ["c"]),
        (K / 3, []),
        (PI / 2, ["c"]),
    ]
    assert sum_of(terms) == "-1 + u + (1/3) u^2 - 2 c + 1/3 + (pi/2) c"
    assert sum_of([(0 * K, [])]) == "0"


def test_the_search_for_a_growth_ends():
    """The form vanishes along a direction that no cut reaches."""
    with pytest.raises(InputError, match="every direction"):
        Problem.of(equation="((D1^2 - 3 D2^2)^2 + D3^4) u + u^2", q=[1, 1, 1])


def test_a_c_that_is_not_in_the_equation_may_have_been_meant_for_another_parameter():
    with pytest.raises(InputError, match="leave c out. If mu is meant"):
        Problem.of(equation="u'' + mu u + u^2", q=[1], c=1, set={"mu": 1})
    with pytest.raises(InputError, match="leave nu out$"):
        Problem.of(equation="u'' + mu u + u^2", q=[1], set={"mu": 1, "nu": 1})


def test_one_term_is_no_sum():
    assert read("u", 1).parts[0].marks == ("u",)


def test_the_growth_of_a_form_whose_least_value_lies_inside_a_face():
    form = "16 D1^4 + D2^4 + 16 D3^4 - 3 D1^2 D2^2 - 3 D1^2 D3^2 - 7 D2^2 D3^2"
    symbol, s = Problem.of(equation=f"({form}) u + u^2", q=[1, 1, 1]).symbol, (0.115, 1, 0.23)
    assert symbol.growth <= sum(k * math.prod(map(pow, s, e)) for e, k in symbol.terms)


@pytest.mark.parametrize(("left", "right"), [("sin(mu u)", "(2.5)"), ("(mu u)", "(3/2)")])
def test_a_number_after_a_call_or_a_fraction_after_a_bracket_is_a_factor(left, right):
    start = "D1^2 u + mu u^2 + "
    problem = Problem.of(equation=start + left + right, q=[1], set={"mu": 2})
    assert problem.wording == f"{start}{left} * {right}"
