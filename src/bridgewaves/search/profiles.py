"""Look at the values of a wave with one component, to judge whether it is of the family that was asked for."""

from collections.abc import Iterable

from bridgewaves.balls.rounding import Array
from bridgewaves.numerics.fast import mesh_for
from bridgewaves.numerics.series import Series

_FINENESS, _LEAST_STEPS = 4, 400


def fine_steps(wave: Series) -> int:
    """Return so many steps in half a period of x₁ that no trough or peak of the wave is missed."""
    return max(mesh_for(wave.shape, _FINENESS, wave.symmetry)[0], _LEAST_STEPS)


def fine_values(wave: Series) -> Array:
    """Return the values on a mesh with `fine_steps` along x₁, and the fewest that hold the wave along other axes."""
    _, *across = mesh_for(wave.shape, 1, wave.symmetry)
    return wave.on_mesh((fine_steps(wave), *across))[1]


def edge_height(values: Array, axes: Iterable[int]) -> float:
    """Return the largest modulus of the values on the faces x_i = L_i, for these axes.

    A wave that is still large there is not localized.
    """
    return max(float(abs(values.take(-1, axis)).max()) for axis in axes)
