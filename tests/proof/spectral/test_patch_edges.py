"""Theorem A's constants, put together from made-up parts so that each one shows."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.spectral import patch as module
from bridgewaves.proof.spectral import solution
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.spectral.patch import SLACK, Patch, SmallWindow
from bridgewaves.runtime.errors import NotProved

ONE = Fraction(1)
LINE, CELL = Problem.of(c=1, L=["inf"]), Problem.of(c=1, L=[4])
U = Approximation(CELL, np.array([0.1, 0.05]), Sampling((3,), (4,), (Fraction(2),)))
PATCH = Patch(LINE, U, (ONE / 4,), (3,), Fraction(9), ONE)


def test_the_limits_of_a_patch():
    replace(PATCH, rates=(Fraction(10**7),))
    with pytest.raises(NotProved, match="dimension of q"):
        replace(PATCH, rates=(ONE, ONE), jac=(3, 3))


def estimates(monkeypatch, share):
    """S = 1, σ = 2, Γ = 1, and the weights of V and Π are 1 and 3. So β₀ = 4, P = 7, and δ = share · P."""
    count = SimpleNamespace(count=lambda _: Count(5, 5))
    stand_ins = {
        "self_test": lambda: None,
        "lower_bound_of": lambda x: SimpleNamespace(least=arb(x), kappa=lambda _: arb(10 * x)),
        "residual_of": lambda _: SimpleNamespace(sup=None, norm=None),
        "image_bound": lambda axes, P: share(P[0]),
        "Spectrum": SimpleNamespace(of=lambda *_, **__: count),
    }
    for name, value in stand_ins.items():
        monkeypatch.setattr(module, name, value)
    fixed = SimpleNamespace(strength=lambda _: arb(2), weighted=lambda *_: arb(3), lift=lambda _: [])
    patch = SimpleNamespace(
        check_hypotheses=lambda: [SimpleNamespace(index=0, rate=ONE)],
        u=SimpleNamespace(
            potential_bound=1.0, slice=fixed, weighted_bounds=lambda *_: (arb(1), arb(0)), symmetry=()
        ),
        problem=SimpleNamespace(symbols=(1, 2), q=(), free=(0,)),
        block=PATCH.block,
        gap=ONE,
        segments=1,
    )
    return Patch.estimates.func(patch)


def test_the_estimates_with_a_slice_and_two_symbols(monkeypatch):
    e = estimates(monkeypatch, lambda P: P / 32)
    assert (e.P, e.S, e.beta, e.least, e.kappa, e.count) == ([7], 3, 39, 1, 20, (5, 6))


def test_beta_0_delta_may_not_be_one(monkeypatch):
    with pytest.raises(SmallWindow):
        estimates(monkeypatch, lambda P: P / 28)


def test_the_bounds_are_taken_at_the_upper_ends_of_their_balls(monkeypatch):
    top = {"Y": 0.001234567, "Q": 1.234567, "kappa": 0.2345678, "zeta": 0.00345678, "edge": 0.00456789}
    monkeypatch.setattr(Patch, "bounds", lambda *_: {name: [arb(0.75 * x, x / 4)] for name, x in top.items()})
    radii = PATCH.conclude()
    assert all(getattr(radii, name) >= top[name] * (1 + SLACK) for name in ("Y", "Q", "kappa", "zeta"))
    with pytest.raises(NotProved, match="the stated Y"):
        PATCH.confirm(replace(radii, Y=radii.Y * 9 / 10))


def test_a_value_beyond_the_window_takes_the_upper_end_of_its_tail():
    radii = SimpleNamespace(edge=(Fraction(2),), kappa=ONE, r=Fraction(0))
    assert solution.value(PATCH, radii, U.series, [arb(8, 4)]).contains(1)


def test_a_value_in_the_window_takes_the_upper_end_of_its_error(monkeypatch):
    monkeypatch.setattr(solution, "_error", lambda *_: arb(2, 1))
    whole = solution.WholeSolution.of([PATCH], SimpleNamespace(r_min=Fraction(9), of_piece=lambda _: None))
    assert whole.values({0: Fraction(0)})[1] >= 3.2


def test_the_values_of_all_pieces_are_enclosed(monkeypatch):
    ends = iter([(1, 2), (3, 4)])
    monkeypatch.setattr(solution.WholeSolution, "_on", lambda *_: next(ends))
    assert solution.WholeSolution([Ball.exact(0.0)], ONE, [PATCH, PATCH], None).values({}) == (1, 4)
