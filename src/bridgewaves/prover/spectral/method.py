"""Prove one wave, or one piece of a branch, by the spectral method."""

from dataclasses import dataclass
from math import prod

from bridgewaves.certificate.spectral import SpectralProof
from bridgewaves.experience.general import Sizes
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.arrays.grids import Grid
from bridgewaves.inputs.entries.formula import Formula
from bridgewaves.inputs.entries.request import Request, window_of
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.patch import check_class
from bridgewaves.prover.costs import allowed_memory, check_fits, spectral_cost
from bridgewaves.prover.forecast import forecast_spectral
from bridgewaves.prover.method import in_range
from bridgewaves.prover.spectral.attempts import DEFAULT_RADIUS, Attempts, PieceAttempts
from bridgewaves.prover.spectral.deciding import decided, with_stability
from bridgewaves.prover.spectral.windows import rates, rounded
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.search.newton import rough_loss
from bridgewaves.search.shapes import extents

_FINER_MESH, _COARSER_BLOCK = 4, 7  # a mesh has so many times the modes of a rough wave, and of the block
_COLUMNS = 60  # of a count, in each class
_SURELY = 0.6  # a proof needs at least this share of the memory that is guessed
_DECAY = 13  # a rough window reaches so many lengths of decay beyond the last peak
_FINAL = 1.3  # the window of the proof is about so much wider
_PIECE_SHARE = 0.1  # of the radius is a piece's aim, since the pieces must meet within their bounds
_LOOSEST = 2e-6  # and at most this, since its errors must suit the far larger Q of the deepest piece


@dataclass
class Spectral:
    request: Request

    def check(self) -> None:
        self._check_class()
        request, lines = self.request, self.request.problem.unbounded
        if request.family == "one-two-peak" and 0 in lines and not request.window:
            raise InputError(
                "the family one-two-peak needs a periodic x1: on a line, place the peaks with peaks"
            )
        if experience_of(request).foresees_sizes:
            self._expect(experience_of(request).spectral_sizes())
        else:  # until its wave is known, only what any wave would need
            cell = self.cell(experience_of(request).starting_problem())
            mesh = [experience_of(request).least_wave_number * _FINER_MESH / float(q) for q in cell.q]
            check_fits(request, int(spectral_cost(request, Sizes(mesh, 0, 0)).memory))

    def _expect(self, sizes: Sizes) -> None:
        """Refuse what is far too large, and announce what is long. The exact sizes are checked once they are known."""
        cost = spectral_cost(self.request, sizes)
        if _SURELY * cost.memory > allowed_memory(self.request):
            check_fits(self.request, int(cost.memory))
        if not self.request.problem.is_branch:
            forecast_spectral(cost)

    def _sizes(self, rough: Series) -> Sizes:
        """Guess the sizes from the modes that a rough wave needs."""
        shape = rough.needed_shape(rough_loss(rough))
        widened = () if self.request.window else self.request.problem.unbounded
        mesh = [_FINER_MESH * size * (_FINAL if axis in widened else 1) for axis, size in enumerate(shape)]
        return Sizes(mesh, prod(mesh) / _COARSER_BLOCK ** len(mesh), _COLUMNS)

    def _check_class(self) -> None:
        request, problem = self.request, self.request.problem
        try:
            check_class(problem)
        except NotProved as error:
            changes = ["give each axis a finite L"] if problem.unbounded else []
            if request.stability:
                changes.append("leave flow and stability out" if request.flow else "leave stability out")
            changes += [] if problem.is_even else ["take the symmetry even"]
            changes += ["leave the method out"] if request.names_method else []
            mend = f". To prove a periodic wave by the other method, {', and '.join(changes)}"
            raise InputError(
                f"{error}{mend}" if experience_of(request).advises_other_method else str(error)
            ) from None

    def cell(self, problem: Problem) -> Problem:
        request = self.request
        if request.window:
            return problem.on(request.window)
        lengths = [_DECAY / float(rate or 1) for rate in rates(problem)]
        lengths[0] += experience_of(request).outermost_peak(problem, lengths[0])
        guess = Formula.of(request.start, problem) if isinstance(request.start, str) else request.start
        if set(problem.free) & set(problem.unbounded) and (isinstance(guess, Grid) or callable(guess)):
            offsets = extents(guess, lengths)
            lengths = [x + offsets[axis] if axis in problem.free else x for axis, x in enumerate(lengths)]
        if source := window_of(request.start):
            lengths = list(map(max, lengths, map(float, source)))
        return problem.on(rounded(problem, lengths))

    def prove_wave(self, rough: Series) -> SpectralProof:
        if not experience_of(self.request).foresees_sizes:
            self._expect(self._sizes(rough))
        aim = float(self.request.radius or DEFAULT_RADIUS)
        with in_range(self.request, rough):
            attempts = Attempts(self.request, self.request.problem, [rough], aim)
            return decided(attempts, with_stability(attempts))

    def prove_piece(self, problem: Problem, ends: tuple[Series, Series]) -> SpectralProof:
        aim = min(_PIECE_SHARE * float(self.request.radius or DEFAULT_RADIUS), _LOOSEST)
        return with_stability(PieceAttempts(self.request, problem, ends, aim))
