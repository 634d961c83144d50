"""An equation on finitely many modes, as Newton's method sees it. `selfadjoint` and `bordered` have its two forms."""

from abc import ABC, abstractmethod
from math import prod
from typing import NamedTuple, Protocol

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import derivative, shape_in
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.numerics.fast import Shape, mesh_for, to_coefficients, to_values
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.memory import reserve

FINENESS = 1.5
"""The nonlinear term is sampled on so many steps of the mesh for each wave number."""
LEAST_STIFFNESS = 0.1
"""Added to the modulus of the symbol, so that a mode on which that vanishes still has a weight."""
_ARRAYS_ON_MESH, _ARRAYS_ON_MODES = 6, 20
"""For each component, the arrays that Newton's method holds at a time."""


class Step(NamedTuple):
    """A change of the components of a series, and of the unknown parameters of its cell, if it has any."""

    components: Array
    parameters: Array


class Solver(Protocol):
    """An approximate inverse of the derivative DF at one series."""

    def __call__(self, right: Array, tolerance: float) -> Step: ...


class Discretization(ABC):
    """Galerkin's form F(a) = 𝓛a + G(a), for the components a of a series of one shape. G is sampled on a mesh."""

    stiffness: Array
    """For each mode, about the modulus of the symbol, and positive."""

    def __init__(self, cell: Problem, shape: Shape, fineness: float, components: int) -> None:
        self.cell, self.shape, self.parity = cell, shape, cell.symmetry
        self.mesh = mesh_for(shape, fineness, self.parity)
        points = prod(shape_in(self.mesh, self.parity))
        reserve(components * (_ARRAYS_ON_MESH * points + _ARRAYS_ON_MODES * prod(shape)))
        self.gamma = multiplicities(shape)

    @abstractmethod
    def residual(self, a: Array) -> Array:
        """Return F(a). It is not finite if the series leaves the domain of G."""

    @abstractmethod
    def solver(self, a: Array) -> Solver:
        """Return the inverse of DF(a), on the steps that do not merely translate the wave."""

    @abstractmethod
    def defect(self, residual: Array) -> float:
        """Return the size of a residual: the `energy` norm of the step that would remove it, if G were absent."""

    @property
    @abstractmethod
    def has_decaying_waves(self) -> bool:
        """Whether the equation allows waves that tend to 0: G(0) = 0, and the symbol is invertible."""

    def inner(self, a: Array, b: Array) -> float:
        """Return the mean over the cell of the product of two series."""
        return float(np.sum(self.gamma * a * b))

    def energy(self, a: Array, b: Array) -> float:
        """Return the inner product in which each mode is weighted by its stiffness."""
        return float(np.sum(self.gamma * self.stiffness * a * b))

    def values(self, a: Array) -> Array:
        """Return the values of each component on the mesh."""
        return np.array([to_values(each, self.mesh, self.parity) for each in a])

    def coefficients(self, values: Array) -> Array:
        """Invert `values`."""
        return np.array([to_coefficients(each, self.shape, self.parity) for each in values])

    def translation(self, a: Array, axis: int) -> Array:
        """Return the derivative of each component by the angle of a free axis: the direction of a translation."""
        return np.array([derivative(Ball.exact(each), self.parity, axis)[0].mid for each in a])
