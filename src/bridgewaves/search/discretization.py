"""An equation on finitely many modes, as Newton's method sees it. `selfadjoint` and `bordered` have its two forms."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import prod
from typing import NamedTuple, Protocol

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import derivative, shape_in
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.numerics.fast import Shape, mesh_for, to_coefficients, to_values
from bridgewaves.problem.nonlinearity import Nonlinearity, approximate_all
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
    """For each mode, about the modulus of the symbol, and positive. The solvers divide by it to converge quickly."""

    def __init__(self, cell: Problem, shape: Shape, fineness: float, G: tuple[Nonlinearity, ...]) -> None:
        self.cell, self.shape, self.parity, self.nonlinearities = cell, shape, cell.symmetry, G
        self.mesh = mesh_for(shape, fineness, self.parity)
        points = prod(shape_in(self.mesh, self.parity))
        reserve(len(G) * (_ARRAYS_ON_MESH * points + _ARRAYS_ON_MODES * prod(shape)))
        self.multiplicities = multiplicities(shape)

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
        """Whether waves can tend to 0: G(0) = 0, and the symbol is invertible. Continuation stops where they cannot."""

    def with_conditions_met(self, a: Array) -> Array:
        """Return an equivalent series that meets the conditions of the problem. Only a fold may need a change."""
        return a

    def on_mesh(self, functions: Sequence[Nonlinearity], a: Array) -> Array:
        """Return the values of functions of (w, π) on the mesh, at π = 0. They are NaN if w leaves the domain of G."""
        variables = self._variables(a)
        values = np.array(approximate_all(functions, *variables))
        return np.nan * values if self._broken_restrictions(variables) else values

    def domain_fault(self, a: Array) -> str:
        """Return what the equation needs and this series breaks, such as "1 + u > 0"; empty if it breaks nothing."""
        return " and ".join(self._broken_restrictions(self._variables(a)))

    def _variables(self, a: Array) -> list[Array]:
        """Return the arguments of G: each component on the mesh, and then π = 0 for each unknown parameter."""
        return [*self.values(a), *np.zeros(self.cell.unknown_parameters)]

    def _broken_restrictions(self, variables: list[Array]) -> list[str]:
        """An argument that must not be 0 breaks its restriction if it takes both signs, since it is continuous."""
        broken = []
        for restriction in self.nonlinearities[0].domain:
            argument = Nonlinearity(restriction.argument).approximately(*variables)
            if (argument <= 0).any() and (restriction.is_positive or (argument >= 0).any()):
                broken.append(restriction.text)
        return broken

    def inner(self, a: Array, b: Array) -> float:
        """Return the mean over the cell of the product of two series."""
        return float(np.sum(self.multiplicities * a * b))

    def energy(self, a: Array, b: Array) -> float:
        """Return the inner product in which each mode is weighted by its stiffness. The line search measures in it."""
        return float(np.sum(self.multiplicities * self.stiffness * a * b))

    def values(self, a: Array) -> Array:
        """Return the values of each component on the mesh."""
        return np.array([to_values(each, self.mesh, self.parity) for each in a])

    def coefficients(self, values: Array) -> Array:
        """Invert `values`."""
        return np.array([to_coefficients(each, self.shape, self.parity) for each in values])

    def translation(self, a: Array, axis: int) -> Array:
        """Return the derivative of each component by the angle of a free axis: the direction of a translation."""
        return np.array([derivative(Ball.exact(each), self.parity, axis)[0].mid for each in a])
