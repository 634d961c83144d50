"""The zero in a box, against closed forms; and boxes that hold none, or two."""

from fractions import Fraction

import pytest
from checker.common import background
from checker.common.algebra import PARAMETER, single, variable
from checker.common.background import Background
from checker.common.equation import Equation
from checker.common.functions import Function
from checker.common.outcomes import Refused, Refuted
from checker.common.parser import Parser
from flint import arb, arb_mat, ctx
from second import close


def equations(text, k):
    return Parser(text, 1, {"k": k}, ["u", "v"][: text.count(";") + 1]).equations()


def within(text, *box):
    """k is solved for, and starts at 2."""
    general = equations(text, variable(text.count(";") + 1, PARAMETER))
    sides = [tuple(map(Fraction, side.split())) for side in box]
    return Background.within(sides or None, equations(text, single(2)), general)


def test_an_irrational_zero_is_enclosed_tightly():
    found = within("u^2 - 2; u v - 1", "1.4 1.5", "0.7 0.72")
    with ctx.workprec(300):
        assert found.values[0].contains(arb(2).sqrt()) and found.values[1].contains(arb(0.5).sqrt())
    assert found.exact is None and all(x.rad() < 1e-20 for x in found.values)


@pytest.mark.parametrize(
    ("text", "box", "exact"),
    [
        ("3 u - 1", ["0.3 0.4"], [single(Fraction(1, 3))]),
        ("u^2 - 4", ["2 2"], [single(2)]),
        ("sin(u); v", ["3.1 3.2", "0 0"], [single(pi=1), {}]),
        ("u + v^2 - 2; u v", ["0 0", "1.4 1.5"], None),
        ("sin(u) + log(1 + u) k", [], [{}]),
    ],
)
def test_which_zeros_are_known_exactly(text, box, exact):
    assert within(text, *box).exact == exact


@pytest.mark.parametrize(
    ("text", "box", "kind", "cause"),
    [
        ("u^2 - 2", ["1.42 1.43"], Refuted, "no constant solution"),
        ("u^2 - 2", ["1.40 1.41"], Refuted, "no constant solution"),
        ("u; v^2 - 2", ["0 0", "1.5 1.4"], Refuted, "no constant solution"),
        ("u - v^2; v - u^2", ["-0.01 1.2", "-0.01 1.1"], Refused, "several"),
        ("u - 0.5; v - u^2", ["0.49 0.49", "0.25 0.25"], Refuted, "no constant solution"),
        ("u - sqrt(2)^2", ["2 2"], Refused, "lie in its box"),
        ("u^2 - 2", ["1.5 1.4"], Refuted, "no constant solution"),
        ("u; v - 1", ["-1 1", "2 3"], Refuted, "no constant solution"),
        ("u - 1; v", ["2 3", "-1 1"], Refuted, "no constant solution"),
        ("u; v + 1", [], Refuted, "tends to 0"),
        ("u + 1; v", [], Refuted, "tends to 0"),
        ("u + k - 2", [], Refused, "cannot be shown that G"),
        ("u; v + k - 2", [], Refused, "cannot be shown that G"),
        ("u/u^2 - 1/u", [], Refused, "cannot be shown that G"),
        ("u^2 - 2", ["-1.5 1.6"], Refused, "several"),
        ("u; v^2 - 2", ["0 0", "-1.5 1.6"], Refused, "several"),
        ("u^2 - 2; v", ["-1.5 1.6", "0 0"], Refused, "several"),
        ("u^2", ["0 0"], Refused, "simple zero"),
        ("u^2 - u - 0.75", ["1.501 1.6"], Refused, "lie in its box"),
        ("u^2 - u - 1", ["1.5 1.617"], Refused, "lie in its box"),
        ("u + v - 1; u - v - 0.5", ["0.7 0.7", "0 1"], Refused, "lie in its box"),
        ("u - k", ["1.9 2.1"], Refused, "may move"),
        ("u^2 - 2; v^2 - k", ["1.4 1.5", "1.4 1.5"], Refused, "may move"),
        ("u^2 - k; v^2 - 2", ["1.4 1.5", "1.4 1.5"], Refused, "may move"),
        ("exp(k u) - 3", ["0.54 0.56"], Refused, "may move"),
    ],
)
def test_what_is_no_background_is_refused(text, box, kind, cause):
    with pytest.raises(Refused, match=cause) as caught:
        within(text, *box)
    assert caught.type is kind


@pytest.mark.parametrize(
    ("text", "box"),
    [
        ("k (u^2 - 2); v - u + k^2 (u^2 - 2)", ["1.4 1.5", "1.4 1.5"]),
        ("exp(k (u - 1)) - 1", ["0.9 1.1"]),
        ("u^2 - 2 + k v; v", ["1.4 1.5", "0 0"]),
    ],
)
def test_a_parameter_may_stand_where_it_does_not_move_the_zero(text, box):
    assert within(text, *box).values[0] > 0.99


def test_a_zero_is_not_enclosed_before_newtons_method_has_converged(monkeypatch):
    monkeypatch.setattr(background, "STEPS", 2)
    for text in ("u^2 - 2; v", "u; v^2 - 2"):
        with pytest.raises(Refused, match="encloses no background"):
            background.enclosed_zero([Function.of(x) for x in equations(text, {})], [arb(1.5)] * 2, [0, 1])


