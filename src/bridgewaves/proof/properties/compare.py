"""Decide whether two proved waves of one problem are the same solution (periodic.md, Properties)."""

from collections.abc import Collection, Iterator
from enum import Enum
from fractions import Fraction
from itertools import product

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.rounding import rigorous, upper_fraction
from bridgewaves.balls.transform import multiplicities
from bridgewaves.proof.enclosures.boxes import Rates
from bridgewaves.proof.enclosures.space import difference, norm
from bridgewaves.proof.radii import Radii

Proved = tuple[Ball, Rates, Radii]
"""A centre ā, its weight ν, and its radii."""


class Relation(Enum):
    """What is proved about two solutions, in the words that an audit prints."""

    SAME = "the same solution"
    SHIFTED = "half-period shifts of each other"
    TRANSLATED = "the same solution, up to a translation"
    MIRRORED = "mirror images of each other, up to a translation"
    DIFFERENT = "different solutions, and not half-period shifts of each other"
    UNDECIDED = "too close to tell apart at these radii, if translations are allowed"


def contains(outer: Proved, inner: Proved) -> bool:
    """Whether the inner solution lies in the ball in which the outer one is unique."""
    (a, nu, radii), (b, finer, own) = outer, inner
    distance = upper_fraction(norm(difference(a, b), nu))
    return all(x <= y for x, y in zip(nu, finer, strict=True)) and distance + own.r_min <= radii.r_max


def are_apart(first: Proved, second: Proved) -> bool:
    """Whether the two balls are disjoint in ℓ¹, whose norm is at most both of theirs."""
    gap = difference(first[0], second[0])
    sizes = np.maximum(np.maximum(gap.lower(), -gap.upper()), 0) * multiplicities(gap.shape)
    distance = Fraction(float(Ball.exact(sizes.ravel()).sum().lower()))
    return distance > first[2].r_min + second[2].r_min


def shifts(b: Ball, axes: Collection[int]) -> Iterator[tuple[bool, Ball]]:
    """Yield the series shifted by L_i along each subset of the axes, and whether that subset has an axis.

    Such a shift multiplies a_n by (−1)^n_i.
    """
    for shift in product(*((0, 1) if axis in axes else (0,) for axis in range(len(b.shape)))):
        signs = 1 - 2 * (np.tensordot(shift, np.indices(b.shape), 1) % 2)
        yield any(shift), Ball(b.mid * signs, b.rad)


@rigorous()
def relation(first: Proved, second: Proved) -> Relation:
    """Compare the first solution with the second and its shifts by half periods."""
    b, nu, radii = second
    apart = True
    for is_moved, centre in shifts(b, range(len(b.shape))):
        moved = (centre, nu, radii)
        if contains(first, moved) or contains(moved, first):
            return Relation.SHIFTED if is_moved else Relation.SAME
        apart = apart and are_apart(first, moved)
    return Relation.DIFFERENT if apart else Relation.UNDECIDED
