"""Trial functions for Theorem E, in plain floating point. Nothing here is believed: `pencil.mismatch` judges them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridgewaves.balls.basis import EVEN, ODD, shape_in
from bridgewaves.balls.matrix import Numbers
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.proof.enclosures.boxes import Box
from bridgewaves.proof.stability.model import Model, multiplier
from bridgewaves.proof.stability.pencil import Side
from bridgewaves.proof.stability.trials import taper
from bridgewaves.runtime.errors import require

_LIFT = 4.0
"""M is this multiple of I. Any above 1 would do: it leaves room for the taper, and keeps P_Y far from singular."""
_TOLERANCE = 1e-7


def lifting(model: Model, level: float, number: int) -> tuple[Array, Array]:
    """Propose Φ, and Y = (H − level) Φ."""
    require(level < model.symbol.min(), "that the level lies below the symbol")
    values, vectors = model.below(level, number)
    require(
        len(values) >= number and values[number - 1] < 0, "that H has the lifted eigenvalues below the level"
    )
    columns = vectors[:, :number] * np.sqrt(-_LIFT / values[:number])
    return columns, model.H(columns) - level * columns


def _normalized(psi: Numbers, frame: Numbers) -> Numbers:
    """Columns of the same span, which ψ maps to orthonormal ones."""
    return frame @ np.linalg.inv(np.linalg.qr(psi @ frame, mode="r"))


@dataclass(frozen=True, eq=False)
class Expansion:
    """The solutions of P_Y Ψ = Y at a centre, and of its transpose."""

    model: Model
    Y: Array
    centre: complex

    @cached_property
    def solutions(self) -> list[Numbers]:
        return [self.model.solve(z, self.Y, self.Y, _TOLERANCE) for z in (self.centre, -self.centre)]

    @cached_property
    def linear(self) -> tuple[Numbers, Numbers]:
        """D at the centre, and its derivative."""
        right, left = self.solutions
        return np.eye(right.shape[1]) - self.Y.T @ right, left.T @ self.model.rate(self.centre, right)

    @cached_property
    def roots(self) -> tuple[Numbers, Numbers, Numbers]:
        """The steps from the centre to the zeros of the linear D, nearest first, with right and left null vectors."""
        import scipy.linalg  # slow to import, and a quick audit does not need it

        value, derivative = self.linear
        steps, left, right = scipy.linalg.eig(value, -derivative, left=True)
        order = np.argsort(abs(steps))
        return steps[order], right[:, order], left[:, order].conj()

    def _paired(self, middle: Numbers, frames: list[Numbers]) -> list[Numbers]:
        """Right and left columns of the same spans and of like sizes, between which the matrix is I."""
        right, left = map(_normalized, self.solutions, frames)
        U, sizes, adjoint = np.linalg.svd(left.T @ middle @ right)
        return [right @ adjoint.conj().T / np.sqrt(sizes), left @ U.conj() / np.sqrt(sizes)]

    def frames(self, zeros: int) -> list[Numbers]:
        """B and B′, for a disc of radius 1."""
        import scipy.linalg

        value, derivative = self.linear
        spans = [vectors[:, :zeros] for vectors in self.roots[1:]]
        right, left = null = self._paired(derivative, [x if x.imag.any() else x.real for x in spans])
        if zeros == len(value):
            return null
        rest = [scipy.linalg.null_space(x) for x in (left.T @ derivative, (derivative @ right).T)]
        return list(map(np.hstack, zip(null, self._paired(value, rest))))


@dataclass(frozen=True, eq=False)
class Trials:
    """Real columns, of which the first are Φ. For each side: B, and over them Ψ and its derivative by λ."""

    columns: Array
    zeros: int
    parts: list[tuple[Numbers, Numbers, Numbers]]

    @classmethod
    def of(cls, expansion: Expansion, lifted: Array, zeros: int) -> "Trials":
        model, m, frames = expansion.model, lifted.shape[1], expansion.frames(zeros)
        wanted = [lifted]
        for sign, psi, frame in zip((1, -1), expansion.solutions, frames):
            z = sign * expansion.centre
            change = -sign * model.rate(z, psi @ frame[:, :zeros])
            wanted += [psi @ frame, model.solve(z, expansion.Y, change, _TOLERANCE)]
        whole = np.hstack(wanted)
        columns, one = np.hstack([whole.real, whole.imag]), np.eye(whole.shape[1])
        used = columns.any(0)
        _, *weights = np.split(np.vstack([one, 1j * one])[used], np.cumsum([m, m, zeros, m]), axis=1)
        slopes = [np.pad(x, ((0, 0), (0, m - zeros))) for x in weights[1::2]]
        return cls(columns[:, used], zeros, list(zip(frames, weights[::2], slopes)))

    def sides(self, radius: float) -> list[Side]:
        """The right and the left side, for a disc of this radius."""
        scale = np.where(np.arange(len(self.parts[0][0])) < self.zeros, 1 / np.sqrt(radius), 1)
        return [Side(B * scale, [psi * scale, slope * scale * radius]) for B, psi, slope in self.parts]


def untapered(model: Model, columns: Array, powers: Box) -> list[Array]:
    """For each column a series h, such that the taper times h is near it, also after 𝓛 is applied."""
    import scipy.linalg

    a = np.zeros((*model.mask.shape, columns.shape[1]))
    a[model.mask] = columns
    for axis, (power, kind, top) in enumerate(zip(powers, model.parity, model.box)):
        if power:
            product, mask = multiplier(taper((power,)), ((EVEN,), (kind,)), (top,))
            skipped, (size,) = int(kind == ODD), shape_in([top - power], (kind,))
            weights = np.moveaxis(model.table, axis, 0).reshape(len(mask), -1)[mask, :1]
            rows = np.moveaxis(a, axis, 0)[mask]
            matrix = weights * product(np.eye(len(rows), size - skipped))
            h = np.zeros((size, rows[0].size))
            wanted = weights * rows.reshape(len(rows), -1)
            h[skipped:] = scipy.linalg.lstsq(matrix, wanted, lapack_driver="gelsy")[0]
            a = np.moveaxis(h.reshape(size, *rows.shape[1:]), 0, axis)
    return list(np.moveaxis(a, -1, 0) / np.sqrt(multiplicities(a.shape[:-1])))
