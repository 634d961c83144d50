import numpy as np
import pytest
import scipy.linalg

from bridgewaves.numerics.eigen import lowest_eigenpairs


@pytest.mark.parametrize(("size", "unit"), [(300, 1), (300, 1j), (2, 1)])
def test_all_negative_eigenvalues_of_a_pencil_are_found_and_the_next(size, unit):
    random, stiffness = np.random.default_rng(0), 1 + np.arange(size)[:, None] ** 2 / 50
    columns = random.standard_normal((size, 14)) + unit * random.standard_normal((size, 14))
    A = np.diagflat(stiffness) - columns @ columns.conj().T / 10
    exact = scipy.linalg.eigvalsh(A, np.diagflat(stiffness))
    wanted = (exact < 0).sum() + 1
    values, vectors = lowest_eigenpairs(
        lambda x: A @ x,
        lambda x: stiffness * x,
        random.standard_normal((size, 20)) / stiffness,
        number=lambda values: (values < 0).sum() + 1,
        preconditioner=lambda _, residuals: residuals / stiffness,
        tolerance=lambda _: 1e-10,
    )
    assert wanted > 1 and values[:wanted] == pytest.approx(exact[:wanted], abs=1e-8)
    assert np.allclose(vectors.conj().T @ (stiffness * vectors), np.eye(len(values)))
