"""A proof by the spectral method of solitary.md, and its keys in a file.

The classes named Record are schemas: each checks the types and sizes of some keys before anything is built from them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, Self

from flint import arb
from pydantic import Field, StrictStr

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import shape_in
from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.claims import Ends, Properties
from bridgewaves.certificate.limits import within_time_limit
from bridgewaves.certificate.memory import patch_memory
from bridgewaves.certificate.proof import Proof
from bridgewaves.certificate.schema import Box, PerAxis, Pieces, RadiusRecord, Rates, Record, SweepRecord
from bridgewaves.certificate.stability import confirmation
from bridgewaves.certificate.stability.record import (
    StabilityRecord,
    read_stability,
    stability_fields,
    stability_format,
)
from bridgewaves.certificate.theorem import Theorem
from bridgewaves.certificate.unknowns import SolvedParameter, solved_parameters
from bridgewaves.certificate.validation import Model, Name, Real
from bridgewaves.problem.exact import Frequency
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Sampling
from bridgewaves.proof.properties.solution import Interval
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.contraction import Bounds, Contraction, Piecewise
from bridgewaves.proof.spectral.distance import check_joins, shares
from bridgewaves.proof.spectral.patch import Patch, check_class
from bridgewaves.proof.spectral.solution import WholeSolution, value
from bridgewaves.runtime.errors import require


class ContractionRecord(Model):
    """The key `bounds`: those of Theorem A of solitary.md."""

    Y: Real
    Z: Real
    W: Real
    Q: Real
    kappa: Real
    zeta: Real
    edge: Rates
    r: Real
    Z0: Real | None = None


class PatchRecord(Model):
    """The key `truncation` of a single wave."""

    window: Annotated[tuple[StrictStr, ...], PerAxis]
    rates: Rates
    gal: Box
    alias: Box
    fft: Box
    nu_bar: Rates
    jac: Box
    cutoff: Real | None = None
    gap: Real


class SpectralPieceRecord(PatchRecord):
    """A piece of a branch. Its range is under the key `c`, whichever parameter varies."""

    c: tuple[Real, Real]
    sweep: SweepRecord
    bounds: ContractionRecord | None = None
    radius: RadiusRecord | None = None


class SpectralPiecesRecord(Model):
    """The key `truncation` of a branch."""

    pieces: Annotated[tuple[SpectralPieceRecord, ...], Pieces]


class SpectralRecord(Record):
    """The keys that the files of a wave and of a branch share."""

    method: Literal["spectral"]
    stability: StabilityRecord | None = None


class SpectralWaveRecord(SpectralRecord):
    truncation: PatchRecord
    bounds: ContractionRecord
    solved: dict[Name, Ends] = Field(default={}, min_length=1, max_length=4)


class SystemRecord(SpectralWaveRecord):
    """The file of a system, whose key `properties` has an item for each unknown."""

    properties: dict[Name, Properties]  # type: ignore[assignment]

    @property
    def properties_in_order(self) -> list[Properties]:
        unknowns = self.problem.unknowns or ()
        require(set(self.properties) == set(unknowns), "that properties has the unknowns as its keys")
        return [self.properties[name] for name in unknowns]


class SpectralBranchRecord(SpectralRecord):
    truncation: SpectralPiecesRecord
    bounds: ContractionRecord | None = None


def _contraction(record: Any, problem: Problem) -> Contraction:
    """Read the keys `bounds` and `radius` of a file or of a piece."""
    require(
        bool(record.bounds and record.radius), "that the file, or else every piece, has bounds and a radius"
    )
    require(len(record.bounds.edge) == problem.dimension, "that bounds.edge has the dimension of q")
    require(
        (record.bounds.Z0 is not None) == bool(problem.unknown_parameters),
        "that bounds.Z0 is given for unknown parameters, and for them alone",
    )
    bounds = {key: value for key, value in record.bounds if value is not None}
    return Contraction(**bounds, r_min=record.radius.min, r_max=record.radius.max)


def _read_bounds(record: Any, problem: Problem) -> Bounds:
    """Read the bounds of a file, which stand at its top or else in every piece."""
    pieces = getattr(record.truncation, "pieces", ())
    if record.bounds:
        require(
            not any(x.bounds or x.radius for x in pieces),
            "that pieces have no bounds beside those of the file",
        )
        return _contraction(record, problem)
    radii = Piecewise(tuple(_contraction(piece, problem) for piece in pieces))
    require(
        (record.radius.min, record.radius.max) == (radii.r_min, radii.r_max),
        "that radius.min is the largest of the pieces, and radius.max the least",
    )
    return radii


def _bounds_fields(radii: Contraction, problem: Problem) -> dict[str, Any]:
    """Return the key `bounds` of a file or of a piece."""
    keys = [key for key in ContractionRecord.model_fields if key != "Z0" or problem.unknown_parameters]
    return {"bounds": {key: getattr(radii, key) for key in keys}}


def _part_fields(patch: Patch) -> dict[str, Any]:
    """Return the keys that a wave or a piece has under `truncation`.

    On a branch the series has a last axis for the parameter, whose sizes go under `sweep`.
    """
    d, box, sampling = patch.problem.dimension, patch.u.box, vars(patch.u.sampling)
    own: dict[str, Any] = {"window": tuple(map(str, patch.window)), "rates": patch.rates, "gal": box[:d]}
    own |= {key: values[:d] for key, values in sampling.items()}
    own |= {"jac": patch.jac, **({} if patch.cutoff is None else {"cutoff": patch.cutoff}), "gap": patch.gap}
    if not patch.problem.is_branch:
        return own
    sweep = {"degree": box[d], **{key: x[d] for key, x in sampling.items()}, "segments": patch.segments}
    return {"c": patch.problem.values, **own, "sweep": sweep}


@dataclass(frozen=True, eq=False)
class SpectralProof(Proof[Patch, Bounds]):
    """A wave, or a branch of waves, proved by Theorem A of solitary.md. `Proof` describes the methods."""

    stated_parameters: Mapping[str, Interval] | None = None
    """The key `solved`, if the proof was read from a file. It may be wider than the bounds give."""

    records = SpectralWaveRecord, SpectralBranchRecord
    method = "spectral"

    @property
    def format(self) -> int:
        """The lowest format that has the keys of this proof: see the opening of docs/checking/certificate.md."""
        if self.parts[0].cutoff is None:  # only a single wave may lack one
            return 4
        lowest = 3 if isinstance(self.radii, Piecewise) or not self.parts[0].problem.is_even else 2
        if not self.stability:
            return lowest
        return max(lowest, stability_format(self.stability, [patch.problem for patch in self.parts]))

    @property
    def parts_with_bounds(self) -> list[tuple[Patch, Contraction]]:
        """The parts, with the bounds that serve them."""
        return [(patch, self.radii.of_piece(k)) for k, patch in enumerate(self.parts)]

    @classmethod
    def joined(cls, proofs: Sequence[Self]) -> Self:
        parts, radii = zip(*(pair for proof in proofs for pair in proof.parts_with_bounds))
        return cls(parts, Contraction.common(radii))

    @classmethod
    def piecewise(cls, proofs: Sequence[Self]) -> Self:
        parts, radii = zip(*(pair for proof in proofs for pair in proof.parts_with_bounds))
        return cls(parts, Piecewise(radii))

    @classmethod
    def read_part(cls, record: Any, truncation: Any, problem: Problem, values: Array) -> Patch:
        t, d = truncation, problem.dimension
        sizes = set(map(len, (t.window, t.gal, t.alias, t.fft, t.nu_bar)))
        require(sizes == {d}, "that the window and the boxes have the dimension of q")
        shape = values.shape[1:] if problem.components > 1 else values.shape
        require(shape[:d] == shape_in(t.gal, problem.symmetry), "that the coefficients fill the box gal")
        sampling, segments = Sampling(t.alias, t.fft, t.nu_bar), 1
        if problem.is_branch:
            sweep, segments = t.sweep, t.sweep.segments
            sampling = Sampling((*t.alias, sweep.alias), (*t.fft, sweep.fft), (*t.nu_bar, sweep.nu_bar))
        cell = problem.on([Frequency.parse(length, "the window") for length in t.window])
        u = Approximation(cell, values, sampling)
        return Patch(problem, u, t.rates, t.jac, t.cutoff, t.gap, segments)

    @classmethod
    def read(cls, record: Any, problem: Problem, parts: Sequence[Patch]) -> Self:
        shares([patch.u.cell for patch in parts])  # refuses windows that cannot be compared at a join
        radii = _read_bounds(record, problem)
        claims = None
        if record.stability:
            require(
                parts[0].cutoff is not None,
                "that stability comes with a cutoff, and so with one self-adjoint equation",
            )
            claims = read_stability(record.stability, problem, record.properties.depends_on)
        return cls(parts, radii, claims, getattr(record, "solved", {}))

    def fields(self, truncation: object) -> dict[str, Any]:
        bounds = (
            _bounds_fields(self.radii, self.parts[0].problem) if isinstance(self.radii, Contraction) else {}
        )
        claims = {"stability": stability_fields(self.stability)} if self.stability else {}
        solved = {"solved": {p.name: p.enclosure for p in self.solved}} if self.solved else {}
        return {"truncation": truncation, **bounds, **solved, **claims}

    @property
    def solved(self) -> tuple[SolvedParameter, ...]:
        """The unknown parameters with their enclosures. Refuses if stated ones do not follow from the bounds."""
        return solved_parameters(self.parts[0].problem, self.radii.of_piece(0).r, self.stated_parameters)

    @property
    def truncations(self) -> list[dict[str, Any]]:
        if isinstance(self.radii, Contraction):
            return list(map(_part_fields, self.parts))
        return [
            _part_fields(patch)
            | _bounds_fields(radii, patch.problem)
            | {"radius": {"min": radii.r_min, "max": radii.r_max}}
            for patch, radii in self.parts_with_bounds
        ]

    def component(self, index: int) -> WholeSolution:
        return WholeSolution.of(self.parts, self.radii, index)

    def theorem(self, problem: Problem) -> Theorem:
        windows = tuple(patch.window for patch in self.parts)
        return Theorem(
            problem,
            self.radii.r_min,
            self.radii.r_max,
            windows=windows,
            stability=self.stability,
            solved=self.solved,
        )

    def cell(self, part: Patch) -> Problem:
        return part.u.cell

    def enclosure(self, part: Patch, a: Ball, x: Sequence[arb]) -> arb:
        return value(part, self.radii.of_piece(self.parts.index(part)), a, x)

    def memory(self) -> int:
        growth = self.stability and self.stability.facts.growth
        trials = growth.memory(self.parts[0].u.sampling.alias) if growth else 0
        return max(
            trials, *(patch_memory(patch, bool(self.stability)) for patch in within_time_limit(self.parts))
        )

    def check_hypotheses(self, problem: Problem) -> None:
        check_class(problem)

    def check_joins(self) -> None:
        check_joins(self.parts, self.radii)

    def confirm(self) -> None:
        for patch, radii in self.parts_with_bounds:
            patch.confirm(radii)
            if self.stability:
                confirmation.confirm(patch, radii, self.stability)

    def __getstate__(self) -> dict[str, Any]:
        """Pickle fresh copies of the parts: what they have cached is large, and Arb's numbers cannot be pickled."""
        return vars(self) | {"parts": [replace(patch, u=replace(patch.u)) for patch in self.parts]}
