"""What the existence theorem needs to know of an approximation, for one equation or for a system."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb

from ..common.exact import Box
from .claim import Domain
from .series import Series


@dataclass(frozen=True)
class Row:
    """One equation at ū, with what bounds its change when the unknowns and the parameters change by r."""

    residual: Series
    error: arb  # bounds the distance of that series from 𝓛ū + G(ū), with what the parameters may change
    operator: Sequence[tuple[Box, arb]]  # the orders of each term of 𝓛, and the modulus of its coefficient
    slope: arb  # bounds the gradient of G within r of ū


class Residual(ABC):
    """Of the series of `wave`, which are within `offset` of those of `stored`. ū is taken without its background.

    `wave` is the approximation that the theorem is proved for, and `stored` that of the certificate. Each kind of
    problem has one subclass, named `Profile`: in profile.py for one self-adjoint equation, and in systems/.
    """

    wave: Domain
    stored: Domain
    offset: arb
    l_min: arb  # 1/‖T‖
    kappa: arb
    S: arb
    spread: float  # about the size of ū, for proposals

    @property
    @abstractmethod
    def z(self) -> arb:
        """Bound ‖z‖."""

    @property
    @abstractmethod
    def zeta(self) -> arb:
        """Bound sup |z|."""

    @property
    @abstractmethod
    def sources(self) -> list[tuple[Series, arb]]:
        """For each equation, the interpolant of G(ū), and a bound on its error at every point."""

    @abstractmethod
    def g(self, s: arb) -> arb:
        """Bound the second derivative of G within s of the range of ū."""

    @abstractmethod
    def far_curvature(self, s: arb) -> arb:
        """Bound the second derivative of G on the part of the range of ū that is within s of the background."""

    @abstractmethod
    def shifted(self, axis: int, rate: arb) -> tuple[arb, arb]:
        """ℓ_i and κ_i for this rate, which must be admissible."""

    @abstractmethod
    def rows(self, r: arb) -> list[Row]:
        """The equations, for a solution within r."""
