"""Lemma 15 and Theorem C: the distance of series on two windows, joins, and comparisons."""

from dataclasses import replace
from fractions import Fraction as F
from itertools import product
from math import ceil, factorial, prod

import numpy as np
import pytest
from flint import arb
from naive import assert_tight, greatest, modes, multiplicity, real
from proof.spectral.closed_forms import SECH2, between, on, piece, sampled

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.properties.compare import Relation
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.distance import ORDER, check_joins, distance, relation, shares
from bridgewaves.runtime.errors import NotProved


def placed(a, *window):
    return Ball.exact(np.array(a, dtype=float)), on(Problem.of(c=1, q=[0] * len(window)), *window)


def dense(first, second):
    """sup |ū₁ − ū₂| on a mesh that has points on both sides of each edge."""
    windows = [[float(q.dual()) for q in cell.q] for _, cell in (first, second)]
    mesh = [np.r_[np.linspace(0, max(ends), 300), ends, min(ends) + 1e-9] for ends in zip(*windows)]
    values = []
    for (a, _), window in zip((first, second), windows):
        fractions = [x / L for x, L in zip(mesh, window)]
        values.append(sampled(a.mid, *fractions) * prod(np.ix_(*(1.0 * (x <= 1) for x in fractions))))
    return abs(values[0] - values[1]).max()


def test_shares_are_those_of_the_least_window():
    cells = [placed([[1]], *window)[1] for window in [(4, 9), (6, 3), (8, 3)]]
    assert shares(cells) == [[1, F(1, 3)], [F(2, 3), 1], [F(1, 2), 1]]


@pytest.mark.parametrize("d", [1, 2])
def test_the_distance_against_dense_sampling(d):
    rng = np.random.default_rng(d)
    for _ in range(12):
        first, second = (
            placed(rng.normal(size=rng.integers(1, 6, d)), *(between(rng, 1, 5) for _ in range(d)))
            for _ in range(2)
        )
        (low, high), exact = distance(first, second), dense(first, second)
        assert low <= exact * 1.001 and exact <= high < 3 * exact


@pytest.mark.parametrize("lengths", [(12, 15), (20, 19), (25, 40)])
def test_one_soliton_on_two_windows_is_as_near_as_its_tail(lengths):
    first, second = (placed(SECH2.coefficients(L, 4 * L), L) for L in lengths)
    (low, high), exact = distance(first, second), dense(first, second)
    assert 0.7 * exact < low <= exact * 1.0001 and exact <= high < 1.3 * exact + 2e-9


def test_on_one_window_the_coefficients_decide():
    low, high = distance(placed([1, 2, 0.5], 3), placed([1.5, 3], 3))
    assert 1 - 1e-12 < low <= 1 and 3.5 <= high < 3.5 + 1e-12
    low, high = distance((Ball(np.array([2.0]), np.array([0.5])), placed([0], 3)[1]), placed([0], 3))
    assert 1.5 - 1e-12 < low <= 1.5 and 2.5 <= high < 2.5 + 1e-12


@pytest.mark.parametrize("axis", [0, 1])
@pytest.mark.parametrize("order", [1, -1])
def test_what_lies_outside_the_common_window_counts(axis, order):
    """The wide series is a narrow peak beyond the other's edge."""
    n = np.arange(40)
    peak = np.expand_dims(np.cos(np.pi * n * 0.5125) * np.exp(-((n / 25) ** 2)), 1 - axis)
    wide = placed(peak, *(1000, 7)[:: 1 - 2 * axis])
    narrow = placed([[0]], *(400, 7)[:: 1 - 2 * axis])
    exact = dense(wide, narrow)
    assert exact <= distance(*(wide, narrow)[::order])[1] < 1.3 * exact


def test_the_slab_that_holds_the_edge_counts():
    """Beyond the edge, 2 cos x + 1 is greatest at the edge itself, and falls within the slab."""
    wide, narrow = placed([1, 1], 100), placed([2.875], 15)
    assert dense(wide, narrow) <= distance(wide, narrow)[1] < 3.5


