"""The approximation ū, and what is known of it and of G(ū) and V = G′(ū) on the window (Lemmas 5 and 6)."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache, reduce

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import ODD, Parity, box_in, shape_in, spread
from bridgewaves.balls.rounding import Array, exact, lower, rigorous, up, upper
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.aliasing import enclose
from bridgewaves.proof.enclosures.boxes import Box, Sampling, within
from bridgewaves.proof.enclosures.chebyshev import derivative_bound, times_symbol
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.linear import eigenvalues, lambda_min
from bridgewaves.proof.enclosures.space import geometric_tail
from bridgewaves.proof.properties.extrema import Point, least
from bridgewaves.proof.spectral.series import l1, mean_square, volume
from bridgewaves.proof.spectral.slabs import Slabs, slabs
from bridgewaves.proof.spectral.slice import Slice
from bridgewaves.runtime.errors import require

_CELLS, _COARSE = 128, 12


def range_on(f: Nonlinearity, low: Fraction, high: Fraction) -> tuple[float, float]:
    """Bound f below and above on an interval."""
    start, step = to_arb(low), to_arb((high - low) / _CELLS)
    values = [f((start + k * step).union(start + (k + 1) * step)) for k in range(_CELLS)]
    return min(map(lower, values)), max(map(upper, values))


@dataclass(frozen=True, eq=False)
class Approximation:
    """A series on the box of the periodic problem `cell`, in its class. On a branch it has a last axis for τ."""

    cell: Problem
    coefficients: Array
    sampling: Sampling
    bits: int = 30
    """How sharply the extremes of a single wave are bounded."""

    def __post_init__(self) -> None:
        a, d = self.coefficients, self.cell.dimension
        axes = d + 1 if self.cell.is_branch else d
        require(a.ndim == len(self.sampling.alias) == axes, "that all boxes have one dimension")
        box = self.box[:d]
        require(a.shape[:d] == shape_in(box, self.symmetry), "that the coefficients fill a box")
        require(within((*box, *a.shape[d:]), self.sampling.alias), "gal <= alias and degree < alias")
        require(
            not any(a.take(0, axis).any() for axis, kind in enumerate(self.symmetry) if kind == ODD),
            "that the coefficients with n = 0 along an odd axis are 0",
        )
        require(bool(np.isfinite(a).all()), "that the coefficients are finite")

    @property
    def symmetry(self) -> Parity:
        return self.cell.symmetry

    @property
    def box(self) -> Box:
        """The largest wave numbers; on a branch, the degree in τ follows them."""
        return box_in(self.coefficients.shape, self.symmetry)

    @property
    def series(self) -> Ball:
        return Ball.exact(self.coefficients)

    @cached_property
    @rigorous()
    def extremes(self) -> list[tuple[Fraction, Point]]:
        """Lower bounds on ū and on −ū, each with a point where it is nearly attained."""
        bits = _COARSE if self.cell.is_branch else self.bits
        return [least(a, bits, self.symmetry) for a in (self.series, -self.series)]

    def range_of(self, f: Nonlinearity, distance: Fraction = Fraction(0)) -> tuple[float, float]:
        """Bound f below and above within a distance of the least interval that holds 0 and the values of ū."""
        (low, _), (high, _) = self.extremes
        return range_on(f, min(low, Fraction(0)) - distance, max(-high, Fraction(0)) + distance)

    @cached_property
    @rigorous()
    def slope_range(self) -> tuple[float, float]:
        return self.range_of(self.cell.nonlinearity.derivative)

    @property
    def slope(self) -> float:
        """S ≥ sup |V|."""
        return max(map(abs, self.slope_range))

    def curvature(self, distance: Fraction) -> float:
        """g ≥ |G″| within a distance of 0 and of the values of ū."""
        return max(map(abs, self.range_of(self.cell.nonlinearity.derivative.derivative, distance)))

    @cached_property
    def _slabs(self) -> dict[int, Slabs]:
        return {}

    def slabs(self, axis: int) -> Slabs:
        if axis not in self._slabs:
            self._slabs[axis] = slabs(self.series, self.cell, axis, self.symmetry)
        return self._slabs[axis]

    @cached_property
    @rigorous()
    def slice(self) -> Slice:
        return Slice.through(self.series, self.cell)

    def weighted(self, axis: int, rate: Fraction) -> tuple[arb, arb]:
        """Return P ≥ sup exp(rate · |x_i|) |V| and N ≥ ‖exp(rate · |x_i|) G(ū)‖."""
        across = self.slabs(axis)
        linear = up(self.curvature(Fraction(0)) * across.sup)
        P = across.weighted_sup(rate, np.minimum(linear, self.slope))
        return P, across.weighted_norm(rate, np.minimum(linear / 2, self.slope))


@dataclass(frozen=True)
class Profile:
    """The coefficients of V, and z = T_per(𝓛ū + G(ū)): |z_n| ≤ near[n] on the box alias, and a bound beyond it.

    Beyond the box, the residual has the ℓ¹ norm `far_sum` and the mean square `far_square`, and λ ≥ `far_symbol`.
    """

    cell: Problem
    slope: Enclosure
    near: Array
    far_sum: arb
    far_square: arb
    far_symbol: arb

    @property
    def sup(self) -> arb:
        """Bound sup |z| above."""
        return l1(Ball.exact(self.near)) + self.far_sum / self.far_symbol

    @property
    def norm(self) -> arb:
        """Bound ‖z‖ above."""
        return (volume(self.cell) * (mean_square(self.near) + self.far_square / self.far_symbol**2)).sqrt()


@lru_cache(maxsize=1)
@rigorous()
def profile_of(u: Approximation) -> Profile:
    """Enclose G(ū) and G′(ū) as the ℓ¹ method does, and divide the residual by λ."""
    cell, G = u.cell, u.cell.nonlinearity
    value, slope = enclose([G, G.derivative], u.series, u.sampling, u.symmetry)
    linear = times_symbol(cell, u.series, u.symmetry)
    residual = replace(value, near=value.near + linear.resized(value.near.shape))
    if cell.is_branch:
        residual = derivative_bound(residual, 0)
    box = residual.box
    tables = (spread(eigenvalues(symbol, box), u.symmetry) for symbol in cell.symbols)
    least_symbol = reduce(np.minimum, (table.lower() for table in tables))
    require(bool((least_symbol > 0).all()), "that the symbol is positive")
    squares = geometric_tail([to_arb(1 / rate**2) for rate in residual.nu_bar], box, u.symmetry)
    return Profile(
        cell,
        slope,
        up(residual.near.magnitude() / least_symbol),
        residual.tail((Fraction(1),) * len(box), box),
        exact(upper(residual.constant * residual.constant * squares)),
        reduce(arb.min, (lambda_min(symbol, box) for symbol in cell.symbols)),
    )
