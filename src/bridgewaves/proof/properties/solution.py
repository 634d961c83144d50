"""Proven facts about the true solution, from ā and the radius r: ‖û − ū‖_∞ ≤ ‖â − ā‖_ν ≤ r."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, Parity, padded
from bridgewaves.balls.transform import multiplicities
from bridgewaves.proof.properties.asymmetry import is_asymmetric
from bridgewaves.proof.properties.extrema import Point, extremes, least, restrict

Interval = tuple[Fraction, Fraction]
_FINE, _COARSE = 30, 12
"""The bits to which the extremes of a single wave are sought, and those of anything else."""
_LOW_MODES = 8


@dataclass(frozen=True)
class Solution:
    """The functions within `radius` of some ū(τ). Every answer holds for all of them.

    There is one family of coefficients for each piece of a branch, with a last axis for τ. For a single wave that axis
    has the length 1.
    """

    families: Sequence[Ball]
    radius: Fraction
    symmetry: Parity = field(default=(), kw_only=True)

    @property
    def dimension(self) -> int:
        return len(self.families[0].shape) - 1

    @property
    def lines(self) -> tuple[int, ...]:
        """The axes along which ū is 0 outside its window, and not periodic."""
        return ()

    def values(self, fixed: Mapping[int, Fraction]) -> Interval:
        """Enclose u on the set where x_axis = fraction · L_axis on the given axes."""
        slices = [restrict(a, fixed, self.symmetry) for a in self.families]
        left = tuple(kind for axis, kind in enumerate(self.symmetry) if axis not in fixed)
        ends = [extremes(a, _COARSE, left) for a in slices]
        low, high = min(low for (low, _), _ in ends), max(-negated for _, (negated, _) in ends)
        return low - self.radius, high + self.radius

    def minimum(self) -> Interval:
        """Enclose the minimum of u over x."""
        ends = []
        for a in self.families:
            low, point = least(a, _FINE if a.shape[-1] == 1 else _COARSE, self.symmetry)
            alone = Solution([a], self.radius, symmetry=self.symmetry)
            ends.append((low - self.radius, alone.values(dict(enumerate(point[:-1])))[1]))
        return min(low for low, _ in ends), max(high for _, high in ends)

    def maximum(self) -> Interval:
        """Enclose the maximum of u over x."""
        low, high = Solution([-a for a in self.families], self.radius, symmetry=self.symmetry).minimum()
        return -high, -low

    def depends_on(self, axis: int) -> bool:
        """Whether u surely varies along the axis: some mode with n_axis > 0 is further than the radius from 0."""

        def varies(a: Ball) -> bool:
            along_tau = Ball.within(2 * a.magnitude()[..., 1:]).sum() if a.shape[-1] > 1 else Ball.exact(0.0)
            modes = (a[..., 0] + along_tau) * Ball.exact(multiplicities(a.shape[:-1]))
            sizes = np.delete(np.maximum(modes.lower(), -modes.upper()), 0, axis)
            return bool(sizes.size) and Fraction(max(float(sizes.max()), 0)) > self.radius

        corner = (slice(_LOW_MODES),) * self.dimension  # it mostly decides, at a fraction of the cost
        return all(varies(a[corner]) or varies(a) for a in self.families)

    def is_asymmetric(self, axis: int, through: Point) -> bool:
        """Whether u is surely neither even nor odd about any point of a free axis, judged on one line along it."""
        if padded(self.symmetry, axis + 1)[axis] != NONE or [a.shape[-1] for a in self.families] != [1]:
            return False
        fixed = {i: x for i, x in enumerate(through) if i != axis}
        line = restrict(self.families[0], fixed, self.symmetry)[:, 0]
        return is_asymmetric(line, self.radius, axis not in self.lines)

    def regions_below(self, level: Fraction, wells: Sequence[Fraction], walls: Sequence[Fraction]) -> int:
        """Bound below the number of separate regions per period where u < level.

        Wells are points on the x₁ axis and walls are hyperplanes x₁ = const, as fractions of L₁ in [−1, 1].
        Each counts only if u < level at the well, or u > level on the whole wall, and then with its mirror image
        if u is even in x₁.
        """
        on_axis = dict.fromkeys(range(1, self.dimension), Fraction(0))
        marks = [(x, True) for x in wells if self.values({0: x} | on_axis)[1] < level]
        marks += [(x, False) for x in walls if self.values({0: x})[0] > level]
        # Go once round the circle, and count each step from a wall to a well.
        signs = (1, -1) if padded(self.symmetry, 1)[0] == EVEN else (1,)
        circle = [is_well for _, is_well in sorted({(sign * x % 2, w) for x, w in marks for sign in signs})]
        regions = sum(now and not before for before, now in zip(circle[-1:] + circle, circle))
        return max(regions, any(circle))
