"""The keys and types that all certificate files have. Each method adds its own."""

from typing import Annotated, Literal

from pydantic import Field, StrictInt, StrictStr

from bridgewaves.certificate.claims import Properties
from bridgewaves.certificate.validation import Model, Name, Real, Remark

FORMAT = 3
"""The latest format. All earlier ones are read too."""
PLAIN, PACKED = "base64-float64-le", "base64-zlib-float64-planes"
"""The two encodings of the coefficients."""
MAX_INDEX, MAX_ORDER, MAX_PIECES, MAX_SEGMENTS = 1_000_000, 200, 1000, 1000
Index = Annotated[StrictInt, Field(ge=0, le=MAX_INDEX)]
PerAxis = Field(min_length=1, max_length=3)
"""The length of a list with one item for each axis."""
Pieces = Field(min_length=1, max_length=MAX_PIECES)
"""The length of a list with one item for each piece of a branch."""
Box = Annotated[tuple[Index, ...], PerAxis]
Rates = Annotated[tuple[Real, ...], PerAxis]


class ProblemRecord(Model):
    """The key `problem`, which holds the arguments of `Problem.of`."""

    equation: Remark
    c: StrictStr | tuple[StrictStr, StrictStr] | None = None
    q: Annotated[tuple[StrictStr, ...], PerAxis]
    set: dict[Name, StrictStr | tuple[StrictStr, StrictStr]] | None = None
    symmetry: Annotated[tuple[Literal["even", "odd", "none"], ...], PerAxis] | None = None


class SweepRecord(Model):
    """How a piece of a branch is resolved in its parameter (branches.md)."""

    degree: Index
    alias: Annotated[StrictInt, Field(ge=0, le=MAX_ORDER)]
    fft: Index
    nu_bar: Real
    segments: Annotated[StrictInt, Field(ge=1, le=MAX_SEGMENTS)]


class RadiusRecord(Model):
    """The radii of existence and of uniqueness."""

    min: Real
    max: Real


class CoefficientsRecord(Model):
    shape: Annotated[tuple[Annotated[StrictInt, Field(ge=1, le=1 << 25)], ...], PerAxis]
    encoding: Literal["base64-float64-le", "base64-zlib-float64-planes"]
    data: StrictStr


class Record(Model):
    """A whole file."""

    format: StrictInt
    name: Name
    statement: StrictStr
    problem: ProblemRecord
    radius: RadiusRecord
    properties: Properties
    provenance: dict[Name, Remark]
    coefficients: CoefficientsRecord
