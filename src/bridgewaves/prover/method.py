"""What the prover asks of a method, and the failures that the methods share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from bridgewaves.balls.rounding import OutOfRange
from bridgewaves.certificate.proof import Proof
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.entries.keys import DEFAULT_NU
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import NotProved

GAIN = 0.8
"""A retry has helped if it leaves less than this share of what was blamed."""


class Futile(NotProved):
    """Rounding errors add `size` to the radius, so another attempt cannot help."""

    def __init__(self, failure: str, size: float) -> None:
        self.size = size
        super().__init__(f"{failure}; double precision allows no less here")


class TooRough(NotProved):
    """No ν̄ gives a mesh of a size that a certificate may have."""


@contextmanager
def in_range(request: Request, wave: Series) -> Iterator[None]:
    """Blame an overflow on the weights only if the user chose them."""
    try:
        yield
    except (OutOfRange, TooRough):
        if set(request.nu) != {DEFAULT_NU} or request.fixed.nu_bar:
            raise
        if request.as_is:
            raise NotProved("these coefficients are too large or too rough to be taken as they are") from None
        size = abs(wave.sampled(1)[1]).max()
        experience = experience_of(request)
        cause = (
            f"the wave is too {experience.too_large} for double precision: "
            f"|u| reaches {size:.3g}, and its bounds overflow"
        )
        raise NotProved(f"{cause}. {experience.overflow_advice}".removesuffix(". ")) from None


class Method(Protocol):
    """One way of proving a request. A radius that the request asks for is a condition; the default one is an aim."""

    def __init__(self, request: Request) -> None: ...

    def check(self) -> None:
        """Refuse at once what the method cannot prove, or cannot fit in memory."""

    def cell(self, problem: Problem) -> Problem:
        """The periodic problem on which a rough wave is held at the values of this problem."""

    def prove_wave(self, rough: Series) -> Proof:
        """Prove the wave near a rough one."""

    def prove_piece(self, problem: Problem, ends: tuple[Series, Series]) -> Proof:
        """Prove the branch over the problem's range, given rough waves at its lower and its upper end."""


def method_for(request: Request) -> Method:
    """Only the method that is needed is imported."""
    if request.method == "spectral":
        from bridgewaves.prover.spectral.method import Spectral

        return Spectral(request)
    from bridgewaves.prover.fourier.method import Fourier

    return Fourier(request)
