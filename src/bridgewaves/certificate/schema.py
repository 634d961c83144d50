"""The keys and types that all certificate files have. Each method adds its own."""

from typing import Annotated, Literal

from pydantic import Field, StrictInt, StrictStr

from bridgewaves.certificate.claims import Ends, Properties
from bridgewaves.certificate.validation import Model, Name, Real, Remark
from bridgewaves.problem.names import MAX_UNKNOWNS

FORMAT = 4
"""The latest format. All earlier ones are read too."""
PLAIN, PACKED = "base64-float64-le", "base64-zlib-float64-planes"
"""The two encodings of the coefficients."""
MAX_INDEX, MAX_ORDER, MAX_PIECES, MAX_SEGMENTS = 1_000_000, 200, 1000, 1000
Index = Annotated[StrictInt, Field(ge=0, le=MAX_INDEX)]
PerAxis = Field(min_length=1, max_length=3)
"""The length of a list with one item for each axis."""
Pieces = Field(min_length=1, max_length=MAX_PIECES)
"""The length of a list with one item for each piece of a branch."""
PerUnknown = Field(min_length=1, max_length=MAX_UNKNOWNS)
"""The length of a list with one item for each unknown."""
PerSeries = Field(min_length=1, max_length=2 * MAX_UNKNOWNS)
"""The length of a list with one item for each stored series. A fold has two for each unknown."""
Scales = Annotated[tuple[Real, ...], PerSeries]
Box = Annotated[tuple[Index, ...], PerAxis]
Rates = Annotated[tuple[Real, ...], PerAxis]


class ProblemRecord(Model):
    """The key `problem`: all that states the problem."""

    equation: Remark
    c: StrictStr | tuple[StrictStr, StrictStr] | None = None
    q: Annotated[tuple[StrictStr, ...], PerAxis]
    set: dict[Name, StrictStr | tuple[StrictStr, StrictStr]] | None = None
    symmetry: Annotated[tuple[Literal["even", "odd", "none"], ...], PerAxis] | None = None
    unknowns: Annotated[tuple[Name, ...], PerUnknown] | None = None
    background: Annotated[tuple[Ends, ...], PerUnknown] | None = None
    solve_for: Annotated[tuple[Name, ...], PerAxis] = ()
    fold: Name | None = None
    directions: Annotated[tuple[Real, ...], PerAxis] = ()


class ScalingRecord(Model):
    """The key `scaling`: the choices in the normal form of systems.md."""

    unknowns: Scales | None = None
    parameters: Scales | None = None
    equations: Scales | None = None
    shift: Annotated[tuple[Annotated[tuple[Real, ...], PerSeries], ...], PerSeries] | None = None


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
    shape: Annotated[
        tuple[Annotated[StrictInt, Field(ge=1, le=1 << 25)], ...], Field(min_length=1, max_length=4)
    ]
    encoding: Literal["base64-float64-le", "base64-zlib-float64-planes"]
    data: StrictStr


class Record(Model):
    """A whole file."""

    format: StrictInt
    name: Name
    statement: StrictStr
    problem: ProblemRecord
    scaling: ScalingRecord = ScalingRecord()
    radius: RadiusRecord
    properties: Properties
    provenance: dict[Name, Remark]
    coefficients: CoefficientsRecord

    @property
    def properties_in_order(self) -> list[Properties]:
        """The properties of each unknown."""
        return [self.properties]
