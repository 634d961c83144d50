"""Count the eigenvalues of 𝓛 + G′(ū) on the torus, for one wave or along a piece (Lemmas 8 and 14 of solitary.md)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD, Parity, product_parity, shape_in
from bridgewaves.balls.matrix import Numbers
from bridgewaves.balls.rounding import exact, lower, rigorous, upper
from bridgewaves.balls.transform import convolve
from bridgewaves.numerics import columns
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.irrational import Real
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.enclosures.chebyshev import derivative_bound, value_at
from bridgewaves.proof.enclosures.enclosure import Enclosure
from bridgewaves.proof.enclosures.polynomials import enclose_up_to_tail
from bridgewaves.proof.spectral.approximation import Approximation
from bridgewaves.proof.spectral.block import Block, Lift, TorusOperator
from bridgewaves.proof.spectral.residual import potential_of
from bridgewaves.proof.spectral.section import Section
from bridgewaves.proof.spectral.series import polynomial
from bridgewaves.proof.spectral.subspace import Subspace, is_negative_on
from bridgewaves.proof.untrusted import propose, read_only
from bridgewaves.runtime.errors import require

_WANTED = "approximate eigenvectors"
End = tuple[Subspace, columns.Directions]
"""For the operator at one end of a segment: its subspace in one class, and the columns proposed for its tests."""


class Count(NamedTuple):
    """At least `least` eigenvalues lie below one level, and at most `most` at or below another; None if unknown."""

    least: int
    most: int | None


def weakest(counts: Sequence[Count]) -> Count:
    """Return the sharpest count that follows from each of these."""
    known = [count.most for count in counts if count.most is not None]
    return Count(min(count.least for count in counts), max(known) if len(known) == len(counts) else None)


def with_directions(space: Subspace, earlier: Numbers | None) -> End:
    """Let floating point add columns to a subspace, and propose those of the two tests."""

    def extend(more: Numbers) -> columns.Images:
        nonlocal space
        space = space.extended(more)
        return read_only(space.midpoints)

    found = propose(_WANTED, columns.refined, space.midpoints, extend, earlier)
    return space, found


def count_between(ends: Sequence[End]) -> Count:
    """Return a count for every convex combination of one or two operators.

    Each test holds for all combinations if the operators pass it with the same columns (Lemma 14 of solitary.md).
    """
    (space, first), (_, last) = ends[0], ends[-1]
    X = propose(_WANTED, columns.shared, first.X, last.X, space.view.inverse_scale.mid)
    while not all(is_negative_on(end.view, X) for end, _ in ends):
        X = X[:, :-1]
    for Y in propose(_WANTED, columns.lifts, first.Y, last.Y, space.view.scale.mid):
        if all(end.is_positive_with(Y) for end, _ in ends):
            return Count(X.shape[1], Y.shape[1])
    return Count(X.shape[1], None)


@lru_cache(maxsize=1)
def _enclosure(u: Approximation, f: Nonlinearity | None) -> Enclosure:
    """Enclose V = f(ū), where f is G′ by default. Along an odd axis, f must be even."""
    if f is None:
        return potential_of(u)
    (V,) = enclose_up_to_tail([f], [u.series], u.sampling, u.symmetry)
    require(V.parity == potential_parity(u), "that the potential is even along an odd axis")
    return V


@lru_cache(maxsize=1)
def _acceleration(u: Approximation, f: Nonlinearity | None) -> arb:
    """Bound the second derivative of V by τ, at every point."""
    return derivative_bound(_enclosure(u, f), 2).norm((Fraction(1),) * u.cell.dimension)


@rigorous()
def interpolation_error(u: Approximation, segments: int, f: Nonlinearity | None = None) -> arb:
    """Bound the error of interpolating V linearly in τ, on each of so many equal segments. It is 0 for one wave."""
    return _acceleration(u, f) / (2 * segments**2) if u.cell.is_branch else arb(0)


def potential_parity(u: Approximation) -> Parity:
    """The class of V, which is even along each axis on which ū is even or odd."""
    return product_parity(u.symmetry, u.symmetry)


def squared(V: Ball, parity: Parity, box: Box) -> Ball:
    """Enclose the coefficients of V² up to a box, and on a piece those of every degree in τ."""
    return convolve(V, V, [*box, *(2 * size - 2 for size in V.shape[len(box) :])], (parity, parity))


@lru_cache(maxsize=1)
def _potential(u: Approximation, f: Nonlinearity | None, box: Box, loss: float) -> tuple[Ball, Ball, arb]:
    """Return a trigonometric polynomial Ṽ and its square, both up to this box, and ρ ≥ |V − Ṽ|, near `loss`."""
    (V, error), parity = polynomial(_enclosure(u, f), loss), potential_parity(u)
    return V.resized((*shape_in(box, parity), *V.shape[len(box) :])), squared(V, parity, box), error


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Some operators whose eigenvalues are to be counted: at least how many below `low`, and at most up to `high`.

    A single wave has one operator. A piece has one at each end of each segment, and the counts hold in between.
    """

    operators: Sequence[TorusOperator]
    block: Block
    low: float
    high: float

    @classmethod
    def of(
        cls,
        u: Approximation,
        block: Block,
        segments: int,
        level: arb,
        centre: Real = Fraction(0),
        tilt: Real = Fraction(0),
        lift: Sequence[Ball] = (),
        potential: Nonlinearity | None = None,
    ) -> "Spectrum":
        """Prepare the counts of 𝓛 + tilt · ξ₁ + V + Σ w ⟨w, ·⟩ at centre ∓ level.

        V is potential(ū), by default G′(ū), and the series w of `lift` are in ū's class. V is replaced by a
        trigonometric polynomial, and the two levels move apart by the error of that.
        """
        cell, chord_error, parity = u.cell, interpolation_error(u, segments, potential), potential_parity(u)
        loss = upper(chord_error / 256 if cell.is_branch else level / 64)
        V, square, error = _potential(u, potential, tuple(2 * n for n in block.box), loss)
        nodes = [(cell.symbols[0], V, square)]
        if cell.is_branch:
            (first, last), shares = cell.symbols, (Fraction(k, segments) for k in range(segments + 1))
            nodes = [
                (first.blend(last, x), value_at(V, 2 * x - 1), value_at(square, 2 * x - 1)) for x in shares
            ]
        floor = exact((u.range_of(potential) if potential else u.potential_range)[0]) - error
        distance = level + error + chord_error
        operators = [TorusOperator(*node, floor, parity, tilt, Lift.of(lift, cell)) for node in nodes]
        return cls(operators, block, lower(to_arb(centre) - distance), upper(to_arb(centre) + distance))

    def _ends(self, wanted: Sequence[Parity]) -> Iterator[dict[Parity, End]]:
        """For each operator, the subspace of each class. Its proposals start from those of the operator before."""
        images: dict[Parity, Numbers] = {}
        ends: dict[Parity, End] = {}
        for H in self.operators:
            (splitting,) = set(map(H.splitting, wanted))
            section = Section(H, self.block, splitting, self.low, self.high)
            parts = {x: view.midpoints for x, view in section.by_class.items()}
            proposed = propose(_WANTED, columns.capturing, parts, float(section.squared_norm), images)
            Q = {x: view.frame.columns(proposed[x]) for x, view in section.by_class.items()}
            spans = {x: (Q[x], view.compact(Q[x])) for x, view in section.by_class.items()}
            remainder, images = section.remainder(spans), {x: image.mid for x, (_, image) in spans.items()}
            before, ends = ends, {}
            for x in wanted:
                view = section.by_class[x]
                space = Subspace(view, Q[x], *view.lower_and_upper(*spans[x]), remainder)
                ends[x] = with_directions(space, before[x][1].lowest if before else None)
            yield ends

    def counts(self, classes: Iterable[Parity]) -> dict[Parity, Count]:
        """Count in classes that have NONE on the same axes. They share most of the work."""
        wanted = list(classes)
        found: dict[Parity, list[Count]] = {parity: [] for parity in wanted}
        ends = self._ends(wanted)
        for segment in pairwise(ends) if len(self.operators) > 1 else [tuple(ends)]:
            for parity in wanted:
                found[parity].append(count_between([end[parity] for end in segment]))
        return {parity: weakest(counts) for parity, counts in found.items()}

    def count(self, parity: Parity) -> Count:
        """Count in one class. Where the operator has a reflection that the class lacks, the two halves cost less."""
        H = self.operators[0]
        splits = [
            kind == NONE and own == EVEN and not (H.tilt or H.lift)
            for kind, own in zip(parity, H.parity, strict=True)
        ]
        parts = self.counts(
            product(*((EVEN, ODD) if split else (kind,) for kind, split in zip(parity, splits)))
        )
        least, most = zip(*parts.values())
        return Count(sum(least), None if None in most else sum(most))
