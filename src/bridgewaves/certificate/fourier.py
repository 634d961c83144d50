"""A proof by one of the ℓ¹ methods of periodic.md, and its keys in a file.

The classes named Record are schemas: each checks the types and sizes of some keys before anything is built from them.
"""

from collections.abc import Sequence
from dataclasses import asdict, replace
from fractions import Fraction
from typing import Annotated, Any, Literal, Self

from flint import arb
from pydantic import Field, StrictInt

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.limits import within_time_limit
from bridgewaves.certificate.memory import memory_needed
from bridgewaves.certificate.proof import Proof
from bridgewaves.certificate.schema import MAX_ORDER, Box, Pieces, Rates, Record, SweepRecord
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.certificate.validation import Model, Real
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.branch.piece import Piece, Sweep, check_joins
from bridgewaves.proof.fourier.truncation import Truncation
from bridgewaves.proof.fourier.wave import Wave
from bridgewaves.proof.properties.extrema import value_at_point
from bridgewaves.proof.properties.solution import Solution
from bridgewaves.proof.radii import Radii
from bridgewaves.runtime.errors import require


class TruncationRecord(Model):
    """The key `truncation` of a single wave."""

    gal: Box
    jac: Box
    alias: Box
    fft: Box
    col: Box
    row: Box
    tail: Box
    nu_bar: Rates
    cutoff: Real | None = None
    order: Annotated[StrictInt, Field(ge=2, le=MAX_ORDER)] | None = None


class FourierPieceRecord(TruncationRecord):
    """A piece of a branch. Its range is under the key `c`, whichever parameter varies."""

    c: tuple[Real, Real]
    sweep: SweepRecord


class FourierPiecesRecord(Model):
    """The key `truncation` of a branch."""

    pieces: Annotated[tuple[FourierPieceRecord, ...], Pieces]


class BoundsRecord(Model):
    """The key `bounds`: those of the radii theorem of periodic.md."""

    Y: Real
    Z: Real
    W: Real
    r_star: Real


class FourierRecord(Record):
    """The keys that the files of a wave and of a branch share."""

    method: Literal["aliasing", "series"]
    nu: Rates
    bounds: BoundsRecord


class WaveRecord(FourierRecord):
    truncation: TruncationRecord


class BranchRecord(FourierRecord):
    truncation: FourierPiecesRecord


_TRUNCATION_KEYS = tuple(TruncationRecord.model_fields)


def _part_fields(part: Wave | Piece) -> dict[str, Any]:
    """Return the keys that a wave or a piece has under `truncation`."""
    own = {key: value for key in _TRUNCATION_KEYS if (value := getattr(part.truncation, key)) is not None}
    return {"c": part.problem.values, **own, "sweep": asdict(part.sweep)} if part.sweep else own


def _with_cutoff_divided(part: Wave | Piece, divisor: Fraction) -> Wave | Piece:
    """Return the part with its cutoff, if it has one, divided: the other reading of `FourierProof.readings`."""
    t = part.truncation
    return part if t.cutoff is None else replace(part, truncation=replace(t, cutoff=t.cutoff / divisor))


class FourierProof(Proof[Wave | Piece, Radii]):
    """A periodic wave, or a branch of them, proved in a weighted ℓ¹ norm. `Proof` describes the methods."""

    records = WaveRecord, BranchRecord
    format = 1

    @classmethod
    def joined(cls, proofs: Sequence[Self]) -> Self:
        parts = [part for proof in proofs for part in proof.parts]
        return cls(parts, Radii.common([proof.radii for proof in proofs]))

    @classmethod
    def read_part(cls, record: Any, truncation: Any, problem: Problem, values: Array) -> Wave | Piece:
        require(not problem.unbounded, "that an unbounded axis comes with the method spectral")
        require(
            problem.is_self_adjoint, "that a system, or an unknown parameter, comes with the method spectral"
        )
        t = Truncation(nu=record.nu, **{key: getattr(truncation, key) for key in _TRUNCATION_KEYS})
        if problem.is_branch:
            return Piece(problem, values, t, Sweep(**dict(truncation.sweep)))
        return Wave(problem, values, t)

    @classmethod
    def read(cls, record: Any, problem: Problem, parts: Sequence[Wave | Piece]) -> Self:
        proof = cls(parts, Radii(**dict(record.bounds), r_min=record.radius.min, r_max=record.radius.max))
        require(record.method == proof.method, "that truncation.order comes with the method series alone")
        return proof

    def fields(self, truncation: object) -> dict[str, Any]:
        bounds = {key: getattr(self.radii, key) for key in BoundsRecord.model_fields}
        return {"nu": self.nu, "truncation": truncation, "bounds": bounds}

    @property
    def truncations(self) -> list[dict[str, Any]]:
        return list(map(_part_fields, self.parts))

    @property
    def method(self) -> str:
        return "aliasing" if self.parts[0].truncation.order is None else "series"

    @property
    def nu(self) -> Rates:
        return self.parts[0].truncation.nu

    def component(self, index: int) -> Solution:
        return Solution([part.family for part in self.parts], self.radii.r_min)

    def theorem(self, problem: Problem) -> Theorem:
        return Theorem(problem, self.radii.r_min, self.radii.r_max, weight=self.nu)

    def cell(self, part: Wave | Piece) -> Problem:
        return part.problem

    def enclosure(self, part: Wave | Piece, a: Ball, x: Sequence[arb]) -> arb:
        angles = [xi * q.enclosure() for xi, q in zip(x, part.problem.q)]
        return value_at_point(a, angles) + arb(0, 1) * to_arb(self.radii.r_min)

    def memory(self) -> int:
        return max(
            memory_needed(part.problem, part.truncation, part.sweep) for part in within_time_limit(self.parts)
        )

    def readings(self, problem: Problem) -> list[Self]:
        """For k times the bridge equation, try `cutoff` as a bound on the bridge's symbol, and on k times that.

        Releases have written both, and any block is sound.
        """
        if problem.divisor == 1 or not isinstance(problem.divisor, Fraction):
            return [self]
        return [
            self,
            type(self)([_with_cutoff_divided(part, problem.divisor) for part in self.parts], self.radii),
        ]

    def check_hypotheses(self, problem: Problem) -> None:
        for part in within_time_limit(self.parts):
            part.check_hypotheses()

    def check_joins(self) -> None:
        check_joins([part for part in self.parts if isinstance(part, Piece)], self.radii)

    def confirm(self) -> None:
        for part in self.parts:
            self.radii.confirm(part.bounds())
