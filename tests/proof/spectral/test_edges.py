"""Existence: cases in which one radius, one end of a ball or one check decides."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb
from strategies import coarse, margin

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.spectral import series, slabs, symbols
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.contraction import Contraction, Piecewise
from bridgewaves.runtime.errors import NotProved

ONE = Fraction(1)
CELL = Problem.of(c=1, L=[3])
PLANE = Problem.of(c=1, L=["inf", "inf"])


def symbol_of(linear):
    return Problem.of(equation=f"{linear} + u^2", L=["inf"]).symbol


def test_the_least_value_of_a_symbol_takes_the_lower_end_of_the_horizon():
    assert symbols.LowerBound(symbol_of("D1^4 u + u"), [], np.array([9.0]), arb(4, 2)).least <= 1


def test_the_sag_of_a_symbol_keeps_its_radii_and_its_roundings(monkeypatch):
    """For s³ on the cell from 0 to 4 it is 6 s · 4²/8. Here every modulus is made to count twice."""
    sags = []
    monkeypatch.setattr(Ball, "magnitude", lambda x: 2 * abs(x.mid))
    monkeypatch.setattr(symbols, "cell_maxima", lambda values, sag: sags.append(sag) or values)
    with coarse():
        symbols._on_grid(symbol_of("D1^6 u"), [np.array([0.0, 2])])
    assert sags[0] == pytest.approx(8 * 48 * margin(1, 1, 1, 1, 2), rel=1e-12)


def test_the_grid_reaches_the_point_from_which_the_symbol_is_half_its_leading_term(monkeypatch):
    slopes = []
    monkeypatch.setattr(
        symbols, "horizon", lambda symbol, start, slope, level: slopes.append(slope) or arb(1 / 16)
    )
    floor = symbols.lower_bound_of.__wrapped__(symbol_of("D1^4 u + u/1000"))
    assert slopes[0] >= 0.5 and floor.nodes[0][-1] >= 0.5


def test_nodes_that_coincide_on_one_axis_are_refused(monkeypatch):
    sinh = iter([np.sinh, np.zeros_like])
    monkeypatch.setattr(np, "sinh", lambda x: next(sinh)(x))
    with pytest.raises(NotProved, match="doubles can hold"):
        symbols.lower_bound_of.__wrapped__(PLANE.symbol)


def test_a_floor_of_zero_is_refused(monkeypatch):
    monkeypatch.setattr(symbols, "_on_grid", lambda *_: (np.zeros(1), np.zeros(1)))
    with pytest.raises(symbols.NotPositive):
        symbols.lower_bound_of.__wrapped__(CELL.symbol)


def test_the_slabs_near_the_edge():
    across = slabs.Slabs(np.array([9.0, 2, 3, 1]), np.ones(4), arb(1), arb(1))
    assert [across.near_edge(Fraction(k, 4)) for k in (-1, 1, 3, 4)] == [9, 3, 1, 1]


def test_the_remainder_of_a_slab_includes_the_radii(monkeypatch):
    monkeypatch.setattr(slabs, "ORDER", 0)
    assert slabs.slabs(Ball.within(np.ones(2)), CELL, 0).sup == pytest.approx(4)


def test_an_inner_product_with_radii():
    """The window has the length 6, and γ = (1, 2)."""
    a, b = Ball(np.array([1.0, 2]), np.array([0.5, 0.25])), Ball.exact(np.array([2.0, 1]))
    product = series.inner(a, series.scaled(b, arb(3)), CELL)
    assert (float(product), float(product.rad())) == pytest.approx((18 * 6, 18 * 1.5))


def solved(Y, Q=1, zeta=0, reach="0.9"):
    return Contraction.solve(Fraction(Y), Fraction(Q), ONE, Fraction(zeta), (Fraction(0),), Fraction(reach))


def test_an_exact_solution_has_a_contraction():
    assert replace(solved("0.01"), Y=Fraction(0)).zeta == 0


@pytest.mark.parametrize(("Y", "zeta"), [(0, 1), (0, 2), ("0.125", "0.5"), ("0.2", "0.5")])
def test_no_root_is_sought_without_a_positive_discriminant(Y, zeta):
    with pytest.raises(NotProved, match="Z < 1 and 2 Y W"):
        solved(Y, zeta=zeta)


def test_pieces_have_the_largest_r_min_and_the_least_r_max():
    first, second = solved("0.01", reach="0.3"), solved("0.1", Q=2)
    both = Piecewise((first, second))
    assert (both.r_min, both.r_max, both.Y, both.W) == (second.r_min, first.r_max, second.Y, second.W)
    with pytest.raises(NotProved, match=r"radius\.min < radius\.max"):
        Piecewise((first, SimpleNamespace(**vars(second) | {"r_min": first.r_max})))


@pytest.mark.parametrize(
    ("symmetry", "a", "hypothesis"),
    [
        ("even even", np.ones((2, 2, 2)), "one dimension"),
        ("none even", np.ones((2, 2)), "fill a box"),
        ("odd odd", np.array([[0.0, 1], [0, 1]]), "along an odd axis"),
        ("odd odd", np.array([[0.0, 0], [1, 1]]), "along an odd axis"),
    ],
)
def test_coefficients_that_do_not_fit_their_class_are_refused(symmetry, a, hypothesis):
    cell = Problem.of(equation="Laplacian u - u + u^3", q=[1, 1], symmetry=symmetry)
    with pytest.raises(NotProved, match=hypothesis):
        Approximation(cell, a, Sampling((3, 3), (4, 4), (2 * ONE, 2 * ONE)))
