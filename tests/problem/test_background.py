"""Backgrounds: simple zeros, their boxes, and the normal form about them (Lemma Z)."""

import math
import pickle
from dataclasses import replace
from fractions import Fraction

import mpmath as mp
import pytest
from equations import function
from flint import arb, ctx

from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.problem.exact import Frequency, to_arb
from bridgewaves.problem.pi import PI
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.zeros import has_at_most_one_zero, has_one_zero
from bridgewaves.runtime.errors import InputError

F = Fraction


def on_line(equation, background, **others):
    return Problem.of(equation=equation, L=["inf"], background=background, **others)


@pytest.mark.parametrize(
    ("reaction", "start", "exact"),
    [
        ("u^2 - 2", -1, lambda: -arb(2).sqrt()),
        ("exp(u) - 3", 1, lambda: arb(3).log()),
        ("log(u) + 3", 0.4, lambda: arb(-3).exp()),  # a whole step of Newton's method leaves the domain
        ("atan(9 u - 3) - pi/4", 0, lambda: arb(4) / 9),
        ("u^2 - 2e10", 1e5, lambda: arb(2e10).sqrt()),
        ("u^2 + u - 1e-20", 0, lambda: ((1 + 4 / arb(10) ** 20).sqrt() - 1) / 2),
    ],
)
def test_a_background_is_enclosed_and_its_normal_form_is_exactly_flat(reaction, start, exact):
    problem = on_line(f"u'' + {reaction}", start)
    ((low, high),), G, N = problem.background_box, problem.nonlinearity, function(reaction)
    with ctx.workprec(500):
        zero, w = exact(), arb(1) / 64
        assert to_arb(problem.background[0]).contains(zero) and to_arb(problem.background[0]).rad() < 1e-90
        assert to_arb(low) < zero < to_arb(high) and high - low < abs(high) / 10**10
        slope = to_arb(dict(problem.symbol.terms)[(0,)])
        assert abs(slope + N.derivative(zero)) < 1e-80 and abs(slope * w + G(w) + N(zero + w)) < 1e-80
    assert problem.is_flat_at_zero and (G.at_zero, G.derivative.at_zero) == (0, 0)
    assert problem == on_line(problem.equation, [(low, high)]) == pickle.loads(pickle.dumps(problem))


def test_the_background_of_a_system_against_mpmath():
    equations = "u'' + 39.1 - u - 8 u v/(1 + u + u^2); v'' + 0.28 (150 - v) - 8 u v/(1 + u + u^2)"
    problem = on_line(equations, [1, 14], unknowns="u v")
    with mp.workdps(40):
        zero = mp.findroot(
            lambda u, v: [
                mp.mpf("39.1") - u - 8 * u * v / (1 + u + u * u),
                7 * (150 - v) / 25 + u - mp.mpf("39.1"),
            ],
            (1, 14),
        )
        assert all(abs(to_arb(x) - arb(str(y))) < 1e-35 for x, y in zip(problem.background, zero))
    assert problem.is_flat_at_zero and "u_inf" in str(problem.background[0])


def test_a_zero_with_a_closed_form_is_kept_exactly():
    pendulum = on_line("u'' - sin(u)", "pi", symmetry="odd")
    assert pendulum.background == (PI,) and pendulum.nonlinearity == function("u - sin(u)")
    pair = on_line("u'' - u + 0.4 v + u^2 v; v'' - 0.4 v - u^2 v + 0.44", [0.4, 0.7], unknowns="u v")
    assert pair.background == (F("0.44"), F(275, 371))
    assert on_line("u'' + u - u^2", [(1, 1)]).background_box == ((1, 1),)
    assert (
        on_line("u'' - u + u^2", 0.2)
        == on_line("u'' - u + u^2", None)
        == on_line("u'' - u + u^2", [(0, 0.1)])
    )
    assert on_line("u'' + u^3", 0).background_box is None
    mixed = on_line("u'' + u - 1; v'' + v^2 - 2", [1, 1], unknowns="u v")
    assert list(map(float, mixed.background)) == [1, 2**0.5]


def test_problems_differ_by_their_zero_and_not_by_its_box():
    assert (
        on_line("u'' + u^2 - 2", 1.3)
        == on_line("u'' + u^2 - 2", [(1.3, 1.5)])
        != on_line("u'' + u^2 - 2", -1.3)
    )
    assert "background = (1.414213562)" in str(on_line("u'' + u^2 - 2", 1.3))


