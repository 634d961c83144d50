"""The approximation ū, and pointwise bounds on it, on G(ū) and on V = G′(ū) (Sections 1 and 4 of solitary.md)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import ODD, Parity, box_in, shape_in
from bridgewaves.balls.rounding import Array, rigorous, up
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Box, Sampling, within
from bridgewaves.proof.enclosures.ranges import norm_on, range_on
from bridgewaves.proof.properties.extrema import Point, extremes
from bridgewaves.proof.spectral.slabs import Slabs, slabs
from bridgewaves.proof.spectral.slice import Slice
from bridgewaves.runtime.errors import require

_BRANCH_BITS = 12
"""On a branch, the extremes of ū are bounded to this many bits."""


def derivatives(functions: Iterable[Nonlinearity], variables: Sequence[range]) -> list[Nonlinearity]:
    """Differentiate each function once for each range, by every variable in it, and return all the results."""
    for indices in variables:
        functions = [f.partial(i) for f in functions for i in indices]
    return list(functions)


@dataclass(frozen=True, eq=False)
class Approximation:
    """A finite Fourier series ū on the window, which is taken to be 0 outside it.

    `cell` is the periodic problem on the window, and gives the symmetry of the series. If it has several
    components, the coefficients have a first axis over them. On a piece of a branch they have a last axis, for a
    Chebyshev series in τ. `sampling` says how G(ū) is to be enclosed.
    """

    cell: Problem
    coefficients: Array
    sampling: Sampling
    bits: int = 30
    """The extremes of a single wave are bounded to this many bits."""

    @classmethod
    def of(cls, cell: Problem, components: Array, sampling: Sampling, bits: int = 30) -> "Approximation":
        """The same, from an array that has a first axis over the components even if there is only one."""
        return cls(cell, components[0] if len(components) == 1 else components, sampling, bits)

    def __post_init__(self) -> None:
        require(bool(np.isfinite(self.coefficients).all()), "that the coefficients are finite")
        m, d = self.cell.components, self.cell.dimension
        require(m == 1 or self.coefficients.shape[:1] == (m,), "that there is one series for each unknown")
        shape, axes = self.components[0].shape, d + 1 if self.cell.is_branch else d
        require(len(shape) == len(self.sampling.alias) == axes, "that all boxes have one dimension")
        box = self.box[:d]
        require(shape[:d] == shape_in(box, self.symmetry), "that the coefficients fill a box")
        require(within((*box, *shape[d:]), self.sampling.alias), "gal <= alias and degree < alias")
        odd_axes = [axis for axis, kind in enumerate(self.symmetry) if kind == ODD]
        require(
            not any(a.mid.take(0, axis).any() for a in self.components for axis in odd_axes),
            "that the coefficients with n = 0 along an odd axis are 0",
        )

    @property
    def symmetry(self) -> Parity:
        return self.cell.symmetry

    @property
    def box(self) -> Box:
        """The largest wave numbers; on a branch, the degree in τ follows them."""
        return box_in(self.components[0].shape, self.symmetry)

    @cached_property
    def components(self) -> list[Ball]:
        return [
            Ball.exact(a) for a in (self.coefficients if self.cell.components > 1 else [self.coefficients])
        ]

    @property
    def series(self) -> Ball:
        """The only component, for one equation."""
        (series,) = self.components
        return series

    @cached_property
    @rigorous()
    def extremes(self) -> list[list[tuple[Fraction, Point]]]:
        """For each component, lower bounds on it and on its negative, with points where they are nearly attained."""
        bits = _BRANCH_BITS if self.cell.is_branch else self.bits
        return [extremes(a, bits, self.symmetry) for a in self.components]

    def neighbourhood(self, distance: Fraction) -> list[tuple[Fraction, Fraction]]:
        """Return an interval for each variable of G: the box 𝓘 widened by a distance, and then that of the parameters.

        𝓘 holds the values of ū, and also 0 if Taylor's formula may be used there.
        """
        ranges = [(low, -high) for (low, _), (high, _) in self.extremes]
        if self.cell.is_flat_at_zero:
            ranges = [(min(low, Fraction(0)), max(high, Fraction(0))) for low, high in ranges]
        ranges += [(Fraction(0), Fraction(0))] * self.cell.unknown_parameters
        return [(low - distance, high + distance) for low, high in ranges]

    def at_centre(self, f: Nonlinearity) -> Nonlinearity:
        """Give the unknown parameters their approximate values, which leaves a function of the components."""
        m, k = self.cell.components, self.cell.unknown_parameters
        return f.fixed(dict.fromkeys(range(m, m + k), Fraction(0))) if k else f

    def range_of(self, f: Nonlinearity, distance: Fraction = Fraction(0)) -> tuple[float, float]:
        """Bound a function of the only unknown below and above, within a distance of 𝓘."""
        (interval,) = self.neighbourhood(distance)
        return range_on(f, *interval)

    @cached_property
    @rigorous()
    def potential_range(self) -> tuple[float, float]:
        """Bound V below and above, for one equation."""
        return self.range_of(self.cell.nonlinearity.derivative)

    def _derivative_bound(self, order: int, distance: Fraction) -> float:
        """Bound the derivative of G of this order by the components, within a distance of 𝓘."""
        functions = derivatives(self.cell.nonlinearities, [range(self.cell.components)] * order)
        return norm_on(functions, self.neighbourhood(distance))

    @cached_property
    @rigorous()
    def potential_bound(self) -> float:
        """S ≥ ‖DG‖ on 𝓘."""
        return self._derivative_bound(1, Fraction(0))

    def curvature(self, distance: Fraction) -> float:
        """g ≥ ‖D²G‖ within a distance of 𝓘."""
        return self._derivative_bound(2, distance)

    @cached_property
    def _slabs(self) -> dict[int, Slabs]:
        return {}

    def slabs(self, axis: int) -> Slabs:
        """Bound ū on the slabs across an axis. The result is kept."""
        if axis not in self._slabs:
            self._slabs[axis] = Slabs.of_vector(
                [slabs(a, self.cell, axis, self.symmetry) for a in self.components]
            )
        return self._slabs[axis]

    @cached_property
    @rigorous()
    def slice(self) -> Slice:
        """The slice that fixes the translations along the axes without symmetry."""
        return Slice.through(self.series, self.cell)

    def weighted_bounds(self, axis: int, rate: Fraction) -> tuple[arb, arb]:
        """Return P ≥ sup exp(rate · |x_i|) |V| and N ≥ ‖exp(rate · |x_i|) G(ū)‖.

        As G(0) = G′(0) = 0, Taylor's formula gives |V| ≤ min(S, g |ū|) and |G(ū)| ≤ min(S, g |ū|/2) |ū|.
        """
        require(self.cell.is_flat_at_zero, "that G and its derivative vanish at 0")
        across = self.slabs(axis)
        linear = up(self.curvature(Fraction(0)) * across.sup)
        P = across.weighted_sup(rate, np.minimum(linear, self.potential_bound))
        return P, across.weighted_norm(rate, np.minimum(linear / 2, self.potential_bound))
