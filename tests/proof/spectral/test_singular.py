"""Lemmas S3 and P1: the bound on the least singular value, against dense matrices, with good and poor columns."""

from fractions import Fraction as F
from functools import cache

import numpy as np
import pytest
import scipy.linalg
from flint import arb
from proof.spectral.systems import COUPLED, FOLD, PULSE, TORI, approximation, basis, dense, on_torus, sech

from bridgewaves.balls.matrix import Matrix
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.border import Border
from bridgewaves.proof.spectral.linearization import CompactOperator
from bridgewaves.proof.spectral.multipliers import Multiplier
from bridgewaves.proof.spectral.singular import (
    LargeTail,
    least_singular_value,
    lemma_bound,
    product_norm,
    truncated,
)


@cache
def compact_part(name, top):
    """K̃ from a small block, the same as a dense matrix on a box that holds its images, and the rows of both."""
    u = on_torus(name, 2)
    cell, block = u.cell, (top,) * u.cell.dimension
    potential = truncated(u, Border(u), 1e-9, arb(1)).polynomials
    target, m, k = potential.image_box(block), cell.components, cell.unknown_parameters
    K = CompactOperator(potential, Multiplier.of_operator(cell, target).inverse(), block, target)
    points = 4 * max(target) + 2
    matrix = dense(u, target, points)[0]
    real = np.flatnonzero(abs(basis(target, cell.symmetry, points)).max(0) > 1e-9)
    order = [*(real[None] * m + np.arange(m)[:, None]).ravel(), *range(K.image_size - k, K.image_size)]
    whole = np.zeros((K.image_size, K.image_size))
    whole[np.ix_(order, order)] = matrix - np.eye(len(matrix))
    return K, whole, K.embedded(Matrix(np.eye(K.size))).mid


@pytest.mark.parametrize("name", TORI)
def test_the_compact_part_against_a_dense_matrix(name):
    K, whole, inclusion = compact_part(name, 2)
    identity = Matrix(np.eye(K.size))
    for found, true in ((K.times(identity), whole), (K.adjoint_times(identity), whole.T)):
        assert np.linalg.norm(found.mid - true @ inclusion) < 1e-8 and 0 < found.error < 1e-9
    assert 1 - 1e-9 < float(K.squared_norm()) / np.linalg.norm(whole @ inclusion) ** 2 < 1 + 1e-9


@pytest.mark.parametrize("name", ["line", "drifting"])
def test_the_error_of_columns_passes_to_their_images(name):
    K, whole, inclusion = compact_part(name, 2)
    unknown = Matrix(np.zeros((K.size, 1)), 1)
    assert K.times(unknown).error >= np.linalg.norm(whole @ inclusion, 2)
    assert K.adjoint_times(unknown).error >= np.linalg.norm(whole.T @ inclusion, 2)
    assert K.embedded(unknown).error >= 1


SPOILS = {
    "none": lambda Q, Z, noise: (Q, Z),
    "too few": lambda Q, Z, noise: (Q[:, :2], Z[:, :2]),
    "the first missing": lambda Q, Z, noise: (Q[:, 1:], Z[:, 1:]),
    "long": lambda Q, Z, noise: (1.05 * Q, 1.05 * Z),
    "much too long": lambda Q, Z, noise: (3 * Q, 0 * Z),
    "repeated": lambda Q, Z, noise: (Q[:, [0] * 9], Z[:, [0] * 9]),
    "noisy": lambda Q, Z, noise: (Q + noise / 300, Z),
    "unsolved": lambda Q, Z, noise: (Q, Q),
    "half solved": lambda Q, Z, noise: (Q, 0.9 * Z),
    "no solutions": lambda Q, Z, noise: (Q, 0 * Z),
}


@pytest.mark.parametrize("spoil", SPOILS)
@pytest.mark.parametrize("name", ["line", "odd", "drifting"])
def test_the_lemma_is_its_formula_and_no_columns_make_it_too_large(name, spoil):
    K, whole, inclusion = compact_part(name, 24)
    L, on_block = np.eye(len(whole)) + whole, whole @ inclusion
    tail = np.linalg.norm(whole - on_block @ inclusion.T, 2)
    Q = scipy.linalg.svd(on_block)[2][:24].T
    Z = np.linalg.solve(inclusion.T @ L.T @ inclusion, Q)
    Q, Z = SPOILS[spoil](Q, Z, np.random.default_rng(0).standard_normal(Q.shape))
    found = float(lemma_bound(K, K.squared_norm(), arb(tail), (Q, Z)))

    U, R = on_block @ Q, L.T @ inclusion @ Z - inclusion @ Q
    skew = np.linalg.norm(Q.T @ Q - np.eye(Q.shape[1]))
    if skew >= 1:
        assert found == 0
        return
    missed = np.sqrt(np.linalg.norm(on_block) ** 2 - (1 - skew) * np.linalg.norm(U) ** 2 + tail**2)
    formula = (1 - missed - np.linalg.norm(U @ R.T, 2)) / (1 + np.linalg.norm(U @ Z.T, 2))
    assert found < scipy.linalg.svdvals(L).min() and (spoil != "none" or found > 0)
    assert found <= 0 if formula <= 0 else 0.7 * formula - 0.01 < found <= formula * (1 + 1e-6)


def test_the_norm_of_a_thin_product():
    X, Y = np.random.default_rng(0).standard_normal((2, 30, 5))
    found = product_norm(Matrix(X.T @ X), Matrix(Y.T @ Y))
    assert 1 < float(found) / np.linalg.norm(X @ Y.T, 2) < 1.2


WAVES = {
    "coupled": lambda: COUPLED.patch(8, 30).u,
    "pulse": lambda: PULSE.patch(8, 30).u,
    "fold": lambda: FOLD.patch(8, 30).u,
    "scalar": lambda: approximation(
        Problem.of(equation="u'' - u + u^3", L=[8]), [lambda x: 2**0.5 * sech(x)], 30, "1.5"
    ),
    **{name: lambda name=name: on_torus(name, 3) for name in ("odd", "drifting")},
}


@pytest.mark.parametrize("name", WAVES)
def test_the_bound_against_the_dense_singular_value(name):
    u = WAVES[name]()
    true = scipy.linalg.svdvals(dense(u, (90,), 400)[0]).min()
    assert true / 8 < least_singular_value(u, (70,), F(true / 8)) < true
    # A bound that is out of reach makes the truncations coarse, and their errors count.
    assert least_singular_value(u, (70,), F(1)) < true


def test_the_bound_on_the_plane():
    u = on_torus("plane", 2)
    true = scipy.linalg.svdvals(dense(u, (12, 12), 40)[0]).min()
    assert true / 8 < least_singular_value(u, (10, 10), F(true / 8)) < true


def test_a_singular_linearization_gets_no_positive_bound():
    """At the fold, the equation without its extension has a kernel."""
    u = FOLD.patch(20, 110, FOLD.functions[:2], fold=None).u
    assert least_singular_value(u, (150,), F(1, 10**6)) < 1e-7


def test_a_block_that_leaves_much_outside_is_refused():
    with pytest.raises(LargeTail, match="a larger jac"):
        least_singular_value(WAVES["coupled"](), (4,), F(1, 100))
