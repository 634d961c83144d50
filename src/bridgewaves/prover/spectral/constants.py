"""Foresee the constants of Theorem A from a rough wave: the block, the gap, and the window for a radius."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, log, log2, sqrt

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import box_in
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Sampling, shape_of
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.images import axis_constants
from bridgewaves.proof.spectral.symbols import lower_bound_of
from bridgewaves.prover.spectral.gaps import block_and_gap
from bridgewaves.prover.spectral.kernels import check_rotations
from bridgewaves.search.galerkin import slope_of
from bridgewaves.search.newton import NotFound, resolved, rough_loss

_COARSE, _SHARP = 10, 1e-7  # a wave is cut to so many times its rough loss, or to this share of its norm
_SPILL, _SMALL_SPILL = 1.05, 100  # β is this much more than on the torus, and β δ less than 1 by this factor
_BITS, _RANGE_ERROR = 8, 1 / 8  # the range of u is bounded to so many bits, and so closely, as it enters exp


@dataclass(frozen=True)
class Forecast:
    """Estimates, named as in Theorem A. Each axis of `tails` has its a, M, κ_i, N and P."""

    cutoff: Fraction
    gap: float
    negative: int
    slope: float
    g: float
    least: float
    kappa: float
    tails: dict[int, tuple[float, float, float, float, float]]

    @property
    def beta(self) -> float:
        return _SPILL * (1 + self.slope / self.gap)

    @property
    def Q(self) -> float:
        return self.beta * self.g / self.least

    def residual(self, core: float) -> float:
        """The ‖z‖ that adds so much to the radius."""
        return core / (self.kappa * self.beta * self.slope + 2)

    def length(self, axis: int, edge: float, core: float) -> float:
        """The half width at which the axis adds `edge` to η, and no more than `core` to κ r."""
        rate, M, kappa, N, P = self.tails[axis]
        edge = min(edge, sqrt(core * kappa / (self.kappa * self.beta * self.g * M * len(self.tails))))
        for_images = sqrt(2 * self.kappa * self.beta * M * P * N / core)
        return log(max(2 * kappa * N / edge, for_images, _SMALL_SPILL * self.beta * M * P)) / rate


def forecast(
    problem: Problem, wave: Series, rates: tuple[Fraction, ...], cutoff: Fraction | None, memory: int
) -> Forecast:
    """Look at a rough wave of the problem, at one value of its parameter."""
    check_rotations(problem, wave)
    loss = _COARSE * rough_loss(wave)
    # The error of a rough wave would hide the small eigenvalues of translations, or of peaks that lie far apart.
    if problem.free or problem.dimension == 1:
        with suppress(NotFound):
            wave, loss = resolved(wave, _SHARP * wave.norm), _SHARP * wave.norm
    cut = wave.trimmed(loss)
    cell, a = cut.cell, cut.coefficients
    box = box_in(a.shape, cell.symmetry)
    bits = max(_BITS, ceil(log2(float(cell.nonlinearity.speed or 1) * wave.norm / _RANGE_ERROR)))
    u = Approximation(cell, a, Sampling(box, shape_of(box), (Fraction(2),) * a.ndim), bits=bits)
    cutoff, gap, negative = block_and_gap(u, Ball.exact(slope_of(cut, a.shape)), cutoff, memory)
    floor, sigma, tails = lower_bound_of(problem.symbol), u.slice.strength(Fraction(gap)), {}
    for x in axis_constants(problem, cell, rates):
        P, N = u.weighted_bounds(x.index, x.rate)
        P += sigma * u.slice.weighted(x.index, x.rate)
        tails[x.index] = float(x.rate), float(x.resolvent_bound()), float(x.kappa), float(N), float(P)
    g, kappa = u.curvature(Fraction(0)), float(floor.kappa(problem.q))
    return Forecast(
        cutoff, gap, negative, u.potential_bound + float(sigma), g, float(floor.least), kappa, tails
    )
