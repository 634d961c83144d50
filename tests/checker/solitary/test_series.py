"""Series of every class: their arithmetic and their ranges, against dense samples and closed forms."""

import numpy as np
import pytest
from checker.common.outcomes import Unusable
from checker.solitary import series
from checker.solitary.series import Series, trigonometric_sums
from flint import arb, ctx
from second import circle, close, exact, random_series, sampled, typed

TAU = np.linspace(0, np.pi, 9)
ROOT_2 = np.sqrt(2)


@pytest.mark.parametrize("parity", ["eee", "one", "noe"])
def test_the_values_are_those_of_the_sum(parity):
    f, points, mesh = random_series(parity, (2, 3, 1)), [np.arange(-3, 4)] * 3, (5, 7, 4)
    angles = [np.pi * js / m for js, m in zip(points, mesh)]
    assert np.allclose(f.values(points, mesh).astype(float), sampled(f, angles))


@pytest.mark.parametrize("parity", ["ene", "noe"])
def test_series_on_different_boxes_are_added_as_functions(parity):
    f, g = random_series(parity, (3, 2, 1)), random_series(parity, (1, 2, 0), 1)
    angles = [circle(7), circle(5), TAU]
    assert np.allclose(sampled(g + f * 3, angles), sampled(g, angles) + 3 * sampled(f, angles))
    assert np.allclose(sampled(f - g, angles), sampled(f, angles) - sampled(g, angles))
    assert np.allclose(sampled(f.resized((4, 4, 2)), angles), sampled(f, angles))


def test_a_proposal_loses_its_sines_of_0():
    assert Series.near(np.ones((2, 2, 2)), "oeo").c.tolist() == [[[0, 0], [0, 0]], [[0, 1], [0, 1]]]


def test_derivatives_and_tau():
    f, x, h = random_series("oe", (3, 2)).freed(0), circle(7), 1e-5
    slope = (sampled(f, [x + h, TAU]) - sampled(f, [x - h, TAU])) / (2 * h)
    assert np.allclose(sampled(f.derivative(0, arb(2)), [x, TAU]), 2 * slope)
    assert close(
        f.second_derivative(0, arb(2)).c, f.derivative(0, arb(2)).derivative(0, arb(2)).c.astype(float)
    )
    assert np.allclose(sampled(f.times_tau(), [x, TAU]), sampled(f, [x, TAU]) * np.cos(TAU))
    assert np.allclose(sampled(f.at_end(-1), [x, [0]]), sampled(f, [x, [np.pi]]))


@pytest.mark.parametrize("parity", ["ene", "noe", "nne"])
def test_a_layer_is_the_sum_of_the_moduli_of_its_terms(parity):
    """A term is its coefficient times 1, 2 cos or 2 sin; or, without symmetry, times cas, which reaches √2."""
    f = random_series(parity, (2, 3, 1))
    numbers = np.meshgrid(*(abs(series.modes(*axis)) for axis in f.axes), indexing="ij")
    sizes = abs(f.c.astype(float))
    for letter, n in zip(parity, numbers):
        sizes = sizes * (ROOT_2 if letter == "n" else np.where(n, 2, 1))
    for layer, n in zip(f.layers, numbers):
        assert close(layer, np.bincount(n.ravel(), sizes.ravel()))
    assert close(f.size, sizes.sum())


def test_the_size_and_the_extent_hold_all_of_a_ball():
    f = typed([[arb(-1, 0.5)]], "ee")
    low, high = f.extent(0.01)
    assert f.size >= 1.5 and low <= -1.5 and high >= -0.5


def test_the_size_is_rounded_up():
    with ctx.workprec(10):
        size = typed([[1], [2.0**-20]], "ee").size
    assert size >= 1 + 2.0**-19


def test_trimming_loses_the_terms_that_it_drops_along_each_axis():
    f = typed([[1, 0.5, 0.002], [0.5, 0, 0], [0.01, 0, 0]], "ee")
    short, loss = f.trimmed(0.1)
    assert short.box == (1, 1) and close(loss, 2 * 0.01 + 2 * 0.002)
    assert f.trimmed(0.03)[0].box == (2, 1) and f.trimmed(0)[1] == 0


def test_the_bending_is_the_distance_from_the_chords():
    """For 2 cos 3x, the bound is nearly attained on a cell whose middle is a crest."""
    along_x, along_tau = typed([[0], [0], [0], [1]], "ee").bending([60, 1])
    distance = 2 - 2 * np.cos(3 * np.pi / 120)
    assert distance <= along_x <= 1.001 * distance and along_tau == 0


