"""Foresee the constants of Theorem A (solitary.md) from a rough wave, and with them the errors of a plan."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, exp, log, log2, prod, sqrt

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import box_in
from bridgewaves.numerics.series import Series
from bridgewaves.numerics.symbols import potential_coefficients
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Sampling, shape_of
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.border import Border
from bridgewaves.proof.spectral.images import axis_constants, symbol_bounds
from bridgewaves.proof.spectral.symbols import lower_bound_of
from bridgewaves.prover.costs import Timing
from bridgewaves.prover.spectral.blocks import BlockPlan, CountedBlock
from bridgewaves.prover.spectral.gaps import block_and_gap
from bridgewaves.prover.spectral.kernels import check_rotations
from bridgewaves.prover.spectral.singular_values import block_and_sigma
from bridgewaves.search.newton import NotFound, resolved, rough_loss

_COARSE_CUT = 10
"""The constants are taken from the rough wave, cut with so many times its own error."""
_SHARP_CUT = 1e-7
"""Where small eigenvalues are likely, the wave is first solved to this share of its norm."""
_BETA_ROOM = 1.05
"""β on the domain is about this much more than β₀ on the torus."""
_MOST_BETA_DELTA = 0.01
"""The window is wide enough for the product β δ, which Theorem A needs below 1, to be below this."""
_LEAST_BITS, _EXPONENT_ERROR = 8, 1 / 8
"""The range of ū is bounded to so many bits, and so closely that an exponent in G errs by no more than this."""


@dataclass(frozen=True)
class AxisForecast:
    """The constants of one unbounded axis, with the weight exp(rate · |x_i|).

    `resolvent` is 1/ℓ_i and `kappa` is κ_i. N is the weighted norm of G(ū), and P the weighted supremum of V.
    """

    rate: float
    resolvent: float
    kappa: float
    N: float
    P: float


@dataclass(frozen=True)
class Foresight:
    """Estimates for one wave. The letters are those of Theorem A, and `tails` has the unbounded axes.

    The `block` should prove `gap`. If it counts eigenvalues, so many are `negative`. An error of V changes the gap by
    up to `sensitivity` times as much. Only a bound on singular values has a `timing`, for the forecast.
    """

    block: BlockPlan
    gap: float
    beta: float
    Q: float
    S: float
    g: float
    kappa: float
    tails: Mapping[int, AxisForecast]
    negative: int = 0
    sensitivity: float = 1
    timing: Timing | None = None

    @property
    def amplification(self) -> float:
        """The factor from the norm ‖z‖ of the residual to what it adds to the radius."""
        return self.kappa * self.beta * self.S + 2

    def half_width(self, axis: int, edge: float, interior: float) -> float:
        """Return the half width at which an unbounded axis adds at most `edge` to η, and `interior` to κ r.

        The planner chooses its window by this. It is about the inverse of `edge_error`.
        """
        tail, kappa_beta = self.tails[axis], self.kappa * self.beta
        # Y has a term g η η₂, which is quadratic in the error at the edge.
        quadratic = kappa_beta * self.g * tail.resolvent * len(self.tails) / tail.kappa
        edge = min(edge, sqrt(interior / quadratic))
        decay_for_edge = 2 * tail.kappa * tail.N / edge
        decay_for_images = sqrt(2 * kappa_beta * tail.resolvent * tail.P * tail.N / interior)
        decay_for_inverse = self.beta * tail.resolvent * tail.P / _MOST_BETA_DELTA
        return log(max(decay_for_edge, decay_for_images, decay_for_inverse)) / tail.rate

    def edge_error(self, half_widths: Sequence[float]) -> float:
        """Return what the edges of a window add to the radius, so that a miss is seen before a costly attempt."""
        eta = eta_2 = images = 0.0
        for axis, tail in self.tails.items():
            decay = exp(-tail.rate * half_widths[axis])
            eta += 2 * decay * tail.kappa * tail.N
            eta_2 += 2 * decay * tail.resolvent * tail.N
            images += 2 * decay**2 * tail.resolvent * tail.N * tail.P
        return eta + self.kappa * self.beta * (images + self.g * eta * eta_2)


def tails_of(
    problem: Problem, u: Approximation, rates: Sequence[Fraction], gap: Fraction
) -> dict[int, AxisForecast]:
    """Return the constants of each unbounded axis of a problem, for an approximation on a window."""
    tails = {}
    for axis in axis_constants(problem, u.cell, rates):
        P, N = u.weighted_bounds(axis.index, axis.rate)
        if problem.is_self_adjoint:
            P += u.slice.strength(gap) * u.slice.weighted(axis.index, axis.rate)
        else:
            P += Border(u).weighted(axis)
        tails[axis.index] = AxisForecast(*map(float, (axis.rate, axis.resolvent_bound(), axis.kappa, N, P)))
    return tails


def _cut(problem: Problem, wave: Series) -> Series:
    """Return as few modes of a rough wave as show its constants."""
    # The error of a rough wave would hide the small eigenvalues of translations, or of peaks that lie far apart.
    if problem.free or problem.dimension == 1:
        with suppress(NotFound):
            return resolved(wave, _SHARP_CUT * wave.norm).trimmed(_SHARP_CUT * wave.norm)
    return wave.trimmed(_COARSE_CUT * rough_loss(wave))


def foresee_count(
    problem: Problem, wave: Series, rates: Sequence[Fraction], cutoff: Fraction | None, memory: int
) -> Foresight:
    """Estimate the constants from a rough wave of one self-adjoint equation that has no range.

    `rates` are those of decay along the axes. The block has the given cutoff, if any, and fits in `memory` bytes.
    """
    check_rotations(problem, wave)
    wave = _cut(problem, wave)
    cell, a = wave.cell, wave.coefficients
    box = box_in(a.shape, cell.symmetry)
    bits = max(_LEAST_BITS, ceil(log2(float(cell.nonlinearity.steepness or 1) * wave.norm / _EXPONENT_ERROR)))
    unused = Sampling(box, shape_of(box), (Fraction(2),) * a.ndim)  # no function of ū is enclosed here
    u = Approximation(cell, a, unused, bits=bits)
    cutoff, gap, negative = block_and_gap(
        u, Ball.exact(potential_coefficients(wave, a.shape)), cutoff, memory
    )
    symbol, g = lower_bound_of(problem.symbol), u.curvature(Fraction(0))
    S = u.potential_bound + float(u.slice.strength(Fraction(gap)))
    beta = _BETA_ROOM * (1 + S / gap)
    return Foresight(
        block=CountedBlock(cutoff),
        gap=gap,
        beta=beta,
        Q=beta * g / float(symbol.least),
        S=S,
        g=g,
        kappa=float(symbol.kappa(problem.q)),
        tails=tails_of(problem, u, rates, Fraction(gap)),
        negative=negative,
    )


def foresee_singular_value(problem: Problem, wave: Series, rates: Sequence[Fraction]) -> Foresight:
    """Estimate the constants from a rough wave, for a proof that bounds singular values as in systems.md."""
    u, block, sigma, seconds = block_and_sigma(problem, wave)
    t, border, g = symbol_bounds(problem)[0], Border(u), u.curvature(Fraction(0))
    beta, kappa = _BETA_ROOM / sigma, float(t.kappa(problem.q))
    return Foresight(
        block=block,
        gap=sigma,
        beta=beta,
        Q=beta * float(g / t.least + border.lipschitz_constant(Fraction(0))),
        S=u.potential_bound + float(border.norm),
        g=g,
        kappa=max(kappa, 1) if problem.unknown_parameters else kappa,
        tails=tails_of(problem, u, rates, Fraction(sigma)),
        sensitivity=1 / float(t.least),
        timing=Timing(prod(block.box(u.cell)), seconds),
    )
