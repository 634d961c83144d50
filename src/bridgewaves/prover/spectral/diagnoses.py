"""The ways in which an attempt at Theorem A (solitary.md) can fall short."""

from dataclasses import dataclass

from bridgewaves.inputs.arrays.start import Window
from bridgewaves.prover.strips import StripTooWide
from bridgewaves.runtime.errors import NotProved


@dataclass(frozen=True)
class Refused:
    """The diagnosis of an attempt that raised an error. The subclass says what is to blame, and so what to change."""

    error: NotProved

    @property
    def cause(self) -> str:
        return str(self.error)


class NarrowWindow(Refused):
    """The wave is so large at the edge of the window that the inverse on the torus gives none on the domain."""


class BlockTooSmall(Refused):
    """The modes outside the block could not be bounded."""


class GapNotShown(Refused):
    """An eigenvalue or a singular value of the linearization may lie within the gap."""


class InverseFailed(Refused):
    """All plans with one way of bounding the inverse on the torus have failed, for a cause that the other may avoid."""


@dataclass(frozen=True)
class Errors:
    """What the edge of the window and the residual of ū add to the radius, which had to be at most `allowed`."""

    edge: float
    residual: float
    allowed: float

    @property
    def blames_window(self) -> bool:
        """Whether the edge adds more than the residual, so that a wider window helps more than further modes."""
        return self.edge > self.residual

    @property
    def largest(self) -> float:
        """The error that takes the blame. The planner gives up if a retry hardly lessens it."""
        return max(self.edge, self.residual)


@dataclass(frozen=True)
class ForeseenMiss(Errors):
    """Floating point shows, before any enclosure is computed, that the radius would be missed."""

    @property
    def cause(self) -> str:
        return f"the radius would be about {self.edge + self.residual:.2g}"


@dataclass(frozen=True)
class Miss(Errors):
    """The inequalities of the theorem failed, or gave too large a radius, as `failure` says.

    With `is_rounding`, the residual consists of rounding errors, which no further modes would lessen.
    """

    failure: str
    window: Window
    is_rounding: bool = False

    @property
    def cause(self) -> str:
        if self.blames_window:
            window = ", ".join(map(str, self.window))
            return f"{self.failure}. The window {window} is too small: its edge adds {self.edge:.2g} to the radius"
        return f"{self.failure}. The residual of the approximation adds {self.residual:.2g} to the radius"


Shortfall = StripTooWide | NarrowWindow | BlockTooSmall | GapNotShown | ForeseenMiss | Miss
