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
from bridgewaves.prover.failures import explaining_overflow
from bridgewaves.prover.forecast import announce_cost
from bridgewaves.prover.spectral.attempts import Attempts
from bridgewaves.prover.spectral.verdicts import proof_with_verdict
from bridgewaves.prover.spectral.windows import decay_rates, rounded
from bridgewaves.runtime.errors import InputError, NotProved
from bridgewaves.search.guesses import extents
from bridgewaves.search.newton import rough_loss

_ROUGH_DECAY_LENGTHS = 13
"""The window of the search reaches so many lengths of decay beyond the last peak."""
_WINDOW_GROWTH = 1.3
"""The window of the proof is about so much wider than that of the search."""
_MESH_PER_ROUGH_MODE, _MESH_PER_BLOCK_MODE = 4, 7
"""Along each axis, the mesh has about so many points for each mode of the rough wave, and for each of the block."""
_COLUMNS = 60
"""A count takes about so many columns in each class."""
_SURE_SHARE = 0.6
"""A proof surely needs this share of the memory that is guessed."""


@dataclass(frozen=True)
class Spectral:
    """The spectral method for one request. `prover.method.Method` describes what it offers."""

    request: Request

    def check(self) -> None:
        request, experience = self.request, experience_of(self.request)
        self._check_class()
        if request.family == "one-two-peak" and 0 in request.open_axes:
            raise InputError(
                "the family one-two-peak needs a periodic x1: on a line, place the peaks with peaks"
            )
        if experience.foresees_sizes:
            self._refuse_or_announce(experience.spectral_sizes())
        else:  # until the wave is known, only what any wave would need
            cell = self.cell(experience.starting_problem())
            mesh = [experience.least_wave_number * _MESH_PER_ROUGH_MODE / float(q) for q in cell.q]
            check_fits(request, int(spectral_cost(request, Sizes(mesh, modes=0, columns=0)).memory))

    def cell(self, problem: Problem) -> Problem:
        """The window is the request's, or has room for the decay, the peaks that are asked for, and the start."""
        request = self.request
        if request.window:
            return problem.on(request.window)
        half_widths = [_ROUGH_DECAY_LENGTHS / float(rate or 1) for rate in decay_rates(problem)]
        half_widths[0] += experience_of(request).outermost_peak(problem, half_widths[0])
        guess = Formula.of(request.start, problem) if isinstance(request.start, str) else request.start
        free_lines = set(problem.free) & set(problem.unbounded)
        if free_lines and (isinstance(guess, Grid) or callable(guess)):
            offsets = extents(guess, half_widths, problem.background)
            for axis in free_lines:
                half_widths[axis] += offsets[axis]
        if own := window_of(request.start):
            half_widths = list(map(max, half_widths, map(float, own)))
        return problem.on(rounded(problem, half_widths))

    def prove_wave(self, rough: Series) -> SpectralProof:
        if not experience_of(self.request).foresees_sizes:
            self._refuse_or_announce(self._sizes(rough))
        with explaining_overflow(self.request, rough):
            return self._proved(Attempts(self.request, self.request.problem, [rough]))

    def prove_piece(self, problem: Problem, ends: tuple[Series, Series]) -> SpectralProof:
        return self._proved(Attempts(self.request, problem, ends))

    def _proved(self, attempts: Attempts) -> SpectralProof:
        plan = attempts.planner.first_plan()
        if self.request.stability:
            return proof_with_verdict(attempts, plan)
        proved = attempts.prove(plan)
        return SpectralProof([proved.patch], proved.radii)

    def _check_class(self) -> None:
        """Refuse an equation that the method does not cover, and say how the request would reach the other method."""
        request, problem = self.request, self.request.problem
        try:
            check_class(problem)
        except NotProved as error:
            if not experience_of(request).advises_other_method:
                raise InputError(str(error)) from None
            changes = []
            if problem.unbounded:
                changes.append("give each axis a finite L")
            if request.stability:
                changes.append("leave flow and stability out" if request.flow else "leave stability out")
            if not problem.is_even:
                changes.append("take the symmetry even")
            if request.names_method:
                changes.append("leave the method out")
            advice = f"To prove a periodic wave by the other method, {', and '.join(changes)}"
            raise InputError(f"{error}. {advice}") from None

    def _sizes(self, rough: Series) -> Sizes:
        """Guess the sizes of the proof from the modes that a rough wave needs."""
        mesh = [
            _MESH_PER_ROUGH_MODE * size * (_WINDOW_GROWTH if axis in self.request.open_axes else 1)
            for axis, size in enumerate(rough.needed_shape(rough_loss(rough)))
        ]
        return Sizes(mesh, prod(mesh) / _MESH_PER_BLOCK_MODE ** len(mesh), _COLUMNS)

    def _refuse_or_announce(self, sizes: Sizes) -> None:
        """Refuse what is far too large, and announce what is long. The exact sizes are checked once they are known."""
        cost = spectral_cost(self.request, sizes)
        if _SURE_SHARE * cost.memory > allowed_memory(self.request):
            check_fits(self.request, int(cost.memory))
        if not self.request.problem.is_branch:
            announce_cost(cost)
