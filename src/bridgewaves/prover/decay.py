"""Foresee the constant C, for candidates ν̄ suggested by the decay of ā."""

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce

import numpy as np

from bridgewaves.balls.basis import NONE, Parity, modes, padded, sines
from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.fast import complex_modes, fast_length
from bridgewaves.numerics.series import outer_masses, sizes
from bridgewaves.problem.exact import round_up
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.proof.enclosures.boxes import Box, Rates
from bridgewaves.runtime.memory import reserve

MAX_LOG_C = 300
_ARRAYS = 9  # of doubles, on the mesh of the estimate
_SHARES = (0.05, 0.1, 0.16, 0.23, 0.31, 0.4, 0.5, 0.62)  # of the rate at which ā decays


def moduli(a: Array, parity: Parity) -> Array:
    """One coefficient for each wave number, as large as its sine and cosine together."""
    for axis in (axis for axis, kind in enumerate(parity) if kind == NONE):
        a = abs(complex_modes(a.swapaxes(axis, -1))).swapaxes(axis, -1)
    return a


def candidates(a: Array, nu: Rates) -> Iterator[Rates]:
    """Weights ν̄ > ν, from timid to bold."""
    rates = [np.log(mass[0] / max(mass[-1], 1e-16 * mass[0]) + 2) / len(mass) for mass in outer_masses(a)]
    for share in _SHARES:
        excess = (Fraction(np.expm1(min(share * rate, 2))) for rate in rates)
        yield tuple(round_up(x * (1 + round_up(y, 2)) - 1, 3) + 1 for x, y in zip(nu, excess, strict=True))


def _growth(a: Array, rates: Rates) -> Array:
    return reduce(np.multiply.outer, (float(rate) ** np.arange(size) for rate, size in zip(rates, a.shape)))


def weighted_sizes(a: Array, rates: Rates) -> Array:
    return sizes(a) * _growth(a, rates)


def bending(a: Array, nu_bar: Rates, mesh: Box) -> float:
    """The interpolation error that the bound on C adds to ū on this mesh."""
    terms = weighted_sizes(a, nu_bar)
    return float(sum((terms * (np.pi * n / m) ** 2).sum() for n, m in zip(np.indices(a.shape), mesh)) / 8)


def log_constant(G: Nonlinearity, a: Array, nu_bar: Rates, parity: Parity = ()) -> float:
    """Estimate log C on a coarse mesh, generously, since a narrow spike may fall between its points."""
    reserve(_ARRAYS * 2**a.ndim * a.size)
    values = a.astype(np.complex128)
    for axis, (rate, kind) in enumerate(zip(nu_bar, padded(parity, a.ndim))):
        values, numbers = np.moveaxis(values, axis, 0), modes(a.shape[axis], kind)
        spread = np.zeros((fast_length(2 * numbers[-1] + 2), *values.shape[1:]), np.complex128)
        for is_sine in np.unique(odd := sines(numbers.size, kind)):
            n, part = numbers[odd == is_sine], values[odd == is_sine].T * (-1j if is_sine else 1)
            spread[n] += (part * float(rate) ** n).T
            spread[-n] += (part * float(rate) ** -n * (n > 0) * (-1 if is_sine else 1)).T
        values = np.moveaxis(np.fft.fft(spread, axis=0, out=spread), 0, axis)
    size = np.zeros(values.shape)
    for atom, k in (*G.terms, *G.derivative.terms):
        exponent = float(atom.rate) * values.real + float(atom.turn) * abs(values.imag)
        size += abs(float(k)) * (1.5 * abs(values)) ** atom.power * np.exp(exponent)
    return float(np.log(size.mean() + size.max() / 100))
