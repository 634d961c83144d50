"""The distance in the sup norm between series on two windows, each 0 outside its own (Lemma 15 of solitary.md)."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import pairwise, product
from math import ceil, factorial, prod

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE, box_in, modes, unfolded
from bridgewaves.balls.rounding import exact, rigorous, upper_fraction
from bridgewaves.balls.transform import nodes, values_at
from bridgewaves.problem.exact import to_arb, to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.interpolation import interpolation_factors
from bridgewaves.proof.enclosures.space import difference
from bridgewaves.proof.properties.compare import Relation, shifts
from bridgewaves.proof.spectral.contraction import Bounds
from bridgewaves.proof.spectral.patch import Patch
from bridgewaves.proof.spectral.series import l1
from bridgewaves.proof.spectral.slabs import slabs
from bridgewaves.runtime.errors import NotProved, require

Placed = tuple[Ball, Problem]
"""The coefficients of a single series, and the periodic problem that gives its window and its class."""
ORDER = 4
"""The J of the lemma: the error of interpolation on a mesh is itself interpolated, this many times."""
_MAX_POINTS, _MAX_SIDE = 1 << 24, 1 << 17


def shares(cells: Sequence[Problem]) -> list[list[Fraction]]:
    """Return for each window and axis the fraction of it that all the windows have in common.

    The fractions are exact, so that series on different windows can be evaluated at the very same points.
    """
    axes = list(zip(*(cell.q for cell in cells), strict=True))
    require(all(len({q.has_pi for q in axis}) == 1 for axis in axes), "that the windows have rational ratios")
    return [[q.ratio / max(x.ratio for x in axis) for q, axis in zip(cell.q, axes)] for cell in cells]


def _at_least(values: Ball) -> Fraction:
    """Bound the largest modulus below. Each value or coefficient of a function is at most its supremum."""
    return Fraction(float(np.maximum(values.lower(), -values.upper()).max()))


@rigorous()
def distance(first: Placed, second: Placed) -> tuple[Fraction, Fraction]:
    """Return a lower and an upper bound on sup |ū₁ − ū₂|.

    On equal windows the coefficients give both. Otherwise the series are compared on a mesh of the part that the
    windows share. Beyond that part one of them is 0, and the other is bounded on its slabs.
    """
    (a, cell), (b, other) = first, second
    joint = tuple(x if x == y else NONE for x, y in zip(cell.symmetry, other.symmetry, strict=True))
    a, b = unfolded(a, cell.symmetry, joint), unfolded(b, other.symmetry, joint)
    if cell.q == other.q:
        gap = difference(a, b)
        return _at_least(gap), upper_fraction(l1(gap))
    d, common = cell.dimension, shares([cell, other])
    boxes = box_in(a.shape, joint), box_in(b.shape, joint)
    mesh = [2 * ceil(max((n + 1) * x, (m + 1) * y)) for n, m, x, y in zip(*boxes, *common)]
    require(
        prod(mesh) << joint.count(NONE) <= _MAX_POINTS and max(mesh) <= _MAX_SIDE,
        "that the two windows have a mesh of moderate size",
    )
    outside, inside, sides = arb(0), arb(0), []
    for (series, own), parts in zip(((a, cell), (b, other)), common):
        for axis, part in enumerate(parts):
            if part < 1:
                outside = outside.max(slabs(series, own, axis, joint).near_edge(part))
        # Multiplying the coefficients by one of these applies −h²/8 ∂_i², where h is the step of the mesh.
        factors = [
            interpolation_factors(numbers, arb.pi() * to_arb(x / m)).along(axis, d)
            for axis, (numbers, x, m) in enumerate(zip(map(modes, series.shape, joint), parts, mesh))
        ]
        inside += l1(reduce(Ball.__mul__, [reduce(Ball.__add__, factors)] * ORDER, series))
        require(
            all(x.denominator * m < 1 << 30 for x, m in zip(parts, mesh)),
            "that the windows have simple ratios",
        )
        points = [(nodes(m, kind) * x.numerator, m * x.denominator) for x, m, kind in zip(parts, mesh, joint)]
        sides.append((series, factors, points))
    low = Fraction(0)
    for orders in (x for x in product(range(ORDER), repeat=d) if sum(x) < ORDER):
        left, right = (
            values_at(
                reduce(Ball.__mul__, (x for x, n in zip(factors, orders) for _ in range(n)), series),
                points,
                joint,
            )
            for series, factors, points in sides
        )
        ways = factorial(sum(orders)) // prod(map(factorial, orders))
        inside += ways * exact((left - right).magnitude().max())
        if not any(orders):
            low = _at_least(left - right)
    return low, upper_fraction(inside.max(outside))


@lru_cache(maxsize=64)
def _gap(left: Patch, right: Patch) -> Fraction:
    """Bound the distance between the approximations of two pieces, at their common end."""
    end = left.problem.values[1]
    return distance(*((x.at(end), x.u.cell.at(end)) for x in (left, right)))[1]


def check_joins(patches: Sequence[Patch], radii: Bounds) -> None:
    """Refuse unless, at each common end, one piece's solution lies where the other's is unique."""
    for left, right in pairwise(patches):
        end, gap = left.problem.values[1], _gap(left, right)
        if not gap + radii.r_min <= radii.r_max:
            raise NotProved(
                f"the pieces do not join at {left.problem.parameter} = {to_text(end)}: "
                f"their centres may be {float(gap):.3g} apart"
            )


def are_comparable(first: Problem, second: Problem) -> bool:
    """Whether the distance between two series says anything of their solutions, for problems with one equation.

    Both must be series of u − u_* for one background, and unscaled. And each solution must be unique as a function,
    not only together with a parameter. All that holds if both problems are self-adjoint and have one background.
    """
    return first.is_self_adjoint and second.is_self_adjoint and first.background == second.background


def relation(
    first: Placed, second: Placed, circles: Sequence[int], apart: Fraction, near: Fraction
) -> Relation:
    """Compare two solutions with no free axis, up to shifts by half periods along the `circles`.

    They differ if their approximations are further than `apart` from each other, and agree if these are within `near`
    and in one class. If one is even and the other odd along a circle, they may be translates by a quarter period, so
    nothing is said.
    """
    if not are_comparable(first[1], second[1]):
        return Relation.UNDECIDED
    require(
        not first[1].free and not second[1].free, "that the waves cannot be translated within their class"
    )
    if any(first[1].symmetry[axis] != second[1].symmetry[axis] for axis in circles):
        return Relation.UNDECIDED
    different = True
    for moved, b in shifts(second[0], circles):
        low, high = distance(first, (b, second[1]))
        if high <= near and first[1].symmetry == second[1].symmetry:
            return Relation.SHIFTED if moved else Relation.SAME
        different = different and low > apart
    return Relation.DIFFERENT if different else Relation.UNDECIDED
