"""Dense matrices of 𝓛 + V by quadrature, without the package's, and small approximations that solve nothing."""

from fractions import Fraction
from functools import reduce
from itertools import product

import numpy as np
import scipy.fft
from flint import arb, arb_mat

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.block import Block, TorusOperator
from bridgewaves.proof.spectral.counts import squared

CLASSES = [parity for d in (1, 2, 3) for parity in product((0, 1), repeat=d)]


def gammas(shape):
    return reduce(np.multiply.outer, [np.minimum(np.arange(n), 1) + 1.0 for n in shape])


def series(f, length, size):
    """The cosine coefficients of an even function with this half period."""
    return scipy.fft.idct(f(np.linspace(0, length, 4 * size + 1)), 1)[:size]


def composed(f, a, shape):
    """The coefficients of f(ū) on a box."""
    values = scipy.fft.dctn(a, 1, [2 * max(n, m) for n, m in zip(shape, a.shape)])
    return scipy.fft.idctn(f(values), 1)[tuple(map(slice, shape))]


def times(a, b):
    """The coefficients of the product of two series."""
    a, b = (np.pad(x, [(n - 1, 0) for n in x.shape], "reflect") for x in (a, b))
    whole = np.zeros(np.add(a.shape, b.shape) - 1)
    for n in np.ndindex(a.shape):
        whole[tuple(map(slice, n, np.add(n, b.shape)))] += a[n] * b
    return whole[tuple(slice(n // 2, None) for n in whole.shape)]


def padded(a, shape):
    return np.pad(a, [(0, n - m) for n, m in zip(shape, a.shape)])


def at(a, tau):
    """Sum a Chebyshev series along the last axis."""
    return np.polynomial.chebyshev.chebval(float(tau), np.moveaxis(a * gammas(a.shape[-1:]), -1, 0))


def symbol_on(symbol, shape):
    s = np.meshgrid(*((np.arange(n) * float(q)) ** 2 for n, q in zip(shape, symbol.q)), indexing="ij")
    return sum(float(k) * reduce(np.multiply, map(pow, s, e)) for e, k in symbol.terms)


def product_matrix(v, shape, parity):
    """Multiplication by a series on the modes of a class in a box, in row-major order. In Arb if v is.

    The entries are integrals of trigonometric polynomials, for which the midpoint rule is exact.
    """
    exact, bases, waves = v.dtype == object, [], []
    pi, root = (arb.pi(), arb(2).sqrt()) if exact else (np.pi, np.sqrt(2))
    for count, size, odd in zip(v.shape, shape, parity):
        points = size + count // 2
        x = np.array([pi * (2 * j + 1) / (2 * points) for j in range(points)])
        bases.append([(np.sin if odd else np.cos)(n * x) * (root if n else 1) for n in range(odd, size)])
        waves.append(np.array([np.cos(m * x) * (2 if m else 1) for m in range(count)]))
    basis = reduce(np.kron, map(np.array, bases))
    values = reduce(lambda a, table: np.tensordot(a, table, (0, 0)), waves, v).ravel()
    left, right = basis * (values / len(values)), basis.T
    return np.array((arb_mat(left.tolist()) * arb_mat(right.tolist())).tolist()) if exact else left @ right


def class_modes(shape, parity):
    return np.array(list(product(*map(range, parity, shape))))


def dense(symbol, v, shape, parity):
    diagonal = symbol_on(symbol, shape)[tuple(class_modes(shape, parity).T)]
    return np.diag(diagonal) + product_matrix(v, shape, parity)


def operator(symbol, v, block):
    """𝓛 + V, with a lower bound on V from a mesh and the curvature of V."""
    mesh = [16 * n + 1 for n in v.shape]
    sag = sum((np.pi * n / (m - 1)) ** 2 / 8 for n, m in zip(np.indices(v.shape), mesh))
    floor = scipy.fft.dctn(v, 1, mesh).min() - (gammas(v.shape) * abs(v) * sag).sum() - 1e-12
    V, even = Ball.exact(v), (0,) * v.ndim
    return TorusOperator(symbol, V, squared(V, even, tuple(2 * n for n in block.box)), arb(floor), even)


def whole_box(*shape):
    return Block(np.ones(shape, bool))


def rough(c, shape, size=0.3, mesh=24):
    """A random series on a window of the bridge. A pair c gives a piece, and the last axis of the shape is for τ."""
    cell = Problem.of(c=c, L=[3, 2][: len(shape) - isinstance(c, tuple)])
    a = size * np.random.default_rng(1).uniform(-1, 1, shape) / 3.0 ** sum(np.indices(shape))
    d = len(shape)
    return Approximation(cell, a, Sampling((mesh - 1,) * d, (mesh,) * d, (Fraction(3),) * d))
