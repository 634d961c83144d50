import numpy as np
import pytest

from bridgewaves import Problem
from bridgewaves.numerics.matrix_symbols import ModeMatrices
from bridgewaves.numerics.series import Series

CELL = Problem.of(equation="Laplacian u + u_x + v_y + v^2; Laplacian v + u^2", unknowns="u v", L=[3, 5])
A = np.random.default_rng(0).standard_normal((2, 5, 7))


def test_odd_and_mixed_derivatives_agree_with_differences():
    operator = ModeMatrices.of({(0, 1, (1, 0)): 2, (0, 0, (0, 2)): 3, (1, 0, (1, 1)): -1}, CELL, (5, 7))
    h, wave, image = 1e-4, Series(A, CELL), Series(operator(A), CELL)
    x, y = 0.7 + h * np.arange(-1, 2), -1.1 + h * np.arange(-1, 2)
    u, v = (wave.component(j).values([x, y]) for j in (0, 1))
    first = (v[2, 1] - v[0, 1]) / h + 3 * (u[1, 2] - 2 * u[1, 1] + u[1, 0]) / h**2
    second = -(u[2, 2] - u[0, 2] - u[2, 0] + u[0, 0]) / (4 * h**2)
    assert [image.component(j).values([x, y])[1, 1] for j in (0, 1)] == pytest.approx(
        [first, second], rel=1e-5
    )


def test_the_inverse_spares_only_the_singular_modes():
    operator = ModeMatrices.of(CELL.operator.at_centre, CELL, (5, 7))
    back = operator.nearly_inverted(operator.diagonal_moduli + 1, 1e-4)(operator(A))
    expected = A.copy()
    expected[:, 0, 0] = 0  # the operator has only derivatives
    assert back == pytest.approx(expected)
