"""Simple zeros of m functions of m variables, by Lemma Z of docs/using/equations.md, at Arb's working precision."""

from collections.abc import Sequence
from fractions import Fraction

from flint import arb, arb_mat

from bridgewaves.problem.analytic.evaluation import OutsideDomain, RealBalls
from bridgewaves.problem.exact import fraction_of, to_arb
from bridgewaves.problem.nonlinearity import Nonlinearity, evaluate_all

Interval = tuple[Fraction, Fraction]
Reaction = tuple[Nonlinearity, ...]
"""N: the terms without a derivative of each equation, as functions of the unknowns."""
_MAX_STEPS, _MAX_HALVINGS = 60, 30


def _values(N: Reaction, x: Sequence[arb]) -> arb_mat:
    """Enclose N(x), as a column."""
    return arb_mat(len(N), 1, evaluate_all(N, RealBalls(), x))


def _jacobian(N: Reaction, x: Sequence[arb]) -> arb_mat:
    """Enclose DN(x). Raises OutsideDomain unless N is analytic on the balls."""
    partials = [f.partial(k) for f in N for k in range(len(N))]
    return arb_mat(len(N), len(N), evaluate_all(partials, RealBalls(), x))


def _norm(matrix: arb_mat) -> arb:
    """Bound above the largest sum of the moduli in a row. The result is exact, or infinite."""
    sums = [sum(map(abs, row), arb(0)) for row in matrix.tolist()]
    return max(total.upper() for total in sums) if all(total.is_finite() for total in sums) else arb("inf")


def _inverse(N: Reaction, centre: Sequence[Fraction]) -> arb_mat:
    """Return the Y of the lemma: an exact matrix near the inverse of DN at a point. Raises if there is none."""
    return _jacobian(N, list(map(to_arb, centre))).mid().inv().mid()


def cube(centre: Sequence[Fraction], radius: Fraction) -> list[Interval]:
    """Return the box of all points within the radius of the centre, in the maximum norm."""
    return [(x - radius, x + radius) for x in centre]


def has_at_most_one_zero(N: Reaction, centre: Sequence[Fraction], box: Sequence[Interval]) -> bool:
    """Whether N is analytic on the box, and ‖I − Y DN‖ ≤ 1/2 on it. Then a zero in the box is its only one, and simple.

    Y is taken at `centre`, which may be any point.
    """
    balls = [to_arb(low).union(to_arb(high)) for low, high in box]
    identity = arb_mat([[int(j == k) for k in range(len(N))] for j in range(len(N))])
    try:
        return bool(2 * _norm(identity - _inverse(N, centre) * _jacobian(N, balls)) <= 1)
    except (ZeroDivisionError, OutsideDomain):
        return False


def has_one_zero(N: Reaction, centre: Sequence[Fraction], radius: Fraction) -> bool:
    """Whether a cube passes the test above, and ‖Y N(centre)‖ ≤ radius/2. Then it holds exactly one zero."""
    if not has_at_most_one_zero(N, centre, cube(centre, radius)):
        return False
    return bool(2 * _norm(_inverse(N, centre) * _values(N, list(map(to_arb, centre)))) <= to_arb(radius))


def proposed_zero(N: Reaction, start: Sequence[Fraction], bits: int) -> list[Fraction]:
    """Propose a zero to so many bits, by Newton's method with its steps halved until the residual falls.

    Raises ArithmeticError if it does not converge, and OutsideDomain if the start is not in the domain.
    """
    x = [to_arb(value).mid() for value in start]
    for _ in range(_MAX_STEPS):
        residual = _values(N, x).mid()
        step = _jacobian(N, x).mid().solve(residual).mid()
        if _norm(step) < (1 + max(map(abs, x))) * arb(2) ** -bits:
            return [fraction_of(xi - di) for xi, di in zip(x, step.entries())]
        for halvings in range(_MAX_HALVINGS):
            trial = [(xi - di / 2**halvings).mid() for xi, di in zip(x, step.entries())]
            try:
                if _norm(_values(N, trial)) < _norm(residual):
                    break
            except OutsideDomain:
                continue
        else:
            break
        x = trial
    raise ArithmeticError
