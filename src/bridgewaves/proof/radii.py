"""The radii theorem (Theorem 2.6 of periodic.md), decided in exact arithmetic on rounded bounds."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from bridgewaves.balls.rounding import rigorous, upper, upper_fraction
from bridgewaves.problem.exact import round_down, round_up, to_arb, to_text
from bridgewaves.proof.terms import Bounds, Term, Terms, dominant, total
from bridgewaves.runtime.errors import NotProved, require

DIGITS = 5
SLACK = Fraction(1, 2000)
"""Stored bounds exceed computed ones by this much, so that an audit passes with other rounding errors."""


class TooLarge(NotProved):
    """A bound is too large. `term` is its dominant term, and `size` a bound on that."""

    def __init__(self, failure: str, terms: Terms) -> None:
        self.failure, self.term = failure, dominant(terms)
        self.size = upper(terms[self.term])
        super().__init__(
            f"{failure}. The dominant term is {self.term.meaning} ({self.size:.3g}); "
            f"a larger {self.term.remedy} would help"
        )


@dataclass(frozen=True)
class Radii:
    """Numbers that satisfy the inequalities of the theorem, which the constructor checks.

    So if Y, Z and W are bounds, W up to the radius r_star, then F has a zero within r_min of ā, and no other
    within r_max.
    """

    Y: Fraction
    Z: Fraction
    W: Fraction
    r_star: Fraction
    r_min: Fraction
    r_max: Fraction

    def __post_init__(self) -> None:
        Y, Z, W, r = self.Y, self.Z, self.W, self.r_min
        require(Y >= 0 and Z >= 0 and W > 0, "that the bounds are not negative and W > 0")
        require(Z < 1, "Z < 1")
        require(2 * Y * W < (1 - Z) ** 2, "2 Y W < (1 - Z)^2")
        require(0 < r <= self.r_max < self.r_star, "0 < radius.min <= radius.max < r_star")
        require(Y + Z * r + W * r * r / 2 <= r, "Y + Z r + W r^2/2 <= r at r = radius.min")
        require(Z + W * self.r_max < 1, "Z + W r < 1 at r = radius.max")

    @classmethod
    @rigorous()
    def solve(cls, Y: Fraction, Z: Fraction, W: Fraction, r_star: Fraction) -> "Radii":
        """Find the widest radii for these bounds. The smaller root is taken in the form that does not cancel."""
        require(Z < 1 and 2 * Y * W < (1 - Z) ** 2, "Z < 1 and 2 Y W < (1 - Z)^2")
        root = to_arb(2 * Y) / (to_arb(1 - Z) + to_arb((1 - Z) ** 2 - 2 * Y * W).sqrt())
        r_max = round_down(min((1 - Z) / W, r_star) * (1 - SLACK / 100), DIGITS)
        return cls(Y, Z, W, r_star, round_up(upper_fraction(root), DIGITS), r_max)

    @classmethod
    def common(cls, parts: Sequence["Radii"]) -> "Radii":
        """Find radii that serve all the parts at once."""
        Y, Z, W = (max(getattr(part, name) for part in parts) for name in "YZW")
        return cls.solve(Y, Z, W, min(part.r_star for part in parts))

    @rigorous()
    def confirm(self, bounds: Bounds) -> None:
        """Refuse unless Y, Z and W are at least the computed bounds."""
        computed = {"Y": total(bounds.Y), "Z": total(bounds.Z), "W": bounds.W(to_arb(self.r_star))}
        for name, value in computed.items():
            if not upper_fraction(value) <= getattr(self, name):
                stated = to_text(getattr(self, name))
                raise NotProved(
                    f"the stated {name} = {stated} is below the recomputed bound {upper(value):.6g}"
                )


@rigorous()
def conclude(bounds: Bounds) -> Radii:
    """Round the bounds up, choose r*, and return the radii of the theorem. Raises TooLarge if it does not apply."""
    # Rounding errors differ from one processor to the next, so the stored Y leaves room for an eighth more of them.
    noise = upper_fraction(bounds.Y[Term.Y_RADIUS]) / 8
    Y = round_up(upper_fraction(total(bounds.Y)) * (1 + SLACK) + noise, DIGITS)
    Z = round_up(upper_fraction(total(bounds.Z)) + SLACK, DIGITS)
    if not Z < 1:
        raise TooLarge(f"Z < 1 fails: Z = {to_text(Z)}", bounds.Z)

    def W(r: Fraction) -> Fraction:
        return round_up(upper_fraction(bounds.W(to_arb(r))) * (1 + SLACK), DIGITS)

    low, high = Fraction(0), min((1 - Z) / W(Fraction(0)), bounds.largest_radius)
    for _ in range(20):  # bisect for r* W(r*) = 1 − Z, where the range of radii is widest
        middle = (low + high) / 2
        low, high = (middle, high) if middle * W(middle) < 1 - Z else (low, middle)
    r_star = round_up(high, DIGITS)
    if not 2 * Y * W(r_star) < (1 - Z) ** 2 or not (1 - Z) * r_star > 2 * Y:
        figures = f"Y = {to_text(Y)}, Z = {to_text(Z)}, W = {to_text(W(r_star))}, r* = {to_text(r_star)}"
        raise TooLarge(f"2 Y W < (1 - Z)^2 with a radius below r* fails: {figures}", bounds.Y)
    return Radii.solve(Y, Z, W(r_star), r_star)
