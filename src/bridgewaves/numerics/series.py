"""Trigonometric series on a cell, in plain floating point. Nothing here is rigorous, and no proof rests on it.

A cell is a periodic problem. It stands for an unbounded axis by a window, as if that were one period.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import prod
from typing import Protocol, SupportsFloat

import numpy as np

from bridgewaves.balls.ball import Ball, resized
from bridgewaves.balls.basis import EVEN, NONE, Parity, box_in, modes, sines, unfolded
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.numerics.coefficients import denoised, l1_terms, needed_shape, paired_shape
from bridgewaves.numerics.fast import (
    Shape,
    complex_modes,
    mesh_for,
    real_modes,
    to_coefficients,
    to_values,
    values_at_angles,
)
from bridgewaves.problem.normal_form import Scaling
from bridgewaves.problem.problem import Number, Problem
from bridgewaves.runtime.memory import reserve

_SAMPLING_FINENESS = 1.5
_ARRAYS_ON_A_GRID = 6
"""Sampling a function on a grid holds about so many arrays of its size at a time."""


class Stored(Protocol):
    """What holds the coefficients of a wave, as a certificate does. On a branch, `at` is a value of the parameter.

    It lets `Series.stored` read a certificate without importing that class.
    """

    def components(self, at: Number | None = None) -> Array: ...
    def cell_at(self, at: Number | None = None) -> Problem: ...


def half_periods(cell: Problem) -> tuple[float, ...]:
    """Return the L_i = π/q_i of a periodic problem."""
    return tuple(float(q.dual()) for q in cell.q)


def mesh_points(cell: Problem, mesh: Shape) -> list[Array]:
    """Return the points of each axis at steps of L_i / mesh_i: on [0, L_i], or on [−L_i, L_i] without symmetry."""
    return [
        np.linspace(-length, length, 2 * m + 1) if kind == NONE else np.linspace(0, length, m + 1)
        for length, m, kind in zip(half_periods(cell), mesh, cell.symmetry)
    ]


def sample_points(cell: Problem, shape: Shape) -> list[Array]:
    """Return points of each axis, on whose grid the values of a series of this shape determine it."""
    points = mesh_points(cell, mesh_for(shape, _SAMPLING_FINENESS, cell.symmetry))
    reserve(_ARRAYS_ON_A_GRID * prod(map(len, points)))
    return points


def by_component(numbers: Sequence[SupportsFloat], cell: Problem) -> Array:
    """Return one number for each component, in a shape that multiplies the components of a series."""
    return np.reshape([float(x) for x in numbers], (-1, *[1] * cell.dimension))


@dataclass(frozen=True, eq=False)
class Series:
    """A function w(x) = Σ γ_n a_n Π φ_n(q_i x_i) on the box |x_i| ≤ L_i of a cell, with one or more components.

    The basis φ_n is that of the cell's symmetry, as balls/basis.py describes. The components are the unknowns of the
    cell's normal form: scaled, and without the background. What takes or gives a single array of coefficients or of
    values is for a series with one component, such as `component` gives.
    """

    components: Array
    """The coefficients a_n, with the shape (m, *shape). For one component, the first axis may be left out."""
    cell: Problem

    def __post_init__(self) -> None:
        if self.components.ndim == self.cell.dimension:
            object.__setattr__(self, "components", self.components[None])

    @classmethod
    def stored(cls, certificate: Stored, at: Number | None = None) -> "Series":
        """Return the approximation that a certificate holds; on a branch, at a value of the parameter."""
        return cls(certificate.components(at), certificate.cell_at(at))

    @classmethod
    def from_values(cls, values: Array, shape: Shape, cell: Problem) -> "Series":
        """Return the first modes of the function that has these values on a mesh, such as that of `sample_points`.

        Several components lie along a first axis of the values.
        """
        shape, each = paired_shape(shape, cell.symmetry), values.reshape(-1, *values.shape[-cell.dimension :])
        return cls(np.array([to_coefficients(w, shape, cell.symmetry) for w in each]), cell)

    @classmethod
    def from_deviations(cls, deviations: Array, cell: Problem) -> "Series":
        """Return the series that has these `deviations`."""
        return cls(deviations / by_component(cell.scales, cell), cell)

    # In the user's units

    @property
    def deviations(self) -> Array:
        """The components times their scales: the coefficients of u less its background, and at a fold those of φ."""
        return self.components * by_component(self.cell.scales, self.cell)

    def unknown(self, index: int) -> "Series":
        """Return one unknown as a series with one component: in the user's units, and with its background."""
        a = self.components[index] * float(self.cell.scales[index])
        a.flat[0] += float(self.cell.background[index])
        return Series(a, self.cell)

    def in_users_units(self) -> "Series":
        """Return the user's unknowns alone, less their background, on the cell that has no scales, shift or fold."""
        cell = self.cell.base
        plain = cell if cell.scaling == Scaling() else replace(cell, scaling=Scaling())
        return Series(self.deviations[: len(cell.unknowns)], plain)

    def normalized(self, cell: Problem) -> "Series":
        """Return the same u in the normal form of another cell, which may have other scales or another background."""
        deviations = self.deviations
        for a, old, new in zip(deviations, self.cell.background, cell.background):
            a.flat[0] += float(old) - float(new)
        return Series.from_deviations(deviations, cell)

    # What the series is

    @property
    def coefficients(self) -> Array:
        """The coefficients of the only component."""
        (a,) = self.components
        return a

    def component(self, index: int) -> "Series":
        """Return one component, as a series on the same cell."""
        return Series(self.components[index], self.cell)

    @property
    def shape(self) -> Shape:
        """The shape of each component."""
        return self.components.shape[1:]

    @property
    def lengths(self) -> tuple[float, ...]:
        """The half periods L_i."""
        return half_periods(self.cell)

    @property
    def symmetry(self) -> Parity:
        return self.cell.symmetry

    @property
    def spans(self) -> list[tuple[float, float]]:
        """For each axis, the interval on which the values determine all others by symmetry.

        A figure samples the wave on these.
        """
        return [(-x if kind == NONE else 0, x) for x, kind in zip(self.lengths, self.symmetry)]

    @property
    def wave_numbers(self) -> list[Array]:
        """For each axis, the |ξ_i| of each index."""
        numbers = map(modes, self.shape, self.symmetry)
        return [n.astype(np.float64) * np.pi / length for n, length in zip(numbers, self.lengths)]

    # How large it is, over all components

    @property
    def moduli(self) -> Array:
        """For each mode, the sum of |a_n| over the components."""
        return abs(self.components).sum(0)

    @property
    def norm(self) -> float:
        """The ℓ¹ norm, which bounds |w|."""
        return float(l1_terms(self.moduli).sum())

    @property
    def energies(self) -> Array:
        """What each mode adds to the integral of |w|² over the cell."""
        return self._volume * multiplicities(self.shape) * (self.components**2).sum(0)

    def inner(self, a: Array) -> float:
        """Return the integral over the cell of w times the series with these coefficients or components."""
        return float(self._volume * np.sum(multiplicities(self.shape) * self.components * a))

    @property
    def _volume(self) -> float:
        return prod(2 * length for length in self.lengths)

    def largest(self, axis: int) -> Array:
        """Return, for each wave number along an axis, the largest of the `moduli`.

        A figure plots these, to show how the coefficients decay.
        """
        by_index = np.moveaxis(self.moduli, axis, 0).reshape(self.shape[axis], -1).max(1)
        found = np.zeros(box_in(self.shape, self.symmetry)[axis] + 1)
        np.maximum.at(found, modes(self.shape[axis], self.symmetry[axis]), by_index)
        return found

    def magnitudes(self, fineness: float) -> tuple[list[Array], Array]:
        """Return the points of a mesh, as `sampled` does, and the Euclidean norm |w| of the components there.

        They show where a wave lies and how high it is, for a system as for one equation.
        """
        mesh = mesh_for(self.shape, fineness, self.symmetry)
        return mesh_points(self.cell, mesh), np.linalg.norm(self.components_on(mesh), axis=0)

    @property
    def summit(self) -> list[float]:
        """A point near which |w| is greatest.

        Figures and tests of asymmetry go through it, since a wave that is not even may be small at the origin.
        """
        points, magnitudes = self.magnitudes(2)
        return [float(x[i]) for x, i in zip(points, np.unravel_index(magnitudes.argmax(), magnitudes.shape))]

    @cached_property
    def focus(self) -> list[float]:
        """The point through which a figure cuts the wave: 0 along an even axis, and else its summit, rounded."""
        summit = [0.0] * len(self.shape) if self.cell.is_even else self.summit
        return [0 if kind == EVEN else round(x, 2) + 0.0 for x, kind in zip(summit, self.symmetry)]  # no −0

    # Its values

    def values(self, points: Sequence[Array]) -> Array:
        """Return the values on the grid that these points of each axis span."""
        w = self.coefficients
        for x, length, kind in zip(points, self.lengths, self.symmetry, strict=True):
            w = values_at_angles(w, kind, np.asarray(x) * (np.pi / length))
        return w

    def along(self, x: Array) -> Array:
        """Return the values at these points of the x₁ axis."""
        return self.values([x, *[np.zeros(1)] * (self.cell.dimension - 1)]).ravel()

    @property
    def origin(self) -> float:
        """The value at x = 0."""
        return self.along(np.zeros(1)).item()

    def on_axis(self, steps: int) -> Array:
        """Return the values on the span of the x₁ axis, at steps of L₁ / steps.

        One FFT gives them, so this is the fast way to the fine profile on which the search looks for troughs.
        """
        a = self.coefficients * multiplicities((1, *self.shape[1:]))
        for size, kind in zip(self.shape[:0:-1], self.symmetry[:0:-1]):
            a = a @ ~sines(size, kind)  # at 0 a cosine is 1, and a sine 0
        return to_values(a, (steps,), self.symmetry[:1])

    def components_on(self, mesh: Shape) -> Array:
        """Return the values of all components at the `mesh_points`, with the components along a first axis."""
        return np.array([to_values(a, mesh, self.symmetry) for a in self.components])

    def on_mesh(self, mesh: Shape) -> tuple[list[Array], Array]:
        """Return the `mesh_points`, and the values there."""
        return mesh_points(self.cell, mesh), to_values(self.coefficients, mesh, self.symmetry)

    def sampled(self, fineness: float) -> tuple[list[Array], Array]:
        """As `on_mesh`, with at least `fineness` steps in half a period for each wave number."""
        return self.on_mesh(mesh_for(self.shape, fineness, self.symmetry))

    # Other series that are made from it

    def _mapped(self, change: Callable[[Array], Array], cell: Problem | None = None) -> "Series":
        """Change the coefficients of each component in the same way."""
        return Series(np.array([change(a) for a in self.components]), cell or self.cell)

    def resized(self, shape: Shape) -> "Series":
        """Cut the modes to a shape, or fill it with zeros."""
        return self._mapped(lambda a: resized(a, paired_shape(shape, self.symmetry)))

    def needed_shape(self, loss: float) -> Shape:
        """Return the smallest shape that leaves out at most `loss` of the ℓ¹ norm along each axis."""
        return needed_shape(self.moduli, [loss] * self.cell.dimension, self.symmetry)

    def trimmed(self, loss: float) -> "Series":
        """Cut to a small shape, and set the modes that are mere noise to 0. At most `loss` of the ℓ¹ norm is lost."""
        cut = self.resized(self.needed_shape(0.9 * loss / self.cell.dimension))
        return cut._mapped(lambda a: denoised(a, 0.1 * loss / len(self.components)))

    def moved(self, cell: Problem) -> "Series":
        """Put a localized wave on another cell of its class: cut off, or extended by its values on the edge."""
        if cell.q == self.cell.q:
            return replace(self, cell=cell)
        stretches = np.divide(half_periods(cell), self.lengths)
        shape = paired_shape([int(n * x) + 2 for n, x in zip(self.shape, stretches)], self.symmetry)
        points = [x.clip(-edge, edge) for x, edge in zip(sample_points(cell, shape), self.lengths)]
        values = [self.component(j).values(points) for j in range(len(self.components))]
        return Series.from_values(np.array(values), shape, cell)

    def recast(self, symmetry: Parity) -> "Series":
        """Return the part of the series that has this symmetry, in the basis of that class. A wider class has all."""
        if symmetry == self.symmetry:
            return self
        joint = tuple(x if x == y else NONE for x, y in zip(self.symmetry, symmetry, strict=True))

        def part(a: Array) -> Array:
            a = unfolded(Ball.exact(a), self.symmetry, joint).mid
            for axis, (kind, wanted) in enumerate(zip(joint, symmetry)):
                if kind != wanted:
                    c = complex_modes(a.swapaxes(axis, -1))
                    a = (c.real if wanted == EVEN else -c.imag).swapaxes(axis, -1)
            return a + 0.0  # no −0

        return self._mapped(part, replace(self.cell, symmetry=symmetry))

    def copies(self, positions: Sequence[float]) -> "Series":
        """Return the sum of the translates w(x₁ − s) over the positions s. The first axis must have no symmetry.

        The search builds its guess at a train of pulses so, and with one position it moves a wave.
        """
        factors = np.exp(-1j * np.outer(positions, self.wave_numbers[0][::2])).sum(0)
        return self._mapped(lambda a: real_modes(complex_modes(a.T) * factors, len(a)).T)
