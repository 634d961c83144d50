"""The columns of DF(ā) = diag(λ) + (convolution with the potential G′(ū)), on the rows of the block."""

from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from bridgewaves.balls.ball import batches, resized
from bridgewaves.balls.basis import Integers
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.proof.enclosures.boxes import Box, box_of, shape_of

Mask = NDArray[np.bool_]
BATCH = 256
"""So many columns are multiplied by A at a time."""


class Jacobian:
    """Computes the columns k ≤ col in plain floating point, from λ (`diagonal`) and the coefficients b′ (`potential`).

    The entry (n, k) is 2^-d γ_k times the sum of b′ at |n − k| over the 2^d reflections of k, plus λ on the diagonal.
    The term Z_RADIUS bounds its errors.
    """

    def __init__(self, block: Mask, diagonal: Array, potential: Array, col: Box) -> None:
        jac = box_of(block.shape)
        self._rows, self._size = np.flatnonzero(block), block.size
        self._col = np.array(col)
        even = potential[np.ix_(*(abs(np.arange(-k, k + j + 1)) for k, j in zip(col, jac)))]
        self._windows = sliding_window_view(even, block.shape)  # [col + m][j] is b′ at |j + m|
        self._shares = multiplicities(shape_of(col)) / (1 << len(col))
        self._diagonal = diagonal[block]
        inside = resized(block, shape_of(col))
        self._place = np.full(inside.shape, -1)  # the row of each mode, or −1 outside the block
        self._place[inside] = np.arange(self._rows.size)

    def diagonal_entries(self, modes: Integers) -> tuple[Integers, Integers]:
        """Return the indices of the entries (k, k) in the result of `columns` for these modes."""
        places = self._place[tuple(modes.T)]
        (which,) = np.nonzero(places >= 0)
        return which, places[which]

    def columns(self, modes: Integers) -> Array:
        """Return one column for each mode, as the rows of an array."""
        result = np.empty((len(modes), self._rows.size))
        signs = list(product((1, -1), repeat=len(self._col)))
        for part in batches(len(modes), self._size):
            total, *others = (self._windows[tuple((self._col + modes[part] * x).T)] for x in signs)
            for other in others:
                total += other
            inside = total.reshape(len(total), -1).take(self._rows, axis=1)
            np.multiply(inside, self._shares[tuple(modes[part].T)][:, None], out=result[part])
        which, places = self.diagonal_entries(modes)
        result[which, places] += self._diagonal[places]
        return result
