"""Judge an attempt, and try again with more of what was lacking."""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from bridgewaves.problem.exact import to_text
from bridgewaves.proof.radii import Radii, TooLarge, conclude
from bridgewaves.proof.terms import Bounds, Term, total
from bridgewaves.prover.fourier.tuning import Tuner
from bridgewaves.runtime.errors import NotProved
from bridgewaves.runtime.progress import logger

_ATTEMPTS = 8
_GAIN = 0.95  # a larger box has helped if it leaves less than this share of its term
_NEARLY_ONE = 0.88  # such a Z takes the blame for a large Y / (1 − Z)
T = TypeVar("T")


def sharp_enough(bounds: Bounds, radius: Fraction | None) -> Radii:
    """Apply the radii theorem, and insist on the radius."""
    try:
        radii = conclude(bounds)
        if radius and not radii.r_min <= radius:
            raise TooLarge(
                f"radius <= {to_text(radius)} fails: the radius is {to_text(radii.r_min)}", bounds.Y
            )
    except TooLarge as failure:
        raise TooLarge(failure.failure, bounds.Z if total(bounds.Z) > _NEARLY_ONE else bounds.Y) from None
    return radii


def persist(tuner: Tuner, attempt: Callable[[], T]) -> T:
    """Repeat an attempt with more of what its dominant term asks for, unless the request fixes that."""
    request, before = tuner.request, None
    for _ in range(_ATTEMPTS - 1):
        try:
            return attempt()
        except TooLarge as failure:
            remedy = failure.term.remedy
            if request.as_is and remedy == "gal":
                raise NotProved(
                    f"{failure}: these coefficients are too rough to be taken as they are"
                ) from None
            tries = 2 if remedy == "gal" else 1
            is_rounding = failure.term in (Term.Y_RADIUS, Term.Y_BLOCK) and tuner.raised[remedy] >= tries
            has_stalled = before and before.term is failure.term and failure.size > _GAIN * before.size
            if is_rounding or (has_stalled and remedy != "jac"):
                cause = str(failure).removesuffix(f"; a larger {remedy} would help")
                limit = ": double precision allows no less here" if is_rounding else ""
                raise NotProved(f"{cause}; a larger {remedy} did not help{limit}") from None
            if remedy in request.fixed.given or (remedy == "jac" and request.fixed.cutoff):
                raise
            logger.info("%s", failure)
            tuner.raised[remedy] += 1
            before = failure
    return attempt()
