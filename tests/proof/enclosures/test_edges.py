"""Cases in which one axis, one end of a ball or one check decides."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD, modes, sines
from bridgewaves.balls.intervals import Interval, Rectangle
from bridgewaves.balls.transform import multiplicities, nodes
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures import chebyshev, linear
from bridgewaves.proof.enclosures.aliasing import enclose
from bridgewaves.proof.enclosures.atoms import AtomBounds
from bridgewaves.proof.enclosures.boxes import Sampling, within
from bridgewaves.proof.enclosures.contour import contour_constants
from bridgewaves.proof.enclosures.edges import corner_error, edge_cells
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.expansion import expand
from bridgewaves.proof.enclosures.interpolation import cell_maxima, interpolation_error
from bridgewaves.proof.enclosures.space import geometric_tail
from bridgewaves.runtime.errors import NotProved

TWO = Fraction(2)


def problem(terms, **more):
    return Problem.of(equation=f"D1^4 u + {terms}", q=[1], **more)


@pytest.mark.parametrize("small", [(-1, 1), (1, -1), (3, 1), (1, 3)])
def test_a_box_lies_within_another_on_every_axis(small):
    assert within((0, 2), (2, 2)) and not within(small, (2, 2))


@pytest.mark.parametrize(
    "fields",
    [
        ((1,), (2, 2), (2, 2)),
        ((1, 1), (2, 2), (2,)),
        *((alias, (2, 2), (2, 2)) for alias in [(-1, 1), (2, 1), (1, 2)]),
        *(((1, 1), (2, 2), rates) for rates in [(1, 2), (2, 1)]),
    ],
    ids=str,
)
def test_a_sampling_checks_every_axis(fields):
    with pytest.raises(NotProved):
        Sampling(*fields)


def test_a_geometric_tail_checks_every_axis():
    with pytest.raises(NotProved, match="xi < 1"):
        geometric_tail([arb(0.5), arb(2)], (1, 1))


def test_a_function_of_an_odd_wave_is_odd_or_even_or_refused():
    a, sampling = Ball.exact(np.array([0, 0.1])), Sampling((3,), (8,), (TWO,))
    odd, even, neither = (problem(terms).nonlinearity for terms in ("u^3", "u^2", "u^2 + u^3"))
    assert [b.parity for b in enclose([odd, even], a, sampling, (ODD,))] == [(ODD,), (EVEN,)]
    with pytest.raises(NotProved, match="odd or even"):
        enclose([neither], a, sampling, (ODD,))


def test_the_bound_for_all_tau_keeps_the_radius_of_its_sum():
    """A sum of n terms may lose n roundings."""
    b = Enclosure(Ball.exact(np.ones((1, 1000))), arb(0), (TWO, TWO))
    assert chebyshev.derivative_bound(b, 0).near.rad[0] >= 1999 * (1 + 1000 * 2.0**-53)


def test_the_symbol_times_a_single_wave():
    product = chebyshev.times_symbol(problem("u + u^2"), Ball.exact(np.array([3.0, 5, 7])))
    assert product.mid.tolist() == [3, 10, 119]


def test_a_cell_adds_its_error_to_its_highest_corner():
    assert cell_maxima(np.array([1.0, 3, 2, 0]), 0.5) == pytest.approx([3.5, 3.5, 2.5])


def test_the_terms_of_a_function_on_a_rectangle():
    cells = AtomBounds(
        Rectangle(Interval(*np.array([[-3.0, -1], [1, 3]])), Interval(*np.array([[0, -0.5], [0.5, 0]])))
    )
    assert cells.termwise(problem("u^2 cos(2u)").nonlinearity) == pytest.approx([3.5**2 * np.e] * 2, rel=0.04)


@pytest.mark.parametrize("parity", [(EVEN, EVEN), (NONE, EVEN)])
def test_the_constant_is_the_mean_over_the_complex_tori(parity):
    """ū = 4 cos 2x cos y."""
    a = np.zeros((5 if parity[0] == NONE else 3, 2))
    a[-1, 1] = 1
    x = np.pi * (np.arange(64) + 0.5) / 32
    mean = np.mean(abs(4 * np.outer(np.cos(2 * (x + 1j * np.log(2))), np.cos(x + 1j * np.log(3)))))
    identity = problem("u^2/2").nonlinearity.derivative
    (C,) = contour_constants(
        [identity], [Ball.exact(a)], Sampling((2, 1), (64, 32), (TWO, Fraction(3))), parity
    )
    assert mean <= C <= 1.5 * mean


def test_a_block_ends_at_its_cutoff():
    assert linear.block_of(problem("u + u^2").symbol, (3,), Fraction(3)).tolist() == [
        True,
        True,
        False,
        False,
    ]


def test_the_horizon_lies_beyond_its_start_and_where_the_symbol_exceeds_the_line():
    symbol = problem("u^2").symbol  # λ = t
    assert linear.horizon(symbol, arb(2, 1), arb(0), arb(0)) >= 3
    assert linear.horizon(symbol, arb(1), arb(0.9375), arb(1)) > 16


def test_the_bisection_reaches_the_horizon():
    """λ = n⁴ − n²/2 − 1/2."""
    symbol = problem("D1^2 u/2 - u/2 + u^2").symbol
    assert linear.least_by_bisection(symbol, [(1,)], 14.0) == pytest.approx(0)
    assert linear.least_by_bisection(symbol, [(2,)], 14.0) == pytest.approx(13.5)
    assert linear.least_by_bisection(symbol, [(9,)], 14.0) == 14


def test_a_symbol_that_touches_zero_is_refused():
    with pytest.raises(NotProved, match="positive outside the box"):
        linear.lambda_min(problem("2 D1^2 u + u + u^2").symbol, (0,))


def test_the_curvature_about_a_constant():
    G, a = problem("u^2 exp(-u) cos(2u)").nonlinearity, Ball.exact(np.array([0.5]))
    curvature = expand(G, a, Sampling((40,), (64,), (TWO,)), (Fraction(1),)).curvature(arb(0.25))
    wave = np.exp(-0.5) * (np.cos(1) + np.sin(1)) * np.exp(3 * 0.25)
    sizes = [abs(k) * 0.75**atom.power for atom, k in G.derivative.derivative.exponential_sum]
    assert float(curvature) == pytest.approx(sum(sizes) * wave)


def test_the_error_at_the_corners_is_the_documented_one():
    series = [
        Ball(np.array([[1.0, 2], [0, 0], [0, -1]]), np.full((3, 2), radius)) for radius in (0, 2.0**-52)
    ]
    error = 2.0**-51 + 15 * 2.0**-52
    assert corner_error(series, arb(2.0**-51)) == pytest.approx(error + 14 * 2.0**-53 * 18, rel=1e-9, abs=0)


def test_the_error_at_the_corners_covers_underflow():
    assert corner_error([Ball.exact(np.zeros(1))], arb(0)) >= 2.0**-400


@pytest.mark.parametrize("parity", [(EVEN, EVEN), (NONE, ODD)])
def test_each_rectangle_is_the_range_at_the_corners_widened_by_the_error_of_interpolation(parity):
    a, rates, mesh = np.random.default_rng(0).standard_normal((3, 2)), (TWO, Fraction(3)), (5, 4)
    a[:, 0] *= parity[1] != ODD
    error = float(interpolation_error(Ball.exact(a), rates, mesh, parity))
    found = list(edge_cells([Ball.exact(a), Ball.exact(-a)], Sampling((0, 0), mesh, rates), parity))
    assert sum(z.real.low.size for z, _ in found) == (80 if NONE in parity else 40)
    for (z, negated), sign in zip(found, (1, -1), strict=True):
        tables = []
        for size, kind, m, rho in zip(a.shape, parity, mesh, (np.log(2), sign * np.log(3))):
            angles = np.outer(np.pi * nodes(m, kind) / m + 1j * rho, modes(size, kind))
            tables.append(
                np.where(sines(size, kind), np.sin(angles), np.cos(angles)) * multiplicities([size])
            )
        values = tables[0] @ a @ tables[1].T
        corners = np.array([values[1:, 1:], values[1:, :-1], values[:-1, 1:], values[:-1, :-1]])
        for side, part in ((z.real, corners.real), (z.imag, corners.imag)):
            assert side.low == pytest.approx(part.min(0) - error)
            assert side.high == pytest.approx(part.max(0) + error)
        assert negated.real.low == pytest.approx(-z.real.high)


def test_the_constant_does_not_depend_on_the_batches(batch):
    a = Ball.exact(np.random.default_rng(0).standard_normal((5, 3, 3)) / 9)
    arguments = (
        [problem("exp(u) - 1").nonlinearity],
        [a],
        Sampling((3, 2, 2), (13, 5, 4), (TWO,) * 3),
        (2, 0, 0),
    )
    (whole,) = contour_constants(*arguments)
    batch(1)
    assert float(contour_constants(*arguments)[0]) == pytest.approx(float(whole), rel=1e-12)


def test_the_error_at_the_corners_counts_the_roundings_of_the_largest_series():
    series = [Ball.exact(np.ones(1)), Ball.exact(np.zeros(100))]
    assert corner_error(series, arb(0)) * 2**53 == pytest.approx(107)


def test_a_function_that_is_no_sum_of_atoms_has_no_termwise_bound():
    with pytest.raises(ValueError, match="no sum of atoms"):
        AtomBounds(Rectangle.of(arb(1))).termwise(problem("tanh(u)").nonlinearity)
