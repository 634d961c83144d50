"""What a certificate asks of the proof inside it, whatever the method.

Saving, loading, the audit and the reports know only this interface. fourier.py and spectral.py implement it.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, Self, TypeVar

from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.schema import Record
from bridgewaves.certificate.stability import Stability
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.certificate.unknowns import Unknown
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.branch.piece import Piece
from bridgewaves.proof.enclosures.boxes import Rates
from bridgewaves.proof.fourier.wave import Wave
from bridgewaves.proof.properties.solution import Solution
from bridgewaves.proof.radii import Radii
from bridgewaves.proof.spectral.contraction import Bounds
from bridgewaves.proof.spectral.patch import Patch

Part = TypeVar("Part", bound=Wave | Piece | Patch)
"""One wave, or one piece of a branch."""
StatedBounds = TypeVar("StatedBounds", Radii, Bounds)


@dataclass(frozen=True, eq=False)
class Proof(ABC, Generic[Part, StatedBounds]):
    """One wave, or the pieces of a branch in order, with the bounds and radii that serve them all."""

    parts: Sequence[Part]
    radii: StatedBounds
    stability: Stability | None = None

    records: ClassVar[tuple[type[Record], type[Record]]]
    """The schemas of the file of one wave, and of a branch."""

    @classmethod
    @abstractmethod
    def joined(cls, proofs: Sequence[Self]) -> Self:
        """Make one branch, under common radii, of pieces that were proved one by one.

        This checks no join, and claims no stability.
        """

    @classmethod
    def piecewise(cls, proofs: Sequence[Self]) -> Self:
        """As `joined`, but each piece keeps its own bounds, if the method can store them.

        The worst bounds of all pieces together may satisfy no radius, though those of each piece do.
        """
        return cls.joined(proofs)

    @classmethod
    @abstractmethod
    def read_part(cls, record: Any, truncation: Any, problem: Problem, values: Array) -> Part:
        """Build one part from the file's record, and the truncation, problem and coefficients of that part."""

    @classmethod
    @abstractmethod
    def read(cls, record: Any, problem: Problem, parts: Sequence[Part]) -> Self:
        """Build the proof from the file's record, and the parts that `read_part` gave."""

    @abstractmethod
    def fields(self, truncation: object) -> dict[str, Any]:
        """Return the method's keys of a file, in their order, with this as the `truncation`."""

    @property
    @abstractmethod
    def truncations(self) -> list[dict[str, Any]]:
        """For each part, the keys that it has under `truncation` in a file."""

    @property
    @abstractmethod
    def method(self) -> str:
        """The key `method` of a file."""

    @property
    @abstractmethod
    def format(self) -> int:
        """The lowest format that can say this proof."""

    @property
    def nu(self) -> Rates | None:
        """The weight of the ℓ¹ norm in which the radii hold; None if they hold in the sup norm."""
        return None

    @abstractmethod
    def component(self, index: int) -> Solution:
        """Return the functions within the radius of one stored series, in the variables of the proof."""

    @property
    def solutions(self) -> list[Unknown]:
        """What is known of each of the user's unknowns, in the user's units. Their properties are proved from this."""
        problem = self.parts[0].problem
        return [Unknown.of(self.component(j), problem, j) for j in range(len(problem.unknowns))]

    @abstractmethod
    def theorem(self, problem: Problem) -> Theorem:
        """Return what this proof claims of the problem, whose range its parts cover."""

    @abstractmethod
    def cell(self, part: Part) -> Problem:
        """Return the periodic problem on whose box the part's ū is a series."""

    @abstractmethod
    def enclosure(self, part: Part, a: Ball, x: Sequence[arb]) -> arb:
        """Enclose a component of the true solution at a point, in the variables of the proof, given its series `a`."""

    @abstractmethod
    def memory(self) -> int:
        """Estimate the peak memory of `confirm`, in bytes."""

    def readings(self, problem: Problem) -> list[Self]:
        """Return the proofs that the file may mean. They state the same theorem, so any one of them proves it."""
        return [self]

    @abstractmethod
    def check_hypotheses(self, problem: Problem) -> None:
        """Refuse unless the hypotheses hold that need no bound. They are cheap, so the quick audit checks them too."""

    @abstractmethod
    def check_joins(self) -> None:
        """Refuse unless the solutions of neighbouring pieces meet. Without that they need not form one curve."""

    @abstractmethod
    def confirm(self) -> None:
        """Recompute the bounds and the stability, and refuse unless the stated ones follow."""
