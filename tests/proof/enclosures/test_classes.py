"""The enclosures of a function of ū, and of its range, in every parity class."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from any_class import PAIRS, circle, coefficients, doubled, random_series, values
from flint import arb

from bridgewaves import NotProved, Problem
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD, modes, shape_in
from bridgewaves.problem.nonlinearity import EXPONENTIAL
from bridgewaves.proof.enclosures.aliasing import enclose
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.enclosures.contour import contour_constants
from bridgewaves.proof.enclosures.interpolation import interpolation_error
from bridgewaves.proof.enclosures.space import geometric_tail
from bridgewaves.proof.properties.extrema import least, restrict, value_at_point
from bridgewaves.proof.properties.solution import Solution
from bridgewaves.proof.spectral.slabs import slabs

SINH = Problem.of(equation="Laplacian u - sinh(u)", q=[1, 1]).nonlinearity
RATES = (Fraction(3, 2), Fraction(5, 4))
CELL = Problem.of(c=1, L=[3, 2])


@pytest.mark.parametrize("parity", PAIRS)
def test_the_coefficients_of_a_function_lie_in_their_enclosure(parity):
    """The mesh is so coarse that aliasing is most of each radius."""
    a = 0.3 * random_series((2, 2), parity)
    u, exact = values(a, parity, [circle(64)] * 2), (lambda u: np.sinh(u) - u, lambda u: np.cosh(u) - 1)
    found = enclose([SINH, SINH.derivative], Ball.exact(a), Sampling((4, 3), (5, 5), RATES), parity)
    assert [b.parity for b in found] == [parity, tuple(NONE if x == NONE else EVEN for x in parity)]
    for b, f in zip(found, exact):
        true = coefficients(f(u), shape_in((20, 20), b.parity), b.parity)
        wide = b.on((20, 20))
        assert (abs(true - wide.mid) <= wide.rad).all()
        true[tuple(map(slice, b.near.shape))] = 0
        assert doubled(len(true)) @ abs(true) @ doubled(true.shape[1]) < b.tail((1, 1), b.box)


@pytest.mark.parametrize("parity", PAIRS)
def test_the_constant_is_the_mean_on_the_complex_tori(parity):
    a, rho = 0.3 * random_series((2, 2), parity, 1), np.log([float(x) for x in RATES])
    tori = ([circle(64) + 1j * x for x in rho * signs] for signs in product((1, -1), repeat=2))
    mean = np.mean([abs(values(a, parity, points)) ** 3 for points in tori])
    cube = Problem.of(equation="Laplacian u + u^3", q=[1, 1]).nonlinearity
    (C,) = contour_constants([cube], [Ball.exact(a)], Sampling((2, 2), (96, 96), RATES), parity)
    assert mean < C < 3 * mean  # |Re z| + |Im z| stands for |z|


def test_a_function_of_an_odd_wave_must_have_a_parity():
    with pytest.raises(NotProved, match="odd or even"):
        enclose([EXPONENTIAL], Ball.exact(np.array([0, 0.1])), Sampling((2,), (4,), RATES[:1]), (ODD,))


@pytest.mark.parametrize("parity", [(NONE, EVEN), (EVEN, NONE), (NONE, NONE)])
def test_a_tail_counts_the_sines_and_the_cosines(parity):
    n, m = (modes(size, kind) for size, kind in zip(shape_in((70, 70), parity), parity))
    terms = np.outer(doubled(n.size) * 0.5**n, doubled(m.size) * 0.25**m)
    tail = geometric_tail([arb(0.5), arb(0.25)], (3, 1), parity)
    assert float(tail) == pytest.approx(terms[(n > 3)[:, None] | (m > 1)].sum(), rel=1e-13)


def test_the_error_of_interpolation_goes_by_wave_numbers():
    error = interpolation_error(Ball.exact(np.array([5, 1, -2, 0, 3.0])), RATES[:1], (4,), (NONE,))
    assert float(error) == pytest.approx((np.pi / 4) ** 2 / 8 * 2 * (3 * 1.5 + 3 * 4 * 1.5**2))


@pytest.mark.parametrize("parity", PAIRS)
@pytest.mark.parametrize("sign", [1, -1])
def test_the_least_value_is_sought_on_both_sides(parity, sign):
    a = sign * random_series((3, 2), parity, 2)
    low, point = least(Ball.exact(a), 20, parity)
    there = values(a, parity, [np.array([np.pi * float(x)]) for x in point]).item()
    assert low <= values(a, parity, [circle(100)] * 2).min() and low <= there < low + 1e-4


@pytest.mark.parametrize("parity", PAIRS)
def test_values_at_a_point_and_on_a_line(parity):
    a, x = random_series((3, 2), parity, 3), circle(200)
    point = values(a, parity, [np.array([-0.7]), np.array([2.0])]).item()
    assert abs(value_at_point(Ball.exact(a), [arb(-0.7), arb(2)], parity) - point) < 1e-13
    line = values(a, parity, [x, np.array([-np.pi / 3])]).ravel()
    assert values(restrict(Ball.exact(a), {1: Fraction(-1, 3)}, parity).mid, parity, [x]) == pytest.approx(
        line
    )
    low, high = Solution([Ball.exact(a[..., None])], Fraction(0), symmetry=parity).values(
        {1: Fraction(-1, 3)}
    )
    assert line.min() - 0.01 < low <= line.min() and line.max() <= high < line.max() + 0.01


@pytest.mark.parametrize("parity", PAIRS)
@pytest.mark.parametrize("axis", [0, 1])
def test_a_slab_bounds_both_of_its_sides(parity, axis):
    a = random_series((3, 2), parity, 4)
    found, x = slabs(Ball.exact(a), CELL, axis, parity), circle(96) + np.pi / 192
    u = np.moveaxis(values(a, parity, [x, x]), axis, 0)
    place = (abs(x) / np.pi * found.sup.size).astype(int)
    for k in range(found.sup.size):
        assert abs(u[place == k]).max() <= found.sup[k] and (u[place == k] ** 2).mean() <= found.squares[k]
    assert found.near_edge(Fraction(1)) == found.sup[-1] and found.near_edge(Fraction(-3)) == found.sup.max()


def test_wells_have_mirror_images_only_if_the_wave_is_even():
    """cos 2x has two wells, and so has sin 2x. The witnesses show one of each."""
    cos, sin = (Ball.exact(np.array(a)[:, None]) for a in ([0, 0, 0.5], [0, 0, 0, 0.5, 0]))
    level, F = Fraction(-1, 2), Fraction
    assert Solution([cos], F(0)).regions_below(level, [F(1, 2)], [F(0), F(1)]) == 2
    free = Solution([sin], F(0), symmetry=(NONE,))
    assert free.regions_below(level, [F(3, 4)], [F(0), F(1)]) == 1
    assert free.regions_below(level, [F(3, 4), F(-1, 4)], [F(0), F(-1)]) == 2
