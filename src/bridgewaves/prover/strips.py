"""Choose the weights ν̄, and so the complex strip |Im z_i| ≤ log ν̄_i on which functions of ū are bounded.

If |f(ū)| has a mean of at most C on the edges of the strip, then the coefficients of f(ū) are at most C ν̄^−|n|. A wider
strip makes them fall faster, but makes C larger. The best strip is the one that needs the smallest mesh.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from math import prod
from typing import Generic, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from bridgewaves.balls.basis import NONE, Parity, modes, padded, sines
from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.coefficients import l1_terms, tail_norms
from bridgewaves.numerics.fast import complex_modes, fast_length
from bridgewaves.problem.exact import round_up
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.proof.enclosures.boxes import Box, Rates
from bridgewaves.runtime.memory import reserve

_MAX_LOG_C = 300
_WIDTHS = (0.05, 0.1, 0.16, 0.23, 0.31, 0.4, 0.5, 0.62)
"""The values of log ν̄ that are tried, as shares of the rate at which the coefficients of ū fall."""
_MANY_MODES = 10**4
"""With more modes, the two narrowest strips are never the best, and each costs a transform."""
_MOST_POINTS = 1 << 21
"""Beyond so many points, C is estimated from every second one along each axis."""
_ARRAYS = 9
"""The arrays of doubles that the estimate of C keeps on its mesh."""
_SPIKE_SHARE = {1: 1e-2, 2: 1e-2, 3: 1e-4, 4: 1e-4}
"""By the number of axes, the share of the largest value that is added to the mean: a spike may fall between points."""
Choice = TypeVar("Choice")


class Strip(Protocol):
    """A candidate for ν̄, with an estimate of its constant."""

    @property
    def nu_bar(self) -> Rates: ...

    def log_constant(self, mesh: Box | None) -> float:
        """Estimate the logarithm of the bound on C that a mesh will give; with None, that of C itself."""


@dataclass(frozen=True)
class Design(Generic[Choice]):
    """A method's choice of boxes for one strip, with its mesh and a measure of its cost."""

    choice: Choice
    mesh: Box
    cost: int


@np.errstate(all="ignore")
def cheapest(strips: Iterable[Strip], design: Callable[[Rates, float], Design[Choice]]) -> Choice | None:
    """Try wider and wider strips while that pays, and return the best choice. None means that C is always too large.

    `design` chooses the boxes from ν̄ and log C. The bound on C depends on the mesh in turn, so it is called twice. Of
    equally costly designs, as when the request fixes the mesh, that with the smaller error of aliasing is better.
    """
    best, best_rank = None, None
    for strip in strips:
        if not (log_c := strip.log_constant(None)) < _MAX_LOG_C:
            break
        first_mesh = design(strip.nu_bar, log_c).mesh
        if not (log_c := strip.log_constant(first_mesh)) < 2 * _MAX_LOG_C:
            break
        found = design(strip.nu_bar, log_c)
        log_aliasing = log_c - min(n * np.log(float(rate)) for n, rate in zip(found.mesh, strip.nu_bar))
        if best_rank and (found.cost, log_aliasing) >= best_rank:
            break
        best, best_rank = found.choice, (found.cost, log_aliasing)
    return best


def moduli(a: Array, parity: Parity) -> Array:
    """Return one coefficient for each wave number, as large as its sine and its cosine together."""
    for axis in (axis for axis, kind in enumerate(parity) if kind == NONE):
        a = abs(complex_modes(a.swapaxes(axis, -1))).swapaxes(axis, -1)
    return a


