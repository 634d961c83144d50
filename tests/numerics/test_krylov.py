import numpy as np
import pytest

from bridgewaves.balls.transform import multiplicities
from bridgewaves.numerics.krylov import orthonormal_extension, solve_general, solve_symmetric


def symmetric(eigenvalues):
    Q = np.linalg.qr(np.random.default_rng(0).standard_normal((len(eigenvalues),) * 2))[0]
    return Q * eigenvalues @ Q.T, Q


def minres(A, right, tolerance):
    """On series of one axis, whose first coefficient counts half as much as the others in L²."""
    roots = np.sqrt(multiplicities(right.shape))
    return roots * solve_symmetric(
        lambda a: A @ (roots * a) / roots, np.ones(len(A)), right / roots, tolerance
    )


@pytest.mark.parametrize("scale", [1, 1e-100, 1e100])
def test_an_indefinite_system_is_solved(scale):
    A, _ = symmetric([-3, -0.01, 0.02, *np.linspace(0.5, 2, 57)])
    x = scale * np.random.default_rng(1).standard_normal(60)
    assert abs(minres(A, A @ x, 1e-13) - x).max() < 1e-9 * scale


def test_a_singular_system_ends_at_its_least_residual():
    A, Q = symmetric([0, *np.linspace(1, 2, 29)])
    x = minres(A, Q.sum(1), 1e-6)
    assert np.allclose(Q.sum(1) - A @ x, Q[:, 0], atol=1e-4) and np.linalg.norm(x) < 100


def test_a_system_without_symmetry_is_solved_for_an_array_of_any_shape():
    random = np.random.default_rng(0)
    A, x = np.eye(60) + random.standard_normal((60, 5)) @ random.standard_normal((5, 60)), np.ones((6, 10))
    found = solve_general(lambda v: (A @ v.ravel()).reshape(v.shape), A.sum(1).reshape(x.shape), 1e-12)
    assert found == pytest.approx(x, abs=1e-9)


def test_nothing_gives_nothing_and_a_nan_is_not_lost():
    assert not minres(2 * np.eye(3), np.zeros(3), 1e-6).any()
    assert np.isnan(minres(np.eye(3), np.array([1, np.nan, 1]), 1e-6)).all()


@pytest.mark.parametrize("unit", [1, 1j])
def test_a_basis_grows_by_what_is_new_alone(unit):
    _, Q = symmetric(np.ones(20))
    basis, new = Q[:, :5], Q[:, 5] + unit * Q[:, 6]
    columns = np.column_stack([Q[:, 0], 0 * new, 1e-30 * new, new + Q[:, 1], Q[:, 2] + 1e-5 * Q[:, 7]])
    whole = np.hstack([basis, orthonormal_extension(basis, columns)])
    assert whole.shape == (20, 7) and abs(whole.conj().T @ whole - np.eye(7)).max() < 1e-14
    assert np.allclose(whole @ (whole.conj().T @ columns), columns, rtol=0, atol=1e-10)
