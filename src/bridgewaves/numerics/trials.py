"""Propose the trial functions of Theorem E, in the letters of Section 3 of growth.md.

Any functions are sound, since the inequality of the theorem judges them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.linalg

from bridgewaves.balls.basis import EVEN, ODD, box_in, shape_in
from bridgewaves.balls.matrix import Numbers
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.numerics.pencil import ApproximatePencil, multiplier
from bridgewaves.runtime.errors import require

_LIFT = 4.0
"""M is this multiple of I. Any above 1 would do: it leaves room for the taper, and keeps P_Y far from singular."""
_TOLERANCE = 1e-7


def lifting(model: ApproximatePencil, level: float, number: int) -> tuple[Array, Array]:
    """Return Φ, so many functions on which H is below the level, and Y = (H − level) Φ, which lifts them.

    Adding YYᵀ makes the pencil P invertible near an eigenvalue, which then shows in the small `ReducedMatrix`.
    """
    require(level < model.symbol.min(), "that the level lies below the symbol")
    values, vectors = model.below(level, number)
    require(
        len(values) >= number and values[number - 1] < 0, "that H has the lifted eigenvalues below the level"
    )
    columns = vectors[:, :number] * np.sqrt(-_LIFT / values[:number])
    return columns, model.H(columns) - level * columns


def _normalized(psi: Numbers, frame: Numbers) -> Numbers:
    """Return columns with the span of `frame`, which ψ maps to orthonormal ones.

    `_paired` starts from these, so that the trial functions are well conditioned.
    """
    return frame @ np.linalg.inv(np.linalg.qr(psi @ frame, mode="r"))


@dataclass(frozen=True, eq=False)
class ReducedMatrix:
    """The matrix D(λ) = I − Yᵀ(P(λ) + YYᵀ)⁻¹Y, to first order about a centre. It is singular at the eigenvalues."""

    model: ApproximatePencil
    Y: Array
    centre: complex

    @cached_property
    def solutions(self) -> list[Numbers]:
        """The solutions Ψ of (P + YYᵀ) Ψ = Y at the centre, and of the transpose, which is P at minus the centre."""
        return [self.model.solve(z, self.Y, self.Y, _TOLERANCE) for z in (self.centre, -self.centre)]

    @cached_property
    def linear(self) -> tuple[Numbers, Numbers]:
        """D at the centre, and its derivative."""
        right, left = self.solutions
        return np.eye(right.shape[1]) - self.Y.T @ right, left.T @ self.model.by_lambda(self.centre, right)

    @cached_property
    def roots(self) -> tuple[Numbers, Numbers, Numbers]:
        """The steps from the centre to the zeros of the linear D, nearest first, with right and left null vectors."""
        value, derivative = self.linear
        steps, left, right = scipy.linalg.eig(value, -derivative, left=True)
        order = np.argsort(abs(steps))
        return steps[order], right[:, order], left[:, order].conj()

    def _paired(self, middle: Numbers, frames: list[Numbers]) -> list[Numbers]:
        """Return right and left columns of like sizes that span the `frames`, with leftᵀ · middle · right = I."""
        right, left = map(_normalized, self.solutions, frames)
        U, sizes, adjoint = np.linalg.svd(left.T @ middle @ right)
        return [right @ adjoint.conj().T / np.sqrt(sizes), left @ U.conj() / np.sqrt(sizes)]

    def frames(self, zeros: int) -> list[Numbers]:
        """Return B and B′, which bring the linear D to its normal form J on a disc of radius 1."""
        value, derivative = self.linear
        spans = [vectors[:, :zeros] for vectors in self.roots[1:]]
        right, left = null = self._paired(derivative, [x if x.imag.any() else x.real for x in spans])
        if zeros == len(value):
            return null
        rest = [scipy.linalg.null_space(x) for x in (left.T @ derivative, (derivative @ right).T)]
        return list(map(np.hstack, zip(null, self._paired(value, rest))))


@dataclass(frozen=True, eq=False)
class Trials:
    """Real trial functions as `columns`, of which the first are Φ, for a disc that holds so many `zeros`.

    `parts` has, for the right and the left side, B and the weights that combine the columns to Ψ and to dΨ/dλ.
    """

    columns: Array
    zeros: int
    parts: list[tuple[Numbers, Numbers, Numbers]]

    @classmethod
    def of(cls, expansion: ReducedMatrix, lifted: Array, zeros: int) -> "Trials":
        """Solve for Ψ and its derivative on both sides, and take their real and imaginary parts as the functions."""
        model, m, frames = expansion.model, lifted.shape[1], expansion.frames(zeros)
        wanted = [lifted]
        for sign, psi, frame in zip((1, -1), expansion.solutions, frames):
            z = sign * expansion.centre
            change = -sign * model.by_lambda(z, psi @ frame[:, :zeros])
            wanted += [psi @ frame, model.solve(z, expansion.Y, change, _TOLERANCE)]
        whole = np.hstack(wanted)
        columns, one = np.hstack([whole.real, whole.imag]), np.eye(whole.shape[1])
        used = columns.any(0)
        _, *weights = np.split(np.vstack([one, 1j * one])[used], np.cumsum([m, m, zeros, m]), axis=1)
        derivatives = [np.pad(x, ((0, 0), (0, m - zeros))) for x in weights[1::2]]
        return cls(columns[:, used], zeros, list(zip(frames, weights[::2], derivatives)))

    def sides(self, radius: float) -> list[tuple[Numbers, list[Numbers]]]:
        """For each side: B, and the weights of Ψ as a polynomial in s, where λ = centre + radius · s.

        This is the form in which proof/stability/growth.py tests the inequality of Theorem E on a disc of this radius.
        """
        scale = np.where(np.arange(len(self.parts[0][0])) < self.zeros, 1 / np.sqrt(radius), 1)
        return [(B * scale, [psi * scale, derivative * scale * radius]) for B, psi, derivative in self.parts]


def untapered(model: ApproximatePencil, columns: Array, tapers: Sequence[Array]) -> list[Array]:
    """Return for each column a series h, such that the taper times h is near it, also after 𝓛 is applied.

    `tapers` has the cosine coefficients of the taper along each axis. Each axis is one problem of least squares.

    The proof takes the taper times h as its trial function, since that vanishes at the edge of the window and so
    extends by 0.
    """
    a = np.zeros((*model.mask.shape, columns.shape[1]))
    a[model.mask] = columns
    box = box_in(model.mask.shape, model.parity)
    for axis, (taper, kind, top) in enumerate(zip(tapers, model.parity, box)):
        if power := len(taper) - 1:
            product, mask = multiplier(taper, ((EVEN,), (kind,)), (model.mask.shape[axis],))
            skipped, (size,) = int(kind == ODD), shape_in([top - power], (kind,))
            weights = np.moveaxis(model.table, axis, 0).reshape(len(mask), -1)[mask, :1]
            rows = np.moveaxis(a, axis, 0)[mask]
            matrix = weights * product(np.eye(len(rows), size - skipped))
            h = np.zeros((size, rows[0].size))
            wanted = weights * rows.reshape(len(rows), -1)
            h[skipped:] = scipy.linalg.lstsq(matrix, wanted, lapack_driver="gelsy")[0]
            a = np.moveaxis(h.reshape(size, *rows.shape[1:]), 0, axis)
    return list(np.moveaxis(a, -1, 0) / np.sqrt(multiplicities(a.shape[:-1])))


def trial_functions(
    model: ApproximatePencil, level: float, lifted: int, centre: complex, zeros: int, tapers: Sequence[Array]
) -> tuple[Trials, list[Array]]:
    """Propose the trial functions for a disc about the centre, and the series that give them when tapered."""
    try:
        functions, Y = lifting(model, level, lifted)
        trials = Trials.of(ReducedMatrix(model, Y, centre), functions, zeros)
        return trials, untapered(model, trials.columns, tapers)
    except ValueError as error:  # SciPy's answer to a matrix that is not finite
        raise np.linalg.LinAlgError(str(error)) from None
