"""Choose the weights ν̄, and so the complex strip |Im z_i| ≤ log ν̄_i on which functions of ū are bounded.

If |f(ū)| has a mean of at most C on the edges of the strip, then the coefficients of f(ū) are at most C ν̄^−|n|. A wider
strip makes them fall faster, but makes C larger, and may reach a singularity of f. The best strip is the one that needs
the smallest mesh.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from math import inf, log, prod
from operator import lt
from typing import Generic, Protocol, TypeVar

import numpy as np

from bridgewaves.balls.basis import NONE, Parity, modes, padded, sines
from bridgewaves.balls.intervals import Interval, Rectangle
from bridgewaves.balls.matrix import Numbers
from bridgewaves.balls.rounding import Array, OutOfRange
from bridgewaves.numerics.coefficients import l1_terms, tail_norms
from bridgewaves.numerics.fast import complex_modes, fast_length
from bridgewaves.problem.exact import round_up
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.algebras import NotHolomorphic
from bridgewaves.proof.enclosures.boxes import Box, Rates
from bridgewaves.proof.enclosures.contour import mean_moduli
from bridgewaves.runtime.errors import NotProved
from bridgewaves.runtime.memory import reserve

_MAX_LOG_C = 300
_WIDTHS = (0.05, 0.1, 0.16, 0.23, 0.31, 0.4, 0.5, 0.62)
"""The values of log ν̄ that are tried, as shares of the rate at which the coefficients of ū fall."""
_NARROW_WIDTHS = (0.1, 0.05, 0.025, 0.012, 0.006, 0.003)
"""These are tried next, if even the first strip may hold a singularity."""
_MANY_MODES = 10**4
"""With more modes, the two narrowest strips are seldom the best, and each costs a transform."""
_MOST_POINTS = 1 << 21
"""Beyond so many points, ū is evaluated at every second one along each axis."""
_SAMPLE = 1 << 13
"""The functions are bounded at about so many of those points."""
_ARRAYS = 7
"""The arrays of doubles that are kept on those points."""
_SPIKE_SHARE = {1: 1e-2, 2: 1e-2, 3: 1e-4, 4: 1e-4}
"""By the number of axes, the share of the largest value that is added to the mean: a spike may fall between points."""
Choice = TypeVar("Choice")


@dataclass(frozen=True)
class StripTooWide:
    """The diagnosis, for either method, when the test of holomorphy fails with these weights."""

    nu_bar: Rates
    error: NotHolomorphic

    @property
    def cause(self) -> str:
        return str(self.error)


class Strip(Protocol):
    """A candidate for ν̄, with an estimate of its constant."""

    @property
    def nu_bar(self) -> Rates: ...

    def log_constant(self, mesh: Box | None) -> float:
        """Estimate the logarithm of the bound on C that a mesh will give; with None, that of C itself.

        Raises NotHolomorphic if the strip seems to hold a singularity.
        """


@dataclass(frozen=True)
class Design(Generic[Choice]):
    """A method's choice of boxes for one strip, with its mesh and a measure of its cost.

    `cheapest` compares strips by these, without knowing which method it serves.
    """

    choice: Choice
    mesh: Box
    cost: int


@dataclass(frozen=True, eq=False)
class Candidates:
    """The weights ν̄ > ν that suit the decay of a cosine series with these `moduli`.

    Those of the first axes may be `given`. If there is a `limit`, which has failed before, all are below it.
    """

    moduli: Array
    nu: Rates
    given: Rates = ()
    limit: Rates | None = None

    def usual(self) -> Iterator[Rates]:
        """Yield them from narrow strips to wide ones."""
        return self._of(_WIDTHS[2:] if self.moduli.size > _MANY_MODES else _WIDTHS)

    def narrow(self) -> Iterator[Rates]:
        """Yield ever narrower ones, for a wave so near to a singularity that the usual strips hold it."""
        return self._of(_NARROW_WIDTHS)

    def _of(self, widths: Iterable[float]) -> Iterator[Rates]:
        """Yield ν̄ for each width, a share of the rate of decay along each axis.

        They are short decimals, without repeats.
        """
        decay = [
            log(tail[0] / max(tail[-1], 1e-16 * tail[0]) + 2) / len(tail) for tail in tail_norms(self.moduli)
        ]
        found = []
        for width in widths:
            excess = (round_up(Fraction(np.expm1(min(width * rate, 2))), 2) for rate in decay)
            nu_bar = tuple(round_up(x * (1 + y) - 1, 3) + 1 for x, y in zip(self.nu, excess, strict=True))
            found.append(self.given + nu_bar[len(self.given) :])
        return (x for x in dict.fromkeys(found) if self.limit is None or all(map(lt, x, self.limit)))


def _ranked(
    strip: Strip, design: Callable[[Rates, float], Design[Choice]]
) -> tuple[tuple[int, float], Choice] | None:
    """Return the cost of a strip with the logarithm of its aliasing, and its choice; or None if C is too large.

    The bound on C depends on the mesh in turn, so the boxes are designed twice.
    """
    if not (log_c := strip.log_constant(None)) < _MAX_LOG_C:
        return None
    if not (log_c := strip.log_constant(design(strip.nu_bar, log_c).mesh)) < 2 * _MAX_LOG_C:
        return None
    found = design(strip.nu_bar, log_c)
    log_aliasing = log_c - min(n * log(rate) for n, rate in zip(found.mesh, strip.nu_bar))
    return (found.cost, log_aliasing), found.choice


@np.errstate(all="ignore")
def cheapest(
    candidates: Candidates,
    strip_of: Callable[[Rates], Strip],
    design: Callable[[Rates, float], Design[Choice]],
) -> Choice | None:
    """Try wider and wider strips while that pays, and return the best choice. None means that C is always too large.

    `design` chooses the boxes from ν̄ and log C. Of equally costly designs, as when the request fixes the mesh, that
    with less aliasing is better. Raises NotProved if no strip avoids the singularities of the nonlinearity.
    """
    best = None
    try:
        for nu_bar in candidates.usual():
            found = _ranked(strip_of(nu_bar), design)
            if not found or (best and found[0] >= best[0]):
                return best[1] if best else None
            best = found
    except NotHolomorphic:
        if candidates.given and not best:
            raise
    if best:
        return best[1]
    for nu_bar in candidates.narrow():
        try:
            if found := _ranked(strip_of(nu_bar), design):
                return found[1]
        except NotHolomorphic:
            continue
    raise NotProved(
        "the wave comes too near to a singularity of the nonlinearity: no strip about it avoids that"
    )


def moduli(a: Array, parity: Parity) -> Array:
    """Return one coefficient for each wave number, as large as its sine and its cosine together.

    The estimates of decay and of norms can then treat an axis without symmetry like one of cosines.
    """
    for axis in (axis for axis, kind in enumerate(parity) if kind == NONE):
        a = np.asarray(abs(complex_modes(a.swapaxes(axis, -1))), np.float64).swapaxes(axis, -1)
    return a


def weighted_sizes(a: Array, weights: Rates) -> Array:
    """Return the terms of the norm of a cosine series in ℓ¹ with these weights."""
    powers = (float(weight) ** np.arange(size) for weight, size in zip(weights, a.shape))
    return l1_terms(a) * reduce(np.multiply.outer, powers)


def _on_edge(a: Array, nu_bar: Rates, parity: Parity) -> Numbers:
    """Return the values of a series on a coarse mesh of one edge of the strip, in a row."""
    parity = padded(parity, a.ndim)
    numbers = list(map(modes, a.shape, parity))
    per_wave_number = 2 if prod(2 * n[-1] for n in numbers) <= _MOST_POINTS else 1
    lengths = [fast_length(per_wave_number * (n[-1] + 1)) for n in numbers]
    reserve(_ARRAYS * prod(lengths))
    values = a.astype(np.complex128)
    for axis, (rate, kind, length) in enumerate(zip(nu_bar, parity, lengths)):
        values = np.moveaxis(values, axis, 0)
        exponentials = np.zeros((length, *values.shape[1:]), np.complex128)
        are_sines = sines(len(values), kind)
        for is_sine in np.unique(are_sines):
            n = numbers[axis][are_sines == is_sine]
            part = values[are_sines == is_sine].T * (-1j if is_sine else 1)
            exponentials[n] += (part * float(rate) ** n).T
            exponentials[-n] += (part * float(rate) ** -n * (n > 0) * (-1 if is_sine else 1)).T
        values = np.moveaxis(np.fft.fft(exponentials, axis=0, out=exponentials), 0, axis)
    return values.ravel()


def enclosed_functions(cell: Problem) -> list[Nonlinearity]:
    """Return the functions of ū that a proof encloses: G and its first derivatives, at the values of the parameters.

    A strip must suit them all, so their constants C are estimated together.
    """
    m, k = cell.components, cell.unknown_parameters
    functions = [*cell.nonlinearities, *(G.partial(i) for G in cell.nonlinearities for i in range(m + k))]
    return [f.fixed(dict.fromkeys(range(m, m + k), 0)) if k else f for f in functions]


@dataclass(frozen=True, eq=False)
class SampledStrip:
    """Estimates the sum of the constants C of some functions of ū, by the proof's own bounds at a sample of points."""

    functions: Sequence[Nonlinearity]
    components: Sequence[Array]
    parity: Parity
    nu_bar: Rates

    def log_constant(self, mesh: Box | None) -> float:
        """Estimate log C, or return infinity if it overflows.

        The proof knows ū only up to the error of interpolating it on the mesh, so the values are widened by that.
        """
        errors = [self._interpolation_error(a, mesh) if mesh else 0.0 for a in self.components]

        def mean_modulus(values: Numbers) -> float:
            cells = [
                Rectangle(Interval(z.real - error, z.real + error), Interval(z.imag - error, z.imag + error))
                for z, error in zip(values, errors)
            ]
            return float(sum(mean_moduli(self.functions, [cells])))

        spread, extreme = self._samples
        if not np.isfinite(extreme).all():
            return inf
        try:
            largest = (
                mean_modulus(extreme) * extreme.shape[1] / 2
            )  # about two of these points are on the spike
            return float(np.log(mean_modulus(spread) + _SPIKE_SHARE[len(self.nu_bar)] * largest))
        except OutOfRange:
            return inf

    def _interpolation_error(self, a: Array, mesh: Box) -> float:
        """Return Σ h_i²/8 · sup |∂_i² a| on the strip, for the steps h_i of the mesh."""
        terms = weighted_sizes(moduli(a, self.parity), self.nu_bar)
        numbers = np.ix_(*map(np.arange, terms.shape))
        return float(sum((terms * (np.pi * n / steps) ** 2).sum() for n, steps in zip(numbers, mesh)) / 8)

    @cached_property
    def _samples(self) -> tuple[Numbers, Numbers]:
        """The components at points that are spread over an edge, and at those where one of them is extreme."""
        values = np.array([_on_edge(a, self.nu_bar, self.parity) for a in self.components])
        count = values.shape[1]
        spread = np.random.default_rng(0).choice(count, _SAMPLE) if count > _SAMPLE else np.arange(count)
        extreme = {i for x in (values.real, values.imag) for i in (*x.argmin(1), *x.argmax(1))}
        return values[:, spread], values[:, sorted(extreme)]


@dataclass(frozen=True, eq=False)
class PowerSeriesStrip:
    """The constant of the method that sums the power series of exp: exp of the weighted norm of ū, on any mesh."""

    a: Array
    nu_bar: Rates

    def log_constant(self, mesh: Box | None) -> float:
        return float(weighted_sizes(self.a, self.nu_bar).sum())
