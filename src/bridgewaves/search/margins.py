"""Keep the window of a solitary wave as wide as the wave needs, and not much wider."""

from collections.abc import Sequence
from fractions import Fraction

from bridgewaves.balls.basis import NONE
from bridgewaves.balls.transform import nodes
from bridgewaves.numerics.fast import mesh_for
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import Frequency

_WIDER, _NARROWER = 1.25, 0.75
_MARGIN, _SPARE = 0.15, 0.45
"""The outer share of a window in which u must be small; and that in which, if it is, the window is cut."""
_OVERSAMPLING = 1.5


def _outer_size(wave: Series, axis: int, share: float) -> float:
    """The largest |u| in the outer share of an axis, over the largest of all."""
    points, values = wave.sampled(_OVERSAMPLING)
    outer = abs(points[axis]) >= (1 - share) * wave.lengths[axis]
    return float(abs(values.compress(outer, axis)).max() / abs(values).max())


def fitting(wave: Series, lines: Sequence[int], level: float) -> list[float]:
    """For each axis, the factor by which to change the window, so that u is below level · max|u| near its edge."""
    factors = [1.0] * wave.cell.dimension
    for axis in lines:
        if _outer_size(wave, axis, _MARGIN) > level:
            factors[axis] = _WIDER
        elif _outer_size(wave, axis, _SPARE) < level:
            factors[axis] = _NARROWER
    return factors


def reframed(wave: Series, factors: Sequence[float]) -> Series:
    """Cut or extend the window by about these factors: by whole steps of a mesh, so that a fast transform serves."""
    mesh = mesh_for(wave.shape, _OVERSAMPLING, wave.symmetry)
    values, shape, window = wave.on_mesh(mesh)[1], list(wave.shape), list(wave.cell.window)
    for axis, (steps, factor) in enumerate(zip(mesh, factors, strict=True)):
        if (new := round(steps * factor)) != steps:
            centre = steps if wave.symmetry[axis] == NONE else 0
            values = values.take(centre + nodes(new, wave.symmetry[axis]), axis, mode="clip")
            shape[axis] = round(shape[axis] * new / steps)
            window[axis] = Frequency(Fraction(wave.lengths[axis] * new / steps), False)
    return Series.from_values(values, tuple(shape), wave.cell.on(window))
