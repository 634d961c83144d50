"""Finite trigonometric series on a torus, in any parity class, and their ranges.

Along each axis, scaled to the period 2π, a series is Σ c_n cas(nx) over the integers, where cas = cos + sin.
These functions are orthonormal in the mean. The letter e of a class says that c_−n = c_n, and o that c_−n = −c_n:
then only n ≥ 0 is stored. With the letter n, the whole of −N ≤ n ≤ N is stored.

The last axis is the angle ϑ of a piece of a curve, with τ = cos ϑ. It is even, and has one mode for a single wave.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from math import prod

import numpy as np
from flint import acb, arb, ctx

from ..common.exact import (
    PRECISION,
    Box,
    Exact,
    array,
    each,
    floats,
    largest,
    on_circle,
    shape_of,
    transform,
    vector,
)

ROUNDS, MAX_REFINED = 12, 2_500_000
DFT_COST = 25
"""A discrete Fourier transform costs about as much, for each cell of its mesh, as so many entries of a table."""


def modes(letter: str, reach: int) -> np.ndarray:
    return np.arange(-reach if letter == "n" else 0, reach + 1)


def gammas(letter: str, reach: int) -> Exact:
    """How many terms of the sum a stored coefficient stands for."""
    return vector(1 if letter == "n" or n == 0 else 2 for n in modes(letter, reach))


def along(values: np.ndarray, axis: int, ndim: int) -> np.ndarray:
    return values.reshape([-1 if i == axis else 1 for i in range(ndim)])


def trigonometric_sums(x: Exact, letter: str, first: np.ndarray, second: np.ndarray, mesh: int) -> Exact:
    """Σ_j x_j f(π j k / mesh) for each k of `second`, where j runs through `first` and f is cos, sin or cas.

    The sum is along the first axis of x, and k is the last axis of the result. A table of f costs as much as many
    products with it, so a few long rows take Arb's discrete Fourier transform instead.
    """

    def f(sin: arb, cos: arb) -> arb:
        return cos + sin if letter == "n" else cos if letter == "e" else sin

    rows = np.moveaxis(x, 0, -1).reshape(-1, len(first))
    if len(rows) * mesh * DFT_COST > len(first) * len(second):
        shape_of((len(first), len(second)))  # refuses a table that is too large
        table = on_circle(lambda y: f(*arb.sin_cos_pi_fmpq(y)), np.outer(first, second), mesh)
        return transform(x, [table])
    sums = []
    with ctx.workprec(max(ctx.prec, PRECISION)):
        for row in rows:
            circle = np.full(2 * mesh, acb(0))
            np.add.at(circle, first % (2 * mesh), row)
            sums += [f(-z.imag, z.real) for z in vector(acb.dft(circle.tolist()))[second % (2 * mesh)]]
    return array(sums, (*x.shape[1:], len(second)))


def centred(shape: Sequence[int], sizes: Sequence[int], parity: str) -> tuple[slice, ...]:
    """Where an array of coefficients has those of a smaller one."""
    starts = [(n - size) // 2 if letter == "n" else 0 for letter, n, size in zip(parity, shape, sizes)]
    return tuple(slice(start, start + size) for start, size in zip(starts, sizes))


def resized(c: np.ndarray, parity: str, box: Box, zero: object = 0) -> np.ndarray:
    """Coefficients cut to a box, or filled up with zeros."""
    result = np.full([len(modes(letter, n)) for letter, n in zip(parity, box)], zero, c.dtype)
    sizes = list(map(min, c.shape, result.shape))
    result[centred(result.shape, sizes, parity)] = c[centred(c.shape, sizes, parity)]
    return result


def unfolded(c: np.ndarray, parity: str) -> np.ndarray:
    """The coefficients for −N ≤ n ≤ N, along each axis that has a letter."""
    for axis, letter in enumerate(parity):
        if letter != "n":
            mirror = np.flip(np.delete(c, 0, axis), axis)
            c = np.concatenate([mirror if letter == "e" else -mirror, c], axis)
    return c


@dataclass(frozen=True)
class Series:
    c: Exact
    parity: str

    @classmethod
    def near(cls, c: np.ndarray, parity: str) -> "Series":
        """From floats that are only a proposal. A sine of 0 has no coefficient."""
        c = c.copy()
        for axis, letter in enumerate(parity):
            if letter == "o":
                np.moveaxis(c, axis, 0)[0] = 0
        return cls(each(arb, c), parity)

    @property
    def box(self) -> Box:
        return tuple(n // 2 if letter == "n" else n - 1 for letter, n in zip(self.parity, self.c.shape))

    @property
    def axes(self) -> list[tuple[str, int]]:
        return list(zip(self.parity, self.box))

    def resized(self, box: Box) -> "Series":
        return Series(resized(self.c, self.parity, box, arb(0)), self.parity)

    def __add__(self, other: "Series") -> "Series":
        assert self.parity == other.parity
        small, large = sorted((self, other), key=lambda f: f.c.size)
        c = large.resized(tuple(map(max, self.box, other.box))).c
        c[centred(c.shape, small.c.shape, self.parity)] += small.c
        return Series(c, self.parity)

    def __mul__(self, factor: Exact | arb | int) -> "Series":
        return Series(self.c * factor, self.parity)

    def __sub__(self, other: "Series") -> "Series":
        return self + Series(-other.c, other.parity)

    def spread(self, values: Exact) -> Exact:
        """Values that are given for n ≥ 0 in space, and are even, at the modes of this series."""
        return values[np.ix_(*(abs(modes(*axis)) for axis in self.axes[:-1]))][..., None]

    def freed(self, axis: int) -> "Series":
        """The same function, with the letter n on an axis."""
        letters = "n" * axis + self.parity[axis]
        return Series(unfolded(self.c, letters), self.parity[:axis] + "n" + self.parity[axis + 1 :])

    def derivative(self, axis: int, q: arb) -> "Series":
        """Along an axis with the letter n, where cas(nx)′ = n cas(−nx)."""
        assert self.parity[axis] == "n"
        factors = vector(-n * q for n in modes(*self.axes[axis]).tolist())
        return Series(np.flip(self.c, axis) * along(factors, axis, self.c.ndim), self.parity)

    def second_derivative(self, axis: int, q: arb) -> "Series":
        return self * along(
            vector(-n * n * q * q for n in modes(*self.axes[axis]).tolist()), axis, self.c.ndim
        )

    def times_tau(self) -> "Series":
        """The mode k of ϑ becomes the mean of the modes k − 1 and k + 1."""
        c = self.resized((*self.box[:-1], self.box[-1] + 2)).c
        return Series((c[..., abs(np.arange(-1, self.box[-1] + 1))] + c[..., 1:]) / 2, self.parity)

    def at_end(self, tau: int) -> "Series":
        """At τ = ±1."""
        factors = vector(arb((2 if k else 1) * tau**k) for k in range(self.c.shape[-1]))
        return Series((self.c * factors).sum(axis=-1, keepdims=True), self.parity)

    def values(self, points: Sequence[Sequence[int] | np.ndarray | None], mesh: Sequence[int]) -> Exact:
        """At the angles π j / mesh. An axis whose points are None keeps its coefficients."""
        x = self.c
        for axis, js, m in zip(self.axes, points, mesh):
            if js is None:
                x = np.moveaxis(x, 0, -1)
            else:
                x = trigonometric_sums(
                    x * along(gammas(*axis), 0, x.ndim) if axis[1] else x,
                    axis[0],
                    modes(*axis),
                    np.array(js),
                    m,
                )
        return x

    @cached_property
    def layers(self) -> list[Exact]:
        """For each axis and each |n|, a bound on the sum of the moduli of the terms with that |n|."""

        def summed(sizes: Exact, axis: int) -> Exact:
            total = sizes.sum(axis, keepdims=True)
            return total if self.parity[axis] == "n" else 2 * total - sizes.take([0], axis)

        sizes, cas, layers = abs(self.c), arb(2).sqrt() ** self.parity.count("n"), []
        for i, (letter, reach) in enumerate(self.axes):  # the axes before i are summed already
            layer = reduce(summed, range(i + 1, sizes.ndim), sizes).ravel() * gammas(letter, reach) * cas
            sizes = summed(sizes, i)
            if letter == "n":
                layer = layer[reach:] + np.append(0, layer[:reach][::-1])
            layers.append(each(arb.upper, layer))
        return layers

    @property
    def size(self) -> arb:
        """Bound the modulus."""
        return self.layers[0].sum().upper()

    def trimmed(self, tolerance: float) -> tuple["Series", arb]:
        """A shorter series, about this close; and a bound on the distance."""
        share = tolerance / sum(n > 0 for n in (*self.box[:-1], 1))
        box = tuple(int((np.cumsum(floats(layer)[:0:-1]) > share).sum()) for layer in self.layers)
        return self.resized(box), sum(
            (x for layer, n in zip(self.layers, box) for x in layer[n + 1 :]), arb(0)
        )

    def bending(self, mesh: Sequence[int]) -> list[arb]:
        """Their sum bounds the distance from the multilinear interpolant on the mesh with the steps π / mesh."""
        squares = [(layer * np.arange(len(layer)).astype(object) ** 2).sum() for layer in self.layers]
        return [x * (arb.pi() / m) ** 2 / 8 for x, m in zip(squares, mesh)]

    def extent(self, tolerance: float) -> tuple[arb, arb]:
        """Bound the series below and above, on the whole torus and for every τ."""
        short, loss = self.trimmed(tolerance / 2)
        mesh = [2 * n + 1 for n in short.box]
        points = [
            np.arange(m + 1 if letter == "e" else 2 * m + 1) if m > 1 else np.arange(1)
            for letter, m in zip(self.parity, mesh)
        ]
        shape_of(tuple(map(len, points)))  # refuses a mesh that is too large
        values = short.values(points, mesh)
        low, high = (short.top(sign, values, points, mesh, tolerance / 2) + loss for sign in (-1, 1))
        return (-low).lower(), high.upper()

    def top(
        self, sign: int, values: Exact, points: list[np.ndarray], mesh: list[int], tolerance: float
    ) -> arb:
        """Bound ± the series above, from its values on a mesh.

        A cell that holds a maximizer has a corner at which the series is within δ of its maximum. So only the cells
        around such points are refined. The mesh stays a product of one set of points for each axis.
        """
        for turn in range(ROUNDS):
            values, shares = values if sign > 0 else -values, self.bending(mesh)
            best, delta = largest(values.flat), sum(shares)
            kept = np.nonzero(~(values < best - delta))
            factors = [2 if 2 * len(mesh) * share > delta else 1 for share in shares]
            points = [
                np.unique(np.add.outer(k * js[np.unique(places)], np.arange(-k, k + 1))) if reach else js
                for js, places, reach, k in zip(points, kept, self.box, factors)
            ]
            if delta < tolerance or prod(map(len, points)) > MAX_REFINED or turn == ROUNDS - 1:
                break
            mesh = [k * m for k, m in zip(factors, mesh)]
            values = self.values(points, mesh)
        return best + delta


def weights(series: Series) -> Exact:
    """γ_n in space."""
    return reduce(np.multiply.outer, [gammas(*axis) for axis in series.axes[:-1]])


def on_cell(coefficients: Sequence | Exact, angle: arb) -> arb:
    """Σ γ_k c_k T_k(τ) for τ = cos(angle), where the c_k are numbers or matrices."""
    return sum((c * (2 * (k * angle).cos()) for k, c in enumerate(coefficients[1:], 1)), coefficients[0])


def never_small(coefficients: Exact, size: arb) -> bool:
    """Whether |Σ γ_k c_k T_k(τ)| exceeds a size at every τ."""
    return abs(coefficients[0]) - 2 * sum(map(abs, coefficients[1:])) > size
