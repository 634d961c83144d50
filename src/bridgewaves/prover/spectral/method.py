"""Prove one wave, or one piece of a branch, by the spectral method."""

from dataclasses import dataclass, replace
from functools import partial
from math import prod

from bridgewaves.certificate.spectral import SpectralProof
from bridgewaves.experience.general import Sizes
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.arrays.grids import Grid
from bridgewaves.inputs.entries.formula import Formula
from bridgewaves.inputs.entries.request import Request, window_of
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.block import SmallBlock
from bridgewaves.proof.spectral.patch import NoGap, check_class
from bridgewaves.prover.costs import allowed_memory, check_fits, spectral_cost
from bridgewaves.prover.failures import Futile, explaining_overflow
from bridgewaves.prover.forecast import announce_cost
from bridgewaves.prover.loop import Outcome, pursue
from bridgewaves.prover.spectral import sampling
from bridgewaves.prover.spectral.attempts import Attempts
from bridgewaves.prover.spectral.diagnoses import InverseFailed
from bridgewaves.prover.spectral.gaps import LargeCount
from bridgewaves.prover.spectral.plan import next_inverse
from bridgewaves.prover.spectral.scales import with_good_scales
from bridgewaves.prover.spectral.shifts import with_invertible_symbol, with_positive_symbol
from bridgewaves.prover.spectral.verdicts import proof_with_verdict
from bridgewaves.prover.spectral.windows import decay_lengths, rounded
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
"""A proof surely needs this share of the memory and of the mesh that are guessed."""


@dataclass(frozen=True)
class Spectral:
    """The spectral method for one request. `prover.method.Method` describes what it offers."""

    request: Request

    def check(self) -> None:
        """Refuse, before the search, what the method cannot prove or fit.

        Announce a long proof if its sizes are known.
        """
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
        """Return the periodic problem on which to search for the rough wave.

        Its window is the request's, or has room for the decay, the peaks that are asked for, and the start.
        """
        request = self.request
        if request.window:
            return problem.on(request.window)
        half_widths = [_ROUGH_DECAY_LENGTHS * length for length in decay_lengths(problem.base)]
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
        """Prove the wave near a rough one. If a count of eigenvalues fails, a singular value may serve instead."""
        if not experience_of(self.request).foresees_sizes:
            self._refuse_or_announce(self._sizes(rough))
        with explaining_overflow(self.request, rough):
            rough = self._normalized(rough)
            problem = replace(rough.cell, q=self.request.problem.q)

            def attempt(counts: bool) -> Outcome[SpectralProof, InverseFailed]:
                """Bound the inverse on the torus by counting eigenvalues if `counts`, and else by a singular value.

                A failure is kept without its traceback, whose frames hold large arrays.
                """
                try:
                    return Outcome(self._proved(Attempts(self.request, problem, [rough], counts)))
                except (NoGap, SmallBlock, LargeCount, Futile) as error:
                    return Outcome(diagnosis=InverseFailed(error.with_traceback(None)))

            return pursue(problem.is_self_adjoint, attempt, partial(next_inverse, self.request))

    def prove_piece(self, problem: Problem, ends: tuple[Series, Series]) -> SpectralProof:
        """Prove the branch between two rough waves. The shift is that of the whole range, so that the pieces join."""
        whole = with_positive_symbol(self.request.problem)
        waves = [
            Series(wave.components, whole.at(value).on(wave.cell.window))
            for value, wave in zip(problem.values, ends)
        ]
        return self._proved(Attempts(self.request, whole.at(*problem.values), waves, counts=True))

    def _normalized(self, rough: Series) -> Series:
        """Return a rough wave in the normal form of its proof: shifted on a torus, and scaled for a system.

        The shift is no translation: it adds A u to the linear part, to make that invertible, and G takes it back.
        """
        problem = self.request.problem
        if problem.is_self_adjoint:
            return Series(rough.components, with_positive_symbol(problem).on(rough.cell.window))
        return with_good_scales(rough if problem.unbounded else with_invertible_symbol(rough))

    def _proved(self, attempts: Attempts) -> SpectralProof:
        """Run the attempts from the first plan on, with a verdict on stability if the request asks for one."""
        plan = attempts.planner.first_plan()
        if self.request.stability:
            return proof_with_verdict(attempts, plan)
        proved = attempts.prove(plan)
        return SpectralProof([proved.patch], proved.radii)

    def _check_class(self) -> None:
        """Refuse an equation that has no solitary wave that the method could prove. On a torus, a shift mends any."""
        problem = self.request.problem
        if problem.unbounded:
            try:
                check_class(problem.base)
            except NotProved as error:
                raise InputError(f"{error}. To prove a periodic wave, give each axis a finite L") from None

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
        sampling.check_length(self.request, _SURE_SHARE * max(sizes.mesh))
        if (
            self.request.problem.is_self_adjoint and not self.request.problem.is_branch
        ):  # others know more later
            announce_cost(cost)
