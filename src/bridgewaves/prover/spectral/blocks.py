"""The block of modes on which the linearization is computed, described so that it suits any window."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil

from bridgewaves.problem.exact import round_up
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.prover.boxes import box_below

CUTOFF_GROWTH, _BOX_GROWTH = Fraction(8, 5), 1.3
"""The factors by which a cutoff that was too low is raised, and a box that was too small is stretched."""


@dataclass(frozen=True)
class CountedBlock:
    """The modes whose symbol is at most a cutoff. The eigenvalues of one self-adjoint equation are counted on these."""

    cutoff: Fraction

    def box(self, cell: Problem) -> Box:
        """Return the least box that holds the block on this cell."""
        return box_below(cell.symbols[0], float(self.cutoff))

    def grown(self) -> "CountedBlock":
        """Return the block for the next attempt, after this one was too small."""
        return CountedBlock(round_up(self.cutoff * CUTOFF_GROWTH, 2))


@dataclass(frozen=True)
class BoxBlock:
    """The modes up to a wave number on each axis. Singular values are bounded on these, for any other problem."""

    wave_numbers: tuple[float, ...]
    cutoff = None

    def box(self, cell: Problem) -> Box:
        """Return the block on this cell."""
        return tuple(ceil(xi / float(q)) for xi, q in zip(self.wave_numbers, cell.q, strict=True))

    def grown(self) -> "BoxBlock":
        """Return the block for the next attempt, after this one was too small."""
        return BoxBlock(tuple(_BOX_GROWTH * xi for xi in self.wave_numbers))


BlockPlan = CountedBlock | BoxBlock
