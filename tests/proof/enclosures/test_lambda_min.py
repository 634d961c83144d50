"""Lemma 4.1, for the whole class of symbols."""

from math import ceil

import numpy as np
import pytest
from flint import arb
from hypothesis import example, given
from hypothesis import strategies as st
from ledger import assert_directed
from naive import eigenvalue
from strategies import box, each_dimension, generators, rates

from bridgewaves.numerics.symbols import symbol_values
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures import linear
from bridgewaves.proof.enclosures.linear import lambda_min
from bridgewaves.runtime.errors import NotProved

OTHERS = [
    "(D1^4 - 1.5 D1^2 D2^2 + D2^4) u + 3 D1^2 u + u + u^2",
    "D1^4 u - D2^2 u + 5 D1^2 u + u^3",
    "Laplacian u + sin(u)",
    "(30 + Laplacian)^2 u / 900 + u / 100 + u^3",
    "D1^4 D2^4 u - Laplacian u - u + u^2",
]


def assert_matches_brute_force(symbol, top):
    values = symbol_values(symbol, (60,) * len(top))
    values[tuple(slice(n + 1) for n in top)] = np.inf
    if values.min() > 1e-9:
        assert float(lambda_min(symbol, top)) == pytest.approx(values.min(), rel=1e-9)
        mode = tuple(map(int, np.unravel_index(values.argmin(), values.shape)))
        assert not lambda_min(symbol, top) > eigenvalue(symbol, mode)
    else:
        with pytest.raises(NotProved, match="λ is positive outside the box"):
            lambda_min(symbol, top)


@each_dimension
@given(generators, st.sampled_from(["0.4", "1.3", "1.414", "1.415", "1.9", "3.1"]))
def test_the_bridge_against_brute_force(d, random, c):
    assert_matches_brute_force(Problem.of(c=c, q=rates(random, d, 0.11, 0.5)).symbol, box(random, d, 0, 14))


@given(generators, st.sampled_from(OTHERS))
@example(np.random.default_rng(0), OTHERS[3])
def test_other_symbols_against_brute_force(random, equation):
    symbol = Problem.of(equation=equation, q=rates(random, 2, 0.21, 0.49)).symbol
    assert_matches_brute_force(symbol, box(random, 2, 0, 12))


def test_the_papers_formula():
    symbol = Problem.of(c="1.3", q=["0.05", "0.1"]).symbol
    values = symbol_values(symbol, (62, 22))
    printed = min(values[61, 0], values[: ceil(1.3 / 0.05) + 1, 21].min())
    assert float(lambda_min(symbol, (60, 20))) == pytest.approx(printed, rel=1e-12)


@pytest.mark.parametrize("depth", ["0.5", "0.99", "1.01"])
@pytest.mark.parametrize("scale", ["1", "1e-6", "1e6"])
def test_a_dip_far_from_the_box_is_found(depth, scale):
    equation = f"{scale} ((1 + D1^2/2000)^2 u + (1 - {depth}) u) + u^2"
    assert_matches_brute_force(Problem.of(equation=equation, q=[1]).symbol, (2,))


@pytest.mark.parametrize("top", [63, 64, 2047, 2048, 5000])
def test_the_symbol_on_a_long_axis(top):
    found = linear.eigenvalues(Problem.of(equation="D1^4 u + u^2", q=["0.01"]).symbol, (top,))
    assert found.shape == (top + 1,)
    for n in (1, top - 1, top):
        assert found[n].to_arb().contains(arb(n**4) / 10**8) and found.rad[n] < 1e-15 * found.mid[n]


def test_a_box_of_numpy_integers_does_not_overflow():
    symbol = Problem.of(equation="D1^8 u - D1^2 u + u + u^2", q=["0.01"]).symbol
    assert lambda_min.__wrapped__(symbol, (np.int64(300),)) == lambda_min.__wrapped__(symbol, (300,))


