"""Carry out plans for Theorem A (solitary.md): refine the wave, enclose, count, conclude, and say what fell short."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, prod, sqrt

from bridgewaves.balls.rounding import exact
from bridgewaves.certificate.limits import patch_memory
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.block import SmallBlock
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.counts import interpolation_error
from bridgewaves.proof.spectral.estimates import SmallWindow
from bridgewaves.proof.spectral.patch import NoGap, Patch
from bridgewaves.prover.costs import allowed_memory, check_fits
from bridgewaves.prover.forecast import announce_wave
from bridgewaves.prover.loop import Outcome, pursue
from bridgewaves.prover.refinement import interpolated
from bridgewaves.prover.spectral import sampling
from bridgewaves.prover.spectral.diagnoses import (
    BlockTooSmall,
    ForeseenMiss,
    GapNotShown,
    Miss,
    NarrowWindow,
    Shortfall,
)
from bridgewaves.prover.spectral.foresight import foresee, tails_of
from bridgewaves.prover.spectral.gaps import block_for
from bridgewaves.prover.spectral.plan import Plan, Planner
from bridgewaves.prover.spectral.windows import decay_rates
from bridgewaves.runtime.errors import NotProved
from bridgewaves.runtime.progress import stage

_CUT, _TAILS = 0.6, 0.2
"""The shares of a plan's residual for cutting the series of ū, and for the tails of the enclosures."""
_GAP_LOST_TO_SEGMENTS, _MAX_SEGMENTS = 1 / 6, 160
_COSTLY_MESH = 10**6
"""On a mesh of so many points, the radius is estimated before the enclosures are computed."""
_ROUNDING_LEVEL, _ROUNDING_EXCESS = 1e-13, 4
"""A residual consists of rounding errors if it is below this share of ‖ū‖, and yet so many times what was planned."""


@dataclass(frozen=True)
class Proved:
    """A patch for which Theorem A holds with these radii, and the plan that led to it."""

    plan: Plan
    patch: Patch
    radii: Contraction


