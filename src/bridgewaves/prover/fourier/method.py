"""Prove one wave, or one piece of a branch, in ℓ¹: refine, tune, and apply the radii theorem."""

from dataclasses import dataclass
from fractions import Fraction
from math import exp, prod, sqrt

from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.fourier import FourierProof
from bridgewaves.certificate.limits import memory_needed
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.entries.keys import DEFAULT_NU
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series, denoised
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.branch.piece import Piece
from bridgewaves.proof.enclosures.boxes import shape_of
from bridgewaves.proof.enclosures.linear import block_of
from bridgewaves.proof.fourier.truncation import BOXES, Truncation
from bridgewaves.proof.fourier.wave import Wave
from bridgewaves.proof.spectral.patch import check_class
from bridgewaves.prover.costs import allowed_memory, check_fits, operations, typical_modes
from bridgewaves.prover.forecast import forecast
from bridgewaves.prover.fourier.attempts import persist, sharp_enough
from bridgewaves.prover.fourier.block import Block, foresee
from bridgewaves.prover.fourier.pieces import with_enough_segments
from bridgewaves.prover.fourier.tuning import Tuner
from bridgewaves.prover.method import in_range
from bridgewaves.prover.refinement import capped, interpolated, on_box
from bridgewaves.runtime.errors import NotProved
from bridgewaves.runtime.progress import stage
from bridgewaves.search.newton import resolved

_WAVE_RADIUS, _PIECE_RADIUS, _SPECTRAL_RADIUS = Fraction(1, 10**9), Fraction(1, 10**6), Fraction(1, 10**6)
_WAVE_Z, _PIECE_Z = 0.68, 0.4  # what the block aims at; on a piece, at the nodes
_WAVE_Y, _PIECE_Y = 0.3, 0.1  # the shares of the radius that Y may be
_MOST_Y, _MOST_SHARE = 1e-6, 1e-5  # its most on one wave; and on a piece, as a share of the norm
_LARGEST_SERIES_NORM, _SERIES_Y = 26, 2e-3  # with the series method, the most that Y exp(‖ā‖) may be
_ARRAYS = 18  # kept on the largest mesh


@dataclass
class Fourier:
    request: Request

    def check(self) -> None:
        request, fixed = self.request, self.request.fixed.given
        boxes = [fixed[name] for name in BOXES if name in fixed]
        boxes += [tuple(4 * n for n in mode.n) for mode in request.modes or ()]
        modes = typical_modes(request, request.problem, experience_of(request).least_wave_number)
        check_fits(request, 8 * max([modes**2, *(_ARRAYS * prod(shape_of(box)) for box in boxes)]))

    def cell(self, problem: Problem) -> Problem:
        return problem

    def prove_wave(self, rough: Series) -> FourierProof:
        request, problem, budget = self.request, self.request.problem, self._budget(rough)
        tuner = Tuner(request, problem, self._block(rough, _WAVE_Z), budget)

        def attempt() -> FourierProof:
            with stage("refinement"):
                a = self._refined(rough, tuner.allowed)
            with stage("tuning"):
                t = tuner.choose(a).truncation
            check_fits(request, memory := memory_needed(problem, t))
            self._announce(Series(a, problem), t, memory)
            wave = Wave(problem, a, t)
            return FourierProof([wave], sharp_enough(wave.bounds(), request.radius))

        with in_range(request, rough):
            return persist(tuner, attempt)

    def prove_piece(self, problem: Problem, ends: tuple[Series, Series]) -> FourierProof:
        radius = self.request.radius or _PIECE_RADIUS
        block = max((self._block(wave, _PIECE_Z) for wave in ends), key=lambda block: block.cutoff)
        budget = min(_PIECE_Y * float(radius), _MOST_SHARE * min(wave.norm for wave in ends))
        tuner = Tuner(self.request, problem, block, budget)

        def attempt() -> FourierProof:
            with stage("refinement"):
                series = interpolated(problem, ends, tuner.allowed)
            with stage("tuning"):
                choice = tuner.choose(series)
            assert choice.sweep is not None
            check_fits(self.request, memory_needed(problem, choice.truncation, choice.sweep))
            piece = Piece(problem, series, choice.truncation, choice.sweep)
            piece, radii = with_enough_segments(piece, radius)
            return FourierProof([piece], radii)

        return persist(tuner, attempt)

    def _budget(self, wave: Series) -> float:
        """How large Y may be."""
        budget, size = min(_WAVE_Y * float(self.request.radius or _WAVE_RADIUS), _MOST_Y), wave.norm
        if self.request.method != "series":
            return budget
        if size > _LARGEST_SERIES_NORM:
            raise NotProved(
                f"the series method cannot work here: the wave has norm {size:.1f}, so W > exp({size:.1f}), and "
                "2 Y W < (1 - Z)^2 would need a Y below the rounding errors. Use the method aliasing"
            )
        return min(budget, _SERIES_Y * exp(-size))

    def _refined(self, wave: Series, budget: float) -> Array:
        """Return ā: the user's numbers, the Galerkin solution on the user's box, or a wave cut to the budget."""
        if self.request.as_is:
            return wave.coefficients
        if gal := self.request.fixed.gal:
            return denoised(on_box(wave, gal), 1e-16 * wave.norm)
        return capped(resolved(wave, budget / 4).trimmed(budget / 2).coefficients, self.request.fixed)

    def _block(self, wave: Series, aim: float) -> Block:
        with stage("tuning"):
            most_modes = 0 if self.request.fixed.jac else sqrt(allowed_memory(self.request) / 8)
            return foresee(wave, aim, most_modes, float(self.request.fixed.cutoff or 0))

    def _announce(self, wave: Series, t: Truncation, memory: int) -> None:
        modes, points = int(block_of(wave.cell.symbol, t.jac, t.cutoff).sum()), prod(t.fft) + prod(t.col)
        is_block = operations(modes, 0) > 3 * operations(0, points)
        forecast(wave, operations(modes, points), memory, self._faster if is_block else None)

    def _faster(self) -> str:
        """Name the other method only if the request could take it as it stands."""
        request = self.request
        if request.fixed.given or set(request.nu) != {DEFAULT_NU} or request.method != "aliasing":
            return ""
        try:
            check_class(request.problem)
        except NotProved:
            return ""
        if request.radius and request.radius < _SPECTRAL_RADIUS:
            return ""
        return "--method spectral inverts no block, so it should be much faster, for a radius of 1e-6"
