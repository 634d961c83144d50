"""What unknown parameters ϖ add to the bounds of Theorem A (Sections 2 and 3 of parameters.md).

The linearization gains a border: a column b for each parameter, and a row e for each condition. Without unknown
parameters the border is empty, and every number here is 0.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from flint import arb

from bridgewaves.balls.rounding import exact
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.ranges import norm_on
from bridgewaves.proof.spectral.approximation import Approximation, derivatives
from bridgewaves.proof.spectral.conditions import Condition, conditions_of
from bridgewaves.proof.spectral.images import UnboundedAxis
from bridgewaves.proof.spectral.matrix_symbols import InverseBound, inverse_bound_of
from bridgewaves.proof.spectral.multipliers import Multiplier
from bridgewaves.proof.spectral.residual import enclosures_of, linear_part, undivided_residual
from bridgewaves.proof.spectral.series import euclidean, l2, volume
from bridgewaves.proof.spectral.slabs import slabs


@dataclass(frozen=True, eq=False)
class Border:
    """The border of the linearization at ū, and the terms of Theorem P that come from it."""

    u: Approximation

    @cached_property
    def conditions(self) -> list[Condition]:
        return conditions_of(self.u.components, self.u.cell)

    @property
    def columns(self) -> list[list[Enclosure]]:
        """Enclose, for each parameter, the derivative b of the equations by it."""
        u, columns = self.u, []
        for i, nonlinear in enumerate(enclosures_of(u).by_parameters):
            terms = {key: to_arb(f.at_zero) for key, f in u.cell.operator.partial(i).items()}
            linear = Multiplier.of(terms, u.cell, u.box).on_series(u.components)
            columns.append(
                [replace(b, near=b.near + a.resized(b.near.shape)) for a, b in zip(linear, nonlinear)]
            )
        return columns

    @property
    def norm(self) -> arb:
        """What the rows e add to S."""
        return euclidean(l2(e, self.u.cell) for x in self.conditions for e in x.series)

    def weighted(self, axis: UnboundedAxis) -> arb:
        """What the rows e add to P_i."""
        cell = self.u.cell
        series = (e for x in self.conditions for e in x.series)
        return euclidean(slabs(e, cell, axis.index, cell.symmetry).weighted_norm(axis.rate) for e in series)

    @property
    def defect(self) -> arb:
        """d₀: by how much ū misses the conditions."""
        return euclidean(x.defect for x in self.conditions)

    def omega(self, order: int, distance: Fraction, t: InverseBound) -> arb:
        """Bound the derivatives of this order of l(z; ϖ) t(z) by ϖ, for |ϖ| ≤ distance, where `t` bounds t."""
        k, total = self.u.cell.unknown_parameters, arb(0)
        for (_, unknown, alpha), coefficient in self.u.cell.operator.terms.items():
            if not all(f.is_zero for f in derivatives([coefficient], [range(k)])):
                size = norm_on(derivatives([coefficient], [range(k)] * order), [(-distance, distance)] * k)
                total += exact(size) * t.derivative_norm(unknown, alpha)
        return total

    def _g(self, by_parameters: int, distance: Fraction) -> arb:
        """g₁ or g₂: bound the second derivatives of G of which so many are by a parameter."""
        m, k = self.u.cell.components, self.u.cell.unknown_parameters
        variables = [range(m)] * (2 - by_parameters) + [range(m, m + k)] * by_parameters
        return exact(
            norm_on(derivatives(self.u.cell.nonlinearities, variables), self.u.neighbourhood(distance))
        )

    def error(self, axes: Sequence[UnboundedAxis], N: Sequence[arb], eta_2: arb, distance: Fraction) -> arb:
        """e_b of Lemma P2, which bounds how far the columns b are from the derivatives at (T f₀, 0)."""
        if not self.conditions:
            return arb(0)
        symbol, root = self.u.cell.operator, arb(2).sqrt()
        total = self.omega(1, Fraction(0), inverse_bound_of(symbol)) * undivided_residual(self.u)
        for axis, size in zip(axes, N, strict=True):
            on_edges = self.omega(1, Fraction(0), inverse_bound_of(symbol, axis.index, axis.rate))
            total += root * on_edges * axis.image_sum * size
        return total + root * self._g(1, distance) * eta_2

    def lipschitz_constant(self, distance: Fraction) -> arb:
        """What the parameters add to Q/β, within this distance of ū and of ϖ = 0."""
        if not self.conditions:
            return arb(0)
        u, t = self.u, inverse_bound_of(self.u.cell.operator)
        f_0 = euclidean(l2(a, u.cell) for a in linear_part(u)) + undivided_residual(u)
        of_operator = 2 * self.omega(1, distance, t) + self.omega(2, distance, t) * f_0
        return of_operator + 2 * self._g(1, distance) / t.least + self._g(2, distance) * volume(u.cell).sqrt()
