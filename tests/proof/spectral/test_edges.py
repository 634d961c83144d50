"""Existence: cases in which one radius, one end of a ball or one check decides."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.spectral import series, slabs, symbols
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.contraction import SLACK, Contraction, Piecewise
from bridgewaves.runtime.errors import NotProved

ONE = Fraction(1)
CELL = Problem.of(c=1, L=[3])
PLANE = Problem.of(c=1, L=["inf", "inf"])


def symbol_of(linear):
    return Problem.of(equation=f"{linear} + u^2", L=["inf"]).symbol


def test_the_least_value_of_a_symbol_takes_the_lower_end_of_the_horizon():
    assert symbols.LowerBound(symbol_of("D1^4 u + u"), [], np.array([9.0]), arb(4, 2)).least <= 1


def test_the_error_of_interpolating_a_symbol():
    """For s³ on the cell from s = 1 to 4 it is 6 s · 3²/8, at the far end."""
    (error,) = symbols.interpolation_errors(symbol_of("D1^6 u"), [np.array([1.0, 2])])
    assert 27 <= error < 27 + 1e-12


def test_the_error_of_interpolating_on_a_narrow_cell_includes_the_radius_of_its_width():
    error = symbols.interpolation_errors(symbol_of("D1^6 u"), [np.array([1.0, 1 + 2.0**-52])])
    assert error > 0.75 * (2.0**-51 + 2.0**-52) ** 2


def test_a_cell_is_bounded_by_its_least_corner_less_that_error():
    """(s − 2)² + 1 is 2 and 5 at the corners, and its error is 2 · 3²/8."""
    (bound,) = symbols.cells_on(symbol_of("D1^4 u + 4 D1^2 u + 5 u"), [np.array([1.0, 2])])
    assert -0.25 - 1e-12 < bound <= -0.25


@pytest.mark.parametrize(
    "linear", ["D1^6 u - u/10^6", *(f"D1^6 u + 4 D1^4 u + 4.5 D1^2 u - {k} u/10^4" for k in (1, 2, 3))]
)
def test_beyond_its_grid_a_symbol_is_at_least_half_its_leading_term(linear):
    symbol = symbol_of(linear)
    floor = symbols.lower_bound_of(symbol)
    s = floor.nodes[0][-1] ** 2
    assert arb(s**3) * (1 + 1e-15) >= floor.horizon
    assert sum(float(k) * s ** e[0] for e, k in symbol.terms) >= s**3 / 2


def test_nodes_that_coincide_on_one_axis_are_refused():
    with pytest.raises(NotProved, match="doubles can hold"):
        symbols.cells_on(PLANE.symbol, [np.array([0.0, 1, 2]), np.array([0.0, 1, 1])])


def test_a_symbol_that_touches_zero_is_refused():
    with pytest.raises(symbols.NotPositive):
        symbols.lower_bound_of(symbol_of("D1^4 u + 2 D1^2 u + u"))


def test_the_measure_of_a_set_of_wave_numbers():
    """With q = 1/2, each point has the mass 1/4π. The sets hold 0, ±1/2 and ±1; ±1 and ±3/2; and nothing."""
    low, high = np.array([0, 0.9, 0.6]), np.array([1.1, 1.5, 0.9])
    (q,) = Problem.of(c=1, q=[0.5]).q
    assert symbols.measures(low, high, q) * 4 * np.pi == pytest.approx([5, 4, 0])
    assert symbols.measures(low, high, PLANE.q[0]) * np.pi == pytest.approx(high - low)


def test_the_slabs_near_the_edge():
    across = slabs.Slabs(np.array([9.0, 2, 3, 1]), np.ones(4), arb(1), arb(1))
    assert [across.near_edge(Fraction(k, 4)) for k in (-1, 1, 3, 4)] == [9, 3, 1, 1]


def test_the_slabs_of_a_series_include_its_radii():
    """Every series with coefficients of modulus at most 1 is bounded, among them 1 + 2 cos x."""
    assert (slabs.slabs(Ball.within(np.ones(2)), CELL, 0).sup >= 3).all()


def test_the_remainder_of_a_slab_includes_the_radii():
    """Each term is multiplied by t = (π/4)²/8 six times, and then counts twice."""
    exact, wide = (slabs.slabs(Ball(np.zeros(2), np.array([0, x])), CELL, 0).sup for x in (0.0, 1.0))
    t = (np.pi / 4) ** 2 / 8
    assert wide - exact == pytest.approx(2 * sum(t**j for j in range(7)), rel=1e-10)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_slab_and_its_mirror_image_share_the_larger_bound(sign):
    """1 ± sin x is 2 on one side, and 0 on the other."""
    a = Ball.exact(np.array([1, sign / 2, 0]))
    assert slabs.slabs(a, CELL, 0, (NONE,)).sup.max() >= 2


def test_the_slabs_of_a_vector():
    one, other = (slabs.Slabs(np.array([x]), np.array([x * x]), arb(1), arb(1)) for x in (3.0, 4.0))
    both = slabs.Slabs.of_vector([one, other])
    assert both.sup >= 5 and both.squares >= 25


def test_a_euclidean_norm_takes_upper_ends():
    assert series.euclidean([arb(2, 1), arb(4)]) > 4.999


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


def test_the_part_of_Z_that_does_not_shrink_counts_in_both_radii():
    radii = Contraction.solve(ONE / 100, ONE, ONE, ONE / 100, (Fraction(0),), ONE, Z0=ONE / 2)
    assert Fraction("0.51") == radii.Z and Fraction("0.499") < radii.r_max < ONE / 2
    for change, hypothesis in (
        ({"Z": Fraction("0.505")}, "Z0 . Q eta <= Z"),
        ({"r_max": ONE / 2}, "Z0 . Q radius.max < 1"),
        ({"Z0": -ONE}, "not negative"),
    ):
        with pytest.raises(NotProved, match=hypothesis):
            replace(radii, **change)


def test_computed_bounds_are_taken_at_the_upper_ends_of_their_balls():
    top = {
        "Y": 0.001234567,
        "Q": 1.234567,
        "kappa": 0.2345678,
        "zeta": 0.00345678,
        "Z0": 0.01,
        "edge": 0.0045,
    }
    computed = {name: [arb(0.75 * x, x / 4)] for name, x in top.items()}
    radii = Contraction.above(computed, ONE / 4)
    radii.confirm(computed, SLACK / 2)
    with pytest.raises(NotProved):
        radii.confirm(computed, 2 * SLACK)
    for name, x in top.items():
        stated = radii.edge[0] if name == "edge" else getattr(radii, name)
        assert x * (1 + SLACK) <= stated < 1.02 * x
        with pytest.raises(NotProved, match=f"the stated {name} "):
            radii.confirm(computed | {name: [arb(0.8 * x, x / 4)]})


def test_pieces_have_the_largest_r_min_and_the_least_r_max():
    first, second = solved("0.01", reach="0.3"), solved("0.1", Q=2)
    rough = solved("0.01", zeta="0.01")
    for pieces in (first, second, rough), (rough, first, second), (second, rough, first):
        both = Piecewise(pieces)
        assert (both.r_min, both.r_max) == (second.r_min, first.r_max)
        assert (both.Y, both.Z, both.W) == (second.Y, rough.Z, second.W)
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
