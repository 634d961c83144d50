"""The problem in plain floating point, on a box of modes."""

from collections.abc import Callable
from functools import reduce
from math import prod

import numpy as np

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE, Parity, box_in, derivative, modes, padded, product_parity, shape_in
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.numerics.fast import Shape, mesh_for, to_coefficients, to_values
from bridgewaves.numerics.krylov import solve_symmetric
from bridgewaves.numerics.series import Series, evaluate
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symbol import Symbol
from bridgewaves.runtime.memory import reserve

_ON_MESH, _ON_MODES = 6, 20  # the arrays that Newton's method holds at a time
_FLAT = 1e-20  # a derivative with less of the mean square of u is rounding error
_HUGE = 1e100  # an iteration that gets so far has diverged


def slope_of(wave: Series, shape: Shape) -> Array:
    """Approximate the first coefficients of G′(u), which is even along an odd axis."""
    _, u = wave.on_mesh(mesh_for(tuple(np.maximum(wave.shape, shape)), 1.3, wave.symmetry))
    parity = product_parity(wave.symmetry, wave.symmetry)
    return to_coefficients(evaluate(wave.cell.nonlinearity.derivative, u), shape, parity)


def symbol_values(symbol: Symbol, shape: Shape, parity: Parity = ()) -> Array:
    numbers = map(modes, shape, padded(parity, len(shape)))
    squares = [(n * float(q)) ** 2 for n, q in zip(numbers, symbol.q)]
    total = np.zeros(shape)
    for exponents, k in symbol.terms:
        total += float(k) * reduce(np.multiply.outer, map(pow, squares, exponents))
    return total


class Galerkin:
    """F(a) = λ a + G(a) on the modes of one shape, with G sampled on `fineness` times as many points."""

    def __init__(
        self, cell: Problem, shape: Shape, fineness: float = 1.5, G: Nonlinearity | None = None
    ) -> None:
        """G is by default that of the cell."""
        self.G, self.shape, self.parity = G or cell.nonlinearity, shape, cell.symmetry
        self.mesh = mesh_for(shape, fineness, self.parity)
        reserve(_ON_MESH * prod(shape_in(self.mesh, self.parity)) + _ON_MODES * prod(shape))
        self.eigenvalues = symbol_values(cell.symbol, shape, self.parity)
        self.gamma = multiplicities(shape)
        self.stiffness = abs(self.eigenvalues) + 0.1

    def residual(self, a: Array) -> Array:
        """F(a), without its part along the translations. That is aliasing alone, and no step would remove it."""
        values = evaluate(self.G, to_values(a, self.mesh, self.parity))
        F = self.eigenvalues * a + to_coefficients(values, self.shape, self.parity)
        return F - self._along(tangents, F) if (tangents := self.tangents(a)) else F

    def inner(self, a: Array, b: Array) -> float:
        """The mean of the product of two series."""
        return float(np.sum(self.gamma * a * b))

    def energy(self, a: Array, b: Array) -> float:
        """The inner product in which the Jacobian is close to the identity."""
        return float(np.sum(self.gamma * self.stiffness * a * b))

    def defect(self, residual: Array) -> float:
        """The dual norm of a residual."""
        return float(np.sqrt(np.sum(self.gamma * residual**2 / self.stiffness)))

    def derivative(self, slope: Array) -> Callable[[Array], Array]:
        """Return DF as a function, given the values of G′(u) on a mesh."""
        mesh, shape, parity = box_in(slope.shape, self.parity), self.shape, self.parity
        return lambda v: (
            self.eigenvalues * v + to_coefficients(slope * to_values(v, mesh, parity), shape, parity)
        )

    def linearized(self, a: Array) -> Callable[[Array], Array]:
        """Return DF(a), plus the projection on the translations in the class, which would make it singular."""
        jacobian = self.derivative(evaluate(self.G.derivative, to_values(a, self.mesh, self.parity)))
        tangents = self.tangents(a)
        return (lambda v: jacobian(v) + self._along(tangents, v)) if tangents else jacobian

    def _along(self, tangents: list[Array], v: Array) -> Array | int:
        return sum(e * self.inner(e, v) for e in tangents)

    def tangents(self, a: Array) -> list[Array]:
        """An orthonormal basis of the derivatives along the axes without symmetry."""
        basis: list[Array] = []
        for axis, kind in enumerate(self.parity):
            if kind == NONE and abs(a).max() < _HUGE:
                w = derivative(Ball.exact(a), self.parity, axis)[0].mid
                w = w - self._along(basis, w)
                if (square := self.inner(w, w)) > _FLAT * self.inner(a, a):
                    basis.append(w / np.sqrt(square))
        return basis

    def solve(self, operator: Callable[[Array], Array], right: Array, tolerance: float) -> Array:
        return solve_symmetric(operator, self.stiffness, right, tolerance)