class Attempts:
    """The attempts at one wave, or at one piece of a branch, from the rough wave or the rough waves at its two ends."""

    def __init__(self, request: Request, problem: Problem, waves: Sequence[Series]) -> None:
        self.request, self.problem, self.waves = request, problem, waves
        self.rates = decay_rates(problem)
        ends = [problem.at(value) for value in problem.values] if problem.is_branch else [problem]
        with stage("tuning"):
            foresights = [
                foresee(end, wave, self.rates, request.fixed.cutoff, allowed_memory(request))
                for end, wave in zip(ends, waves, strict=True)
            ]
        self.planner = Planner(request, problem, foresights)
        self._latest: dict[object, Approximation] = {}

    def prove(self, plan: Plan) -> Proved:
        """Reach the plan's goal, with further plans if need be.

        If the request names no radius, the goal is only an aim, and the smallest radius that was proved will do.
        """
        return pursue(plan, self.attempt, self.planner.next_plan, merit=lambda proved: -proved.radii.r_min)

    def attempt(self, plan: Plan) -> Outcome[Proved, Shortfall]:
        """Carry out one plan."""
        u = self._approximation(plan)
        patch = Patch(self.problem, u, self.rates, block_for(u.cell, plan.cutoff).box, plan.cutoff, plan.gap)
        check_fits(self.request, patch_memory(patch, self.request.stability))
        if self.problem.is_branch:
            patch = replace(patch, segments=ceil(plan.segment_factor * self._segments(u)))
            check_fits(self.request, patch_memory(patch, self.request.stability))
        elif foreseen := self._foreseen_miss(plan, u):
            return Outcome(diagnosis=foreseen)
        try:
            _ = patch.estimates
        except SmallWindow as error:
            return Outcome(diagnosis=NarrowWindow(error))
        except SmallBlock as error:
            return Outcome(diagnosis=BlockTooSmall(error))
        except NoGap as error:
            return Outcome(diagnosis=GapNotShown(error))
        return self._concluded(plan, patch)

    def _approximation(self, plan: Plan) -> Approximation:
        """Return ū and its mesh. A plan that changes only the block gets the same object, with its enclosures."""
        key = plan.window, plan.residual, plan.potential_error
        if key not in self._latest:
            self._latest = {key: self._refined(plan)}
        return self._latest[key]

    def _refined(self, plan: Plan) -> Approximation:
        request, cell, loss = self.request, self.problem.on(plan.window), _CUT * plan.residual
        with stage("refinement"):
            waves = [wave.moved(wave.cell.on(plan.window)) for wave in self.waves]
            if self.problem.is_branch:
                a = sampling.coarsened(interpolated(cell, waves, loss), cell, loss)
            else:
                a = sampling.refined(request, waves[0], loss)
        with stage("tuning"):
            mesh = sampling.choose(cell, a, _TAILS * plan.residual, plan.potential_error, request.fixed)
        u = Approximation(cell, a, mesh)
        if not self.problem.is_branch:
            patch = Patch(
                self.problem, u, self.rates, block_for(cell, plan.cutoff).box, plan.cutoff, plan.gap
            )
            check_fits(request, memory := patch_memory(patch, request.stability))
            announce_wave(Series(a, cell), 0, memory)
        return u

    def _segments(self, u: Approximation) -> int:
        """Return how many segments keep the error of interpolating V along a piece small beside the gap."""
        with stage("enclosures"):
            error = float(interpolation_error(u, 1))  # it falls as 1/segments²
        segments = max(ceil(sqrt(error / (_GAP_LOST_TO_SEGMENTS * self.planner.gap))), 1)
        if segments > _MAX_SEGMENTS:
            raise NotProved(f"the wave changes too fast with {self.problem.parameter} for its gap")
        return segments

    def _foreseen_miss(self, plan: Plan, u: Approximation) -> ForeseenMiss | None:
        """Estimate the radius of a costly attempt from ū alone, so that a miss does not repeat the enclosures."""
        if (
            not plan.previews
            or prod(u.sampling.fft) < _COSTLY_MESH
            or self.request.as_is
            or self.request.fixed.gal
        ):
            return None
        foresight = replace(self.planner.foresights[0], tails=tails_of(self.problem, u, self.rates, plan.gap))
        edge = foresight.edge_error(list(map(float, plan.window)))
        norm, supremum = sampling.residual_sizes(Series(u.coefficients, u.cell))
        residual = foresight.amplification * (norm + _TAILS * plan.residual) + supremum
        return ForeseenMiss(edge, residual, plan.goal) if edge + residual > plan.goal else None

    def _concluded(self, plan: Plan, patch: Patch) -> Outcome[Proved, Shortfall]:
        """Apply the theorem. A radius above the goal is a result all the same, unless the request names one."""
        try:
            radii = patch.conclude()
        except NotProved as error:
            allowed = 0.5 / float(patch.estimates.Q(exact(patch.u.curvature(Fraction(0)))))
            failure = f"{error}: it holds only for a radius below about {allowed:.2g}"
            if not self.problem.is_branch:
                origin = Series(patch.coefficients, patch.u.cell).origin
                failure = f"a wave with u(0) = {origin:.8g} was found in floating point, but {failure}"
            return Outcome(diagnosis=self._miss(plan, patch, failure, min(allowed, plan.goal)))
        proved = Proved(plan, patch, radii)
        if radii.r_min <= (self.request.radius or plan.goal):
            return Outcome(proved)
        failure = f"radius <= {plan.goal:.3g} fails: the radius is {to_text(radii.r_min)}"
        return Outcome(None if self.request.radius else proved, self._miss(plan, patch, failure, plan.goal))

    def _miss(self, plan: Plan, patch: Patch, failure: str, allowed: float) -> Miss:
        """Split the radius into what the edge of the window adds, and what the residual adds."""
        estimates, g = patch.estimates, exact(patch.u.curvature(Fraction(0)))
        without_residual = replace(estimates, zeta=exact(0), residual=exact(0))
        edge = sum(estimates.edge, estimates.kappa * without_residual.Y(g)[1])
        residual = estimates.kappa * estimates.Y(g)[0] + estimates.zeta
        rounding_level = _ROUNDING_LEVEL * sqrt(self.waves[0].energies.sum())
        is_rounding = _ROUNDING_EXCESS * plan.residual < float(estimates.residual) < rounding_level
        return Miss(float(edge), float(residual), allowed, failure, patch.window, is_rounding)
