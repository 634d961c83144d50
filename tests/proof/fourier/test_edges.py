"""Cases in which one entry, one radius or one check decides, for a wave and for a piece of a branch."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from ledger import accounted, assert_directed, given, settled
from proof.scenes import LINE, Scene

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.branch import piece, segment
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.fourier import columns, inverse, wave, z_bound
from bridgewaves.proof.radii import Radii
from bridgewaves.proof.terms import Term, total
from bridgewaves.runtime.errors import NotProved

BRIDGE = Problem.of(c="1.1", q=["0.45"])
RANGE = BRIDGE.at(Fraction(1), Fraction(11, 10))
SWEEP = piece.Sweep(degree=0, alias=5, fft=8, nu_bar=Fraction(3), segments=1)
WAVE, PIECE = wave.Wave(BRIDGE, np.zeros(5), LINE), piece.Piece(RANGE, np.zeros((5, 1)), LINE, SWEEP)


@pytest.mark.parametrize("part", [WAVE, PIECE], ids=["wave", "piece"])
def test_no_bound_comes_before_the_checks(monkeypatch, part):
    with pytest.raises(NotProved, match="the block has a mode"):
        replace(part, truncation=replace(LINE, cutoff=Fraction(-1))).bounds()
    ones = np.ones
    monkeypatch.setattr(np, "ones", lambda shape: ones(shape, np.float32))
    with pytest.raises(NotProved, match="double precision"):
        part.bounds()


@pytest.mark.parametrize("part", [WAVE, PIECE], ids=["wave", "piece"])
def test_one_coefficient_that_is_not_finite_is_refused(part):
    coefficients = part.coefficients.copy()
    coefficients[2] = np.nan
    with pytest.raises(NotProved, match="finite"):
        replace(part, coefficients=coefficients)


def test_the_mesh_of_a_series_must_be_fine_on_every_axis():
    square = {name: value * 2 for name, value in vars(LINE).items() if value}
    replace(LINE, **square, order=5)
    with pytest.raises(NotProved, match="2 fft > order"):
        replace(LINE, **square | {"fft": (16, 14)}, order=5)


def test_lambda_must_be_positive_outside_the_block_beyond_doubt():
    """λ = (n² − 4)² + 1e-30, whose ball at n = 2 holds 0."""
    problem = Problem.of(equation="D1^4 u + 8 D1^2 u + (16 + 1e-30) u + u^2", q=[1])
    with pytest.raises(NotProved, match="positive outside the block"):
        inverse.Inverse(np.arange(5) < 2, np.eye(2), problem.symbol, LINE.nu).column_norms(LINE.jac)
    problem = Problem.of(equation="D1^4 u + 3 D1^2 u - (4 - 1e-30) u + u^2", q=[1])  # negative before n = 2
    with pytest.raises(NotProved, match="positive outside the block"):
        wave.check_positive(problem, replace(LINE, cutoff=Fraction(-1)))


def test_the_norm_of_a_column_allows_for_one_subtraction_and_for_the_sum():
    with accounted():
        settled(inverse.weighted_norms(given([0.1, 0.2]) - given([0.7, 0.9]), given([0.3, 0.7])))
    assert inverse.weighted_norms(np.zeros(1), np.full(1, 1e100)) > 1e-60


def test_near_columns_keep_the_radius_of_the_convolution():
    """The exact sums are 0 but for the first, and so are all rounding errors."""
    assert (columns.near_columns(np.ones(1), np.ones(1), LINE)[1:] > 1e-18).all()


def test_a_singular_block_is_a_failed_proof():
    symbol = Problem.of(equation="D1^4 u + u^2", q=[1]).symbol
    zero = Enclosure(Ball.exact(np.zeros(40)), arb(0), LINE.nu_bar)
    with pytest.raises(NotProved, match="found no inverse of the block"):
        wave.approximate_inverse(symbol, zero, np.ones(5, bool), LINE)


def test_the_change_of_lambda_includes_its_radius():
    A = Scene(0).inverse(Scene(0).enclosure())
    assert (segment.Difference(A, A).step((3,)) > 0).all()


def operands():
    """A and b′ for which the far columns do not matter."""
    scene = Scene(0)
    b = Enclosure(Ball.within(np.full(40, 1e-3)), arb(0), scene.t.nu_bar)
    return scene.inverse(b), b, scene.t


def test_the_terms_of_z_add_up_to_the_rounded_sum():
    """With A = 0 on the block, no entry has an error, so Z_RADIUS is the rounding of the sum alone."""
    A, b, t = operands()
    terms = z_bound.z_bound(replace(A, columns=0 * A.columns), b, t)
    assert terms[Term.Z_BLOCK] >= 1 and 3 < terms[Term.Z_RADIUS] / total(terms) * 2**53 < 20


def test_a_join_rounds_the_gap_up():
    """The centres are 1/2 apart, which leaves no room for a rounding error."""
    right = replace(PIECE, problem=BRIDGE.at(Fraction(11, 10), Fraction(6, 5)), coefficients=np.eye(5, 1) / 2)
    piece.check_joins([PIECE, right], Radii(*map(Fraction, (0, 0, "0.01", 2, "0.499", 1))))
    with pytest.raises(NotProved, match="do not join"):
        piece.check_joins([PIECE, right], Radii(*map(Fraction, (0, 0, "0.01", 2, "0.5", 1))))


@pytest.mark.parametrize("constant", [1e-3, 1e3], ids=["by decay", "by the norm"])
def test_either_bound_on_the_far_rows_rounds_up(constant):
    A, _, t = operands()
    b = Enclosure(Ball.exact(np.ones(40)), arb(constant), t.nu_bar)
    assert_directed(lambda: columns.row_tail(A, b, t), columns)


def test_z_includes_the_radius_of_the_potential():
    """The midpoint of b′ is 0."""
    terms = z_bound.z_bound(*operands())
    assert terms[Term.Z_RADIUS] > 1e-4


def test_a_wave_that_is_not_even_is_refused():
    with pytest.raises(NotProved, match="even"):
        replace(WAVE, problem=Problem.of(c="1.1", q=["0.45"], symmetry=["none"]))
