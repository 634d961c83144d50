"""Cases in which one entry, one radius or one check decides, for a wave and for a piece of a branch."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from ledger import assert_directed
from proof.scenes import LINE, Scene
from strategies import coarse, margin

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


@pytest.mark.parametrize(("module", "part"), [(wave, WAVE), (piece, PIECE)], ids=["wave", "piece"])
@pytest.mark.parametrize("check", ["self_test", "check_positive"])
def test_no_bound_comes_before_the_checks(monkeypatch, module, part, check):
    def refuse(*_):
        raise NotProved(check)

    monkeypatch.setattr(module, check, refuse)
    with pytest.raises(NotProved, match=check):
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


def test_lambda_must_be_positive_outside_the_block_beyond_doubt(monkeypatch):
    """The ball of the last λ is made to end at 0."""
    t = replace(LINE, cutoff=Fraction(2))
    block = np.arange(5) < 4
    doubtful = Ball(np.where(block, 1, 2.0**-1074), np.zeros(5))
    for module in (wave, inverse):
        monkeypatch.setattr(module, "eigenvalues", lambda *_: doubtful)
    with pytest.raises(NotProved, match="positive outside the block"):
        wave.check_positive(BRIDGE, t)
    with pytest.raises(NotProved, match="positive outside the block"):
        inverse.Inverse(block, np.eye(4), BRIDGE.symbol, t.nu).column_norms(t.jac)


def test_the_norm_of_a_column_allows_for_one_subtraction_and_for_the_sum():
    with coarse():
        assert inverse.weighted_norms(-np.ones(5), np.ones(5)) == pytest.approx(5 * margin(1, 5), rel=1e-12)


def test_near_columns_keep_the_radius_of_the_convolution(monkeypatch):
    monkeypatch.setattr(columns, "convolve", lambda *_: Ball.within(np.ones(13)))
    with coarse():
        assert columns.near_columns(np.ones(1), np.ones(1), LINE)[0] >= 1


def test_the_change_of_lambda_includes_its_radius():
    A = Scene(0).inverse(Scene(0).enclosure())
    assert (segment.Change(A, A).step((3,)) > 0).all()


def operands():
    """A and b′ for which the far columns do not matter."""
    scene = Scene(0)
    b = Enclosure(Ball.within(np.full(40, 1e-3)), arb(0), scene.t.nu_bar)
    return scene.inverse(b), b, scene.t


def test_the_terms_of_z_add_up_to_the_rounded_sum():
    A, b, t = operands()
    A = replace(A, columns=0 * A.columns)
    with coarse():
        terms = z_bound.z_bound(A, b, t)
    assert terms[Term.Z_BLOCK] >= 1
    parts = terms[Term.Z_BLOCK] + terms[Term.Z_OUTER] + terms[Term.Z_ROW_TAIL]
    assert float(total(terms) / parts) == pytest.approx(margin(4), rel=1e-9)


def test_a_join_rounds_the_gap_up(monkeypatch):
    monkeypatch.setattr(piece, "norm", lambda *_: arb(0.5, 0.1))
    pieces = [PIECE, replace(PIECE, problem=BRIDGE.at(Fraction(11, 10), Fraction(6, 5)))]
    with pytest.raises(NotProved, match="do not join"):
        piece.check_joins(pieces, Radii(*map(Fraction, (0, 0, "0.01", 2, "0.45", 1))))


@pytest.mark.parametrize("constant", [1e-3, 1e3], ids=["by decay", "by the norm"])
def test_either_bound_on_the_far_rows_rounds_up(constant):
    A, _, t = operands()
    b = Enclosure(Ball.exact(np.ones(40)), arb(constant), t.nu_bar)
    assert_directed(lambda: columns.row_tail(A, b, t), columns)


def test_the_cheap_bound_of_a_column_includes_the_radius_of_the_slope(monkeypatch):
    sizes = []
    monkeypatch.setattr(z_bound, "near_columns", lambda beta, b, t: sizes.append(b) or np.zeros(t.col[0] + 1))
    z_bound.z_bound(*operands())
    assert len(sizes) == 3 and all((b >= 1e-3).all() for b in sizes)


def test_a_wave_that_is_not_even_is_refused():
    with pytest.raises(NotProved, match="even"):
        replace(WAVE, problem=Problem.of(c="1.1", q=["0.45"], symmetry=["none"]))
