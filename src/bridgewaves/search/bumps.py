"""Find a wave with one peak for any single equation, with no guess from the user: the family one-peak."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import scipy

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.series import Series, half_periods
from bridgewaves.problem.problem import Problem
from bridgewaves.search.guesses import from_function
from bridgewaves.search.newton import NotFound, discretized, solved
from bridgewaves.search.profiles import edge_height, fine_values

_WIDTHS = (1, 0.5, 2)
"""Those of the bumps that are tried, in units of the length over which linear waves decay."""
_HEIGHTS = 1.5 ** np.arange(-18, 19)
_NEARLY_BALANCED = 0.9
"""If no height balances the equation, the best is tried if it leaves less than this share of the linear part."""
_LEAST_DECAY = 3
"""A bump falls off by so many factors e, at least, within half a period."""


def _linear_scales(cell: Problem, axis: int) -> tuple[float, float]:
    """Return the wave number at which the symbol is least along an axis, and the rate at which linear waves decay.

    A wave's tails oscillate and fall off at about these rates, so they give a bump its shape.
    """
    along = {e[axis]: float(k) for e, k in cell.symbol.terms if sum(e) == e[axis]}
    symbol = np.polynomial.Polynomial([along.get(n, 0) for n in range(max(along, default=0) + 1)])  # in ξ²
    squares = np.array([0, *(x.real for x in symbol.deriv().roots().astype(complex) if x.real > 0)])
    rate = min(abs(np.sqrt(symbol.roots().astype(complex)).imag), default=0)
    return float(np.sqrt(squares[symbol(squares).argmin()])), max(
        rate, _LEAST_DECAY / half_periods(cell)[axis]
    )


def _balancing_heights(bump: Series) -> Iterator[float]:
    """Yield the heights h, of either sign, at which the equation holds on average: ⟨bump, F(h · bump)⟩ = 0.

    They scale a bump to a guess from which Newton's method can start. If a sign has none, a near miss may serve.
    """
    system, a = discretized(bump), bump.components
    for heights in (_HEIGHTS, -_HEIGHTS):
        means = np.array([system.inner(a, system.residual(height * a)) for height in heights]) / heights
        (crossings,) = np.nonzero(means[:-1] * means[1:] < 0)
        for k in crossings[:2]:
            yield heights[k] + means[k] / (means[k] - means[k + 1]) * (heights[k + 1] - heights[k])
        best = np.nan_to_num(abs(means), nan=np.inf).argmin()
        if not len(crossings) and abs(means[best]) < _NEARLY_BALANCED * abs(means[0]):
            yield heights[best]


def _bumps(cell: Problem) -> Iterator[Series]:
    """Yield bumps sech(r) of a few widths and heights.

    If the symbol is least at a wave number other than 0, they carry the radial linear wave with that wave number.
    """
    wave_numbers, rates = zip(*(_linear_scales(cell, axis) for axis in range(cell.dimension)))
    carrier = (np.cos, scipy.special.j0, lambda x: np.sinc(x / np.pi))[
        max(sum(map(bool, wave_numbers)) - 1, 0)
    ]

    def radius(scales: Sequence[float], x: Sequence[Array]) -> Array:
        return np.sqrt(sum((scale * xi) ** 2 for scale, xi in zip(scales, x)))

    def profile(width: float, *x: Array) -> Array:
        return carrier(radius(wave_numbers, x)) / np.cosh(radius(rates, x) / width)

    for width in _WIDTHS:
        bump = from_function(cell, partial(profile, width))
        for height in _balancing_heights(bump):
            yield Series(height * bump.components, cell)


def not_a_bump(wave: Series) -> str | None:
    """Say why a wave is not one localized peak at the origin, upward or downward; None if it is.

    Newton's method may reach any solution, so its result must be checked to be of the family.
    """
    heights = abs(fine_values(wave.resized(tuple(2 * size for size in wave.shape))))
    origin = abs(wave.origin)
    if heights.max() > 1.001 * origin:
        return "is not largest at the origin"
    return "is not localized" if edge_height(heights, range(heights.ndim)) > origin / 2 else None


@np.errstate(all="ignore")
def find_bump(cell: Problem, room: str) -> Series:
    """Return the first wave with one peak to which a bump leads, or raise NotFound with what happened.

    `room` is the word, window or domain, for what that message tells the user to enlarge.
    """
    outcomes = []
    for guess in _bumps(cell):
        try:
            wave = solved(guess)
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
