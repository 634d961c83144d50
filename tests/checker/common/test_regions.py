"""Bounds on boxes against dense grids, and poles that lie inside a box."""

import numpy as np
import pytest
from checker.common import regions
from checker.common.algebra import CONSTANT
from checker.common.functions import Function
from checker.common.parser import Parser
from checker.common.regions import Rectangle, Region
from flint import acb, arb
from second import exact


def function(text):
    return Function.of(Parser(text, 1, {}, ["u", "v"]).equation())


def region(*sides):
    return Region([Rectangle(*map(arb, side)) for side in sides])


def size(text, box):
    ((term, _),) = function(text).terms()
    return box.size(term)


@pytest.mark.parametrize(("imaginary", "is_finite"), [(0.9, True), (1.0, False), (3, False)])
@pytest.mark.parametrize("text", ["u/(1 + v^2)", "u atan(v)", "u log(1 + v^2)"])
def test_a_singularity_between_the_edges_is_found(text, imaginary, is_finite):
    assert size(text, region((0, 1), (-3, 2, imaginary))).is_finite() == is_finite


@pytest.mark.parametrize("end", [-1, 1])
def test_a_pole_just_off_the_real_range_is_told_from_one_just_inside(end):
    reader = Parser(f"1/(u - ({end})) + exp(u^2)", 1, {})
    reader.equation()
    for calls in (reader.calls, reader.calls[::-1]):
        assert region((-0.999, 0.999)).is_analytic(calls) and not region((-1.001, 1.001)).is_analytic(calls)


@pytest.mark.parametrize("side", [(-2, 1, 0.5), (-1, 2, 0.5)])
def test_the_size_of_a_term_holds_its_complex_values(side):
    z = np.add.outer(np.linspace(*side[:2], 31), np.linspace(-0.5j, 0.5j, 11))
    true = abs(z**2).max() * abs(1 / (1 + z * z) ** 2).max()
    assert (
        3 * true <= size("u v^2 (1/(1 + v^2))^2", region((0, 3), side))
        and size("v^2", region((0, 3), side)) == 2.5**2
    )


def test_the_size_is_that_of_the_worst_cell():
    assert 1 <= size("1/(1 + 1e4 u^2)", region((-3, 1))) < 1e5


@pytest.mark.parametrize("cells", [1, 300])
@pytest.mark.parametrize("rounds", [2, 24])
def test_a_supremum_holds_however_soon_the_cutting_stops(cells, rounds, monkeypatch):
    monkeypatch.setattr(regions, "MAX_CELLS", cells)
    monkeypatch.setattr(regions, "MAX_ROUNDS", rounds)
    u, v = np.meshgrid(np.linspace(-1, 2, 61), np.linspace(0, 3, 61))
    true = np.hypot(u * v - u * u, 3 - v - u * v).max()
    found = region((-1, 2), (0, 3)).supremum([function("u v - u^2"), function("0"), function("3 - v - u v")])
    assert true <= found and (found < 1.04 * true or cells == 1 or rounds == 2)


def test_a_supremum_across_a_pole_is_not_finite():
    assert not region((-1, 2), (0, 3)).supremum([function("u"), function("1/(v - 1)")]).is_finite()


def test_a_rectangle_is_widened_on_both_sides():
    assert Rectangle(arb(1), arb(2), arb(3)).widened(arb(4)) == (-3, 6, 3)


def test_the_modulus_of_an_unknown_is_at_the_end_that_is_further_from_0():
    assert [size("v", region((0, 0), side)) for side in ((-3, 1), (-1, 3), (-3, -2), (-1, -3))] == [3] * 4


def test_the_cells_are_cut_along_the_imaginary_axis_too():
    """The poles ±i are outside, but one ball for the whole imaginary range would reach them."""
    assert size("1/(1 + v^2)", region((0, 0), (0.01, 0.02, 2))).is_finite()


def test_constants_need_no_cut_but_may_ask_for_one():
    reader = Parser("sqrt(-1)", 1, {})
    reader.equation()
    assert not region((0, 1)).is_analytic(reader.calls)
    assert region((0, 1)).supremum([Function({CONSTANT: acb(arb(1, 1))})]) >= 2


@pytest.mark.parametrize("sign", [1, -1])
def test_the_cell_with_the_supremum_may_be_settled_first(sign):
    assert region((-1, 1)).supremum([function(f"4 + ({sign}) * u + u^2/100")]) >= 5.01


def test_a_wide_constant_is_not_cut():
    assert region((0, 1)).supremum([Function({CONSTANT: acb(1)})]) == 1
    assert (
        regions.bounded(lambda cells: exact.vector(1 + 9 * x.rad() for (x,) in cells), (arb(0, 1),), [], 0.1)
        >= 10
    )
