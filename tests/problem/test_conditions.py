"""Cases in which one part of one condition on a system or an analytic expression decides."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from equations import function, parse
from flint import arb

from bridgewaves.certificate.stability.evolution import evolution
from bridgewaves.problem.analytic import elementary
from bridgewaves.problem.analytic.evaluation import OutsideDomain
from bridgewaves.problem.analytic.expression import Expression
from bridgewaves.problem.expansion import within_limits
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.normal_form import is_flat_at_zero
from bridgewaves.problem.parameters import Parameters
from bridgewaves.problem.parser import read, reading_of
from bridgewaves.problem.pi import PI
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.travelling import inertia_of
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.runtime.errors import InputError

F = Fraction


def problem(equation, unknowns="u", d=1, **others):
    return Problem.of(equation=equation, unknowns=unknowns, q=[1] * d, **others)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("cos(u + 1)", lambda u: (u + 1).cos()),
        ("sin(pi/4) * u", lambda u: u / arb(2).sqrt()),
        ("1/sin(u)", lambda u: 1 / u.sin()),
        ("1/(u cos(u) + 0)", lambda u: 1 / (u * u.cos())),
        ("1/(cos(u) atan(u) + 0)", lambda u: 1 / (u.cos() * u.atan())),
        ("1/((D1^2 + 2) (1 + 0 u) + u)", lambda u: 1 / (2 + u)),
        ("1/((D1^2 + u) (1 + 0 u))", lambda u: 1 / u),
        ("1/(2/u)", lambda u: u / 2),
        ("1/u^0.5 + 1/(1 + u)^-1 + 1/(u^0 u)", lambda u: 1 / u.sqrt() + 1 + u + 1 / u),
        ("u^pi + u^(2 + 0 u)", lambda u: u ** arb.pi() + u * u),
        ("sin(u^2)^2 + 2^(1/2000)", lambda u: (u * u).sin() ** 2 + arb(2).root(2000)),
    ],
)
def test_a_value(text, value):
    f, u = function(text), arb(0.75)
    assert abs(f(u) - value(u)) < 1e-30 and f.approximately(0.75) == pytest.approx(float(value(u)))


def test_an_elementary_function_refuses_a_constant_outside_its_domain_by_itself():
    for call in (elementary.log, lambda x: elementary.power(x, F(1, 3))):
        with pytest.raises(OutsideDomain):
            call(Expression.number(-2))


def test_a_constant_that_arb_cannot_enclose_is_refused():
    for text in ("exp(exp(exp(600)))", "sinh(-700)"):
        with pytest.raises(InputError, match="too large"):
            parse(text)
    tower = elementary.exp(elementary.exp(elementary.exp(Expression.number(10**6))))
    with pytest.raises(InputError, match="too large"):
        elementary.log(tower)


def test_only_sinusoids_of_one_variable_are_multiplied_out_and_constant_divisors_restrict_nothing():
    assert len(parse("sin(u^2) cos(u^3)").terms) == 1 and np.pi + 1 == 1.0 + PI
    assert function("u/((1 + u) (1 + u)^0)").domain and not function("u/(cosh(u)^2 - sinh(u)^2)").domain
    assert len(parse("exp(65 c) + exp(64 u) + pi^16 + exp(pi^-16 u) + u^16").terms) == 5


def test_the_order_of_terms_in_a_text():
    text = "u exp(u) + exp(u) + u^2 v^2 + u^3 + v^2 + sqrt(2) u + 1"
    assert function(text, "uv").text("uv") == text
    wave = problem(
        "-u'' + log(2) + c^2 u^2 + c u^2 + atan(u) + tanh(0) + sin(u) + exp(u) + u^3 + u log(u)", c=1
    )
    assert evolution(wave, Flow("gradient")) == (
        "u_t = -(-D1^2 u + c u^2 + c^2 u^2 + u^3 + sin(u) + exp(u) + u log(u) + atan(u) + log(2))"
    )


@pytest.mark.parametrize(
    "text",
    ["(u)^(2)", "D1^(2) u", "u_xx^(1)", "u^(2.5)", "D1^2 sin(0 u) * u", "(0 D1^2 (1 + 0 u)) u", "sin(u) u"],
)
def test_a_near_miss_of_a_refused_spelling_is_read(text):
    assert read(text, 1).parts


def test_a_bracket_is_linear_only_if_every_term_is():
    assert reading_of("(1 + u) (pi/2)", 1).doubts and read("(D1^2 u/2) * u^0", 1).parts
    assert read("D1 φ2' + D1 φ'", 1, (), ("phi", "phi2")).expansion == parse(
        "phi2'' + phi''", 1, (), ("phi", "phi2")
    )
    assert read("v_{xx}", 1, (), ("v",)).parts[0].marks == ("v_xx",)
    with pytest.raises(InputError, match="v_y is a derivative along an axis"):
        parse("v_y", 1, (), ("v",))
    with pytest.raises(InputError, match="ua has no value"):
        parse("ua")
    with pytest.raises(InputError, match="only on u itself"):
        parse("2 D1^2/(1/u)")


def test_every_doubt_of_every_equation_is_warned_of(caplog):
    problem("u'' + u^7/2 + u^9/2; v'' + u^11/2 + u^13/2", "u v")
    assert [f"^{n}/2 is read" in caplog.text for n in (7, 9, 11, 13)] == [True] * 4


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: replace(problem("u'' + u^2"), q=()), "not 0"),
        (lambda: problem(["u'' + u^2", 1], "u v"), "as text"),
        (lambda: problem([1, "u'' + u^2"], "u v"), "as text"),
        (lambda: problem("u'' + u^2; v''", ["u", 1]), "list of names"),
        (lambda: problem("u'' + u^2; v''", [1, "u"]), "list of names"),
        (lambda: problem("x'' + u^2; u''", "x u"), "cannot name an unknown"),
        (lambda: problem("c u'' + u^2", c=(1, 1001)), "at most 1000"),
        (lambda: problem("u' + c u^2", c=1).solving(["c"], "c"), "leave it out of solve_for"),
        (
            lambda: problem("u'' + c u + mu u^2", c=(1, 2), set={"mu": 1}).solving([], "mu"),
            "cannot be proved with",
        ),
        (lambda: Parameters(directions=(F(0),)), "one direction for each"),
        (lambda: problem("u_xxx + u_yy + u^2", d=2), "odd order along"),
        (lambda: problem("u_xx + u_yyy + u^2", d=2), "odd order along"),
        (lambda: problem("u'' + u 2"), "before 2"),
        (lambda: problem("u" + " " * 400), "at most 400"),
        (lambda: problem("(" * 41 + "u" + ")" * 41), "40 brackets"),
        (lambda: problem("u'' + u^2 - 1", background=1), "a torus has none"),
        (lambda: problem("u'' + u^2", L=[1]), "either as q or as L"),
        (
            lambda: problem(
                "Laplacian u + u^2; Laplacian v", "u v", 2, symmetry="even none"
            ).check_conditions(),
            "give x2",
        ),
        (lambda: problem("u_x + u^2", d=2), "does not grow along x2"),
        (lambda: problem("u_xx + u_xy + u_yy + u^2", d=2), "odd order along"),
        (lambda: problem("u_xxxx + u_xyyy + u_yyyy + u_xxyy + u^2", d=2), "odd order along"),
        (
            lambda: problem("(1 + c) u'' + c u + mu u^2", c=1, set={"mu": 1}).solving(["c"], "mu"),
            "divide equation",
        ),
        (lambda: problem("u'' + u^2; v''", "u v").normalized(scales=[1, F(4, 3)]), "power of two"),
        (
            lambda: problem("u'' + u/mu + u^2", set={"mu": 1}).solving([], "mu").with_values({"mu": F(0)}),
            "mu != 0",
        ),
        (lambda: problem("u'' + u/c + u^2", c=2).normalized(shift=[[1]]).at(F(1), F(2)), "in one power"),
        (lambda: problem("u'' + u/(c - 1) + u^2", c=2).normalized(shift=[[1]]).at(F(1)), "c - 1 != 0"),
    ],
)
def test_one_fault_is_enough(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


@pytest.mark.parametrize(
    ("symmetry", "solve_for", "mend"),
    [
        ("none", ["a", "b"], "leave a name out of solve_for$"),
        ("even", ["a"], "or give an axis the symmetry none$"),
        ("none", [], "give x1 the symmetry even; or add a drift such as s D1 u"),
    ],
)
def test_what_is_missing_when_parameters_and_free_axes_do_not_fit(symmetry, solve_for, mend):
    pair = problem("u'' + a u^2; v'' + b u", "u v", set={"a": 1, "b": 1}, symmetry=symmetry)
    with pytest.raises(InputError, match=mend):
        pair.solving(solve_for).check_conditions()


def test_a_self_adjoint_problem_needs_no_parameter_for_its_free_axis():
    free = problem("u'' + a u^2", set={"a": 1}, symmetry="none")
    assert free.check_conditions() is None and not free.solving(["a"]).is_self_adjoint
    assert "symmetry = (none)" in str(free) and free.divisor == 1 and str(problem("v'' + v^2", "v"))[0] == '"'


def test_the_sign_of_an_equation_is_that_of_its_own_highest_pure_derivative():
    assert problem("(c - 1) u'''' + u'' + c u^2", c=1).signs == (-1,)
    assert problem("u_xxxxyyyy - u_xx - u_yy + u^2", d=2).signs == (1,)
    assert problem("u'' + v^2; v'''' + u'''", "u v").signs == (-1, 1)
    assert problem("u'''' - v''' + v^2; v'' + u", "u v").signs == (1, -1)
    assert problem("D1^6 D2^6 u - u_xx - u_yy + u^2", d=2).symbol.orders == (1, 1)


@pytest.mark.parametrize("n", range(1, 7))
def test_any_one_term_gives_an_axis_its_order_and_its_oddness(n):
    single = problem(f"D1^{2 * n + 1} u + u'' + u^2")
    assert problem(f"D1^{2 * n + 2} u + D1^{2 * n - 1} u + u^2").free == (0,)
    assert single.highest_orders == (2 * n + 1,) and single.free == (0,)


def test_a_fold_with_a_speed_has_the_term_of_its_direction():
    fold = problem("u'' + c u' + mu u + u^2", c=1, set={"mu": 1}).solving(["c"], "mu")
    assert fold.with_values({"d[c]": F(3)}).operator.at_centre[1, 0, (1,)] == -3
    assert list(fold.parameters.guesses) == ["c", "d[c]", "mu"] and not fold.lacks_background


def test_the_shift_of_a_system_stays_when_a_parameter_moves_and_can_be_dropped():
    pair = problem("u'' + c u + v^2; v''", "u v", c=1)
    shifted = pair.normalized(shift=[[1, 0], [0, 1]])
    assert shifted.at(F(2)).shift == shifted.shift and shifted.normalized(shift=()) == pair
    assert not is_flat_at_zero([function("u v", "uv"), function("v + u^2", "uv")])


def test_only_the_whole_bridge_equation_in_u_is_the_bridge():
    bridge = "u'''' + c^2 u'' + exp(u) - 1"
    assert not problem(f"{bridge} + 0 log(2 + u)", c=1).is_bridge
    assert not problem(f"{bridge}; v'' + u", "u v", c=1).is_bridge


def test_a_beam_has_its_speed_in_no_restriction():
    beam = "u'''' + 3 c^2 u'' + u^2"
    assert inertia_of(problem(f"{beam} + log(2 + u)", c=1)) == 3
    assert inertia_of(problem(f"{beam} + 0 log(c)", c=1)) is None


def test_each_part_of_a_number_has_a_limit():
    long = F(2**1000)
    for k in (long, 1 / long, PI + long, 1 / (PI + long)):
        with pytest.raises(InputError, match="too large"):
            within_limits(Expression.number(k))
    u, v = (parse(name, 1, (), ("u", "v")) for name in "uv")
    for x, y in ((u, v), (v, u)):
        with pytest.raises(InputError, match="too large"):
            within_limits(elementary.exp(x.times(PI**-17)) * elementary.exp(y))
    assert within_limits(elementary.exp(u.times(1 / long)))  # a release read such a rate


def test_an_atom_has_a_positive_whole_power():
    for text in ("1/u", "u^1.5"):
        assert Nonlinearity(function(text).expression).exponential_sum is None


def test_a_star_follows_only_a_function_of_a_constant_and_stands_before_a_doubtful_bracket():
    assert function("sin(u) atan(u)").text() == "sin(u) atan(u)"
    assert read("2 u^2 (3) u", 1).parts[0].marks == ("*", " ", "*", " ")
    assert read("u^1/2", 1).parts[0].parts[0].marks == ("u",)
    assert reading_of("u^2c", 1).doubts and not reading_of("u^2u", 1).doubts


def test_a_shift_follows_the_linear_term():
    assert problem("u'' + c u + u^2", c=1).normalized(shift=[[5]]).at(F(3)).shift == ((3,),)


def test_a_complex_flow_takes_one_factor_out_of_the_modulus():
    wave = problem("-u'' + c u + u^3 + sin(u)", c=1)
    assert evolution(wave, Flow("nls")) == "i u_t = -D1^2 u + c u + |u|^2 u + sin(|u|) u/|u|"
