"""Random data and exact references for the tests of the ball arithmetic and of the lemmas."""

from fractions import Fraction
from itertools import product
from math import prod
from unittest import mock

import numpy as np
import pytest
from hypothesis import strategies as st

from bridgewaves.balls import rounding
from bridgewaves.balls.ball import Ball
from bridgewaves.problem.problem import Problem

U = Fraction(1, 2**53)
COARSE = 2.0**-12
generators = st.integers(0, 2**32).map(np.random.default_rng)
each_dimension = pytest.mark.parametrize("d", [1, 2, 3])
EXPRESSIONS = ["exp(u) - 1", "u^3 - u^2/2 + 1", "sin(2u) + u^2 cos(u)", "u exp(-u/2) sin(u) - 3 cosh(u) + u"]
nonlinearities = st.sampled_from(EXPRESSIONS).map(
    lambda text: Problem.of(equation=f"D1^4 u + {text}", q=[1]).nonlinearity
)


def box(random, d, low=1, high=4):
    return tuple(random.integers(low, high + 1, d).tolist())


def rates(random, d, low=1.1, high=1.6):
    return tuple(Fraction(f"{x:.2f}") for x in random.uniform(low, high, d))


def series(random, top, size=1.0):
    """Coefficients on a box that decay, with ℓ¹ norm about `size`."""
    shape = np.add(top, 1)
    return size * random.standard_normal(shape) * 0.4 ** np.indices(shape).sum(0) / 1.7 ** len(top)


def fractions(x):
    return np.vectorize(Fraction, otypes=[object])(x)


def member(random, ball):
    """An exact array at a corner of the ball."""
    return fractions(ball.mid) + fractions(ball.rad) * random.choice([-1, 1], ball.shape).astype(object)


def assert_contains(ball: Ball, exact):
    assert np.all(abs(fractions(ball.mid) - exact) <= fractions(ball.rad))


def assert_formula(bound, formula):
    """A computed bound is at least its documented formula, and hardly more."""
    bound = fractions(bound)
    assert np.all(bound >= formula)
    assert np.all(bound <= formula * (1 + Fraction(1, 10**9)) + Fraction(1, 2**400))


def coarse():
    """Make `up` and `gamma` allow for roundings of the size COARSE, so that each one shows in a result."""
    return mock.patch.object(rounding, "UNIT", COARSE)


def margin(*counts):
    """The factor that calls of `up` with these counts apply within `coarse`."""
    return prod(1 + 2 * (n + 2) * COARSE for n in counts)


def signed(top):
    """All indices of Z^d whose modulus is in the box."""
    return product(*(range(-n, n + 1) for n in top))


def direct_convolution(x, y, top):
    result = np.zeros(np.add(top, 1), dtype=x.dtype)
    for n in np.ndindex(result.shape):
        for m in signed(np.subtract(x.shape, 1)):
            if all((other := abs(np.subtract(n, m))) < y.shape):
                result[n] += x[tuple(np.abs(m))] * y[tuple(other)]
    return result


def on_torus(a, mesh, rho=None):
    """The values of the series at x = π k / mesh − i rho for all k < 2 mesh, from its exponential form."""
    for axis, m in enumerate(mesh):
        n = np.arange(1 - len(a), len(a))
        x = np.pi * np.arange(2 * m) / m - 1j * (0 if rho is None else rho[axis])
        a = np.tensordot(a[abs(n)], np.exp(1j * np.outer(n, x)), (0, 0))
    return a


def apply_complex(f, z):
    return sum(
        float(k) * z**t.power * np.exp(float(t.rate) * z) * (np.sin if t.sine else np.cos)(float(t.turn) * z)
        for t, k in f.exponential_sum
    )


def true_coefficients(f, a):
    """The coefficients of f(u), to about 1e-14, from a fine FFT."""
    m = (96, 48, 24)[a.ndim - 1]
    spectrum = np.fft.fftn(apply_complex(f, on_torus(a, [m] * a.ndim))).real / (2 * m) ** a.ndim
    return spectrum[(slice(m * 3 // 4),) * a.ndim]


def float_weights(nu, shape):
    indices = np.indices(shape)
    return np.prod([np.where(n, 2, 1) * float(x) ** n for x, n in zip(nu, indices)], axis=0)
