"""Compute the bounds of Theorem A, for one wave or one piece of a branch (Lemmas 10 and 11 of solitary.md).

The same code gives Theorem N of symmetry.md, if a slice fixes the translations, and Theorem P of parameters.md, if
unknown parameters give the linearization a border.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from math import prod

from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import Array, exact, rigorous, upper_fraction
from bridgewaves.balls.selftest import self_test
from bridgewaves.problem.analytic.evaluation import OutsideDomain
from bridgewaves.problem.exact import Frequency, round_down, to_arb, to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.enclosures.chebyshev import series_at
from bridgewaves.proof.enclosures.linear import block_of
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.block import Block
from bridgewaves.proof.spectral.border import Border
from bridgewaves.proof.spectral.contraction import DIGITS, SLACK, Contraction
from bridgewaves.proof.spectral.counts import Count, Spectrum
from bridgewaves.proof.spectral.estimates import Estimates, inverse_bound
from bridgewaves.proof.spectral.images import (
    UnboundedAxis,
    axis_constants,
    image_bound,
    symbol_bounds,
)
from bridgewaves.proof.spectral.matrix_symbols import NotInvertible
from bridgewaves.proof.spectral.residual import residual_of
from bridgewaves.proof.spectral.singular import least_singular_value
from bridgewaves.proof.spectral.symbols import NotPositive
from bridgewaves.runtime.errors import NotProved, require
from bridgewaves.runtime.progress import stage

_HALVINGS, _LARGEST_Q_R = 40, 4
"""The radius of uniqueness is halved, so often at most, while its bound Q times itself is larger than this."""


class NoGap(NotProved):
    """An eigenvalue or a singular value of the linearization on the torus may lie within `gap` of 0."""


def check_class(problem: Problem) -> None:
    """Refuse an equation that the spectral method does not cover."""
    if problem.unbounded and not problem.is_flat_at_zero:
        raise NotProved("the spectral method needs u = 0 to solve the equation, and it does not")
    problem.check_conditions()
    where = "the background" if problem.background_box else "u = 0"
    subject = f"the symbol of the linearization at {where}" if problem.unbounded else "the shifted symbol"
    try:
        symbol_bounds(problem)
    except (NotPositive, NotInvertible):
        needed = "positive" if problem.is_self_adjoint else "invertible"
        raise NotProved(
            f"the spectral method needs {subject} to be {needed} at every real wave number, and that could not be shown"
            + (": the bridge needs c < sqrt(2) = 1.414..." if problem.is_bridge else "")
        ) from None


@dataclass(frozen=True, eq=False)
class Patch:
    """An approximation, of one wave or along one piece of a branch, with the choices that its proof needs.

    `rates` has the rate of decay a_i for each line, and 0 for each circle. Any choices are sound: poor ones make the
    proof fail. The inverse on the torus is bounded in one of two ways:

    - With a `cutoff`, eigenvalues are counted, and none is to lie within `gap` of 0. The block holds the modes of the
      box `jac` whose symbol is below the cutoff. Along a piece, they are counted on so many equal `segments`.
    - Without one, the block is the whole box `jac`, and no singular value of I + K is to lie below `gap`.
    """

    problem: Problem
    u: Approximation
    rates: tuple[Fraction, ...]
    jac: Box
    cutoff: Fraction | None
    gap: Fraction
    segments: int = 1

    def __post_init__(self) -> None:
        problem, cell = self.problem, self.u.cell
        require(
            len(self.rates) == len(self.jac) == cell.dimension == problem.dimension,
            "that the window, the rates and the boxes have the dimension of q",
        )
        require(not cell.unbounded and cell == problem.on(self.window), "that ū is for the same equation")
        for q, own, rate in zip(problem.q, cell.q, self.rates):
            require(q == own or not q.ratio, "that the window is the half period on a periodic axis")
            require(
                rate == 0 if q.ratio else 0 < rate <= 10**7,
                "that a rate is positive on a line, and 0 on a circle",
            )
        require(
            self.gap > 0 and (self.cutoff is None or self.cutoff > 0) and self.segments > 0,
            "that gap, cutoff and segments are positive",
        )
        if problem.is_self_adjoint:
            needs_count = problem.is_branch or problem.free
            require(
                self.cutoff is not None or not needs_count, "that a branch or a wave on a slice has a cutoff"
            )
        else:
            require(self.cutoff is None, "that only one self-adjoint equation has a cutoff")

    @property
    def window(self) -> tuple[Frequency, ...]:
        return self.u.cell.window

    @property
    def coefficients(self) -> Array:
        return self.u.coefficients

    @property
    def families(self) -> list[Ball]:
        """The coefficients of each component, with a last axis for τ also for a single wave."""
        return [a if self.problem.is_branch else a[..., None] for a in self.u.components]

    @cached_property
    def border(self) -> Border:
        return Border(self.u)

    @property
    def block(self) -> Block:
        return Block(block_of(self.u.cell.symbols[0], self.jac, self.cutoff))

    @rigorous()
    def at(self, value: Fraction) -> Ball:
        """Enclose ā at a value of the parameter in the range."""
        return series_at(self.problem, self.u.series, value)

    @rigorous()
    def check_hypotheses(self) -> list[UnboundedAxis]:
        """Refuse an equation or a rate that Theorem A does not cover, and return the constants of the lines."""
        check_class(self.problem)
        return axis_constants(self.problem, self.u.cell, self.rates)

    def _confirm_gap(self) -> Count | None:
        """Refuse unless the linearization on the torus has the stated gap. Return the count, if one is made."""
        u, gap = self.u, to_arb(self.gap)
        if self.cutoff is None:
            with stage("inverse", f"{prod(n + 1 for n in self.jac)} modes"):
                if not least_singular_value(u, self.jac, self.gap) >= gap:
                    raise NoGap(f"the singular values could not be shown to exceed {to_text(self.gap)}")
            return None
        block = self.block
        with stage("count", f"{block.inside.sum()} modes"):
            count = Spectrum.of(u, block, self.segments, gap, lift=u.slice.lift(self.gap)).count(u.symmetry)
        if count.least != count.most:
            raise NoGap(
                f"the eigenvalues in the wave's class could not be shown to stay {to_text(self.gap)} away from 0"
            )
        return Count(count.least, count.least + len(self.problem.free))

    def _added_to_potential(self, axes: Sequence[UnboundedAxis]) -> tuple[arb, list[arb]]:
        """Return what the slice or the border adds to S, and to each P_i."""
        if not self.problem.is_self_adjoint:
            return self.border.norm, [self.border.weighted(x) for x in axes]
        sigma = self.u.slice.strength(self.gap)
        return sigma, [sigma * self.u.slice.weighted(x.index, x.rate) for x in axes]

    @cached_property
    @rigorous()
    def estimates(self) -> Estimates:
        """Bound the residual and the inverse. This is the costly part of a proof."""
        self_test()
        axes, u, gap = self.check_hypotheses(), self.u, to_arb(self.gap)
        with stage("enclosures"):
            z = residual_of(u)
            weighted = [u.weighted_bounds(x.index, x.rate) for x in axes]
        added_to_S, added_to_P = self._added_to_potential(axes)
        S, P = exact(u.potential_bound) + added_to_S, [own + x for (own, _), x in zip(weighted, added_to_P)]
        beta = inverse_bound(1 / gap if self.cutoff is None else 1 + S / gap, image_bound(axes, P))
        floors = symbol_bounds(self.problem)
        kappa = reduce(arb.max, (floor.kappa(self.problem.q) for floor in floors))
        return Estimates(
            axes,
            P,
            N=[N for _, N in weighted],
            count=self._confirm_gap(),
            least=reduce(arb.min, (floor.least for floor in floors)),
            kappa=kappa.max(1) if self.problem.unknown_parameters else kappa,  # so that |ϖ| ≤ κ r too
            beta=beta,
            zeta=z.sup,
            residual=z.norm,
            S=S,
            defect=self.border.defect,
        )

    @rigorous()
    def bounds(self, r_max: Fraction) -> dict[str, list[arb]]:
        """Return, by name, the least values that a `Contraction` with this radius of uniqueness may state."""
        e, g = self.estimates, exact(self.u.curvature(r_max))
        edge = dict(zip(self.problem.unbounded, e.edge))
        return {
            "Y": [sum(e.Y(g), arb(0))],
            "Q": [e.Q(g) + e.beta * self.border.lipschitz_constant(r_max)],
            "kappa": [e.kappa],
            "zeta": [e.zeta],
            "edge": [edge.get(axis, arb(0)) for axis in range(len(self.rates))],
            "Z0": [e.beta * self.border.error(e.axes, e.N, e.eta_2, r_max)],
        }

    def _widest_radius(self) -> Fraction:
        """Choose the distance within which the bounds on G are taken: about 1/Q, but clear of any singularity."""
        Q = upper_fraction(self.bounds(Fraction(0))["Q"][0])
        radius = round_down(1 / max(Q, Fraction(4)), DIGITS)
        for _ in range(_HALVINGS):
            with suppress(OutsideDomain):
                if upper_fraction(self.bounds(radius)["Q"][0]) * radius <= _LARGEST_Q_R:
                    break
            radius = round_down(radius / 2, DIGITS)
        return radius

    @rigorous()
    def conclude(self) -> Contraction:
        """Round the bounds up, and return the radii of Theorem A. The radius of uniqueness is at most 1/4."""
        reach = self._widest_radius()
        computed = self.bounds(reach)
        radii = Contraction.above(computed, reach)
        # An audit bounds G within r_max ≤ reach. Its bounds come from a search, so they may be slightly larger there.
        for _ in range(_HALVINGS):
            audited = self.bounds(radii.r_max)
            with suppress(NotProved):
                radii.confirm(audited, SLACK / 2)
                break
            computed = {name: list(map(arb.max, values, audited[name])) for name, values in computed.items()}
            radii = Contraction.above(computed, radii.r_max)
        self._check_slice(radii)
        return radii

    def _check_slice(self, radii: Contraction) -> None:
        """Refuse unless the term that a slice adds to the equation vanishes (Lemma N2 of symmetry.md)."""
        if self.problem.is_self_adjoint:
            self.u.slice.check_crossing(self.problem.unbounded, radii.r_min)

    @rigorous()
    def confirm(self, radii: Contraction) -> None:
        """Refuse unless the stated bounds are at least the computed ones."""
        radii.confirm(self.bounds(radii.r_max))
        self._check_slice(radii)
