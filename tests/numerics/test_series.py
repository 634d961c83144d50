from dataclasses import replace

import numpy as np
import pytest
from any_class import PAIRS, random_series, values

from bridgewaves import Problem
from bridgewaves.balls.basis import NONE
from bridgewaves.numerics.coefficients import denoised
from bridgewaves.numerics.series import Series

CELL = Problem.of(c="1.3", L=["3", "5"])
ODD_CELL = Problem.of(equation="Laplacian u + u^3", L=[3, 5])
SERIES = Series(np.array([[1.0, 0.0, 0.25], [0.5, -0.125, 0.0]]), CELL)


def exact(x, y):
    x, y = np.pi * x[:, None] / 3, np.pi * y / 5
    return 1 + np.cos(x) + 0.5 * np.cos(2 * y) - 0.5 * np.cos(x) * np.cos(y)


def test_values_on_any_grid_and_on_a_mesh():
    x, y = np.array([-2.5, 0.1, 7]), np.array([0, 4.2])
    assert SERIES.values([x, y]) == pytest.approx(exact(x, y))
    assert SERIES.along(x) == pytest.approx(exact(x, y)[:, 0])
    points, values = SERIES.resized((4, 4)).on_mesh((8, 6))
    assert values == pytest.approx(exact(*points))


def test_the_energies_add_up_to_the_integral_of_the_square():
    x, y = np.arange(-12, 12) / 4, np.arange(-20, 20) / 4
    assert SERIES.energies.sum() == pytest.approx((exact(x, y) ** 2).sum() / 16)
    assert SERIES.inner(SERIES.coefficients) == pytest.approx(SERIES.energies.sum())
    assert SERIES.norm == 3 and SERIES.origin == pytest.approx(2)


def test_trimming_loses_no_more_than_it_may():
    wave = Series(np.outer(0.5 ** np.arange(60), 0.3 ** np.arange(40)), CELL)
    cut = wave.trimmed(1e-6)
    assert cut.coefficients.size < wave.coefficients.size / 4
    assert 0 < wave.norm - cut.norm <= 1e-6
    assert 0 < wave.norm - Series(denoised(wave.coefficients, 1e-9), CELL).norm <= 1e-9


def test_a_moved_series_keeps_its_values_and_continues_those_on_its_edge():
    x = np.array([0, 1.3, 3, 5.5])
    moved = SERIES.resized((60, 3)).moved(Problem.of(c="1.3", L=[6, 5]))
    assert moved.along(x) == pytest.approx(SERIES.along(np.minimum(x, 3)), abs=1e-3)


def of_class(parity):
    return Series(random_series((3, 2), parity), replace(ODD_CELL, symmetry=parity))


@pytest.mark.parametrize("parity", PAIRS)
def test_the_fast_transforms_of_every_class(parity):
    wave = of_class(parity)
    (x, y), u = wave.on_mesh((6, 5))
    assert u == pytest.approx(values(wave.coefficients, parity, [np.pi * x / 3, np.pi * y / 5]))
    assert wave.values([x, y]) == pytest.approx(u) and [(x[0], x[-1]), (y[0], y[-1])] == wave.spans
    assert Series.from_values(u, wave.shape, wave.cell).coefficients == pytest.approx(wave.coefficients)
    assert wave.on_axis(6) == pytest.approx(wave.along(x))


@pytest.mark.parametrize("parity", PAIRS)
def test_a_series_is_recast_by_taking_its_part_of_that_class(parity):
    wave, x = of_class((NONE, NONE)), np.linspace(-2, 2, 5)
    u = wave.values([x, x])
    for axis, kind in enumerate(parity):
        u = u if kind == NONE else (u + (-1) ** kind * np.flip(u, axis)) / 2
    assert wave.recast(parity).values([x, x]) == pytest.approx(u)
    assert wave.recast(parity).recast((NONE, NONE)).values([x, x]) == pytest.approx(u)


def test_copies_are_translates():
    wave, x = of_class((NONE, NONE)), np.linspace(-2, 2, 5)
    assert wave.copies([1, -0.3]).values([x, x]) == pytest.approx(
        wave.values([x - 1, x]) + wave.values([x + 0.3, x])
    )
    assert wave.largest(0)[1] == abs(wave.coefficients[1:3]).max() and len(wave.largest(0)) == 4


def test_each_component_is_treated_as_a_series_of_its_own():
    first, wider = of_class((NONE, NONE)), replace(ODD_CELL, symmetry=(NONE, NONE), q=CELL.q[::-1])
    pair = Series(np.array([first.coefficients, -2 * first.coefficients]), first.cell)
    for change in (lambda w: w.moved(wider), lambda w: w.recast((0, 1)), lambda w: w.copies([1, 2])):
        assert change(pair).components[1] == pytest.approx(-2 * change(first).coefficients)
    assert (pair.norm, pair.energies.sum()) == pytest.approx((3 * first.norm, 5 * first.energies.sum()))
    assert pair.summit == first.summit and pair.component(1).origin == pytest.approx(-2 * first.origin)
