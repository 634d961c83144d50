"""The old interface, until prover/refinement.py and prover/fourier/block.py have moved. Do not use it."""

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.fast import Shape
from bridgewaves.numerics.krylov import LinearMap, solve_symmetric
from bridgewaves.numerics.symbols import potential_coefficients, symbol_values, times_function
from bridgewaves.problem.problem import Problem
from bridgewaves.search.selfadjoint import SelfAdjoint

slope_of = potential_coefficients
__all__ = ["Galerkin", "slope_of", "symbol_values"]


class Galerkin(SelfAdjoint):
    def __init__(self, cell: Problem, shape: Shape, fineness: float = 1.5) -> None:
        super().__init__(cell, shape, fineness)
        self.eigenvalues, self.fineness = self.symbol, fineness

    def derivative(self, slope: Array) -> LinearMap:
        return lambda v: self.symbol * v + times_function(slope, v, self.parity)

    def solve(self, operator: LinearMap, right: Array, tolerance: float) -> Array:
        return solve_symmetric(operator, self.stiffness, right, tolerance)
