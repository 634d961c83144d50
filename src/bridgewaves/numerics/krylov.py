"""Grow an orthonormal basis, and solve a symmetric system, in plain floating point. No bound rests on either."""

from collections.abc import Callable

import numpy as np

from bridgewaves.balls.matrix import Numbers
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities

_STEPS = 800
_INDEPENDENT = 1e-6  # a column with a smaller share outside the others adds nothing to a basis


def beyond(basis: Numbers, columns: Numbers) -> Numbers:
    """An orthonormal basis of what some columns add to an orthonormal one."""
    sizes = np.linalg.norm(columns, axis=0)
    columns = columns[:, sizes > 0] / sizes[sizes > 0]
    for least in (_INDEPENDENT, 0.5):  # the second round removes the rounding errors of the first
        columns = columns - basis @ (basis.conj().T @ columns)
        squares, vectors = np.linalg.eigh(columns.conj().T @ columns)
        kept = squares > least**2
        columns = columns @ (vectors[:, kept] / np.sqrt(squares[kept]))
    return columns


def minres(operator: Callable[[Array], Array], right: Array, tolerance: float) -> Array:
    """Paige and Saunders' method. SciPy has it too, but takes longer to import than most searches take to run.

    It ends when ‖r‖ ≤ tolerance · ‖A‖ ‖x‖ for the residual r, or, near a singular A, ‖A r‖ ≤ tolerance · ‖A‖ ‖r‖.
    """
    size = np.linalg.norm(right) or 1.0
    x = earlier = direction = earlier_direction = np.zeros(right.shape)
    v, beta, residual, squares = right / size, 0.0, 1.0, 0.0
    cos, sin, earlier_cos, earlier_sin = 1.0, 0.0, 1.0, 0.0
    for _ in range(_STEPS):
        # A step of Lanczos adds the column (beta, alpha, following) to a tridiagonal matrix.
        z = operator(v) - beta * earlier
        alpha = np.vdot(v, z)
        z -= alpha * v
        following = np.sqrt(np.vdot(z, z))
        squares += beta * beta + alpha * alpha + following * following
        # The last two rotations turn it into (far, near, pivot, following), and a new one clears its end.
        far, near = earlier_sin * beta, cos * earlier_cos * beta + sin * alpha
        pivot = cos * alpha - sin * earlier_cos * beta
        if (diagonal := np.hypot(pivot, following)) == 0:
            break
        earlier_cos, earlier_sin, cos, sin = cos, sin, pivot / diagonal, following / diagonal
        earlier_direction, direction = direction, (v - near * direction - far * earlier_direction) / diagonal
        x, residual = x + cos * residual * direction, -sin * residual
        small = tolerance * np.sqrt(squares)
        if not (
            abs(residual) > small * np.sqrt(np.vdot(x, x))
            and np.hypot(pivot, earlier_cos * following) > small
        ):
            break
        earlier, v, beta = v, z / following, following
    return size * x


def solve_symmetric(
    operator: Callable[[Array], Array], stiffness: Array, right: Array, tolerance: float
) -> Array:
    """Solve operator(v) = right, for an operator on series that is symmetric in L², and like `stiffness`."""
    gamma = multiplicities(right.shape)
    inward = 1 / np.sqrt(gamma * stiffness)
    outward = gamma * inward
    return inward * minres(lambda y: outward * operator(inward * y), outward * right, tolerance)