def test_the_distance_is_the_formula_of_the_lemma():
    """The series are far apart in the common window, so that the bound there decides."""
    rng, windows = np.random.default_rng(3), [(4, 3), (3, 5)]
    series = [rng.normal(size=(3, 2)), rng.normal(size=(2, 4))]
    series[0][0, 0], series[1][0, 0] = 30, -30
    mesh = [2 * ceil(max(a.shape[i] * F(3, w[i]) for a, w in zip(series, windows))) for i in range(2)]

    def sags(n, window):
        return [(arb.pi() * 3 * i / L / m) ** 2 / 8 for i, L, m in zip(n, window, mesh)]

    def at(a, window, alpha, point):
        return sum(
            multiplicity(n)
            * arb(a[n])
            * prod(map(pow, sags(n, window), alpha))
            * prod((arb.pi() * i * 3 * k / m / L).cos() for i, k, m, L in zip(n, point, mesh, window))
            for n in np.ndindex(a.shape)
        )

    def largest(alpha):
        return greatest(
            abs(at(series[0], windows[0], alpha, x) - at(series[1], windows[1], alpha, x))
            for x in modes(mesh)
        )

    orders = [alpha for alpha in product(range(ORDER), repeat=2) if sum(alpha) < ORDER]
    total = sum(factorial(sum(alpha)) * largest(alpha) / prod(map(factorial, alpha)) for alpha in orders)
    for a, window in zip(series, windows):
        total += sum(
            multiplicity(n) * abs(arb(a[n])) * sum(sags(n, window)) ** ORDER for n in np.ndindex(a.shape)
        )
    low, high = distance(*(placed(a, *window) for a, window in zip(series, windows)))
    assert_tight(real(high), total)
    assert 0 <= largest((0, 0)) - real(low) < 1e-10


def test_windows_without_a_simple_ratio_are_refused():
    a, cell = placed([1, 1], 3)
    with pytest.raises(NotProved, match="rational ratios"):
        distance((a, cell), (a, Problem.of(c=1, q=[1])))
    with pytest.raises(NotProved, match="simple ratios"):
        distance((a, cell), placed([1, 1], 3 + F(1, 10**12)))


@pytest.mark.parametrize("joint", [0, 1])
def test_pieces_join_if_the_gap_and_the_radius_fit(joint):
    """The ends of one joint are 1/64 apart, and those of the other agree."""
    ends = [F(1), F(101, 100), F(102, 100), F(103, 100)]
    patches = [piece(low, high) for low, high in zip(ends, ends[1:])]
    for patch in patches[joint + 1 :]:
        patch.coefficients[0, 0] += 1 / 64
    radii = Contraction.solve(F(1, 100), F(1), F(1), F(0), [F(0)], F(1))
    check_joins(patches, replace(radii, r_max=radii.r_min + F(1, 64) + F(1, 10**9)))
    with pytest.raises(NotProved, match=f"do not join at c = 1.0{joint + 1}"):
        check_joins(patches, replace(radii, r_max=radii.r_min + F(1, 64) - F(1, 10**9)))


@pytest.mark.parametrize(
    ("b", "circles", "apart", "near", "expected"),
    [
        ([1, 2.125], [], 0.1, 0.251, Relation.SAME),
        ([1, 2.125], [], 0.126, 0.249, Relation.UNDECIDED),
        ([1, 2.125], [], 0.124, 0.249, Relation.DIFFERENT),
        ([1, 2.125], [0], 0.126, 0.249, Relation.UNDECIDED),
        ([1, -2.125], [0], 0.1, 0.251, Relation.SHIFTED),
        ([1, -2.125], [0], 0.126, 0.249, Relation.UNDECIDED),
        ([1, -2.125], [], 0.126, 0.251, Relation.DIFFERENT),  # a line has no half period
    ],
)
def test_a_relation_needs_the_right_end_of_the_distance(b, circles, apart, near, expected):
    assert relation(placed([1, 2], 3), placed(b, 3), circles, F(apart), F(near)) is expected
