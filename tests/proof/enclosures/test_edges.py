"""Cases in which one axis, one end of a ball or one check decides."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from strategies import COARSE, coarse, margin

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures import chebyshev, contour, linear
from bridgewaves.proof.enclosures.aliasing import enclose, expand
from bridgewaves.proof.enclosures.boxes import Sampling, within
from bridgewaves.proof.enclosures.contour import _Cells, cell_maxima, contour_constants
from bridgewaves.proof.enclosures.enclosure import Enclosure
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


def test_the_bound_for_all_tau_keeps_the_radius_of_its_sum(monkeypatch):
    monkeypatch.setattr(chebyshev, "combine", lambda *_: Ball.within(np.ones(1)))
    b = Enclosure(Ball.exact(np.zeros((1, 3))), arb(0), (TWO, TWO))
    assert chebyshev.derivative_bound(b, 0).near.rad[0] >= 1


def test_the_symbol_times_a_single_wave():
    product = chebyshev.times_symbol(problem("u + u^2"), Ball.exact(np.array([3.0, 5, 7])))
    assert product.mid.tolist() == [3, 10, 119]


def test_a_cell_adds_its_error_to_its_highest_corner():
    assert cell_maxima(np.array([1.0, 3, 2, 0]), 0.5) == pytest.approx([3.5, 3.5, 2.5])


def test_the_terms_of_a_function_on_a_rectangle():
    cells = _Cells(highest=np.array([1.0, 3]), lowest=np.array([-3.0, -1]), imaginary=np.array([0.5, 0.5]))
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
        [identity], Ball.exact(a), Sampling((2, 1), (64, 32), (TWO, Fraction(3))), parity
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


def test_the_cells_reach_the_horizon(monkeypatch):
    """λ = (n² − 64)² + 1 is least at n = 8, and the horizon is made to end between 7 and 8."""
    monkeypatch.setattr(linear, "horizon", lambda *_: arb(6.5, 1) ** 4)
    assert linear.lambda_min.__wrapped__(problem("128 D1^2 u + 4097 u + u^2").symbol, (0,)) <= 1


def test_a_symbol_that_touches_zero_is_refused():
    with pytest.raises(NotProved, match="positive outside the box"):
        linear.lambda_min(problem("2 D1^2 u + u + u^2").symbol, (0,))


def test_the_curvature_about_a_constant():
    G, a = problem("u^2 exp(-u) cos(2u)").nonlinearity, Ball.exact(np.array([0.5]))
    curvature = expand(G, a, Sampling((40,), (64,), (TWO,)), (Fraction(1),)).curvature(arb(0.25))
    wave = np.exp(-0.5) * (np.cos(1) + np.sin(1)) * np.exp(3 * 0.25)
    sizes = [abs(k) * 0.75**atom.power for atom, k in G.derivative.derivative.terms]
    assert float(curvature) == pytest.approx(sum(sizes) * wave)


def test_the_error_of_the_values_on_a_torus_is_the_documented_one():
    series = [Ball(np.array([3.0]), np.array([0.5])), Ball.exact(np.array([0, 0, 1.0]))]
    with coarse():
        e, s = 0.25 + 0.5 * margin(2, 1, 1), 3.5 * margin(2, 1, 1) + 2 * margin(2, 1, 3)
        assert contour._error(series, arb(0.25)) == pytest.approx(e + 10 * COARSE * (s + e), rel=1e-12)


def test_the_error_of_the_values_on_a_torus_covers_underflow(monkeypatch):
    monkeypatch.setattr(contour, "norm", lambda *_: arb(0))
    assert contour._error([Ball.exact(np.zeros(1))], arb(0)) >= 2.0**-500


def test_the_rectangles_of_both_orthants():
    corners = np.array([[1.0, 2], [3, 4]])
    parts = {(0, 0): 10 * corners, (1, 1): corners, (1, 0): 100 * corners, (0, 1): 1000 * corners}
    found = [np.ravel([x.highest, x.lowest, x.imaginary]) for x in contour._orthants(parts, (0.5, 0.25))]
    assert np.array(found) == pytest.approx(np.array([[36.5, 8.5, 4400.25], [44.5, 10.5, 3600.25]]))
