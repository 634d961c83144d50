"""What the prover asks of a method of proof, and the choice between the two."""

from typing import Protocol

from bridgewaves.certificate.proof import Proof
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.prover.fourier.method import Fourier
from bridgewaves.prover.spectral.method import Spectral


class Method(Protocol):
    """One way of proving a request. A radius that the request asks for is a condition; the default one is an aim."""

    def check(self) -> None:
        """Refuse at once what the method cannot prove, or cannot fit in memory."""

    def cell(self, problem: Problem) -> Problem:
        """Return the periodic problem on which to search for a rough wave of this problem."""

    def prove_wave(self, rough: Series) -> Proof:
        """Prove the wave near a rough one."""

    def prove_piece(self, problem: Problem, ends: tuple[Series, Series]) -> Proof:
        """Prove the branch over the problem's range, given rough waves at its lower and its upper end."""


def method_for(request: Request) -> Method:
    """Return the spectral method, or that in ℓ¹, as the request says."""
    return Spectral(request) if request.method == "spectral" else Fourier(request)
