"""Series in floating point, for proposals. Nothing in this file is trusted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from ..common.exact import Box, floats, shape_of
from .claim import Domain, Wave
from .series import Series, gammas, modes, resized

Operator = Callable[[np.ndarray], np.ndarray]
MAX_STEPS, LONG = 400, 500


def at(f: Series, tau: float) -> np.ndarray:
    k = np.arange(f.c.shape[-1])
    return floats(f.c) @ (np.where(k, 2, 1) * np.cos(k * np.arccos(tau)))


def midpoints(letter: str, cells: int) -> np.ndarray:
    """The angles of a mesh, on a half period or, without symmetry, on a whole one."""
    return (np.arange(2 * cells if letter == "n" else cells) + 0.5) * np.pi / cells


def waves(letter: str, reach: int, points: np.ndarray) -> np.ndarray:
    """cos, sin or cas, for each mode and each of these angles."""
    shape_of((len(modes(letter, reach)), len(points)))  # refuses a table that is too large
    angles = np.outer(modes(letter, reach), points)
    return (letter != "o") * np.cos(angles) + (letter != "e") * np.sin(angles)


@dataclass(frozen=True)
class Table:
    """From the coefficients along one axis, times factors, to values on the mesh; or back, by the midpoint rule."""

    letter: str
    reach: int
    cells: int
    factors: np.ndarray
    is_back: bool = False

    @cached_property
    def matrix(self) -> np.ndarray:
        forth = waves(self.letter, self.reach, midpoints(self.letter, self.cells)) * self.factors[:, None]
        return forth.T / forth.shape[1] if self.is_back else forth

    def times(self, x: np.ndarray) -> np.ndarray:
        """Along the first axis, which becomes the last. A long one takes the FFT."""
        if self.reach < LONG:
            return np.tensordot(x, self.matrix, (0, 0))
        x, n, period = np.moveaxis(x, 0, -1), modes(self.letter, self.reach), 2 * self.cells
        shifts, points = (
            self.factors * np.exp(1j * np.pi * n / period),
            len(midpoints(self.letter, self.cells)),
        )
        if self.is_back:
            z = np.fft.ifft(x, period, norm="forward")[..., n % period] * shifts / points
        else:
            circle = np.zeros((*x.shape[:-1], period), complex)
            np.add.at(circle.T, n % period, (x * shifts).T)
            z = np.fft.ifft(circle, norm="forward")[..., :points]
        return (self.letter != "o") * z.real + (self.letter != "e") * z.imag


def apply(x: np.ndarray, tables: Sequence[Table]) -> np.ndarray:
    if np.iscomplexobj(x):
        return apply(x.real, tables) + 1j * apply(x.imag, tables)
    return reduce(lambda y, table: table.times(y), tables, x)


def values(c: np.ndarray, parity: str, mesh: Box) -> np.ndarray:
    axes = [(letter, n // 2 if letter == "n" else n - 1) for letter, n in zip(parity, c.shape)]
    return apply(c, [Table(*axis, m, floats(gammas(*axis))) for axis, m in zip(axes, mesh)])


def envelope(f: Series, axis: int) -> np.ndarray:
    """The largest modulus at each distance from the origin along an axis."""
    mesh = tuple(n + 1 for n in f.box[:-1])
    sizes = np.max(
        [abs(values(at(f, tau), f.parity, mesh)) for tau in ((-1, 1) if f.box[-1] else (1,))], axis=0
    )
    sizes = np.moveaxis(sizes, axis, 0).reshape(sizes.shape[axis], -1).max(axis=1)
    return np.maximum(sizes, sizes[::-1])[: mesh[axis]] if f.parity[axis] == "n" else sizes


class Torus:
    """One class on one box, in coordinates that are orthonormal on the window, with a mesh of midpoints."""

    def __init__(self, domain: Domain, parity: str, box: Box) -> None:
        self.domain, self.parity, self.box, self.q = domain, parity, box, [float(q) for q in domain.q]
        self.axes, self.mesh = list(zip(parity, box)), tuple(4 * n // 3 + 2 for n in box)
        shape_of(self.mesh)  # refuses a mesh that is too large
        roots = [np.sqrt(floats(gammas(*axis))) for axis in self.axes]
        self.root_volume = float(domain.volume) ** 0.5
        self.scale = reduce(np.multiply.outer, roots) * self.root_volume
        self.forth = [Table(*axis, m, x) for axis, m, x in zip(self.axes, self.mesh, roots)]
        self.back = [replace(table, is_back=True) for table in self.forth]

    @property
    def points(self) -> list[np.ndarray]:
        """The coordinates of the mesh along each axis, within the window."""
        angles = (midpoints(letter, m) for letter, m in zip(self.parity, self.mesh))
        return [((x + np.pi) % (2 * np.pi) - np.pi) / q for x, q in zip(angles, self.q)]

    def coordinates(self, f: Series, tau: float) -> np.ndarray:
        return resized(at(f, tau), self.parity, self.box) * self.scale

    def values(self, x: np.ndarray) -> np.ndarray:
        return apply(x, self.forth) / self.root_volume

    def of_values(self, values: np.ndarray) -> np.ndarray:
        return apply(values, self.back) * self.root_volume

    def sampled(self, source: Domain, f: Series, tau: float) -> np.ndarray:
        """The values on the mesh of a series on another window, outside which it is 0."""
        if source.window is self.domain.window:
            return self.values(self.coordinates(f, tau))
        tables = []
        for (letter, reach), x, q in zip(f.axes, self.points, map(float, source.q)):
            inside = abs(x * q) < np.pi
            tables.append(waves(letter, reach, x * q) * floats(gammas(letter, reach))[:, None] * inside)
        return reduce(lambda y, table: np.tensordot(y, table, (0, 0)), tables, at(f, tau))

    def resampled(self, source: Domain, f: Series, tau: float) -> np.ndarray:
        """The coordinates of a series on any window."""
        if source.window is self.domain.window:
            return self.coordinates(f, tau)
        return self.of_values(self.sampled(source, f, tau))

    def symbol_of(self, wave: Wave, tau: float) -> np.ndarray:
        """λ_n."""
        ends = [floats(symbol.on_box(wave.q, self.box)) for symbol in wave.symbols]
        return ((1 - tau) * ends[0] + (1 + tau) * ends[-1])[np.ix_(*(abs(modes(*x)) for x in self.axes))] / 2


class Grid(Torus):
    """With the symbol and a potential, at one τ."""

    def __init__(self, wave: Wave, parity: str, box: Box, potential: Series, tau: float) -> None:
        super().__init__(wave, parity, box)
        for axis, letter in enumerate(parity):
            potential = potential.freed(axis) if letter == "n" else potential
        reach = tuple(min(n, 2 * m) for n, m in zip(potential.box, box))
        self.V = values(resized(at(potential, tau), potential.parity, reach), potential.parity, self.mesh)
        self.symbol = self.symbol_of(wave, tau)
        self.xi = (modes(*self.axes[0]) * self.q[0]).reshape(-1, *[1] * (len(box) - 1))

    def times_V(self, x: np.ndarray) -> np.ndarray:
        return apply(self.V * apply(x, self.forth), self.back)

    def derivative(self, x: np.ndarray) -> np.ndarray:
        """Along x₁, which must have the letter n."""
        return -self.xi * x[::-1]


def solve(operator: Operator, target: np.ndarray, tolerance: float) -> np.ndarray:
    """GMRES."""
    size = np.linalg.norm(target)
    if not size > 0:
        return target
    basis = np.zeros(
        (MAX_STEPS + 1, target.size), target.dtype
    )  # its pages are touched only as they are used
    hessenberg = np.zeros((MAX_STEPS + 1, MAX_STEPS), target.dtype)
    basis[0], left = target.ravel() / size, np.ones(1, target.dtype)
    for k in range(MAX_STEPS):
        w = operator(basis[k].reshape(target.shape)).ravel()
        for _ in range(2):
            factors = (basis[: k + 1] @ w.conj()).conj()
            hessenberg[: k + 1, k] += factors
            w = w - factors @ basis[: k + 1]
        hessenberg[k + 1, k] = length = np.linalg.norm(w)
        if length < 1e-14:
            break
        left = np.append(left, -(left @ hessenberg[: k + 1, k]) / length)  # the residual is 1 over its norm
        basis[k + 1] = w / length
        if np.linalg.norm(left) * tolerance > 1:
            break
    y = np.linalg.lstsq(hessenberg[: k + 2, : k + 1], np.eye(k + 2)[0])[0]
    return size * (y @ basis[: k + 1]).reshape(target.shape)
