"""Whenever a proof succeeds, however coarse, the solution that is known in closed form lies within its radius."""

from fractions import Fraction

import naive
import numpy as np
import pytest
from proof.elliptic import DUFFING, PENDULUM, Exact, pendulum_piece

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.branch.piece import Sweep
from bridgewaves.proof.fourier.truncation import Truncation
from bridgewaves.proof.fourier.wave import Wave
from bridgewaves.proof.radii import conclude
from bridgewaves.runtime.errors import NotProved


def between(rng, low, high):
    return Fraction(round(rng.uniform(low, high) * 1000), 1000)


def coarse_truncation(rng):
    def above(n, most):
        return n + int(rng.integers(most + 1))

    gal, jac = above(1, 12), above(1, 10)
    alias, tail = above(max(gal, jac), 14), above(jac, 6)
    boxes = gal, jac, alias, above(alias + 1, 10), above(tail, 12), above(jac, 8), tail
    nu = between(rng, 1, 1.4) if rng.random() < 0.8 else Fraction(1)
    cutoff = between(rng, 0, 40) if rng.random() < 0.3 else None
    return Truncation(*((n,) for n in boxes), (nu * between(rng, 1.2, 2.5),), (nu,), cutoff)


def perturbed(rng, a):
    """Move a few coefficients, by far less than the distance to any other solution."""
    return a + 10 ** rng.uniform(-9, -2) * rng.normal(size=a.shape) * (rng.random(a.shape) < 0.3)


def proved(candidate):
    try:
        return conclude(candidate.bounds())
    except NotProved:
        return None


def share_of_radius(exact, centre, t, radii):
    distance, radius = exact.distance(centre, *t.nu), naive.real(radii.r_min)
    assert distance <= radius, f"a false proof with {t}: the solution is {distance} away, not within {radius}"
    return float(distance / radius)


@pytest.mark.parametrize(("equation", "force"), [(PENDULUM, np.sin), (DUFFING, lambda u: u - u**3)])
def test_the_closed_forms_solve_their_equations(equation, force):
    a, n = Exact(equation, Fraction(3, 5)).rounded(80), np.arange(81)
    waves = 2 * np.cos(np.outer(np.linspace(0, np.pi, 17), n))
    assert a[1] > 0.1
    assert waves @ ((0.6 * n) ** 2 * a) == pytest.approx(force(waves @ a), abs=1e-13)


@pytest.mark.parametrize("equation", [PENDULUM, DUFFING])
def test_every_proved_ball_holds_the_exact_solution(equation):
    rng, shares = np.random.default_rng(1), []
    periods, attempts = 30, 8
    for _ in range(periods):
        q = between(rng, 0.55, 0.97)
        problem, exact = Problem.of(equation=equation, q=[q]), Exact(equation, q)
        for _ in range(attempts):
            t = coarse_truncation(rng)
            a = perturbed(rng, exact.rounded(*t.gal))
            if radii := proved(Wave(problem, a, t)):
                shares.append(share_of_radius(exact, Ball.exact(a), t, radii))
    assert 0.2 < len(shares) / (periods * attempts) < 0.8
    assert max(shares) > 0.9  # so a radius that is a tenth too small would be noticed


def test_every_proved_piece_holds_the_pendulums_branch():
    rng, shares, attempts = np.random.default_rng(2), [], 80
    for _ in range(attempts):
        q, low, t = between(rng, 0.7, 0.8), between(rng, 0.95, 1.1), coarse_truncation(rng)
        width, degree = between(rng, 0.002, 0.06), int(rng.integers(5))
        alias = degree + int(rng.integers(3, 9))
        sweep = Sweep(
            degree, alias, alias + int(rng.integers(1, 5)), between(rng, 3, 9), int(rng.integers(1, 4))
        )
        piece = pendulum_piece(q, (low, low + width), t, sweep)
        piece.coefficients[:] = perturbed(rng, piece.coefficients)
        if radii := proved(piece):
            speeds = [low + width * share for share in (0, 1, between(rng, 0, 1), between(rng, 0, 1))]
            shares.append(max(share_of_radius(Exact(PENDULUM, c * q), piece.at(c), t, radii) for c in speeds))
    assert 0.2 < len(shares) / attempts < 0.8
    assert max(shares) > 0.5
