"""Carry out plans for Theorem A (solitary.md): refine the wave, enclose, count, conclude, and say what fell short."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, hypot, prod, sqrt

from bridgewaves.balls.basis import box_in
from bridgewaves.balls.rounding import exact
from bridgewaves.certificate.memory import patch_memory
from bridgewaves.experience.general import Sizes
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.algebras import NotHolomorphic
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.block import SmallBlock
from bridgewaves.proof.spectral.contraction import Contraction
from bridgewaves.proof.spectral.counts import interpolation_error
from bridgewaves.proof.spectral.estimates import SmallWindow
from bridgewaves.proof.spectral.patch import NoGap, Patch
from bridgewaves.proof.spectral.singular import LargeTail
from bridgewaves.prover.costs import PYTHON, Cost, allowed_memory, check_fits, spectral_cost
from bridgewaves.prover.forecast import announce_cost, announce_wave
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
from bridgewaves.prover.spectral.foresight import Foresight, foresee_count, foresee_singular_value, tails_of
from bridgewaves.prover.spectral.plan import Planner, SpectralPlan
from bridgewaves.prover.spectral.windows import decay_rates, within_range
from bridgewaves.prover.strips import StripTooWide
from bridgewaves.runtime.errors import NotProved
from bridgewaves.runtime.progress import stage

_CUT, _TAILS = 0.6, {1: 0.2, 2: 0.2, 3: 0.6}
"""The shares of a plan's residual for cutting the series of ū, and for the tails of the enclosures.
The second is by dimension: in three, the mesh is too costly to leave room for a poor estimate of C."""
_GAP_LOST_TO_SEGMENTS, _MAX_SEGMENTS = 1 / 6, 160
_LEAST_MESH = 1.4
"""Along a long axis, the mesh has at least so many steps for each wave number of ū."""
_COSTLY_MESH = 10**6
"""On a mesh of so many points, the radius is estimated before the enclosures are computed."""
_ROUNDING_LEVEL, _ROUNDING_EXCESS = 1e-13, 4
"""A residual consists of rounding errors if it is below this share of ‖ū‖, and yet so many times what was planned."""


@dataclass(frozen=True)
class Proved:
    """A patch for which Theorem A holds with these radii, and the plan that led to it."""

    plan: SpectralPlan
    patch: Patch
    radii: Contraction


class Attempts:
    """The attempts at one wave, or at one piece of a branch, from the rough wave or the rough waves at its two ends.

    The cell of each rough wave must have the normal form of the problem. With `counts`, the inverse on the torus is
    bounded by counting eigenvalues, and otherwise by a singular value.
    """

    def __init__(self, request: Request, problem: Problem, waves: Sequence[Series], counts: bool) -> None:
        self.request, self.problem, self.waves, self.counts = request, problem, waves, counts
        with stage("tuning"):
            self.rates = within_range(decay_rates(problem), request.window)
            ends = [problem.at(value) for value in problem.values] if problem.is_branch else [problem]
            foresights = [self._foresight(end, wave) for end, wave in zip(ends, waves, strict=True)]
        self.planner = Planner(request, problem, foresights)
        self._latest: dict[object, Approximation] = {}

    def _foresight(self, problem: Problem, wave: Series) -> Foresight:
        """Estimate the constants of Theorem A for one rough wave. The planner sizes every plan by them."""
        if self.counts:
            return foresee_count(
                problem, wave, self.rates, self.request.fixed.cutoff, allowed_memory(self.request)
            )
        return foresee_singular_value(problem, wave, self.rates)

    def prove(self, plan: SpectralPlan) -> Proved:
        """Reach the plan's goal, with further plans if need be.

        If the request names no radius, the goal is only an aim, and the smallest radius that was proved will do.
        """
        return pursue(plan, self.attempt, self.planner.next_plan, merit=lambda proved: -proved.radii.r_min)

    def attempt(self, plan: SpectralPlan) -> Outcome[Proved, Shortfall]:
        """Carry out one plan."""
        patch = self._patch(plan)
        if foreseen := self._foreseen_miss(plan, patch.u):
            return Outcome(diagnosis=foreseen)
        try:
            if self.problem.is_branch:
                patch = replace(patch, segments=ceil(plan.segment_factor * self._segments(patch.u)))
                check_fits(self.request, patch_memory(patch, self.request.stability))
            _ = patch.estimates
        except NotHolomorphic as error:
            return Outcome(diagnosis=StripTooWide(patch.u.sampling.nu_bar, error))
        except SmallWindow as error:
            return Outcome(diagnosis=NarrowWindow(error))
        except (SmallBlock, LargeTail) as error:
            return Outcome(diagnosis=BlockTooSmall(error))
        except NoGap as error:
            return Outcome(diagnosis=GapNotShown(error))
        return self._concluded(plan, patch)

    def _patch(self, plan: SpectralPlan) -> Patch:
        """Return the patch of a plan, if it fits in memory.

        A plan that changes only the block gets the same approximation again, whose enclosures are kept.
        """
        key = plan.window, plan.residual, plan.potential_error, plan.nu_bar_limit
        if is_new := key not in self._latest:
            self._latest = {key: self._approximation(plan)}
        u = self._latest[key]
        problem = replace(
            u.cell, q=self.problem.q
        )  # with the values that were found for any unknown parameters
        patch = Patch(problem, u, self.rates, plan.block.box(u.cell), plan.block.cutoff, plan.gap)
        check_fits(self.request, memory := patch_memory(patch, self.request.stability))
        if is_new and not problem.is_branch:
            self._announce(patch, memory)
        return patch

    def _announce(self, patch: Patch, memory: int) -> None:
        """Announce what could not be guessed before ū was known: its tables of G, or a bound on singular values."""
        u, timing = patch.u, self.planner.foresights[0].timing
        if timing is None:
            announce_wave(Series(u.coefficients, u.cell), 0, memory)
            return
        on_mesh = spectral_cost(self.request, Sizes(u.sampling.fft, modes=0, columns=0))
        announce_cost(
            Cost(u.cell.components * on_mesh.seconds, memory - PYTHON), timing.extrapolated(prod(patch.jac))
        )

    def _approximation(self, plan: SpectralPlan) -> Approximation:
        """Return ū on the plan's window, with the mesh for its enclosures."""
        request, cell, loss = self.request, self.problem.on(plan.window), _CUT * plan.residual
        with stage("refinement"):
            waves = [wave.moved(wave.cell.on(plan.window)) for wave in self.waves]
            if self.problem.is_branch:
                components = sampling.coarsened(interpolated(cell, waves, loss)[None], cell, loss)
            else:
                wave = sampling.refined(request, waves[0], loss)
                components, cell = wave.components, wave.cell
                sampling.check_length(request, _LEAST_MESH * max(box_in(wave.shape, wave.symmetry)))
        with stage("tuning"):
            tails = _TAILS[cell.dimension] * plan.residual
            mesh = sampling.choose(
                cell, list(components), tails, plan.potential_error, request.fixed, plan.nu_bar_limit
            )
        return Approximation.of(cell, components, mesh)

    def _segments(self, u: Approximation) -> int:
        """Return how many segments keep the error of interpolating V along a piece small beside the gap."""
        with stage("enclosures"):
            error = float(interpolation_error(u, 1))  # it falls as 1/segments²
        segments = max(ceil(sqrt(error / (_GAP_LOST_TO_SEGMENTS * self.planner.gap))), 1)
        if segments > _MAX_SEGMENTS:
            raise NotProved(f"the wave changes too fast with {self.problem.parameter} for its gap")
        return segments

    def _foreseen_miss(self, plan: SpectralPlan, u: Approximation) -> ForeseenMiss | None:
        """Estimate the radius of a costly attempt from ū alone, so that a miss does not repeat the enclosures."""
        is_one_wave = self.problem.is_self_adjoint and not self.problem.is_branch
        is_fixed = self.request.as_is or self.request.fixed.gal
        if is_fixed or not (plan.previews and is_one_wave) or prod(u.sampling.fft) < _COSTLY_MESH:
            return None
        foresight = replace(self.planner.foresights[0], tails=tails_of(self.problem, u, self.rates, plan.gap))
        edge = foresight.edge_error(list(map(float, plan.window)))
        norm, supremum = sampling.residual_sizes(Series(u.coefficients, u.cell))
        residual = foresight.amplification * hypot(norm, _TAILS[u.cell.dimension] * plan.residual) + supremum
        return ForeseenMiss(edge, residual, plan.goal) if edge + residual > plan.goal else None

    def _concluded(self, plan: SpectralPlan, patch: Patch) -> Outcome[Proved, Shortfall]:
        """Apply the theorem. A radius above the goal is a result all the same, unless the request names one."""
        try:
            radii = patch.conclude()
        except NotProved as error:
            allowed = 0.5 / float(patch.bounds(Fraction(0))["Q"][0])
            failure = f"{error}: it holds only for a radius below about {allowed:.2g}"
            if not self.problem.is_branch:
                first = Series(patch.coefficients, patch.u.cell).in_users_units().component(0)
                origin = first.origin + float(self.problem.background[0])
                found = (
                    f"a wave with {self.problem.unknowns[0]}(0) = {origin:.8g} was found in floating point"
                )
                failure = f"{found}, but {failure}"
            return Outcome(diagnosis=self._miss(plan, patch, failure, min(allowed, plan.goal)))
        proved = Proved(plan, patch, radii)
        if radii.r_min <= (self.request.radius or plan.goal):
            return Outcome(proved)
        failure = f"radius <= {plan.goal:.3g} fails: the radius is {to_text(radii.r_min)}"
        return Outcome(None if self.request.radius else proved, self._miss(plan, patch, failure, plan.goal))

    def _miss(self, plan: SpectralPlan, patch: Patch, failure: str, allowed: float) -> Miss:
        """Split the radius into what the edge of the window adds, and what the residual adds.

        The planner needs to know which is larger: the first asks for a wider window, the second for more modes.
        """
        estimates, g = patch.estimates, exact(patch.u.curvature(Fraction(0)))
        without_residual = replace(estimates, zeta=exact(0), residual=exact(0))
        edge = sum(estimates.edge, estimates.kappa * without_residual.Y(g)[1])
        residual = estimates.kappa * estimates.Y(g)[0] + estimates.zeta
        rounding_level = _ROUNDING_LEVEL * sqrt(self.waves[0].energies.sum())
        is_rounding = _ROUNDING_EXCESS * plan.residual < float(estimates.residual) < rounding_level
        return Miss(float(edge), float(residual), allowed, failure, patch.window, is_rounding)
