"""The approximation ū, and pointwise bounds on it, on G(ū) and on V = G′(ū) (Sections 1 and 4 of solitary.md)."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import ODD, Parity, box_in, shape_in
from bridgewaves.balls.rounding import Array, lower, rigorous, up, upper
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Box, Sampling, within
from bridgewaves.proof.properties.extrema import Point, extremes
from bridgewaves.proof.spectral.slabs import Slabs, slabs
from bridgewaves.proof.spectral.slice import Slice
from bridgewaves.runtime.errors import require

_CELLS = 128
"""An interval is cut into this many cells, on each of which a function is enclosed."""
_BRANCH_BITS = 12
"""On a branch, the extremes of ū are bounded to this many bits."""


def range_on(f: Nonlinearity, low: Fraction, high: Fraction) -> tuple[float, float]:
    """Bound f below and above on an interval."""
    start, step = to_arb(low), to_arb((high - low) / _CELLS)
    values = [f((start + k * step).union(start + (k + 1) * step)) for k in range(_CELLS)]
    return min(map(lower, values)), max(map(upper, values))


@dataclass(frozen=True, eq=False)
class Approximation:
    """A finite Fourier series ū on the window, which is taken to be 0 outside it.

    `cell` is the periodic problem on the window, and gives the symmetry of the series. On a piece of a branch the
    coefficients have a last axis, for a Chebyshev series in τ. `sampling` says how G(ū) is to be enclosed.
    """

    cell: Problem
    coefficients: Array
    sampling: Sampling
    bits: int = 30
    """The extremes of a single wave are bounded to this many bits."""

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
        bits = _BRANCH_BITS if self.cell.is_branch else self.bits
        return extremes(self.series, bits, self.symmetry)

    def range_of(self, f: Nonlinearity, distance: Fraction = Fraction(0)) -> tuple[float, float]:
        """Bound f below and above within a distance of the least interval that holds 0 and the values of ū."""
        (low, _), (high, _) = self.extremes
        return range_on(f, min(low, Fraction(0)) - distance, max(-high, Fraction(0)) + distance)

    @cached_property
    @rigorous()
    def potential_range(self) -> tuple[float, float]:
        """Bound V below and above."""
        return self.range_of(self.cell.nonlinearity.derivative)

    @property
    def potential_bound(self) -> float:
        """S ≥ sup |V|."""
        return max(map(abs, self.potential_range))

    def curvature(self, distance: Fraction) -> float:
        """g ≥ |G″| within a distance of 0 and of the values of ū."""
        return max(map(abs, self.range_of(self.cell.nonlinearity.derivative.derivative, distance)))

    @cached_property
    def _slabs(self) -> dict[int, Slabs]:
        return {}

    def slabs(self, axis: int) -> Slabs:
        """Bound ū on the slabs across an axis. The result is kept."""
        if axis not in self._slabs:
            self._slabs[axis] = slabs(self.series, self.cell, axis, self.symmetry)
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
        across = self.slabs(axis)
        linear = up(self.curvature(Fraction(0)) * across.sup)
        P = across.weighted_sup(rate, np.minimum(linear, self.potential_bound))
        return P, across.weighted_norm(rate, np.minimum(linear / 2, self.potential_bound))
