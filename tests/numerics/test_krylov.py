import numpy as np
import pytest

from bridgewaves.numerics.krylov import beyond, minres


def symmetric(eigenvalues):
    Q = np.linalg.qr(np.random.default_rng(0).standard_normal((len(eigenvalues),) * 2))[0]
    return Q * eigenvalues @ Q.T, Q


@pytest.mark.parametrize("scale", [1, 1e-100, 1e100])
def test_an_indefinite_system_is_solved(scale):
    A, _ = symmetric([-3, -0.01, 0.02, *np.linspace(0.5, 2, 57)])
    x = scale * np.random.default_rng(1).standard_normal((6, 10))
    found = minres(lambda v: (A @ v.ravel()).reshape(v.shape), (A @ x.ravel()).reshape(x.shape), 1e-13)
    assert abs(found - x).max() < 1e-9 * scale


def test_the_steps_are_as_many_as_the_distinct_eigenvalues():
    (A, _), steps = symmetric([-1, 1, 2] * 10), []
    x = minres(lambda v: steps.append(v) or A @ v, np.ones(30), 1e-10)
    assert len(steps) == 3 and np.allclose(A @ x, 1)


def test_a_singular_system_ends_at_its_least_residual():
    A, Q = symmetric([0, *np.linspace(1, 2, 29)])
    x = minres(lambda v: A @ v, Q.sum(1), 1e-6)
    assert np.allclose(Q.sum(1) - A @ x, Q[:, 0], atol=1e-4) and np.linalg.norm(x) < 100


def test_nothing_gives_nothing_and_a_nan_is_not_lost():
    assert not minres(lambda v: 2 * v, np.zeros(3), 1e-6).any()
    assert np.isnan(minres(lambda v: np.nan * v, np.ones(3), 1e-6)).all()


@pytest.mark.parametrize("unit", [1, 1j])
def test_a_basis_grows_by_what_is_new_alone(unit):
    _, Q = symmetric(np.ones(20))
    basis, new = Q[:, :5], Q[:, 5] + unit * Q[:, 6]
    columns = np.column_stack([Q[:, 0], 0 * new, 1e-30 * new, new + Q[:, 1], Q[:, 2] + 1e-5 * Q[:, 7]])
    whole = np.hstack([basis, beyond(basis, columns)])
    assert whole.shape == (20, 7) and abs(whole.conj().T @ whole - np.eye(7)).max() < 1e-14
    assert np.allclose(whole @ (whole.conj().T @ columns), columns, rtol=0, atol=1e-10)
