"""Which flows fit an equation, how they are written, and what the counts say of each."""

from fractions import Fraction
from types import SimpleNamespace

import pytest
from equations import parse

import bridgewaves as bw
from bridgewaves.certificate.stability.confirmation import establish
from bridgewaves.certificate.stability.evolution import evolution, sobolev_order
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.stability.flows import Flow
from bridgewaves.proof.stability.verdict import Facts, class_named

UP, DOWN, FLAT = (1, 2), (-2, -1), (-1, 1)


def problem_of(equation, dimension=1, **options):
    return bw.Problem.of(equation=equation, **{"L": ["inf"] * dimension} | options)


@pytest.mark.parametrize(
    ("name", "equation", "options", "cause"),
    [
        ("heat", "u'' - u + u^3", {}, "a flow is beam, gradient, kdv or nls, not 'heat'"),
        ("kdv", "u'' - u + u^2", {"L": [9]}, "needs x1 to be unbounded"),
        ("kdv", "Laplacian u - u + u^2", {"L": [9, "inf"]}, "needs x1 to be unbounded"),
        ("nls", "u'' - u + u^2", {}, "odd in u"),
        ("nls", "u'' - u + u^3 + u^4", {}, "odd in u"),
        ("nls", "suspension-bridge", {"c": 1}, "odd in u"),
        ("beam", "u'''' + 1.69 u'' + u - u^3", {}, "must have that term"),
        ("beam", "u'''' + c u'' + u - u^3", {"c": 1}, "must have that term"),
        ("beam", "u'''' + c^2 u'' + c u - u^3", {"c": 1}, "c in no other"),
        ("beam", "u'''' + c^2 u'' + u - c^2 u^3", {"c": 1}, "c in no other"),
        ("beam", "Laplacian^2 u + c^2 Laplacian u + u - u^3", {"c": 1, "L": [9, 9]}, "c in no other"),
        ("beam", "u'''' + mu c^2 u'' + u - u^3", {"c": 1, "set": {"mu": (1, 1.1)}}, "c in no other"),
        ("beam", "u'''' - c^2 u'' + u - u^3", {"c": 1}, "energy is indefinite"),
        ("beam", "-u'''' + c^2 u'' - u + u^3", {"c": 1}, "energy is indefinite"),
        ("beam", "(c^2 - 1) u'' - u + u^3", {"c": 2}, "energy is indefinite"),
    ],
)
def test_a_flow_that_does_not_fit_is_refused_before_any_work(name, equation, options, cause):
    with pytest.raises(bw.InputError, match=cause):
        bw.prove(problem_of(equation, **options), guess="sech(r)", flow=name)


def test_only_the_bridge_has_a_flow_of_its_own():
    bridge = problem_of("-3 u'''' = 3 (c^2 u'' + e^u - 1)", c=1.3)
    assert Flow.chosen(None, bridge) == Flow.chosen("beam", bridge) == Flow("beam", is_bridge=True)
    assert Flow.chosen("gradient", bridge) == Flow("gradient")
    assert Flow.chosen(None, problem_of("u'''' + c^2 u'' + u - u^3", c=1.3)) is None


@pytest.mark.parametrize(
    ("equation", "dimension", "tame"),
    [
        ("u'' - 2 u + e^u - 1", 1, True),
        ("Laplacian^2 u + e^u - 1", 3, True),
        ("D1^4 u - D2^2 u + e^u - 1", 2, True),
        ("Laplacian u - u + u^15", 2, True),
        ("Laplacian u - 2 u + u^2 sin(u)", 2, True),
        ("Laplacian u - 2 u + sinh(u)", 2, False),
        ("D1^4 u + D2^4 u - D3^2 u + e^u - 1", 3, False),
        ("Laplacian u - u + u^2", 3, True),
        ("Laplacian u - 2 u + sin(u)", 3, True),
        ("Laplacian u - u + u^3", 3, False),
        ("Laplacian u - u + u^2 cos(u)", 3, False),
        ("D1^4 u - D2^2 u - D3^2 u + u - u^4", 3, True),
        ("D1^4 u - D2^2 u - D3^2 u + u - u^5", 3, False),
    ],
)
def test_an_equation_is_tame_below_the_sobolev_exponent(equation, dimension, tame):
    assert Flow.of("gradient", problem_of(equation, dimension)).tame is tame


