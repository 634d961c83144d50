"""The compact part K̃ of the linearization on the torus (Lemma S3 of systems.md, Lemma P1 of parameters.md).

    K̃ = ( Ṽ T    b̃ )
        ( ẽ* T   −I )

A column holds the coefficients of a function in the orthonormal basis of the wave's class on a box, with the unknowns
running fastest, and then one number for each unknown parameter. The index 0 of an odd axis has a place too. The
linearization is taken to be the identity there, which changes no bound on its inverse.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

import numpy as np
from flint import arb

from bridgewaves.balls import stacks
from bridgewaves.balls.ball import Ball, batches, resized
from bridgewaves.balls.basis import EVEN, NONE, ODD, box_in, product_parity, shape_in
from bridgewaves.balls.matrix import Matrix
from bridgewaves.balls.rounding import exact, upper
from bridgewaves.balls.transform import convolve, multiplicities
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.enclosures.boxes import Box, shape_of
from bridgewaves.proof.spectral.mesh import Mesh
from bridgewaves.proof.spectral.multipliers import Multiplier
from bridgewaves.proof.spectral.series import volume

_FEWEST_COLUMNS = 24
_ONE = Ball.exact(1.0)


@dataclass(frozen=True, eq=False)
class BorderedPotential:
    """Trigonometric polynomials: the entries of Ṽ that are not 0, and for each parameter the components of b̃ and ẽ."""

    cell: Problem
    V: Mapping[tuple[int, int], Ball]
    b: Sequence[Sequence[Ball]] = ()
    e: Sequence[Sequence[Ball]] = ()

    @property
    def parity(self) -> tuple[int, ...]:
        """The class of Ṽ."""
        return product_parity(self.cell.symmetry, self.cell.symmetry)

    @property
    def degree(self) -> Box:
        """The largest wave numbers in Ṽ."""
        return _largest(
            [(0,) * self.cell.dimension, *(box_in(x.shape, self.parity) for x in self.V.values())]
        )

    def image_box(self, block: Box) -> Box:
        """A box that holds all modes of K̃ x and of K̃* x, for x on the block."""
        border = (box_in(x.shape, self.cell.symmetry) for series in (*self.b, *self.e) for x in series)
        return _largest([tuple(n + k for n, k in zip(block, self.degree, strict=True)), *border])

    def columns(self, border: Sequence[Sequence[Ball]], box: Box) -> Matrix:
        """Write b̃ or ẽ, cut to a box, in the orthonormal basis."""
        shape, m = shape_in(box, self.cell.symmetry), self.cell.components
        if not border:
            return Matrix(np.zeros((prod(shape) * m, 0)))
        roots = Ball.enclosing((volume(self.cell) * (1 << n)).sqrt() for n in range(len(shape) + 1))
        norms = roots[(np.indices(shape) > 0).sum(0)]
        series = Ball.stack(
            [Ball.stack([x.resized(shape) * norms for x in components]) for components in border]
        )
        return Matrix.of(series.reshaped((-1, len(border))))

    def diagonal_of_square(self, block: Box) -> Ball:
        """Enclose the m × m matrix [Ṽ*Ṽ]_nn for each wave number n of the block, times γ_n / 2^d.

        Along an even or odd axis, f has the entry f_0 ± f_2n for n > 0. Along a free one, in the basis of exponentials,
        it has f_0. For n = 0 the factor takes back what these formulas, or the place for a sine, count twice.
        """
        symmetry, m = self.cell.symmetry, self.cell.components
        box = [0 if kind == NONE else 2 * n for n, kind in zip(block, symmetry, strict=True)]
        entries = {key: Ball.exact(np.zeros(shape_of(tuple(box)))) for key in np.ndindex(m, m)}
        for ((j, k), first), ((row, other), second) in product(self.V.items(), repeat=2):
            if j == row and k <= other:
                entries[k, other] += convolve(first, second, box, (self.parity, self.parity))
        square = Ball.stack([entries[min(key), max(key)] for key in np.ndindex(m, m)])
        for axis, kind in enumerate(symmetry):
            mean, doubled = (
                square[(*[slice(None)] * axis, part)] for part in (slice(1), slice(None, None, 2))
            )
            square = {EVEN: mean + doubled, ODD: mean - doubled, NONE: mean}[kind]
        shares = Ball.exact(multiplicities(shape_of(block))[..., None] / (1 << len(block)))
        return (square * shares).reshaped((*shape_of(block), m, m))


def _largest(boxes: Sequence[Box]) -> Box:
    return tuple(map(max, zip(*boxes, strict=True)))


def _on_top(first: Matrix, second: Matrix) -> Matrix:
    return Matrix.beside([first.adjoint, second.adjoint]).adjoint


class CompactOperator:
    """K̃ and its adjoint, from columns on the box `block` to their images, cut to the box `target`.

    `T` must reach as far as both. `size` and `image_size` are the lengths of the columns on the two.
    """

    def __init__(self, potential: BorderedPotential, T: Multiplier, block: Box, target: Box) -> None:
        cell, m = potential.cell, potential.cell.components
        self._potential, self._block, self._parameters = potential, block, len(potential.b)
        self._T, self._T_adjoint = T.cut(block), T.cut(target).adjoint
        self._shapes = [(*shape_in(box, cell.symmetry), m) for box in (block, target)]
        self.size, self.image_size = (prod(shape) + self._parameters for shape in self._shapes)
        self._b, self._e = (
            [potential.columns(x, box) for box in (block, target)] for x in (potential.b, potential.e)
        )

        # Higher modes of Ṽ do not couple the two boxes. The midpoint rule integrates each product of the three exactly.
        degree = [min(k, n + top) for k, n, top in zip(potential.degree, block, target, strict=True)]
        cells = [max((k + n + top) // 2, n, top) + 1 for k, n, top in zip(degree, block, target)]
        self._meshes = [Mesh(box, cell.symmetry, cells) for box in (block, target)]
        mesh, shape = self._meshes[0], shape_in(degree, potential.parity)
        values = {key: mesh.values(x.resized(shape), potential.parity) for key, x in potential.V.items()}
        entries = [values.get(key, Ball.exact(np.zeros(mesh.shape))) for key in np.ndindex(m, m)]
        self._V = Ball.stack(entries).reshaped((*mesh.shape, m, m))

    def _split(self, x: Matrix) -> tuple[Matrix, Matrix]:
        """The functions and the numbers in some columns on the block."""
        rows = self.size - self._parameters
        return Matrix(x.mid[:rows], x.error), Matrix(x.mid[rows:], x.error)

    def _multiplied(self, values: Ball, f: Matrix) -> Matrix:
        """Enclose the product of functions with the matrix that has these values on the mesh."""
        (inner, outer), shape, parts = self._meshes, self._shapes[0], []
        for columns in batches(f.mid.shape[1], values.mid.size, _FEWEST_COLUMNS):
            x = Matrix(f.mid[:, columns], f.error)
            width = x.mid.shape[1]
            on_mesh = inner.to_mesh(x.mid.reshape(*shape[:-1], -1)).reshape(-1, width)
            y = stacks.block_diagonal_times(values, x.mapped(on_mesh, _ONE, inner.rounding))
            image = outer.from_mesh(y.mid.reshape(*outer.shape, -1)).reshape(-1, width)
            parts.append(y.mapped(image, _ONE, outer.rounding))
        return Matrix.beside(parts)

    def times(self, x: Matrix) -> Matrix:
        """Enclose K̃ x."""
        f, numbers = self._split(x)
        u = self._T.on_columns(f)
        image = self._multiplied(self._V, u)
        if not self._parameters:
            return image
        return _on_top(image + self._b[1] @ numbers, self._e[0].adjoint @ u - numbers)

    def adjoint_times(self, x: Matrix) -> Matrix:
        """Enclose K̃* x."""
        f, numbers = self._split(x)
        image = self._multiplied(stacks.transposed(self._V), f)
        if not self._parameters:
            return self._T_adjoint.on_columns(image)
        return _on_top(
            self._T_adjoint.on_columns(image + self._e[1] @ numbers), self._b[0].adjoint @ f - numbers
        )

    def embedded(self, x: Matrix) -> Matrix:
        """The same columns, padded with zeros to a target that holds the block."""
        (f, numbers), width = self._split(x), x.mid.shape[1]
        padded = resized(f.mid.reshape(*self._shapes[0], width), (*self._shapes[1], width))
        return Matrix(np.vstack([padded.reshape(-1, width), numbers.mid]), x.error)

    def squared_norm(self) -> arb:
        """Bound above the squared Frobenius norm of K̃ on the block, uncut, if the target holds b̃."""
        t, diagonal = self._T.blocks, self._potential.diagonal_of_square(self._block)
        gram, m = stacks.product(t, stacks.transposed(t)), diagonal.shape[-1]
        phases = (slice(start, start + m) for start in range(0, gram.shape[-1], m))
        total = sum(((gram[..., rows, rows] * diagonal).total() for rows in phases), arb(self._parameters))
        if self._parameters:
            for border in self._b[1], self._T.adjoint.on_columns(self._e[0]):
                total += border.norm_above * border.norm_above
        return exact(upper(total))
