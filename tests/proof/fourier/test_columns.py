import naive
import pytest
from proof.scenes import Scene

from bridgewaves.proof.fourier.columns import (
    differences,
    far_columns,
    mu_hat,
    near_columns,
    product_norm,
    row_tail,
)

pytestmark = pytest.mark.parametrize("seed", range(9))


def operands(seed):
    scene = Scene(seed)
    A, b = scene.inverse(scene.enclosure()), scene.enclosure()
    return A, b, naive.Operator(A), naive.Sequence(b, A.nu), scene.t


def test_near_columns(seed):
    A, b, plain_A, plain_b, t = operands(seed)
    fast = near_columns(A.column_norms(t.row), b.on(differences(t.row, t)).magnitude(), t)
    for k in naive.modes(t.col):
        naive.assert_tight(fast[k], naive.cheap_column(plain_A, plain_b.size, naive.modes(t.row), k, t))


def test_row_tail(seed):
    A, b, plain_A, plain_b, t = operands(seed)
    fast = row_tail(A, b, t)
    for k in naive.modes(t.col):
        naive.assert_tight(fast[k], naive.row_tail(plain_A, plain_b, k, t))


def test_mu_hat(seed):
    t = Scene(seed).t
    fast = mu_hat(t.tail, t)
    for n in naive.modes(t.tail):
        naive.assert_tight(fast[n], naive.mu_hat(n, t))


def test_far_columns(seed):
    A, b, plain_A, plain_b, t = operands(seed)
    naive.assert_terms_tight(far_columns(A, b, t), naive.far_terms(plain_A, plain_b, t))


def test_product_norm(seed):
    A, b, plain_A, plain_b, t = operands(seed)
    naive.assert_tight(product_norm(A, b, t), naive.product_norm(plain_A, plain_b, t))
