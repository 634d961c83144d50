"""The self-test passes here, and notices each way in which a machine could leave the model."""

import numpy as np
import pytest

from bridgewaves.balls.selftest import self_test
from bridgewaves.runtime.errors import NotProved


def multiply_by(monkeypatch, maker, product):
    """Give the arrays that one numpy function makes a faulty matrix product."""

    class Faulty(np.ndarray):
        def __matmul__(self, other):
            return product(np.asarray(self), np.asarray(other))

    make = getattr(np, maker)
    monkeypatch.setattr(np, maker, lambda shape: make(shape).view(Faulty))


def flushed(x):
    return np.where(abs(x) < 2.0**-1022, 0, x)


def strassen(x, y):
    if y.ndim == 1:
        return x @ y
    (a, b), (c, d), (e, f), (g, h) = (np.hsplit(half, 2) for z in (x, y) for half in np.vsplit(z, 2))
    p, q, r, s = (a + d) @ (e + h), (c + d) @ e, a @ (f - h), d @ (g - e)
    t, u, v = (a + b) @ h, (c - a) @ (e + f), (b - d) @ (g + h)
    return np.block([[p + s - t + v, r + t], [q + s, p - q + r + u]])


def test_it_passes_here_and_through_a_faithful_stand_in(monkeypatch):
    self_test()
    multiply_by(monkeypatch, "ones", np.matmul)
    self_test()


def test_single_precision_is_noticed(monkeypatch):
    ones = np.ones
    monkeypatch.setattr(np, "ones", lambda shape: ones(shape, np.float32))
    with pytest.raises(NotProved, match="round to nearest in double precision"):
        self_test()


@pytest.mark.parametrize("target", [np.inf, -np.inf, 0])
def test_a_blas_that_rounds_in_one_direction_is_noticed(monkeypatch, target):
    def directed(x, y):
        if y.ndim == 1:
            return x @ y
        nearest = x @ y
        lost = x[:, 1:2] - (nearest - x[:, :1])  # exact, for the sums of two that the self-test forms
        return np.where(np.sign(lost) == np.sign(target - nearest), np.nextafter(nearest, target), nearest)

    multiply_by(monkeypatch, "ones", directed)
    with pytest.raises(NotProved, match="round to nearest"):
        self_test()


def test_a_blas_that_flushes_subnormals_to_zero_is_noticed(monkeypatch):
    multiply_by(monkeypatch, "ones", lambda x, y: flushed(x) @ y)
    with pytest.raises(NotProved, match="underflow gradually"):
        self_test()


def test_strassens_method_is_noticed(monkeypatch):
    x = np.arange(16.0).reshape(4, 4)
    assert (strassen(x, x.T) == x @ x.T).all()
    multiply_by(monkeypatch, "eye", strassen)
    with pytest.raises(NotProved, match="multiply matrices classically"):
        self_test()


@pytest.mark.parametrize(
    ("gram", "cause"),
    [
        (lambda a: np.nextafter(a.T @ a, np.inf), "round to nearest"),
        (lambda a: flushed(a).T @ a, "underflow gradually"),
        (lambda a: strassen(a.T, a) if np.count_nonzero(a[2:, :96]) else a.T @ a, "classically"),
    ],
)
def test_a_fault_of_syrk_alone_is_noticed(monkeypatch, gram, cause):
    multiply_by(monkeypatch, "hstack", lambda _, a: gram(a))
    with pytest.raises(NotProved, match=cause):
        self_test()


def test_a_fault_of_gemv_alone_is_noticed(monkeypatch):
    multiply_by(monkeypatch, "ones", lambda x, y: (x if y.ndim == 2 else flushed(x)) @ y)
    with pytest.raises(NotProved, match="underflow gradually"):
        self_test()


@pytest.mark.parametrize("sign", [1, -1])
def test_a_fault_for_one_sign_alone_is_noticed(monkeypatch, sign):
    def product(x, y):
        return np.nextafter(x @ y, 0) if x[0, 0] == sign else x @ y

    multiply_by(monkeypatch, "ones", product)
    with pytest.raises(NotProved, match="round to nearest"):
        self_test()


def test_a_fault_of_numpys_own_addition_is_noticed(monkeypatch):
    class Faulty(np.ndarray):
        def __add__(self, other):
            return np.nextafter(np.add(self, other), 0)

    ones = np.ones
    monkeypatch.setattr(np, "ones", lambda shape: ones(shape).view(Faulty))
    with pytest.raises(NotProved, match="round to nearest"):
        self_test()


def test_a_fault_that_only_the_left_factor_brings_out_is_noticed(monkeypatch):
    multiply_by(monkeypatch, "ones", lambda x, y: x @ y if x[0, 0] > 2.0**-299 else 0 * (x @ y))
    monkeypatch.setattr(np, "zeros_like", lambda x: np.zeros(x.shape))
    with pytest.raises(NotProved, match="classically"):
        self_test()


def by_three(product, x, z):
    """The product of a real and a complex array, as the method of three real products has it."""
    return product(x, z.real) + 1j * (product(x, z.real + z.imag) - product(x, z.real))


@pytest.mark.parametrize("axes", [(2, 2), (2, 1), (1, 1)], ids=["gemm", "gemv", "dot"])
def test_a_complex_product_by_three_real_ones_is_noticed(monkeypatch, axes):
    def product(x, y):
        return by_three(np.matmul, x, y) if np.iscomplexobj(y) and (x.ndim, y.ndim) == axes else x @ y

    multiply_by(monkeypatch, "eye", product)
    with pytest.raises(NotProved, match="complex matrices"):
        self_test()


def test_such_a_product_of_complex_numbers_is_noticed(monkeypatch):
    class Three(np.ndarray):
        def __mul__(self, other):
            plain = np.asarray(self)
            return by_three(np.multiply, plain, other) if np.iscomplexobj(other) else plain * other

    ones = np.ones
    monkeypatch.setattr(np, "ones", lambda shape: ones(shape).view(Three))
    with pytest.raises(NotProved, match="complex numbers"):
        self_test()
