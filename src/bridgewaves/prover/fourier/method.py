"""Prove one wave, or one piece of a branch, in ℓ¹: refine it, choose the boxes, and apply the radii theorem."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial
from math import ceil, exp, prod, sqrt

from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.fourier import FourierProof
from bridgewaves.certificate.memory import memory_needed
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.entries.keys import DEFAULT_NU
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.coefficients import denoised
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.branch.piece import Piece
from bridgewaves.proof.enclosures.algebras import NotHolomorphic
from bridgewaves.proof.enclosures.boxes import shape_of
from bridgewaves.proof.enclosures.linear import block_of
from bridgewaves.proof.fourier.truncation import BOXES, Truncation
from bridgewaves.proof.fourier.wave import Wave
from bridgewaves.proof.radii import Radii
from bridgewaves.proof.terms import Bounds
from bridgewaves.prover.costs import allowed_memory, check_fits, operations, typical_modes
from bridgewaves.prover.failures import explaining_overflow
from bridgewaves.prover.forecast import announce_wave
from bridgewaves.prover.fourier.block import BlockEstimate, foresee
from bridgewaves.prover.fourier.diagnosis import judge_piece, judge_wave
from bridgewaves.prover.fourier.plan import FourierPlan, Shortfall, next_plan
from bridgewaves.prover.fourier.tuning import Tuner
from bridgewaves.prover.loop import Outcome, pursue
from bridgewaves.prover.refinement import capped, interpolated, on_box, with_all_harmonics
from bridgewaves.prover.strips import StripTooWide
from bridgewaves.runtime.errors import NotProved
from bridgewaves.runtime.progress import stage

_WAVE_RADIUS, _PIECE_RADIUS = Fraction(1, 10**9), Fraction(1, 10**6)
"""The radii that are aimed at if the request names none."""
_SPECTRAL_RADIUS = Fraction(1, 10**6)
"""The spectral method is advised only if this radius will do."""
WAVE_Z, _PIECE_Z = 0.68, 0.4
"""The Z that the block aims at: for one wave, and at the nodes of a piece."""
_WAVE_Y, _PIECE_Y = 0.3, 0.1
"""The shares of the radius that Y may be."""
_MOST_WAVE_Y, _MOST_PIECE_Y = 1e-6, 1e-5
"""The most that Y may be for one wave; and on a piece, as a share of the wave's norm."""
_LARGEST_SERIES_NORM, _MOST_SERIES_Y = 26, 2e-3
"""With the power series of exp: the largest ‖ū‖ that can work, and the most that Y exp ‖ū‖ may be."""
_FIRST_SEGMENTS = 4
"""The segments of the first attempt at a range of speeds, if c² doubles on it."""
_ARRAYS = 18
"""The arrays of doubles that a proof keeps on its largest box."""


def _outcome(
    part: Wave | Piece, judge: Callable[[Bounds], Radii | Shortfall]
) -> Outcome[FourierProof, Shortfall]:
    """Compute the bounds of a wave or a piece, and judge them."""
    try:
        bounds = part.bounds()
    except NotHolomorphic as error:
        along_tau = (part.sweep.nu_bar,) if part.sweep else ()
        return Outcome(diagnosis=StripTooWide(part.truncation.nu_bar + along_tau, error))
    if isinstance(judgement := judge(bounds), Radii):
        return Outcome(FourierProof([part], judgement))
    return Outcome(diagnosis=judgement)


