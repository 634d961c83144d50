"""Values of a series: at a point, on a slice of its domain, and at its extremes (periodic.md, Ranges)."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import prod

import numpy as np
from flint import arb

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, Integers, Parity, box_in, modes, padded, sines
from bridgewaves.balls.rounding import exact, lower, upper
from bridgewaves.balls.transform import multiples, multiplicities, sampling_mesh, values_at
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.enclosures.interpolation import interpolation_error
from bridgewaves.proof.enclosures.space import norm

Point = tuple[Fraction, ...]
"""Coordinates as fractions of the half periods L_i."""
_ZOOM = 4
"""Each mesh is so many times finer than the last."""
_MAX_POINTS, _MAX_TERMS, _MAX_MESH = 1 << 20, 1 << 29, 1 << 28
"""The refinement stops before it has more points in all, more terms along one axis, or a finer mesh."""


def restrict(a: Ball, fixed: Mapping[int, Fraction], parity: Parity = ()) -> Ball:
    """Enclose the coefficients of the series that is left when x_axis = fraction · L_axis on some axes."""
    order = [*fixed, *(axis for axis in range(len(a.shape)) if axis not in fixed)]
    moved = Ball(a.mid.transpose(order), a.rad.transpose(order))
    kinds = tuple(padded(parity, len(order))[axis] for axis in fixed)
    values = values_at(moved, [(np.array([x.numerator]), x.denominator) for x in fixed.values()], kinds)
    return values[(..., *[0] * len(fixed))]


def value_at_point(a: Ball, angles: Sequence[arb], parity: Parity = ()) -> arb:
    """Enclose the series where q_i x_i = angle_i."""
    for angle, kind in zip(reversed(angles), reversed(padded(parity, len(angles)))):
        size = a.shape[-1]
        cos, sin = multiples(angle, modes(size, kind))
        a = (a * (Ball.where(sines(size, kind), sin, cos) * Ball.exact(multiplicities([size])))).sum()
    return a.to_arb()


def _first_mesh(a: Ball, parity: Parity) -> tuple[list[Integers], Box]:
    """Return the k of the points π k / mesh of each axis, and the mesh. An axis of one mode needs one point."""
    mesh = tuple(sampling_mesh(2 * n + 1) for n in box_in(a.shape, parity))
    starts = [0 if kind == EVEN else -m for m, kind in zip(mesh, padded(parity, len(mesh)))]
    return [np.arange(start, m + 1) if m > 1 else np.arange(1) for start, m in zip(starts, mesh)], mesh


def finer_points(points: Integers, mesh: int, kind: int) -> Integers:
    """Return the points of the next mesh that lie in the cells beside these points of one axis."""
    near = _ZOOM * points[:, None] + np.arange(-_ZOOM, _ZOOM + 1)
    return np.unique(np.clip(near, 0 if kind == EVEN else -_ZOOM * mesh, _ZOOM * mesh))


def candidates(values: Ball, error: arb) -> list[Integers]:
    """For each axis, the indices of the points that may be a corner of the cell that holds the minimum."""
    is_low = values.lower() <= upper(exact(values.upper().min()) + error)
    axes = set(range(is_low.ndim))
    return [np.flatnonzero(is_low.any(tuple(axes - {axis}))) for axis in range(is_low.ndim)]


def _are_too_many(points: Sequence[Integers], mesh: Box, shape: Sequence[int]) -> bool:
    """Whether a refinement to these points of the next mesh costs too much, as it does along a flat valley."""
    return prod(map(len, points)) > _MAX_POINTS or any(
        len(x) > 8 * size + 64 or (len(x) * size > _MAX_TERMS and m > 4 * size)
        for x, m, size in zip(points, mesh, shape)
    )


def _refined(a: Ball, values: Ball, bits: int, parity: Parity) -> tuple[Fraction, Point]:
    """Bound the series below, from its values on the first mesh. The bound is valid after every round."""
    ones, kinds = (Fraction(1),) * len(a.shape), padded(parity, len(a.shape))
    goal, (points, mesh) = upper(norm(a, ones)) / (1 << bits), _first_mesh(a, parity)
    while True:
        error = interpolation_error(a, ones, mesh, parity)
        if upper(error) <= goal or not 1 < max(mesh) < _MAX_MESH:
            break
        finer = [
            finer_points(x[chosen], m, kind) if m > 1 else x
            for x, chosen, m, kind in zip(points, candidates(values, error), mesh, kinds)
        ]
        if _are_too_many(finer, mesh, a.shape):
            break
        points, mesh = finer, tuple(_ZOOM * m if m > 1 else 1 for m in mesh)
        values = values_at(a, list(zip(points, mesh)), parity)
    lows = values.lower()
    best = np.unravel_index(lows.argmin(), lows.shape)
    point = tuple(Fraction(int(x[i]), m) for x, i, m in zip(points, best, mesh))
    return Fraction(lower(exact(lows[best]) - error)), point


def least(a: Ball, bits: int, parity: Parity = ()) -> tuple[Fraction, Point]:
    """Bound the series below, and name a point where it is nearly least.

    The mesh is refined near the points that could be next to the minimum, until the error is 2^-bits of the norm
    or, along a flat valley, such points are too many.
    """
    return _refined(a, values_at(a, list(zip(*_first_mesh(a, parity))), parity), bits, parity)


def extremes(a: Ball, bits: int, parity: Parity = ()) -> list[tuple[Fraction, Point]]:
    """Return what `least` gives for the series and for its negative. The two share their first mesh."""
    values = values_at(a, list(zip(*_first_mesh(a, parity))), parity)
    return [_refined(a, values, bits, parity), _refined(-a, -values, bits, parity)]
