"""Keep the window of a solitary wave as wide as the wave needs, and not much wider.

On a window that is too narrow, Newton's method finds a periodic wave in place of the solitary one, and one that is
too wide wastes modes. `open_axes` are the unbounded axes along which the user has not fixed the window.
"""

from collections.abc import Sequence
from fractions import Fraction

from bridgewaves.balls.basis import NONE
from bridgewaves.balls.transform import nodes
from bridgewaves.numerics.fast import mesh_for
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import Frequency
from bridgewaves.search.newton import NotFound, solved

_WIDER, _NARROWER = 1.25, 0.75
"""The factors by which a window grows and shrinks."""
_MARGIN, _SPARE = 0.15, 0.45
"""The outer share of a window in which the wave must be small; and that in which, if it is, the window shrinks."""
_EDGE_SHARE, _EDGE_HEIGHT = 1e-3, 0.05
"""In the margin, a rough wave stays below this share of its height, and below this height."""
_MOST_WIDENINGS = 8
_FINENESS = 1.5


def window_factors(wave: Series, open_axes: Sequence[int], level: float) -> list[float]:
    """Return, for each axis, a factor for the window that brings |w| in its margin towards level · max|w|."""
    factors = [1.0] * wave.cell.dimension
    if not open_axes:
        return factors
    points, magnitudes = wave.magnitudes(_FINENESS)

    def outer_height(axis: int, share: float) -> float:
        outer = abs(points[axis]) >= (1 - share) * wave.lengths[axis]
        return float(magnitudes.compress(outer, axis).max() / magnitudes.max())

    for axis in open_axes:
        if outer_height(axis, _MARGIN) > level:
            factors[axis] = _WIDER
        elif outer_height(axis, _SPARE) < level:
            factors[axis] = _NARROWER
    return factors


def widening_factors(wave: Series, open_axes: Sequence[int]) -> list[float] | None:
    """Return the factors by which the window of a rough wave must grow, or None if it is wide enough."""
    level = min(_EDGE_SHARE, _EDGE_HEIGHT / wave.norm)
    factors = [max(factor, 1) for factor in window_factors(wave, open_axes, level)]
    return factors if max(factors) > 1 else None


def reframed(wave: Series, factors: Sequence[float]) -> Series:
    """Cut the window, or extend it by the values on its edge, by about these factors.

    It changes by whole steps of a mesh, so that no value between the points of that mesh is needed.
    """
    mesh = mesh_for(wave.shape, _FINENESS, wave.symmetry)
    values, shape, window = wave.components_on(mesh), list(wave.shape), list(wave.cell.window)
    for axis, (steps, factor) in enumerate(zip(mesh, factors, strict=True)):
        if (new_steps := round(steps * factor)) != steps:
            centre = steps if wave.symmetry[axis] == NONE else 0
            values = values.take(centre + nodes(new_steps, wave.symmetry[axis]), 1 + axis, mode="clip")
            shape[axis] = round(shape[axis] * new_steps / steps)
            window[axis] = Frequency(Fraction(wave.lengths[axis] * new_steps / steps), False)
    return Series.from_values(values, tuple(shape), wave.cell.on(window))


def widened(wave: Series, open_axes: Sequence[int]) -> Series:
    """Solve on wider windows until the wave is small near the edge. Raises NotFound if it does not decay."""
    for _ in range(_MOST_WIDENINGS):
        if not (factors := widening_factors(wave, open_axes)):
            return wave
        try:
            wave = solved(reframed(wave, factors))
        except NotFound:
            break
    raise NotFound("the solution that was reached does not decay toward the edge of its window")
