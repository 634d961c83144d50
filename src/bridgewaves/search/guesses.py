"""Turn the user's guess into a series: a function, values on a grid, or a few modes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import prod
from typing import Any

import numpy as np
import scipy

from bridgewaves.balls.basis import EVEN, NONE, ODD, shape_in
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.inputs.arrays.grids import FAINT, Grid
from bridgewaves.inputs.entries.keys import Mode
from bridgewaves.numerics.coefficients import tail_norms
from bridgewaves.numerics.series import Series, evaluate, half_periods, sample_points
from bridgewaves.numerics.symbols import symbol_values
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import InputError

Sampler = Callable[[Sequence[Array]], Array]
"""From the points of each axis to the values of a guess on their grid."""

_FIRST_WAVE_NUMBER, _FEWEST_MODES = 3.8, 16
"""At first a guess gets the modes up to this wave number, and so many more,"""
_MOST_FIRST_MODES = (1_000_000, 200, 40)
"""but, by dimension, at most so many along an axis."""
_MOST_MODES = 200_000
"""Beyond so many, the modes are not doubled again."""
_TAIL = 0.02
"""A guess is resolved when the upper half of its modes holds less than this share of its norm."""
_SHARP_DAMPING, _BLURRED_DAMPING = 20, 1
"""The modes of a guess are damped where the symbol is more than so many times the largest |G′(u)|."""
_OFF_ZERO = 1e-9
"""A function is called this share of a step away from 0, where one such as sin(r)/r has no value."""
_LOOKOUT, _LOOKOUT_POINTS = 8, (8000, 600, 100)
"""`extents` looks so many windows far, on so many points of each axis, by dimension."""


@np.errstate(all="ignore")
def _expanded(cell: Problem, sampler: Sampler, damping: float = _SHARP_DAMPING) -> Series:
    """Expand a guess in the basis of the cell's class, and double the modes of each axis until it is resolved.

    No solution has much in the modes where the symbol dwarfs G′(u). They are damped, since a jump in the guess would
    fill them, and mislead Newton's method.
    """
    lengths, parity = half_periods(cell), cell.symmetry
    most = _MOST_FIRST_MODES[cell.dimension - 1]
    counts = [min(int(_FIRST_WAVE_NUMBER * length / np.pi) + _FEWEST_MODES, most) for length in lengths]
    while True:
        shape = shape_in([count - 1 for count in counts], parity)
        values, symbol = sampler(sample_points(cell, shape)), symbol_values(cell.symbol, shape, parity)
        potential = abs(evaluate(cell.nonlinearity.derivative, values)).max()
        level = damping * np.fmax(potential, abs(symbol.flat[0])) or np.inf
        a = Series.from_values(values, shape, cell).coefficients / (1 + (symbol / level) ** 2)
        unresolved = [not tail[len(tail) // 2] < _TAIL * tail[0] for tail in tail_norms(a)]
        counts = [2 * count if doubles else count for count, doubles in zip(counts, unresolved)]
        if not any(unresolved) or prod(counts) > _MOST_MODES:
            break
    if not a.any():
        raise InputError("the guess is 0 everywhere, and u = 0 is not a wave")
    return Series(a, cell)


def _called(function: Callable[..., Any], x: Sequence[Array]) -> Array:
    """Return the values of the user's function at arrays of coordinates. It may take arrays, or only numbers."""
    try:
        try:
            values = function(*x)
        except (TypeError, ValueError):
            values = np.vectorize(function, otypes=[np.float64])(*x)
        return np.broadcast_to(values, x[0].shape).astype(np.float64, casting="same_kind")
    except (TypeError, ValueError, ArithmeticError) as error:
        raise InputError(
            f"the guess must take one coordinate for each axis, {len(x)} in all, and return u there: {error}"
        ) from error


def _off_zero(x: Array) -> Array:
    """Move the point 0 of an equally spaced axis by a tiny share of a step."""
    step = x[1] - x[0]
    return np.where(abs(x) < step / 2, _OFF_ZERO * step, x)


