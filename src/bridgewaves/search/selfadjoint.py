"""One self-adjoint equation on finitely many modes. Its derivative is symmetric, so MINRES inverts it."""

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.fast import Shape
from bridgewaves.numerics.krylov import LinearMap, solve_symmetric
from bridgewaves.numerics.symbols import symbol_values
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.problem import Problem
from bridgewaves.search.discretization import FINENESS, LEAST_STIFFNESS, Discretization, Solver, Step

_FLAT = 1e-20
"""A derivative with less than this share of the mean square of u is rounding error."""
_DIVERGED = 1e100


class SelfAdjoint(Discretization):
    """F(a) = λa + G(a), for a series with one component. `Discretization` describes the methods.

    Along a free axis every translate of a wave is a wave, so DF vanishes on the wave's derivative. Since DF is
    symmetric, its range is orthogonal to that derivative, and no unknown parameter is needed to make up for it.
    """

    def __init__(
        self, cell: Problem, shape: Shape, fineness: float = FINENESS, G: Nonlinearity | None = None
    ) -> None:
        """G is by default that of the cell. `continue --order` puts a Taylor polynomial in its place."""
        super().__init__(cell, shape, fineness, (G or cell.nonlinearity,))
        self.symbol = symbol_values(cell.symbol, shape, self.parity)
        self.stiffness = abs(self.symbol) + LEAST_STIFFNESS

    def residual(self, a: Array) -> Array:
        """Return F(a), without its part along the translations. That is aliasing alone, and no step would remove it."""
        F = self.symbol * a + self.coefficients(self.on_mesh(self.nonlinearities, a))
        return F - self._projection(self._translations(a), F)

    def jacobian(self, a: Array) -> LinearMap:
        """Return DF(a), plus the projection on the translations, without which it would be singular."""
        (G,), translations = self.nonlinearities, self._translations(a)
        potential = self.on_mesh([G.derivative], a)

        def product(v: Array) -> Array:
            image = self.symbol * v + self.coefficients(potential * self.values(v))
            return image + self._projection(translations, v)

        return product

    def solver(self, a: Array) -> Solver:
        """Return the inverse of `jacobian`, by MINRES. No matrix is formed."""
        jacobian = self.jacobian(a)
        return lambda right, tolerance: Step(
            solve_symmetric(jacobian, self.stiffness, right, tolerance), np.zeros(0)
        )

    def defect(self, residual: Array) -> float:
        """Return the size of a residual in the norm that is dual to `energy`."""
        return float(np.sqrt(np.sum(self.multiplicities * residual**2 / self.stiffness)))

    @property
    def has_decaying_waves(self) -> bool:
        """Whether waves can tend to 0: continuation stops where they cannot. The symbol must be positive."""
        return self.cell.is_flat_at_zero and self.symbol.min() > 0

    def _projection(self, basis: list[Array], v: Array) -> Array | int:
        """Return the part of v in the span of an orthonormal basis."""
        return sum(e * self.inner(e, v) for e in basis)

    def _translations(self, a: Array) -> list[Array]:
        """Return an orthonormal basis of the derivatives of a series along the free axes."""
        basis: list[Array] = []
        for axis in self.cell.free if abs(a).max() < _DIVERGED else ():
            direction = self.translation(a, axis)
            direction = direction - self._projection(basis, direction)
            if (square := self.inner(direction, direction)) > _FLAT * self.inner(a, a):
                basis.append(direction / np.sqrt(square))
        return basis
