"""The named terms of Y and Z, so that a proof that fails can say why."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction

from flint import arb

from bridgewaves.balls.rounding import exact, upper


class Term(Enum):
    """A term of Y or Z: its `meaning`, and as `remedy` the parameter whose increase makes it smaller."""

    Y_BLOCK = "the residual within the block", "gal"
    Y_RADIUS = "the aliasing and rounding error of the residual", "fft"
    Y_OUTER = "the residual outside the block", "gal"
    Y_TAIL = "the tail of the residual", "alias"
    REMAINDER = "the remainder of the power series", "order"
    Z_BLOCK = "the rows in the block of a computed column", "jac"
    Z_RADIUS = "the uncertainty of the Jacobian's entries", "alias"
    Z_OUTER = "the rows outside the block of a computed column", "jac"
    Z_ROW_TAIL = "the far rows of a computed column", "row"
    Z_FAR_BLOCK = "the rows in the block of the far columns", "col"
    Z_FAR_OUTER = "the middle rows of the far columns", "col"
    Z_FAR_TAIL = "the far rows of the far columns", "tail"
    Z_DRIFT = "the change of A and DF along a segment", "segments"
    Z_CURVATURE = "the curvature of DF along a segment", "segments"

    def __init__(self, meaning: str, remedy: str) -> None:
        self.meaning, self.remedy = meaning, remedy


Terms = dict[Term, arb]


def total(terms: Terms) -> arb:
    """Add up the terms."""
    return sum(terms.values(), arb(0))


def largest(sums: Iterable[Terms]) -> Terms:
    """Return the terms of the largest of some sums. Each is rounded up to a double, so that the comparison is exact."""
    rounded = [{term: upper(value) for term, value in terms.items()} for terms in sums]
    worst = max(rounded, key=lambda terms: sum(map(Fraction, terms.values())))
    return {term: exact(value) for term, value in worst.items()}


def dominant(terms: Terms) -> Term:
    """Return the largest term."""
    return max(terms, key=lambda term: upper(terms[term]))


@dataclass(frozen=True)
class Bounds:
    """Y and Z as sums of terms, and W as a function of r*. The upper end of each ball is the bound."""

    Y: Terms
    Z: Terms
    W: Callable[[arb], arb]
    largest_radius: Fraction = Fraction(1)
    """The largest r* worth trying."""
