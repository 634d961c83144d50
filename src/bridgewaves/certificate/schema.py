"""The keys and types of a certificate file, format 1."""

from typing import Annotated, Literal

from pydantic import Field, StrictInt, StrictStr

from bridgewaves.certificate.claims import Properties
from bridgewaves.validation import Model, Name, Real, Remark

FORMAT = 1
ENCODING = "base64-float64-le"
MAX_INDEX, MAX_ORDER, MAX_PIECES, MAX_SEGMENTS = 30_000, 200, 1000, 1000
Index = Annotated[StrictInt, Field(ge=0, le=MAX_INDEX)]
PerAxis = Field(min_length=1, max_length=3)
Box = Annotated[tuple[Index, ...], PerAxis]
Rates = Annotated[tuple[Real, ...], PerAxis]


class ProblemRecord(Model):
    equation: Remark
    c: StrictStr | tuple[StrictStr, StrictStr] | None = None
    q: Annotated[tuple[StrictStr, ...], PerAxis]


class TruncationRecord(Model):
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


class SweepRecord(Model):
    degree: Index
    alias: Annotated[StrictInt, Field(ge=0, le=MAX_ORDER)]
    fft: Index
    nu_bar: Real
    segments: Annotated[StrictInt, Field(ge=1, le=MAX_SEGMENTS)]


class PieceRecord(TruncationRecord):
    c: tuple[Real, Real]
    sweep: SweepRecord


class PiecesRecord(Model):
    pieces: Annotated[tuple[PieceRecord, ...], Field(min_length=1, max_length=MAX_PIECES)]


class BoundsRecord(Model):
    Y: Real
    Z: Real
    W: Real
    r_star: Real


class RadiusRecord(Model):
    min: Real
    max: Real


class CoefficientsRecord(Model):
    shape: Annotated[tuple[Annotated[StrictInt, Field(ge=1, le=1 << 23)], ...], PerAxis]
    encoding: Literal["base64-float64-le"]
    data: StrictStr


class Record(Model):
    format: StrictInt
    name: Name
    statement: StrictStr
    problem: ProblemRecord
    method: Literal["aliasing", "series"]
    nu: Rates
    bounds: BoundsRecord
    radius: RadiusRecord
    properties: Properties
    provenance: dict[Name, Remark]
    coefficients: CoefficientsRecord


class WaveRecord(Record):
    truncation: TruncationRecord


class BranchRecord(Record):
    truncation: PiecesRecord
