"""Guesses for any equation: a function, values on a grid, modes, or a bump."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import prod
from typing import Any

import numpy as np

from bridgewaves.balls.basis import EVEN, NONE, ODD, shape_in
from bridgewaves.balls.rounding import Array
from bridgewaves.balls.transform import multiplicities
from bridgewaves.inputs.arrays.grids import Grid
from bridgewaves.inputs.entries.keys import Mode
from bridgewaves.numerics.coefficients import tail_norms
from bridgewaves.numerics.fast import mesh_for
from bridgewaves.numerics.series import Series, evaluate, half_periods, sample_points
from bridgewaves.problem.problem import Problem
from bridgewaves.runtime.errors import InputError
from bridgewaves.search.galerkin import Galerkin, symbol_values
from bridgewaves.search.newton import NotFound, solved

Sampler = Callable[[Sequence[Array]], Array]
"""From the points of each axis to the values on their grid."""
_MOST_MODES, _OFF_ZERO, _TAIL, _DWARFS = 200_000, 1e-9, 0.02, 20
_WIDTHS = (1, 0.5, 2)
_FAINT = 0.1  # of the height of a guess: where it is lower, the wave is not
_LOOKOUT, _LOOKS = 8, (8000, 600, 100)
"""A guess is sought so many windows away, on so many points of each axis."""


@np.errstate(all="ignore")
def _expanded(problem: Problem, sampler: Sampler, dwarfs: float = _DWARFS) -> Series:
    """Expand in the basis of the class, doubling the modes of each axis until its upper half holds little.

    No solution has much in modes where λ dwarfs G′(u), so they are damped: a jump would mislead Newton's method.
    """
    lengths, parity = half_periods(problem), problem.symmetry
    counts = tuple(min(int(1.2 * length) + 16, (2000, 200, 40)[len(lengths) - 1]) for length in lengths)
    while True:
        shape = shape_in([count - 1 for count in counts], parity)
        values, symbol = sampler(sample_points(problem, shape)), symbol_values(problem.symbol, shape, parity)
        slope = abs(evaluate(problem.nonlinearity.derivative, values)).max()
        level = dwarfs * np.fmax(slope, abs(symbol.flat[0])) or np.inf
        a = Series.from_values(values, shape, problem).coefficients / (1 + (symbol / level) ** 2)
        rough = [not mass[len(mass) // 2] < _TAIL * mass[0] for mass in tail_norms(a)]
        counts = tuple(2 * count if grow else count for count, grow in zip(counts, rough))
        if not any(rough) or prod(counts) > _MOST_MODES:
            break
    if not a.any():
        raise InputError("the guess is 0 everywhere, and u = 0 is not a wave")
    return Series(a, problem)


def _called(function: Callable[..., Any], x: Sequence[Array]) -> Array:
    """Call a function of arrays, or else of numbers."""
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
    step = x[1] - x[0]
    return np.where(abs(x) < step / 2, _OFF_ZERO * step, x)


@np.errstate(all="ignore")
def from_function(problem: Problem, function: Callable[..., Any], *, blurred: bool = False) -> Series:
    """The function that has these values, for x ≥ 0 where it has a symmetry. The points avoid 0, as sin(r)/r needs."""

    def sampler(points: Sequence[Array]) -> Array:
        x = np.meshgrid(*map(_off_zero, points), indexing="ij")
        values = _called(function, x)
        if (wrong := ~(abs(values) < 1e30)).any():
            place = ", ".join(f"{axis[wrong][0]:.3g}" for axis in x)
            raise InputError(f"the guess is {values[wrong][0]:.3g} at x = ({place}): it must be finite")
        return values

    return _expanded(problem, sampler, 1 if blurred else _DWARFS)


def _on_one_side(x: Array, axis: Array, values: Array, k: int, *, is_circle: bool) -> Array:
    """Where to read a grid that starts at 0. It holds a whole period, a whole wave, or else half of an even one."""
    if is_circle and axis[-1] > 1.5 * x[-1]:
        return x % (2 * x[-1])
    return x if abs(values.take(0, k)).max() < _FAINT * abs(values).max() else abs(x)


def from_grid(problem: Problem, given: Grid, lines: Sequence[int] = ()) -> Series:
    """Interpolate by splines. Beyond the grid, the values on its edge continue."""
    from scipy.interpolate import make_interp_spline  # slow to import

    shape = given.values.shape
    if len(shape) != problem.dimension:
        raise InputError(
            f"the values of the guess have {len(shape)} axes, but the domain has {problem.dimension}"
        )
    axes = given.axes or [np.linspace(-x, x, n) for x, n in zip(half_periods(problem), shape)]

    def sampler(points: Sequence[Array]) -> Array:
        values = given.values
        for k, (axis, x) in enumerate(zip(axes, points)):
            if problem.symmetry[k] == NONE and axis[0] > -axis[-1] / 2:
                x = _on_one_side(x, axis, values, k, is_circle=k not in lines)
            spline = make_interp_spline(axis, values, min(3, len(axis) - 1), axis=k)
            values = spline(x.clip(axis[0], axis[-1]))
        return values

    return _expanded(problem, sampler)


def from_modes(problem: Problem, modes: Sequence[Mode]) -> Series:
    """A sum of products of cosines, and of sines along an odd axis, with room for its harmonics."""
    a = np.zeros(tuple(4 * max(indices) + 8 for indices in zip(*(mode.n for mode in modes))))
    for mode in modes:
        if any(kind == ODD and not n for kind, n in zip(problem.symmetry, mode.n)):
            raise InputError("along an odd axis a mode is a sine, so its index is at least 1")
        a[mode.n] += float(mode.amplitude)
    narrow = replace(problem, symmetry=tuple(ODD if kind == ODD else EVEN for kind in problem.symmetry))
    return Series(a / multiplicities(a.shape), narrow).recast(problem.symmetry)


@np.errstate(all="ignore")
def extents(guess: Grid | Callable[..., Any], lengths: Sequence[float]) -> list[float]:
    """How far from the origin a guess is still large, along each axis; 0 where it does not fall off."""
    if isinstance(guess, Grid):
        points, sizes = guess.axes or (), abs(guess.values)
    else:
        points = tuple(np.linspace(-_LOOKOUT * x, _LOOKOUT * x, _LOOKS[len(lengths) - 1]) for x in lengths)
        sizes = np.nan_to_num(abs(_called(guess, np.meshgrid(*points, indexing="ij"))), posinf=0)
    found = [0.0] * len(lengths)
    for axis, (x, large) in enumerate(zip(points[: len(lengths)], np.nonzero(sizes > _FAINT * sizes.max()))):
        if large.size and large.max() < len(x) - 1:
            found[axis] = float(abs(x[large]).max())
    return found


def _scales(problem: Problem, axis: int) -> tuple[float, float]:
    """The wave number at which λ is least along an axis, and the rate at which linear waves decay along it."""
    along = {e[axis]: float(k) for e, k in problem.symbol.terms if sum(e) == e[axis]}
    symbol = np.polynomial.Polynomial([along.get(n, 0) for n in range(max(along, default=0) + 1)])
    squares = np.array([0, *(x.real for x in symbol.deriv().roots().astype(complex) if x.real > 0)])
    rate = min(abs(np.sqrt(symbol.roots().astype(complex)).imag), default=0)
    return float(np.sqrt(squares[symbol(squares).argmin()])), max(rate, 3 / half_periods(problem)[axis])


@np.errstate(all="ignore")
def _bumps(problem: Problem) -> Iterator[Array]:
    """Bumps of a few widths, each at the heights at which the equation holds best on average against it."""
    from scipy.special import j0

    numbers, rates = zip(*(_scales(problem, axis) for axis in range(problem.dimension)))
    carrier = (np.cos, j0, lambda x: np.sinc(x / np.pi))[max(sum(map(bool, numbers)) - 1, 0)]

    def radius(scales: Sequence[float], x: Sequence[Array]) -> Array:
        return np.sqrt(sum((scale * xi) ** 2 for scale, xi in zip(scales, x)))

    def bump(width: float, *x: Array) -> Array:
        return carrier(radius(numbers, x)) / np.cosh(radius(rates, x) / width)

    for width in _WIDTHS:
        a = from_function(problem, partial(bump, width)).coefficients
        system = Galerkin(problem, a.shape)
        for heights in np.outer((1, -1), 1.5 ** np.arange(-18, 19)):
            means = np.array([system.inner(a, system.residual(height * a)) for height in heights])
            means /= heights
            (roots,) = np.nonzero(means[:-1] * means[1:] < 0)
            for k in roots[:2]:
                yield a * (heights[k] + means[k] / (means[k] - means[k + 1]) * (heights[k + 1] - heights[k]))
            if not len(roots) and abs(means[k := np.nanargmin(abs(means))]) < 0.9 * abs(means[0]):
                yield a * heights[k]


def fine_values(wave: Series) -> Array:
    """u on a mesh that is fine along x₁."""
    fine, coarse = (mesh_for(wave.shape, factor, wave.symmetry) for factor in (4, 1))
    return wave.on_mesh((max(fine[0], 400), *coarse[1:]))[1]


def edge(values: Array, axes: Iterable[int]) -> float:
    """The largest |u| on the far faces across these axes."""
    return max(float(abs(values.take(-1, axis)).max()) for axis in axes)


def not_a_bump(wave: Series) -> str | None:
    """Say why u is not one localized peak at the origin, upward or downward."""
    values = abs(fine_values(wave.resized(tuple(2 * size for size in wave.shape))))
    origin = abs(wave.origin)
    if values.max() > 1.001 * origin:
        return "is not largest at the origin"
    return "is not localized" if edge(values, range(values.ndim)) > origin / 2 else None


def find_bump(problem: Problem, room: str) -> Series:
    """Return the first localized wave to which a bump leads."""
    outcomes = []
    for guess in _bumps(problem):
        try:
            wave = solved(Series(guess, problem))
        except NotFound as error:
            outcomes.append(str(error))
            continue
        if not (fault := not_a_bump(wave)):
            return wave
        outcomes.append(f"the solution that was reached {fault}")
    tried = f"From bumps of several widths, {', or '.join(dict.fromkeys(outcomes))}"
    raise NotFound(
        f"no one-peak wave was found. {tried if outcomes else 'No bump balances the equation, at any height tried'}. "
        f"Try a guess of your own, such as '2*sech(r)', or a larger {room}"
    )
