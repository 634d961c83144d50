"""Matrices of derivatives with constant coefficients, and their inverses, on the torus (Section 2 of systems.md).

Such an operator keeps the basis functions of each wave number together: one for each unknown, and each choice of sine
or cosine along the free axes. So it is one small real matrix for each wave number.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from flint import arb

from bridgewaves.balls import stacks
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE, Parity, box_in, shape_in
from bridgewaves.balls.matrix import Matrix
from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.singular import approximate_inverses
from bridgewaves.problem.exact import to_arb
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.symbol import Exponents
from bridgewaves.proof.enclosures.boxes import Box, shape_of
from bridgewaves.proof.untrusted import propose
from bridgewaves.runtime.errors import require

_DERIVATIVE = np.array([[0, -1], [1, 0]])
"""What d/dx does to the coefficients of sin x and cos x."""


def _on_phases(alpha: Exponents, parity: Parity) -> Array:
    """The matrix of ∂^α, for the wave vector (1, ..., 1), on the choices of sine or cosine along the free axes."""
    matrix = np.ones((1, 1))
    for order, kind in zip(alpha, parity, strict=True):
        require(kind == NONE or order % 2 == 0, "that an axis with an odd derivative has no symmetry")
        own = np.linalg.matrix_power(_DERIVATIVE, order) if kind == NONE else [[(-1) ** (order // 2)]]
        matrix = np.kron(matrix, own)
    return matrix


@dataclass(frozen=True, eq=False)
class Multiplier:
    """One matrix for each wave number of a box. Its index runs over the phases, and within these over the unknowns.

    The wave number 0 of a free axis has a place for a sine too, which is always 0, and is not coupled to the cosine.
    """

    blocks: Ball
    parity: Parity

    @classmethod
    def of(cls, terms: Mapping[tuple[int, int, Exponents], arb], cell: Problem, box: Box) -> "Multiplier":
        """Enclose the operator that has coefficient · ∂^α on unknown k in equation j, for each key (j, k, α)."""
        m, d, size = cell.components, cell.dimension, cell.components << len(cell.free)
        numbers = [
            (Ball.exact(np.arange(n + 1.0)) * Ball.enclosing([q.enclosure()])).along(axis, d + 2)
            for axis, (n, q) in enumerate(zip(box, cell.q, strict=True))
        ]
        blocks = Ball.exact(np.zeros((*shape_of(box), size, size)))
        for alpha in sorted({alpha for _, _, alpha in terms}):
            matrix = Ball.enclosing(terms.get((j, k, alpha), arb(0)) for j, k in np.ndindex(m, m)).reshaped(
                (m, m)
            )
            phases = _on_phases(alpha, cell.symmetry)  # its entries are 0 or ±1, so these products are exact
            mid, rad = np.kron(phases, matrix.mid), np.kron(abs(phases), matrix.rad)
            term = Ball(np.asarray(mid, np.float64), np.asarray(rad, np.float64))
            blocks += reduce(Ball.__mul__, (x for x, a in zip(numbers, alpha) for _ in range(a)), term)
        return cls(blocks, cell.symmetry)

    @classmethod
    def of_operator(cls, cell: Problem, box: Box) -> "Multiplier":
        """Enclose the linear part 𝓛 of a periodic problem."""
        return cls.of({key: to_arb(x) for key, x in cell.operator.at_centre.items()}, cell, box)

    @property
    def box(self) -> Box:
        return tuple(size - 1 for size in self.blocks.shape[:-2])

    @property
    def adjoint(self) -> "Multiplier":
        return Multiplier(stacks.transposed(self.blocks), self.parity)

    def cut(self, box: Box) -> "Multiplier":
        """The same operator on a box within its own."""
        return Multiplier(self.blocks[tuple(map(slice, shape_of(box)))], self.parity)

    def inverse(self) -> "Multiplier":
        proposal = propose("inverses of the symbol", approximate_inverses, self.blocks.mid)
        blocks, defect = stacks.inverses(self.blocks, proposal)
        require(bool((defect < 1).all()), "that the symbol is invertible at each wave number")
        return Multiplier(blocks, self.parity)

    @property
    def _free(self) -> list[int]:
        return [axis for axis, kind in enumerate(self.parity) if kind == NONE]

    def _gathered(self, x: Array) -> Array:
        """From the axes (index along each axis, unknown, column) to (wave numbers, index of a block, column)."""
        for axis in self._free:
            x = np.insert(x, 0, 0, axis)
            x = np.moveaxis(x.reshape(*x.shape[:axis], -1, 2, *x.shape[axis + 1 :]), axis + 1, -3)
        return x.reshape(*self.blocks.shape[:-1], x.shape[-1])

    def _scattered(self, x: Array) -> Array:
        """Invert `_gathered`."""
        phases = [2] * len(self._free)
        x = x.reshape(*x.shape[:-2], *phases, x.shape[-2] >> len(phases), x.shape[-1])
        for axis in reversed(self._free):
            x = np.moveaxis(x, -3, axis + 1)
            x = np.delete(x.reshape(*x.shape[:axis], -1, *x.shape[axis + 2 :]), 0, axis)
        return x

    def on_series(self, series: Sequence[Ball]) -> list[Ball]:
        """Enclose the image of one series for each unknown. They fill the box."""
        x = Ball.stack(series)[..., None]
        require(box_in(x.shape[:-2], self.parity) == self.box, "that the series fill the box of the operator")
        y = stacks.product(self.blocks, Ball(self._gathered(x.mid), self._gathered(x.rad)))
        image = Ball(self._scattered(y.mid), self._scattered(y.rad))
        return [image[..., j, 0] for j in range(len(series))]

    def on_columns(self, x: Matrix) -> Matrix:
        """Enclose the image of columns in the orthonormal basis, whose rows run over indices and then unknowns."""
        width, unknowns = x.mid.shape[1], self.blocks.shape[-1] >> len(self._free)
        gathered = self._gathered(x.mid.reshape(*shape_in(self.box, self.parity), unknowns, width))
        y = stacks.block_diagonal_times(self.blocks, Matrix(gathered.reshape(-1, width), x.error))
        return Matrix(self._scattered(y.mid.reshape(gathered.shape)).reshape(x.mid.shape), y.error)
