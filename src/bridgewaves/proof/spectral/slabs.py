"""Bound a series on each of many thin slabs across the window (Lemma 5 of solitary.md).

An exponential weight is huge at the edge of the window, so a weighted norm needs a bound that is tiny there.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE, Parity, modes, padded
from bridgewaves.balls.rounding import Array, dot, exact, up
from bridgewaves.balls.transform import multiplicities, sampling_mesh, synthesize
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.interpolation import interpolation_factors
from bridgewaves.proof.spectral.series import over_tau, volume

ORDER = 6
"""The J of the lemma: the error of linear interpolation is itself interpolated, this many times."""


@dataclass(frozen=True)
class Slabs:
    """Bounds on the K slabs k ≤ K |x_i| / L_i ≤ k + 1 of a window, of half width L_i = `length` and this `volume`.

    On slab k the modulus of the series is at most sup[k], and the mean of its square at most squares[k].
    """

    sup: Array
    squares: Array
    length: arb
    volume: arb

    @classmethod
    def of_vector(cls, components: Sequence["Slabs"]) -> "Slabs":
        """Bound the Euclidean norm of some series of one shape, from the bounds on each."""
        first, *others = components
        sup, squares = first.sup, first.squares
        for other in others:
            sup, squares = up(sup + other.sup, 2), up(squares + other.squares, 2)
        return replace(first, sup=sup, squares=squares)

    def _growth(self, rate: Fraction) -> Array:
        """Bound exp(rate · |x_i|) above on each slab."""
        step = to_arb(rate) * self.length / self.sup.size
        return Ball.powers(step.exp(), self.sup.size + 1).upper()[1:]

    def near_edge(self, share: Fraction) -> arb:
        """Bound the series where |x_i| ≥ share · L_i, for a share of at most 1."""
        return exact(self.sup[min(max(int(share * self.sup.size), 0), self.sup.size - 1) :].max())

    def weighted_sup(self, rate: Fraction, sizes: Array) -> arb:
        """Bound sup exp(rate · |x_i|) |w| above, if |w| ≤ sizes[k] on slab k."""
        return exact(up(self._growth(rate) * sizes).max())

    def weighted_norm(self, rate: Fraction, factors: Array | float = 1.0) -> arb:
        """Bound ‖exp(rate · |x_i|) f‖ above, if |f| is at most factors[k] times the series' modulus on slab k."""
        weights = up(self._growth(rate) * factors)
        return (self.volume / self.sup.size * dot(up(weights * weights), self.squares)).sqrt()


def slabs(a: Ball, cell: Problem, axis: int, parity: Parity = ()) -> Slabs:
    """Bound the series on the slabs across one axis, for every τ on a branch."""
    a = a.moveaxis(axis, 0)
    size, kind = a.shape[0], padded(parity, axis + 1)[axis]
    numbers = modes(size, kind)
    count = sampling_mesh(2 * int(numbers[-1] + 1))
    interpolation_error = interpolation_factors(numbers, arb.pi() / count).along(0, len(a.shape))
    total = np.zeros((*a.shape[1:], count))
    for _ in range(ORDER):
        corners = synthesize(a, [count], (kind,)).magnitude()
        if kind == NONE:  # a slab and its mirror image share their bound
            corners = np.maximum(corners[..., count:], corners[..., count::-1])
        total += np.maximum(corners[..., 1:], corners[..., :-1])
        a = a * interpolation_error
    total += up(2 * a.magnitude().sum(0), size)[..., None]
    bounds = over_tau(np.moveaxis(up(total, ORDER + 1), -1, 0), cell)
    gamma = multiplicities(bounds.shape[1:]).ravel()
    bounds = bounds.reshape(count, -1)
    sup, squares = up(bounds @ gamma, gamma.size), up(up(bounds * bounds) @ gamma, gamma.size)
    return Slabs(sup, squares, cell.q[axis].dual().enclosure(), volume(cell))
