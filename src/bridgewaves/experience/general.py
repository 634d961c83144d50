"""The questions that the prover asks about an equation, with the answers for one of which nothing is known."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import pi
from typing import ClassVar, NamedTuple

from bridgewaves.certificate.claims import Peaks
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.search.bumps import find_bump, not_a_bump
from bridgewaves.search.newton import NotFound

Line = tuple[int, Fraction]
"""The points at which x_i is a given share of the half period. The number i counts from 1."""

# A spectral proof of middling size. Each pair is for the first axis and for any other.
_HALF_WIDTHS = (120, 86)
_MESH_WAVE_NUMBERS = (13.9, 5.0)
_BLOCK_WAVE_NUMBERS = (1.55, 1.1)
_COLUMNS_ON_A_LINE, _COLUMNS = 20, 31

_LEG_NEEDS = {1: (0.52, 0.3), 2: (5, 1.8), 3: (3600, 16)}
"""By dimension, the seconds and the GiB of a leg of a spectral proof."""


class Sizes(NamedTuple):
    """The guessed sizes of a spectral proof, from which its time and memory are forecast.

    They are the points of the mesh along each axis, the modes of the block, and the columns that a count of eigenvalues
    takes.
    """

    mesh: Sequence[float]
    modes: float
    columns: float


@dataclass(frozen=True)
class Experience:
    """Starts, families, sizes and advice for one request. A subclass knows more about one equation."""

    request: Request

    named_kinds: ClassVar[str] = "the family one-peak"
    """The ways of naming a wave that need no guess, as a message lists them."""
    too_large: ClassVar[str] = "large or too steep"
    """What a wave is too much of when its bounds overflow."""
    overflow_advice: ClassVar[str] = ""
    """A sentence on how to get a wave whose bounds do not overflow."""
    least_wave_number: ClassVar[float] = 0.1
    """No useful block of the ℓ¹ method ends below this wave number."""

    # Starts and families

    def starting_problem(self) -> Problem:
        """Return the request's problem; for a range, at the value from which the branch is followed."""
        problem = self.request.problem
        return problem.at(*problem.values[:1])

    def find(self, cell: Problem) -> Series:
        """Find the wave that the request names by its family or its peaks, as a rough series on a periodic cell."""
        return find_bump(cell.as_even(), self._room).recast(cell.symmetry)

    @property
    def _room(self) -> str:
        """What a message tells the user to enlarge if the wave does not fit."""
        return "window" if self.request.problem.unbounded else "domain"

    def check_start(self, wave: Series) -> None:
        """Raise NotFound if the wave that the user's own start led to is not of the family that is asked for.

        Newton's method may converge to any wave, and a proof of that one would bear the wrong name.
        """
        if self.request.family and (fault := not_a_bump(wave)):
            raise NotFound(f"the wave found is not of the kind one-peak: it {fault}")

    def check_followed(self, wave: Series) -> None:
        """Raise NotFound if a wave that was followed along a branch has left its family.

        Here no family is tracked, so nothing is raised.
        """

    def describe(self, wave: Series) -> str:
        """Return a line for the log on how the wave answers the request, or "" if there is nothing to say."""
        return ""

    def outermost_peak(self, problem: Problem, half_width: float) -> float:
        """Return about how far from 0, along x₁, the outermost peak that is asked for will lie.

        The first window is made wider by so much.
        """
        return 0

    def witnesses(self, waves: Sequence[Series]) -> tuple[list[Line], Peaks | None]:
        """Propose lines on which u is small, and a count of peaks, that suit all the given waves.

        The certificate then proves and states them. Here the lines are the edges of the window, and no peaks are
        counted.
        """
        return [(axis + 1, Fraction(1)) for axis in range(self.request.problem.dimension)], None

    # Advice

    def cheaper_parameters(self) -> list[str]:
        """Return changes of the parameters that would need much less memory, each to follow the word "take"."""
        return []

    # Sizes

    @property
    def foresees_sizes(self) -> bool:
        """Whether `spectral_sizes` is good enough to announce or refuse a proof before its wave is known."""
        return False

    def wave_number(self, leg: Sequence[Fraction] = ()) -> float:
        """Guess the largest wave number in a block of the ℓ¹ method, for one wave or for a leg of a range.

        The forecast of time and memory rests on it.
        """
        return 6.0

    def spectral_sizes(self) -> Sizes:
        """Guess the sizes of a spectral proof of one wave."""
        columns = _COLUMNS if self.request.problem.dimension > 1 else _COLUMNS_ON_A_LINE
        return self._sizes(_HALF_WIDTHS, _MESH_WAVE_NUMBERS, columns)

    def _sizes(self, half_widths: Sequence[float], wave_numbers: Sequence[float], columns: float) -> Sizes:
        """Return the sizes if the window and the mesh reach so far, along the first axis and along any other.

        A period, or a window that the request fixes, replaces the half width.
        """
        problem, window = self.request.problem, self.request.window
        mesh, modes = [], 1.0
        for axis, q in enumerate(problem.q):
            side = min(axis, 1)
            length = half_widths[side]
            if q.ratio or window:
                length = float(window[axis] if window else q.dual())
            modes_per_wave_number = length / pi * (2 if axis in problem.free else 1)
            mesh.append(1 + modes_per_wave_number * wave_numbers[side])
            modes *= 1 + modes_per_wave_number * _BLOCK_WAVE_NUMBERS[side]
        return Sizes(mesh, modes, columns)

    def leg_needs(self, leg: Sequence[Fraction]) -> tuple[float, float]:
        """Guess the seconds and the GiB of a leg of a spectral proof, which its job asks of the scheduler."""
        return _LEG_NEEDS[self.request.problem.dimension]
