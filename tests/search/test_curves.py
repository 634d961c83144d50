"""Curves of waves, against closed forms and proofs."""

import numpy as np
import pytest
from samples import run

import bridgewaves as bw
from bridgewaves.numerics.curve import Point
from bridgewaves.numerics.series import Series
from bridgewaves.search.curves import trace
from bridgewaves.workflow.parity import parity_curves


def found(parameter, start, unbounded=(), **problem):
    cell = bw.Problem.of(**problem).along(parameter)
    return Point(Series(bw.find(cell, **start), cell), unbounded)


def test_a_fold_that_is_known_exactly_is_passed():
    """The constants u = 2 ± √(c − 1) solve −u″ + (u − 2)² = c − 1, and meet in a fold at c = 1."""
    problem = bw.Problem.of(equation="-D1^2 u + (u - 2)^2 - c + 1", c="1.25", q=[5])
    curve = trace(Point(Series(np.array([2.5, 0]), problem)), 0.9, steps=30)
    assert [(fold.value, fold.origin) for fold in curve.folds] == [pytest.approx((1, 2), abs=1e-4)]
    assert curve.points[-1].origin < 1.95 and "steps ran out" in curve.ending
    for point in curve.points:
        assert (point.origin - 2) ** 2 == pytest.approx(point.value - 1, abs=1e-7)


@pytest.mark.parametrize(
    ("name", "goal", "symmetry"),
    [
        ("k", 1.3, "even"),
        ("mu", 0.4, "none"),
        *(pytest.param("mu", x, "even", marks=pytest.mark.slow) for x in (0.04, 9)),
    ],
)
def test_a_soliton_takes_its_window_along(name, goal, symmetry):
    """u = √(2μ/k) sech(√μ x), with ∫u² = 4√μ/k. At μ = 0.04 it is far too wide for the first window."""
    problem = {"equation": "u'' - mu u + k u^3", "set": {"mu": 1, "k": 1}, "L": 15, "symmetry": symmetry}
    curve = trace(found(name, {"guess": "1.4 sech(x)"}, (0,), **problem), goal)
    assert curve.points[-1].value == goal and not curve.folds
    for point in curve.points:
        mu, k = (point.value, 1) if name == "mu" else (1, point.value)
        assert (point.origin, point.size**2) == pytest.approx(
            (np.sqrt(2 * mu / k), 4 * mu**0.5 / k), rel=1e-6
        )


@pytest.mark.slow
def test_a_soliton_that_spreads_without_bound_stops_with_the_reason():
    start = found("mu", {"guess": "sech(x)"}, (0,), equation="u'' - mu u + u^3", set={"mu": 0.5}, L=20)
    curve = trace(start, -1)
    assert 0 < curve.points[-1].value < 1e-3 and "spreads" in curve.ending and not curve.folds


@pytest.mark.parametrize("symmetry", ["even", "odd"])
def test_a_bifurcation_is_not_called_a_fold(symmetry):
    """The pendulum's swing of wave number 0.8 leaves u = 0 at c = 1/0.8."""
    cell = bw.Problem.of(equation="c^2 u'' + sin(u)", c=1.24, q=0.8, symmetry=symmetry)
    curve = trace(Point(Series(np.array([0, 0.2, 0, 0]), cell)), 2, steps=80)
    assert "near c = 1.25, in a bifurcation" in curve.ending and not curve.folds


def continued(tmp_path, equation, proving, following):
    wave, table = tmp_path / "wave.json", tmp_path / "curve.csv"
    assert run("prove --L inf --equation", [equation], proving, "-o", wave).status == 0
    result = run("continue", wave, following, "-o", table)
    assert result.status == 0
    return result.out, np.genfromtxt(table, delimiter=",", names=True)


def test_a_solitary_curve_joins_proved_waves(tmp_path):
    equation = "u'''' + c^2 u'' + u - u^3"
    _, curve = continued(tmp_path, equation, "--c 1.3 --family one-peak", "--to 1.2")
    low, high = bw.prove(bw.Problem.of(equation=equation, c=1.2, L="inf"), family="one-peak").evaluate([0])
    assert curve["origin"][[0, -1]] == pytest.approx([0.880113, (low + high) / 2], abs=1e-6)


def test_the_first_fold_of_a_pattern_against_dense_collocation():
    """The reference takes ∫u² for its parameter, in which the curve has no fold."""
    problem = {"equation": "(1+D1^2)^2 u + mu u - 1.6 u^2 + u^3", "set": {"mu": 0.2}, "L": 70}
    start = found("mu", {"guess": "1.2*cos(x)*(1-tanh(r-9))/2"}, (0,), **problem)
    x, k = (np.arange(200) + 0.5) * 70 / 200, np.arange(200) * np.pi / 70
    waves = np.cos(np.outer(x, k))
    linear = waves * (1 - k**2) ** 2 @ np.linalg.inv(waves)
    u, mu, values = start.wave.values([x]), 0.2, []
    for square in u @ u * np.array([0.95, 0.9, 0.85, 0.8, 0.78, 0.775, 0.77]):
        for _ in range(4):
            jacobian = np.block([[linear + np.diag(mu - 3.2 * u + 3 * u**2), u[:, None]], [2 * u, 0]])
            step = np.linalg.solve(jacobian, np.r_[linear @ u + mu * u - 1.6 * u**2 + u**3, u @ u - square])
            u, mu = u - step[:-1], mu - step[-1]
        values.append(mu)
    assert values[-3] < values[-2] > values[-1]
    (fold,) = trace(start, 0.3, steps=12).folds
    assert fold.value == pytest.approx(values[-2], abs=2e-6) and round(fold.value, 5) == 0.20901


@pytest.mark.slow
def test_snaking(tmp_path):
    out, curve = continued(
        tmp_path,
        "(1+D1^2)^2 u + mu u - 1.6 u^2 + u^3",
        "--set mu=0.2 --guess 1.2*cos(x)*(1-tanh(r-9))/2",
        f"--to 0.1 --steps 70 --plot {tmp_path / 'curve.png'}",
    )
    folds = [float(x) for x in out.rpartition(": ")[2].split(",")]
    assert folds[:3] == [0.18391, 0.21102, 0.18401]
    assert curve["mu"].max() < 0.212 and (tmp_path / "curve.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
def test_the_odd_polynomial_folds_where_the_even_one_and_the_equation_go_on():
    curves = parity_curves(goal=1.24, steps=42)
    assert [curves[order].ending.startswith("reached") for order in (None, 14, 15)] == [True, True, False]
    assert curves[15].folds[0].value == pytest.approx(1.246, abs=1e-3)


def test_an_order_needs_the_exponential():
    start = found("c", {"guess": "cos(0.8 x)"}, equation="c^2 D1^2 u + sin(u)", c=1, q=0.8)
    with pytest.raises(bw.InputError, match="exp"):
        trace(start, 0.9, order=5)