@dataclass(frozen=True)
class Fourier:
    """The ℓ¹ method for one request. `prover.method.Method` describes what it offers."""

    request: Request

    def check(self) -> None:
        """Refuse, before the search, a request whose least useful block or whose fixed boxes exceed the memory."""
        request, fixed = self.request, self.request.fixed.given
        boxes = [fixed[name] for name in BOXES if name in fixed]
        boxes += [tuple(4 * n for n in mode.n) for mode in request.modes or ()]
        modes = typical_modes(request, request.problem, experience_of(request).least_wave_number)
        check_fits(request, 8 * max([modes**2, *(_ARRAYS * prod(shape_of(box)) for box in boxes)]))

    def cell(self, problem: Problem) -> Problem:
        """Return the problem itself: this method takes only periodic ones, so there is no window to choose."""
        return problem

    def prove_wave(self, rough: Series) -> FourierProof:
        """Prove the wave near a rough one, and enlarge the boxes until the radii theorem gives the radius."""
        request, problem, budget = self.request, self.request.problem, self._budget(rough)
        block = self._block(rough, WAVE_Z)

        def attempt(plan: FourierPlan) -> Outcome[FourierProof, Shortfall]:
            tuner = Tuner(request, problem, block, budget, plan)
            with stage("refinement"):
                a = self._refined(rough, tuner.allowed_Y)
            with stage("tuning"):
                truncation = tuner.choose(a).truncation
            check_fits(request, memory := memory_needed(problem, truncation))
            self._announce(Series(a, problem), truncation, memory)
            wave = Wave(problem, a, truncation)
            return _outcome(wave, partial(judge_wave, radius=request.radius))

        with explaining_overflow(request, rough):
            return pursue(FourierPlan(), attempt, partial(next_plan, request))

    def prove_piece(self, problem: Problem, ends: tuple[Series, Series]) -> FourierProof:
        """Prove the branch between two rough waves, with the larger of the blocks that these need."""
        request, radius = self.request, self.request.radius or _PIECE_RADIUS
        block = max((self._block(wave, _PIECE_Z) for wave in ends), key=lambda block: block.cutoff)
        budget = min(_PIECE_Y * float(radius), _MOST_PIECE_Y * min(wave.norm for wave in ends))

        @lru_cache(maxsize=1)  # a plan with more segments keeps its series
        def refined(allowed_Y: float) -> Array:
            with stage("refinement"):
                return interpolated(problem, ends, allowed_Y)

        def attempt(plan: FourierPlan) -> Outcome[FourierProof, Shortfall]:
            tuner = Tuner(request, problem, block, budget, plan)
            series = refined(tuner.allowed_Y)
            with stage("tuning"):
                choice = tuner.choose(series)
            assert choice.sweep is not None
            check_fits(request, memory_needed(problem, choice.truncation, choice.sweep))
            piece = Piece(problem, series, choice.truncation, replace(choice.sweep, segments=plan.segments))
            return _outcome(piece, partial(judge_piece, radius=radius, segments=plan.segments))

        low, high = problem.values
        segments = (
            ceil(_FIRST_SEGMENTS * ((high / low) ** problem.power - 1)) if problem.parameter == "c" else 1
        )
        return pursue(FourierPlan(segments=segments), attempt, partial(next_plan, request))

    def _budget(self, wave: Series) -> float:
        """Return how large Y may be for one wave. It decides how finely ū is solved, and how large the boxes are."""
        budget, norm = min(_WAVE_Y * float(self.request.radius or _WAVE_RADIUS), _MOST_WAVE_Y), wave.norm
        if self.request.method != "series":
            return budget
        if norm > _LARGEST_SERIES_NORM:
            raise NotProved(
                f"the series method cannot work here: the wave has norm {norm:.1f}, so W > exp({norm:.1f}), and "
                "2 Y W < (1 - Z)^2 would need a Y below the rounding errors. Use the method aliasing"
            )
        return min(budget, _MOST_SERIES_Y * exp(-norm))

    def _refined(self, wave: Series, budget: float) -> Array:
        """Return the series of ū: the user's, the Galerkin solution on the user's box, or a wave cut to the budget."""
        if self.request.as_is:
            return wave.coefficients
        if gal := self.request.fixed.gal:
            return denoised(on_box(wave, gal).coefficients, 1e-16 * wave.norm)
        return capped(
            with_all_harmonics(wave, budget / 4).trimmed(budget / 2), self.request.fixed
        ).coefficients

    def _block(self, wave: Series, aim: float) -> BlockEstimate:
        """Foresee the block for a Z of `aim`. If the request fixes its box, only the norms are estimated."""
        with stage("tuning"):
            most_modes = 0 if self.request.fixed.jac else sqrt(allowed_memory(self.request) / 8)
            return foresee(wave, aim, most_modes, float(self.request.fixed.cutoff or 0))

    def _announce(self, wave: Series, truncation: Truncation, memory: int) -> None:
        """Announce a long proof. If its block takes most of the time, the other method may be advised."""
        modes = int(block_of(wave.cell.symbol, truncation.jac, truncation.cutoff).sum())
        points = prod(truncation.fft) + prod(truncation.col)
        is_block_costly = operations(modes, 0) > 3 * operations(0, points)
        announce_wave(
            wave, operations(modes, points), memory, self._faster_method if is_block_costly else None
        )

    def _faster_method(self) -> str:
        """Return advice to take the spectral method, or "" unless the request could take it as it stands."""
        request = self.request
        if request.fixed.given or set(request.nu) != {DEFAULT_NU} or request.method != "aliasing":
            return ""
        if request.radius and request.radius < _SPECTRAL_RADIUS:
            return ""
        return "--method spectral inverts no block, so it should be much faster, for a radius of 1e-6"