def test_the_bound_still_holds_when_the_cuts_run_out():
    symbol = Problem.of(c="0.5", q=["0.02", "0.02"]).symbol
    assert 0 < linear.least_by_bisection(symbol, [(4, 0), (0, 4)], 1.0, cuts=100) < lambda_min(symbol, (3, 3))


@pytest.mark.parametrize("c", ["0.9", "1.3", "2.6", "5.2"])
@pytest.mark.parametrize("level", [0, 0.9, 15, 200])
def test_beyond_the_horizon_lambda_exceeds_the_level(c, level):
    symbol = Problem.of(c=c, q=["0.1", "0.13"]).symbol
    t = float(linear.horizon(symbol, arb(1), arb(0), arb(level)))
    end = [int(t**0.25 / float(q)) for q in symbol.q]
    values = symbol_values(symbol, tuple(n + 20 for n in end))
    values[tuple(slice(n + 1) for n in end)] = np.inf
    assert values.min() > level


@pytest.mark.parametrize(
    ("equation", "top", "least"),
    [
        ("(D1^2 + 9)^2 u + u", (1,), 1),
        ("(D1^2 + 7)^2 u + u", (1,), 5),
        ("(D1^2 + 9)^2 u + u", (3,), 50),
        ("(D1^2 + 16)^2 (1 - D1^2) u + u", (2,), 1),
        ("(D1^2 + 4)^2 u + D2^4 u + u", (9, 0), 2),
        ("(D2^2 + 4)^2 u + D1^4 u + u", (0, 9), 2),
        ("D1^4 u + D2^4 u - 1.5 D1^2 D2^2 u + u", (3, 3), 122),
    ],
)
def test_a_symbol_that_still_falls_at_the_edge_of_the_box(equation, top, least):
    symbol = Problem.of(equation=f"{equation} + u^2", q=[1] * len(top)).symbol
    assert float(lambda_min(symbol, top)) == pytest.approx(least)


@given(st.lists(st.integers(-30, 30), min_size=3, max_size=3), st.integers(0, 5))
def test_a_cubic_in_the_squared_wave_number_against_brute_force(coefficients, top):
    a, b, c = coefficients
    equation = f"-D1^6 u + ({a}) D1^4 u + ({8 * b}) D1^2 u + ({9000 + c}) u + u^2"
    assert_matches_brute_force(Problem.of(equation=equation, q=[1]).symbol, (top,))


def test_the_bisection_covers_every_mode_up_to_the_horizon():
    """λ = (n² − 64)² + 1 exceeds the level 2 only from just beyond n = 8."""
    symbol = Problem.of(equation="(D1^2 + 64)^2 u + u + u^2", q=[1]).symbol
    assert linear.least_by_bisection(symbol, [(0,)], 2.0) == pytest.approx(1)
    assert_directed(lambda: -linear.least_by_bisection(symbol, [(0,)], 2.0), linear)


@pytest.mark.parametrize(
    ("terms", "axis", "start"),
    [
        ({(2,): 1, (1,): -31}, 0, 4),
        ({(1,): -31, (2,): 1, (0,): -5}, 0, 4),
        ({(3,): 1, (2,): -12, (1,): 100}, 0, 2),
        ({(1, 0): -8, (1, 1): 1, (2, 0): 1, (0, 2): 1}, 1, 3),
        ({(2, 0): 1, (1, 1): 1, (0, 2): 1, (0, 1): -9}, 0, 3),
    ],
)
def test_the_first_mode_from_which_a_symbol_surely_rises(terms, axis, start):
    monomials = [(e, arb(k)) for e, k in terms.items()]
    assert linear.rises_from(monomials, axis, start) and not linear.rises_from(monomials, axis, start - 1)


def test_a_symbol_that_falls_along_another_axis_does_not_rise():
    assert not linear.rises_from([((2, 0), arb(1)), ((0, 2), arb(1)), ((0, 1), arb(-1))], 0, 9)
