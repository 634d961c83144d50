"""The failures that double precision itself causes. They have their own types, since callers treat them apart."""

from collections.abc import Iterator
from contextlib import contextmanager

from bridgewaves.balls.rounding import OutOfRange
from bridgewaves.experience.known import experience_of
from bridgewaves.inputs.entries.keys import DEFAULT_NU
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.runtime.errors import NotProved

MOST_LEFT_OF_ERROR = 0.8
"""A retry has helped if it leaves less than this share of the error that it was to lessen."""


class Futile(NotProved):
    """An error that adds `size` to the radius did not fall when the plan was refined, so rounding errors cause it.

    A caller with another remedy, such as a shorter piece of a branch, goes on only while the size falls.
    """

    def __init__(self, failure: str, size: float) -> None:
        self.size = size
        super().__init__(f"{failure}; double precision allows no less here")


class TooRough(NotProved):
    """The functions of ū grow so fast off the real axis that no mesh of a permitted size bounds their aliasing.

    `explaining_overflow` catches it, to say what is wrong in terms of the wave.
    """


@contextmanager
def explaining_overflow(request: Request, wave: Series) -> Iterator[None]:
    """Reword an overflow in the proof of a wave as a statement about that wave.

    The original message blames the weights ν and ν̄, so it is kept if the user chose them.
    """
    try:
        yield
    except (OutOfRange, TooRough):
        if set(request.nu) != {DEFAULT_NU} or request.fixed.nu_bar:
            raise
        if request.as_is:
            raise NotProved("these coefficients are too large or too rough to be taken as they are") from None
        experience, height = experience_of(request), wave.magnitudes(1)[1].max()
        cause = (
            f"the wave is too {experience.too_large} for double precision: "
            f"|u| reaches {height:.3g}, and its bounds overflow"
        )
        advice = experience.overflow_advice
        raise NotProved(f"{cause}. {advice}" if advice else cause) from None
