"""A trigonometric series on a cell, in plain floating point. Nothing here is rigorous, and no proof rests on it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import prod
from typing import Protocol

import numpy as np

from bridgewaves.balls.ball import Ball, resized
from bridgewaves.balls.basis import EVEN, NONE, Parity, box_in, modes, shape_in, sines, unfolded
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.numerics.fast import (
    Shape,
    complex_modes,
    mesh_for,
    real_modes,
    tails,
    to_coefficients,
    to_values,
)
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.problem import Number, Problem
from bridgewaves.runtime.memory import reserve

_ON_GRID = 6  # the arrays that are made on a grid at a time
_TABLE = 1 << 21  # the most doubles in one table of the basis


class Stored(Protocol):
    """What holds the coefficients of a wave, as a certificate does. On a branch, `at` is a value of the parameter."""

    def coefficients(self, at: Number | None = None) -> Array: ...
    def cell_at(self, at: Number | None = None) -> Problem: ...


def half_periods(problem: Problem) -> tuple[float, ...]:
    return tuple(float(q.dual()) for q in problem.q)


def whole(shape: Sequence[int], parity: Parity) -> Shape:
    """Enlarge a shape so that, along an axis without symmetry, each sine has its cosine."""
    return shape_in(box_in(shape, parity), parity)


def grid(cell: Problem, shape: Shape) -> list[Array]:
    """Points from which `Series.from_values` recovers a series of this shape."""
    points = _points(cell, mesh_for(shape, 1.5, cell.symmetry))
    reserve(_ON_GRID * prod(map(len, points)))
    return points


def _points(cell: Problem, mesh: Shape) -> list[Array]:
    return [
        np.linspace(-length, length, 2 * m + 1) if kind == NONE else np.linspace(0, length, m + 1)
        for length, m, kind in zip(half_periods(cell), mesh, cell.symmetry)
    ]


def sizes(a: Array) -> Array:
    """The terms of the ℓ¹ norm."""
    return abs(a) * multiplicities(a.shape)


def outer_masses(a: Array) -> list[Array]:
    """For each axis and each n, the ℓ¹ norm of the modes whose index on that axis is at least n."""
    return tails(sizes(a))


def needed_shape(a: Array, losses: Sequence[float], parity: Parity = ()) -> Shape:
    """The smallest shape that loses at most so much of the norm on each axis."""
    masses = zip(outer_masses(a), losses, strict=True)
    return whole([max(int((mass > loss).sum()), 2) for mass, loss in masses], parity)


def denoised(a: Array, loss: float) -> Array:
    """Zero the smallest modes, which ν̄^n would blow up."""
    terms = sizes(a)
    ordered = np.sort(terms, axis=None)
    return np.where(terms >= ordered[min(int(np.searchsorted(ordered.cumsum(), loss)), a.size - 1)], a, 0)


def evaluate(f: Nonlinearity, u: Array) -> Array:
    total = np.zeros_like(u)
    for atom, coefficient in f.terms:
        term = float(coefficient) * u**atom.power
        if atom.rate:
            term = term * np.exp(float(atom.rate) * u)
        if atom.turn:
            term = term * (np.sin if atom.sine else np.cos)(float(atom.turn) * u)
        total += term
    return total


@dataclass(frozen=True, eq=False)
class Series:
    """u(x) = Σ γ_n a_n Π φ_n(q_i x_i), on the box |x_i| ≤ L_i of the periodic problem `cell`, in its class."""

    coefficients: Array
    cell: Problem

    @classmethod
    def stored(cls, certificate: Stored, at: Number | None = None) -> "Series":
        """ū of a certificate; on a branch, at a value of the parameter."""
        return cls(certificate.coefficients(at), certificate.cell_at(at))

    @classmethod
    def from_values(cls, values: Array, shape: Shape, cell: Problem) -> "Series":
        """The first modes of the function that has these values on a mesh of the cell, such as `grid`."""
        return cls(to_coefficients(values, whole(shape, cell.symmetry), cell.symmetry), cell)

    @property
    def shape(self) -> Shape:
        return self.coefficients.shape

    @property
    def lengths(self) -> tuple[float, ...]:
        return half_periods(self.cell)

    @property
    def symmetry(self) -> Parity:
        return self.cell.symmetry

    @property
    def norm(self) -> float:
        """The ℓ¹ norm, which bounds |u|."""
        return float(sizes(self.coefficients).sum())

    @property
    def spans(self) -> list[tuple[float, float]]:
        """For each axis, the interval on which the values determine all others by symmetry."""
        return [(-x if kind == NONE else 0, x) for x, kind in zip(self.lengths, self.symmetry)]

    @property
    def wave_numbers(self) -> list[Array]:
        """For each axis, the |ξ_i| of each index."""
        numbers = map(modes, self.shape, self.symmetry)
        return [n.astype(np.float64) * np.pi / length for n, length in zip(numbers, self.lengths)]

    @property
    def energies(self) -> Array:
        """What each mode adds to the integral of u² over the cell."""
        return prod(2 * length for length in self.lengths) * multiplicities(self.shape) * self.coefficients**2

    def inner(self, a: Array) -> float:
        """The integral over the cell of u times the series with these coefficients."""
        return prod(2 * x for x in self.lengths) * np.sum(multiplicities(a.shape) * self.coefficients * a)

    def largest(self, axis: int) -> Array:
        """For each wave number along an axis, the largest modulus of a coefficient."""
        by_index = abs(np.moveaxis(self.coefficients, axis, 0)).reshape(self.shape[axis], -1).max(1)
        found = np.zeros(box_in(self.shape, self.symmetry)[axis] + 1)
        np.maximum.at(found, modes(self.shape[axis], self.symmetry[axis]), by_index)
        return found

    @property
    def summit(self) -> list[float]:
        """A point near which |u| is greatest."""
        points, values = self.sampled(2)
        return [float(x[i]) for x, i in zip(points, np.unravel_index(abs(values).argmax(), values.shape))]

    @cached_property
    def focus(self) -> list[float]:
        """Where to cut the wave: at 0 along an even axis, and along any other at its summit, to two decimals."""
        summit = [0.0] * len(self.shape) if self.cell.is_even else self.summit
        return [0 if kind == EVEN else round(x, 2) + 0.0 for x, kind in zip(summit, self.symmetry)]

    def _table(self, axis: int, x: Array) -> Array:
        """φ_j at these points of an axis, with a row for each j."""
        phases = np.pi / 2 * sines(self.shape[axis], self.symmetry[axis])
        return np.cos(np.outer(self.wave_numbers[axis], x) - phases[:, None])

    def values(self, points: Sequence[Array]) -> Array:
        """Evaluate on the grid that these points of each axis span."""
        u = self.coefficients * multiplicities(self.shape)
        for axis, x in zip(range(len(self.shape)), points, strict=True):
            batches = np.array_split(x, 1 + len(x) * self.shape[axis] // _TABLE)
            u = np.concatenate([np.tensordot(u, self._table(axis, batch), (0, 0)) for batch in batches], -1)
        return u

    def along(self, x: Array) -> Array:
        """Evaluate on the x₁ axis."""
        return self.values([x, *[np.zeros(1)] * (self.cell.dimension - 1)]).ravel()

    @property
    def origin(self) -> float:
        return self.along(np.zeros(1)).item()

    def on_axis(self, mesh: int) -> Array:
        """Evaluate on the span of the x₁ axis at steps of L₁ / mesh, by a fast transform."""
        a = self.coefficients * multiplicities((1, *self.shape[1:]))
        for size, kind in zip(self.shape[:0:-1], self.symmetry[:0:-1]):
            a = a @ ~sines(size, kind)
        return to_values(a, (mesh,), self.symmetry[:1])

    def on_mesh(self, mesh: Shape) -> tuple[list[Array], Array]:
        """Return the points of each span at steps of L_i / mesh_i, and the values there, by a fast transform."""
        return _points(self.cell, mesh), to_values(self.coefficients, mesh, self.symmetry)

    def sampled(self, fineness: float) -> tuple[list[Array], Array]:
        """As `on_mesh`, with at least so many steps in half a period for each wave number."""
        return self.on_mesh(mesh_for(self.shape, fineness, self.symmetry))

    def trimmed(self, loss: float) -> "Series":
        """Cut to the smallest box that loses at most `loss` of the norm, and zero the modes that are mere noise."""
        cut = resized(self.coefficients, self.needed_shape(0.9 * loss / self.cell.dimension))
        return Series(denoised(cut, 0.1 * loss), self.cell)

    def resized(self, shape: Shape) -> "Series":
        return replace(self, coefficients=resized(self.coefficients, whole(shape, self.symmetry)))

    def needed_shape(self, loss: float) -> Shape:
        """The smallest shape that loses at most so much of the norm on each axis."""
        return needed_shape(self.coefficients, [loss] * self.cell.dimension, self.symmetry)

    def moved(self, cell: Problem) -> "Series":
        """Put a localized wave on another cell of its class: cut off, or extended by its values on the edge."""
        if cell.q == self.cell.q:
            return replace(self, cell=cell)
        old, new, parity = self.lengths, half_periods(cell), self.symmetry
        shape = whole([int(n * y / x) + 2 for n, x, y in zip(self.shape, old, new, strict=True)], parity)
        values = self.values([x.clip(-end, end) for x, end in zip(grid(cell, shape), old)])
        return Series.from_values(values, shape, cell)

    def recast(self, symmetry: Parity) -> "Series":
        """The part of the series that has this symmetry: all of it, if the class is wider."""
        if symmetry == self.symmetry:
            return self
        joint = tuple(x if x == y else NONE for x, y in zip(self.symmetry, symmetry, strict=True))
        a = unfolded(Ball.exact(self.coefficients), self.symmetry, joint).mid
        for axis, (kind, wanted) in enumerate(zip(joint, symmetry)):
            if kind != wanted:
                c = complex_modes(a.swapaxes(axis, -1))
                a = (c.real if wanted == EVEN else -c.imag).swapaxes(axis, -1)
        return Series(a + 0.0, replace(self.cell, symmetry=symmetry))

    def copies(self, steps: Sequence[float]) -> "Series":
        """The sum of u(x₁ − step) over the steps. The first axis has no symmetry."""
        c = complex_modes(self.coefficients.swapaxes(0, -1))
        c *= np.exp(-1j * np.outer(steps, self.wave_numbers[0][::2])).sum(0)
        return replace(self, coefficients=real_modes(c, self.shape[0]).swapaxes(0, -1))