@pytest.mark.parametrize(
    ("reaction", "background", "cause"),
    [
        ("u^2 + 1", 0.5, "no simple constant solution"),
        ("u^2 + 1", 0, "no simple constant solution"),
        ("(u - 1)^2", 0.9, "no simple constant solution"),
        ("(u - 1)^3", 1, "no simple constant solution"),
        ("log(u)", -1, "not analytic at -1"),
        ("exp(u)", 1, "no simple constant solution"),
        ("u^2 - 2", 3, "There is one near 1.41421"),
        ("u^2 - 1", 0.49, "There is one near 1:"),
        ("u^2 - 2", [(1.42, 1.43)], "not proved to hold exactly one"),
        ("u^2 - 2", [(1.40, 1.41)], "not proved to hold exactly one"),
        ("u^2 - 2", [(1.5, 1.3)], "not proved to hold exactly one"),
        ("u^2 - 2", [(-2, 4)], "not proved to hold exactly one"),
        ("u^3 - u", [(-1.01, 1.01)], "not proved to hold exactly one"),
        ("u^2 - 2 + 0/(u - 1.45)", [(1.3, 1.5)], "not proved to hold exactly one"),
        ("u^2 - 2", [1, 2], "one number for each unknown"),
        ("u^2 - 2", [(1, 2, 3)], "one number for each unknown"),
        ("u^2 - 2", "1e10", "between"),
    ],
)
def test_what_is_not_one_simple_zero_is_refused(reaction, background, cause):
    with pytest.raises(InputError, match=cause):
        on_line(f"u'' + {reaction}", background)


@pytest.mark.parametrize("wrong", [0, 1])
def test_each_coordinate_must_lie_in_the_box(wrong):
    box = [(1.42, 1.43) if j == wrong else (1.41, 1.42) for j in range(2)]
    with pytest.raises(InputError, match="not proved"):
        on_line("u'' + u^2 - 2; v'' + v - u", box, unknowns="u v")


def test_a_background_cannot_be_paired_with_another_equation():
    with pytest.raises(InputError, match="not a constant solution of this equation"):
        replace(on_line("u'' + u^2 - 2", [(1.3, 1.5)]), equation="u'' + u^2 - 2.01")


def test_a_background_follows_the_parameters_also_on_a_window():
    problem = on_line("c u'' + u^2 - mu", -1, c=1, set={"mu": 1})
    cell = problem.on([Frequency.parse("9")])
    assert (cell.nonlinearity, cell.symbol.terms) == (problem.nonlinearity, problem.symbol.terms)
    assert cell.with_values({"mu": F("1.21")}).background == (F("-1.1"),)
    assert problem.at(F(1), F(2)).background == (-1,)


def test_without_a_background_zero_may_be_no_solution():
    for reaction in ("u^2 - 2", "log(u)"):
        problem = on_line(f"u'' + {reaction}", None)
        assert problem.lacks_background and not problem.with_background([1]).lacks_background
        assert not problem.on([Frequency.parse("9")]).lacks_background
    assert on_line("u'' + cos(u)", None, symmetry="odd").with_background([1.5]).nonlinearity.is_odd
    with pytest.raises(InputError, match="odd in u about its background"):
        on_line("u'' + u - u^3", 1, symmetry="odd")


@pytest.mark.parametrize(
    ("equation", "background", "moves"),
    [
        ("mu u'' + u^2 - 2", 1.4, False),
        ("u'' + mu^2 (u^2 - 2)", 1.4, False),
        ("u'' + (u - 1) (u - 3 mu)", 1, False),
        ("u'' - mu u + u^2", None, False),
        ("u'' + u^2 - 2 mu", 1.4, True),
        ("u'' - mu u + u^2", 1, True),
        ("u'' + mu (u^2 - 2) + (mu - 1)^2", 1.4, True),
        ("u'' - u + u^2 + mu - 1", None, True),
    ],
)
def test_an_unknown_parameter_must_not_move_the_background(equation, background, moves):
    problem = on_line(equation, background, set={"mu": 1})
    if moves:
        with pytest.raises(InputError, match="must not move the background"):
            problem.solving(fold="mu")
    else:
        assert problem.solving(fold="mu").is_flat_at_zero


