"""Arrays of exact numbers. numpy only holds them: each entry is an Arb ball or an integer of any length."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from math import prod
from typing import Any

import numpy as np
from flint import arb, arb_mat, fmpq

from .outcomes import Unusable, require

Box = tuple[int, ...]
Exact = np.ndarray  # holds arb or int objects
MAX_POINTS, PRECISION, BITS = 20_000_000, 96, 48
CHUNK = 200_000
"""The entries of one product of matrices. It only saves memory."""


def vector(values: Iterable[Any]) -> Exact:
    return np.fromiter(values, object)


def array(values: Iterable[Any], shape: Sequence[int]) -> Exact:
    return vector(values).reshape(shape)


def each(f: Callable[[Any], Any], x: np.ndarray) -> Exact:
    return array(map(f, x.ravel().tolist()), x.shape)


def ball(x: Fraction) -> arb:
    return arb(fmpq(x.numerator, x.denominator))


def floats(x: Exact) -> np.ndarray:
    """For a proposal."""
    return x.astype(float)


def rounded(x: np.ndarray, bits: int) -> Exact:
    """Integers near x · 2^bits, for floats that are only a proposal."""
    return each(int, np.rint(x * 2.0**bits))


def above(x: arb, bits: int = BITS) -> int:
    """An integer that is at least x · 2^bits."""
    require(x.is_finite() and abs(x) < 1 << 400, "a bound is too large")
    return int((x.upper() * (1 << bits)).upper().ceil().upper().fmpz())


def largest(values: Iterable[arb]) -> arb:
    return reduce(arb.max, values)


def least(values: Iterable[arb]) -> arb:
    return reduce(arb.min, values)


def root(x: arb) -> arb:
    """Bound the square root of a number that is not negative."""
    return x.upper().sqrt().upper()


def euclidean(values: Iterable[arb]) -> arb:
    """Bound the length of a vector."""
    return root(sum((x * x for x in values), arb(0)))


def shape_of(box: Box) -> Box:
    require(prod(n + 1 for n in box) <= MAX_POINTS, f"the box {box} is too large", Unusable)
    return tuple(n + 1 for n in box)


def separable(factor: Callable[[int, int], Any], box: Box, combine: np.ufunc = np.multiply) -> Exact:
    """The array of Π_i factor(i, n_i), or of the sum."""
    return reduce(
        combine.outer, [vector(factor(i, n) for n in range(size)) for i, size in enumerate(shape_of(box))]
    )


def matrix_of(x: np.ndarray, kind: Any = arb_mat) -> Any:
    return kind(*x.shape, x.ravel().tolist())


def entries(matrix: Any) -> Exact:
    return array(matrix.entries(), (matrix.nrows(), matrix.ncols()))


def transform(x: Exact, tables: Sequence[Exact | None], kind: Any = arb_mat) -> Exact:
    """Multiply by one table along each axis, in turn, and move that axis to the end. None leaves the values."""
    for table in tables:
        x = np.moveaxis(x, 0, -1)
        if table is not None:
            right, rows = matrix_of(table, kind), x.reshape(-1, len(table))
            parts = np.array_split(rows, min(len(rows), 1 + len(rows) * max(table.shape) // CHUNK))
            x = np.concatenate([entries(matrix_of(part, kind) * right) for part in parts]).reshape(
                *x.shape[:-1], -1
            )
    return x


def on_circle(f: Callable[[fmpq], arb], multiples: np.ndarray, mesh: int) -> Exact:
    """The array of f(k / mesh), for whole numbers k and a function with the period 2."""
    places, circle = multiples % (2 * mesh), np.empty(2 * mesh, object)
    for k in np.flatnonzero(np.bincount(places.ravel())).tolist():
        circle[k] = f(fmpq(k, mesh))
    return circle[places]