def candidates(a: Array, nu: Rates, given: Rates = ()) -> Iterator[Rates]:
    """Yield weights ν̄ > ν that suit the decay of the cosine series a, from narrow strips to wide ones.

    Those of the first axes may be `given`.
    """
    decay = [np.log(mass[0] / max(mass[-1], 1e-16 * mass[0]) + 2) / len(mass) for mass in tail_norms(a)]
    found = []
    for width in _WIDTHS[2:] if a.size > _MANY_MODES else _WIDTHS:
        excess = (round_up(Fraction(np.expm1(min(width * rate, 2))), 2) for rate in decay)
        nu_bar = tuple(round_up(x * (1 + y) - 1, 3) + 1 for x, y in zip(nu, excess, strict=True))
        found.append(given + nu_bar[len(given) :])
    return iter(dict.fromkeys(found))


def weighted_sizes(a: Array, weights: Rates) -> Array:
    """Return the terms of the norm of a cosine series in ℓ¹ with these weights."""
    powers = (float(weight) ** np.arange(size) for weight, size in zip(weights, a.shape))
    return l1_terms(a) * reduce(np.multiply.outer, powers)


@dataclass(frozen=True, eq=False)
class SampledStrip:
    """Estimates the constant C of G(ū) and G′(ū) from values of ū on an edge of the strip. `a` is the series of ū."""

    G: Nonlinearity
    a: Array
    nu_bar: Rates
    parity: Parity = ()

    def log_constant(self, mesh: Box | None) -> float:
        """The bound on C knows ū only up to the error of interpolating it on the mesh, so the values are widened."""
        error = self._interpolation_error(mesh) if mesh else 0
        z, size = self._values, np.zeros(self._values.shape)
        modulus = 1.5 * (abs(z) + error)  # the bound takes |Re z| + |Im z|
        for atom, coefficient in (*self.G.terms, *self.G.derivative.terms):
            rate, turn = float(atom.rate), float(atom.turn)
            exponent = rate * z.real + turn * abs(z.imag) + max(abs(rate), turn) * error
            size += abs(float(coefficient)) * modulus**atom.power * (np.exp(exponent) if rate or turn else 1)
        return float(np.log(size.mean() + _SPIKE_SHARE[size.ndim] * size.max()))

    def _interpolation_error(self, mesh: Box) -> float:
        """Return Σ h_i²/8 · sup |∂_i² ū| on the strip, for the steps h_i of the mesh."""
        terms = weighted_sizes(moduli(self.a, self.parity), self.nu_bar)
        numbers = np.indices(terms.shape, sparse=True)
        return float(sum((terms * (np.pi * n / steps) ** 2).sum() for n, steps in zip(numbers, mesh)) / 8)

    @cached_property
    def _values(self) -> NDArray[np.complex128]:
        """ū on a coarse mesh of one edge of the strip."""
        parity = padded(self.parity, self.a.ndim)
        numbers = list(map(modes, self.a.shape, parity))
        per_wave_number = 2 if prod(2 * n[-1] for n in numbers) <= _MOST_POINTS else 1
        lengths = [fast_length(per_wave_number * (n[-1] + 1)) for n in numbers]
        reserve(_ARRAYS * prod(lengths))
        values = self.a.astype(np.complex128)
        for axis, (rate, kind, length) in enumerate(zip(self.nu_bar, parity, lengths)):
            values = np.moveaxis(values, axis, 0)
            exponentials = np.zeros((length, *values.shape[1:]), np.complex128)
            are_sines = sines(len(values), kind)
            for is_sine in np.unique(are_sines):
                n = numbers[axis][are_sines == is_sine]
                part = values[are_sines == is_sine].T * (-1j if is_sine else 1)
                exponentials[n] += (part * float(rate) ** n).T
                exponentials[-n] += (part * float(rate) ** -n * (n > 0) * (-1 if is_sine else 1)).T
            values = np.moveaxis(np.fft.fft(exponentials, axis=0, out=exponentials), 0, axis)
        return values


@dataclass(frozen=True, eq=False)
class PowerSeriesStrip:
    """The constant of the method that sums the power series of exp: exp of the weighted norm of ū, on any mesh."""

    a: Array
    nu_bar: Rates

    def log_constant(self, mesh: Box | None) -> float:
        return float(weighted_sizes(self.a, self.nu_bar).sum())