@pytest.mark.parametrize(
    ("name", "equation", "options", "text"),
    [
        ("gradient", "u'' - u + u^3", {}, "u_t = -(-D1^2 u + u - u^3)"),
        ("gradient", "u = u'' + u^3", {}, "u_t = -(-D1^2 u + u - u^3)"),
        ("kdv", "2 u'' - c u + u^2/3", {"c": 2}, "u_t = D1 (-2 D1^2 u + c u - (1/3) u^2)"),
        ("kdv", "u'' - mu u + nu u^2", {"set": {"mu": (1, 2), "nu": 3}}, "u_t = D1 (-D1^2 u + mu u - 3 u^2)"),
        ("nls", "u'' - u + u^3 - u^5/10", {}, "i u_t = -D1^2 u + u - |u|^2 u + 0.1 |u|^4 u"),
        ("nls", "u'' - 2 u + sin(3 u)", {}, "i u_t = -D1^2 u + 2 u - sin(3 |u|) u/|u|"),
        ("nls", "u'' - 2 u + u cos(u)", {}, "i u_t = -D1^2 u + 2 u - cos(|u|) u"),
        ("beam", "u^3 = u'''' + c^2 u'' + u", {"c": 1}, "u_tt + D1^4 u + u - u^3 = 0"),
        ("beam", "(1 - 2 c^2) u'' - u + u^3", {"c": 0.5}, "2 u_tt - D1^2 u + u - u^3 = 0"),
        ("beam", "-5 u'''' = 5 (c^2 u'' + e^u - 1)", {"c": 1}, "u_tt + D1^4 u + exp(u) - 1 = 0"),
    ],
)
def test_the_evolution_equation_has_the_sign_that_makes_the_symbol_positive(name, equation, options, text):
    problem = problem_of(equation, **options)
    assert evolution(problem, Flow.of(name, problem)) == text


@pytest.mark.parametrize("factor", ["1", "-1", "-2/3", "pi"])
def test_the_printed_equation_is_read_back_as_the_one_that_is_proved(factor):
    equation = f"({factor}) * ((1 + Laplacian)^2 u + c^2 D1^2 u + u sinh(2 u) - cos(u/3) + 1 + u^3)"
    problem = problem_of(equation, 2, c=0.5)
    inner = evolution(problem, Flow("gradient")).removeprefix("u_t = -")
    again = problem_of(inner, 2, c=0.5)
    assert (again.symbol, again.nonlinearity) == (problem.symbol, problem.nonlinearity)
    assert parse(inner, 2) == again.expansion  # so its sign was not changed
    travelling = evolution(problem, Flow.of("beam", problem)).replace("u_tt", "c^2 D1^2 u")
    assert parse(travelling, 2) == again.expansion


def verdict(name, theta, tame=True, turning=(), ground=True, symmetry=(), **changes):
    """A wave on the plane with one negative eigenvalue, unless the counts are changed."""
    counts = {"ee": (1, 1), "eo": (0, 1), "oe": (0, 1), "oo": (0, 0)} | changes
    by_class = {class_named(key): Count(*count) for key, count in counts.items()}
    theta = theta and tuple(map(Fraction, theta))
    return Facts(by_class, [0, 1], theta, Flow(name, tame=tame), turning, ground, symmetry).verdict


@pytest.mark.parametrize("name", ["beam", "kdv", "nls"])
def test_the_sign_of_theta_decides_at_index_one(name):
    assert [verdict(name, theta) for theta in (UP, FLAT, DOWN)] == ["stable", "undecided", "unstable"]
    assert [verdict(name, theta, tame=False) for theta in (UP, DOWN)] == ["spectrally stable", "unstable"]
    assert verdict(name, DOWN, ee=(0, 0)) == "stable"
    assert verdict(name, UP, oo=(0, 1)) == "undecided"


def test_a_gradient_flow_needs_only_the_counts():
    assert verdict("gradient", None, ee=(0, 0)) == "stable"
    assert verdict("gradient", None, ee=(0, 0), tame=False) == "spectrally stable"
    assert verdict("gradient", None, ee=(0, 0), oo=(0, 1)) == "undecided"
    assert verdict("gradient", None) == verdict("gradient", None, ee=(0, 0), oo=(1, None)) == "unstable"


