"""Values of the true solution on the whole domain, from a spectral proof (Theorem A of solitary.md, part 3)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import upper_fraction
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.properties.extrema import value_at_point
from bridgewaves.proof.properties.solution import Interval, Solution
from bridgewaves.proof.spectral.contraction import Bounds, Contraction
from bridgewaves.proof.spectral.distance import shares
from bridgewaves.proof.spectral.patch import Patch


def _error(patch: Patch, radii: Contraction, x: Sequence[arb]) -> arb:
    """Bound |u − ū| at a point of the window."""
    total = to_arb(radii.interior_error)
    for i in patch.problem.unbounded:
        rate = to_arb(patch.rates[i])
        total += to_arb(radii.edge[i]) * (-rate * patch.window[i].enclosure()).exp() * (rate * x[i]).cosh()
    return total


def value(patch: Patch, radii: Contraction, a: Ball, x: Sequence[arb]) -> arb:
    """Enclose one component of the true solution at any point, given its series a at the parameter in question."""
    beyond = {i: abs(x[i]) - patch.window[i].enclosure() for i in patch.problem.unbounded}
    if all(excess <= 0 for excess in beyond.values()):
        centre = value_at_point(a, [xi * q.enclosure() for xi, q in zip(x, patch.u.cell.q)], patch.u.symmetry)
        return centre + arb(0, 1) * _error(patch, radii, x)
    tails = (
        to_arb(radii.edge[i] / 2) * (-to_arb(patch.rates[i]) * excess).exp() for i, excess in beyond.items()
    )
    return arb(0, 1) * (to_arb(radii.kappa * radii.r) + reduce(arb.min, (tail.upper() for tail in tails)))


@dataclass(frozen=True)
class WholeSolution(Solution):
    """One component of the true solutions of some patches, on the whole domain and not only on the window.

    A position along an axis is given as a fraction of the narrowest of their windows.
    """

    patches: Sequence[Patch]
    radii: Bounds
    component: int

    @classmethod
    def of(cls, patches: Sequence[Patch], radii: Bounds, component: int = 0) -> "WholeSolution":
        families = [patch.families[component] for patch in patches]
        return cls(families, radii.r_min, patches, radii, component, symmetry=patches[0].u.symmetry)

    @property
    def lines(self) -> tuple[int, ...]:
        return self.patches[0].problem.unbounded

    def _on(self, patch: Patch, fixed: Mapping[int, Fraction]) -> Interval:
        """Enclose one patch's u on the set where x_axis = fixed[axis] · L_axis, with the L of its own window.

        If the set runs along a line it leaves the window, where ū is 0.
        """
        error = self.radius
        if len(fixed) == self.dimension:
            x = [to_arb(fixed[i]) * length.enclosure() for i, length in enumerate(patch.window)]
            radii = self.radii.of_piece(self.patches.index(patch))
            error = min(error, upper_fraction(_error(patch, radii, x)))
        low, high = Solution([patch.families[self.component]], error, symmetry=self.symmetry).values(fixed)
        if set(patch.problem.unbounded) <= set(fixed):
            return low, high
        return min(low, -error), max(high, error)

    def values(self, fixed: Mapping[int, Fraction]) -> Interval:
        ends = [
            self._on(patch, {axis: x * parts[axis] for axis, x in fixed.items()})
            for patch, parts in zip(self.patches, shares([patch.u.cell for patch in self.patches]))
        ]
        return min(low for low, _ in ends), max(high for _, high in ends)

    def _infimum(self, negated: bool) -> Interval:
        """Enclose the infimum of u or −u. Along a line, u tends to 0."""
        ends = []
        for patch in self.patches:
            low, point = patch.u.extremes[self.component][negated]
            there = self._on(patch, dict(enumerate(point[: self.dimension])))
            high = -there[0] if negated else there[1]
            if patch.problem.unbounded:
                low, high = min(low, Fraction(0)), min(high, Fraction(0))
            ends.append((low - self.radius, high))
        return min(low for low, _ in ends), max(high for _, high in ends)

    def minimum(self) -> Interval:
        return self._infimum(False)

    def maximum(self) -> Interval:
        low, high = self._infimum(True)
        return -high, -low

    def depends_on(self, axis: int) -> bool:
        """Whether u surely varies along the axis (Theorem A, part 4).

        Each coefficient of u − ū on the window is at most the radius, and has a multiplicity of at most 2^d.
        """
        return Solution(self.families, self.radius * (1 << self.dimension)).depends_on(axis)
