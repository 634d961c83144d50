"""Recognize a solution as a translate of a wave without symmetry (Lemma N3 of symmetry.md)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
from flint import arb, arb_mat

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE, ODD, derivative, modes, sines, unfolded
from bridgewaves.balls.rounding import exact, rigorous, upper_fraction
from bridgewaves.balls.transform import multiples
from bridgewaves.numerics.alignment import alignment
from bridgewaves.problem.exact import to_arb
from bridgewaves.proof.properties.compare import Relation, shifts
from bridgewaves.proof.spectral.distance import Placed, are_comparable, distance
from bridgewaves.proof.spectral.series import inner, l1, l2, partial, volume
from bridgewaves.proof.spectral.slabs import slabs
from bridgewaves.proof.spectral.slice import Slice
from bridgewaves.proof.untrusted import propose

_ROOM = Fraction(9, 8)
"""How far t exceeds the part of its lower bound that does not depend on t. Any t that passes is sound."""


def translated(wave: Placed, steps: Sequence[float], lines: Sequence[int]) -> tuple[Ball, arb]:
    """Return the series of x ↦ ū(x + steps) on the torus, and a bound on its distance from the true translate.

    There is one step for each free axis. Along a line the window moves too, and the two differ near its edge.
    """
    (a, cell), error = wave, arb(0)
    for axis, step in zip(cell.free, steps, strict=True):
        angle, numbers = exact(step) * cell.q[axis].enclosure(), modes(a.shape[axis], NONE)
        if axis in lines:
            share = 1 - upper_fraction(abs(angle) / arb.pi())
            error += slabs(a, cell, axis, cell.symmetry).near_edge(share)
        cos, sin = (x.along(axis, cell.dimension) for x in multiples(angle, numbers))
        sin *= Ball.exact(np.maximum(numbers, 1.0)).reciprocal().along(axis, cell.dimension)
        a = a * cos + derivative(a * sin, cell.symmetry, axis)[0]
    return a, error


def steps_to_slice(error: arb, gram: arb_mat, hessian: arb_mat) -> list[arb] | None:
    """Return how far a function may have to move along each free axis to reach the slice, or None if not known.

    `error` bounds its L² distance from ū on the window, for all such moves. `gram` has the inner products of the
    tangents ∂_iū, and `hessian` bounds on the norms of the ∂_i∂_jū.
    """
    t, dual, axes = (to_arb(_ROOM) * error).upper(), gram.inv(nonstop=True), range(gram.nrows())
    steps = [t * dual[i, i].sqrt() for i in axes]
    second_order = sum(steps[i] * steps[j] * hessian[i, j] for i in axes for j in axes) / 2
    return steps if error + second_order <= t else None


def distance_on_slice(wave: Placed, gap: arb, lines: Sequence[int]) -> arb | None:
    """If sup |v − ū| ≤ gap, a translate of v lies on the slice, this near to ū. None if the lemma does not apply."""
    a, cell = wave
    tangents = Slice.through(a, cell).tangents
    edges = {axis: slabs(a, cell, axis, cell.symmetry) for axis in cell.free if axis in lines}
    error = sum((x.near_edge(Fraction(1)) for x in edges.values()), gap)
    steps = steps_to_slice(
        volume(cell).sqrt() * error,
        arb_mat([[inner(x, y, cell) for x in tangents] for y in tangents]),
        arb_mat([[l2(partial(w, cell, j, cell.symmetry), cell) for j in cell.free] for w in tangents]),
    )
    if steps is None:
        return None
    # The error counts ū on the last slab of each line, so no step may be longer than that slab is wide.
    if not all(steps[cell.free.index(axis)] * x.sup.size <= x.length for axis, x in edges.items()):
        return None
    return sum((step * l1(w) for step, w in zip(steps, tangents)), error)


def mirror_images(b: Ball, free: Sequence[int], circles: Sequence[int]) -> Iterator[tuple[Relation, Ball]]:
    """Yield the series, its shifts by half periods along the other circles, and the mirror images of these."""
    for flips in product((False, True), repeat=len(free)):
        image = b
        for axis in (axis for axis, flip in zip(free, flips) if flip):
            signs = Ball.exact(np.where(sines(b.shape[axis], NONE), -1.0, 1.0))
            image = image * signs.along(axis, len(b.shape))
        for _, moved in shifts(image, [axis for axis in circles if axis not in free]):
            yield Relation.MIRRORED if any(flips) else Relation.TRANSLATED, moved


def is_on_slice(own: Placed, other: Placed) -> bool:
    """Whether the other's solution is surely on the slice: it has that slice itself, or ū has its parities exactly."""
    (a, cell), (b, window) = own, other
    if (cell.q, cell.symmetry) == (window.q, window.symmetry) and np.array_equal(a.mid, b.mid):
        return True
    for axis in cell.free:
        kind = window.symmetry[axis]
        if kind == NONE or a.mid.compress(sines(a.shape[axis], NONE) != (kind == ODD), axis).any():
            return False
    return True


@rigorous()
def relation(own: Placed, r_max: Fraction, other: Placed, radius: Fraction, lines: Sequence[int]) -> Relation:
    """Say whether a solution within `radius` of `other` is the wave of `own`, a translate, or a mirror image of one.

    That wave is the only solution on the slice of `own` within r_max. A series with a free axis must be exact.
    """
    cell, (b, window) = own[1], other
    if not (cell.free and are_comparable(cell, window)):
        return Relation.UNDECIDED
    if any(x not in (NONE, y) for x, y in zip(cell.symmetry, window.symmetry, strict=True)):
        return Relation.UNDECIDED
    if is_on_slice(own, other) and distance(own, other)[1] + radius <= r_max:
        return Relation.SAME
    b, window = unfolded(b, window.symmetry, cell.symmetry), replace(window, symmetry=cell.symmetry)
    for found, image in mirror_images(
        b, cell.free, [axis for axis in range(cell.dimension) if axis not in lines]
    ):
        steps = propose("translation", alignment, (own[0].mid, cell), (image.mid, window), lines)
        moved, error = translated((image, window), steps, lines)
        reach = distance_on_slice(own, to_arb(distance(own, (moved, window))[1] + radius) + error, lines)
        if reach is not None and reach <= to_arb(r_max):
            return found
    return Relation.UNDECIDED