def test_nls_needs_a_ground_state_and_no_parity():
    assert {verdict("nls", theta, ground=False) for theta in (UP, DOWN)} == {"undecided"}
    assert verdict("nls", UP, ground=False, eo=(1, 2)) == "undecided"
    assert verdict("nls", FLAT, eo=(1, None)) == verdict("nls", UP, ee=(3, 3)) == "unstable"
    assert verdict("nls", DOWN, ee=(0, 1)) == "undecided"


def test_kdv_needs_an_odd_excess_along_its_axis():
    assert verdict("kdv", UP, oe=(1, 2)) == verdict("kdv", DOWN, ee=(3, 3), oo=(0, None)) == "unstable"
    assert verdict("kdv", UP, eo=(1, 2)) == verdict("kdv", UP, ee=(3, 3)) == "undecided"


def test_a_rotation_fills_the_kernel_but_is_no_symmetry_of_a_beam():
    turned = {"turning": [(0, 1)], "oo": (0, 1)}
    assert verdict("kdv", UP, **turned) == verdict("gradient", None, ee=(0, 0), **turned) == "stable"
    assert verdict("beam", UP, **turned) == "undecided" and verdict("beam", DOWN, **turned) == "unstable"
    assert verdict("kdv", UP, turning=[(0, 1)], oo=(0, 2)) == "undecided"


def test_the_generators_of_an_odd_wave_lie_in_other_classes():
    counts = {"eo": (1, 1), "oo": (0, 1), "ee": (0, 1), "oe": (0, 1)}
    options = {"symmetry": (0, 1), "turning": [(0, 1)]}
    assert verdict("kdv", UP, **options, **counts) == "stable"
    assert verdict("kdv", UP, **options, **counts | {"oo": (1, 2)}) == "unstable"
    assert verdict("kdv", UP, **options, **counts | {"oe": (1, 2)}) == "undecided"


@pytest.mark.parametrize("name", ["beam", "kdv", "nls"])
def test_the_index_zero_needs_no_theta(name):
    assert (
        verdict(name, None, ee=(0, 0))
        == verdict(name, None, ee=(0, 0), turning=[(0, 1)], oo=(0, 1))
        == "stable"
    )
    assert verdict(name, None) == verdict(name, None, ee=(0, 0), oo=(0, 1)) == "undecided"
    assert (verdict(name, None, ee=(0, 0), ground=False) == "stable") == (name != "nls")


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (problem_of(["u'' - u + u v", "v'' - 4 v + u^2"], unknowns=["u", "v"]), "this is a system"),
        (problem_of("u'' + c u' - u + u^2", c=1), "derivative of odd order"),
        (problem_of("suspension-bridge", c=1).solving(fold="c"), "a parameter is unknown"),
    ],
)
def test_a_problem_that_is_not_self_adjoint_has_no_flow(problem, cause):
    assert Flow.chosen(None, problem) is None
    for attempt in (
        lambda: Flow.of("gradient", problem),
        lambda: establish(SimpleNamespace(problem=problem)),
    ):
        with pytest.raises(bw.InputError, match=cause):
            attempt()


@pytest.mark.parametrize(("equation", "background"), [("u'' + sin(u)", 3), ("u'' + 1/u - u", None)])
def test_nls_is_refused_on_a_background_though_the_equation_is_odd(equation, background):
    with pytest.raises(bw.InputError, match="tends to 0"):
        Flow.of("nls", problem_of(equation, background=background))


@pytest.mark.parametrize(
    ("operator", "order"),
    [
        ("1 - Laplacian", 1),
        ("1 + Laplacian^2", 2),
        ("D1^4 - D2^2", None),
        ("D1^2 D2^2 - Laplacian", None),
        ("-Laplacian - D1^4 D2^2", None),
    ],
)
def test_the_energy_space_is_a_sobolev_space_if_all_degrees_agree(operator, order):
    assert sobolev_order(problem_of(f"({operator}) u + u^2", 2)) == order


@pytest.mark.parametrize(
    ("name", "expected"), [("beam", (2, 1)), ("kdv", (2, 1)), ("nls", None), (None, None)]
)
def test_the_class_of_the_mode_of_theorem_u(name, expected):
    assert (
        Facts({(0, 0): Count(1, 1)}, [], None, name and Flow(name), symmetry=(0, 1)).real_mode_class
        == expected
    )
