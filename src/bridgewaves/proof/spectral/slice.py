"""The slice that fixes the translations of a wave along its axes without symmetry (Lemmas N1, N2 of symmetry.md)."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from flint import arb, arb_mat

from bridgewaves.balls.ball import Ball
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.spectral.series import inner, l2, partial, scaled, volume
from bridgewaves.proof.spectral.slabs import Slabs, slabs
from bridgewaves.runtime.errors import NotProved, require

LIFT = 4
"""σ/Γ: the term σΠ lifts the eigenvalues of the translations from 0 to this many gaps."""


@dataclass(frozen=True, eq=False)
class Slice:
    """The functions u with Πu = 0, where Π projects on the `tangents` ∂_iū of the free axes.

    `basis` is an orthonormal basis of their span. Without a free axis, both are empty and Π = 0.
    """

    cell: Problem
    tangents: Sequence[Ball]
    basis: Sequence[Ball]

    @classmethod
    def through(cls, a: Ball, cell: Problem) -> "Slice":
        """Return the slice through a series, by the Gram–Schmidt process on its tangents. They must be independent."""
        tangents = [partial(a, cell, axis, cell.symmetry) for axis in cell.free]
        basis: list[Ball] = []
        for axis, w in zip(cell.free, tangents):
            rest = sum((-scaled(e, inner(e, w, cell)) for e in basis), w)
            if not (square := inner(rest, rest, cell)) > 0:
                raise NotProved(
                    f"no slice fixes the translations along x{axis + 1}, since the approximation is constant in "
                    "some direction: call an axis even if the wave does not vary along it"
                )
            basis.append(scaled(rest, square.rsqrt()))
        return cls(cell, tangents, basis)

    def strength(self, gap: Fraction) -> arb:
        """Return ‖σΠ‖, which is 0 if no axis is free."""
        return to_arb(LIFT * gap) if self.basis else arb(0)

    def lift(self, gap: Fraction) -> list[Ball]:
        """Return series w_j with σΠ = Σ w_j ⟨w_j, ·⟩."""
        return [scaled(e, self.strength(gap).sqrt()) for e in self.basis]

    @cached_property
    def _slabs(self) -> dict[int, list[Slabs]]:
        return {}

    def across(self, axis: int) -> list[Slabs]:
        """Bound each function of the basis on the slabs across an axis. The result is kept."""
        if axis not in self._slabs:
            self._slabs[axis] = [slabs(e, self.cell, axis, self.cell.symmetry) for e in self.basis]
        return self._slabs[axis]

    def weighted(self, axis: int, rate: Fraction) -> arb:
        """Bound ‖exp(rate · |x_i|) Π‖ above."""
        return sum((x.weighted_norm(rate) ** 2 for x in self.across(axis)), arb(0)).sqrt()

    def projected(self, a: Ball) -> arb:
        """Bound ‖Πf‖ above, for a series f of the wave's class."""
        products = (abs(inner(e, a.resized(e.shape), self.cell)).upper() for e in self.basis)
        return sum((x * x for x in products), arb(0)).sqrt()

    def check_crossing(self, lines: Sequence[int], radius: Fraction) -> None:
        """Refuse unless the matrix ⟨e_k, ∂_j u⟩ is invertible for every u within `radius` of ū.

        A solution of the lifted equation then lies on the slice, and so solves the equation itself (Lemma N2).
        """
        cell, size = self.cell, len(self.basis)
        matrix = arb_mat(size, size)
        for j, (axis, tangent) in enumerate(zip(cell.free, self.tangents)):
            for k, e in enumerate(self.basis):
                # Integration by parts moves ∂_j from u − ū to e_k, and leaves a term on the two faces of a line.
                error = volume(cell).sqrt() * l2(partial(e, cell, axis, cell.symmetry), cell)
                if axis in lines:
                    faces = volume(cell) / cell.q[axis].dual().enclosure()
                    error += faces * self.across(axis)[k].near_edge(Fraction(1))
                matrix[k, j] = inner(e, tangent, cell) + arb(0, 1) * to_arb(radius) * error
        require(
            abs(matrix.det()) > 0,
            "that the translates of the wave cross the slice (a smaller radius would help)",
        )
