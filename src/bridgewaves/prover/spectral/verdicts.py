"""Decide the stability of a wave, and prove it again with whatever the verdict lacked.

The counts of eigenvalues and the sign of θ come first (stability-criteria.md). A beam's wave that they do not show to
be stable then goes to Theorems E and I (growth.md), which bound the eigenvalues of its quadratic pencil.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from math import inf

from bridgewaves.certificate.spectral import SpectralProof
from bridgewaves.certificate.stability.claims import Stability
from bridgewaves.certificate.stability.confirmation import establish
from bridgewaves.proof.stability.flows import BEAM
from bridgewaves.prover.loop import Outcome, pursue
from bridgewaves.prover.spectral.attempts import Attempts, Proved
from bridgewaves.prover.spectral.blocks import CUTOFF_GROWTH
from bridgewaves.prover.spectral.pencil import Lack, decide
from bridgewaves.prover.spectral.plan import Planner, SpectralPlan
from bridgewaves.runtime.errors import NotProved
from bridgewaves.runtime.progress import logger

_COUNT_RETRIES, _PENCIL_RETRIES = 2, 3
_LARGEST_RETRY = 20_000
"""A count that is not sharp is tried again only with a block of fewer modes."""
_SHARPENING = 20
"""A radius that was too large for a verdict is divided by this."""
_TRIAL_GROWTH = 1.4
"""A box of trial functions that was too small is stretched by this."""
_MOST_WIDENING = 8
"""A window is not widened by more than this factor."""


@dataclass(frozen=True)
class VerdictPlan:
    """The plan for the wave itself, and the factor by which the pencil's boxes of trial functions are stretched."""

    wave: SpectralPlan
    trial_scale: float = 1


@dataclass(frozen=True)
class Undecided:
    """A verdict lacks something. The wave itself was proved with this plan and this radius."""

    lack: Lack
    plan: SpectralPlan
    radius: float

    @property
    def cause(self) -> str:
        return self.lack.cause


@dataclass(frozen=True)
class Judged:
    """A proved wave with what is known of its stability, and what that still lacks."""

    proved: Proved
    claims: Stability
    lack: Lack | None


def next_verdict_plan(
    planner: Planner, retries: int, plan: VerdictPlan, diagnoses: Sequence[Undecided]
) -> VerdictPlan | NotProved:
    """Return the plan with all that the last verdict lacked. It gives up if the request fixes any of that."""
    request, last = planner.request, diagnoses[-1]
    lack, wave = last.lack, last.plan
    is_fixed = (
        (lack.larger_block and request.fixed.cutoff and not planner.problem.is_branch)
        or ((lack.smaller_radius or lack.half_widths) and (request.as_is or request.fixed.gal))
        or (lack.half_widths and request.window)
    )
    is_too_wide = any(new > _MOST_WIDENING * float(old) for new, old in zip(lack.half_widths, wave.window))
    has_remedy = lack.larger_block or lack.smaller_radius or lack.half_widths or lack.larger_trial_box
    if is_fixed or is_too_wide or not has_remedy or len(diagnoses) > retries:
        return NotProved(last.cause)
    if not request.radius:  # what was good enough for the wave stays so
        wave = replace(wave, goal=max(wave.goal, 2 * last.radius))
    if lack.larger_block:
        wave = planner.with_larger_block(wave)
    if lack.half_widths:
        wave = planner.with_window(wave, lack.half_widths)
    if lack.smaller_radius:
        wave = planner.with_aim(wave, min(wave.aim, last.radius) / _SHARPENING)
    return VerdictPlan(wave, plan.trial_scale * (_TRIAL_GROWTH if lack.larger_trial_box else 1))


def _outcome(judged: Judged) -> Outcome[Judged, Undecided]:
    """Return the wave as a result in any case, so that its proof is kept if no retry supplies what it lacks."""
    proved, lack = judged.proved, judged.lack
    return Outcome(judged, Undecided(lack, proved.plan, float(proved.radii.r_min)) if lack else None)


def _merit(judged: Judged) -> tuple[bool, Fraction | float, int]:
    """Prefer a verdict, then a narrow enclosure of the rate of growth, then few counts that are not sharp."""
    claims = judged.claims
    width = claims.facts.growth.disc.radius if claims.facts.growth else inf
    return claims.verdict not in ("undecided", None), -width, -len(claims.facts.unsettled)


def _counted(attempts: Attempts, plan: SpectralPlan) -> Judged:
    """Prove the wave, count its eigenvalues and enclose θ, with further plans if a count or the sign is unknown."""

    def attempt(plan: VerdictPlan) -> Outcome[Judged, Undecided]:
        proved = attempts.prove(plan.wave)
        patch = proved.patch
        claims = establish(patch, attempts.request.flow)
        facts, lack = claims.facts, None
        next_block = patch.block.inside.sum() * CUTOFF_GROWTH ** (len(patch.jac) / 4)
        if facts.unsettled and next_block < _LARGEST_RETRY:
            lack = Lack(str(claims.reason), larger_block=True)
        elif facts.theta and facts.p is None and claims.verdict == "undecided":
            lack = Lack(str(claims.reason), smaller_radius=True)
        return _outcome(Judged(proved, claims, lack))

    next_plan = partial(next_verdict_plan, attempts.planner, _COUNT_RETRIES)
    return pursue(VerdictPlan(plan), attempt, next_plan, _merit)


def _with_pencil(attempts: Attempts, counted: Judged) -> Judged:
    """Add a rate of growth, or spectral stability, to the claims on a beam's wave. Warn if that falls short."""

    def attempt(plan: VerdictPlan) -> Outcome[Judged, Undecided]:
        nonlocal counted
        if replace(plan.wave, goal=counted.proved.plan.goal) != counted.proved.plan:
            counted = _counted(attempts, plan.wave)
        claims, lack = decide(counted.proved.patch, counted.claims, plan.trial_scale)
        return _outcome(Judged(counted.proved, claims, lack))

    next_plan = partial(next_verdict_plan, attempts.planner, _PENCIL_RETRIES)
    judged = pursue(VerdictPlan(counted.proved.plan), attempt, next_plan, _merit)
    if judged.lack:
        logger.warning("warning: %s", judged.lack.cause)
    return judged


def proof_with_verdict(attempts: Attempts, plan: SpectralPlan) -> SpectralProof:
    """Prove a wave or a piece of a branch, with as much on its stability as can be shown."""
    judged = _counted(attempts, plan)
    if judged.claims.flow == BEAM and not judged.claims.facts.is_minimum and not attempts.problem.is_branch:
        judged = _with_pencil(attempts, judged)
    return SpectralProof([judged.proved.patch], judged.proved.radii, judged.claims)
