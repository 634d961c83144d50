"""Turn the user's guess into a series: a function, values on a grid, or a few modes."""

from collections.abc import Callable, Sequence
from math import prod
from typing import Any, SupportsFloat

import numpy as np
import scipy

from bridgewaves.balls.ball import Ball
from bridgewaves.balls.basis import EVEN, NONE, ODD, shape_in, unfolded
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.inputs.arrays.grids import FAINT, Grid, by_unknown
from bridgewaves.inputs.entries.keys import Mode
from bridgewaves.numerics.coefficients import tail_norms
from bridgewaves.numerics.fast import Shape
from bridgewaves.numerics.matrix_symbols import ModeMatrices
from bridgewaves.numerics.series import Series, by_component, half_periods, sample_points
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


def _diagonal_symbols(cell: Problem, shape: Shape) -> Array:
    """Return, for each unknown, the modulus of the symbol by which it enters its own equation.

    `_damped` tells from it which modes are too high for a solution to have much in them.
    """
    if cell.is_self_adjoint:
        return abs(symbol_values(cell.symbol, shape, cell.symmetry))[None]
    return ModeMatrices.of(cell.operator.at_centre, cell, shape).diagonal_moduli


def _damped(values: Array, shape: Shape, cell: Problem, damping: float) -> Series:
    """Return the series of the values of w, damped in the modes where the symbol dwarfs the derivative of G.

    No solution has much in those modes. A jump in the guess would fill them, and mislead Newton's method.
    """
    variables = [*values, *np.zeros(cell.unknown_parameters)]
    components = Series.from_values(values, shape, cell).components
    for j, (G, symbol) in enumerate(zip(cell.nonlinearities, _diagonal_symbols(cell, shape))):
        potential = abs(G.partial(j).approximately(*variables)).max()
        level = damping * np.fmax(potential, symbol.flat[0]) or np.inf
        components[j] /= 1 + (symbol / level) ** 2
    return Series(components, cell)


@np.errstate(all="ignore")
def _expanded(cell: Problem, sampler: Sampler, damping: float = _SHARP_DAMPING) -> Series:
    """Expand a guess in the basis of the cell's class, and double the modes of each axis until it is resolved."""
    most = _MOST_FIRST_MODES[cell.dimension - 1]
    counts = [min(int(_FIRST_WAVE_NUMBER * x / np.pi) + _FEWEST_MODES, most) for x in half_periods(cell)]
    background, scales = by_component(cell.background, cell), by_component(cell.scales, cell)
    while True:
        shape = shape_in([count - 1 for count in counts], cell.symmetry)
        u = by_unknown(sampler(sample_points(cell, shape)), cell.dimension)
        series = _damped((u - background) / scales, shape, cell, damping)
        unresolved = [not tail[len(tail) // 2] < _TAIL * tail[0] for tail in tail_norms(series.moduli)]
        counts = [2 * count if doubles else count for count, doubles in zip(counts, unresolved)]
        if not any(unresolved) or prod(counts) > _MOST_MODES:
            break
    if not series.components.any():
        nothing = "the background everywhere, which" if cell.limit else "0 everywhere, and u = 0"
        raise InputError(f"the guess is {nothing} is not a wave")
    return series


def sampled(function: Callable[..., Any], points: Sequence[Array], unknowns: int = 1) -> Array:
    """Return the values of the user's function on the grid of these points, as a Grid holds them.

    The function may take arrays, or only numbers. For a system it returns one value for each unknown.
    """
    x = np.meshgrid(*points, indexing="ij")
    try:
        try:
            values = function(*x)
        except (TypeError, ValueError):
            values = np.vectorize(function, otypes=[np.float64] * unknowns)(*x)
        if unknowns == 1:
            return np.broadcast_to(values, x[0].shape).astype(np.float64, casting="same_kind")
        each = [np.broadcast_to(u, x[0].shape) for u, _ in zip(values, range(unknowns), strict=True)]
        return np.stack(each, -1).astype(np.float64, casting="same_kind")
    except (TypeError, ValueError, ArithmeticError) as error:
        result = "u" if unknowns == 1 else f"the {unknowns} unknowns"
        raise InputError(
            f"the guess must take one coordinate for each axis, {len(x)} in all, and return {result} there: {error}"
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
        points = list(map(_off_zero, points))
        values = sampled(function, points, len(cell.unknowns))
        if (wrong := ~(abs(values) < 1e30)).any():
            place = ", ".join(f"{x[i]:.3g}" for x, i in zip(points, np.argwhere(wrong)[0]))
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
        values, background = grid.values, np.array([float(x) for x in cell.background])
        for axis, (given, x) in enumerate(zip(grid.points(half_periods(cell)), points)):
            if cell.symmetry[axis] == NONE and given[0] > -given[-1] / 2:
                x = _within_data(x, given, values - background, axis, is_circle=axis not in unbounded)
            spline = scipy.interpolate.make_interp_spline(given, values, min(3, len(given) - 1), axis=axis)
            values = spline(x.clip(given[0], given[-1]))
        return values

    return _expanded(cell, sampler)


def from_modes(cell: Problem, modes: Sequence[Mode]) -> Series:
    """Return a sum of products of cosines, and of sines along an odd axis, with room for its harmonics."""
    if len(cell.unknowns) > 1:
        raise InputError("modes are for one unknown: give a system a guess, such as 'cos(x); 0.2*cos(x)'")
    a = np.zeros(tuple(4 * max(indices) + 8 for indices in zip(*(mode.n for mode in modes))))
    for mode in modes:
        if any(kind == ODD and not n for kind, n in zip(cell.symmetry, mode.n)):
            raise InputError("along an odd axis a mode is a sine, so its index is at least 1")
        a[mode.n] += float(mode.amplitude)
    symmetric = tuple(ODD if kind == ODD else EVEN for kind in cell.symmetry)
    a = unfolded(Ball.exact(a / multiplicities(a.shape)), symmetric, cell.symmetry).mid
    return Series.from_deviations(a, cell)


@np.errstate(all="ignore")
def extents(
    guess: Grid | Callable[..., Any], lengths: Sequence[float], background: Sequence[SupportsFloat] = (0,)
) -> list[float]:
    """Return how far from the origin a guess is still far from the background, along each axis.

    Along a free axis the wave may lie anywhere, and the first window must reach it. The result is 0 where the guess
    does not fall off. A function is sampled out to several times these half widths.
    """
    if isinstance(guess, Grid):
        points, values = guess.axes or (), guess.values
    else:
        count = _LOOKOUT_POINTS[len(lengths) - 1]
        points = tuple(np.linspace(-_LOOKOUT * x, _LOOKOUT * x, count) for x in lengths)
        values = sampled(guess, points, len(background))
    excess = [abs(u - float(limit)) for u, limit in zip(by_unknown(values, len(lengths)), background)]
    heights = np.nan_to_num(excess, posinf=0).max(0)
    found = [0.0] * len(lengths)
    for axis, (x, large) in enumerate(
        zip(points[: len(lengths)], np.nonzero(heights > FAINT * heights.max()))
    ):
        if large.size and large.max() < len(x) - 1:
            found[axis] = float(abs(x[large]).max())
    return found
