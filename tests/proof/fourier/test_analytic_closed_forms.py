"""The ℓ¹ method for nonlinearities with poles and roots, on solutions that are known in closed form.

With w = 5/4 − cos x = |1 − exp(ix)/2|², w′² = −9/16 + 5w/2 − w². So a power of w solves an equation u″ = F(u), and its
Fourier coefficients are sums of binomial coefficients.
"""

from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.branch.piece import Piece, Sweep
from bridgewaves.proof.enclosures.space import difference, norm
from bridgewaves.proof.fourier.truncation import Truncation
from bridgewaves.proof.fourier.wave import Wave
from bridgewaves.proof.radii import conclude
from bridgewaves.runtime.errors import NotProved

FORCES = {
    Fraction(1, 3): "(9/(4 u^5) - 5/(2 u^2) - 2 u)/18",
    Fraction(2, 3): "(9/(8 u^2) + 5/(2 sqrt(u)) - 4 u)/9",
}
"""The F of u = w^p, for each p."""
MODES = 90
"""The coefficients beyond are below 1e-27."""


@cache
def solution(power):
    """The coefficients of w^p."""
    terms = [arb(1)]
    for k in range(2 * MODES):
        terms.append(terms[-1] * (k - to_arb(power)) / (2 * k + 2))
    return Ball.enclosing(sum(x * y for x, y in zip(terms[:MODES], terms[n:])) for n in range(MODES))


def truncation(gal, jac, alias, fft, nu_bar, nu=1):
    return Truncation(
        *((n,) for n in (gal, jac, alias, fft, 2 * jac + 30, 2 * jac + 30, jac + 8)), (nu_bar,), (nu,)
    )


def share_of_radius(power, centre, t, radii):
    distance = norm(difference(solution(power), centre), t.nu)
    assert distance < to_arb(radii.r_min), f"a false proof with {t}"
    return float(distance) / float(radii.r_min)


@pytest.mark.parametrize("power", FORCES, ids=str)
def test_every_proved_ball_holds_the_exact_solution(power):
    problem, random, shares = (
        Problem.of(equation=f"u'' = {FORCES[power]}", q=[1]),
        np.random.default_rng(0),
        [],
    )
    for _ in range(12):
        gal, jac, more = random.integers([12, 8, 30], [30, 30, 90]).tolist()
        nu_bar = Fraction(int(random.integers(125, 175)), 100)
        t = truncation(
            gal, jac, gal + more, gal + more + 20, nu_bar, Fraction(int(random.integers(20, 22)), 20)
        )
        a = solution(power).mid[: gal + 1] + 10 ** random.uniform(-9, -6) * np.eye(gal + 1)[1]
        try:
            radii = conclude(Wave(problem, a, t).bounds())
        except NotProved:
            continue
        shares.append(share_of_radius(power, Ball.exact(a), t, radii))
    assert len(shares) >= 3 and max(shares) > 0.7


def test_a_strip_that_reaches_the_branch_point_is_refused():
    """w vanishes where ν̄ = 2."""
    power = Fraction(2, 3)
    problem = Problem.of(equation=f"u'' = {FORCES[power]}", q=[1])
    with pytest.raises(NotProved, match="holomorphic"):
        Wave(problem, solution(power).mid[:31], truncation(30, 20, 80, 400, Fraction(5, 2))).bounds()


def test_a_piece_holds_the_exact_solution_at_its_end():
    """The other end comes from Newton's method."""
    power, top, end = Fraction(2, 3), 24, Fraction("1.00001")
    problem = Problem.of(equation=f"c^2 u'' = {FORCES[power]}", c=(1, end), q=[1])
    first, cell = solution(power).mid[: top + 1], problem.at(end)
    n, G = np.arange(top + 1), cell.nonlinearity
    synthesis = np.cos(np.outer(np.pi * (np.arange(64) + 0.5) / 64, n))
    analysis, synthesis = synthesis.T / 64, synthesis * np.where(n, 2, 1)
    symbol, last = sum(float(k) * n ** (2 * e) for (e,), k in cell.symbol.terms), first.copy()
    for _ in range(4):
        u = synthesis @ last
        jacobian = np.diag(symbol) + analysis * G.derivative.approximately(u) @ synthesis
        last -= np.linalg.solve(jacobian, symbol * last + analysis @ G.approximately(u))
    t = truncation(top, 20, 90, 110, Fraction(7, 5))
    piece = Piece(
        problem,
        np.column_stack([(last + first) / 2, (last - first) / 4]),
        t,
        Sweep(1, 9, 20, Fraction(30), 1),
    )
    assert share_of_radius(power, piece.at(Fraction(1)), t, conclude(piece.bounds())) > 0
