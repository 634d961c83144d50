"""Compute the bounds of Theorem A, for one wave or one piece of a branch (Lemmas 10 and 11 of solitary.md)."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce

from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import Array, exact, rigorous, upper, upper_fraction
from bridgewaves.balls.selftest import self_test
from bridgewaves.problem.exact import Frequency, round_down, round_up, to_arb, to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.enclosures.chebyshev import value_at
from bridgewaves.proof.enclosures.linear import block_of
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.block import Block
from bridgewaves.proof.spectral.contraction import DIGITS, Contraction
from bridgewaves.proof.spectral.counts import Count, Spectrum
from bridgewaves.proof.spectral.images import UnboundedAxis, axis_constants, image_bound, weighted_image_bound
from bridgewaves.proof.spectral.residual import residual_of
from bridgewaves.proof.spectral.symbols import NotPositive, lower_bound_of
from bridgewaves.runtime.errors import NotProved, require
from bridgewaves.runtime.progress import stage

SLACK = Fraction(1, 100)
"""Stored bounds exceed computed ones by this much, so that an audit passes with other rounding errors."""


class NoGap(NotProved):
    """An eigenvalue of the linearization on the torus may lie between −gap and gap."""


def check_class(problem: Problem) -> None:
    """Refuse an equation that the spectral method does not cover."""
    if problem.nonlinearity.at_zero:
        raise NotProved("the spectral method needs u = 0 to solve the equation, and it does not")
    try:
        for symbol in problem.symbols:
            lower_bound_of(symbol)
    except NotPositive:
        raise NotProved(
            "the spectral method needs the symbol of the linearization at u = 0 to be positive at every real "
            "wave number, and that could not be shown"
            + (": the bridge needs c < sqrt(2) = 1.414..." if problem.is_bridge else "")
        ) from None


@dataclass(frozen=True)
class Estimates:
    """The constants of Theorem A, under its letters, apart from g. Each list has one item for each unbounded axis.

    `least` is l_min, and `residual` bounds ‖z‖. P and S hold both for V and for V + σΠ, where σΠ lifts the eigenvalues
    of the translations (Section 3 of symmetry.md), and beta is for the latter.
    The count is of 𝓛 + V in the wave's class.
    """

    axes: Sequence[UnboundedAxis]
    P: Sequence[arb]
    N: Sequence[arb]
    count: Count
    least: arb
    kappa: arb
    beta: arb
    zeta: arb
    residual: arb
    S: arb

    @property
    def edge(self) -> list[arb]:
        """D_i: what each axis adds to sup |T f₀ − ū|."""
        return [x.kappa * N * x.image_sum for x, N in zip(self.axes, self.N)]

    @property
    def eta(self) -> arb:
        """η ≥ sup |T f₀ − ū|, where f₀ = −G(ū)."""
        return sum(self.edge, self.zeta)

    @property
    def eta_2(self) -> arb:
        """η₂, which bounds the L² norm of T f₀ − ū, both in the window and outside it."""
        return self.residual + image_bound(self.axes, self.N)

    def Y(self, g: arb) -> tuple[arb, arb]:
        """Return the two terms of Y: the one that more modes make small, and the one that needs a wide window."""
        edge = weighted_image_bound(self.axes, self.P, self.N) + g * self.eta * self.eta_2
        return self.beta * self.S * self.residual, self.beta * edge

    def Q(self, g: arb) -> arb:
        """Within a sup distance d of ū, the Newton map has a derivative of norm at most Q d."""
        return self.beta * g / self.least


class SmallWindow(NotProved):
    """The wave is not small enough at the edge of the window."""


@dataclass(frozen=True, eq=False)
class Patch:
    """An approximation, of one wave or along one piece of a branch, with the choices that its proof needs.

    `rates` has the rate of decay a_i for each line, and 0 for each circle. The block holds the modes of the box `jac`
    whose symbol is below `cutoff`. No eigenvalue is to lie within `gap` of 0. Along a piece, eigenvalues are counted
    on so many equal `segments`. Any choices are sound: poor ones make the proof fail.
    """

    problem: Problem
    u: Approximation
    rates: tuple[Fraction, ...]
    jac: Box
    cutoff: Fraction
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
            self.gap > 0 and self.cutoff > 0 and self.segments > 0,
            "that gap, cutoff and segments are positive",
        )

    @property
    def window(self) -> tuple[Frequency, ...]:
        return self.u.cell.window

    @property
    def coefficients(self) -> Array:
        return self.u.coefficients

    @property
    def family(self) -> Ball:
        """The coefficients, with a last axis for τ also for a single wave."""
        return self.u.series if self.problem.is_branch else self.u.series[..., None]

    @property
    def block(self) -> Block:
        return Block(block_of(self.u.cell.symbols[0], self.jac, self.cutoff))

    @rigorous()
    def at(self, value: Fraction) -> Ball:
        """Enclose ā at a value of the parameter in the range."""
        low, high = self.problem.values
        require(low <= value <= high, "that the parameter lies in the piece")
        return value_at(self.u.series, 2 * self.problem.share(value) - 1)

    @rigorous()
    def check_hypotheses(self) -> list[UnboundedAxis]:
        """Refuse an equation or a rate that Theorem A does not cover, and return the constants of the lines."""
        check_class(self.problem)
        return axis_constants(self.problem, self.u.cell, self.rates)

    @cached_property
    @rigorous()
    def estimates(self) -> Estimates:
        """Bound the residual and the inverse. This is the costly part of a proof."""
        self_test()
        axes, u, gap = self.check_hypotheses(), self.u, to_arb(self.gap)
        floors = [lower_bound_of(symbol) for symbol in self.problem.symbols]
        with stage("enclosures"):
            z = residual_of(u)
            weighted = [u.weighted_bounds(x.index, x.rate) for x in axes]
        sigma = u.slice.strength(self.gap)
        P = [P + sigma * u.slice.weighted(x.index, x.rate) for x, (P, _) in zip(axes, weighted)]
        N, S = [N for _, N in weighted], exact(u.potential_bound) + sigma
        beta_0, delta = 1 + S / gap, image_bound(axes, P)
        if not beta_0 * delta < 1:
            raise SmallWindow(
                f"the window is too small: beta_0 delta < 1 fails, as it is {upper(beta_0 * delta):.3g}"
            )
        block = self.block
        with stage("count", f"{block.inside.sum()} modes"):
            count = Spectrum.of(u, block, self.segments, gap, lift=u.slice.lift(self.gap)).count(u.symmetry)
        if count.least != count.most:
            raise NoGap(
                f"the eigenvalues in the wave's class could not be shown to stay {to_text(self.gap)} away from 0"
            )
        return Estimates(
            axes,
            P,
            N,
            Count(count.least, count.least + len(self.problem.free)),
            least=reduce(arb.min, (floor.least for floor in floors)),
            kappa=reduce(arb.max, (floor.kappa(self.problem.q) for floor in floors)),
            beta=beta_0 * (1 + delta) / (1 - beta_0 * delta),
            zeta=z.sup,
            residual=z.norm,
            S=S,
        )

    @rigorous()
    def bounds(self, r_max: Fraction) -> dict[str, list[arb]]:
        """Return, by name, the least values that a `Contraction` with this radius of uniqueness may state."""
        e, g = self.estimates, exact(self.u.curvature(r_max))
        edge = dict(zip(self.problem.unbounded, e.edge))
        return {
            "Y": [sum(e.Y(g), arb(0))],
            "Q": [e.Q(g)],
            "kappa": [e.kappa],
            "zeta": [e.zeta],
            "edge": [edge.get(axis, arb(0)) for axis in range(len(self.rates))],
        }

    @rigorous()
    def conclude(self) -> Contraction:
        """Round the bounds up, and return the radii of Theorem A. The radius of uniqueness is at most 1/4."""
        Q = upper_fraction(self.bounds(Fraction(0))["Q"][0])
        r_max = round_down(1 / max(Q, Fraction(4)), DIGITS)
        (Y,), (Q,), (kappa,), (zeta,), edge = (
            [round_up(upper_fraction(x) * (1 + SLACK), DIGITS) for x in values]
            for values in self.bounds(r_max).values()
        )
        radii = Contraction.solve(Y, Q, kappa, zeta, edge, r_max)
        self.u.slice.check_crossing(self.problem.unbounded, radii.r_min)
        return radii

    @rigorous()
    def confirm(self, radii: Contraction) -> None:
        """Refuse unless the stated bounds are at least the computed ones."""
        for name, values in self.bounds(radii.r_max).items():
            stated = radii.edge if name == "edge" else [getattr(radii, name)]
            for value, bound in zip(values, stated, strict=True):
                if not upper_fraction(value) <= bound:
                    raise NotProved(
                        f"the stated {name} = {to_text(bound)} is below the recomputed bound {upper(value):.6g}"
                    )
        self.u.slice.check_crossing(self.problem.unbounded, radii.r_min)
