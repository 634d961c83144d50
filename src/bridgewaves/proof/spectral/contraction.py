"""The inequalities of Theorem A of solitary.md, decided in exact arithmetic on rounded bounds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from bridgewaves.balls.rounding import rigorous, upper, upper_fraction
from bridgewaves.problem.exact import round_down, round_up, to_arb, to_text
from bridgewaves.runtime.errors import NotProved, require

DIGITS = 5
"""Bounds and radii are rounded to this many significant digits."""
SLACK = Fraction(1, 100)
"""Stored bounds exceed computed ones by this much, so that an audit passes with other rounding errors."""
Computed = Mapping[str, Sequence[arb]]
"""The computed bounds Y, Q, kappa, zeta, Z0 and edge, by name. Only the last has several items."""


@dataclass(frozen=True)
class Contraction:
    """If Y, Q, kappa, zeta and edge are bounds, a solution lies within r_min of ū, and no other within r_max.

    Both radii are in the sup norm, in the class of ū and on its slice. The solution's 𝓛u lies within r of f₀ in L².
    With unknown parameters this is Theorem P of parameters.md: Z0 must be a bound too, and the scaled parameters lie
    within r of their approximation. Without any, Z0 is 0.
    """

    Y: Fraction
    Z: Fraction
    W: Fraction
    Q: Fraction
    kappa: Fraction
    zeta: Fraction
    edge: tuple[Fraction, ...]
    r: Fraction
    r_min: Fraction
    r_max: Fraction
    Z0: Fraction = Fraction(0)

    def __post_init__(self) -> None:
        r, eta = self.r, self.zeta + sum(self.edge)
        signs = min(self.Y, self.Z0, self.zeta, *self.edge) >= 0 and min(self.Q, self.kappa, r) > 0
        require(signs, "that the bounds are not negative, and Q, kappa and r positive")
        offset = "Z0 + " if self.Z0 else ""
        require(self.Z0 + self.Q * eta <= self.Z < 1, f"{offset}Q eta <= Z < 1")
        require(self.Q * self.kappa <= self.W, "Q kappa <= W")
        require(self.Y + self.Z * r + self.W * r * r / 2 <= r, "Y + Z r + W r^2/2 <= r")
        require(self.kappa * r + eta <= self.r_min < self.r_max, "kappa r + eta <= radius.min < radius.max")
        require(self.Z0 + self.Q * self.r_max < 1, f"{offset}Q radius.max < 1")

    @classmethod
    @rigorous()
    def solve(
        cls,
        Y: Fraction,
        Q: Fraction,
        kappa: Fraction,
        zeta: Fraction,
        edge: Sequence[Fraction],
        reach: Fraction,
        Z0: Fraction = Fraction(0),
    ) -> "Contraction":
        """Find the widest radii, for bounds whose g holds within `reach` of ū."""
        eta = zeta + sum(edge)
        Z, W = round_up(Z0 + Q * eta, DIGITS), round_up(Q * kappa, DIGITS)
        require(Z < 1 and 2 * Y * W < (1 - Z) ** 2, "Z < 1 and 2 Y W < (1 - Z)^2")
        root = to_arb(2 * Y) / (to_arb(1 - Z) + to_arb((1 - Z) ** 2 - 2 * Y * W).sqrt())
        r = round_up(upper_fraction(root), DIGITS)
        r_max = round_down(min(reach, Fraction(9999, 10000) * (1 - Z0) / Q), DIGITS)
        return cls(Y, Z, W, Q, kappa, zeta, tuple(edge), r, round_up(kappa * r + eta, DIGITS), r_max, Z0)

    @classmethod
    def above(cls, computed: Computed, reach: Fraction) -> "Contraction":
        """Round computed bounds up, with some slack, and find the widest radii for them."""
        stated = {
            name: [round_up(upper_fraction(x) * (1 + SLACK), DIGITS) for x in values]
            for name, values in computed.items()
        }
        (Y,), (Q,), (kappa,), (zeta,), (Z0,) = (stated[name] for name in ("Y", "Q", "kappa", "zeta", "Z0"))
        return cls.solve(Y, Q, kappa, zeta, stated["edge"], reach, Z0)

    def confirm(self, computed: Computed, slack: Fraction = Fraction(0)) -> None:
        """Refuse unless each stated bound exceeds the computed one by this share at least."""
        for name, values in computed.items():
            stated = self.edge if name == "edge" else [getattr(self, name)]
            for value, bound in zip(values, stated, strict=True):
                if not upper_fraction(value) * (1 + slack) <= bound:
                    raise NotProved(
                        f"the stated {name} = {to_text(bound)} is below the recomputed bound {upper(value):.6g}"
                    )

    @classmethod
    def common(cls, parts: Sequence["Contraction"]) -> "Contraction":
        """Find radii that serve all the pieces of a branch at once. A branch has no unknown parameter."""
        Y, Q, kappa, zeta = (max(getattr(x, name) for x in parts) for name in ("Y", "Q", "kappa", "zeta"))
        edge = [max(sizes) for sizes in zip(*(part.edge for part in parts))]
        return cls.solve(Y, Q, kappa, zeta, edge, min(part.r_max for part in parts))

    @property
    def interior_error(self) -> Fraction:
        """The part of r_min that is not due to the edge of the window."""
        return self.kappa * self.r + self.zeta

    def of_piece(self, index: int) -> "Contraction":
        """Return the bounds of one piece of a branch: here, all pieces have the same."""
        return self


@dataclass(frozen=True)
class Piecewise:
    """Each piece of a branch has its own bounds. Its r_min is the largest of theirs, and its r_max the least."""

    pieces: tuple[Contraction, ...]

    def __post_init__(self) -> None:
        require(self.r_min < self.r_max, "radius.min < radius.max")

    @property
    def r_min(self) -> Fraction:
        return max(piece.r_min for piece in self.pieces)

    @property
    def r_max(self) -> Fraction:
        return min(piece.r_max for piece in self.pieces)

    # The largest Y, Z and W are for reports. No inequality holds between them.

    @property
    def Y(self) -> Fraction:
        return max(piece.Y for piece in self.pieces)

    @property
    def Z(self) -> Fraction:
        return max(piece.Z for piece in self.pieces)

    @property
    def W(self) -> Fraction:
        return max(piece.W for piece in self.pieces)

    def of_piece(self, index: int) -> Contraction:
        return self.pieces[index]


Bounds = Contraction | Piecewise