@pytest.mark.parametrize("parity", ["eee", "one", "nee"])
def test_the_extent_and_the_size_hold_the_samples(parity):
    f = random_series(parity, (4, 3, 1), decay=0.6)
    dense = sampled(f, [circle(200), circle(200), TAU])
    low, high = f.extent(1e-3)
    assert 0 <= dense.min() - low <= 0.01 * np.ptp(dense) and 0 <= high - dense.max() <= 0.01 * np.ptp(dense)
    short, loss = f.trimmed(0.6 * float(f.size))
    assert short.box != f.box and abs(sampled(f - short, [circle(50), circle(50), TAU])).max() <= loss
    assert abs(dense).max() <= f.size


def test_a_peak_between_the_points_of_every_mesh_is_seen():
    f = Series(exact.each(arb, np.array([[0], [0.01], [0], [0], [0], [0], [-0.5]])), "ee")
    for tolerance in (1e-6, 0.03):
        assert f.extent(tolerance)[1] >= sampled(f, [circle(4000), [0]]).max()
    assert close(Series(exact.each(arb, np.array([[0.0], [0], [1]])), "ne").size, np.sqrt(2))


@pytest.mark.parametrize("letter", "eon")
@pytest.mark.parametrize("tolerance", [1e-4, 0.3, 3, 10])
def test_the_extent_is_within_its_tolerance_of_the_range(letter, tolerance):
    for seed in range(8):
        f = random_series(letter + "e", (1 + seed, 0), seed)
        dense, (low, high) = sampled(f, [circle(8000), [0]]), f.extent(tolerance)
        assert 0 <= dense.min() - low <= 1.5 * tolerance and 0 <= high - dense.max() <= 1.5 * tolerance


@pytest.mark.parametrize("tolerance", [1e-9, 0.3, 3, 100])
def test_the_extent_holds_a_crest_at_the_edge(tolerance):
    low, high = typed([[0], [-0.5]], "ee").extent(tolerance)
    assert low <= -1 and high >= 1


def test_the_highest_crest_need_not_be_the_highest_on_the_first_mesh():
    """cos 3x − cos(x)/100 is 0.99 at its crest in 0, and 1.005 at 2π/3, where no mesh has a point."""
    assert 1.005 <= typed([[0], [-0.005], [0], [0.5]], "ee").extent(1e-4)[1] <= 1.0052


def test_both_cells_beside_a_candidate_are_refined(monkeypatch):
    f, asked, values = typed([[0], [0.5]], "ee"), [], Series.values
    points, mesh = [np.arange(5), np.arange(1)], [4, 1]
    first = f.values(points, mesh)
    monkeypatch.setattr(Series, "values", lambda f, *where: asked.append(where) or values(f, *where))
    assert 1 <= f.top(1, first, points, mesh, 0.05) <= 1.05
    ((points, mesh),) = asked
    assert (points[0] / mesh[0]).tolist() == [-1 / 4, -1 / 8, 0, 1 / 8, 1 / 4]


def test_a_table_or_a_mesh_that_is_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(exact, "MAX_POINTS", 50)
    with pytest.raises(Unusable, match="too large"):
        trigonometric_sums(np.full(10, arb(0)), "e", np.arange(10), np.arange(10), 10)
    with pytest.raises(Unusable, match="too large"):
        random_series("eee", (1, 1, 1)).extent(0.5)


def test_a_sum_on_a_cell_is_the_chebyshev_series():
    found = series.on_cell([arb(1), arb(2), arb(-3)], arb(0.7))
    assert close(found, np.polynomial.chebyshev.chebval(np.cos(0.7), [1, 4, -6]))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_coefficient_is_never_small_only_below_its_least_modulus(sign):
    """8 − 2 T₁ − 4 T₂ is least at τ = 1, where it is 2."""
    coefficients = exact.vector(arb(sign * x) for x in (8, -1, -2))
    assert series.never_small(coefficients, arb(1.99)) and not series.never_small(coefficients, arb(2))


@pytest.mark.parametrize("letter", "eon")
@pytest.mark.parametrize("cost", [0, 10**6])
def test_trigonometric_sums_by_a_transform_and_by_a_table_are_the_sums(letter, cost, monkeypatch):
    """Some indices are negative, and some meet on the circle."""
    monkeypatch.setattr("checker.solitary.series.DFT_COST", cost)
    x, first, second = (
        np.random.default_rng(0).normal(size=(5, 2, 3)),
        np.array([-3, 0, 2, 11, 16]),
        np.array([-8, 1, 20]),
    )
    angles = np.pi * np.outer(first, second) / 7
    table = (letter != "o") * np.cos(angles) + (letter != "e") * np.sin(angles)
    found = trigonometric_sums(exact.each(arb, x), letter, first, second, 7)
    assert np.allclose(found.astype(float), np.tensordot(x, table, (0, 0))) and all(
        y.rad() < 1e-25 for y in found.flat
    )
