"""Multiply by a function on the block of one class without its matrix: by transforms to a mesh and back.

A count of eigenvalues needs the potential only on a few columns, and its matrix would be too large to hold.
"""

import numpy as np

from bridgewaves.balls.ball import Ball, batches
from bridgewaves.balls.basis import Parity, shape_in
from bridgewaves.balls.matrix import Matrix, Numbers
from bridgewaves.balls.rounding import UNIT, exact, upper
from bridgewaves.balls.transform import values_at
from bridgewaves.proof.spectral.block import Block
from bridgewaves.proof.spectral.mesh import Mesh, midpoints

_FEWEST_COLUMNS = 16


def _cells(block: Block) -> list[int]:
    """So many cells integrate exactly two modes of the block times a mode that couples them: n ≤ 4 · box."""
    return [2 * top + 1 for top in block.box]


def on_mesh(b: Ball, parity: Parity, block: Block, splitting: Parity) -> Ball:
    """Enclose, on the mesh of the classes of a splitting, the part of a series that couples modes of the block."""
    coupling = b.resized(shape_in([2 * n for n in block.box], parity))
    return values_at(coupling, list(map(midpoints, _cells(block), splitting)), parity)


class Frame:
    """The orthonormal basis of the block in one class. A column has an entry for each index that `mask` marks.

    `rounding` bounds the error of `product`, relative to the largest value times the norm of the columns.
    """

    def __init__(self, block: Block, parity: Parity, is_complex: bool) -> None:
        self.mask, self.is_complex = block.mask(parity), is_complex
        self.dtype = np.complex128 if is_complex else np.float64
        self.size = int(self.mask.sum())
        self._mesh = Mesh(block.box, parity, _cells(block), is_complex)
        transform = 1 + exact(self._mesh.rounding)
        self.rounding = upper(transform * transform * (1 + exact(UNIT)) - 1)

    def columns(self, proposal: Numbers) -> Matrix:
        """Take a copy of proposed columns as exact. Every proposal enters a bound through this."""
        if proposal.ndim != 2 or len(proposal) != self.size:
            raise ValueError("the columns do not fit the block")
        return Matrix(np.asarray(proposal).astype(self.dtype, casting="safe"))

    def product(self, values: Numbers, x: Numbers) -> Numbers:
        """Multiply columns by the function with these values on the mesh, in plain floating point."""
        result = np.empty(x.shape, self.dtype)
        for part in batches(x.shape[1], values.size, _FEWEST_COLUMNS):
            y = np.zeros((*self.mask.shape, x[:, part].shape[1]), result.dtype)
            y[self.mask] = x[:, part]
            y = self._mesh.to_mesh(y)
            y *= values[..., None]
            result[:, part] = self._mesh.from_mesh(y)[self.mask]
        return result

    def times(self, values: Ball, x: Matrix) -> Matrix:
        """Enclose [v]_BB x: the product with the function v, cut to the block, given what `on_mesh` gives for v."""
        return x.mapped(self.product(values.mid, x.mid), values, self.rounding)
