"""The linearized beam on the torus, as a quadratic pencil in plain floating point (Section 1 of growth.md)."""

from collections.abc import Callable

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import NONE, ODD, Parity, modes, product_parity, shape_in, unfolded
from bridgewaves.balls.matrix import Numbers
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.numerics.eigen import lowest_eigenpairs
from bridgewaves.numerics.fast import mesh_for, to_coefficients, to_values

Map = Callable[[Numbers], Numbers]
_SPARE = 3  # the search for eigenvectors starts with so many more columns than are wanted
_EIGENVALUE_ERROR = 1e-5
_RESTART = 120
_FINENESS = 1.5  # steps of the mesh for each wave number


def multiplier(
    series: Array, classes: tuple[Parity, Parity], shape: tuple[int, ...]
) -> tuple[Map, np.ndarray]:
    """Return the map that multiplies by a series of the first class, on series of this shape in the second.

    It acts on columns of coefficients in the orthonormal basis. The mask, which is also returned, marks the indices
    that a column holds: all but the sines of index 0.

    The pencil applies its potential V with it, and trials.py a taper.
    """
    own, parity = classes
    mask = np.ones(shape, bool)
    for axis, kind in enumerate(parity):
        np.moveaxis(mask, axis, 0)[0] &= kind != ODD
    roots, mesh = np.sqrt(multiplicities(mask.shape))[mask], mesh_for(mask.shape, _FINENESS, parity)
    wide = product_parity(parity, parity)
    seen = Ball.exact(series).resized(shape_in([m - 1 for m in mesh], own))
    values = to_values(unfolded(seen, own, wide).mid, mesh, wide)

    def product(x: Numbers) -> Numbers:
        columns, a = np.array(np.ascontiguousarray(x).view(float).T), np.zeros(mask.shape)
        for column in columns:
            a[mask] = column / roots
            column[:] = to_coefficients(values * to_values(a, mesh, parity), a.shape, parity)[mask] * roots
        return np.ascontiguousarray(columns.T).view(x.dtype)

    return product, mask


class ApproximatePencil:
    """P(λ) = H − 2kcλ∂₁ + kλ², where H = 𝓛 + V, on a box of modes of a class with no symmetry in x₁.

    `table` has the symbol of 𝓛 for each index of the box, and q is the least wave number along x₁. The `classes` are
    those of the series V and of the box. A column holds coefficients in the orthonormal basis.

    A zero λ of P with a positive real part is a mode that grows. The prover looks for one with this model, and
    trials.py builds on it the trial functions with which that is proved.
    """

    def __init__(
        self, table: Array, V: Array, classes: tuple[Parity, Parity], q: float, k: float, c: float
    ) -> None:
        self.table, self.parity, self.k, self.c = table, classes[1], k, c
        self.potential, self.mask = multiplier(V, classes, table.shape)
        self.symbol = self.table[self.mask][:, None]
        numbers = modes(len(self.mask), NONE)[np.nonzero(self.mask)[0]]
        self.xi = q * numbers[:, None]

    def series(self, column: Numbers) -> Numbers:
        """Turn a column into an array of Fourier coefficients."""
        a = np.zeros(self.mask.shape, column.dtype)
        a[self.mask] = column
        return a / np.sqrt(multiplicities(a.shape))

    def H(self, x: Numbers) -> Numbers:
        """Apply H = 𝓛 + V, which is P(0), to columns."""
        return self.symbol * x + self.potential(x)

    def d1(self, x: Numbers) -> Numbers:
        """∂₁x, in the layout 1, sin, cos, sin, cos."""
        rows = (self.xi * x).reshape(len(self.mask), -1)
        result = np.zeros_like(rows)
        result[1::2], result[2::2] = -rows[2::2], rows[1::2]
        return result.reshape(x.shape)

    def free(self, z: complex, x: Numbers) -> Numbers:
        """P(z) x without the potential."""
        return (self.symbol + self.k * z * z) * x - 2 * self.k * self.c * z * self.d1(x)

    def free_inverse(self, z: complex, x: Numbers) -> Numbers:
        """Solve `free`, which couples only the sine and the cosine of one wave number."""
        diagonal, coupling = self.symbol + self.k * z * z, 2 * self.k * self.c * z
        return (diagonal * x + coupling * self.d1(x)) / (diagonal**2 + (coupling * self.xi) ** 2)

    def by_lambda(self, z: complex, x: Numbers) -> Numbers:
        """P′(z) x. This derivative by λ is needed to expand about a guess at an eigenvalue."""
        return 2 * self.k * (z * x - self.c * self.d1(x))

    def solve(
        self, z: complex, Y: Array, right: Numbers, tolerance: float, steps: int = 4 * _RESTART
    ) -> Numbers:
        """Approximate (P(z) + YYᵀ)⁻¹ right by GMRES, with `free_inverse` as the preconditioner.

        P is singular at an eigenvalue. The term YYᵀ, of low rank, keeps the equation solvable there.
        """

        def scaled(y: Numbers) -> Numbers:
            x = self.free_inverse(z, y.reshape(-1, 1))
            return y.ravel() + (self.potential(x) + Y @ (Y.T @ x)).ravel()

        kind, restart = np.result_type(z, right), min(steps, _RESTART)
        operator = LinearOperator((len(Y), len(Y)), scaled, dtype=kind)
        columns = [
            gmres(operator, column, rtol=tolerance, restart=restart, maxiter=steps // restart)[0]
            for column in right.T.astype(kind)
        ]
        return self.free_inverse(z, np.array(columns).T)

    def lowest(
        self, free: Map, inverse: Map, number: int, start: Numbers | None = None
    ) -> tuple[Array, Numbers]:
        """The lowest eigenvalues of inverse · (free + V) for a positive `free`, with vectors that it makes orthonormal.

        A few more than `number` are returned, and those are rough. The search begins with the columns of `start`.
        """
        noise = np.random.default_rng(0).standard_normal((len(self.symbol), number + _SPARE))
        columns = inverse(self.potential(inverse(noise)))
        return lowest_eigenpairs(
            lambda x: free(x) + self.potential(x),
            free,
            columns if start is None else np.hstack([start, columns[:, start.shape[1] :]]),
            number=lambda _: number,
            preconditioner=lambda _, residuals: inverse(residuals),
            tolerance=lambda _: _EIGENVALUE_ERROR,
        )

    def below(self, level: float, number: int, start: Array | None = None) -> tuple[Array, Array]:
        """Apply `lowest` to H − level. As many values are negative as H has eigenvalues below the level.

        Their vectors are the directions that YYᵀ must lift in `solve`.
        """
        shifted = self.symbol - level
        return self.lowest(lambda x: shifted * x, lambda x: x / shifted, number, start)
