"""Every rounding of the spectral bounds is allowed for, and goes the safe way. tests/ledger.py has the two checks."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from ledger import accounted, assert_directed, settled

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.spectral import frame, residual, section, slabs, symbols
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.block import Block, TorusOperator
from bridgewaves.proof.spectral.counts import squared
from bridgewaves.proof.spectral.frame import Frame

CELL = Problem.of(c="1.1", q=["0.45", "0.3"])
LINE = Problem.of(c="1.1", q=["0.45"])
STRIP = Problem.of(c="1.1", L=["inf", 3])
A = np.array([[-0.3, 0.2], [0.1, 0.05], [0.03, -0.01]])
RATE = Fraction(1, 3)
NODES = [np.array([0, 0.3, 0.7, 1.1, 3.3]), np.array([0, 0.3, 1.7])]


def measures():
    return [symbols.measures(x[:-1], x[1:], q) for x, q in zip(NODES, STRIP.q)]


def wave(scale=1):
    return Approximation(LINE, scale * A[:, 0], Sampling((4,), (8,), (Fraction(11, 5),)), bits=4)


def test_the_ledger_of_the_slabs_and_the_profile():
    with accounted():
        across = slabs.slabs(Ball.exact(A), CELL, 0)
        across.weighted_norm(RATE, 0.3)
        wave().weighted_bounds(0, RATE)
        settled(across.sup, across.squares, *residual.residual_of(wave()).near)


def test_the_ledger_of_the_symbol():
    with accounted():
        floor = symbols.lower_bound_of(STRIP.symbol)
        floor.kappa(STRIP.q)
        settled(floor.cells, *measures())


def test_the_directions_of_the_symbol():
    def bounds():
        return [-symbols.cells_on(STRIP.symbol, NODES), *measures()]

    assert_directed(bounds, symbols)


@pytest.mark.parametrize("scale", [1, -1])
def test_the_directions_of_the_profile(scale):
    def bounds():
        u = wave(scale)
        profile, (low, high) = residual.residual_of(u), u.potential_range
        return [*profile.near, profile.far_square, -low, high, *u.weighted_bounds(0, RATE)]

    assert_directed(bounds, residual, slabs)


def small_section():
    V, modes = Ball.exact(A[:, 0]), Block(np.ones(5, bool))
    H = TorusOperator(LINE.symbol, V, squared(V, (NONE,), (8,)), arb(-1), (NONE,))
    return section.Section(H, modes, (NONE,), -0.1, 0.1)


def test_the_ledger_of_a_section():
    with accounted():
        whole = small_section()
        assert whole.squared_norm > 0
        settled(whole.by_class[(NONE,)].inverse_scale.rad)


def test_the_directions_of_a_section():
    assert_directed(lambda: [small_section().inverse_margin.mid, -small_section().excess], section)
    assert_directed(lambda: Frame(Block(np.ones(3, bool)), (0,), False).rounding, frame)