@pytest.mark.parametrize(
    ("text", "box", "is_odd"),
    [
        ("tanh(k u) + u/(1 + u^2) + u sqrt(1 + u^2)", [], True),
        ("log(1 + u) - log(1 - u) + exp(u^3) - exp(-u^3)", [], True),
        ("u v^2; v + u^2", [], False),
        ("u + u v; v", [], False),
        ("(u - 1)^3 + u - 1", ["1 1"], True),
        ("u^3 - u", ["1 1"], False),
        ("sin(u)", ["3.1 3.2"], True),
        ("u^3 - 2 u", ["1.41 1.42"], False),
    ],
)
def test_whether_the_equations_are_odd_about_the_background(text, box, is_odd):
    general = equations(text, variable(text.count(";") + 1, PARAMETER))
    assert within(text, *box).is_odd(general) == is_odd


@pytest.mark.parametrize("text", ["3 u - u'' - u^3 - 2", "-u'' + 5 u + log(1 + u) - u^2 - 6 - log(3)"])
def test_the_normal_form_is_the_same_equation_and_is_flat_at_the_background(text):
    plain, level = Equation.of(text, 1, {}), Fraction(2 if "log" in text else -2)
    equation, u = plain.tending_to([(level, level)]), arb(0.5)
    constant, G = equation.symbol().terms[(0,)], equation.G
    assert abs(G.at([equation.background])) + abs(G.derivative.at([equation.background])) < 1e-25
    assert close(
        constant * (u - equation.background) + G.at([u]),
        float(plain.symbol().terms[(0,)] * u + plain.G.at([u])),
    )


def test_a_parameter_with_a_range_may_not_move_the_background():
    values, box = {"k": (Fraction(1), Fraction(2)), "c": Fraction(2)}, [(Fraction(1, 2),) * 2]
    assert Equation.of("k u'' - u + c u^2", 1, values).tending_to(box).background == 0.5
    with pytest.raises(Refused, match="may move"):
        Equation.of("u'' - k u + c u^2", 1, values).tending_to(box)


@pytest.mark.parametrize(
    ("text", "A", "constant"), [("3 u", 5, 5), ("tanh(3 u)", None, 2), ("log(u)", None, -1)]
)
def test_a_shift_on_a_torus_moves_a_linear_term_from_g_to_the_symbol(text, A, constant):
    plain = Equation.of(f"-u'' - u + u^3 + {text}", 1, {})
    equation, u = plain.shifted_by(A and arb(A)), arb(0.5)
    assert equation.symbol().terms[(0,)] == constant
    assert close(
        constant * u + equation.G.at([u]), float(plain.symbol().terms.get((0,), 0) * u + plain.G.at([u]))
    )


def test_a_map_is_called_injective_only_if_every_row_of_its_slopes_is_short():
    """With the derivative between 1 ± k, the slope is within k of 0."""
    (f,) = (Function.of(x) for x in equations("u + u^2/2", {}))
    assert background.is_injective([f], [arb(0, 0.9)]) and not background.is_injective([f], [arb(0, 1.1)])
    assert background.slopes(arb_mat([[2]]), arb_mat([[3]])).tolist() == [[-5]]


@pytest.mark.parametrize("start", [1, -1])
def test_the_ball_must_be_kept_by_the_whole_map(start, monkeypatch):
    """After one step from ±3/2 the residual is within the radius 1/4 (1 + |x|), but the slopes are too large."""
    (f,) = (Function.of(x) for x in equations("u^2 - 2", {}))
    monkeypatch.setattr(background, "STEPS", 1)
    monkeypatch.setattr(background, "SPREAD", 0.25)
    (x,) = background.enclosed_zero([f], [arb(1.5 * start)], [0])
    assert close(x.rad(), 0.25 * (1 + 17 / 12), 1e-6)
    monkeypatch.setattr(background, "SPREAD", 0.6)
    with pytest.raises(Refused, match="encloses no"):
        background.enclosed_zero([f], [arb(1.5 * start)], [0])


@pytest.mark.parametrize("text", ["u - 1", "1 - u"])
def test_a_step_in_either_direction_must_be_short(text, monkeypatch):
    monkeypatch.setattr(background, "near_inverse", lambda J: J * arb(0.5))
    for start in (0, 2):
        with pytest.raises(Refused, match="encloses no"):
            background.enclosed_zero([Function.of(x) for x in equations(text, {})], [arb(start)], [0])


def test_a_speed_with_a_range_may_not_move_the_background():
    values, box = {"c": (Fraction(1), Fraction(2))}, [(Fraction(1, 2),) * 2]
    assert Equation.of("c u'' - u + 2 u^2", 1, values).tending_to(box).background == 0.5
    with pytest.raises(Refused, match="may move"):
        Equation.of("u'' - c u + 2 u^2", 1, values).tending_to(box)


def test_slopes_of_either_sign_add_up(monkeypatch):
    """With C = I, the first row of slopes is (0.6, −0.6)."""
    monkeypatch.setattr(background, "near_inverse", lambda _: arb_mat([[1, 0], [0, 1]]))
    functions = [Function.of(x) for x in equations("0.4 u + 0.6 v; v", {})]
    assert not background.is_injective(functions, [arb(0)] * 2)
    with pytest.raises(Refused, match="encloses no"):
        background.enclosed_zero(functions, [arb(0)] * 2, [0, 1])


def test_a_fixed_speed_has_its_value_in_the_test_that_a_range_keeps_the_background():
    values, box = {"k": (Fraction(1), Fraction(2)), "c": Fraction(2)}, [(Fraction(7, 5), Fraction(3, 2))]
    assert Equation.of("k u'' + u^2 - c", 1, values).tending_to(box).background > 1.41
