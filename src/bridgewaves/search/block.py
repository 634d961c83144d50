"""Foresee how large the block must be, without inverting it."""

from dataclasses import dataclass

import numpy as np

from bridgewaves.balls.ball import resized
from bridgewaves.balls.rounding import Array
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symbol import Symbol
from bridgewaves.proof.truncation import Box
from bridgewaves.search.galerkin import compose, mesh_for, sizes, symbol_values, to_values
from bridgewaves.search.newton import galerkin


def box_below(symbol: Symbol, level: float) -> Box:
    """The smallest box that holds every mode with λ ≤ level."""
    shape = tuple(int(1.5 / float(q)) + 4 for q in symbol.q)
    while True:
        found = np.argwhere(symbol_values(symbol, shape) <= level).max(0, initial=1)
        if (found + 2 < shape).all():
            return tuple(found.tolist())
        shape = tuple(size if n + 2 < size else 3 * size // 2 for n, size in zip(found, shape))


@dataclass(frozen=True)
class Block:
    """A cutoff, the number of modes below it, and the ℓ¹ norm of G′(ā)."""

    cutoff: float
    modes: int
    slope_norm: float


def _worst_column(problem: Problem, slope: Array, cutoff: float) -> float:
    """Estimate Z by Hager's method: the signs of one column of A·DF point to a larger one, for one linear solve each."""
    jac = np.array(box_below(problem.symbol, cutoff))
    inner, wide = galerkin(problem, tuple(jac + 1)), galerkin(problem, tuple(2 * jac + 4))
    block, outside = inner.eigenvalues <= cutoff, wide.eigenvalues > cutoff

    def on_mesh(shape: tuple[int, ...]) -> Array:
        return to_values(resized(slope, tuple(2 * size - 1 for size in shape)), mesh_for(shape, 2))

    narrow, whole = inner.derivative(on_mesh(inner.shape)), wide.derivative(on_mesh(wide.shape))

    def inverse(right: Array) -> Array:
        return inner.solve(lambda v: block * narrow(v), block * resized(right, inner.shape), 1e-5)

    worst, seen = 0.0, set()
    for axis in range(len(jac)):
        mode = tuple((n + 1) * (i == axis) for i, n in enumerate(jac))
        while mode not in seen and len(seen) < 4 * (axis + 1):
            seen.add(mode)
            unit = np.zeros(wide.shape)
            unit[mode] = 1 / wide.gamma[mode]
            column = whole(unit) - wide.eigenvalues * unit
            top = inverse(column)
            worst = max(worst, sizes(top).sum() + (sizes(column)[outside] / wide.eigenvalues[outside]).sum())
            gains = abs(whole(resized(inverse(np.sign(top)), wide.shape))) * outside
            mode = np.unravel_index(gains.argmax(), wide.shape)
    return worst


def foresee(problem: Problem, a: Array, aim: float, most_modes: float) -> Block:
    """Raise the cutoff until Z should be about `aim`, or the block has more than `most_modes` modes."""
    slope = compose(problem.nonlinearity.derivative, a, tuple(max(size, 8) for size in a.shape))
    norm = float(sizes(slope).sum())
    cutoff = 5 * norm / aim
    while True:
        shape = tuple(n + 1 for n in box_below(problem.symbol, cutoff))
        modes = int((symbol_values(problem.symbol, shape) <= cutoff).sum())
        if modes > most_modes:
            return Block(cutoff, modes, norm)
        if (estimate := _worst_column(problem, slope, cutoff)) > aim:
            cutoff *= float(np.clip((estimate / aim) ** 0.6, 1.15, 3))
        else:
            return Block(cutoff, modes, norm)