def test_a_range_must_not_move_the_background():
    with pytest.raises(InputError, match="would move the background"):
        on_line("u'' + mu u - u^2", 1, set={"mu": (1, 2)})


def test_each_hypothesis_of_lemma_z_decides():
    square, pair = (function("u^2 - 2"),), (function("u - 1", "uv"), function("exp(exp(exp(v))) - 16", "uv"))
    assert has_one_zero(square, [F("1.4")], F("0.029")) and not has_one_zero(square, [F("1.4")], F("0.028"))
    assert not has_one_zero(square, [F("1.4")], F(3)) and not has_one_zero(square, [F(0)], F(3))
    assert has_at_most_one_zero(square, [F(2)], [(F("1.01"), F("2.99"))])
    for box in [(F("0.99"), F(2)), (F(2), F("3.01"))]:
        assert not has_at_most_one_zero(square, [F(2)], [box])
    for zero in ("1.2", "1.6"):
        assert not has_one_zero((function(f"u^2 - 2 + 0/(u - {zero})"),), [F("1.4")], F("0.3"))
    for N in (pair, pair[::-1]):
        assert not has_at_most_one_zero(N, [F(1), F(0)], [(F(0), F(2)), (F(0), F(10**9))])


def test_a_zero_is_known_no_better_than_its_cube():
    (zero,) = on_line("u'' + u^2 - 2", 1.4).background
    with ctx.workprec(500):
        assert to_arb(zero).rad() >= arb(2) ** -318
    near = on_line("u'' + u^2 - 1 - 1e-99 * u^3", 1)
    assert near.background[0] != 1 == float(near.background[0])


def test_the_box_has_twelve_digits_of_each_coordinate():
    problem = on_line("u'' + u^2 - 2; v'' + v + 20 u; w'' + w", [1, -20, 0], unknowns="u v w")
    assert [high - low for low, high in problem.background_box] == [2 * F(10) ** -n for n in (11, 10, 13)]


def test_one_coordinate_can_decide_about_a_background():
    pair = "u'' + u - u^2; v'' + v - v^2"
    assert [on_line(pair, start, unknowns="u v").background for start in ([0, 1], [1, 0])] == [(0, 1), (1, 0)]
    assert on_line("u'' + u; v'' + v + v^2 - 0.11", [0, 0], unknowns="u v").background == (0, F("0.1"))
    for start, cause in [([1, 2.5], "There is one near"), ([1, "-2e9"], "between")]:
        with pytest.raises(InputError, match=cause):
            on_line(pair, start, unknowns="u v")
    assert Problem.of(equation="Laplacian u + u - u^2", L=["inf", 1], background=1).background == (1,)
    with pytest.raises(InputError, match="a shift is for a torus"):
        on_line("u'' + u - u^2", 1).on([Frequency.parse("9")]).normalized(shift=[[1]])


def test_the_kernel_of_a_fold_has_the_background_zero():
    fold = on_line("mu u'' + u - u^2", 1, set={"mu": 1}).solving(fold="mu")
    assert fold.nonlinearities == (function("u^2"), function("2 u v", "uv"))


def test_a_proposed_point_that_is_no_zero_is_refused(monkeypatch):
    near = [F(math.sqrt(11))]  # within the box of twelve digits, but far outside the tiny cube
    monkeypatch.setattr("bridgewaves.problem.background.proposed_zero", lambda *_: near)
    with pytest.raises(InputError, match="no simple constant solution"):
        on_line("u'' + 11 - u^2", [3.3])


@pytest.mark.parametrize(
    ("more", "point"),
    [({}, 0), ({"background": [0]}, 0), ({"background": [-1]}, -1), ({"guess": "sech(x)"}, 0)],
)
def test_a_limit_at_which_the_equation_is_not_analytic_is_refused_as_that(more, point):
    with pytest.raises(InputError, match=f"not analytic at {point}, .* finite L"):
        Entry.of({"equation": "u'' - u + u^(3/2)", "L": ["inf"], **more})


def test_each_equation_of_a_system_must_be_analytic_at_the_background():
    for equation in ("u'' - u + v^1.5; v'' - v + u^2", "u'' - u + v^2; v'' - v + u^1.5"):
        with pytest.raises(InputError, match=r"not analytic at \(0, 0\)"):
            on_line(equation, [0, 0], unknowns=["u", "v"])