@np.errstate(all="ignore")
def from_function(cell: Problem, function: Callable[..., Any], *, blurred: bool = False) -> Series:
    """Return the series of a function of the coordinates. Along an axis with a symmetry, only x ≥ 0 is read.

    If `blurred`, far more of its high modes are damped.
    """

    def sampler(points: Sequence[Array]) -> Array:
        x = np.meshgrid(*map(_off_zero, points), indexing="ij")
        values = _called(function, x)
        if (wrong := ~(abs(values) < 1e30)).any():
            place = ", ".join(f"{axis[wrong][0]:.3g}" for axis in x)
            raise InputError(f"the guess is {values[wrong][0]:.3g} at x = ({place}): it must be finite")
        return values

    return _expanded(cell, sampler, _BLURRED_DAMPING if blurred else _SHARP_DAMPING)


def _within_data(x: Array, given: Array, values: Array, axis: int, *, is_circle: bool) -> Array:
    """Return where to read the points x of a free axis, from values whose own points, `given`, start at 0.

    Those values are a whole period if they reach far enough, a whole wave if they are faint at 0, and else the half
    of an even wave.
    """
    if is_circle and given[-1] > 1.5 * x[-1]:
        return x % (2 * x[-1])
    return x if abs(values.take(0, axis)).max() < FAINT * abs(values).max() else abs(x)


def from_grid(cell: Problem, grid: Grid, unbounded: Sequence[int] = ()) -> Series:
    """Return the series of the cubic spline through values on a grid. Beyond the grid, those on its edge continue."""

    def sampler(points: Sequence[Array]) -> Array:
        values = grid.values
        for axis, (given, x) in enumerate(zip(grid.points(half_periods(cell)), points)):
            if cell.symmetry[axis] == NONE and given[0] > -given[-1] / 2:
                x = _within_data(x, given, values, axis, is_circle=axis not in unbounded)
            spline = scipy.interpolate.make_interp_spline(given, values, min(3, len(given) - 1), axis=axis)
            values = spline(x.clip(given[0], given[-1]))
        return values

    return _expanded(cell, sampler)


def from_modes(cell: Problem, modes: Sequence[Mode]) -> Series:
    """Return a sum of products of cosines, and of sines along an odd axis, with room for its harmonics."""
    a = np.zeros(tuple(4 * max(indices) + 8 for indices in zip(*(mode.n for mode in modes))))
    for mode in modes:
        if any(kind == ODD and not n for kind, n in zip(cell.symmetry, mode.n)):
            raise InputError("along an odd axis a mode is a sine, so its index is at least 1")
        a[mode.n] += float(mode.amplitude)
    symmetric = replace(cell, symmetry=tuple(ODD if kind == ODD else EVEN for kind in cell.symmetry))
    return Series(a / multiplicities(a.shape), symmetric).recast(cell.symmetry)


@np.errstate(all="ignore")
def extents(guess: Grid | Callable[..., Any], lengths: Sequence[float]) -> list[float]:
    """Return how far from the origin a guess is still large, along each axis; 0 where it does not fall off.

    A function is sampled out to several times these half widths.
    """
    if isinstance(guess, Grid):
        points, heights = guess.axes or (), abs(guess.values)
    else:
        count = _LOOKOUT_POINTS[len(lengths) - 1]
        points = tuple(np.linspace(-_LOOKOUT * x, _LOOKOUT * x, count) for x in lengths)
        heights = np.nan_to_num(abs(_called(guess, np.meshgrid(*points, indexing="ij"))), posinf=0)
    found = [0.0] * len(lengths)
    for axis, (x, large) in enumerate(
        zip(points[: len(lengths)], np.nonzero(heights > FAINT * heights.max()))
    ):
        if large.size and large.max() < len(x) - 1:
            found[axis] = float(abs(x[large]).max())
    return found
