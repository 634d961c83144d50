"""How an exponent is read, and what a theorem prints where it could be taken to go on."""

import json
from fractions import Fraction

import pytest
from equations import function, parse

import bridgewaves as bw
from bridgewaves.certificate.storage import dumps, loads
from bridgewaves.problem.exponents import reworded
from bridgewaves.problem.parser import reading_of
from bridgewaves.problem.problem import Problem
from bridgewaves.report.formulas import written
from bridgewaves.runtime.errors import InputError, NotProved

P = (("p", Fraction(3)),)


@pytest.mark.parametrize(
    ("text", "meaning", "is_doubtful"),
    [
        *((text, "0.5 u", True) for text in ("u^1/2", "u ** 1 / 2", "(u)^1/(2)", "2^1/4 * u")),
        ("u^1/p", "u/3", True),
        ("u^3/2", "0.5 u^3", True),
        ("u^2/3", "(u^2)/3", True),
        ("u^3/4", "0.25 u^3", True),
        *(
            (f"u^{n}/{d}", f"(u^{n})/{d}", False)
            for n, d in [(2, 2), (3, 3), (3, 6), (2, 4), (3, 5), (3, "p")]
        ),
        ("u^p/2", "0.5 u^3", True),
        ("u**3 / 2^2 + u^3/2.5 + u^3/2e1 + u^3/20", "0.75 u^3", False),
        *((f"u^3/2{power}", "u^3 exp(-u log(2))", False) for power in ("^u", " ** u")),
        ("u^3/2² + u^3/2e−1", "5.25 u^3", False),
        ("u^2p + u^2 p + u^2u", "6 u^2 + u^3", True),
        ("u²/3 + 2^(3) + u^(2.5)", "(u^2)/3 + 8 + u^2.5", False),
        ("u^2.5/2", "0.5 u^2 sqrt(u)", False),
        ("u^-1/p + u^-p", "1/(3 u) + 1/u^3", False),
        ("u^(p - 1) u + u^2.0 + (u)^(2)", "u^3 + 2 u^2", False),
        ("D1^(p - 1) u + D1^p u", "u'' + u'''", False),
        ("2^u - u^c", "exp(u log(2)) - exp(c log(u))", False),
        ("-u^2 + 2^-1 u", "u/2 - (u^2)", False),
    ],
)
def test_an_exponent_ends_where_its_token_or_its_bracket_does(text, meaning, is_doubtful):
    reading = reading_of(text, 1, P)
    assert reading.tree.expansion == parse(meaning, 1, P) == parse(written(reading.tree), 1, P)
    assert ["is read as the power" in doubt for doubt in reading.doubts] == [True] * is_doubtful
    assert (
        parse(reading.wording, 1, P) == parse(meaning, 1, P) and reworded(reading.wording) == reading.wording
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("u^-1/2", "two readings"),
        ("u^(4) + u", r"D1\^4 u for a derivative"),
        ("u^((4))", "for a derivative"),
        ("u^(c)", "for a derivative"),
        ("sin(c + 1)u", "before a factor"),
        ("log(2) u^2", "before a factor"),
        ("2\u1680u^3", "found"),
        ("u^2^3", "power of a power"),
        ("2^u u", "in brackets"),
        ("u^{2}", "round brackets"),
        ("u^-u", "round brackets"),
        ("u^-16.5", "at most 16"),
        ("u^(D1^2)", "in an exponent"),
        ("D1^-2 u", "nonlocal"),
        ("D1^0 u", "nonlocal"),
        ("D1^(2 + 0 u) u", "nonlocal"),
        ("u/(1 - D1^2)", "nonlocal"),
        ("sqrt(u'')", "linear in its derivatives"),
        ("D1^2/(1/u)", "only on u itself"),
        ("u''/(1 + u)", "only on u itself"),
        ("(D1^2 sqrt(2) + 1) u", "act on a number"),
        ("(D1^2 (2 + 0 u)^0.5 + 1) u", "acts on a constant function"),
        ("(D1^2 * 2^(0.5 + 0 u) + 1) u", "acts on a constant function"),
        ("u(sqrt(2))", "value of a function"),
        ("abs(u) u", "not analytic"),
        ("sign(u)", "kink"),
        ("u + int(u)", "nonlocal"),
        ("i u", "two unknowns a and b"),
        ("arcsinh(u)", r"write log\(u \+ sqrt"),
    ],
)
def test_what_has_no_one_analytic_meaning_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


def test_a_function_of_a_number_is_a_factor_where_that_is_plain():
    assert parse("sin(2) cos(u)^2 + exp(2) u + sqrt(2) u") == parse("cos(u)^2 sin(2) + u exp(2) + u sqrt(2)")
    assert function("u sin(2) * log(3)/atan(2)").text() == "sin(2) * log(3) * u/atan(2)"


def test_a_theorem_prints_the_half_that_was_read_and_an_older_file_still_opens(caplog):
    problem = Problem.of(equation="u'' - u + u ^ 1/2 + u^3/2 + u**1/c * 0", c=1, L=[3])
    assert problem.wording == "u'' - u + u/2 + u^3 * (1/2) + u/c * 0" and "^ 1/2 is read as" in caplog.text
    assert written(problem.tree) == f"{problem.wording} = 0"
    wave = bw.prove(Problem.of(equation="u'' + u^1/2 - u^3", L=[5]), guess="0.4*cos(pi*x/5)")
    assert "u'' + u/2 - u^3 = 0" in wave.statement
    older = json.loads(dumps(wave)) | {"format": 3, "statement": wave.statement.replace("u/2", "u^1/2")}
    assert loads(json.dumps(older)).statement == wave.statement


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        *((term, True) for term in ("u^16/pi", "sin(2 u)/(1 + 1)", "cosh(0 u)", "u^1/2", "(u' - u')")),
        *((term, False) for term in ("0 tanh(u)", "exp(u^2)", "exp(u + 1)", "exp(0)", "u^2.0", "u/u", "u'")),
        *((term, False) for term in ("u/2/c", "sin(c u)", "sin(c + 0 u)", "u^(1 + 1)")),
    ],
)
def test_the_released_formats_hold_only_what_a_release_read(term, expected):
    for text in (f"c u'' + u^2 + {term}", f"{term} + c u'' + u^2"):
        assert Problem.of(equation=text, c=1, q=[1]).is_elementary == expected
    assert not Problem.of(equation="v'' + v^2", unknowns="v", q=[1]).is_elementary


def test_a_wording_with_another_meaning_is_refused(monkeypatch):
    monkeypatch.setattr("bridgewaves.problem.parser.reworded", lambda text: "u^7 * (1/3)")
    with pytest.raises(NotProved, match="means what its text does"):
        reading_of("u^7/2", 1)


def test_a_tower_of_powers_in_a_divisor_is_not_written_out():
    assert parse(f"u^2/{'(' * 12}1{'^16)' * 12}") == parse("u^2")
    assert parse("1/(2 ((1 - u)^2 u)^3)") == parse("0.5 (1 - u)^-6 u^-3")


def test_a_divisor_is_not_taken_apart_at_a_slash_or_an_operator():
    assert parse("u^3/(u/2)") == parse("2 u^2")
    assert parse("u^2/((D1^2 + 2) * (1 + 0 u))") == parse("0.5 u^2")
