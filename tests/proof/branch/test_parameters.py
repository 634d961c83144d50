"""The bounds of a piece over a parameter other than c."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from proof.branch.test_piece import SWEEP, check_true_norms, series_at
from proof.scenes import LINE

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.branch.piece import Piece
from bridgewaves.proof.cover import check_cover
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.runtime.errors import NotProved

RANGES = [(1, "-0.05", "0.1"), (1, "-0.3", "-0.2"), (2, "-0.3", "0"), (3, "-0.4", "0.3")]


def piece_over(power, *ends):
    problem = Problem.of(
        equation=f"u'''' + c u + mu^{power} (u'' + u) + pi u^2", c=2, q=[1], set={"mu": ends}
    )
    a = np.random.default_rng(power).normal(size=(5, 3)) / 20 / 4.0 ** np.add.outer(range(5), range(3))
    return Piece(problem, a, LINE, SWEEP)


@pytest.mark.parametrize(("power", "low", "high"), RANGES)
def test_the_centre_and_the_linear_part_belong_to_the_same_value(power, low, high):
    piece, low, high = piece_over(power, low, high), Fraction(low), Fraction(high)
    mu = (2 * low + high) / 3
    share = (mu**power - low**power) / (high**power - low**power)
    a = piece.at(mu).mid
    assert a == pytest.approx(series_at(piece.coefficients, share), abs=1e-15)
    zero = Enclosure(Ball.exact(np.zeros((5, 4))), arb(0), (*LINE.nu_bar, SWEEP.nu_bar))
    expected = [(n**4 + 2 + float(mu) ** power * (1 - n * n)) * a[n] for n in range(5)]
    assert series_at(piece.residual(zero).near.mid, share) == pytest.approx(expected, abs=1e-14)


@pytest.mark.parametrize(("power", "low", "high"), RANGES)
def test_the_bounds_exceed_the_true_norms(power, low, high):
    piece = piece_over(power, low, high)
    assert check_true_norms(piece, lambda u: np.pi * u * u, lambda u: 2 * np.pi * u)[0] > 0


def test_the_range_is_that_of_mu_although_c_is_fixed():
    piece = piece_over(1, "-0.05", "0.1")
    with pytest.raises(NotProved, match="mu lies in the piece"):
        piece.at(Fraction(2))
    left = replace(piece, problem=piece.problem.at(Fraction("-0.05"), Fraction(0)))
    with pytest.raises(NotProved, match=r"mu = 0 is followed by 0\.1"):
        check_cover(piece.problem, [left.problem])
